"""Reads the charts' zooms from a link, as in map_zoom=x:0.1:0.4;y:0.8:1.

No answer of the server depends on a zoom, so it is no part of `PageState`. The scripts keep it as
text (assets/scripts/charts/zoom_links.mjs), and check it against the chart that it is for.
"""

import math
from collections.abc import Mapping

from beehive_core.table import ParameterError, exact_text, quoted

Zoom = dict[str, tuple[float, float]]  # the values at both ends of each zoomed axis, by its name

# The link keys of the map, the upper chart and the lower one, with their values while not zoomed.
NO_ZOOMS = {"map_zoom": "", "upper_zoom": "", "lower_zoom": ""}

_AXES = ("x", "y", "x2")  # x2 is the second panel of a chart that has two
_EXAMPLE = "x:0.1:0.4;y:0.8:1"
# Beyond these, ticks cannot be placed.
_LARGEST_END = 1e15
_LEAST_SPAN = 1e-12  # as a share of the larger end, or of 1


def read_zooms(texts: Mapping[str, str]) -> tuple[dict[str, str], list[str]]:
    """Return each chart's zoom as checked text, and a message for each bad one."""
    zooms = dict(NO_ZOOMS)
    problems = []
    for key in NO_ZOOMS:
        try:
            zooms[key] = _zoom_text(read_zoom(texts.get(key, "")))
        except ParameterError as error:
            problems.append(f"{key}={quoted(texts[key])} is left out. {error}")
    return zooms, problems


def read_zoom(text: str) -> Zoom:
    """Read the value of one of the link keys, or raise a ParameterError."""
    zoom = {}
    for part in text.lower().split(";"):
        if part.strip():
            axis, low, high = _read_range(part)
            zoom[axis] = (low, high)
    return zoom


def _zoom_text(zoom: Zoom) -> str:
    parts = [f"{axis}:{exact_text(low)}:{exact_text(high)}" for axis, (low, high) in zoom.items()]
    return ";".join(parts)


def _read_range(text: str) -> tuple[str, float, float]:
    try:
        axis, low_text, high_text = (field.strip() for field in text.split(":"))
        low, high = float(low_text), float(high_text)
    except ValueError:
        raise ParameterError(f"Give an axis and its two ends, as in {_EXAMPLE}.") from None
    if axis not in _AXES:
        raise ParameterError(f"An axis must be one of {', '.join(_AXES)}, not {quoted(axis)}.")
    size = max(abs(low), abs(high))
    if math.isnan(low) or math.isnan(high) or size > _LARGEST_END:
        raise ParameterError(f"Each end must be a number of at most {_LARGEST_END:g} in size.")
    if low >= high:
        raise ParameterError(f"The lower end of {axis} must come first, as in {_EXAMPLE}.")
    if high - low < _LEAST_SPAN * max(size, 1):
        raise ParameterError(f"The ends of {axis} are too close to draw. Move them apart.")
    return axis, low, high
