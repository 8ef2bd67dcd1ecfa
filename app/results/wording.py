"""How numbers and symbols are written, on the page and in figures."""

import re
from collections.abc import Iterable
from functools import lru_cache

from beehive_core import Params
from beehive_core.equilibrium import REGIONS
from beehive_core.table import ParameterTable, exact_text, specs

OURS = "Our model, not the paper's"
NO_WORKERS = "With no starting workers, every hive dies out."
SUBSCRIPT = re.compile(r"\b([ελuwd])_([qwd0])\b")


def format_number(value: float, digits: int = 3) -> str:
    """Whole numbers from 100 up, and significant digits below."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.{digits}g}"


def format_amount(value: float) -> str:
    """A result for a reader, who has no use for an exponent."""
    if 0 < value < 1e-3:
        return "under 0.001"
    return "over a billion" if value > 1e9 else format_number(value)


def format_percent(share: float) -> str:
    """With a decimal where a whole number would pass for nothing, or for all."""
    return f"{share:.1%}" if 0.0005 < share < 0.01 or 0.985 < share < 0.9995 else f"{share:,.0%}"


def format_bees(value: float) -> str:
    return f"{value:,.0f}" if value >= 10 else f"{value:.1f}".removesuffix(".0")


def format_parameters(table: ParameterTable, names: Iterable[str] | None = None) -> str:
    return _settings(table, None if names is None else tuple(names))


@lru_cache(maxsize=64)  # each chart of an answer asks
def _settings(table: ParameterTable, names: tuple[str, ...] | None) -> str:
    rows = specs(type(table))
    return ", ".join(
        f"{rows[name].symbol or rows[name].label.lower()} = {exact_text(getattr(table, name))}"
        for name in (rows if names is None else names)
    )


def region_key(p: Params) -> str:
    return "; ".join(f"{x} {words}" for x, words in REGIONS.items()) if p.w0 else NO_WORKERS
