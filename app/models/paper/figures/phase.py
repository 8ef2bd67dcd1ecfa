"""The phase portrait of the paper's model, with workers across and drones up.

Its nullclines, equilibria and Jacobians all come from closed forms.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from app.figures.axes import round_up
from app.figures.portrait.parts import EMPTY_HIVE, Curve, Path, PlaneAxis, Portrait, RestPoint, Side
from app.figures.theme import Theme
from app.figures.traces import thinning_mask
from app.inputs.orbits import Point
from app.results.wording import format_castes, with_noun
from beehive_core import ParameterError, Params, derivatives, simulate, stability
from beehive_core.model import rates_per_worker
from beehive_core.nullclines import nullclines
from beehive_core.params import MAX_STARTING_FULLNESS
from beehive_core.solver.linearization import Matrix, Vector, linearize
from beehive_core.stability import sides_of_empty_hive, sides_of_equilibrium
from beehive_core.trajectory import Trajectory

from ..captions import format_parameters
from ..outcome import PaperOutcome, paper_outcome
from ..recovery import describe_recovery

# The least that an axis reaches, in multiples of:
_ROOM_PAST_WORKERS = 1.25  # the workers at rest
_ROOM_PAST_DRONES = 1.6  # the drones at rest
_SHORTEST_AXIS = 0.02  # the other axis, in case one caste is all but absent
_POINTS_ACROSS = 120  # those that an orbit keeps for each width or height of the plot that it goes
_DOTS_ON_RESTING_LINE = 25


def hive_portrait(
    hive: PaperOutcome,
    theme: Theme,
    *,
    orbit_starts: Sequence[Point] = (),
    earlier: PaperOutcome | None = None,
    is_in_lesson: bool = False,
) -> Portrait:
    """Describe a hive's plane, with an orbit from each of the starts.

    Under the plot it says how the hive returns to rest. A lesson leaves that out, as it could
    answer the step's question or distract from it.
    """
    params = hive.params
    # The plane is the same wherever the hive starts, but one without workers ends up empty.
    with_workers = hive if params.w0 > 0 else paper_outcome(replace(params, w0=1, d0=0))
    kept = _solve_orbits(params, orbit_starts)
    # A click moves the hive to the new orbit, and charts/orbits.mjs keeps its old start as the
    # first. That one goes on to set the axes.
    is_on_kept_orbit = (params.w0, params.d0) in orbit_starts
    shown_whole = [kept[0] if is_on_kept_orbit else hive.trajectory]
    if earlier is not None:
        shown_whole.append(earlier.trajectory)
    x_axis, y_axis = _axes(
        shown_whole, resting_near=_rest_or_its_birthplace(with_workers), kept=kept
    )
    path_of = partial(_thinned_path, x_axis=x_axis, y_axis=y_axis)

    remarks = [] if is_in_lesson else list(describe_recovery(hive))
    if len(kept) < len(orbit_starts):
        remarks = _left_out_remarks(len(orbit_starts) - len(kept))
    return Portrait(
        x_axis=x_axis,
        y_axis=y_axis,
        start_parameters=("w0", "d0"),
        noun="hive",
        own_orbit=path_of(hive.trajectory),
        earlier_orbit=None if earlier is None else path_of(earlier.trajectory),
        kept_orbits=[path_of(trajectory) for trajectory in kept],
        rates=partial(derivatives, params),
        nullclines=_nullclines(params, theme, reach=x_axis.high + y_axis.high),
        switch_lines=_switch_lines(params, theme, most_workers=x_axis.high),
        has_equilibria=True,
        rest_points=_rest_points(with_workers),
        unlisted_equilibria=_resting_line(with_workers),
        remarks=remarks,
        description=_describe(hive),
        caption=format_parameters(params),
    )


def _solve_orbits(params: Params, starts: Sequence[Point]) -> list[Trajectory]:
    """Return the orbit from each start that a hive can have."""
    trajectories = []
    for workers, drones in starts:
        try:
            trajectories.append(simulate(replace(params, w0=workers, d0=drones)))
        except ParameterError:
            continue
    return trajectories


def _left_out_remarks(count: int) -> list[str]:
    return [
        f"{with_noun(str(count), 'orbit')} left out: a start must",
        f"have 0 to {MAX_STARTING_FULLNESS} × k bees.",
    ]


def _rest_or_its_birthplace(hive: PaperOutcome) -> Point:
    """Return the living equilibrium, or else the point at which it would be born.

    That is where the drones' nullcline meets N = k. So the axes do not jump at the edge of life.
    """
    if hive.thrives:
        return hive.equilibrium.workers, hive.equilibrium.drones
    steady_drones = nullclines(hive.params, hive.params.k)["drones"]
    return float(steady_drones.w[-1]), float(steady_drones.d[-1])


def _axes(
    shown_whole: Sequence[Trajectory], *, resting_near: Point, kept: Sequence[Trajectory]
) -> tuple[PlaneAxis, PlaneAxis]:
    """Make room for some whole orbits, but only for the starts of the kept ones.

    So a click within the plot never moves its axes.
    """
    workers = [_ROOM_PAST_WORKERS * resting_near[0]]
    drones = [_ROOM_PAST_DRONES * resting_near[1]]
    workers += [trajectory.workers.max() for trajectory in shown_whole]
    drones += [trajectory.drones.max() for trajectory in shown_whole]
    shortest = _SHORTEST_AXIS * max(*workers, *drones)
    workers += [trajectory.workers[0] for trajectory in kept]
    drones += [trajectory.drones[0] for trajectory in kept]
    return (
        PlaneAxis(name="w", title="Workers", low=0, high=round_up(max(shortest, *workers))),
        PlaneAxis(name="d", title="Drones", low=0, high=round_up(max(shortest, *drones))),
    )


def _thinned_path(trajectory: Trajectory, *, x_axis: PlaneAxis, y_axis: PlaneAxis) -> Path:
    workers, drones = trajectory.workers, trajectory.drones
    moves = np.hypot(np.diff(workers) / x_axis.span, np.diff(drones) / y_axis.span)
    is_kept = thinning_mask(_POINTS_ACROSS * np.concatenate([[0], moves.cumsum()]))
    return Path(workers[is_kept], drones[is_kept])


def _nullclines(params: Params, theme: Theme, *, reach: float) -> list[Curve]:
    # Crowding grows exponentially, and would overflow far beyond the largest start allowed.
    curves = nullclines(params, min(reach, 2 * MAX_STARTING_FULLNESS * params.k))
    return [
        Curve(
            name=f"{caste} steady",
            full_label=f"{caste} steady: {symbol}′ = 0",
            path=Path(*curves[caste]),
            line=theme.caste_line(caste),
            label_near=label_near,
        )
        for caste, symbol, label_near in [("workers", "w", 0.35), ("drones", "d", 0.9)]
    ]


def _switch_lines(params: Params, theme: Theme, *, most_workers: float) -> list[Curve]:
    """Return where the max of the crowding switches, and where the min of the births does."""
    lines = [
        Curve(
            name="crowding begins",
            full_label="crowding begins: w + d = k",
            path=Path(np.array([0, params.k]), np.array([params.k, 0])),
            line=theme.line("muted", width=1.1, dash="dot"),
            label_near=0.3,
        )
    ]
    births_per_worker = _births_that_energy_allows(params)
    if births_per_worker > 0:
        workers = np.array([0, most_workers])
        lines.append(
            Curve(
                name="drones run short",
                full_label="drones run short below this line",
                path=Path(workers, births_per_worker * workers),
                line=theme.line("muted", width=1.1, dash="dashdot"),
                label_near=0.85,
            )
        )
    return lines


def _births_that_energy_allows(params: Params) -> float:
    return float(rates_per_worker(params, params.eps_q, params.eps_w).energy_limit)


def _rest_points(hive: PaperOutcome) -> list[RestPoint]:
    params = hive.params
    empty = _rest_point(params, sides_of_empty_hive(params), point=(0, 0))
    points = [replace(empty, name=EMPTY_HIVE)]
    if hive.thrives and not hive.is_on_edge:
        point = hive.equilibrium.workers, hive.equilibrium.drones
        points.insert(0, _rest_point(params, sides_of_equilibrium(params), point=point))
    return points


def _rest_point(params: Params, sides: Sequence[stability.Side], *, point: Point) -> RestPoint:
    matrices = {side.is_short_of_drones: np.reshape(side.jacobian, (2, 2)) for side in sides}
    births_per_worker = _births_that_energy_allows(params)

    def jacobian_towards(direction: Vector) -> Matrix | None:
        if np.any((np.array(point) == 0) & (direction < 0)):  # no hive has fewer than no bees
            return None
        if len(sides) == 1:
            return matrices[sides[0].is_short_of_drones]
        more_workers, more_drones = direction
        return matrices[bool(more_drones < births_per_worker * more_workers)]

    return RestPoint(
        point=point,
        sides=[
            Side(matrix, where="with too few drones" if is_short else "with drones to spare")
            for is_short, matrix in matrices.items()
        ],
        linearization=linearize(list(matrices.values()), jacobian_towards=jacobian_towards),
    )


def _resting_line(hive: PaperOutcome) -> Path | None:
    """On the very edge of life, the nullclines share their straight piece up to N = k."""
    if not hive.is_on_edge:
        return None
    workers, drones = _rest_or_its_birthplace(hive)
    shares = np.linspace(0, 1, _DOTS_ON_RESTING_LINE)[1:]
    return Path(shares * workers, shares * drones)


def _describe(hive: PaperOutcome) -> str:
    start = f"The hive starts at {format_castes(workers=hive.params.w0, drones=hive.params.d0)}."
    if hive.is_on_edge:
        return f"{start} It can rest at any size up to k."
    end = format_castes(workers=hive.equilibrium.workers, drones=hive.equilibrium.drones)
    return f"{start} It tends to {end}."
