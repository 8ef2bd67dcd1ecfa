"""The paper's claims, each recomputed at its constants on its 401 × 401 grid."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from . import published
from .boundaries import boundaries
from .equilibrium import LETTERS, equilibria, equilibrium
from .grid import Grid, sweep
from .model import Array, Numbers
from .params import DEFAULTS, Params
from .trajectory import simulate

PAPER_N = 401
_COARSE_N = 41  # enough for the claims that compare whole grids
_SAME_TOTAL = 0.01  # bees: two totals this close count as equal


@dataclass(frozen=True)
class Claim:
    """One statement of the paper beside what we find, for `beehive verify` and the Paper tab."""

    claim: str
    published: str
    computed: str
    agrees: bool
    reason: str  # why it agrees, or why it is known to differ
    should_agree: bool = True

    @property
    def verdict(self) -> str:
        return "agrees" if self.agrees else "differs"

    @property
    def broken(self) -> bool:
        """Whether it differs although it should agree."""
        return self.should_agree and not self.agrees

    @property
    def explanation(self) -> str:
        return "This should agree, so suspect this installation." if self.broken else self.reason


class _Point(NamedTuple):
    """The altruism at which the paper, or our grid, has an extreme."""

    eps_q: float
    eps_w: float


def check_claims(grid: Grid | None = None) -> list[Claim]:
    """Recompute every claim. Passing the defaults' 401 × 401 grid saves computing it."""
    if grid is None:
        grid = sweep(DEFAULTS, PAPER_N)
    return [
        *_extremes(grid),
        _fastest_convergence(grid),
        _convergence_without_eggs(),
        _large_hives_are_common(grid),
        _drones_in_the_wedge(grid),
        _no_small_equilibrium(grid),
        _three_edges_die_out(grid),
        *_capacity_and_start(),
        *_lifespans_against_costs(),
        _number_of_cells(grid),
        _printed_boundary(),
        _solution_up_to_the_wedge(grid),
    ]


def _extremes(grid: Grid) -> list[Claim]:
    ratio = grid.drones_per_worker
    most_drones = int(np.nanargmax(ratio))
    fewest_drones = int(np.nanargmin(ratio))

    def dying(cell: int) -> str:
        return f"A dying hive, with {grid.total.flat[cell]:.2f} bees left at T."

    return [
        _extreme(
            grid,
            claim="Largest total",
            values=grid.total,
            cell=int(np.nanargmax(grid.total)),
            printed=34479,
            decimals=0,
            printed_point=_Point(eps_q=0.13, eps_w=1),
            reason="The grid's best cell.",
        ),
        _extreme(
            grid,
            claim="Most drones per worker",
            values=ratio,
            cell=most_drones,
            printed=26.5,
            decimals=1,
            printed_point=_Point(eps_q=0.0125, eps_w=0.8625),
            reason=dying(most_drones),
        ),
        _extreme(
            grid,
            claim="Fewest drones per worker",
            values=ratio,
            cell=fewest_drones,
            printed=0.0219,
            decimals=4,
            printed_point=_Point(eps_q=0.9425, eps_w=0.98),
            reason=dying(fewest_drones),
        ),
    ]


def _extreme(
    grid: Grid,
    *,
    claim: str,
    values: Array,
    cell: int,
    printed: float,
    decimals: int,
    printed_point: _Point,
    reason: str,
) -> Claim:
    """Compare the value in a cell, given by its flat index, with one printed to some decimals."""
    row, column = np.unravel_index(cell, values.shape)
    point = _Point(eps_q=float(grid.eps_q[column]), eps_w=float(grid.eps_w[row]))
    value = float(values[row, column])
    return Claim(
        claim=claim,
        published=_with_point(f"{printed:,}", printed_point),
        computed=_with_point(f"{value:,.{decimals + 2}f}", point),
        agrees=round(value, decimals) == printed and point == printed_point,
        reason=reason,
    )


