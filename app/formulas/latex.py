"""The pieces of a formula in LaTeX, which needs the package amsmath."""

from collections.abc import Sequence

from beehive_core.equations.reader.spelling import plain_name
from beehive_core.equations.reader.syntax import Statement

from .notation import Operator, Symbol, Typesetter

_OPERATORS = {
    Operator.PLUS: " + ",
    Operator.MINUS: " - ",
    Operator.NEGATIVE: "-",
    Operator.DOT: r" \cdot ",
    Operator.THIN_SPACE: r"\,",
    Operator.TIMES: r" \times ",
    Operator.COMMA: ", ",
    Operator.EQUALS: " &= ",
    Operator.PRIME: r"\prime",
}
# LaTeX has no command for a Greek letter that looks like a Latin one.
_GREEK = {"ε": r"\varepsilon", **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))}
_ESCAPES = str.maketrans({"_": r"\_", "^": r"\textasciicircum{}"})


class Latex:
    def row(self, pieces: Sequence[str]) -> str:
        return "".join(pieces)

    def number(self, digits: str) -> str:
        return digits

    def symbol(self, symbol: Symbol) -> str:
        base = _letter_or_word(symbol.base)
        return f"{base}_{{{_letter_or_word(symbol.subscript)}}}" if symbol.subscript else base

    def operator(self, operator: Operator) -> str:
        return _OPERATORS[operator]

    def function(self, name: str) -> str:
        return r"\log_{10}" if name == "log10" else f"\\{name}"

    def brackets(self, inner: str, *, are_bars: bool = False) -> str:
        opening, closing = ("|", "|") if are_bars else ("(", ")")
        return rf"\left{opening}{inner}\right{closing}"

    def fraction(self, numerator: str, denominator: str) -> str:
        return rf"\frac{{{numerator}}}{{{denominator}}}"

    def power(self, base: str, exponent: str) -> str:
        return f"{base}'" if exponent == _OPERATORS[Operator.PRIME] else f"{base}^{{{exponent}}}"

    def root(self, inner: str) -> str:
        return rf"\sqrt{{{inner}}}"

    def text(self, text: str) -> str:
        return rf"\text{{{text.translate(_ESCAPES)}}}"


def latex_line(line: Statement) -> str:
    """Return a line of an environment that aligns its equals signs."""
    notation = Latex()
    typesetter = Typesetter(notation)
    right_side = notation.row(typesetter.terms(line.formula))
    return typesetter.left_side(line) + notation.operator(Operator.EQUALS) + right_side


def _letter_or_word(text: str) -> str:
    if text in _GREEK:
        return _GREEK[text]
    if len(text) == 1 and plain_name(text) != text:
        return f"\\{plain_name(text)}"
    if text.isdigit() or (len(text) == 1 and text.isascii() and text.isalpha()):
        return text
    return Latex().text(text)
