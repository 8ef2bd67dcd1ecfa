"""The solver against the published method, libRoadRunner and itself."""

import itertools
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from statistics import median
from typing import Any

import numpy as np
import roadrunner

from beehive_core import Params, published, simulate, sweep
from beehive_core.params import ALTRUISM, CONSTANTS, DEFAULTS, MAX_STARTING_FULLNESS, SPECS
from beehive_core.solver.scanning import MAX_N, even_shares
from tests.live import ROOT

from .release import checkout
from .report import finish, heading, row, seconds

N = 401
ROUNDS = 7  # each times every rival in turn, so that a busy machine slows all alike
_RULES = {
    "live": "max(w, 0)",  # births clamped at zero
    "E_w": "live * (1 - eps_w) / u_w",
    "E_q": "live * eps_w * (1 - eps_q) / u_q",
    "E_d": "max(0, min(E_q, d, live * eps_w * eps_q / u_d))",
    "c": "max(1, exp((w + d) / k - 1))",
}
_RATES = {"w": "E_d - c * w / lambda_w", "d": "E_w + E_q - 2 * E_d - c * d / lambda_d"}


def cvode(
    changed: dict[str, str] | None = None, varied: Iterable[str] = ALTRUISM
) -> Callable[[Params], float]:
    """The model compiled once by libRoadRunner, as a function from a hive to its total at T.

    Besides the starting bees and T, it reads only the `varied` parameters of a hive.
    """
    runner: Any = roadrunner.RoadRunner()
    rules = _RULES | (changed or {})
    for name, value in (vars(DEFAULTS) | dict.fromkeys([*rules, *_RATES], 0.0)).items():
        runner.addParameter(name, value, False)
    for name, formula in rules.items():
        runner.addAssignmentRule(name, formula, False)
    for name, formula in _RATES.items():
        runner.addRateRule(name, formula, False)
    runner.regenerateModel()
    runner.integrator.relative_tolerance = 1e-6
    runner.integrator.absolute_tolerance = 1e-6
    runner.timeCourseSelections = ["w", "d"]

    def total(p: Params) -> float:
        for name in varied:
            runner.model[name] = getattr(p, name)
        runner.model["w"] = p.w0
        runner.model["d"] = p.d0
        return float(runner.simulate(0, p.t_end, 2)[-1].sum())

    return total


def rivals() -> None:
    rng, rival, grid = np.random.default_rng(1), cvode(), sweep(DEFAULTS, N)
    times: dict[str, list[float]] = {name: [] for name in ("one", "two", "paper", "cvode")}
    for _ in range(ROUNDS):
        rows, columns = rng.integers(N, size=(2, 400))
        shares = zip(even_shares(N)[columns], even_shares(N)[rows], strict=True)
        hives = [Params(eps_q=q, eps_w=w) for q, w in shares]
        totals: list[float] = []
        times["one"].append(seconds(lambda: sweep(DEFAULTS, N, 1)) / N**2)
        times["two"].append(seconds(lambda: sweep(DEFAULTS, N, 2)) / N**2)
        times["paper"].append(seconds(partial(list, map(published.integrate, hives[:30]))) / 30)
        times["cvode"].append(seconds(partial(totals.extend, map(rival, hives))) / len(hives))
        np.testing.assert_allclose(totals, grid.total[rows, columns], rtol=5e-3, atol=0.1)
    one, two, paper, other = (np.array(values) for values in times.values())
    row(f"{N} × {N}, one thread", list(one * N**2), "s")
    row("  times the published method", list(paper / one), "×", low=6000)
    row("  times libRoadRunner", list(other / one), "×", low=40)
    row("Two threads against one", list(one / two), "×", low=1.7)
    largest = seconds(lambda: sweep(DEFAULTS, MAX_N, 1)) / MAX_N**2
    row(f"Time a cell at n = {MAX_N}, against n = {N}", largest / median(one), "×", high=1)


def corners(limits: dict[str, tuple[float, float]]) -> Iterator[Params]:
    for ends in itertools.product(*limits.values()):
        values = dict(zip(limits, ends, strict=True))
        room = MAX_STARTING_FULLNESS * values["k"] / 2
        yield Params(**values | {name: min(values[name], room) for name in ("w0", "d0")})


def worst_corner(name: str, limits: dict[str, tuple[float, float]], high: float = np.inf) -> None:
    suspects = sorted(corners(limits), key=lambda p: seconds(lambda: sweep(p, 21, 1)))[-12:]
    ratios = [
        median(
            seconds(partial(sweep, p, 101, 1)) / seconds(lambda: sweep(DEFAULTS, 101, 1))
            for _ in range(3)
        )
        for p in suspects
    ]
    row(f"Slowest corner of the {name}, against the defaults", max(ratios), "×", high=high)


def against_the_release() -> None:
    code = (
        "import beehive_core as b, timeit; work = lambda: b.sweep(b.Params(), 401, 1); work();"
        "print(timeit.timeit(work, number=3) / 3)"
    )
    with checkout() as old:
        rounds = [
            [
                float(subprocess.check_output([sys.executable, "-c", code], cwd=x))
                for x in (old, ROOT)
            ]
            for _ in range(ROUNDS)
        ]
    row("Speed against the latest release", [was / now for was, now in rounds], "×", low=0.95)


def peak_memory(work: str) -> float:
    code = (
        f"import beehive_core as b, pathlib; {work};"
        "print(pathlib.Path('/proc/self/status').read_text().split('VmHWM:')[1].split()[0])"
    )
    return int(subprocess.check_output([sys.executable, "-c", code])) * 1024 / 1e6


def main() -> None:
    heading("Solver")
    rivals()
    against_the_release()
    specs = {name: SPECS[name] for name in CONSTANTS}
    worst_corner("sliders", {name: (s.stops[0], s.stops[-1]) for name, s in specs.items()}, 10)
    worst_corner("limits", {name: (s.low, s.high) for name, s in specs.items()})
    if sys.platform == "linux":
        row("Peak memory at n = 2001", peak_memory("b.sweep(b.Params(), 2001)"), "MB", high=500)
    hives = [Params(eps_q=q, eps_w=w) for q, w in np.random.default_rng(2).random((500, 2))]
    row("simulate", [1e3 * seconds(partial(simulate, p)) for p in hives], "ms", high=5)
    finish()


if __name__ == "__main__":
    main()
