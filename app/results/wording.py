"""How numbers and symbols are written, on the page and in figures."""

import re
from collections.abc import Iterable

from beehive_core import Params
from beehive_core.params import SPECS
from beehive_core.table import plain

SUBSCRIPT = re.compile(r"\b([ελuwd])_([qwd0])\b")


def figures(value: float, digits: int = 3) -> str:
    """Whole numbers from 100 up, and significant digits below."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.{digits}g}"


def bees(value: float) -> str:
    return f"{value:,.0f}" if value >= 10 else f"{value:.1f}".removesuffix(".0")


def settings(p: Params, names: Iterable[str] = SPECS) -> str:
    return ", ".join(f"{SPECS[name].symbol} = {plain(getattr(p, name))}" for name in names)
