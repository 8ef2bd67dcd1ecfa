"""The paper's sweep: against other solvers, at its slowest, and at larger sizes."""

import itertools
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from statistics import median

import numpy as np

from beehive_core import Params, published, simulate, sweep
from beehive_core.params import CONSTANTS, DEFAULTS, MAX_STARTING_FULLNESS, SPECS
from beehive_core.solver.scanning import MAX_N, even_shares

from .libroadrunner import compile_model
from .report import (
    check_numbalsoda,
    cpu_time,
    finish,
    heading,
    row,
    row_of_ratios,
    seconds,
    time_ratios,
)

N = 401
ROUNDS = 7  # each times every solver in turn, so that a busy machine slows all alike
LIBROADRUNNER_HIVES = 400  # in each round
PUBLISHED_HIVES = 30


def against_numbalsoda() -> None:
    if not check_numbalsoda():
        return
    from . import lsoda  # imports numbalsoda

    lsoda.compare_with_sweep(n=N, rounds=ROUNDS)


def against_slower_peers() -> None:
    """Time the sweep against libRoadRunner and the published method, on random cells."""
    rng = np.random.default_rng(1)
    final_total = compile_model()
    grid = sweep(DEFAULTS, N)
    ours, libroadrunner, paper = [], [], []  # seconds of CPU for a cell
    for _ in range(ROUNDS):
        rows, columns = rng.integers(N, size=(2, LIBROADRUNNER_HIVES))
        shares = zip(even_shares(N)[columns], even_shares(N)[rows], strict=True)
        hives = [Params(eps_q=q, eps_w=w) for q, w in shares]
        ours.append(cpu_time(partial(sweep, DEFAULTS, N, 1)) / N**2)
        totals: list[float] = []
        libroadrunner.append(cpu_time(partial(totals.extend, map(final_total, hives))) / len(hives))
        np.testing.assert_allclose(totals, grid.total[rows, columns], rtol=5e-3, atol=0.1)
        runs = [partial(published.integrate, p) for p in hives[:PUBLISHED_HIVES]]
        paper.append(sum(map(cpu_time, runs)) / PUBLISHED_HIVES)
    row_of_ratios("Speed against libRoadRunner", libroadrunner, ours, low=40)
    row_of_ratios("Speed against the published method", paper, ours, low=6000)
    row(f"{N} × {N} cells, on one thread", [time * N**2 for time in ours], "s")
    largest = cpu_time(partial(sweep, DEFAULTS, MAX_N, 1)) / MAX_N**2
    row(f"Time per cell at n = {MAX_N}, against n = {N}", largest / median(ours), "×", high=1)


def corners(limits: dict[str, tuple[float, float]]) -> Iterator[Params]:
    """Yield a hive for every combination of these limits, with no more bees than may start."""
    for ends in itertools.product(*limits.values()):
        values = dict(zip(limits, ends, strict=True))
        most_bees = MAX_STARTING_FULLNESS * values["k"] / 2
        yield Params(**values | {name: min(values[name], most_bees) for name in ("w0", "d0")})


def slowest_corner(
    name: str, limits: dict[str, tuple[float, float]], high: float | None = None
) -> None:
    """Find the slowest corners on a coarse grid, and time those on a finer one."""
    candidates = sorted(corners(limits), key=lambda p: seconds(lambda: sweep(p, 21, 1)))[-12:]
    ratios = [
        median(
            seconds(partial(sweep, p, 101, 1)) / seconds(lambda: sweep(DEFAULTS, 101, 1))
            for _ in range(3)
        )
        for p in candidates
    ]
    row(f"Slowest corner of the {name}, against the defaults", max(ratios), "×", high=high)


def peak_memory(work: str) -> float:
    """Run code in a new process, with beehive_core as `b`, and return its peak resident MB."""
    code = (
        f"import beehive_core as b, pathlib; {work};"
        "print(pathlib.Path('/proc/self/status').read_text().split('VmHWM:')[1].split()[0])"
    )
    return int(subprocess.check_output([sys.executable, "-c", code])) * 1024 / 1e6


def main() -> None:
    heading("Solver")
    against_numbalsoda()
    against_slower_peers()
    speedups = time_ratios(partial(sweep, DEFAULTS, N, 1), partial(sweep, DEFAULTS, N, 2))
    row("Two threads against one", speedups, "×", low=1.7)
    specs = {name: SPECS[name] for name in CONSTANTS}
    slowest_corner("sliders", {name: (s.stops[0], s.stops[-1]) for name, s in specs.items()}, 10)
    slowest_corner("limits", {name: (s.low, s.high) for name, s in specs.items()})
    if sys.platform == "linux":
        row("Peak memory at n = 2001", peak_memory("b.sweep(b.Params(), 2001)"), "MB", high=500)
    hives = [Params(eps_q=q, eps_w=w) for q, w in np.random.default_rng(2).random((500, 2))]
    simulate(DEFAULTS)  # loads its kernel
    row("simulate", [1e3 * seconds(partial(simulate, p)) for p in hives], "ms", high=5)
    finish()


if __name__ == "__main__":
    main()
