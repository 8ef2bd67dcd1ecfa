"""Reads the times that a command's --times flag chooses."""

import math
import re

from beehive_core.table import ParameterError, exact_text, quoted

from .numbers import likely_values, possible_values

MOST_TIME_STEPS = 1_000_000


def parse_times(text: str) -> list[float]:
    """Read a list such as 0,10,25.5, or start:stop:step with the stop included."""
    times = _parse_range(text) if ":" in text else _parse_each(_split(text))
    if times is None:
        raise ParameterError(
            "--times must be a list such as 0,10,25.5, or start:stop:step for up to "
            f"{MOST_TIME_STEPS:,} steps, not {quoted(text)}."
        )
    return times


def doubt_about_times(text: str) -> str | None:
    """Return a warning if times that `parse_times` accepts may have been meant otherwise.

    They are not refused, as a script may well write 10.000 for ten.
    """
    for piece in _split(text):
        values = likely_values(piece)
        if len(values) > 1:
            taken, other = (exact_text(value) for value in values)
            return f"--times: {quoted(piece)} is read as {taken}. If you mean {other}, type that."
    if _separator(text) == "," and _may_have_commas_within_numbers(text):
        return (
            f"--times: {quoted(text)} is read as {len(_split(text))} times. If a comma is part "
            "of a number, put semicolons between the times, as in '0,5; 1,5'."
        )
    return None


def _separator(text: str) -> str:
    for mark in ":", ";":
        if mark in text:
            return mark
    return ","


def _split(text: str) -> list[str]:
    return text.split(_separator(text))


def _may_have_commas_within_numbers(text: str) -> bool:
    """Tell whether a list's commas could be parts of its numbers.

    The hints are spaces as in 0,5, 1,5, a zero as in 1,000, or a repeat as in 0,5,1,5.
    """
    if not re.search(r"\d,\d", text):
        return False
    pieces = _split(text)
    has_repeats = len(set(pieces)) < len(pieces)
    return has_repeats or re.search(r",\s|,0\d", text) is not None


def _parse_each(texts: list[str]) -> list[float] | None:
    """Return the first reading of each text, or None if any is no number."""
    numbers = []
    for text in texts:
        values = possible_values(text)
        if not values or not math.isfinite(values[0]):
            return None
        numbers.append(values[0])
    return numbers


def _parse_range(text: str) -> list[float] | None:
    match _parse_each(_split(text)):
        case [start, stop]:
            step = 1.0
        case [start, stop, step]:
            pass
        case _:
            return None
    if step <= 0:
        return None
    steps = (stop - start) / step
    if not 0 <= steps <= MOST_TIME_STEPS:
        return None
    # Rounding errors must neither lose the stop nor show as 0.30000000000000004.
    count = int(steps + 1e-9) + 1
    return [float(f"{start + index * step:.15g}") for index in range(count)]
