"""The solver under seasons, against libRoadRunner and itself."""

import sys
from dataclasses import replace
from functools import partial

import numpy as np

from beehive_core import Params
from beehive_core.seasons import YEAR, Seasons, simulate, sweep
from beehive_core.solver.scanning import even_shares

from .report import ROUNDS, finish, heading, ratios, row, seconds
from .solver import cvode, peak_memory

N, SAMPLE = 201, 100
P, USUAL = Params(), Seasons()
UNEVENTFUL = replace(USUAL, swarm_share=0, queen_life=3650)
_RULES = {
    "f": "max(0, 1 + sin(2 * pi * time / 365))",
    "live": "f * max(w, 0)",
    "c": "max(1, exp((w + d) / k - 1)) + max(0, 1 - f) * 1000 / max(w + d, 1)",
}


def rival_cell() -> list[float]:
    """Seconds for one hive in libRoadRunner, over hives that last. Their ends must match ours."""
    rng, rival, times = np.random.default_rng(1), cvode(_RULES), []
    lasting = np.argwhere(sweep(P, UNEVENTFUL, N).high > 0)
    for _ in range(ROUNDS):
        shares = even_shares(N)[rng.choice(lasting, SAMPLE)]
        hives = [Params(eps_q=q, eps_w=w, t_end=USUAL.years * YEAR) for w, q in shares]
        totals: list[float] = []
        times.append(seconds(partial(totals.extend, map(rival, hives))) / SAMPLE)
        ours = [simulate(p, UNEVENTFUL).total[-1] for p in hives]
        np.testing.assert_allclose(totals, ours, rtol=0.01)
    return times


def main() -> None:
    heading("Seasons")
    rival = rival_cell()
    row("libRoadRunner, a cell without events", [1e6 * x for x in rival], "µs")
    for name, s in ("without events", UNEVENTFUL), ("with events", USUAL):
        # All of our time is charged to the hives that last, as the rival is timed on those.
        cells = int((sweep(P, s, N).high > 0).sum())
        ours = [seconds(partial(sweep, P, s, N, 1)) / cells for _ in range(ROUNDS)]
        row(f"A cell {name}, one thread", [1e6 * x for x in ours], "µs")
        if s is UNEVENTFUL:  # the rival has no events
            gains = [a / b for a, b in zip(rival, ours, strict=True)]
            row("  times libRoadRunner", gains, "×", low=20)
    one = partial(sweep, P, USUAL, N, 1)
    row("Two threads against one", ratios(one, partial(sweep, P, USUAL, N, 2)), "×", low=1.7)
    larger, longer = partial(sweep, P, USUAL, 2 * N, 1), partial(sweep, P, Seasons(years=20), N, 1)
    row("Time a cell, with four times as many", ratios(larger, one, 4), "×", high=1.25)
    row("Time a year, with four times as many", ratios(longer, one, 4), "×", high=1.25)
    if sys.platform == "linux":
        code = "from beehive_core import seasons as s; s.sweep(b.Params(), s.Seasons(), 1001)"
        row("Peak memory at n = 1001", peak_memory(code), "MB", high=500)
    hives = [Params(eps_q=q, eps_w=w) for q, w in np.random.default_rng(2).random((300, 2))]
    row("simulate", [1e3 * seconds(partial(simulate, p, USUAL)) for p in hives], "ms", high=10)
    finish()


if __name__ == "__main__":
    main()
