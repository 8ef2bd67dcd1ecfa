"""Finds where a string in a lesson file ends, whatever quotation marks a word processor gave it.

A string may hold quotations of its own, so marks are counted in pairs. Languages disagree on which
way a mark faces, so its position among the words counts for more than its shape.
"""

import re
from dataclasses import dataclass
from itertools import islice

from beehive_core.table import quoted

from ..errors import LessonError

MOST_MARKS = 100  # within one string; the limit keeps a garbled line from taking minutes

_DOUBLE = '"“”„‟«»″＂「」'
_SINGLE = "'‘’‚‛‹›"
QUOTATION_MARKS = _DOUBLE + _SINGLE
_OPENING_SHAPES = "“„‟«「‘‚‛‹"
_FRENCH = "«»‹›"
_NO_BREAK_SPACES = "\u00a0\u202f\u2009"

SPACE = r"(?:[^\S\n]|[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff])"  # or an invisible mark
_COMMA = rf"{SPACE}*[,;，]{SPACE}*"
_END_OF_LINE = rf"{SPACE}*(?:#(?!\d)|\n|$)"  # "#1" is more likely a rank than a comment
_NEXT_ITEM = rf"[{QUOTATION_MARKS}\]}}]|[\w-]+{SPACE}*=|[-−.\d][\d.%\s]*(?:[,;\]#]|$)"
# What follows a string that is a key's whole value, and one that stands between brackets.
_END_OF_VALUE = re.compile(_END_OF_LINE)
_END_OF_ITEM = re.compile(rf"{_END_OF_LINE}|{SPACE}*[\]}}]|{_COMMA}(?:{_NEXT_ITEM}|{_END_OF_LINE})")
# The same for a string that TOML itself can read, which needs less proof.
_END_OF_VALID_VALUE = re.compile(rf"{SPACE}*(?:[#\n]|$)")
_END_OF_VALID_ITEM = re.compile(rf"{SPACE}*(?:[,;，\]}}#\n]|$)")

_VALID_STRING = re.compile(
    r'"""(?:\\[\s\S]|[^\\])*?"{3,5}'
    r"|'''[\s\S]*?'{3,5}"
    r'|"(?:\\.|[^"\\\n])*"'
    r"|'[^'\n]*'"
)
# "Yes”, “No" is one string to TOML, but two to the teacher who edited the middle of the line.
_TWO_STRINGS_AS_ONE = re.compile(
    rf'"[^{_DOUBLE}]*[^\s{_DOUBLE}]{SPACE}*[”»]{_COMMA}(?:\w+{SPACE}*={SPACE}*)?[“«]'
)
_MARK_BESIDE_COMMA = re.compile(rf"{_COMMA}[{_DOUBLE}]|[{_DOUBLE}]{_COMMA}")
_THREE_MARKS = rf"[{_DOUBLE}](?:[{_NO_BREAK_SPACES}]*[{_DOUBLE}]){{2}}"
_MULTILINE_STRING = re.compile(
    rf"{_THREE_MARKS}(?P<content>[\s\S]*?){_THREE_MARKS}(?={_END_OF_LINE})"
)
_MARK_OR_ESCAPE = re.compile(rf"\\.|[{QUOTATION_MARKS}]")


@dataclass(frozen=True, kw_only=True)
class FoundString:
    toml: str  # the string as TOML writes it, with its quotation marks
    end: int  # the position after its closing mark


def find_string(source: str, start: int, *, is_in_brackets: bool) -> FoundString | None:
    """Return the string whose opening mark is at `start`, or None if nothing closes it."""
    valid = _VALID_STRING.match(source, start)
    if valid and _is_complete_string(valid, is_in_brackets=is_in_brackets):
        return FoundString(toml=valid[0], end=valid.end())

    multiline = _MULTILINE_STRING.match(source, start)
    if multiline:
        content = multiline["content"].strip(_NO_BREAK_SPACES)
        return FoundString(toml=f'"""{_escape(content)}"""', end=multiline.end())

    closing = _closing_mark(source, start, _END_OF_ITEM if is_in_brackets else _END_OF_VALUE)
    if closing is None:
        return None
    content = source[start + 1 : closing]
    if is_in_brackets and source[start] in _DOUBLE and _is_two_strings_short_of_a_mark(content):
        raise LessonError(f"a quotation mark is missing in {quoted(content)}. Add it.")
    if source[start] in _FRENCH or source[closing] in _FRENCH:
        content = content.strip()  # the spaces in « oui » belong to the marks
    if source[start] == "'":
        content = content.replace("\\", "\\\\")  # between these, TOML takes a backslash as it is
    return FoundString(toml=f'"{_escape(content)}"', end=closing + 1)


