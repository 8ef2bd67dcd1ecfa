"""The colours of the map's cells, and the colour bar that explains them."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from plotly.colors import sequential

from app.results.wording import format_number
from beehive_core.model import Array

from .axes import PLAIN_NUMBERS
from .map_layer import MapLayer
from .theme import Style

# Every layer has this one. The other uniform palettes pass through the castes' orange or blue.
_PALETTE = sequential.Viridis
_NEGLIGIBLE = 1e-3  # a log scale starts here at the lowest
_NARROWEST_LOG_RATIO = 3  # of a log scale's top to its foot
_WIDEST_LOG_RATIO = 1e6
_RATIO_FOR_DECADE_TICKS = 1e3  # a log scale this wide has no room for ticks at 2 and 5
_TICK_EXPONENTS = range(-3, 13)


@dataclass(frozen=True)
class Gradient:
    """Colours over a range of values, for the map's cells or for its colour bar."""

    stops: list[tuple[float, str]]  # Plotly's colorscale: shares of the range, and their colours
    low: float
    high: float


@dataclass(frozen=True)
class ColourScale:
    """All that the map needs to colour one layer. Cells and bar differ on a log scale alone."""

    cells: Gradient
    bar: Gradient
    bar_ticks: Style  # Plotly's options for the colour bar


def colour_scale(layer: MapLayer, values: Array) -> ColourScale:
    """Return the scale of the layer's kind that covers these values."""
    if layer.categories:
        return _category_scale(layer)
    finite_values = values[np.isfinite(values)]
    if layer.is_logarithmic:
        return _log_scale(finite_values)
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


def _log_scale(values: Array) -> ColourScale:
    """Space the cells' colours by ratio, so that the cells keep their real values for hovering."""
    largest = float(values.max(initial=0))
    # A zero has no place on the scale, and one empty hive would stretch it over all the others.
    low = max(float(values.min(initial=largest, where=values > 0)), _NEGLIGIBLE)
    high = max(largest, _NARROWEST_LOG_RATIO * low)
    high = min(high, _WIDEST_LOG_RATIO * max(low, 1))
    shares = (np.geomspace(low, high, len(_PALETTE)) - low) / (high - low)
    return ColourScale(
        cells=Gradient(_stops(shares), low=low, high=high),
        bar=Gradient(_even_stops(), low=math.log10(low), high=math.log10(high)),
        bar_ticks=_log_ticks(low, high),
    )


def _log_ticks(low: float, high: float) -> dict[str, Any]:
    """Label a bar of logarithms with the real values."""
    multiples = (1, 2, 5) if high / low < _RATIO_FOR_DECADE_TICKS else (1,)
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