def _fastest_convergence(grid: Grid) -> Claim:
    point = _Point(eps_q=0.1625, eps_w=0.9675)
    fastest = Params(eps_q=point.eps_q, eps_w=point.eps_w)
    by_their_method = published.convergence_time(fastest)
    return Claim(
        claim="Fastest convergence",
        published=_with_point("65.9", point),
        computed=_with_point(f"{by_their_method:.2f}", point),
        agrees=round(by_their_method, 1) == 65.9,
        reason="By the published method, at that cell. Our definition, which depends on no "
        f"solver's steps, gives {simulate(fastest).convergence_time:.2f} there and "
        f"{np.nanmin(grid.convergence_time):.1f} at the least.",
    )


def _convergence_without_eggs() -> Claim:
    time = simulate(Params(eps_q=1, eps_w=1)).convergence_time
    return Claim(
        claim="Convergence time with no eggs",
        published="about 500",
        computed=f"{time:.2f}",
        agrees=abs(time / 500 - 1) < 0.02,
        reason="The paper's estimate takes whole time steps; the model decays continuously.",
    )


def _large_hives_are_common(grid: Grid) -> Claim:
    rows = grid.eps_w > 0.25
    columns = (grid.eps_q > 0.1) & (grid.eps_q < 0.75)
    share = float(np.mean(grid.total[rows][:, columns] > 2 * DEFAULTS.k))
    return Claim(
        claim="Totals over 2k for 0.1 < ε_q < 0.75, ε_w > 0.25",
        published="most",
        computed=f"{share:.1%}",
        agrees=share > 0.5,
        reason="Large hives need no fine tuning.",
    )


def _drones_in_the_wedge(grid: Grid) -> Claim:
    ratio = grid.drones_per_worker[_is_in_regions(DEFAULTS, grid, "EF")]
    share = float(np.mean((ratio >= 0.01) & (ratio <= 0.25)))
    return Claim(
        claim="The wedge has 0.01 to 0.25 drones per worker",
        published="all of it",
        computed=f"{share:.1%}; {np.nanmin(ratio):.3f} to {np.nanmax(ratio):.3f}",
        agrees=share == 1,
        reason="Very nearly: the tip of the wedge, beside the best hive, is just over 0.25.",
        should_agree=False,
    )


def _no_small_equilibrium(grid: Grid) -> Claim:
    is_small = (grid.total >= 1) & (grid.total <= DEFAULTS.k)
    cells = np.count_nonzero(is_small & np.isfinite(grid.convergence_time))
    return Claim(
        claim="No hive settles between 0 and k",
        published="none",
        computed=f"{cells} cells do",
        agrees=bool(cells == 0),
        reason="Only a hive exactly on the viability boundary can, and no cell lies on it.",
    )


def _three_edges_die_out(grid: Grid) -> Claim:
    most_left = max(grid.total[0].max(), grid.total[:, 0].max(), grid.total[:, -1].max())
    return Claim(
        claim="Hives with ε_w = 0, ε_q = 0 or ε_q = 1 die out",
        published="all",
        computed=f"at most {most_left:.0e} bees left",
        agrees=bool(most_left < _SAME_TOTAL),
        reason="No egg is fertilized on these three edges.",
    )


def _capacity_and_start() -> list[Claim]:
    usual = sweep(DEFAULTS, _COARSE_N)
    roomier = sweep(Params(k=2 * DEFAULTS.k), _COARSE_N)
    larger_start = sweep(Params(w0=1000, d0=1000), _COARSE_N)
    return [
        _equal_totals(
            claim="Doubling k doubles the total",
            differences=(2 * usual.total - roomier.total)[_have_settled(usual, roomier)],
            reason="The closed form is k times a factor.",
        ),
        _equal_totals(
            claim="The start does not change the total",
            differences=(usual.total - larger_start.total)[_have_settled(usual, larger_start)],
            reason="Given at least some workers.",
        ),
    ]


