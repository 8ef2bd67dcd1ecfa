"""Reads numbers as people type them, such as 0,5 or 30 % or 10'000."""

import re
import unicodedata

from beehive_core.table import ParameterError, quoted

LONGEST_NUMBER = 400  # characters: room for any float written out in full

# How the page itself writes most values. Most requests hold nothing else.
_SIMPLE_NUMBER = re.compile(r"0\.[0-9]{1,20}|[0-9]{1,9}")
_TYPED_NUMBER = re.compile(
    r"(?P<sign>[+-]?) ?"
    r"(?P<digits>[0-9.,' ]*[0-9.,])"
    r"(?:e(?P<exponent>[-+ ]?[0-9]{1,3}))?"  # a link turns the plus of 1e+4 into a space
    r"(?P<percent> ?%)?",
    re.IGNORECASE,
)
_TO_PLAIN_CHARACTERS = str.maketrans(
    {"−": "-", "’": "'", "\u200b": " ", "\u2060": "", "\ufeff": ""}
)


def possible_values(text: str, *, allow_percent: bool = False) -> list[float]:
    """Return what the text could mean: with a decimal point first, then with a decimal comma.

    "1,500" gives [1500, 1.5], and text that is no number gives an empty list.
    """
    if _SIMPLE_NUMBER.fullmatch(text):
        return [float(text)]
    readings = values_by_decimal_mark(text, allow_percent=allow_percent)
    return list(dict.fromkeys(readings.values()))


def values_by_decimal_mark(text: str, *, allow_percent: bool = False) -> dict[str, float]:
    """Return the text's value for each of "." and "," that could be its decimal mark."""
    if len(text) > LONGEST_NUMBER or _has_superscript_or_fraction(text):
        return {}
    number = _TYPED_NUMBER.fullmatch(_normalize(text))
    if not number:
        return {}

    exponent = int(number["exponent"] or "0")
    if number["percent"]:
        if not allow_percent:
            return {}
        exponent -= 2

    values = {}
    for decimal_mark, thousands_mark in (".", ","), (",", "."):
        whole, _, fraction = number["digits"].partition(decimal_mark)
        whole = _remove_thousands_marks(whole, thousands_mark)
        if (whole + fraction).isdigit():
            values[decimal_mark] = float(f"{number['sign']}{whole}.{fraction}e{exponent}")
    return values


def likely_values(text: str, *, allow_percent: bool = False) -> list[float]:
    """Return the plausible readings of a number that has no range to rule one out."""
    values = possible_values(text, allow_percent=allow_percent)
    return values if may_have_a_thousands_mark(text) else values[:1]


def may_have_a_thousands_mark(text: str) -> bool:
    """Tell whether a number's mark could be a thousands separator.

    45.125 is a decimal, as the page writes it, but nobody writes 1.000 to mean one.
    """
    return "," in text or text.rstrip().endswith("0")


def _has_superscript_or_fraction(text: str) -> bool:
    """Tell whether the text has a character such as ² or ½.

    These must be refused before normalizing, which would turn 10² into 102.
    """
    return any(unicodedata.category(character) == "No" for character in text)


def _normalize(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).translate(_TO_PLAIN_CHARACTERS)
    return " ".join(plain.split())


def _remove_thousands_marks(digits: str, mark: str) -> str:
    """Remove the thousands separators.

    The digits must be in groups of three, so 1,00,0 stays unreadable.
    """
    grouped = rf"[1-9]\d{{0,2}}([{mark} '])\d{{3}}(\1\d{{3}})*"
    if re.fullmatch(grouped, digits):
        return re.sub(r"\D", "", digits)
    return digits


def parse_whole_number(text: str, *, label: str, low: int, high: int) -> int:
    """Read a whole number from low to high. The label names it in the error."""
    for value in possible_values(text):
        if value.is_integer() and low <= value <= high:
            return int(value)
    raise ParameterError(
        f"{label} must be a whole number from {low} to {high}, not {quoted(text)}."
    )
