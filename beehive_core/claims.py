"""The paper's claims, each recomputed at its constants on its 401 × 401 grid."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from . import published
from .boundaries import boundaries
from .equilibrium import LETTERS, equilibria, equilibrium
from .grid import Grid, sweep
from .model import Array, Numbers
from .params import DEFAULTS, Params
from .trajectory import simulate

PAPER_N = 401
SAME = 0.01  # bees: two totals this close count as equal


@dataclass(frozen=True)
class Claim:
    claim: str
    published: str
    computed: str
    agrees: bool
    reason: str
    should_agree: bool = True

    @property
    def verdict(self) -> str:
        return "agrees" if self.agrees else "differs"

    @property
    def broken(self) -> bool:
        return self.should_agree and not self.agrees

    @property
    def explanation(self) -> str:
        return "This should agree, so suspect this installation." if self.broken else self.reason


def check_claims(grid: Grid | None = None) -> list[Claim]:
    """Pass the default 401-point grid if it is at hand."""
    grid = grid or sweep(DEFAULTS, PAPER_N)
    return [*_extremes(grid), *_times(grid), *_patterns(grid), *_scaling(), *_misprints(grid)]


def _place(grid: Grid, index: Numbers) -> tuple[float, float]:
    row, column = np.unravel_index(index, grid.total.shape)
    return float(grid.eps_q[column]), float(grid.eps_w[row])


def _at(value: str, place: tuple[float, float]) -> str:
    return f"{value} at ({place[0]:g}, {place[1]:g})"


def _extremes(grid: Grid) -> Iterator[Claim]:
    ratio = grid.drones_per_worker
    dying = "A dying hive, with {left:.2f} bees left at T."
    for claim, values, pick, printed, digits, place, reason in (
        ("Largest total", grid.total, np.nanargmax, 34479, 0, (0.13, 1), "The grid's best cell."),
        ("Most drones per worker", ratio, np.nanargmax, 26.5, 1, (0.0125, 0.8625), dying),
        ("Fewest drones per worker", ratio, np.nanargmin, 0.0219, 4, (0.9425, 0.98), dying),
    ):
        index = pick(values)
        value, found = float(values.flat[index]), _place(grid, index)
        yield Claim(
            claim,
            _at(f"{printed:,}", place),
            _at(f"{value:,.{digits + 2}f}", found),
            round(value, digits) == printed and found == place,
            reason.format(left=grid.total.flat[index]),
        )


def _times(grid: Grid) -> Iterator[Claim]:
    place = (0.1625, 0.9675)
    fastest = Params(eps_q=place[0], eps_w=place[1])
    theirs = published.convergence_time(fastest)
    yield Claim(
        "Fastest convergence",
        _at("65.9", place),
        _at(f"{theirs:.2f}", place),
        round(theirs, 1) == 65.9,
        "By the published method, at that cell. Our definition, which depends on no solver's "
        f"steps, gives {simulate(fastest).convergence_time:.2f} there and "
        f"{np.nanmin(grid.convergence_time):.1f} at the least.",
    )
    eggless = simulate(Params(eps_q=1, eps_w=1)).convergence_time
    yield Claim(
        "Convergence time with no eggs",
        "about 500",
        f"{eggless:.2f}",
        abs(eggless / 500 - 1) < 0.02,
        "The paper's estimate takes whole time steps; the model decays continuously.",
    )


def _in_regions(p: Params, grid: Grid, letters: str) -> Numbers:
    region = equilibria(p, grid.eps_q, grid.eps_w[:, None])[2]
    return np.isin(region, [LETTERS.index(letter) for letter in letters])


def _patterns(grid: Grid) -> Iterator[Claim]:
    k, total = DEFAULTS.k, grid.total
    middle = total[grid.eps_w > 0.25][:, (grid.eps_q > 0.1) & (grid.eps_q < 0.75)]
    share = float(np.mean(middle > 2 * k))
    yield Claim(
        "Totals over 2k for 0.1 < ε_q < 0.75, ε_w > 0.25",
        "most",
        f"{share:.1%}",
        share > 0.5,
        "Large hives need no fine tuning.",
    )
    wedge = grid.drones_per_worker[_in_regions(DEFAULTS, grid, "EF")]
    share = float(np.mean((wedge >= 0.01) & (wedge <= 0.25)))
    yield Claim(
        "The wedge has 0.01 to 0.25 drones per worker",
        "all of it",
        f"{share:.1%}; {np.nanmin(wedge):.3f} to {np.nanmax(wedge):.3f}",
        share == 1,
        "Very nearly: the tip of the wedge, beside the best hive, is just over 0.25.",
        should_agree=False,
    )
    between = int(np.sum(np.isfinite(grid.convergence_time) & (total >= 1) & (total <= k)))
    yield Claim(
        "No hive settles between 0 and k",
        "none",
        f"{between} cells do",
        between == 0,
        "Only a hive exactly on the viability boundary can, and no cell lies on it.",
    )
    left = max(total[0].max(), total[:, 0].max(), total[:, -1].max())
    yield Claim(
        "Hives with ε_w = 0, ε_q = 0 or ε_q = 1 die out",
        "all",
        f"at most {left:.0e} bees left",
        bool(left < SAME),
        "No egg is fertilized on these three edges.",
    )


def _scaling() -> Iterator[Claim]:
    base = sweep(DEFAULTS, 41)

    def gap(one: Grid, other: Grid, scale: float = 1, where: Numbers = True) -> float:
        settled: Array = one.convergence_time + other.convergence_time
        return float(np.abs(one.total * scale - other.total)[np.isfinite(settled) & where].max())

    worst = gap(base, sweep(Params(k=2 * DEFAULTS.k), 41), scale=2)
    yield _equal("Doubling k doubles the total", worst, "The closed form is k times a factor.")
    worst = gap(base, sweep(Params(w0=1000, d0=1000), 41))
    yield _equal("The start does not change the total", worst, "Given at least some workers.")

    brief, costly = Params(lambda_w=22.5, lambda_d=22.5), Params(u_w=6, u_q=3, u_d=1)
    outside = _in_regions(brief, base, "AB") & _in_regions(costly, base, "AB")
    worst = gap(sweep(brief, 41), sweep(costly, 41), where=outside)
    claim = "Halving lifespans equals doubling costs"
    yield _equal(f"{claim}, in A and B", worst, "There the total depends on their ratio alone.")
    one, other = (simulate(p).total[-1] for p in (brief, costly))
    yield Claim(
        f"{claim}, in the wedge",
        "equal",
        f"{one:,.0f} against {other:,.0f}",
        bool(abs(one - other) < SAME),
        f"Close, but the example hive (region {equilibrium(brief).region}) is short of drones, "
        "and a drone mates once whatever eggs cost.",
        should_agree=False,
    )


def _equal(claim: str, worst: float, reason: str) -> Claim:
    return Claim(claim, "holds", f"within {worst:.0e} bees", worst < SAME, reason)


def _misprints(grid: Grid) -> Iterator[Claim]:
    yield Claim(
        "Cells in the grid",
        "160,681",
        f"{grid.total.size:,}",
        grid.total.size == 160_681,
        "A slip in squaring 401; no result depends on it.",
        should_agree=False,
    )
    eps_q = 0.5
    printed = published.printed_bf_boundary(DEFAULTS, eps_q)
    derived = float(np.interp(eps_q, *boundaries(DEFAULTS)["limiting_factor_published"]))
    yield Claim(
        f"Boundary of B and F, at ε_q = {eps_q}",
        f"ε_w = {printed:.4f}",
        f"ε_w = {derived:.4f}",
        abs(printed - derived) < 1e-4,
        "The printed equation lacks a factor 2 on the left: u_w stands where u_q is meant.",
        should_agree=False,
    )
    theirs = published.total(DEFAULTS, grid.eps_q, grid.eps_w[:, None])
    wrong = np.isfinite(theirs) & _in_regions(DEFAULTS, grid, "EF")
    excess = (theirs - grid.total)[wrong]
    yield Claim(
        "The solution holds up to the published limiting-factor boundary",
        "error near zero",
        f"{wrong.sum():,} cells are up to {excess.max():,.0f} bees high",
        bool(excess.max() < 1),
        "That boundary assumes no crowding, so the true wedge is a little wider.",
        should_agree=False,
    )
