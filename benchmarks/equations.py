"""Typed equations: against the tuned kernel and numbalsoda, from a new text, and at scale."""

import sys
import time
import tracemalloc
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np

from beehive_core import equations, sweep
from beehive_core.params import DEFAULTS
from beehive_core.solver.scanning import even_shares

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
LINEAR = 12  # ten times the work may cost so many times as much


def scan_square(model: equations.Model, n: int, threads: int = 1) -> None:
    model.scan(eps_q=even_shares(n), eps_w=even_shares(n)[:, None], threads=threads)


def against_the_tuned_kernel(paper: equations.Model) -> None:
    typed, tuned = [], []
    for _ in range(ROUNDS):
        typed.append(cpu_time(partial(scan_square, paper, N)))
        tuned.append(cpu_time(partial(sweep, DEFAULTS, N, 1)))
    row_of_ratios("Time of the paper's text, against the tuned kernel", typed, tuned, high=2.5)
    speedups = time_ratios(partial(scan_square, paper, N, 1), partial(scan_square, paper, N, 2))
    row("Two threads against one", speedups, "×", low=1.7)


def against_numbalsoda() -> None:
    if not check_numbalsoda():
        return
    from . import lsoda_equations  # imports numbalsoda

    for name in "paper", "logistic", "termites":
        lsoda_equations.compare(name, n=201, rounds=ROUNDS, low=5)
    lsoda_equations.compare("year", n=41, rounds=ROUNDS)


def read_and_run(text: str) -> None:
    equations.read(text).simulate()


def from_a_new_text() -> None:
    for name in "paper", "year":
        # Each text has a term that no earlier one had.
        texts = [
            equations.example(name).replace("\nw' = ", f"\nw' = -0.000{index} * w + ")
            for index in range(1, 22)
        ]
        times = [1e3 * seconds(partial(read_and_run, text)) for text in texts]
        row(f"From a new text to its first run: {name}", times, "ms", high=20)


def long_text(lines: int, *, states: int = 2) -> str:
    """Return a text in which each line uses the last one twice, and all lead to the same hives."""
    names = [f"x{index}" for index in range(states)]
    return "\n".join(
        [
            f"a0 = ({' + '.join(names)}) / k",
            *(f"a{i + 1}=(a{i}+abs(a{i}))/2" for i in range(lines)),
            *(f"{name}' = (eps_w - eps_q * a{lines} - {name} / k) * {name}" for name in names),
            *(f"{name}(0) = {index + 1}" for index, name in enumerate(names)),
        ]
    )


def peak_bytes(work: Callable[[], object]) -> int:
    """Return the most memory that the work allocates, in Python and NumPy. Kernels take none."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def row_of_growth(name: str, large: Callable[[], object], small: Callable[[], object]) -> None:
    row(f"Ten times {name}: time", time_ratios(large, small), "×", high=LINEAR)
    row("  memory", peak_bytes(large) / peak_bytes(small), "×", high=LINEAR)


def at_larger_sizes(paper: equations.Model) -> None:
    eps_q, eps_w = np.random.default_rng(1).random((2, 2_000_000))

    def scan_cells(count: int) -> None:
        paper.scan(eps_q=eps_q[:count], eps_w=eps_w[:count], threads=1)

    row_of_growth("the cells", partial(scan_cells, 2_000_000), partial(scan_cells, 200_000))
    long, short = long_text(320), long_text(32)
    row_of_growth(
        "the lines, to read", partial(equations.read, long), partial(equations.read, short)
    )
    scans = [partial(scan_square, equations.read(text), 51) for text in (long, short)]
    row_of_growth("the lines, to scan", *scans)
    largest = long_text(300, states=12)
    times = [1e3 * seconds(partial(equations.read, largest)) for _ in range(ROUNDS)]
    row(f"Reading {len(largest):,} characters with 12 states", times, "ms")


def refusal_time(work: Callable[[], object]) -> float:
    """Return the milliseconds until the work is refused."""
    start = time.perf_counter()
    with suppress(ValueError):
        work()
        sys.exit("Work past a limit was not refused.")
    return 1e3 * (time.perf_counter() - start)


def past_the_limits(paper: equations.Model) -> None:
    endless = equations.read("x' = 1e6 * y\ny' = -1e6 * x\nx(0) = 1\ny(0) = 0")
    refused: dict[str, tuple[Callable[[], object], float]] = {
        "100 MB of text": (partial(equations.read, "w' = w\n" * 15_000_000), 50),
        "100 million cells": (partial(scan_square, paper, 10_000), 50),
        "a run that is out of steps": (endless.simulate, 2000),
    }
    for name, (work, limit) in refused.items():
        row(f"Refusing {name}", [refusal_time(work) for _ in range(3)], "ms", high=limit)


def main() -> None:
    heading("Typed equations")
    paper = equations.read(equations.example("paper"))
    # Load the kernels.
    paper.simulate()
    sweep(DEFAULTS, 2)
    against_the_tuned_kernel(paper)
    against_numbalsoda()
    from_a_new_text()
    at_larger_sizes(paper)
    past_the_limits(paper)
    finish()


if __name__ == "__main__":
    main()
