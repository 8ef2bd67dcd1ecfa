"""Tells what a unit, in a heading or in a row under it, does to a column's numbers."""

from collections.abc import Collection
from enum import Enum, auto

from beehive_core.table import ParameterSpec


class Unit(Enum):
    OURS = auto()  # the numbers can be used as they are
    PERCENT = auto()
    SCALED = auto()  # they may or may not have been multiplied out, as under "thousands"
    UNKNOWN = auto()


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_OUR_UNITS = _words(
    "bee bees individual individuals ind bienen abeilles abejas "
    "day days time step steps timestep timesteps tage jours días dni "
    "energy unit units dimensionless unitless"
)
_SHARES = _words("share fraction proportion ratio rate probability anteil")
_COUNTS = _words("count num n integer anzahl")
# Within a name these mean something else, as in k_1 and k_d, so they count only in a note.
_ABBREVIATIONS = _words("1 d au no none na per egg eggs")
_PERCENT = _words("% pct perc percent percentage prozent")
_SCALES = _words(
    "hundred hundreds thousand thousands million millions tsd mio 1000 000 ‰ permille "
    "hour hours week weeks wk wks month months year years yr yrs"
)
_CONNECTORS = _words("in as x ' s")  # as in "in thousands", "x1000" and "'000s"


def unit_of(words: Collection[str], spec: ParameterSpec, *, is_note: bool) -> Unit:
    """Classify the words that a heading has besides its parameter's name.

    `is_note` says that they stand apart from the name: in brackets, or in a row of units.
    """
    rest = set(words) - _OUR_UNITS
    if spec.is_share:
        rest -= _SHARES
    if is_note or spec.whole:
        rest -= _COUNTS
    if is_note:
        rest -= _ABBREVIATIONS
    if not set(words) <= _CONNECTORS:
        rest -= _CONNECTORS

    if not rest:
        return Unit.OURS
    if rest <= _PERCENT:
        return Unit.PERCENT
    if rest <= _SCALES | _PERCENT:
        return Unit.SCALED
    return Unit.UNKNOWN
