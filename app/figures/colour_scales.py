"""The colours of the map's cells, and the colour bar that explains them."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import numpy as np
from plotly.colors import diverging, sequential, unlabel_rgb

from app.inputs.axes import Plane
from app.results.wording import format_number
from beehive_core.model import Array

from .axes import PLAIN_NUMBERS
from .map_layer import MapLayer, SizeSampler
from .theme import Style

# A symlog scale is linear near zero and logarithmic above, so it can show dead hives too.
Spacing = Literal["linear", "log", "symlog"]

SYMLOG_RATIO = 1000  # of a symlog scale's top to the end of its linear part
SYMLOG_NOTE = "The colours are on a log scale, but the darkest run evenly from 0."

# Every layer but a difference has this one. The other uniform palettes pass through the castes'
# orange or blue.
_PALETTE = sequential.Viridis
# From purple for less to green for more, as in the other charts. Plotly gives these as rgb(…).
_DIVERGING_PALETTE = [
    f"#{int(red):02x}{int(green):02x}{int(blue):02x}"
    for red, green, blue in map(unlabel_rgb, diverging.PRGn)
]
_NARROWEST_SHARE = 1e-4  # of its values' size. A narrower scale would show the solver's error
NEGLIGIBLE = 1e-3  # a smaller value is noise, so a log scale starts here at the lowest
_NARROWEST_LOG_RATIO = 3  # of a log scale's top to its bottom
_WIDEST_LOG_RATIO = 1e6
_RATIO_FOR_DECADE_TICKS = 1e3  # a log scale this wide has no room for ticks at 2 and 5
_SYMLOG_RATIO_FOR_DECADE_TICKS = 100  # it has less room, as the linear part takes some
_TICK_EXPONENTS = range(-3, 13)
_LINEAR_STEPS = 2  # of the palette, which a symlog scale spends on its linear part
_LOWEST_SYMLOG_TOP = 10.0
_SAMPLE_SIZE = 20  # hives along each axis, from which a scale is chosen
_DARK_SHARE = 0.1  # of a scale: its colours up to here are hard to tell from that of zero
_MOST_DARK_HIVES = 0.2  # the share of living hives that a linear scale may leave so dark


@dataclass(frozen=True)
class Gradient:
    """Colours over a range of values, for the map's cells or for its colour bar."""

    stops: list[tuple[float, str]]  # Plotly's colorscale: shares of the range, and their colours
    low: float
    high: float


@dataclass(frozen=True)
class ColourScale:
    """All that the map needs to colour one layer. Cells and bar are alike on a linear scale."""

    cells: Gradient
    bar: Gradient
    bar_ticks: Style  # Plotly's options for the colour bar


def colour_spacing(layer: MapLayer, plane: Plane, choice: str = "auto") -> Spacing:
    """Return how a layer's colours are spaced. `choice` is a link's "auto", "linear" or "log"."""
    if layer.categories or layer.kind != "amount" or choice == "linear":
        return "linear"
    if layer.is_logarithmic:
        return "log"
    if choice == "log":
        return "symlog"
    if layer.sample_sizes is not None and _has_many_small_hives(layer.sample_sizes, plane):
        return "symlog"
    return "linear"


@lru_cache(maxsize=2048)  # every layer over every plane
def _has_many_small_hives(sample_sizes: SizeSampler, plane: Plane) -> bool:
    """Tell whether linear colours would show many living hives as dark as dead ones.

    The sample ignores the page's own constants, so that a drag never changes the kind of scale.
    """
    sizes = sample_sizes(plane, _SAMPLE_SIZE)
    living = sizes[sizes > 0]
    is_dark = living < _DARK_SHARE * living.max(initial=0)
    return bool(is_dark.sum() > _MOST_DARK_HIVES * living.size)


def colour_scale(layer: MapLayer, values: Array, spacing: Spacing) -> ColourScale:
    """Return the scale with this spacing that covers a layer's values."""
    if layer.categories:
        return _category_scale(layer)
    finite_values = values[np.isfinite(values)]
    if layer.kind == "difference":
        return _diverging_scale(finite_values)
    if layer.kind == "number":
        return _fitted_scale(finite_values)
    if spacing == "log":
        return _log_scale(finite_values)
    if spacing == "symlog":
        return _symlog_scale(finite_values)
    return _linear_scale(finite_values)


def _category_scale(layer: MapLayer) -> ColourScale:
    """Give each category a block of one colour, centred on its number."""
    count = len(layer.categories)
    stops = []
    for index, colour in enumerate(layer.categories.values()):
        stops.append((index / count, colour))
        stops.append(((index + 1) / count, colour))
    gradient = Gradient(stops, low=-0.5, high=count - 0.5)
    ticks = {"tickvals": list(range(count)), "ticktext": list(layer.categories)}
    return ColourScale(cells=gradient, bar=gradient, bar_ticks=ticks)


