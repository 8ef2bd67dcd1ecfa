"""The syntax tree. Comparisons of two trees ignore their positions in the text."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TypeAlias

from ..errors import Position

TIME = "t"
PI = "pi"
TOTAL = "total"
END_TIME = "t_end"
RANGE_WORD = "in"
FUNCTIONS_OF_MANY = ("min", "max")
FUNCTIONS = (*FUNCTIONS_OF_MANY, "abs", "exp", "ln", "log10", "sqrt", "sin", "cos", "tanh")


@dataclass(frozen=True)
class Number:
    value: float  # never negative, as a minus sign is a Negation


@dataclass(frozen=True)
class Name:
    name: str
    position: Position = field(compare=False)


@dataclass(frozen=True)
class Negation:
    operand: "Formula"


@dataclass(frozen=True)
class Chain:
    """A sum or a product, worked from left to right. It is flat, so a long one is not deep."""

    first: "Formula"
    rest: tuple[tuple[str, "Formula"], ...]  # each operand after its operator

    @property
    def is_sum(self) -> bool:
        return self.rest[0][0] in "+-"


@dataclass(frozen=True)
class Power:
    base: "Formula"
    exponent: "Formula"


@dataclass(frozen=True)
class Call:
    function: str
    arguments: tuple["Formula", ...]


Formula: TypeAlias = Number | Name | Negation | Chain | Power | Call


class Defines(Enum):
    """What a line defines, as its left side shows."""

    VALUE = auto()  # c = ...
    RATE = auto()  # w' = ...
    START = auto()  # w(0) = ...


@dataclass(frozen=True, kw_only=True)
class Statement:
    """A line that defines something."""

    defines: Defines
    name: str
    formula: Formula
    slider: tuple[Formula, Formula] | None = None  # the range after `in`
    label: str = ""  # the comment at its end
    position: Position = field(compare=False)


@dataclass(frozen=True)
class Comment:
    """A line that holds only a comment."""

    text: str


Line: TypeAlias = Statement | Comment


def parts_of(formula: Formula) -> Iterator[Formula]:
    """Yield the formula and all that it is made of, from left to right."""
    yield formula
    match formula:
        case Negation(operand):
            yield from parts_of(operand)
        case Chain(first, rest):
            yield from parts_of(first)
            for _, operand in rest:
                yield from parts_of(operand)
        case Power(base, exponent):
            yield from parts_of(base)
            yield from parts_of(exponent)
        case Call(_, arguments):
            for argument in arguments:
                yield from parts_of(argument)


def names_in(formula: Formula) -> Iterator[Name]:
    """Yield each use of a name, from left to right."""
    return (part for part in parts_of(formula) if isinstance(part, Name))


def is_constant(formula: Formula) -> bool:
    """Tell whether a formula is made of numbers alone, as 8 / 3 and 2 * pi are."""
    return all(use.name == PI for use in names_in(formula))
