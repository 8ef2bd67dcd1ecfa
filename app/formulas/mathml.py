"""The pieces of a formula in MathML, which a browser sets by itself."""

from collections.abc import Mapping, Sequence

from app.results.nodes import Node, node

from .notation import Operator, Symbol

_OPERATORS = {
    Operator.PLUS: node("mo", "+", form="infix"),
    Operator.MINUS: node("mo", "−", form="infix"),
    Operator.NEGATIVE: node("mo", "−", form="prefix"),
    Operator.DOT: node("mo", "⋅"),
    Operator.THIN_SPACE: node("mo", "\N{INVISIBLE TIMES}", rspace="0.17em"),
    Operator.TIMES: node("mo", "×"),
    Operator.COMMA: node("mo", ","),
    Operator.EQUALS: node("mo", "=", form="infix"),
    Operator.PRIME: node("mtext", "′"),
}


class MathML:
    def __init__(self, colours: Mapping[str, str]) -> None:
        """`colours` has a CSS colour for each name that stands out."""
        self._colours = colours

    def row(self, pieces: Sequence[Node]) -> Node:
        return pieces[0] if len(pieces) == 1 else node("mrow", list(pieces))

    def number(self, digits: str) -> Node:
        return node("mn", digits.replace("-", "−"))

    def symbol(self, symbol: Symbol) -> Node:
        colour = self._colours.get(symbol.name)
        style = {} if colour is None else {"mathcolor": colour}
        if not symbol.subscript:
            return _name(symbol.base, **style)
        is_number = symbol.subscript.isdigit()
        subscript = node("mn", symbol.subscript) if is_number else _name(symbol.subscript)
        return node("msub", [_name(symbol.base), subscript], **style)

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
        if exponent == _OPERATORS[Operator.PRIME]:  # the sign is a raised one already
            return self.row([base, exponent])
        return node("msup", [base, exponent])

    def root(self, inner: Node) -> Node:
        return node("msqrt", [inner])

    def text(self, text: str) -> Node:
        return node("mtext", text)


def _name(text: str, **style: str) -> Node:
    """Set a single letter in the page's italic. A browser would take it from a font of its own."""
    if len(text) == 1:
        return node("mi", text, mathvariant="normal", class_="variable", **style)
    return node("mi", text, **style)
