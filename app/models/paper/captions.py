"""Writes a table's parameters for a figure's caption."""

from collections.abc import Iterable
from functools import lru_cache

from beehive_core.table import ParameterTable, exact_text, specs


def format_parameters(table: ParameterTable, names: Iterable[str] | None = None) -> str:
    """List the named parameters, or else all of the table's, as in "ε_q = 0.3, k = 10000"."""
    if names is None:
        names = specs(type(table))
    return _format_parameters(table, tuple(names))


@lru_cache(maxsize=64)  # every chart of one reply asks for the same text
def _format_parameters(table: ParameterTable, names: tuple[str, ...]) -> str:
    table_specs = specs(type(table))
    parts = []
    for name in names:
        spec = table_specs[name]
        symbol = spec.symbol or spec.label.lower()
        parts.append(f"{symbol} = {exact_text(getattr(table, name))}")
    return ", ".join(parts)
