"""The commands take any axes, or a CSV file with a hive in each row."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from beehive_core import Params, evolution, scan, seasons
from beehive_core.grid import OUTPUTS
from tests.hives import DRONES, WORKERS
from tests.live import ROOT
from tests.released.product import exit_code

TWO_HIVES = scan(Params(), eps_q=[0.25, 0.5], k=[1500, 20_000], u_q=[1.5, 2])


def test_two_axes_span_their_sliders_unless_told_otherwise(run):
    table, _ = run("sweep --x k --y lambda --y-range 10:1000 --y-scale log -n 3 --u-d 1")
    assert list(table)[:7] == ["k", "lambda_w", "lambda_d", *OUTPUTS, "eps_q"]
    np.testing.assert_allclose(table.k, [1e3, 1e4, 1e5] * 3)
    np.testing.assert_allclose(table.lambda_d, np.repeat([10, 100, 1000], 3))
    columns = {name: table[name] for name in vars(Params())}
    np.testing.assert_array_equal(table.total, scan(Params(), **columns).total)
    assert set(table.u_d) == {1}


@pytest.mark.parametrize("letter", "xy")
def test_either_flag_alone_gives_one_axis(run, letter):
    table, _ = run(f"sweep --{letter} U-D --{letter}-range 1:2 --{letter}-scale linear -n 3")
    assert table.u_d.tolist() == [1, 1.5, 2]
    np.testing.assert_array_equal(table.total, scan(Params(), u_d=[1, 1.5, 2]).total)


def test_an_npz_names_its_axes_and_so_does_a_default_file_name(run):
    run("sweep --x u_w --y k -n 4 -o map.npz")
    stored = np.load("map.npz", allow_pickle=False)
    assert (stored["x"], stored["y"]) == ("u_w", "k")
    expected = scan(Params(), u_w=stored["u_w"], k=stored["k"][:, None])
    np.testing.assert_array_equal(stored["total"], expected.total)
    assert exit_code(["sweep", "--x", "eps_q", "--y", "k", "-n", "4"]) == 0
    assert Path("beehive-grid-4x4_x=eps_q_y=k_eps_w=0.5.csv").exists()
    assert exit_code(["sweep", "--x", "eps_w", "--y", "eps_q", "--x-range", "0:0.5", "-n4"]) == 0
    assert Path("beehive-grid-4x4_x=eps_q_y=eps_w_from=0_to=0.5.csv").exists()


@pytest.mark.parametrize("command", ["seasons --x t_end", "evolve --x seed"])
def test_a_parameter_that_changes_nothing_is_no_axis(run, command):
    assert "--x must be one of" in run(command, code=2)[1]


def test_a_grid_over_both_altruisms_has_one_layout(run):
    plain, _ = run("sweep -n 4")
    pd.testing.assert_frame_equal(run("sweep -n 4 --x eps_w --y eps_q")[0], plain)
    zoomed, _ = run("sweep -n 4 --x-range 10%:40%")
    assert list(zoomed) == list(plain)
    np.testing.assert_allclose(zoomed.eps_q[:4], [0.1, 0.2, 0.3, 0.4])


def test_impossible_hives_are_blank_and_counted(run):
    table, messages = run("sweep --x k --x-range 100:1e6 -n 5 --w0 300000")
    assert table.total.isna().tolist() == [True, True, True, False, False]
    assert "over 20 × k bees are left blank: 3 of 5." in messages


def test_seasons_lists_each_whole_number_once(run):
    _, messages = run("seasons --x years --y amplitude -n 30 -o fates.npz")
    stored = np.load("fates.npz")
    assert stored["years"].tolist() == list(range(1, 21))
    expected = seasons.scan(
        Params(), seasons.Seasons(), years=stored["years"], amplitude=stored["amplitude"][:, None]
    )
    np.testing.assert_array_equal(stored["low"], expected.low)
    assert f"dies {(expected.high == 0).sum()}," in messages


@pytest.mark.slow
def test_evolve_writes_where_each_hive_rests(run):
    along_axis, _ = run("evolve --x matings --x-range 1:3 --policing 0.2")
    from_file, _ = run("evolve --policing 0.2", hives="matings\n1\n2\n3\n")
    pd.testing.assert_frame_equal(along_axis, from_file)
    path = evolution.evolve(Params(), evolution.Evolution(matings=2, policing=0.2))
    assert along_axis.rest_eps_w[1] == pytest.approx(path.eps_w[-1])
    assert set(along_axis.is_at_rest) == {1}
    assert set(along_axis.eps_w) == {0.5}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--x amplitude", "--x must be one of eps_q, eps_w, k, lambda, "),
        ("--x lambda --y lambda_d", "vary the same parameter"),
        ("--x k --x-range 5:500", "--x-range: Carrying capacity (k) must be a number from 100"),
        ("--x k --x-range 500", "must look like 1000:100000, not '500'"),
        ("--x k --x-range 500:200", "must rise"),
        ("--x w0 --x-scale log", "A log scale cannot start at 0"),
        ("--x k --y-range 0:1", "needs --y"),
        ("--x k --k 500", "k is an axis, so leave out --k"),
        ("--x k -i hives.csv", "Leave out -n and the axes"),
        ("-i missing.csv", "Cannot read 'missing.csv'"),
    ],
)
def test_bad_flags_are_explained(run, flags, message):
    assert message in run(f"sweep {flags}", code=2)[1]


@pytest.mark.parametrize(
    "content",
    [
        "name,eps_q,k,u_q\nbanana é,0.25,1500,1.5\nb,0.5,20000,2\n",
        '\ufeffname,Eps Q,K,u_q,,\r\nbanana é,25%,"1,500",1.500,,\r\n,,,,,\r\nb,50%,2E+04,2,,\r\n',
        "name;eps_q;k;u_q\r\nbanana é;0,25;1.500;1,500\r\nb;0,5;20.000;2\r\n".encode("cp1252"),
        "name\teps_q\tk\tu_q\r\nbanana é\t0,25\t1 500\t1,5\r\nb\t0,5\t20 000\t2".encode("utf-16"),
        'sep=|\n"name"|"eps-q"|"k"|"u_q"\nbanana é|0.25|1\'500|1.5\nb|0.5|20000|2\n',
        "\rname, eps_q, k, u_q\rbanana é, 0.25, 1500, 1.5\rb, 0.5, 20000, 2\r",
    ],
    ids=["plain", "excel", "german", "unicode text", "sep line", "by hand"],
)
def test_a_file_is_read_as_spreadsheets_save_it(run, content):
    table, messages = run("sweep", hives=content)
    assert list(table)[:5] == ["name", "eps_q", "k", "u_q", "total"]
    assert table.name.tolist() == ["banana é", "b"]
    np.testing.assert_array_equal(table.total, TWO_HIVES.total)
    assert messages.startswith("Read 2 hives. From the file: eps_q")
    assert "\nCopied, but no parameter of this model: 'name'.\n" in messages


@pytest.mark.parametrize(
    ("content", "workers"),
    [
        ("w0;u_d\n1.500;0,5\n", 1500),
        ("w0;u_d\n1.500;0.5\n", 1.5),
        ('w0,u_d\n"1,500",1\n', 1500),
        ('w0,u_d\n"1,500","0,5"\n', 1.5),
    ],
)
def test_the_files_decimal_mark_settles_a_doubtful_number(run, content, workers):
    assert run("sweep", hives=content)[0].w0[0] == workers


def test_her_own_columns_are_kept_intact(run):
    note = 'says "nan", twice\nand =1+1'
    content = pd.DataFrame({"file": [note], "k": [500], "total": ["007"], "lamda_w": [9]})
    _, messages = run("sweep --u-d 1 -o out.csv", hives=content.to_csv(index=False))
    table = pd.read_csv("out.csv", dtype=str)
    assert (table.file[0], table.input_total[0], table.u_d[0]) == (note, "007", "1")
    assert float(table.total[0]) == scan(Params(k=500, u_d=1)).total
    assert "'total', 'lamda_w' (did you mean lambda_w?)." in messages
    run("sweep -i hives.csv -o out.npz")
    assert np.load("out.npz", allow_pickle=False)["input_file"].tolist() == [note]


def test_the_reference_file_and_our_own_output_pass_through(run):
    run("sweep -o once.csv", hives=(ROOT / "tests/hives.csv").read_bytes())
    table, _ = run("sweep -i once.csv")
    np.testing.assert_allclose(table.total, WORKERS + DRONES, rtol=2e-4, atol=0.01)
    np.testing.assert_array_equal(table.total, table.input_total)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,k\na,500\n\nb,5\n", "Row 4, column B (k): Carrying capacity (k) must be a number"),
        ('name,k\n"a\nb",500\nc,#DIV/0!\n', "Row 3, column B (k): "),
        ("k,lambda\n500\n", "Row 2, column B (lambda): Lifespan (lambda) must be a number from 1"),
        ("k,u_d\n500,\n", "not an empty cell"),
        ("w0;u_d\n1.500;1\n", "Row 2, column A (w0): Starting workers (w0): '1.500' could mean"),
        ("eps_q,k\n0.5,5.000\n", "not '5.000', which is 5 by this file's decimal mark"),
        ("k,w0\n500,1\n100,3000\n", "Row 3, column B (w0) and column A (k): Starting bees"),
        ("k,u_d\n500,0,5\n", "Row 2, column C has '5', but no title"),
        ("lambda,lambda_w\n5,5\n", "column B (lambda_w) repeats column A (lambda)"),
        ("k\n" + "1\n" * 9, "not '1'.\nThere are more such cells."),
        ("0.3,0.5\n", "Row 1 must name parameters"),
        ('k\n"500\n', "Row 2 cannot be read"),
        ("k\n", "only a header"),
        ("", "is empty"),
        (b"PK\x03\x04", "save it as CSV"),
    ],
)
def test_a_bad_file_is_refused_by_row_and_column(run, content, message):
    assert message in run("sweep -o out.csv", hives=content, code=2)[1]
    assert not Path("out.csv").exists()
