"""Writes a syntax tree as text, in the plain spelling, so that it reads back as the same tree."""

from collections.abc import Iterable
from enum import IntEnum

from beehive_core.table import exact_text

from .syntax import Call, Chain, Comment, Defines, Formula, Line, Name, Negation, Number, Power

_LEFT_SIDES = {Defines.VALUE: "{}", Defines.RATE: "{}'", Defines.START: "{}(0)"}


class _Precedence(IntEnum):
    SUM = 1
    PRODUCT = 2
    NEGATION = 3
    POWER = 4
    ATOM = 5


def lines_text(lines: Iterable[Line]) -> str:
    return "".join(f"{_line_text(line)}\n" for line in lines)


def left_side(name: str, defines: Defines) -> str:
    return _LEFT_SIDES[defines].format(name)


def formula_text(formula: Formula) -> str:
    match formula:
        case Number(value):
            return exact_text(value)
        case Name(name):
            return name
        case Negation(operand):
            return "-" + _operand_text(operand, at_least=_Precedence.NEGATION)
        case Chain(first, rest):
            tighter = _Precedence(_precedence(formula) + 1)
            parts = [_operand_text(first, at_least=tighter)]
            for operator, operand in rest:
                parts += [operator, _operand_text(operand, at_least=tighter)]
            return " ".join(parts)
        case Power(base, exponent):
            base_text = _operand_text(base, at_least=_Precedence.ATOM)
            return f"{base_text}^{_operand_text(exponent, at_least=_Precedence.NEGATION)}"
        case Call(function, arguments):
            return f"{function}({', '.join(map(formula_text, arguments))})"


def _line_text(line: Line) -> str:
    if isinstance(line, Comment):
        return f"# {line.text}"
    text = f"{left_side(line.name, line.defines)} = {formula_text(line.formula)}"
    if line.slider:
        low, high = map(formula_text, line.slider)
        text += f" in [{low}, {high}]"
    return f"{text}  # {line.label}" if line.label else text


def _operand_text(formula: Formula, *, at_least: _Precedence) -> str:
    text = formula_text(formula)
    return text if _precedence(formula) >= at_least else f"({text})"


def _precedence(formula: Formula) -> _Precedence:
    match formula:
        case Chain():
            return _Precedence.SUM if formula.is_sum else _Precedence.PRODUCT
        case Negation():
            return _Precedence.NEGATION
        case Power():
            return _Precedence.POWER
    return _Precedence.ATOM
