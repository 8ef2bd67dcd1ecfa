"""A request from the page, checked as it is read."""

from functools import cached_property
from typing import Any

from beehive_core import ParameterError
from beehive_core.params import quoted

from ..figures.look import Look
from ..inputs.state import State, checked


class Ask:
    def __init__(self, data: Any) -> None:
        if not isinstance(data, dict):
            raise ParameterError(f"The request must be an object, not {quoted(data)}.")
        self.data = data

    def text(self, key: str) -> str:
        value = self.data.get(key, "")
        if not isinstance(value, str):
            raise ParameterError(f"{key} must be text, not {quoted(value)}.")
        return value

    @cached_property
    def state(self) -> State:
        return checked(self.text("query"))

    @property
    def look(self) -> Look:
        scale = self.data.get("scale", 1)
        if not isinstance(scale, int | float) or not 1 <= scale <= 2:
            raise ParameterError(f"The scale must be a number from 1 to 2, not {quoted(scale)}.")
        return Look(self.data.get("dark") is True, self.state.on("present"), scale)

    def size(self, allowed: list[int]) -> int:
        n = self.data.get("n")
        if str(n) not in map(str, allowed):
            sizes = ", ".join(map(str, allowed))
            raise ParameterError(f"The grid size (n) must be one of {sizes}, not {quoted(n)}.")
        return int(str(n))
