"""Reads a figure of live equations as a user does: by the formula above each value."""

import json

from tests.student import unpacked
from tests.virtual_nodes import find_nodes, text_of


class ShownTerms:
    """A formula is its text on the page without spaces, such as "cwλw" for the fraction c w/λ_w."""

    def __init__(self, figure):
        self._nodes = figure["live"]["nodes"]
        self._table = unpacked(figure["live"]["table"]).astype(float)
        self.times = figure["live"]["times"]
        self._cells = {}
        for cell in find_nodes(self._nodes, attribute="tabindex"):
            self._cells.setdefault(_formula_of(cell), []).append(cell)

    @property
    def values(self):
        """Each formula's values over time. A number has none."""
        values = {}
        for formula, cells in self._cells.items():
            rows = [_value_row(cell) for cell in cells]
            if None not in rows:
                values[formula] = self._table[rows[0]]
                assert (self._table[rows] == values[formula]).all()  # wherever it stands
        return values

    def lit_at(self, column):
        sides = find_nodes(self._nodes, attribute="data-binding-row")
        lit = [side for side in sides if self._table[side[1]["data-binding-row"], column] == 1]
        return [_formula_of(side) for side in lit]

    @property
    def shares(self):
        arrows = find_nodes(self._nodes, attribute="data-share-row")
        return self._table[[attributes["data-share-row"] for _, attributes, _ in arrows]]

    def lights(self, formula):
        """Return the flows and the curves that its first cell lights."""
        _, attributes, _ = self._cells[formula][0]
        flows = attributes["data-flows"].split()
        terms = [
            text
            for flow in flows
            for text, cells in self._cells.items()
            if any(cell[1].get("data-flow") == flow for cell in cells)
        ]
        return terms, json.loads(attributes["data-curves"])


def _formula_of(cell):
    return text_of(cell[2][:1]).replace("\N{INVISIBLE TIMES}", "")


def _value_row(cell):
    return cell[2][1][1].get("data-value-row")
