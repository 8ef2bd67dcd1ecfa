"""Lays a formula out as mathematics, once for both MathML and LaTeX.

Only the syntax tree is used, so no text of a user's is ever read as markup.
"""

import re
import unicodedata
from collections.abc import Sequence
from enum import Enum, auto
from itertools import pairwise
from typing import Generic, NamedTuple, Protocol, TypeVar

from beehive_core.equations.reader.printing import formula_text
from beehive_core.equations.reader.spelling import plain_name
from beehive_core.equations.reader.syntax import (
    Call,
    Chain,
    Defines,
    Formula,
    Name,
    Negation,
    Number,
    Power,
    Statement,
)
from beehive_core.table import exact_text

Piece = TypeVar("Piece")

_MAX_DEPTH = 12  # anything deeper would be too small to read, and stays as it was typed
_NUMBERED_LETTER = re.compile(r"([A-Za-z]+)(\d+)")
_GREEK_LETTERS = {
    plain_name(letter): letter
    for letter in map(chr, range(ord("Α"), ord("ω") + 1))
    if unicodedata.name(letter, "").startswith("GREEK") and plain_name(letter).isascii()
}


class Symbol(NamedTuple):
    """A name as mathematics writes it, such as α and 2 for alpha_2."""

    name: str
    base: str
    subscript: str


class Operator(Enum):
    PLUS = auto()
    MINUS = auto()
    NEGATIVE = auto()
    DOT = auto()
    THIN_SPACE = auto()  # between factors that need no dot
    TIMES = auto()
    COMMA = auto()
    EQUALS = auto()
    PRIME = auto()


class Notation(Protocol[Piece]):
    """Makes the pieces of a formula in one language."""

    def row(self, pieces: Sequence[Piece]) -> Piece: ...
    def number(self, digits: str) -> Piece: ...
    def symbol(self, symbol: Symbol) -> Piece: ...
    def operator(self, operator: Operator) -> Piece: ...
    def function(self, name: str) -> Piece: ...
    def brackets(self, inner: Piece, *, are_bars: bool = False) -> Piece: ...
    def fraction(self, numerator: Piece, denominator: Piece) -> Piece: ...
    def power(self, base: Piece, exponent: Piece) -> Piece: ...
    def root(self, inner: Piece) -> Piece: ...
    def text(self, text: str) -> Piece: ...


def symbol_of(name: str) -> Symbol:
    """Split a name into a letter and its subscript. A word, such as drone_brood, stays whole."""
    numbered = _NUMBERED_LETTER.fullmatch(name)
    if numbered:
        base, subscript = numbered.groups()
    else:
        base, _, subscript = name.partition("_")
    letter = _GREEK_LETTERS.get(base, base)
    if len(letter) != 1 or name.endswith("_"):
        return Symbol(name, base=name, subscript="")
    return Symbol(name, base=letter, subscript=subscript)


