"""Computes the map's grids within their budgets. grid_results.py reads what is stored."""

import numpy as np
from numpy.typing import ArrayLike

from app.compute.computation import PREVIEW_SIZES, ROUGH_SIZE, GridComputation
from app.inputs.axes import Plane, parameters_along
from app.inputs.hive import Hive, scan_shape
from app.inputs.model import Arrays, ProgressCallback
from beehive_core.equations.budget import Budget
from beehive_core.equations.engine.workspace import Status
from beehive_core.equations.errors import OverBudgetError
from beehive_core.model import Array
from beehive_core.table import ParameterError

from . import budgets
from .comparison import paper_settings
from .grid_results import IS_COARSE, IS_REFUSED, OUTPUTS, PAPER_PREFIX, STATE_PREFIX, STATUS
from .reading import DEFAULT_MODEL, as_typed

NO_MAP = "A map needs two parameters. Give a number a line of its own, such as a = 1 in [0, 2]."

# The sizes that a preview may have. The first is a probe, which tells what a hive costs.
_PROBE_SIZE = 11
_COARSER_SIZES = (_PROBE_SIZE, 15, 21, 31, 41, 51, 61, 81)


def compute_own_grid(
    hive: Hive, *, plane: Plane, n: int, threads: int | None, progress: ProgressCallback | None
) -> Arrays:
    """Return a preview, which may have fewer cells than n × n, or else a whole full grid."""
    if not as_typed(hive.model).has_map:
        if n not in PREVIEW_SIZES:
            raise ParameterError(NO_MAP)
        return _refused_grid()
    if n in PREVIEW_SIZES:
        return _preview(hive, plane, n, progress=progress)
    return _full_grid(hive, plane, n, threads=threads, progress=progress)


def compute_compared_grid(
    hive: Hive, *, plane: Plane, n: int, threads: int | None, progress: ProgressCallback | None
) -> Arrays:
    """Do as `compute_own_grid` does, and add the paper's states if the two can be compared."""
    grid = compute_own_grid(hive, plane=plane, n=n, threads=threads, progress=progress)
    values = paper_settings(as_typed(hive.model), hive.constants(varied=plane.parameters))
    if values is None or grid[IS_REFUSED]:
        return grid

    def keep_alive(done: int, cells: int) -> None:
        """Let the caller stop this part too, but leave its progress bar full."""
        if progress is not None:
            progress(cells, cells)

    varied = parameters_along(plane.axes, max(grid[STATUS].shape))
    return grid | _paper_states(values, varied, threads=threads, progress=keep_alive)


def _preview(hive: Hive, plane: Plane, n: int, *, progress: ProgressCallback | None) -> Arrays:
    """Return the finest grid that the budget allows."""
    budget = budgets.new_budget(budgets.PREVIEW_WORK)
    grid = _refused_grid()
    try:
        grid = _solve(hive, plane, _PROBE_SIZE, budget, progress=progress)
        aim = budgets.ROUGH_PREVIEW_AIM if n == ROUGH_SIZE else budgets.SHARP_PREVIEW_AIM
        most_cells = aim / budget.spent * _PROBE_SIZE**2
        affordable = [each for each in (*_COARSER_SIZES, n) if each <= n and each**2 <= most_cells]
        finest = max(affordable, default=_PROBE_SIZE)
        if finest > _PROBE_SIZE:
            grid = _solve(hive, plane, finest, budget, progress=progress)
    except OverBudgetError:
        pass  # the probe stands, if that much was solved
    if np.all(grid[STATUS] == Status.TOO_MANY_STEPS.value):
        return _refused_grid()
    return grid | {IS_COARSE: np.array(max(grid[STATUS].shape) < n)}


def _full_grid(
    hive: Hive, plane: Plane, n: int, *, threads: int | None, progress: ProgressCallback | None
) -> Arrays:
    typed = as_typed(hive.model).typed
    refusal = budgets.too_costly(
        f"A grid of {n} × {n}", remedy="Choose a smaller one", command="sweep"
    )
    arrays = len(typed.states) + len(OUTPUTS) + len(DEFAULT_MODEL.typed.states)
    is_too_large = n**2 * arrays > budgets.MAX_STORED_VALUES
    if is_too_large or n**2 * typed.node_count > budgets.MAX_EVALUATIONS:
        raise refusal
    try:
        # The probe has a budget of its own, so that a refusal comes at once.
        probe_budget = budgets.new_budget(budgets.PREVIEW_WORK)
        _solve(hive, plane, _PROBE_SIZE, probe_budget)
        if probe_budget.spent * (n / _PROBE_SIZE) ** 2 > budgets.FULL_GRID_WORK:
            raise refusal
        budget = budgets.new_budget(budgets.FULL_GRID_WORK)
        return _solve(hive, plane, n, budget, threads=threads, progress=progress)
    except OverBudgetError:
        raise refusal from None


def _solve(
    hive: Hive,
    plane: Plane,
    n: int,
    budget: Budget,
    *,
    threads: int | None = 1,
    progress: ProgressCallback | None = None,
) -> Arrays:
    typed = as_typed(hive.model).typed
    parameters: dict[str, ArrayLike] = {**hive.changed_values, **parameters_along(plane.axes, n)}
    scan = typed.scan_within(budget, parameters, threads=threads, progress=progress)
    return {
        STATUS: scan.status,
        **{name: getattr(scan, name) for name in OUTPUTS},
        **{STATE_PREFIX + name: scan[name] for name in typed.states},
        IS_COARSE: np.array(False),
        IS_REFUSED: np.array(False),
    }


def _refused_grid() -> Arrays:
    """Return what stands for a map that cannot be computed. It is stored like any other."""
    status = np.full((_PROBE_SIZE, _PROBE_SIZE), Status.TOO_MANY_STEPS.value, dtype=np.int8)
    return {STATUS: status, IS_COARSE: np.array(False), IS_REFUSED: np.array(True)}


def _paper_states(
    values: dict[str, float],
    varied: dict[str, Array],
    *,
    threads: int | None,
    progress: ProgressCallback,
) -> Arrays:
    """Solve the paper's text in the same engine, so that an unchanged text differs by exactly 0."""
    shape = scan_shape(varied)
    is_accepted = np.ones(shape, dtype=bool)
    shared = {}
    for name in varied.keys() & DEFAULT_MODEL.specs.keys():
        is_allowed = DEFAULT_MODEL.specs[name].allows_each(varied[name])
        shared[name] = np.where(is_allowed, varied[name], DEFAULT_MODEL.defaults[name])
        is_accepted &= is_allowed
    work = budgets.PREVIEW_WORK if max(shape) <= max(PREVIEW_SIZES) else budgets.FULL_GRID_WORK
    try:
        scan = DEFAULT_MODEL.typed.scan_within(
            budgets.new_budget(work), values | shared, threads=threads, progress=progress
        )
    except OverBudgetError:
        return {}
    return {
        PAPER_PREFIX + name: np.where(is_accepted, scan[name], np.nan)
        for name in DEFAULT_MODEL.typed.states
    }


COMPARED_GRID = GridComputation(name="compared", compute=compute_compared_grid)
# A drag waits for its previews, so those solve the paper's model only while the map shows it.
OWN_GRID = GridComputation(name="own", compute=compute_own_grid)
