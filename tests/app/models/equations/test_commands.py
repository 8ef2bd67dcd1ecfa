"""simulate and sweep with --model and --set, and the list of examples."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from app import cli
from beehive_core import Params, equations, simulate

MITES = equations.example("paper").replace("/ lambda_w", "/ lambda_w - mites * w") + (
    "mites = 0.05 in [0, 0.5]  # Deaths by Varroa, a day\n"
)
MODEL = equations.read(MITES)
PREY = "x' = x * (a - y)\ny' = y * (x - A)\nx(0) = 1\ny(0) = 2\na = 1\nA = 2\nt_end = 5\n"


@pytest.fixture(autouse=True)
def model_files(run):
    Path("mites.txt").write_text(MITES)
    Path("prey.txt").write_text(PREY)


def test_simulate_writes_the_librarys_numbers_and_the_equations(run):
    table, _ = run("simulate --model mites.txt --set mites=0,1 --eps-q 13% --times 0:20:5")
    expected = MODEL.simulate(range(0, 21, 5), mites=0.1, eps_q=0.13)
    assert list(table)[:5] == ["t", "w", "d", "total", "J_w"]
    for name, values in expected.to_dict().items():
        np.testing.assert_allclose(table[name], values, rtol=1e-15)
    assert table.convergence_time[0] == pytest.approx(expected.convergence_time)
    assert dict(table.iloc[4][list(MODEL.parameters)]) == MODEL.parameters | {
        "mites": 0.1,
        "eps_q": 0.13,
    }
    assert table.equations[0] == MITES
    assert table.equations[1:].isna().all()


def test_a_file_is_enough_to_repeat_its_run(run):
    run("simulate --model mites.txt --set mites=0.2 -o run.npz")
    stored = np.load("run.npz", allow_pickle=False)
    model = equations.read(str(stored["equations"]))
    again = model.simulate(**{name: stored[name] for name in model.parameters})
    np.testing.assert_array_equal(again.total, stored["total"])


def test_default_names_tell_the_model_and_what_was_changed():
    for command in "simulate --set mites=0.1 --k 10000", "sweep -n 3", "sweep --x mites -n 3":
        CliRunner().invoke(cli.beehive, [*command.split(), "--model", "mites.txt"])
    assert sorted(path.name for path in Path().glob("*.csv")) == [
        "beehive-grid-mites-3_x=mites.csv",
        "beehive-grid-mites-3x3.csv",
        "beehive-timeseries-mites_mites=0.1.csv",
    ]


def test_sweep_writes_the_same_grid_as_csv_and_npz(run):
    command = "sweep --model mites.txt --x mites --y lambda --y-range 10:100 --y-scale log -n 4"
    table, _ = run(f"{command} --set ε_w=1 --threads 2")
    run(f"{command} --set eps-w=1 -o map.npz")
    stored = np.load("map.npz", allow_pickle=False)
    lifespan = np.geomspace(10, 100, 4)[:, None]
    scan = MODEL.scan(mites=np.linspace(0, 0.5, 4), lambda_w=lifespan, lambda_d=lifespan, eps_w=1)
    assert (stored["x"], stored["y"], stored["equations"]) == ("mites", "lambda", MITES)
    assert "low" not in table
    for name in "total", "w", "E_d":
        np.testing.assert_array_equal(stored[name], scan[name])
        np.testing.assert_allclose(table[name], scan[name].ravel(), rtol=1e-15)


@pytest.mark.parametrize(
    ("model", "axes"),
    [("mites.txt", ["eps_q", "eps_w"]), ("foragers", ["m", "L"]), ("prey.txt", ["a", "A"])],
)
def test_the_default_axes(run, model, axes):
    table, _ = run(f"sweep --model {model} -n 3")
    assert (list(table)[:3], len(table)) == ([*axes, "total"], 9)


def test_a_forced_model_gets_its_extremes(run):
    table, _ = run("sweep --model year --x nectar --x-range 1.8:4 -n 2")
    run_of_a_year = equations.read(equations.example("year")).simulate(
        np.linspace(1460, 1825, 9999)
    )
    extremes = run_of_a_year.total.min(), run_of_a_year.total.max()
    assert (table.low[0], table.high[0]) == pytest.approx(extremes, rel=1e-4)


def test_x_and_y_work_as_names(run):
    run("sweep --model prey.txt --x A --y a --y-range -1:1 -n 3 -o map.npz")
    stored = np.load("map.npz")
    assert (stored["x-axis"], stored["y-axis"]) == ("A", "a")
    scan = equations.read(PREY).scan(A=[0, 2, 4], a=[[-1], [0], [1]])
    np.testing.assert_array_equal([stored["x"], stored["y"]], [scan["x"], scan["y"]])

    Path("own.txt").write_text("x = 1\nlambda = 2\nw' = x * lambda - w\nw(0) = 0")
    table, _ = run("sweep --model own.txt --x x --y lambda -n 3")
    np.testing.assert_allclose(table.total, table.x * table["lambda"])


def test_failed_hives_are_blank_counted_and_explained(run):
    Path("blow.txt").write_text("r = 1 in [-1, 1]\nx' = r * x^2\nx(0) = 1\nt_end = 3")
    table, messages = run("sweep --model blow.txt -n 5")
    assert table.total.isna().tolist() == [False, False, False, True, True]
    assert table.failure.fillna("").tolist() == ["", "", "", "blow-up", "blow-up"]
    assert "2 of 5 hives could not be solved, and are left blank (blow-up: 2)" in messages
    assert "add --set r=0.5 to `beehive simulate`" in messages

    _, messages = run("simulate --model blow.txt --set r=0.5 -o run.csv", code=1)
    assert messages.startswith("beehive: blow.txt: Line 2: At t = 2, x is")
    assert not Path("run.csv").exists()


def test_a_chaotic_run_is_written_with_a_warning(run):
    rates = "x' = 10 * (y - x)\ny' = x * (28 - z) - y\nz' = x * y - 8 / 3 * z"
    Path("chaos.txt").write_text(f"{rates}\nx(0) = 1\ny(0) = 1\nz(0) = 1\nt_end = 60")
    table, messages = run("simulate --model chaos.txt --times 0,60")
    assert len(table) == 2
    assert messages.startswith(
        "chaos.txt: The state at t_end = 60 changes with the solver's tolerance"
    )


@pytest.mark.parametrize(
    "heading", ["mites", "Mites", "mites (per day)", "deaths by varroa, a day"]
)
def test_a_table_of_hives(run, heading):
    hives = f"site;{heading};Queen altruism (%);equations\nA;0,1;13;x\nB;0,2;50;y\n"
    table, messages = run("sweep --model mites.txt --set k=500", hives=hives)
    expected = MODEL.scan(mites=[0.1, 0.2], eps_q=[0.13, 0.5], k=500)
    np.testing.assert_allclose(table.total, expected.total, rtol=1e-15)
    assert (table.site.tolist(), table.input_equations.tolist()) == (["A", "B"], ["x", "y"])
    assert table.equations[0] == MITES
    assert "Read 2 hives. From the file: mites" in messages


def test_a_headings_case_tells_two_parameters_apart(run):
    table, _ = run("sweep --model prey.txt", hives="A,a,x\n3,0.5,7\n")
    assert table.total[0] == pytest.approx(equations.read(PREY).scan(A=3, a=0.5).total, rel=1e-15)
    assert table.input_x[0] == 7
    _, messages = run("sweep --model foragers", hives="m,w\n0.1,5\n")
    assert "no parameter of this model: 'w' (did you mean W?)" in messages


@pytest.mark.parametrize("heading", ["mites (%)", "mites (sd)", "mites/k"])
def test_a_heading_that_may_change_the_value_is_refused(run, heading):
    _, messages = run("sweep --model mites.txt", hives=f"{heading}\n5\n", code=2)
    assert "may be mites, but can be read in more than one way" in messages


def test_equations_reach_a_csv_in_any_encoding(run):
    Path("greek.txt").write_text(MITES + "# λ 蜂\n", encoding="utf-8")
    run("sweep --model greek.txt -o out.csv", hives="site,mites\nŁódź,0.1\n".encode("cp1250"))
    table = pd.read_csv("out.csv", encoding="cp1250")
    assert table.site[0] == "Łódź"
    assert equations.read(table.equations[0]).system.rates == MODEL.system.rates


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_model_file_as_notepad_saves_it(run, encoding):
    Path("saved.txt").write_text(MITES.replace("eps_", "ε_"), encoding=encoding, newline="\r\n")
    table, _ = run("simulate --model saved.txt")
    assert table.total.iloc[-1] == pytest.approx(MODEL.simulate().total[-1], rel=1e-15)


def test_a_model_from_standard_input():
    result = CliRunner().invoke(cli.beehive, ["simulate", "--model", "-", "-o", "-"], input=PREY)
    assert pd.read_csv(io.StringIO(result.stdout)).equations[0] == PREY


def test_a_likely_typo_is_pointed_out(run):
    Path("typo.txt").write_text("K = 500\nw' = w * (1 - w / k)\nw(0) = 1")
    _, messages = run("simulate --model typo.txt")
    assert messages.startswith("typo.txt: Line 1: K is never used, while k keeps the paper's value")


def test_a_fault_is_marked_in_its_line(run):
    Path("bad.txt").write_text("w(0) = 1\n\tw' = 1 - 2w  # \u202eNote\n")
    _, messages = run("simulate --model bad.txt", code=2)
    assert messages.splitlines() == [
        "beehive: bad.txt: Line 2, column 12: A product needs its sign. Write 2 * w.",
        "     w' = 1 - 2w  #  Note",
        "               ^",
    ]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("simulate --model missing.txt", "Cannot read 'missing.txt'"),
        ("simulate --model .", "Cannot read '.'"),
        ("simulate --model long.txt", "limit is 8,000 characters"),
        ("simulate --model word.rtf", "Save it as plain text"),
        ("simulate --model mites.txt --set mite=1", "Did you mean mites?"),
        ("simulate --model mites.txt --set mites", "--set must look like k=500, not 'mites'"),
        ("simulate --model mites.txt --set mites=1,k=2", "a --set of its own"),
        ("simulate --model mites.txt --set mites=many", "(mites) must be a number"),
        ("simulate --model mites.txt --set k=500 --k 600", "k is given twice"),
        ("simulate --model mites.txt --eps-q 2", "from 0 to 1, not '2'"),
        ("simulate --model foragers --k 500", "which these equations do not use"),
        ("simulate --model mites.txt --times 1 -o hive.xml", "Leave out --times"),
        ("simulate --set mites=1", "give your own equations with --model"),
        ("sweep --model foragers --x w", "Did you mean W?"),
        ("sweep --model foragers --set m=1", "m is an axis"),
        ("sweep --model foragers --x-range 0:1 -n 1", "--n"),
        ("sweep --model prey.txt --x a --x-range -1:1 --x-scale log", "cannot start at -1"),
        ("sweep --model prey.txt --input - -n 3", "Leave out -n"),
        ("sweep --model - --input -", "Only one of"),
    ],
)
def test_a_bad_command_says_why_and_writes_nothing(run, command, words):
    Path("long.txt").write_text("#" * 10**6)
    Path("word.rtf").write_text("{\\rtf1 w' = 1}")
    before = set(Path().iterdir())
    table, messages = run(command, code=2)
    assert (table, set(Path().iterdir())) == (None, before)
    assert words in messages


def test_set_also_serves_the_papers_own_model(run):
    table, _ = run("simulate --set k=500 --eps-q 0.2")
    assert table.workers.iloc[-1] == pytest.approx(simulate(Params(k=500, eps_q=0.2)).workers[-1])


def test_the_examples_are_listed_and_printed():
    listing = CliRunner().invoke(cli.beehive, ["examples"]).stdout
    assert "not findings about real insects" in listing
    for name in equations.EXAMPLES:
        printed = CliRunner().invoke(cli.beehive, ["examples", name]).stdout
        assert printed == equations.example(name)
        assert f"{name} {equations.read(printed).title} " in " ".join(listing.split())


def test_a_file_comes_before_the_example_of_its_name(run):
    Path("logistic").write_text(PREY)
    assert run("simulate --model logistic")[0].equations[0] == PREY