def _is_complete_string(valid: re.Match[str], *, is_in_brackets: bool) -> bool:
    ending = _END_OF_VALID_ITEM if is_in_brackets else _END_OF_VALID_VALUE
    if not ending.match(valid.string, valid.end()):
        return False
    return not (is_in_brackets and _TWO_STRINGS_AS_ONE.match(valid[0]))


def _is_two_strings_short_of_a_mark(content: str) -> bool:
    """Tell whether the content is really two strings, one of which lacks a mark.

    In [“Yes, “No”] it seems to be Yes, “No: a mark without a partner, beside a comma.
    """
    marks = [character for character in content if character in _DOUBLE]
    return len(marks) % 2 == 1 and _MARK_BESIDE_COMMA.search(content) is not None


def _closing_mark(source: str, start: int, ending: re.Pattern[str]) -> int | None:
    """Return the position of the mark that pairs with the one at `start` and ends the value."""
    family = _DOUBLE if source[start] in _DOUBLE else _SINGLE
    marks = _marks_in_rest_of_line(source, start)
    open_quotations = 0
    seemed_closed = False  # a mark seemed to close the string, though the value went on
    second_string_start = None  # the first mark that opened a quotation after that
    for mark in marks:
        if source[mark] not in family:
            continue
        if _opens(source, mark, string_start=start):
            open_quotations += 1
            if seemed_closed and second_string_start is None:
                second_string_start = mark
        elif open_quotations:
            open_quotations -= 1
        elif ending.match(source, mark + 1):
            return mark
        else:
            seemed_closed = True

    # The marks do not pair up, so take the first that could end the value. An apostrophe is
    # the last resort.
    for mark in sorted(marks, key=lambda mark: source[mark] not in family):
        if ending.match(source, mark + 1):
            if second_string_start is not None and second_string_start < mark:
                raise LessonError(
                    "two texts follow each other. Put a comma between them, or quotation marks "
                    "around the whole."
                )
            return mark
    return None


def _marks_in_rest_of_line(source: str, start: int) -> list[int]:
    """Return the positions of the marks after `start`, without apostrophes within words."""
    line_end = source.find("\n", start)
    if line_end < 0:
        line_end = len(source)
    marks = []
    for found in islice(_MARK_OR_ESCAPE.finditer(source, start + 1, line_end), MOST_MARKS):
        position = found.start()
        is_in_word = (
            source[position - 1].isalpha() and source[position + 1 : position + 2].isalpha()
        )
        is_apostrophe = found[0] in _SINGLE and is_in_word
        if not found[0].startswith("\\") and not is_apostrophe:
            marks.append(position)
    return marks


def _opens(source: str, position: int, *, string_start: int) -> bool:
    """Tell whether a mark inside a string opens a quotation, or else closes one."""
    mark = source[position]
    before = source[position - 1]
    after = source[position + 1 : position + 2] or "\n"
    if mark in "«‹" and after in _NO_BREAK_SPACES:
        return True
    if mark in "»›" and before.isspace() and not after.isalnum():
        return False
    has_gap_before = position == string_start + 1 or before.isspace() or before in "([{"
    has_gap_after = after.isspace() or after in ",;.:?!)]}"
    if has_gap_before and not has_gap_after:
        return True
    if not has_gap_before and (has_gap_after or after in QUOTATION_MARKS):
        return False
    return mark in _OPENING_SHAPES


def _escape(content: str) -> str:
    """Escape straight quotation marks. A curly one needs no backslash, and TOML allows it none."""

    def escaped(found: re.Match[str]) -> str:
        character = found[0][-1]
        if character == '"':
            return '\\"'
        return character if character in QUOTATION_MARKS else found[0]

    return _MARK_OR_ESCAPE.sub(escaped, content)
