"""Turns a lesson file's bytes into a TOML table, even after a word processor has saved it."""

import codecs
import re
import tomllib
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from beehive_core.table import quoted

from .compat.repair import repair_toml
from .errors import LONGEST_SHOWN_LINE, LessonError, line_of_error

# Shift+Enter and a page break, where they stand before a key, a heading, a comment or the end.
_SOFT_LINE_BREAK = re.compile(r"[\v\f\x85\u2028\u2029](?=\s{0,80}(?:[\w.]+\s*=|\[\[|#|$))")
# A pattern in the parser's message, and what to tell the teacher instead.
_PLAIN_CAUSES = {
    r"overwrite|twice|Duplicate": "a key is given twice. Does each step start with [[step]]?",
    r"Unescaped|hex value": "a backslash in a text must be doubled.",
    r"Illegal character|Unterminated": "a text lacks its closing quotation mark.",
    r"Unclosed array": "a list lacks a comma or its closing ].",
    r"Unclosed inline|initial character": "settings go on one line, like { k = 500, w0 = 1 }.",
    r"Invalid value": (
        "a text needs a quotation mark at each end, on one line, and a number must look like 0.5."
    ),
    r"Expected '='|Invalid statement": 'a line must look like key = "text".',
    r"Expected newline": 'something follows the value. Inside a text, write " as \\".',
}


@dataclass(frozen=True, kw_only=True)
class ParsedFile:
    table: dict[str, Any]
    text: str  # in which to look for the line of a mistake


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


def parse_as_meant(text: str, *, exact_keys: Collection[str] = ()) -> ParsedFile:
    """Parse the text as its author meant it, or raise LessonError.

    Keys ignore case, apart from `exact_keys`.
    """
    text = _SOFT_LINE_BREAK.sub("\n", text)
    toml = repair_toml(text, exact_keys=exact_keys)
    try:
        return ParsedFile(table=tomllib.loads(toml), text=toml)
    except RecursionError:
        raise LessonError("its lists are nested too deeply.", line=1) from None
    except tomllib.TOMLDecodeError as error:
        lines = text.split("\n")
        line_number = line_of_error(error) or len(lines)
        cause = _plain_cause(str(error).partition(" (at ")[0])
        shown = quoted(lines[line_number - 1].strip(), limit=LONGEST_SHOWN_LINE)
        raise LessonError(f"{cause} The line is {shown}", line=line_number) from None
    except ValueError:  # Python refuses to read a whole number of thousands of digits
        raise LessonError("one of its numbers is too long.") from None


def _plain_cause(complaint: str) -> str:
    for pattern, cause in _PLAIN_CAUSES.items():
        if re.search(pattern, complaint):
            return cause
    return f"{complaint}."
