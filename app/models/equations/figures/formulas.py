"""The typeset equations, as MathML that the browser sets by itself."""

from collections.abc import Sequence
from functools import lru_cache

from app.figures.theme import Figure, Theme, figure_meta
from app.results.nodes import Node, node
from beehive_core.equations.reader.syntax import Defines, Statement

from ..notation import Operator, Symbol, Typesetter
from ..reading import TypedModel
from ..vocabulary import Vocabulary
from .captions import describe_model
from .styles import colour_of

_OPERATORS = {
    Operator.PLUS: node("mo", "+", form="infix"),
    Operator.MINUS: node("mo", "−", form="infix"),
    Operator.NEGATIVE: node("mo", "−", form="prefix"),
    Operator.DOT: node("mo", "⋅"),
    Operator.THIN_SPACE: node("mo", "\N{INVISIBLE TIMES}", rspace="0.17em"),
    Operator.TIMES: node("mo", "×"),
    Operator.COMMA: node("mo", ","),
    Operator.EQUALS: node("mo", "=", form="infix"),
    Operator.PRIME: node("mo", "′"),
}


class _MathML:
    def __init__(self, words: Vocabulary, theme: Theme) -> None:
        self._words = words
        self._theme = theme

    def row(self, pieces: Sequence[Node]) -> Node:
        return pieces[0] if len(pieces) == 1 else node("mrow", list(pieces))

    def number(self, digits: str) -> Node:
        return node("mn", digits.replace("-", "−"))

    def symbol(self, symbol: Symbol) -> Node:
        colour = colour_of(symbol.name, self._words)
        style = {} if colour is None else {"mathcolor": self._theme.colour(colour)}
        if not symbol.subscript:
            return node("mi", symbol.base, **style)
        subscript = node("mn" if symbol.subscript.isdigit() else "mi", symbol.subscript)
        return node("msub", [node("mi", symbol.base), subscript], **style)

    def operator(self, operator: Operator) -> Node:
        return _OPERATORS[operator]

    def function(self, name: str) -> Node:
        if name == "log10":
            return node("msub", [node("mi", "log"), node("mn", "10")])
        return node("mi", name)

    def brackets(self, inner: Node, *, are_bars: bool = False) -> Node:
        opening, closing = ("|", "|") if are_bars else ("(", ")")
        return node("mrow", [node("mo", opening), inner, node("mo", closing)])

    def fraction(self, numerator: Node, denominator: Node) -> Node:
        return node("mfrac", [numerator, denominator])

    def power(self, base: Node, exponent: Node) -> Node:
        return node("msup", [base, exponent])

    def root(self, inner: Node) -> Node:
        return node("msqrt", [inner])

    def text(self, text: str) -> Node:
        return node("mtext", text)


def formulas_figure(model: TypedModel, theme: Theme) -> Figure:
    meta = figure_meta(alt="The equations, typeset", caption=describe_model(model))
    return {
        "data": [],
        "drawing": _typeset(model, theme),
        "layout": {"meta": meta | {"isText": True}},
    }


@lru_cache(maxsize=128)  # every reply of a drag has the same
def _typeset(model: TypedModel, theme: Theme) -> list[Node]:
    notation = _MathML(model.words, theme)
    return [node("div", [_line(line, notation) for line in model.formula_lines], class_="formulas")]


def _line(line: Statement, notation: _MathML) -> Node:
    """Give each term an element of its own, as browsers do not break a line of MathML."""
    typesetter = Typesetter(notation)
    first, *others = typesetter.terms(line.formula)
    opening = notation.row([typesetter.left_side(line), notation.operator(Operator.EQUALS), first])
    terms = [node("math", [term], displaystyle="true") for term in (opening, *others)]
    kind = "rate" if line.defines is Defines.RATE else "value"
    return node("div", terms, class_=kind, title=line.label)
