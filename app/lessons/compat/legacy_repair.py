"""Repairs and parses a lesson's TOML as release fbe9b76 did. Its results must not change."""

import re
import tomllib
import unicodedata
from typing import Any

from ..errors import line_of_error

_ANY_QUOTE = '“”„«»‘’"'
_DOUBLE_QUOTE = '“”„«»"'
# A line that is a key and one string, between quotation marks of any kind.
_KEY_AND_TEXT = re.compile(
    rf"(?P<key>[^=#]*=\s*)[{_ANY_QUOTE}](?P<text>.*)[{_ANY_QUOTE}]\s*(?:#[^{_ANY_QUOTE}]*)?$"
)
# What can follow a value: a closing bracket, a comma and more, a comment, or the line's end.
_END_OF_VALUE = rf"(?=\s*(?:[\]}}]|,\s*(?:[{_DOUBLE_QUOTE}‘\]]|\w+\s*=|$)|#|$))"
_TOKEN = re.compile(
    rf"[{_DOUBLE_QUOTE}‘](?P<text>.*?)[{_DOUBLE_QUOTE}’]{_END_OF_VALUE}"
    r"|'[^']*'"  # TOML's literal string
    r"|#.*"  # a comment
    r"|(?P<character>.)"
)
_TEXT_OR_NUMBER = re.compile(
    r'"(?:\\.|[^"])*"'  # matched only so that numbers inside it are passed over
    r"|(?<==) *(?P<number>\d[\d,. ]*\d *%?|\d *%)(?= *(?:\}|, *[a-z]|#|$))"
)


def parse_as_released(text: str) -> dict[str, Any] | None:
    """Parse the text, repairing each line that the parser refuses once. Give None if that fails."""
    lines = text.split("\n")
    repaired_line_numbers = set()
    while True:
        try:
            return tomllib.loads("\n".join(lines))
        except tomllib.TOMLDecodeError as error:
            line_number = line_of_error(error) or len(lines)
        except (RecursionError, ValueError):
            return None
        if line_number in repaired_line_numbers:
            return None
        lines[line_number - 1] = _repair_line(lines[line_number - 1])
        repaired_line_numbers.add(line_number)


def _repair_line(line: str) -> str:
    """Give the line plain spaces, quotation marks and numbers, except within its strings."""
    key_and_text = _KEY_AND_TEXT.match(line)
    if key_and_text and '"""' not in line:
        key = _TOKEN.sub(_repair_token, key_and_text["key"])
        return key + _as_toml_string(key_and_text["text"])
    line = _TOKEN.sub(_repair_token, line)
    return _TEXT_OR_NUMBER.sub(_quote_number, line)


def _repair_token(token: re.Match[str]) -> str:
    if token["text"] is not None:
        return _as_toml_string(token["text"])
    character = token["character"]
    if character is None:
        return token[0]
    category = unicodedata.category(character)
    if category == "Zs":  # a space of any width
        return " "
    if category == "Cf":  # an invisible mark
        return ""
    return character.replace("−", "-")


def _as_toml_string(text: str) -> str:
    escaped = re.sub(r'(?<!\\)"', r'\\"', text)
    return f'"{escaped}"'


def _quote_number(found: re.Match[str]) -> str:
    """Put a number in quotation marks.

    It is then read like a typed number, which settles 1,500 or asks about it.
    """
    if found["number"] is None:
        return found[0]
    return f' "{found["number"]}"'
