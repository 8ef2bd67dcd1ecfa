"""Splits one line into tokens, and refuses the characters that have no meaning here."""

import re
import unicodedata
from enum import Enum, auto
from typing import NamedTuple

from ..errors import EquationError, Position
from .spelling import SUPERSCRIPTS, continues_name, plain_character, plain_name, starts_name

_NUMBER = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_SYMBOL = re.compile(r"\*\*|:=|[-+*/^()\[\],=';]")
_SYNONYMS = {"**": "^", ":=": "="}
_RAISED_NUMBER = re.compile(f"[{SUPERSCRIPTS}]+")

_NO_CONDITIONS = "There are no conditions. Use min and max, as in max(0, w - k)."
_NO_LATEX = "Write plain text with round brackets, as in E_d = eps_q * w / (1 + w)."
_REMEDIES = {
    "%": "Write a share as a decimal, such as 0.5 for 50%, and start a comment with #.",
    "|": "Write abs(w) for |w|.",
    "√": "Write sqrt(w) for √w.",
    "—": "For a minus sign, write -.",
    ":": "Write = to define a name, or / to divide.",
    ".": "Leave it out. A product is written a * b, and a decimal 0.5.",
    "∂": "Write a rate as w' = 1 - w.",
    **dict.fromkeys("<>≤≥≠?&!", _NO_CONDITIONS),
    **dict.fromkeys("\\{}$", _NO_LATEX),
}


class Kind(Enum):
    NUMBER = auto()
    NAME = auto()
    SYMBOL = auto()
    END = auto()


class Token(NamedTuple):
    kind: Kind
    text: str  # in its plain spelling
    position: Position
    end_column: int  # the first after it


def tokenize(code: str, *, line: int) -> list[Token]:
    """Return the tokens of a line that has no comment. The last is of the kind END."""
    plain, columns = _plain_code(code)
    tokens: list[Token] = []
    start = 0
    while start < len(plain):
        if plain[start] == " ":
            start += 1
            continue
        position = Position(line, columns[start])
        end, found = _next_tokens(plain, start, position)
        tokens += [Token(kind, text, position, columns[end - 1] + 1) for kind, text in found]
        start = end
    end_column = tokens[-1].end_column if tokens else 1
    return [*tokens, Token(Kind.END, "", Position(line, end_column), end_column)]


def _plain_code(code: str) -> tuple[str, list[int]]:
    """Return the code in plain characters, and the column that each of them came from."""
    plain, columns = [], []
    for column, character in enumerate(code, start=1):
        for replacement in plain_character(character):
            plain.append(replacement)
            columns.append(column)
    return "".join(plain), columns


def _next_tokens(plain: str, start: int, position: Position) -> tuple[int, list[tuple[Kind, str]]]:
    """Return where the next word or sign ends, and its tokens. Only a superscript has several."""
    if number := _NUMBER.match(plain, start):
        return number.end(), [(Kind.NUMBER, number[0])]
    if symbol := _SYMBOL.match(plain, start):
        return symbol.end(), [(Kind.SYMBOL, _SYNONYMS.get(symbol[0], symbol[0]))]
    if starts_name(plain[start]):
        end = start + 1
        while end < len(plain) and continues_name(plain[end]):
            end += 1
        return end, [(Kind.NAME, plain_name(plain[start:end]))]
    if raised := _RAISED_NUMBER.match(plain, start):
        return raised.end(), _power_tokens(raised[0], plain[raised.end() :], position)
    raise _unknown_character(plain[start], position)


def _power_tokens(raised: str, rest: str, position: Position) -> list[tuple[Kind, str]]:
    """Return the tokens of a superscript, so that x⁻² reads as x^-2."""
    exponent = unicodedata.normalize("NFKC", raised).replace("−", "-")
    parts = re.fullmatch(r"([-+]?)([0-9]+)", exponent)
    if not parts or rest.lstrip().startswith(("^", "**", *SUPERSCRIPTS)):
        raise EquationError(
            position, "This power can be read in two ways. Write it with brackets, as in (w^2)^3."
        )
    sign = [(Kind.SYMBOL, parts[1])] if parts[1] else []
    return [(Kind.SYMBOL, "^"), *sign, (Kind.NUMBER, parts[2])]


def _unknown_character(character: str, position: Position) -> EquationError:
    shape = unicodedata.decomposition(character)
    normal = unicodedata.normalize("NFKC", character)
    if shape.startswith("<fraction>"):
        remedy = f"Write ({normal.replace('⁄', '/')})."
    elif shape.startswith("<super>"):
        remedy = "Write a power with ^, as in w^n."
    else:
        remedy = _REMEDIES.get(character, "Use names, numbers, + - * / ^ and round brackets.")
    return EquationError(position, f"The character {character!r} cannot be read. {remedy}")
