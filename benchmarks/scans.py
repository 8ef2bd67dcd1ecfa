"""Scans of any parameters, against sweeps and against libRoadRunner."""

import sys
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from beehive_core import Params, evolution, scan, seasons, sweep
from beehive_core.model import Array
from beehive_core.params import SPECS
from beehive_core.solver.scanned_values import MAX_CELLS
from beehive_core.table import ParameterTable

from .libroadrunner import compile_model
from .report import cpu_time, finish, heading, row, row_of_ratios, seconds, time_ratios
from .solver import ROUNDS, peak_memory

PEER_HIVES = 300  # in each round


def shuffled_grid(n: int, *tables: ParameterTable) -> dict[str, Array]:
    """Return a sweep's hives in a random order, with a whole array for every parameter.

    That is the most that a scan can cost over a sweep.
    """
    arrays = {name: np.full(n * n, float(x)) for table in tables for name, x in vars(table).items()}
    rows, columns = np.divmod(np.random.default_rng(1).permutation(n * n), n)
    return arrays | {"eps_q": columns / (n - 1), "eps_w": rows / (n - 1)}


def against_a_sweep(
    name: str, run_scan: Callable[[], object], run_sweep: Callable[[], object]
) -> None:
    run_scan()  # loads the kernels
    run_sweep()
    ratios = [cpu_time(run_scan) / cpu_time(run_sweep) for _ in range(ROUNDS)]
    row(f"{name}: a scan's time, against a sweep's", ratios, "×", high=1.25)


def against_sweeps() -> None:
    p = Params()
    s = seasons.Seasons()
    against_a_sweep(
        "The paper's model",
        partial(scan, p, threads=1, progress=None, **shuffled_grid(401, p)),
        partial(sweep, p, n=401, threads=1),
    )
    against_a_sweep(
        "Seasons",
        partial(seasons.scan, p, s, threads=1, progress=None, **shuffled_grid(151, p, s)),
        partial(seasons.sweep, p, s, n=151, threads=1),
    )


def a_map() -> dict[str, Array]:
    """Return the hives of a map over k and the linked lifespans."""
    k, lifespans = np.meshgrid(np.geomspace(1e3, 1e5, 401), np.linspace(5, 365, 401))
    return {"k": k.ravel(), "lambda_w": lifespans.ravel(), "lambda_d": lifespans.ravel()}


def a_sample() -> dict[str, Array]:
    """Return hives in which every parameter is at a random stop of its slider."""
    rng = np.random.default_rng(1)
    return {name: rng.choice(spec.stops, 401**2) for name, spec in SPECS.items()}


def against_libroadrunner(name: str, hives: Mapping[str, Array]) -> None:
    """Time a scan against the peer, which gets a few of its hives. The totals must match."""
    rng = np.random.default_rng(2)
    final_total = compile_model(varied=list(hives))
    work = partial(scan, Params(), threads=1, progress=None, **hives)
    totals = work().total
    ours = []
    peers = []
    for _ in range(ROUNDS):
        cells = rng.integers(totals.size, size=PEER_HIVES)
        chosen = [Params(**{field: hives[field][cell] for field in hives}) for cell in cells]
        found: list[float] = []
        peers.append(seconds(partial(found.extend, map(final_total, chosen))) / PEER_HIVES)
        ours.append(seconds(work) / totals.size)
        np.testing.assert_allclose(found, totals[cells], rtol=5e-3, atol=0.1)
    row(f"A cell of {name}, one thread", [1e6 * time for time in ours], "µs")
    row_of_ratios("  speed against libRoadRunner", peers, ours, low=20)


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
    row(
        "Evolution: a scan's time, against evolve's",
        time_ratios(one_thread, one_by_one),
        "×",
        high=1,
    )
    row("  two threads against one", time_ratios(one_thread, partial(scan_on, 2)), "×", low=1.7)


def memory_beyond_results() -> None:
    def beyond_results(columns: int) -> float:
        """Return a scan's peak MB, less its three results of 8 bytes a cell."""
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
    against_sweeps()
    against_libroadrunner("a map over k and the lifespan", a_map())
    against_libroadrunner("a random sample of all parameters", a_sample())
    evolution_against_single_paths()
    if sys.platform == "linux":
        memory_beyond_results()
    finish()


if __name__ == "__main__":
    main()
