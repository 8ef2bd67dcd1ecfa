"""The mins and maxes of a text, at which its rates switch from one formula to another."""

from collections.abc import Iterator
from typing import NamedTuple

from beehive_core.equations.reader.checks import System
from beehive_core.equations.reader.printing import formula_text
from beehive_core.equations.reader.spelling import shortened
from beehive_core.equations.reader.syntax import Call, Formula, Negation, names_in, parts_of
from beehive_core.equations.terms import is_min_or_max

_MOST_SWITCHES = 8  # a plot has no room for the lines of more
_MOST_ARGUMENTS = 4
_LONGEST_FORMULA = 24  # characters


class Switch(NamedTuple):
    call: Call  # abs(x) stands here as max(x, -x)
    is_abs: bool = False

    def equation(self, first: int, second: int) -> str:
        """Say where two of its arguments trade places."""
        return f"{self._text(first)} = {0 if self.is_abs else self._text(second)}"

    def condition(self, index: int) -> str:
        """Say where one of its arguments is its value."""
        if self.is_abs:
            return f"{self._text(0)} {'>' if index == 0 else '<'} 0"
        return f"{self._text(index)} binds"

    def _text(self, index: int) -> str:
        return shortened(formula_text(self.call.arguments[index]), _LONGEST_FORMULA)


def find_switches(system: System) -> list[Switch]:
    """Return each min, max and abs that the rates depend on, as far as a plot can show them."""
    switches = []
    for formula in _formulas_behind_rates(system):
        for part in parts_of(formula):
            if isinstance(part, Call) and part.function == "abs":
                (inner,) = part.arguments
                switches.append(Switch(Call("max", (inner, Negation(inner))), is_abs=True))
            elif is_min_or_max(part) and len(part.arguments) <= _MOST_ARGUMENTS:
                switches.append(Switch(part))
    return list(dict.fromkeys(switches))[:_MOST_SWITCHES]


def _formulas_behind_rates(system: System) -> Iterator[Formula]:
    waiting = [line.formula for line in system.rates.values()]
    seen = set()
    while waiting:
        formula = waiting.pop(0)
        yield formula
        for use in names_in(formula):
            if use.name in system.quantities and use.name not in seen:
                seen.add(use.name)
                waiting.append(system.quantities[use.name].formula)
