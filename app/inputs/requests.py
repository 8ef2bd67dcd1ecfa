"""Reads the parts of a request from the page's scripts, checking each."""

from collections.abc import Sequence

from beehive_core.table import ParameterError, quoted

from .text import valid_text


def text_field(request: object, key: str) -> str:
    """Return one text of a JSON request. A missing key gives an empty text."""
    if not isinstance(request, dict):
        raise ParameterError(f"The request must be an object, not {quoted(request)}.")
    value = request.get(key, "")
    if not isinstance(value, str):
        raise ParameterError(f"{key} must be text, not {quoted(value)}.")
    return valid_text(value)


def read_grid_size(value: object, allowed: Sequence[int]) -> int:
    """Return the allowed size that the value stands for, whether it is a number or a text."""
    for size in allowed:
        if str(value) == str(size):
            return size
    sizes = ", ".join(str(size) for size in allowed)
    raise ParameterError(f"The grid size (n) must be one of {sizes}, not {quoted(value)}.")
