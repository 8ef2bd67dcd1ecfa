"""Numbers as people type them, for fields, links and flags alike."""

import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from beehive_core import ParameterError
from beehive_core.table import ParameterTable, exact_text, quoted, specs

T = TypeVar("T", bound=ParameterTable)
LONGEST = 400  # characters: room for any float written out in full
MOST_TIMES = 1_000_000
# A link turns the plus of 1e+4 into a space.
_PARTS = re.compile(r"([+-]?) ?([0-9.,' ]*[0-9.,])(?:e([-+ ]?[0-9]{1,3}))?( ?%)?", re.IGNORECASE)
_USUAL = re.compile(r"0\.[0-9]{1,20}|[0-9]{1,9}")
_PLAIN_SIGNS = str.maketrans({"−": "-", "’": "'", "\u200b": " ", "\u2060": "", "\ufeff": ""})


def readings(text: str, percent: bool = False) -> list[float]:
    """What the text could mean: with a decimal point first, then with a decimal comma."""
    if _USUAL.fullmatch(text):  # as the page writes a share; most requests hold nothing else
        return [float(text)]
    if len(text) > LONGEST or any(unicodedata.category(c) == "No" for c in text):
        return []  # normalizing would turn 10² into 102
    tidy = " ".join(unicodedata.normalize("NFKC", text).translate(_PLAIN_SIGNS).split())
    parts = _PARTS.fullmatch(tidy)
    if not parts or (parts[4] and not percent):
        return []
    sign, digits, exponent = parts[1], parts[2], int(parts[3] or 0) - (2 if parts[4] else 0)
    found = []
    for point, grouping in (".", ","), (",", "."):
        whole, _, fraction = digits.partition(point)
        if re.fullmatch(rf"[1-9]\d{{0,2}}([{grouping} '])\d{{3}}(\1\d{{3}})*", whole):
            whole = re.sub(r"\D", "", whole)
        if (whole + fraction).isdigit():
            found.append(float(f"{sign}{whole}.{fraction}e{exponent}"))
    return list(dict.fromkeys(found))


def _choose(name: str, text: str, table: ParameterTable, earlier: dict[str, float]) -> float:
    spec = specs(type(table))[name]
    fitting = [value for value in readings(text, spec.is_share) if spec.allows(value)]
    if not fitting:
        raise spec.refusal(name, quoted(text))
    if spec.whole and fitting[0] >= 2**53:  # a browser, like a float, would round it
        raise ParameterError(
            f"{spec.title(name)}: {quoted(text)} is too long. Use 15 digits at most."
        )
    if len(fitting) > 1:  # a limit that other parameters set may settle it
        fitting = [x for x in fitting if _accepts(table, earlier | {name: x})] or fitting
    # 45.125 is a decimal, as the page writes it; but nobody writes 1.000 to mean one.
    if len(fitting) > 1 and ("," in text or text.rstrip().endswith("0")):
        one, other = map(exact_text, sorted(fitting))
        raise ParameterError(
            f"{spec.title(name)}: {quoted(text)} could mean {one} or {other}. "
            "Type the one you mean."
        )
    return fitting[0]


def _accepts(table: ParameterTable, values: dict[str, float]) -> bool:
    with suppress(ParameterError):
        replace(table, **values)
        return True
    return False


def edited(table: T, texts: Mapping[str, str]) -> tuple[T, list[str]]:
    """The table with every good value of texts, and a message for each bad one."""
    values: dict[str, float] = {}
    problems = []
    for name in specs(type(table)):  # in the table's order: k comes before the bees that it limits
        try:
            if name in texts:
                values[name] = _choose(name, texts[name], table, values)
        except ParameterError as error:
            problems.append(str(error))
    try:
        return replace(table, **values), problems
    except ParameterError as error:  # each is fine alone, but not all together
        problems.append(str(error))
    for name, value in values.items():
        with suppress(ParameterError):
            table = replace(table, **{name: value})
    return table, problems


def whole_number(text: str, label: str, low: int, high: int) -> int:
    for value in readings(text):
        if value.is_integer() and low <= value <= high:
            return int(value)
    raise ParameterError(
        f"{label} must be a whole number from {low} to {high}, not {quoted(text)}."
    )


def times_of(text: str) -> list[float]:
    """A list such as 0,10,25.5, or start:stop:step with the stop included."""
    ranged = ":" in text
    pieces = text.split(":" if ranged else ";" if ";" in text else ",")
    numbers = [found[0] for found in map(readings, pieces) if found]
    if len(numbers) == len(pieces) and not ranged:
        return numbers
    if len(numbers) == len(pieces) and len(numbers) in (2, 3):
        start, stop, step = (*numbers, 1)[:3]
        if step > 0 and 0 <= (steps := (stop - start) / step) <= MOST_TIMES:
            return [float(f"{start + i * step:.15g}") for i in range(int(steps + 1e-9) + 1)]
    raise ParameterError(
        f"--times must be a list such as 0,10,25.5, or start:stop:step for up to {MOST_TIMES:,} "
        f"steps, not {quoted(text)}."
    )
