"""The machine code on disk survives damage, and never outlives the source that it came from.

The cache treats all kernels alike, so most of these tests use a tiny one that is quick to compile.
"""

import math
import os
import shutil
import subprocess
import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

import pytest
from numba import config

import beehive_core
from beehive_core.solver import compiled as compiling
from beehive_core.solver.compiled import NotCachedError, only_from_cache
from tests.hives import DRONES, WORKERS

TINY_KERNEL = """
from beehive_core.solver.compiled import compiled

@compiled
def double(x):
    return 2 * x
"""


@pytest.fixture
def import_kernel(tmp_path, monkeypatch):
    """A function that imports the tiny kernel anew, so that only the disk has its machine code."""
    source = tmp_path / "tiny_kernel.py"
    source.write_text(TINY_KERNEL)
    monkeypatch.setattr(config, "CACHE_DIR", str(tmp_path))

    def import_anew():
        spec = spec_from_file_location(source.stem, source)
        module = module_from_spec(spec)
        monkeypatch.setitem(sys.modules, source.stem, module)
        monkeypatch.setattr(compiling, "_has_warned", False)
        spec.loader.exec_module(module)
        return module.double

    return import_anew


def run_python(*arguments, **options):
    return subprocess.run(
        [sys.executable, *arguments], capture_output=True, text=True, check=True, **options
    )


@pytest.mark.slow
def test_a_sweep_works_on_a_cpu_without_vector_extensions(cache):
    code = (
        "from beehive_core import *; from beehive_core.equations import example, read;"
        "print(sweep(Params(), 11).total[5, 3], read(example('paper')).scan().total)"
    )
    # The folder outlasts a run, so the kernel is compiled only after an edit, like all others.
    environment = {"NUMBA_CPU_NAME": "generic", "NUMBA_CACHE_DIR": str(cache.mkdir("generic_cpu"))}
    done = run_python("-c", code, env=os.environ | environment)
    totals = [float(word) for word in done.stdout.split()]
    assert totals == pytest.approx([WORKERS[0] + DRONES[0]] * 2)
    assert done.stderr == ""


def test_a_damaged_cache_is_reported_and_repaired(import_kernel, tmp_path, caplog):
    assert import_kernel()(1) == 2
    assert caplog.messages == []

    (index,) = tmp_path.rglob("*.nbi")
    index.write_bytes(b"damaged")
    assert import_kernel()(1) == 2
    assert "compiling afresh" in caplog.text

    caplog.clear()
    with only_from_cache():
        assert import_kernel()(1) == 2
    assert caplog.messages == []


TWO_KERNELS = """
from beehive_core.solver.compiled import compiled

print(compiled(lambda x: x + 1)(1), compiled(lambda x: x + 2)(1))
"""


@pytest.mark.slow
def test_having_no_cache_is_said_once_with_the_remedy():
    # Numba has no folder for code that comes from no file, just as when none is writable.
    done = run_python("-c", TWO_KERNELS)
    assert done.stdout == "2 3\n"
    (line,) = done.stderr.splitlines()
    assert "set NUMBA_CACHE_DIR" in line


KERNEL_THAT_INLINES_CROWDING = """
from beehive_core.slopes import crowding
from beehive_core.solver.compiled import compiled

@compiled
def crowding_at(fullness):
    return crowding(fullness)

print(crowding_at(3.0))
"""


def crowding_by_the_copy_in(folder):
    """Run the folder's script in a new process, with the copy of the package that lies there."""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder)}
    return float(run_python("-c", "import script", cwd=folder, env=environment).stdout)


@pytest.mark.slow
def test_an_edit_to_any_file_of_the_solver_reaches_the_machine_code(tmp_path):
    package = Path(beehive_core.__file__).parent
    shutil.copytree(package, tmp_path / "beehive_core", ignore=shutil.ignore_patterns("*.nb?"))
    (tmp_path / "script.py").write_text(KERNEL_THAT_INLINES_CROWDING)
    assert crowding_by_the_copy_in(tmp_path) == pytest.approx(math.exp(2))

    source = tmp_path / "beehive_core/slopes.py"
    source.write_text(source.read_text().replace("max(fullness - 1,", "max(fullness - 2,"))
    assert crowding_by_the_copy_in(tmp_path) == pytest.approx(math.exp(1))
    assert len(list(tmp_path.rglob("script.crowding_at*.nbi"))) == 1  # the stale code is deleted


def test_only_from_cache_refuses_a_kernel_until_it_is_cached(import_kernel):
    double = import_kernel()
    with only_from_cache(), pytest.raises(NotCachedError):
        double(1)
    assert double(1) == 2
    with only_from_cache():
        assert import_kernel()(1) == 2


def test_only_from_cache_compiles_a_kernel_that_can_have_no_cache(monkeypatch):
    monkeypatch.setattr(compiling, "_has_warned", False)  # so that it is restored
    namespace = {}
    exec(TINY_KERNEL, namespace)  # code from no file has no cache
    with only_from_cache():
        assert namespace["double"](1) == 2
