"""Reads the numbers that a lesson file has outside quotation marks, such as 0,5 or 10.000."""

import re
import tomllib

from app.inputs.numbers import possible_values
from beehive_core.table import quoted

from ..errors import LONGEST_SHOWN_LINE, LessonError


def as_toml(word: str) -> str:
    """Put a number in quotation marks, unless TOML reads it in the only way possible.

    As a string, a setting is read like a flag, and a choice is shown as it was written.
    """
    readings = possible_values(word, allow_percent=True)
    if len(readings) > 1 or (readings and not _is_toml_value(word)):
        return f'"{word}"'
    if word.lower() in ("true", "false"):
        return word.lower()
    return word


def commas_are_within_numbers(words: list[str], *, items: int, separators: str) -> bool:
    """Tell whether each of a list's words, such as 0,5, is one number. Raise if nobody can tell.

    `words` are the list's items that have no quotation marks, taking a comma between two digits
    as part of the item. `items` counts strings too, and `separators` is all that stands between.
    """
    with_commas = [word for word in words if "," in word]
    could_be_numbers = all(possible_values(word, allow_percent=True) for word in with_commas)
    if with_commas and could_be_numbers and items > 1:
        return _is_each_word_one_number(words, separators)
    if with_commas:
        _refuse_ambiguous_split(words, is_only_item=items == 1)
    elif items == 1 and words and re.fullmatch(r"\d+( \d+)+", words[0]):
        raise LessonError(f"the list {_shown(words)} has no commas. Put one between its items.")
    return False


def _is_each_word_one_number(words: list[str], separators: str) -> bool:
    """Decide for a list such as [0,5, 1,5], whose words could each be one number or two."""
    pieces = _split_at_commas(words)
    toml_refuses = ";" in separators or not all(_is_toml_value(piece) for piece in pieces)
    if toml_refuses:
        return True
    if not any(character.isspace() for character in separators):
        return False
    # Nobody offers the same choice twice, as [0, 5, 1, 5] would.
    if _has_repeats(pieces) and not _has_repeats(words):
        return True
    apart = ", ".join(pieces)
    together = ", ".join(f'"{word}"' for word in words)
    raise LessonError(f"the numbers could mean {apart} or else {together}. Type the one you mean.")


def _refuse_ambiguous_split(words: list[str], *, is_only_item: bool) -> None:
    """Raise if splitting the words at every comma gives no sensible choices."""
    pieces = _split_at_commas(words)
    has_leading_zero = any(re.match(r"0\d", piece) for piece in pieces)  # as from 1,000
    has_repeated_numbers = all(piece.isdigit() for piece in pieces) and _has_repeats(pieces)
    if has_leading_zero or (is_only_item and has_repeated_numbers):
        raise LessonError(
            f"the commas of {_shown(words)} are unclear. Put each number in quotation marks."
        )


def _split_at_commas(words: list[str]) -> list[str]:
    return ",".join(words).split(",")


def _shown(words: list[str]) -> str:
    return quoted(", ".join(words), limit=LONGEST_SHOWN_LINE)


def _has_repeats(words: list[str]) -> bool:
    return len(set(words)) < len(words)


def _is_toml_value(word: str) -> bool:
    try:
        tomllib.loads(f"value = {word}")
    except ValueError:
        return False
    return True
