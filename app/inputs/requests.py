"""The parts of a request from the page, checked as they are read."""

from collections.abc import Sequence
from typing import Any

from beehive_core.table import ParameterError, quoted


def text_of(ask: Any, key: str) -> str:
    if not isinstance(ask, dict):
        raise ParameterError(f"The request must be an object, not {quoted(ask)}.")
    value = ask.get(key, "")
    if not isinstance(value, str):
        raise ParameterError(f"{key} must be text, not {quoted(value)}.")
    return value


def grid_size(n: object, allowed: Sequence[int]) -> int:
    if str(n) not in map(str, allowed):
        sizes = ", ".join(map(str, allowed))
        raise ParameterError(f"The grid size (n) must be one of {sizes}, not {quoted(n)}.")
    return int(str(n))
