"""The typeset equations, as MathML that the browser sets by itself."""

from functools import lru_cache

from app.figures.theme import Figure, Theme, figure_meta
from app.formulas.mathml import MathML
from app.formulas.notation import Operator, Typesetter
from app.results.nodes import Node, node
from beehive_core.equations.reader.syntax import Defines, Statement

from ..reading import TypedModel
from .captions import describe_model
from .styles import name_colours


def formulas_figure(model: TypedModel, theme: Theme, *, remark: str = "") -> Figure:
    remarks = [node("div", remark, class_="hint")] if remark else []
    meta = figure_meta(alt="The equations, typeset", caption=describe_model(model))
    return {
        "data": [],
        "drawing": [*remarks, *_typeset(model, theme)],
        "layout": {"meta": meta | {"isText": True}},
    }


@lru_cache(maxsize=128)  # every reply of a drag has the same
def _typeset(model: TypedModel, theme: Theme) -> list[Node]:
    notation = MathML(name_colours(model.words, theme))
    return [node("div", [_line(line, notation) for line in model.formula_lines], class_="formulas")]


def _line(line: Statement, notation: MathML) -> Node:
    """Give each term an element of its own, as browsers do not break a line of MathML."""
    typesetter = Typesetter(notation)
    first, *others = typesetter.terms(line.formula)
    opening = notation.row([typesetter.left_side(line), notation.operator(Operator.EQUALS), first])
    terms = [node("math", [term], displaystyle="true") for term in (opening, *others)]
    kind = "rate" if line.defines is Defines.RATE else "value"
    return node("div", terms, class_=kind, title=line.label)
