"""Compares typed equations with the paper's model at the same settings."""

from dataclasses import dataclass

import numpy as np

from app.inputs.axes import Plane
from app.inputs.parameters import Values
from beehive_core.model import Array

from .numbers import format_value
from .reading import DEFAULT_MODEL, TypedModel
from .vocabulary import Vocabulary

Cell = tuple[int, int]  # a row and a column of a grid

TIE_SHARE = 1e-5  # results that differ by a smaller share are equal, as far as a scan can tell
_MOST_TIES = 0.5  # a map with more of its cells at the top has no best one
_COORDINATE_DIGITS = 4


@dataclass(frozen=True, kw_only=True)
class BestCells:
    """Where a map and the paper's have their largest totals. Either may have no such cell."""

    own: Cell | None
    paper: Cell | None


def paper_settings(model: TypedModel, values: Values) -> dict[str, float] | None:
    """Return the settings that the paper's model shares with a hive. It has defaults for the rest.

    There are none if the model is not comparable, or gives a name of the paper's a value that
    the paper's model does not accept.
    """
    shared = {name: value for name, value in values.items() if name in DEFAULT_MODEL.specs}
    is_accepted = all(DEFAULT_MODEL.specs[name].allows(value) for name, value in shared.items())
    return shared if model.words.is_comparable and is_accepted else None


def paper_has_like(model: TypedModel, name: str) -> bool:
    """Tell whether the paper's model has the same state, or the same named quantity."""
    is_same_kind = (name in model.typed.states) == (name in DEFAULT_MODEL.typed.states)
    return model.words.is_comparable and name in DEFAULT_MODEL.words.labels and is_same_kind


def best_cells(totals: Array, paper_totals: Array | None, *, least: float) -> BestCells:
    """Find the largest totals, which must reach `least`.

    Where several cells tie, it takes the closest pair, so that rounding never passes for a move.
    """
    own_top = _top_cells(totals, least=least)
    paper_top = [] if paper_totals is None else _top_cells(paper_totals, least=least)
    shared = set(own_top).intersection(paper_top)
    own = max(shared or own_top, key=lambda cell: (totals[cell], cell), default=None)
    row, column = own or (0, 0)
    paper = min(
        paper_top, key=lambda cell: abs(cell[0] - row) + abs(cell[1] - column), default=None
    )
    return BestCells(own=own, paper=paper)


def point_of(cell: Cell, plane: Plane, *, shape: tuple[int, ...]) -> tuple[float, float]:
    """Return a cell's x and y."""
    row, column = cell
    return float(plane.x.values(shape[1])[column]), float(plane.y.values(shape[0])[row])


def describe_move(
    best: BestCells, plane: Plane, words: Vocabulary, *, totals: Array, paper_totals: Array
) -> str:
    """Say in one sentence how far the best hive of a map lies from the paper's."""
    subject = f"On this map the best {words.noun}"
    if best.own is None:
        return f"No {words.noun} on this map stands out as the best."
    size = f"has {words.amount(totals[best.own])}"
    new_point = point_of(best.own, plane, shape=totals.shape)
    if best.paper is None:
        return f"{subject} {size}, and the paper's model has no best hive here."

    sizes = f"{size} against the paper's {format_value(paper_totals[best.paper])}"
    old_point = point_of(best.paper, plane, shape=totals.shape)
    symbols = [words.symbol(axis.parameters[0]) for axis in plane.axes]
    moves = [
        f"by {_coordinate(abs(new - old))} in {symbol}, "
        f"from {_coordinate(old)} to {_coordinate(new)}"
        for symbol, old, new in zip(symbols, old_point, new_point, strict=True)
        if new != old
    ]
    if moves:
        return f"{subject} has moved {', and '.join(moves)}, and {sizes}."
    place = " and ".join(
        f"{symbol} = {_coordinate(value)}" for symbol, value in zip(symbols, new_point, strict=True)
    )
    return f"{subject} stays at {place}, and {sizes}."


def _top_cells(totals: Array, *, least: float) -> list[Cell]:
    top = np.max(totals, initial=-np.inf, where=np.isfinite(totals))
    if not np.isfinite(top) or top < least:
        return []
    is_top = totals >= top - TIE_SHARE * abs(top)
    if is_top.mean() > _MOST_TIES:
        return []
    return [(row, column) for row, column in np.argwhere(is_top).tolist()]


def _coordinate(value: float) -> str:
    return format_value(value, digits=_COORDINATE_DIGITS)
