"""Lays out live equations: each line as a row of terms, and each rate beside its state's flows."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from app.formulas.mathml import MathML
from app.formulas.notation import Operator, Typesetter
from app.results.nodes import Node, node
from beehive_core.equations.reader.printing import formula_text
from beehive_core.equations.reader.syntax import (
    Call,
    Chain,
    Defines,
    Formula,
    Name,
    Number,
    Statement,
    parts_of,
)
from beehive_core.equations.terms import is_min_or_max

from .flows import Flow, signed_terms
from .table import TermTable

# A strut makes all formulas of a line equally deep, so that their values stand level.
_STRUT = node("mspace", height="0.8em", depth="0.4em")
_STRUT_FOR_FRACTIONS = node("mspace", height="1.25em", depth="1.15em")


@dataclass(frozen=True, kw_only=True)
class Wording:
    """What a model calls the parts of its equations, and how it colours them."""

    colours: Mapping[str, str]  # CSS colours, by name
    labels: Mapping[str, str]  # of states, quantities and any other terms, by their plain text
    curves: Mapping[str, str]  # the time series' traces, by the names that they show
    row_starts: Collection[str] = ()  # the quantities that always begin a new row


class _MarkingTypesetter(Typesetter[Node]):
    """Marks the sides of a min or a max that lies within a term, and so has no cells of its own."""

    def __init__(self, notation: MathML, table: TermTable) -> None:
        super().__init__(notation)
        self._table = table

    def argument(self, call: Call, index: int, piece: Node) -> Node:
        if not is_min_or_max(call):
            return piece
        return node("mrow", [piece], data_binding_row=self._table.binding_row(call, index))


class LineLayout:
    """The nodes of one line. A cell is a column of a formula, its value and its label."""

    def __init__(self, line: Statement, table: TermTable, wording: Wording) -> None:
        self._line = line
        self._table = table
        self._wording = wording
        self._notation = MathML(wording.colours)
        self._typesetter = _MarkingTypesetter(self._notation, table)
        self._is_rate = line.defines is Defines.RATE
        has_fraction = any(map(_is_fraction, parts_of(line.formula)))
        self._strut = _STRUT_FOR_FRACTIONS if has_fraction else _STRUT
        if self._is_rate:
            self._flows = table.flows.of_state(line.name)
        else:
            self._flows = table.flows.fed_by(line.name)

    def to_node(self) -> Node:
        cells = node("div", [*self._left_side(), *self._right_side()], class_="terms")
        if self._is_rate:
            return node("div", [cells, self._stock_and_flows()], class_="rate")
        return cells

    def _left_side(self) -> list[Node]:
        line = self._line
        label = "Change" if self._is_rate else self._wording.labels.get(line.name, "")
        symbol = self._typesetter.left_side(line)
        cell = self._cell(
            symbol, line.formula, flows=self._flows, label=label, class_="term result"
        )
        return [cell, self._sign(Operator.EQUALS)]

    def _right_side(self) -> list[Node]:
        terms = signed_terms(self._line.formula)
        is_one_term = len(terms) == 1 and terms[0].is_added
        nodes = []
        for index, term in enumerate(terms):
            if not term.is_added:
                nodes.append(self._sign(Operator.MINUS if index > 0 else Operator.NEGATIVE))
            elif index > 0:
                nodes.append(self._sign(Operator.PLUS))
            flows = [self._flows[index]] if self._is_rate else self._flows
            if is_one_term and is_min_or_max(term.formula):
                nodes += self._sides(term.formula, flows)
            elif is_one_term and not self._is_rate:  # the left side has its value
                piece = self._typesetter.whole(term.formula)
                nodes.append(node("div", [self._math(piece)], **self._lights(flows)))
            else:
                piece = self._typesetter.operand(term.formula)
                own_flow = {"data_flow": flows[0].id} if self._is_rate else {}
                nodes.append(self._cell(piece, term.formula, flows=flows, **own_flow))
        return nodes

    def _sides(self, call: Call, flows: Sequence[Flow]) -> list[Node]:
        nodes = [self._math(node("mtext", f"{call.function}("))]
        for index, side in enumerate(call.arguments):
            if index > 0:
                nodes.append(self._math(node("mtext", ",")))
            row = self._table.binding_row(call, index)
            piece = self._typesetter.whole(side)
            nodes.append(self._cell(piece, side, flows=flows, data_binding_row=row))
        return [*nodes, self._math(node("mtext", ")"))]

    def _cell(
        self,
        piece: Node,
        formula: Formula,
        *,
        flows: Sequence[Flow],
        label: str | None = None,
        class_: str = "term",
        **attributes: Any,
    ) -> Node:
        label = self._label_of(formula) if label is None else label
        parts = [self._math(piece), self._value(formula), node("span", label, class_="label")]
        lights = self._lights(flows, shown=formula)
        return node("div", parts, class_=class_, title=label, tabindex=0, **lights, **attributes)

    def _stock_and_flows(self) -> Node:
        """Draw the state as a box, between the arrows that fill it and those that drain it."""
        name = self._line.name
        label = node("span", self._wording.labels.get(name, name))
        value = node("span", class_="value", data_value_row=self._table.state_row(name))
        colour = self._wording.colours.get(name, "currentcolor")
        stock = node("div", [label, value], class_="stock", **self._lights([]))
        inflows = [self._arrow(flow) for flow in self._flows if flow.term.is_added]
        outflows = [self._arrow(flow) for flow in self._flows if not flow.term.is_added]
        parts = [node("div", inflows, class_="inflows"), stock, node("div", outflows)]
        return node("div", parts, class_="stock-and-flows", style=f"--state:{colour}")

    def _arrow(self, flow: Flow) -> Node:
        label = self._label_of(flow.term.formula)
        arrow = node("span", class_="flow-arrow", data_share_row=self._table.share_row(flow))
        return node(
            "div",
            [node("span", label, class_="label"), arrow],
            class_="flow",
            title=label,
            data_flow=flow.id,
            **self._lights([flow]),
        )

    def _lights(self, flows: Sequence[Flow], *, shown: Formula | None = None) -> dict[str, str]:
        """Say what pointing lights: these flows, and the curve of what is shown or else changed."""
        curves = self._wording.curves
        names = [self._line.name, *(flow.state for flow in flows)]
        if isinstance(shown, Name) and shown.name in curves and not self._is_rate:
            names = [shown.name]
        lit_curves = [curves[name] for name in dict.fromkeys(names) if name in curves]
        return {
            "data_flows": " ".join(flow.id for flow in flows),
            "data_curves": json.dumps(lit_curves),
        }

    def _label_of(self, formula: Formula) -> str:
        return self._wording.labels.get(formula_text(formula), "")

    def _value(self, formula: Formula) -> Node:
        if isinstance(formula, Number):  # it is its own value
            return node("span", "\N{NO-BREAK SPACE}", class_="value")
        return node("span", class_="value", data_value_row=self._table.value_row(formula))

    def _sign(self, operator: Operator) -> Node:
        return self._math(self._notation.operator(operator))

    def _math(self, piece: Node) -> Node:
        return node("math", [self._strut, piece], displaystyle="true")


def _is_fraction(formula: Formula) -> bool:
    return isinstance(formula, Chain) and any(sign == "/" for sign, _ in formula.rest)
