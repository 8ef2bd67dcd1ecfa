"""Whether each axis of the page's map is linear or logarithmic, and the link keys for the scales.

The choice never depends on a slider's value, so the map cannot jump during a drag.
tests/app/models/test_map_scales.py checks it against the hives of every pair of axes.
"""

from collections.abc import Mapping
from dataclasses import replace

from .axes import AXIS_KEYS, Axis, Plane

AXIS_SCALE_KEYS = tuple(f"{key}_scale" for key in AXIS_KEYS)
COLOUR_SCALE_KEY = "colour_scale"
SLIDER_SCALE = "slider"  # the axis that a command has by default
AXIS_SCALE_CHOICES = ("auto", "linear", "log", SLIDER_SCALE)

# The choices of each link key, with the default first.
SCALE_OPTIONS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(AXIS_SCALE_KEYS, AXIS_SCALE_CHOICES),
    COLOUR_SCALE_KEY: ("auto", "linear", "log"),
}

# The ratio of an axis's ends from which it is logarithmic. On so wide a linear axis, a doubling
# from the low end, where hives change most, would take 2% of the map or less.
_WIDE_RATIO = 50


def allows_log_scale(axis: Axis) -> bool:
    """Tell whether an axis can be logarithmic. Whole numbers would need cells of unequal sizes."""
    return axis.low > 0 and not axis.spec.whole


def chosen_scale(axis: Axis, choice: str) -> str:
    """Return "linear" or "log" for a slider's axis, given one of AXIS_SCALE_CHOICES."""
    if not allows_log_scale(axis):
        return "linear"
    if choice == "auto":
        return "log" if axis.high / axis.low >= _WIDE_RATIO else "linear"
    if choice == SLIDER_SCALE:
        return "log" if axis.is_logarithmic else "linear"
    return choice


def scaled_plane(plane: Plane, options: Mapping[str, str]) -> Plane:
    """Return a plane of sliders' axes on the scales that a page's options choose."""
    return Plane(x=_scaled(plane.x, options["x_scale"]), y=_scaled(plane.y, options["y_scale"]))


def unusable_scale_messages(plane: Plane, options: Mapping[str, str]) -> list[str]:
    """Return a message for each axis that cannot have the log scale that the options ask for."""
    messages = []
    for key, axis in zip(AXIS_SCALE_KEYS, plane.axes, strict=True):
        if options[key] == "log" and not allows_log_scale(axis):
            reason = "counts in whole numbers" if axis.spec.whole else "starts at 0"
            messages.append(
                f"{key}=log does not suit {axis.name}, which {reason}, so that axis is linear. "
                f"Leave {key} out, or choose another axis."
            )
    return messages


def _scaled(axis: Axis, choice: str) -> Axis:
    if chosen_scale(axis, choice) == "linear":
        return replace(axis, is_logarithmic=False) if axis.is_logarithmic else axis
    return replace(axis, is_logarithmic=True, low=axis.log_start)
