"""Formulas within a sentence. They stand between backticks, in the language of typed equations.

A sentence only shows them, so they may also hold what no model can: a rate such as w' anywhere,
several relations in a row, and a matrix such as [a, b; c, d].
"""

import re
from dataclasses import dataclass
from functools import lru_cache

from app.results.nodes import Node, node, rich_text_nodes
from beehive_core.equations.errors import EquationError
from beehive_core.equations.reader.formulas import FormulaParser
from beehive_core.equations.reader.printing import formula_text
from beehive_core.equations.reader.syntax import Formula
from beehive_core.equations.reader.tokens import Kind, Token, tokenize
from beehive_core.table import ParameterError, quoted

from .mathml import MathML
from .notation import Operator, Symbol, Typesetter, symbol_of

DELIMITER = "`"

_PRIME = "'"
_RELATION = re.compile(r"(<=|>=|[=<>≤≥≈≠])")
_RELATION_SIGNS = {"<=": "≤", ">=": "≥"}
_PUNCTUATION = ".,;:?!)”"
_FEWEST_GROUPED_DIGITS = 5


@dataclass(frozen=True)
class _Side:
    """One side of a relation. A plain formula is held as a single row of one entry."""

    relation: str  # the sign before it, which the first side lacks
    rows: list[list[Formula]]
    is_matrix: bool


class _InlineMathML(MathML):
    """MathML that also knows primes, and groups digits as the sentence around it does."""

    def symbol(self, symbol: Symbol) -> Node:
        if not symbol.name.endswith(_PRIME):
            return super().symbol(symbol)
        state = self.symbol(symbol_of(symbol.name.removesuffix(_PRIME)))
        return self.power(state, self.operator(Operator.PRIME))

    def number(self, digits: str) -> Node:
        is_long = digits.isdigit() and len(digits) >= _FEWEST_GROUPED_DIGITS
        return super().number(f"{int(digits):,}" if is_long else digits)


_NOTATION = _InlineMathML(colours={})
_TYPESETTER = Typesetter(_NOTATION)


def split_at_formulas(text: str) -> list[tuple[str, bool]]:
    """Return the pieces of a text, each with whether it is a formula."""
    pieces = text.split(DELIMITER)
    if len(pieces) % 2 == 0:
        raise ParameterError(f"a formula lacks its closing {DELIMITER} at {quoted(pieces[-1])}.")
    return [(piece, index % 2 == 1) for index, piece in enumerate(pieces)]


def typeset_text(text: str) -> list[Node]:
    """Return nodes that show a text with its formulas, or raise ParameterError."""
    pieces = [piece for piece, _ in split_at_formulas(text)]
    nodes = rich_text_nodes(pieces[0])
    for formula, words in zip(pieces[1::2], pieces[2::2], strict=True):
        # The punctuation after a formula joins it, as a browser would let it start the next line.
        rest = words.lstrip(_PUNCTUATION)
        parts = [*_terms(formula), *rich_text_nodes(words.removesuffix(rest))]
        nodes += [node("span", parts, class_="inline-formula"), *rich_text_nodes(rest)]
    return nodes


def plain_text(text: str) -> str:
    """Return a text with its formulas as one would type them, and without their backticks."""
    return "".join(
        " ".join(_plain_side(side) for side in _parse(piece)) if is_formula else piece
        for piece, is_formula in split_at_formulas(text)
    )


def _plain_side(side: _Side) -> str:
    text = "; ".join(", ".join(formula_text(entry) for entry in row) for row in side.rows)
    return f"{side.relation} {f'[{text}]' if side.is_matrix else text}".strip()


def _terms(source: str) -> list[Node]:
    """Give each term an element of its own, as browsers do not break a line of MathML."""
    terms: list[Node] = []
    for side in _parse(source):
        first, *others = [_matrix(side)] if side.is_matrix else _TYPESETTER.terms(side.rows[0][0])
        if side.relation:
            first = _NOTATION.row([terms.pop(), node("mo", side.relation, form="infix"), first])
        terms += [first, *others]
    return [node("math", [term], displaystyle="true") for term in terms]


def _matrix(side: _Side) -> Node:
    rows = [
        node("mtr", [node("mtd", _TYPESETTER.terms(entry)) for entry in row]) for row in side.rows
    ]
    return node("mtable", rows)


@lru_cache(maxsize=1024)  # a teacher's page asks for the choices several times a second
def _parse(source: str) -> tuple[_Side, ...]:
    first, *rest = _RELATION.split(" ".join(source.split()))
    relations = ["", *(_RELATION_SIGNS.get(sign, sign) for sign in rest[::2])]
    try:
        return tuple(map(_parse_side, relations, [first, *rest[1::2]]))
    except (EquationError, ParameterError) as error:
        problem = error.problem if isinstance(error, EquationError) else str(error)
        raise ParameterError(f"cannot read the formula {quoted(source)}. {problem}") from None


def _parse_side(relation: str, source: str) -> _Side:
    if not source.strip():
        raise ParameterError("It is empty, or one of its sides is. Write it like w' = 2 * w.")
    parser = FormulaParser(_with_primed_names(tokenize(source, line=1)), source=source)
    is_matrix = parser.take("[")
    rows = _parse_matrix(parser) if is_matrix else [[parser.formula()]]
    parser.refuse_decimal_comma(separates=False)
    if parser.peek().kind is not Kind.END:
        raise ParameterError(f"It ends before {parser.peek().text!r}. Move that out of it.")
    return _Side(relation, rows, is_matrix)


def _parse_matrix(parser: FormulaParser) -> list[list[Formula]]:
    """Read the rows that follow an opening bracket, and the closing one."""
    rows = [[parser.formula()]]
    while parser.peek().text in (",", ";"):
        parser.refuse_decimal_comma(separates=True)
        if parser.advance().text == ";":
            rows.append([])
        rows[-1].append(parser.formula())
    if not parser.take("]") or len({len(row) for row in rows}) > 1:
        raise ParameterError("Write a matrix with rows of one length, as in [1, 2; 3, 4].")
    return rows


def _with_primed_names(tokens: list[Token]) -> list[Token]:
    """Join each prime to its name, so that the parser takes a rate for one more name."""
    joined: list[Token] = []
    for token in tokens:
        if token.text == _PRIME and joined and joined[-1].kind is Kind.NAME:
            name = joined.pop()
            joined.append(name._replace(text=name.text + _PRIME, end_column=token.end_column))
        else:
            joined.append(token)
    return joined
