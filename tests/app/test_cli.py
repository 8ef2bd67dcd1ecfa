import contextlib
import io
import os
import signal
import subprocess

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from app import cli
from app.models.paper import commands
from beehive_core import Params, __version__, simulate, sweep
from beehive_core.claims import Claim
from beehive_core.grid import OUTPUTS
from beehive_core.params import SPECS, constants
from tests.live import BEEHIVE, ROOT, until
from tests.released.product import exit_code

ENV = os.environ | {"PYTHONPATH": str(ROOT)}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Gives a function that runs the command in this process, as if it were in one of its own."""
    monkeypatch.chdir(tmp_path)

    def run(*args):
        code = exit_code(args)
        output, messages = capsys.readouterr()
        return subprocess.CompletedProcess(args, code, stdout=output, stderr=messages)

    return run


@pytest.mark.slow
def test_simulate_writes_exact_numbers_under_a_telling_name(tmp_path):
    command = [*BEEHIVE, "simulate", "--eps-q", "13 %", "--eps-w=1", "--k", "20,000"]
    subprocess.run(command, cwd=tmp_path, env=ENV, check=True)
    table = pd.read_csv(tmp_path / "beehive-timeseries_eps_q=0.13_eps_w=1_k=20000.csv")
    p = Params(eps_q=0.13, eps_w=1, k=2e4)
    assert Params(**table[list(SPECS)].iloc[0]) == p
    assert set(table.version) == {f"beehive-altruism {__version__}"}
    for name in "t", "workers", "drones", "total", "convergence_time":
        np.testing.assert_array_equal(table[name], getattr(simulate(p), name))


def test_sweep_writes_the_same_grid_as_csv_and_npz(run, tmp_path):
    flags, grid = ("sweep", "-n", "51", "--u-d", "0,7"), sweep(Params(u_d=0.7), 51)
    table = pd.read_csv(io.StringIO(run(*flags, "-o", "-").stdout))
    assert run(*flags, "-o", "g.npz").stderr == "Wrote g.npz\n"  # no bar without a terminal
    stored = np.load(tmp_path / "g.npz", allow_pickle=False)
    for name in OUTPUTS:
        square = table.pivot(index="eps_w", columns="eps_q", values=name)
        np.testing.assert_array_equal(square, getattr(grid, name))
        np.testing.assert_array_equal(stored[name], getattr(grid, name))
    for name, value in constants(Params(u_d=0.7)).items():
        assert stored[name] == value == table[name][0]
    assert stored["version"] == table.version[0]
    assert Params(**{x: stored[x] for x in constants(Params())}) == Params(u_d=0.7)


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("0:0.3:0.1", [0, 0.1, 0.2, 0.3]),
        ("2:4", [2, 3, 4]),
        ("9,1.5", [9, 1.5]),
        ("1,5;2", [1.5, 2]),
    ],
)
def test_rows_at_chosen_times(text, times):
    result = CliRunner().invoke(cli.beehive, ["simulate", "--times", text, "-o", "-"])
    table = pd.read_csv(io.StringIO(result.stdout))
    assert table.t.tolist() == times
    np.testing.assert_allclose(table.total, simulate(Params(), times).total, rtol=1e-14)


@pytest.mark.parametrize(
    ("args", "words"),
    [
        ("simulate --eps-q 2", "from 0 to 1, not '2'"),
        ("simulate --w0 1,500", "1.5 or 1500"),
        ("simulate --queen 2", "--queen"),
        ("simulate --times 0:10:0", "start:stop:step"),
        ("simulate --times 5,20000", "not 20000"),
        ("simulate --times 5 -o h.xml", "Leave out --times"),
        ("sweep -o g.xml", ".csv or .npz"),
        ("sweep -n 4002", "2 to 4001"),
        ("sweep -n 4001 -o missing/g.csv", "Cannot write 'missing/g.csv'"),
        ("sweep -o g.txt", ".csv or .npz"),
        ("serve --port http", "--port must be a whole number"),
    ],
)
def test_bad_usage_is_one_line_and_exit_2(run, tmp_path, args, words):
    done = run(*args.split())
    assert (done.returncode, done.stderr.count("\n"), list(tmp_path.iterdir())) == (2, 1, [])
    assert words in done.stderr


@pytest.mark.slow
def test_ctrl_c_stops_the_bar_and_leaves_the_old_file(tmp_path):
    (tmp_path / "g.npz").write_text("old")
    screen, terminal = os.openpty()
    subprocess.run(["stty", "cols", "80", "rows", "24"], stdin=terminal, check=True)
    process = subprocess.Popen(
        [*BEEHIVE, "sweep", "-n", "4001", "--threads", "1", "-o", "g.npz"],
        cwd=tmp_path,
        env=ENV,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    with contextlib.ExitStack() as stack:
        stack.callback(process.kill)
        until(lambda: b"k/16.0M" in os.read(screen, 4096))
        process.send_signal(signal.SIGINT)
        assert process.wait(10) == 130
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("g.npz", "old")]


def test_help_and_version(run):
    assert __version__ in run("--version").stdout
    text = run("sweep", "--help").stdout
    assert all("--" + name.replace("_", "-") in text for name in SPECS)


@pytest.mark.slow
def test_verify_passes(run):
    done = run("verify")
    assert done.returncode == 0
    assert "65.93" in done.stdout
    assert "0 differ unexpectedly" in done.stdout


def test_verify_fails_when_a_claim_should_agree_and_does_not(monkeypatch):
    monkeypatch.setattr(commands, "check_claims", lambda: [Claim("Total", "1", "2", False, "")])
    assert CliRunner().invoke(cli.beehive, ["verify"]).exit_code == 1