def _lifespans_against_costs() -> list[Claim]:
    brief = Params(lambda_w=22.5, lambda_d=22.5)
    costly = Params(u_w=6, u_q=3, u_d=1)

    brief_grid = sweep(brief, _COARSE_N)
    costly_grid = sweep(costly, _COARSE_N)
    is_compared = (
        _is_in_regions(brief, brief_grid, "AB")
        & _is_in_regions(costly, costly_grid, "AB")
        & _have_settled(brief_grid, costly_grid)
    )
    outside_the_wedge = _equal_totals(
        claim="Halving lifespans equals doubling costs, in A and B",
        differences=(brief_grid.total - costly_grid.total)[is_compared],
        reason="There the total depends on their ratio alone.",
    )

    brief_total = simulate(brief).total[-1]
    costly_total = simulate(costly).total[-1]
    in_the_wedge = Claim(
        claim="Halving lifespans equals doubling costs, in the wedge",
        published="equal",
        computed=f"{brief_total:,.0f} against {costly_total:,.0f}",
        agrees=bool(abs(brief_total - costly_total) < _SAME_TOTAL),
        reason=f"Close, but the example hive (region {equilibrium(brief).region}) is short of "
        "drones, and a drone mates once whatever eggs cost.",
        should_agree=False,
    )
    return [outside_the_wedge, in_the_wedge]


def _number_of_cells(grid: Grid) -> Claim:
    return Claim(
        claim="Cells in the grid",
        published="160,681",
        computed=f"{grid.total.size:,}",
        agrees=grid.total.size == 160_681,
        reason="A slip in squaring 401; no result depends on it.",
        should_agree=False,
    )


def _printed_boundary() -> Claim:
    eps_q = 0.5
    printed = published.printed_bf_boundary(DEFAULTS, eps_q)
    curve = boundaries(DEFAULTS)["limiting_factor_published"]
    derived = float(np.interp(eps_q, curve.eps_q, curve.eps_w))
    return Claim(
        claim=f"Boundary of B and F, at ε_q = {eps_q}",
        published=f"ε_w = {printed:.4f}",
        computed=f"ε_w = {derived:.4f}",
        agrees=abs(printed - derived) < 1e-4,
        reason="The printed equation lacks a factor 2 on the left: u_w stands where u_q is meant.",
        should_agree=False,
    )


def _solution_up_to_the_wedge(grid: Grid) -> Claim:
    their_total = published.total(DEFAULTS, grid.eps_q, grid.eps_w[:, None])
    is_on_wrong_side = np.isfinite(their_total) & _is_in_regions(DEFAULTS, grid, "EF")
    excess = (their_total - grid.total)[is_on_wrong_side]
    return Claim(
        claim="The solution holds up to the published limiting-factor boundary",
        published="error near zero",
        computed=f"{excess.size:,} cells are up to {excess.max():,.0f} bees high",
        agrees=bool(excess.max() < 1),
        reason="That boundary assumes no crowding, so the true wedge is a little wider.",
        should_agree=False,
    )


def _equal_totals(*, claim: str, differences: Array, reason: str) -> Claim:
    """Judge a claim that two grids have the same totals."""
    worst = float(np.abs(differences).max())
    return Claim(
        claim=claim,
        published="holds",
        computed=f"within {worst:.0e} bees",
        agrees=worst < _SAME_TOTAL,
        reason=reason,
    )


def _have_settled(one: Grid, other: Grid) -> Numbers:
    return np.isfinite(one.convergence_time) & np.isfinite(other.convergence_time)


def _is_in_regions(p: Params, grid: Grid, letters: str) -> Numbers:
    region_index = equilibria(p, grid.eps_q, grid.eps_w[:, None]).region_index
    return np.isin(region_index, [LETTERS.index(letter) for letter in letters])


def _with_point(value: str, point: _Point) -> str:
    return f"{value} at ({point.eps_q:g}, {point.eps_w:g})"
