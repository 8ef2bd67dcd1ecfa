"""What a model says about its phase plane, for `plot.py` and `panels.py` to show."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from app.inputs.orbits import OrbitStarts, Point
from beehive_core.model import Array
from beehive_core.solver.linearization import Linearization, Matrix

from ..theme import Style

PLAIN_EQUILIBRIUM = "equilibrium"  # the name of one that has none of its own
EMPTY_HIVE = "empty hive"


class Path(NamedTuple):
    """Points of the plane, joined in order. A NaN leaves a gap."""

    x: Array
    y: Array


class PlaneAxis(NamedTuple):
    name: str  # of its state, as a formula writes it
    title: str  # plain text
    low: float
    high: float

    @property
    def span(self) -> float:
        return self.high - self.low


@dataclass(frozen=True, kw_only=True)
class Curve:
    """A nullcline, or a line where a min or a max switches. Its texts are plain."""

    name: str  # its label on a small plot
    full_label: str
    path: Path
    line: Style
    label_near: float = 0.7  # as a share of its length


class Side(NamedTuple):
    """A part of the plane around an equilibrium in which one Jacobian holds."""

    jacobian: Matrix
    where: str = ""  # a phrase for it, which is shown on a kink


@dataclass(frozen=True, kw_only=True)
class RestPoint:
    """An equilibrium."""

    name: str = PLAIN_EQUILIBRIUM
    point: Point
    sides: Sequence[Side]  # one if it is smooth, more on a kink, and none without a derivative
    linearization: Linearization

    @property
    def is_on_kink(self) -> bool:
        return len(self.sides) > 1


@dataclass(frozen=True, kw_only=True)
class Portrait:
    x_axis: PlaneAxis
    y_axis: PlaneAxis
    axis_choices: Sequence[str] = ()  # the states that the user may put on them
    start_parameters: tuple[str, ...] = ()  # the two that start the hive at a point, if any do
    noun: str  # what the page calls one choice of the parameters
    own_orbit: Path
    earlier_orbit: Path | None = None  # that of a lesson's earlier hive
    kept_orbits: Sequence[Path] = ()
    # The rates along both axes at arrays of points. A projection has none.
    rates: Callable[[Array, Array], tuple[Array, Array]] | None = None
    nullclines: Sequence[Curve] = ()
    switch_lines: Sequence[Curve] = ()
    has_equilibria: bool = False  # whether it makes sense to look for any
    rest_points: Sequence[RestPoint] = ()
    unlisted_equilibria: Path | None = None  # a line of them, or too many to classify each
    remarks: Sequence[str] = ()  # at most two short lines, which stand under the plot
    description: str  # for screen readers
    caption: str  # in a figure's markup


@dataclass(frozen=True, kw_only=True)
class PortraitControls:
    """The link keys behind a portrait's buttons, and how those stand."""

    orbits_key: str
    orbit_starts: OrbitStarts
    jacobian_key: str
    shows_jacobians: bool
    is_guessing: bool  # a lesson's question is open, which the kinds and numbers could answer
    axis_keys: tuple[str, ...] = ()  # across and up

    @property
    def shows_kinds(self) -> bool:
        return self.shows_jacobians or not self.is_guessing
