"""Writes typed equations as LaTeX, for a paper or a slide. It needs the package amsmath."""

from app.formulas.latex import Latex, latex_line
from app.formulas.notation import Operator, Typesetter, symbol_of
from app.inputs.hive import Hive
from beehive_core.equations.reader.syntax import Negation, Number

from .reading import as_typed


def latex(hive: Hive) -> str:
    """Return the equations, and under them the hive's settings."""
    model = as_typed(hive.model)
    notation = Latex()
    typesetter = Typesetter(notation)
    equals = notation.operator(Operator.EQUALS)
    formulas = [latex_line(line) for line in model.formula_lines]
    settings = [
        notation.symbol(symbol_of(name)) + equals + notation.row(typesetter.terms(_constant(value)))
        for name, value in hive.values.items()
    ]
    return f"{_aligned(formulas)}with\n{_aligned(settings)}"


def _constant(value: float) -> Number | Negation:
    return Negation(Number(-value)) if value < 0 else Number(value)


def _aligned(lines: list[str]) -> str:
    body = " \\\\\n".join(f"  {line}" for line in lines)
    return f"\\begin{{align*}}\n{body}\n\\end{{align*}}\n"
