"""The solver under seasons, against libRoadRunner, and at larger sizes."""

import sys
from dataclasses import replace
from functools import partial

import numpy as np

from beehive_core import Params
from beehive_core.seasons import YEAR, Seasons, simulate, sweep
from beehive_core.solver.scanning import even_shares

from .libroadrunner import compile_model
from .report import ROUNDS, finish, heading, row, row_of_ratios, seconds, time_ratios
from .solver import peak_memory

N = 201
PEER_HIVES = 100  # in each round
P = Params()
USUAL = Seasons()
UNEVENTFUL = replace(USUAL, swarm_share=0, queen_life=3650)
# How the seasons change the paper's equations. f is the forage.
_RULES = {
    "f": "max(0, 1 + sin(2 * pi * time / 365))",
    "live": "f * max(w, 0)",
    "c": "max(1, exp((w + d) / k - 1)) + max(0, 1 - f) * 1000 / max(w + d, 1)",
}


def libroadrunner_seconds() -> list[float]:
    """Return each round's seconds for a hive that survives. The final totals must match ours."""
    rng = np.random.default_rng(1)
    final_total = compile_model(_RULES)
    times = []
    surviving = np.argwhere(sweep(P, UNEVENTFUL, N).high > 0)
    for _ in range(ROUNDS):
        shares = even_shares(N)[rng.choice(surviving, PEER_HIVES)]
        hives = [Params(eps_q=q, eps_w=w, t_end=USUAL.years * YEAR) for w, q in shares]
        totals: list[float] = []
        times.append(seconds(partial(totals.extend, map(final_total, hives))) / PEER_HIVES)
        ours = [simulate(p, UNEVENTFUL).total[-1] for p in hives]
        np.testing.assert_allclose(totals, ours, rtol=0.01)
    return times


def main() -> None:
    heading("Seasons")
    peer = libroadrunner_seconds()
    row("libRoadRunner, a cell without events", [1e6 * x for x in peer], "µs")
    for name, s in ("without events", UNEVENTFUL), ("with events", USUAL):
        # All of our time is charged to the hives that survive, as the peer is timed on those.
        cells = int((sweep(P, s, N).high > 0).sum())
        ours = [seconds(partial(sweep, P, s, N, 1)) / cells for _ in range(ROUNDS)]
        row(f"A cell {name}, one thread", [1e6 * x for x in ours], "µs")
        if s is UNEVENTFUL:  # the peer has no events
            row_of_ratios("  speed against libRoadRunner", peer, ours, low=20)
    one_thread = partial(sweep, P, USUAL, N, 1)
    two_threads = partial(sweep, P, USUAL, N, 2)
    row("Two threads against one", time_ratios(one_thread, two_threads), "×", low=1.7)
    more_cells = partial(sweep, P, USUAL, 2 * N, 1)
    more_years = partial(sweep, P, Seasons(years=20), N, 1)
    for unit, work in ("cell", more_cells), ("year", more_years):
        ratios = time_ratios(work, one_thread, scale=4)
        row(f"Time per {unit}, with four times as many", ratios, "×", high=1.25)
    if sys.platform == "linux":
        code = "from beehive_core import seasons as s; s.sweep(b.Params(), s.Seasons(), 1001)"
        row("Peak memory at n = 1001", peak_memory(code), "MB", high=500)
    hives = [Params(eps_q=q, eps_w=w) for q, w in np.random.default_rng(2).random((300, 2))]
    row("simulate", [1e3 * seconds(partial(simulate, p, USUAL)) for p in hives], "ms", high=10)
    finish()


if __name__ == "__main__":
    main()
