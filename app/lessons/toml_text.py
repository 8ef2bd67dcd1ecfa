"""Turns a lesson file's bytes into a TOML table, even after a word processor has saved it."""

import codecs
import re
import tomllib
import unicodedata
from typing import Any

from beehive_core.table import quoted

from .errors import LessonError

LONGEST_SHOWN_LINE = 60  # characters

_ANY_QUOTE = '“”„«»‘’"'
_DOUBLE_QUOTE = '“”„«»"'
# A line that is a key and one text, between quotation marks of any kind.
_KEY_AND_TEXT = re.compile(
    rf"(?P<key>[^=#]*=\s*)[{_ANY_QUOTE}](?P<text>.*)[{_ANY_QUOTE}]\s*(?:#[^{_ANY_QUOTE}]*)?$"
)
# What can follow a value: a closing bracket, a comma and more, a comment, or the line's end.
_END_OF_VALUE = rf"(?=\s*(?:[\]}}]|,\s*(?:[{_DOUBLE_QUOTE}‘\]]|\w+\s*=|$)|#|$))"
_TOKEN = re.compile(
    rf"[{_DOUBLE_QUOTE}‘](?P<text>.*?)[{_DOUBLE_QUOTE}’]{_END_OF_VALUE}"
    r"|'[^']*'"  # TOML's literal text
    r"|#.*"  # a comment
    r"|(?P<character>.)"
)
_TEXT_OR_NUMBER = re.compile(
    r'"(?:\\.|[^"])*"'  # matched only so that numbers inside it are passed over
    r"|(?<==) *(?P<number>\d[\d,. ]*\d *%?|\d *%)(?= *(?:\}|, *[a-z]|#|$))"
)
# A pattern in the parser's message, and what to tell the teacher instead.
_PLAIN_CAUSES = {
    r"overwrite|twice|Duplicate": "a key is given twice. Does each step start with [[step]]?",
    r"Unescaped|hex value": "a backslash in a text must be doubled.",
    r"Illegal character|Unterminated": "a text lacks its closing quotation mark.",
    r"Unclosed array": "a list lacks a comma or its closing ].",
    r"Unclosed inline|initial character": "settings go on one line, like { k = 500, w0 = 1 }.",
    r"Invalid value": "a text needs quotation marks, and a number must look like 0.5.",
    r"Expected '='|Invalid statement": 'a line must look like key = "text".',
    r"Expected newline": 'something follows the value. Inside a text, write " as \\".',
}


def decode_file(content: bytes) -> str:
    """Return the file's text, with plain newlines."""
    # Windows editors add a byte-order mark, or save as UTF-16.
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise LessonError("it is not UTF-8. Save it again with that encoding.", line=line) from None
    if "\0" in text or text.startswith("{\\rtf"):
        raise LessonError("it is not plain text in UTF-8. Save it again in that format.", line=1)
    return re.sub(r"\r\n?", "\n", text)


def parse_toml(text: str) -> dict[str, Any]:
    """Parse the text, repairing each line that the parser refuses once.

    No other line is touched, so a valid file keeps its meaning.
    """
    original_lines = text.split("\n")
    lines = list(original_lines)
    repaired_line_numbers = set()
    while True:
        try:
            return tomllib.loads("\n".join(lines))
        except RecursionError:
            raise LessonError("its lists are nested too deeply.", line=1) from None
        except tomllib.TOMLDecodeError as error:
            complaint, _, place = str(error).partition(" (at ")

        # The place is "line 3, column 7", or else "end of document".
        named_line = re.match(r"line (\d+)", place)
        line_number = int(named_line[1]) if named_line else len(lines)
        if line_number in repaired_line_numbers:
            shown = quoted(original_lines[line_number - 1].strip(), limit=LONGEST_SHOWN_LINE)
            raise LessonError(f"{_plain_cause(complaint)} The line is {shown}", line=line_number)
        lines[line_number - 1] = _repair_line(lines[line_number - 1])
        repaired_line_numbers.add(line_number)


def _plain_cause(complaint: str) -> str:
    for pattern, cause in _PLAIN_CAUSES.items():
        if re.search(pattern, complaint):
            return cause
    return f"{complaint}."


def _repair_line(line: str) -> str:
    """Give the line plain spaces, quotation marks and numbers, but leave its texts' words alone."""
    key_and_text = _KEY_AND_TEXT.match(line)
    if key_and_text and '"""' not in line:
        key = _TOKEN.sub(_repair_token, key_and_text["key"])
        return key + _as_toml_text(key_and_text["text"])
    line = _TOKEN.sub(_repair_token, line)
    return _TEXT_OR_NUMBER.sub(_quote_number, line)


def _repair_token(token: re.Match[str]) -> str:
    if token["text"] is not None:
        return _as_toml_text(token["text"])
    character = token["character"]
    if character is None:
        return token[0]
    category = unicodedata.category(character)
    if category == "Zs":  # a space of any width
        return " "
    if category == "Cf":  # an invisible mark
        return ""
    return character.replace("−", "-")


def _as_toml_text(text: str) -> str:
    escaped = re.sub(r'(?<!\\)"', r'\\"', text)
    return f'"{escaped}"'


def _quote_number(found: re.Match[str]) -> str:
    """In quotes, a setting is read like a typed number, which settles 1,500 or asks about it."""
    if found["number"] is None:
        return found[0]
    return f' "{found["number"]}"'
