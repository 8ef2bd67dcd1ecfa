"""Writes users' text into CSV files so that a spreadsheet shows it, and a script reads it."""

import codecs
import re

# Without it, Excel reads a file in the system's code page, and garbles ε and ü.
BYTE_ORDER_MARK = codecs.BOM_UTF8

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")  # Japanese Excel runs the wide ones
# Signed numbers, and dashes that stand for a missing value. Neither can run, and scripts read both.
_HARMLESS = re.compile(r"[+-]+|[+-]([\d.,' \xa0\u202f]+(e[+-]?\d+)? ?%?|inf|nan)", re.IGNORECASE)


def guard_formula(text: str) -> str:
    """Guard against CSV injection: put an apostrophe before a text that would run as a formula."""
    stripped = text.strip()
    if stripped.startswith(_FORMULA_STARTS) and not _HARMLESS.fullmatch(stripped):
        return f"'{text}"
    return text
