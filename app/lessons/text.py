"""A lesson file's bytes as a table, also as word processors and Windows leave them."""

import re
import tomllib
import unicodedata
from typing import Any

from beehive_core.table import quoted

_QUOTES = "“”„«»‘’"
_DOUBLE = '"“”„«»'
# A text between any quotation marks, which ends where a value can.
_WHOLE = re.compile(rf"""^([^=#]*=\s*)[{_QUOTES}"](.*)[{_QUOTES}"](\s*(?:#[^{_QUOTES}"]*)?)$""")
_PIECES = re.compile(
    rf"""[{_DOUBLE}‘](.*?)[{_DOUBLE}’]"""
    rf"""(?=\s*(?:[\]}}]|,\s*(?:[{_DOUBLE}‘\]]|\w+\s*=|$)|#|$))|'[^']*'|#.*|(.)"""
)
_CAUSES = (
    (r"overwrite|twice|Duplicate", "a key is given twice. Does each step start with [[step]]?"),
    (r"Unescaped|hex value", "a backslash in a text must be doubled."),
    (r"Illegal character|Unterminated", "a text lacks its closing quotation mark."),
    (r"Unclosed array", "a list lacks a comma or its closing ]."),
    (r"Unclosed inline|initial character", "settings go on one line, like { k = 500, w0 = 1 }."),
    (r"Invalid value", "a text needs quotation marks, and a number must look like 0.5."),
    (r"Expected '='|Invalid statement", 'a line must look like key = "text".'),
    (r"Expected newline", 'something follows the value. Inside a text, write " as \\".'),
)


class LessonError(ValueError):
    """Why a lesson is left out. Where no line is known yet, `key` leads to it."""

    def __init__(self, cause: str, line: int = 0, key: str = "") -> None:
        super().__init__(cause)
        self.line, self.key = line, key


def decoded(raw: bytes) -> str:
    try:  # Windows editors add a byte-order mark, or save as UTF-16
        text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = raw[: error.start].count(b"\n") + 1
        raise LessonError("it is not UTF-8. Save it again with that encoding.", line) from None
    if "\0" in text or text.startswith("{\\rtf"):
        raise LessonError("it is not plain text in UTF-8. Save it again in that format.", 1)
    return re.sub(r"\r\n?", "\n", text)


def _straight(text: str) -> str:
    return '"' + re.sub(r'(?<!\\)"', r'\\"', text) + '"'


def _mended(line: str) -> str:
    """Outside its texts, a line gets plain spaces, quotation marks and decimal points."""

    def piece(found: re.Match[str]) -> str:
        if found[1] is not None:
            return _straight(found[1])
        kind = unicodedata.category(found[2]) if found[2] else ""
        return {"Zs": " ", "Cf": ""}.get(kind, found[0].replace("−", "-") if kind else found[0])

    if (whole := _WHOLE.match(line)) and '"""' not in line:
        return _PIECES.sub(piece, whole[1]) + _straight(whole[2])
    line = _PIECES.sub(piece, line)
    # As text, a setting is read like a typed number, which settles 1,500 or asks.
    setting = r'"(?:\\.|[^"])*"|(?<==) *(\d[\d,. ]*\d *%?|\d *%)(?= *(?:\}|, *[a-z]|#|$))'
    return re.sub(setting, lambda x: f' "{x[1]}"' if x[1] else x[0], line)


def parsed(text: str) -> dict[str, Any]:
    """Only a line that the parser refuses is mended, so a valid file keeps its meaning."""
    lines, tried = text.split("\n"), set()
    while True:
        try:
            return tomllib.loads("\n".join(lines))
        except tomllib.TOMLDecodeError as error:
            words, _, place = str(error).partition(" (at ")
            number = int(found[1]) if (found := re.match(r"line (\d+)", place)) else len(lines)
        except RecursionError:
            raise LessonError("its lists are nested too deeply.", 1) from None
        if number in tried:
            cause = next((x for pattern, x in _CAUSES if re.search(pattern, words)), f"{words}.")
            shown = quoted(text.split("\n")[number - 1].strip(), 60)
            raise LessonError(f"{cause} The line is {shown}", number)
        tried.add(number)
        lines[number - 1] = _mended(lines[number - 1])


def line_of(text: str, step: int, key: str) -> int:
    """Where a key of a step is written, or else where the step starts. Step 0 is the heading."""
    seen, start = 0, 1
    for number, line in enumerate(text.split("\n"), 1):
        if re.match(r"\s*\[\[\s*step\s*\]\]", line):
            seen += 1
            start = number if seen == step else start
        elif seen == step and key and re.match(rf"\s*(\[step\.)?{re.escape(key)}\s*[=.\]]", line):
            return number
    return start
