"""The machine code on disk survives damage, and never outlives the source that it came from."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import beehive_core
from tests.hives import DRONES, WORKERS


def warnings_of_a_sweep(environment):
    """Sweep in a new process, check the example hive's total, and return what went to stderr."""
    code = "from beehive_core import *; print(sweep(Params(), 11).total[5, 3])"
    done = subprocess.run(
        [sys.executable, "-c", code],
        env=os.environ | environment,
        capture_output=True,
        text=True,
        check=True,
    )
    assert float(done.stdout) == pytest.approx(WORKERS[0] + DRONES[0])
    return done.stderr


@pytest.mark.slow
def test_a_cpu_without_vector_extensions_and_a_damaged_code_cache(tmp_path):
    environment = {"NUMBA_CPU_NAME": "generic", "NUMBA_CACHE_DIR": str(tmp_path)}
    assert warnings_of_a_sweep(environment) == ""
    for index in tmp_path.rglob("*.nbi"):
        index.write_bytes(b"damaged")
    assert "compiling afresh" in warnings_of_a_sweep(environment)
    assert warnings_of_a_sweep(environment) == ""


TWO_KERNELS = """
from beehive_core.solver.compiled import compiled

print(compiled(lambda x: x + 1)(1), compiled(lambda x: x + 2)(1))
"""


@pytest.mark.slow
def test_having_no_cache_is_said_once_with_the_remedy():
    # Numba has no folder for code that comes from no file, just as when none is writable.
    done = subprocess.run([sys.executable, "-c", TWO_KERNELS], capture_output=True, text=True)
    assert done.stdout == "2 3\n"
    (line,) = done.stderr.splitlines()
    assert "set NUMBA_CACHE_DIR" in line


def simulated_total(folder):
    """Return the example hive's total, by the copy of the package in this folder."""
    code = "from beehive_core import *; print(simulate(Params()).total[-1])"
    return float(subprocess.check_output([sys.executable, "-c", code], cwd=folder))


@pytest.mark.slow
def test_an_edit_to_any_file_of_the_solver_reaches_the_machine_code(tmp_path):
    shutil.copytree(Path(beehive_core.__file__).parent, tmp_path / "beehive_core")
    before = simulated_total(tmp_path)

    # Crowding then starts at 2k, which adds k bees.
    source = tmp_path / "beehive_core/slopes.py"
    source.write_text(source.read_text().replace("max(fullness - 1,", "max(fullness - 2,"))
    assert simulated_total(tmp_path) - before == pytest.approx(beehive_core.Params().k, abs=1)
    assert len(list(tmp_path.glob("beehive_core/__pycache__/kernel.integrate_one*.nbi"))) == 1


ASK_THE_CACHE = """
from beehive_core.solver.compiled import NotCachedError, compiled, only_from_cache

@compiled
def double(x):
    return 2 * x

try:
    with only_from_cache():
        print("at once", double(1))
except NotCachedError:
    print("compiled", double(1))
"""


@pytest.mark.slow
def test_only_from_cache_refuses_just_what_the_cache_could_hold_and_does_not(tmp_path):
    def output(*arguments):
        folders = {
            "PYTHONPATH": Path(beehive_core.__file__).parents[1],
            "NUMBA_CACHE_DIR": tmp_path,
        }
        return subprocess.check_output(
            [sys.executable, *arguments], env=os.environ | folders, text=True
        )

    script = tmp_path / "script.py"
    script.write_text(ASK_THE_CACHE)
    assert output(script) == "compiled 2\n"
    assert output(script) == "at once 2\n"
    assert output("-c", ASK_THE_CACHE) == "at once 2\n"  # code from no file has no cache
