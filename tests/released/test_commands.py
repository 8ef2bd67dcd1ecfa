"""Scripts that call the command find the same flags, file names and exit codes."""

import errno
import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from app.cli import beehive

from . import product
from .frozen import ADDITIONS, load

FILE_NAMES = load("file_names.json")
# No two values are alike, and none is a default, so a flag that sets the wrong thing shows.
ALTRUISM = {"--eps-q": 0.2, "--eps-w": 0.7}
CONSTANTS = {
    "--k": 12_000,
    "--lambda-w": 50,
    "--lambda-d": 40,
    "--u-w": 2.5,
    "--u-q": 1.25,
    "--u-d": 0.6,
    "--w0": 35,
    "--d0": 6,
    "--t-end": 20,
}
SEASONS = {
    "--amplitude": 0.8,
    "--warmth": 500,
    "--swarm-size": 30_000,
    "--swarm-share": 0.4,
    "--gap": 14,
    "--queen-life": 300,
    "--years": 1,
}
KINSHIP = {"--matings": 2, "--policing": 0.25}
BREEDING = {
    "--hives": 10,
    "--generations": 3,
    "--mutation": 0.5,
    "--mutation-size": 0.1,
    "--seed": 7,
}


@pytest.fixture(autouse=True)
def _work_in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments):
    result = CliRunner().invoke(beehive, arguments)
    assert result.exit_code == 0, result.output
    return result.stdout


def printed_table(*arguments):
    return pd.read_csv(io.StringIO(run(*arguments, "-o", "-")))


def as_arguments(flags):
    arguments = []
    for flag, value in flags.items():
        arguments += [flag, str(value)]
    return arguments


@pytest.mark.parametrize(
    ("command", "flags"),
    [
        ("simulate", ALTRUISM | CONSTANTS),
        ("sweep -n 2 --eps-q 0.2 --eps-w 0.7", CONSTANTS),
        ("seasons", ALTRUISM | CONSTANTS | SEASONS),
        ("seasons -n 2", CONSTANTS | SEASONS),
        ("evolve", ALTRUISM | CONSTANTS | KINSHIP | BREEDING),
        ("evolve --theory", ALTRUISM | CONSTANTS | KINSHIP),
    ],
)
def test_each_flag_sets_its_parameter(command, flags):
    first_row = printed_table(*command.split(), *as_arguments(flags)).iloc[0]
    for flag, value in flags.items():
        column = flag.removeprefix("--").replace("-", "_")
        assert first_row[column] == pytest.approx(value), flag


def test_a_share_may_be_a_percentage():
    assert printed_table("simulate", "--eps-q", "13%")["eps_q"][0] == pytest.approx(0.13)


@pytest.mark.parametrize(
    ("times", "expected"), [("0,10,25.5", [0, 10, 25.5]), ("10:20:5", [10, 15, 20])]
)
def test_times_are_a_list_or_a_range(times, expected):
    assert printed_table("simulate", "--times", times)["t"].tolist() == expected


@pytest.mark.parametrize("flag", ["-n", "--n"])
@pytest.mark.parametrize("command", ["sweep", "seasons"])
def test_a_grid_takes_its_size_and_threads(command, flag):
    assert len(printed_table(command, flag, "3", "--threads", "1")) == 9


def test_a_sweep_is_401_hives_wide_by_default():
    run("sweep", "--t-end", "1", "-o", "grid.npz")
    with np.load("grid.npz") as grid:
        assert grid["total"].shape == (401, 401)


@pytest.mark.parametrize("flag", ["-o", "--output"])
@pytest.mark.parametrize("command", ["simulate", "sweep -n 2", "seasons", "evolve --generations 1"])
def test_the_output_flag_names_the_file_and_replaces_it(command, flag):
    Path("out.csv").write_text("An older file.")
    run(*command.split(), flag, "out.csv")
    assert "version" in pd.read_csv("out.csv")


@pytest.mark.parametrize("command", FILE_NAMES)
def test_a_file_is_named_after_its_parameters_by_default(tmp_path, command):
    run(*command.split())
    assert [path.name for path in tmp_path.iterdir()] == [FILE_NAMES[command]]


@pytest.mark.parametrize("flag", ["-h", "--help"])
@pytest.mark.parametrize(
    "command", ["", "serve", "simulate", "sweep", "seasons", "evolve", "lessons", "verify"]
)
def test_every_command_has_help(command, flag):
    assert run(*command.split(), flag).startswith(f"Usage: beehive {command}")


def test_serve_takes_a_host_and_a_port():
    # An unknown flag is refused before --help is heeded, and --help starts no server.
    assert "Usage:" in run("serve", "--host", "127.0.0.1", "--port", "8051", "--help")


def test_the_version_flag():
    assert run("--version").startswith("beehive, version ")


def test_verify_exits_with_0():
    assert product.exit_code(["verify"]) == 0


def test_good_lessons_exit_with_0():
    assert product.exit_code(["lessons", str(ADDITIONS / "lessons")]) == 0


def test_a_lesson_that_is_left_out_exits_with_1():
    lesson = 'title = "False"\n[[step]]\nask = "Why?"\nexplain = "So."\nexpect = ["total < 0"]\n'
    Path("false.toml").write_text(lesson)
    assert product.exit_code(["lessons", "."]) == 1


@pytest.mark.parametrize(
    "command",
    [
        "nonsense",
        "simulate --nonsense 1",
        "simulate --k 5",
        "simulate -o hive.txt",
        "simulate -o missing/hive.csv",
        "sweep -n 1",
        "seasons --years 1.5",
        "evolve --matings 0",
        "lessons missing",
        "serve --port 65536",
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(tmp_path, command):
    assert product.exit_code(command.split()) == 2
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("mishap", "code"), [(OSError(errno.ENOSPC, "The disk is full"), 1), (KeyboardInterrupt(), 130)]
)
def test_a_write_that_stops_midway_keeps_the_older_file(monkeypatch, mishap, code):
    def stop(*arguments, **keywords):
        raise mishap

    monkeypatch.setattr(np, "savez_compressed", stop)
    Path("hive.npz").write_text("An older file.")
    assert product.exit_code(["simulate", "-o", "hive.npz"]) == code
    assert Path("hive.npz").read_text() == "An older file."