class Typesetter(Generic[Piece]):
    def __init__(self, notation: Notation[Piece]) -> None:
        self._notation = notation

    def left_side(self, line: Statement) -> Piece:
        notation = self._notation
        symbol = notation.symbol(symbol_of(line.name))
        if line.defines is Defines.RATE:
            return notation.power(symbol, notation.operator(Operator.PRIME))
        if line.defines is Defines.START:
            return notation.row([symbol, notation.brackets(notation.number("0"))])
        return symbol

    def terms(self, formula: Formula, *, depth: int = 0) -> list[Piece]:
        """Return the terms of a sum, each with its sign, as a long line may break between them."""
        if not isinstance(formula, Chain) or not formula.is_sum:
            return [self._piece(formula, depth)]
        pieces = [self._piece(formula.first, depth)]
        for sign, term in formula.rest:
            operator = self._notation.operator(Operator.PLUS if sign == "+" else Operator.MINUS)
            pieces.append(self._notation.row([operator, self._operand(term, depth)]))
        return pieces

    def whole(self, formula: Formula) -> Piece:
        return self._piece(formula, 0)

    def operand(self, formula: Formula) -> Piece:
        """Return a formula as it stands after a plus or a minus sign."""
        return self._operand(formula, 0)

    def argument(self, call: Call, index: int, piece: Piece) -> Piece:
        """Return a function's argument as it stands in the brackets. A subclass may mark it."""
        return piece

    def _piece(self, formula: Formula, depth: int) -> Piece:
        notation = self._notation
        if depth > _MAX_DEPTH:
            return notation.text(formula_text(formula))
        depth += 1
        match formula:
            case Number(value):
                return self._number(value)
            case Name(name):
                return notation.symbol(symbol_of(name))
            case Negation(operand):
                minus = notation.operator(Operator.NEGATIVE)
                return notation.row([minus, self._operand(operand, depth)])
            case Chain() if formula.is_sum:
                return notation.row(self.terms(formula, depth=depth))
            case Chain():
                return self._product(formula, depth)
            case Power(base, exponent):
                return notation.power(self._base(base, depth), self._piece(exponent, depth))
            case Call():
                return self._call(formula, depth)

    def _operand(self, formula: Formula, depth: int) -> Piece:
        """Return a term or a factor, in brackets if it has a sign of its own."""
        piece = self._piece(formula, depth)
        has_sign = _is_sum(formula) or isinstance(formula, Negation)
        return self._notation.brackets(piece) if has_sign else piece

    def _base(self, formula: Formula, depth: int) -> Piece:
        piece = self._piece(formula, depth)
        is_plain_number = isinstance(formula, Number) and "e" not in exact_text(formula.value)
        return (
            piece
            if isinstance(formula, Name) or is_plain_number
            else self._notation.brackets(piece)
        )

    def _product(self, chain: Chain, depth: int) -> Piece:
        factors = [chain.first, *(part for sign, part in chain.rest if sign == "*")]
        divisors = [part for sign, part in chain.rest if sign == "/"]
        if not divisors:
            return self._factors(factors, depth)
        return self._notation.fraction(
            self._factors(factors, depth), self._factors(divisors, depth)
        )

    def _factors(self, factors: list[Formula], depth: int) -> Piece:
        if len(factors) == 1:
            return self._piece(factors[0], depth)
        first = factors[0]
        pieces = [
            self._piece(first, depth)
            if isinstance(first, Negation)
            else self._operand(first, depth)
        ]
        for before, factor in pairwise(factors):
            needs_dot = not _stands_alone(factor) or _is_word(before)
            operator = Operator.DOT if needs_dot else Operator.THIN_SPACE
            pieces += [self._notation.operator(operator), self._operand(factor, depth)]
        return self._notation.row(pieces)

    def _call(self, call: Call, depth: int) -> Piece:
        notation = self._notation
        first, *others = (
            self.argument(call, index, self._piece(argument, depth))
            for index, argument in enumerate(call.arguments)
        )
        if call.function == "sqrt":
            return notation.root(first)
        if call.function == "abs":
            return notation.brackets(first, are_bars=True)
        arguments = [first]
        for argument in others:
            arguments += [notation.operator(Operator.COMMA), argument]
        brackets = notation.brackets(notation.row(arguments))
        return notation.row([notation.function(call.function), brackets])

    def _number(self, value: float) -> Piece:
        notation = self._notation
        digits, _, exponent = exact_text(value).partition("e")
        if not exponent:
            return notation.number(digits)
        power = notation.power(notation.number("10"), notation.number(str(int(exponent))))
        return notation.row([notation.number(digits), notation.operator(Operator.TIMES), power])


def _is_sum(formula: Formula) -> bool:
    return isinstance(formula, Chain) and formula.is_sum


def _is_word(formula: Formula) -> bool:
    return isinstance(formula, Name) and len(symbol_of(formula.name).base) > 1


def _stands_alone(factor: Formula) -> bool:
    """Tell whether a factor is clear without a dot before it. A number or a fraction is not."""
    if isinstance(factor, Power):
        return _stands_alone(factor.base)
    if isinstance(factor, Name):
        return not _is_word(factor)
    return _is_sum(factor) or isinstance(factor, Call | Negation)
