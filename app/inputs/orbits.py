"""Reads the starts of a phase portrait's kept orbits from a link, as in orbits=100:200;3000:50.

Where the axes can change, the text begins with the names of the two that the points are for, as in
x:y;1:2. assets/scripts/charts/orbits.mjs adds to it.
"""

from typing import NamedTuple

from beehive_core.table import ParameterError, exact_text, quoted

from .parameters import is_usable_name

Point = tuple[float, float]

MAX_ORBITS = 20
EXAMPLE = "100:200;3000:50"
_LARGEST_VALUE = 1e100


class OrbitStarts(NamedTuple):
    axis_names: tuple[str, ...]  # empty, or two
    points: tuple[Point, ...]

    @property
    def text(self) -> str:
        entries = [self.axis_names, *(map(exact_text, point) for point in self.points)]
        return ";".join(filter(None, map(":".join, entries)))


def read_orbit_starts(text: str) -> OrbitStarts:
    """Read the value of the link key, or raise a ParameterError."""
    entries = [entry.strip() for entry in text.split(";") if entry.strip()]
    names = entries[0].split(":") if entries else []
    has_names = len(names) == 2 and all(map(is_usable_name, names))
    if has_names:
        entries.pop(0)
    if len(entries) > MAX_ORBITS:
        raise ParameterError(f"Give at most {MAX_ORBITS} orbits, and not {len(entries)}.")
    return OrbitStarts(tuple(names) if has_names else (), tuple(map(_read_point, entries)))


def _read_point(entry: str) -> Point:
    refusal = ParameterError(
        f"{quoted(entry)} is no orbit's start. Give two numbers for each, as in {EXAMPLE}."
    )
    try:
        x, y = map(float, entry.split(":"))
    except ValueError:
        raise refusal from None
    if not (abs(x) <= _LARGEST_VALUE and abs(y) <= _LARGEST_VALUE):  # which refuses NaN too
        raise refusal
    return x, y
