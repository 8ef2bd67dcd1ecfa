"""Ranges, margins, labels and number formats for axes that stay still while a slider moves."""

import math

from .theme import SMALL_TEXT_SIZE, Style, Theme

PLAIN_NUMBERS = ",~r"  # Plotly's format for 12,500, with no exponent or SI prefix
# Its format for bees under the pointer. Significant digits would spell out the solver's noise.
HOVERED_BEES = ",.1~f"
HEADROOM = 1.08  # an axis ends at this multiple of the highest value on it

_ROUND_NUMBERS = (1, 1.5, 2, 3, 4, 6, 8, 10)
_SMALLEST_AXIS_END = 1e-6
_SHARE_BELOW_ZERO = 0.015
_TITLE_WIDTH = 28  # pixels
_CHARACTER_WIDTH = 7  # pixels
_LEAST_SHORT_TICK = 0.1  # a smaller one needs room for its decimals
_MOST_CHARACTERS = 11  # the scripts write any longer tick with an exponent
_FEWEST_CHARACTERS = 6  # so that hives of all usual sizes have the same margin


def round_up(value: float) -> float:
    """Return the next round number, at which an axis can stay while the value changes a little."""
    decade = 10.0 ** math.floor(math.log10(max(value, _SMALLEST_AXIS_END)))
    return next(number * decade for number in _ROUND_NUMBERS if number * decade >= value)


def range_from_zero(top: float) -> list[float]:
    """Return a range that starts just under zero, so that a line at zero shows whole."""
    return [-_SHARE_BELOW_ZERO * top, top]


def margin_label(text: str, theme: Theme, *, y: float) -> Style:
    """Return an annotation that names a level in the right margin, clear of the curves."""
    return {
        "text": text,
        "font": theme.font(SMALL_TEXT_SIZE),
        "xref": "paper",
        "x": 1,
        "xanchor": "left",
        "y": y,
        "showarrow": False,
    }


def left_margin_for(largest_tick: float) -> int:
    """Return the pixels that a y axis needs for its title and ticks.

    Plotly's automargin would find them too, at the cost of drawing the chart twice.
    """
    return max(margin_for_ticks(largest_tick), _TITLE_WIDTH + _CHARACTER_WIDTH * _FEWEST_CHARACTERS)


def margin_for_ticks(largest_tick: float) -> int:
    """Return the left margin of an axis whose range is fixed, and so needs no room to grow."""
    is_small = 0 < abs(largest_tick) < _LEAST_SHORT_TICK
    characters = len(f"{largest_tick:.2g}0" if is_small else f"{largest_tick:,.0f}")
    return _TITLE_WIDTH + _CHARACTER_WIDTH * min(characters, _MOST_CHARACTERS)
