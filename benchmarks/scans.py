"""Scans of any parameters, against the latest release's sweeps and against libRoadRunner."""

import subprocess
import sys
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from beehive_core import Params, evolution, scan
from beehive_core.model import Array
from beehive_core.params import SPECS
from beehive_core.solver.scanned_values import MAX_CELLS
from tests.live import ROOT

from .release import checkout
from .report import finish, heading, ratios, row, seconds
from .solver import ROUNDS, cvode, peak_memory

RIVAL_HIVES = 300  # in each round
# Each program defines work(). The scan gets the sweep's own hives, but shuffled, and with a whole
# array for every parameter, which is the most that a scan can cost over a sweep.
_SETUP = """
import timeit, numpy as np, beehive_core as paper
from beehive_core import seasons
model, tables, n = {model}
"""
_SWEEP = "work = lambda: model.sweep(*tables, n, 1)"
_SCAN = """
arrays = {name: np.full(n * n, float(x)) for table in tables for name, x in vars(table).items()}
rows, columns = np.divmod(np.random.default_rng(1).permutation(n * n), n)
arrays.update(eps_q=columns / (n - 1), eps_w=rows / (n - 1))
work = lambda: model.scan(*tables, threads=1, **arrays)
"""
_MODELS = {
    "The paper's model": "paper, [paper.Params()], 401",
    "Seasons": "seasons, [paper.Params(), seasons.Seasons()], 151",
}


def seconds_of(model: str, program: str, *, folder: Path) -> float:
    code = f"{_SETUP.format(model=model)}\n{program}\nwork(); print(timeit.timeit(work, number=2))"
    return float(subprocess.check_output([sys.executable, "-c", code], cwd=folder))


def against_the_release() -> None:
    with checkout() as old:
        for name, model in _MODELS.items():
            sweeps = []
            scans = []
            for _ in range(ROUNDS):
                sweep_time = seconds_of(model, _SWEEP, folder=ROOT)
                released_time = seconds_of(model, _SWEEP, folder=old)
                scan_time = seconds_of(model, _SCAN, folder=ROOT)
                sweeps.append(sweep_time / released_time)
                scans.append(scan_time / released_time)
            row(f"{name}: sweep's time, against the release's", sweeps, "×", high=1.1)
            row("  a scan's, of the same hives", scans, "×", high=1.25)


def a_map() -> dict[str, Array]:
    k, lifespans = np.meshgrid(np.geomspace(1e3, 1e5, 401), np.linspace(5, 365, 401))
    return {"k": k.ravel(), "lambda_w": lifespans.ravel(), "lambda_d": lifespans.ravel()}


def a_sample() -> dict[str, Array]:
    """Return hives in which every parameter lies at a random place on its slider."""
    rng = np.random.default_rng(1)
    return {name: rng.choice(spec.stops, 401**2) for name, spec in SPECS.items()}


def against_libroadrunner(name: str, hives: Mapping[str, Array]) -> None:
    """The rival gets a few of the hives in each round, and its totals must match ours."""
    rng = np.random.default_rng(2)
    rival = cvode(varied=list(hives))
    work = partial(scan, Params(), threads=1, progress=None, **hives)
    totals = work().total
    ours = []
    gains = []
    for _ in range(ROUNDS):
        cells = rng.integers(totals.size, size=RIVAL_HIVES)
        chosen = [Params(**{key: hives[key][cell] for key in hives}) for cell in cells]
        found: list[float] = []
        rival_time = seconds(partial(found.extend, map(rival, chosen))) / RIVAL_HIVES
        ours.append(seconds(work) / totals.size)
        gains.append(rival_time / ours[-1])
        np.testing.assert_allclose(found, totals[cells], rtol=5e-3, atol=0.1)
    row(f"A cell of {name}, one thread", [1e6 * time for time in ours], "µs")
    row("  times libRoadRunner", gains, "×", low=20)


def evolution_against_single_paths() -> None:
    p, e = Params(), evolution.Evolution()
    matings, policing = np.meshgrid(np.arange(1, 31), np.linspace(0, 1, 101))
    populations = [
        replace(e, matings=int(mates), policing=share)
        for mates, share in zip(matings.flat, policing.flat, strict=True)
    ]

    def scan_on(threads: int) -> None:
        evolution.scan(p, e, matings=matings, policing=policing, threads=threads)

    def one_by_one() -> None:
        for population in populations:
            evolution.evolve(p, population)

    scan_on(1)
    one_by_one()
    one_thread = partial(scan_on, 1)
    row("Evolution: a scan's time, against evolve's", ratios(one_thread, one_by_one), "×", high=1)
    row("  two threads against one", ratios(one_thread, partial(scan_on, 2)), "×", low=1.7)


def memory() -> None:
    def beyond_results(columns: int) -> float:
        arrays = f"k=np.geomspace(1e3, 1e5, {columns}), lambda_w=np.linspace(5, 365, 4000)[:, None]"
        peak = peak_memory(f"import numpy as np; b.scan(b.Params(), {arrays})")
        return peak - 3 * 8 * 4000 * columns / 1e6

    small = beyond_results(10)
    row("Memory beyond the results, at 40,000 cells", small, "MB")
    row(
        f"  at {MAX_CELLS:,}, against that",
        beyond_results(MAX_CELLS // 4000) / small,
        "×",
        high=1.1,
    )


def main() -> None:
    heading("Scans")
    against_the_release()
    against_libroadrunner("a map over k and the lifespan", a_map())
    against_libroadrunner("a random sample of all parameters", a_sample())
    evolution_against_single_paths()
    if sys.platform == "linux":
        memory()
    finish()


if __name__ == "__main__":
    main()