def _linear_scale(values: Array) -> ColourScale:
    high = max(float(values.max(initial=0)), 1.0)
    gradient = Gradient(_even_stops(), low=0.0, high=high)
    return ColourScale(cells=gradient, bar=gradient, bar_ticks={"tickformat": PLAIN_NUMBERS})


def _fitted_scale(values: Array) -> ColourScale:
    """Return a linear scale from the least value to the greatest, whatever their size or sign."""
    low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 0.0)
    least_width = _NARROWEST_SHARE * max(abs(low), abs(high)) or 1.0
    gradient = Gradient(_even_stops(), low=low, high=max(high, low + least_width))
    return ColourScale(cells=gradient, bar=gradient, bar_ticks={"tickformat": PLAIN_NUMBERS})


def _diverging_scale(values: Array) -> ColourScale:
    """Return a linear scale that has no difference in its middle, which is its lightest colour."""
    reach = float(np.abs(values).max(initial=0)) or 1.0
    shares = np.linspace(0, 1, len(_DIVERGING_PALETTE)).tolist()
    stops = list(zip(shares, _DIVERGING_PALETTE, strict=True))
    gradient = Gradient(stops, low=-reach, high=reach)
    return ColourScale(cells=gradient, bar=gradient, bar_ticks={"tickformat": PLAIN_NUMBERS})


def _log_scale(values: Array) -> ColourScale:
    """Return a logarithmic scale.

    It spaces the colours by ratio, so that the cells keep their real values for hovering.
    """
    largest = float(values.max(initial=0))
    # Zero has no logarithm, and one empty hive would stretch it over all the others.
    low = max(float(values.min(initial=largest, where=values > 0)), NEGLIGIBLE)
    high = max(largest, _NARROWEST_LOG_RATIO * low)
    high = min(high, _WIDEST_LOG_RATIO * max(low, 1))
    shares = (np.geomspace(low, high, len(_PALETTE)) - low) / (high - low)
    return ColourScale(
        cells=Gradient(_stops(shares), low=low, high=high),
        bar=Gradient(_even_stops(), low=math.log10(low), high=math.log10(high)),
        bar_ticks=_log_ticks(low, high, decades_from=_RATIO_FOR_DECADE_TICKS),
    )


def _symlog_scale(values: Array) -> ColourScale:
    """Return a symlog scale, which is linear in its darkest colours and logarithmic above."""
    high = max(float(values.max(initial=0)), _LOWEST_SYMLOG_TOP)
    threshold = max(high / SYMLOG_RATIO, 1)
    log_steps = len(_PALETTE) - 1 - _LINEAR_STEPS
    linear_part = np.linspace(0, threshold, _LINEAR_STEPS, endpoint=False)
    log_part = np.geomspace(threshold, high, log_steps + 1)
    shares = np.concatenate([linear_part, log_part]) / high

    # The bar is in logarithms, and zero stands at its bottom.
    decades_per_step = math.log10(high / threshold) / log_steps
    bottom = math.log10(threshold) - _LINEAR_STEPS * decades_per_step
    ticks = _log_ticks(threshold, high, decades_from=_SYMLOG_RATIO_FOR_DECADE_TICKS)
    return ColourScale(
        cells=Gradient(_stops(shares), low=0.0, high=high),
        bar=Gradient(_even_stops(), low=bottom, high=math.log10(high)),
        bar_ticks={"tickvals": [bottom, *ticks["tickvals"]], "ticktext": ["0", *ticks["ticktext"]]},
    )


def _log_ticks(low: float, high: float, *, decades_from: float) -> dict[str, Any]:
    """Label a bar of logarithms with the real values: only powers of ten, from a certain ratio."""
    multiples = (1, 2, 5) if high / low < decades_from else (1,)
    ticks = []
    for exponent in _TICK_EXPONENTS:
        for multiple in multiples:
            tick = multiple * 10.0**exponent
            if low <= tick <= high:
                ticks.append(tick)
    return {
        "tickvals": np.log10(ticks).tolist(),
        "ticktext": [format_number(tick) for tick in ticks],
    }


def _even_stops() -> list[tuple[float, str]]:
    return _stops(np.linspace(0, 1, len(_PALETTE)))


def _stops(shares: Array) -> list[tuple[float, str]]:
    """Pair shares with colours. Plotly wants the ends to be exactly 0 and 1."""
    exact_shares = [0, *shares[1:-1].tolist(), 1]
    return list(zip(exact_shares, _PALETTE, strict=True))
