"""Rewrites a lesson file as the plain TOML that its author meant, line for line.

It undoes what word processors and other languages' habits do. What it cannot make sense of, it
copies, so that TOML's parser refuses that line.
"""

import re
import unicodedata
from dataclasses import dataclass, field

from ..errors import LessonError
from .bare_numbers import as_toml, commas_are_within_numbers
from .quoted_strings import QUOTATION_MARKS, SPACE, find_text

_SPACES = re.compile(rf"{SPACE}+")
_COMMENT = re.compile(r"#.*")
_KEY = re.compile(r"[^=#\n{},;，]+")  # or a heading, such as [[step]]
# A value without quotation marks. A comma or an apostrophe between two digits belongs to it.
_WORD = re.compile(rf"(?:[^=#\n{{}}\[\],;，{QUOTATION_MARKS}]|(?<=\d)[,'’](?=\d))+")
_FRACTION_ALONE = re.compile(r",\d+")  # such as ,5
_ANY_CHARACTER = re.compile(r"[\s\S]")


@dataclass(kw_only=True)
class _Brackets:
    """A list or an inline table that is open. A list's numbers are judged together, at its end."""

    is_list: bool
    start: int  # its position in the file
    items: int = 0
    separators: str = ""
    words: dict[int, str] = field(default_factory=dict)  # by their places among the pieces


def repair_toml(source: str) -> str:
    """Return the file as TOML, or raise LessonError where it could mean two things."""
    return _Rewriter(source).rewrite()


class _Rewriter:
    """Walks through a file once, and knows whether a key or a value comes next."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._position = 0
        self._pieces: list[str] = []  # the result so far
        self._open: list[_Brackets] = []  # the innermost is last
        self._expects_value = False

    def rewrite(self) -> str:
        while self._position < len(self._source):
            self._pieces.append(self._next_piece())
        return "".join(self._pieces)

    def _next_piece(self) -> str:
        if self._take(_SPACES):
            self._note_separator(" ")
            return " "
        piece = self._take(_COMMENT)
        if not piece:
            piece = self._value() if self._expects_value else _plain(self._take(_KEY)).lower()
        return piece or self._punctuation()

    def _value(self) -> str:
        """Return the text or the word that starts here, if one does."""
        open_list = self._open_list()
        if self._source[self._position] in QUOTATION_MARKS:
            value = self._text()
        elif open_list:
            # This stands in until the list is closed.
            value = _plain(self._take(_WORD)).strip()
            if value:
                open_list.words[len(self._pieces)] = value
        else:
            word = self._take(_FRACTION_ALONE) or self._take(_WORD)
            value = as_toml(_plain(word).strip())
        if value and open_list:
            open_list.items += 1
        return value

    def _text(self) -> str:
        try:
            text = find_text(self._source, self._position, is_in_brackets=bool(self._open))
        except LessonError as error:
            raise LessonError(str(error), line=self._line_of(self._position)) from None
        if text is None:
            return ""
        self._position = text.end
        return text.toml

    def _punctuation(self) -> str:
        character = self._take(_ANY_CHARACTER)
        if character == "=":
            self._expects_value = True
        elif character in "[{":
            self._open.append(_Brackets(is_list=character == "[", start=self._position))
            self._expects_value = character == "["
        elif character in "]}" and self._open:
            self._settle_words(self._open.pop())
            self._expects_value = True
        elif character in ",;，" and self._open:
            self._note_separator(character)
            self._expects_value = self._open[-1].is_list
            return ","
        elif character == "\n":
            self._note_separator(character)
            self._expects_value = self._open_list() is not None
        return character

    def _settle_words(self, brackets: _Brackets) -> None:
        try:
            are_whole = commas_are_within_numbers(
                list(brackets.words.values()), items=brackets.items, separators=brackets.separators
            )
        except LessonError as error:
            raise LessonError(str(error), line=self._line_of(brackets.start - 1)) from None
        for place, word in brackets.words.items():
            numbers = [word] if are_whole else word.split(",")
            self._pieces[place] = ", ".join(as_toml(number) for number in numbers)

    def _note_separator(self, character: str) -> None:
        open_list = self._open_list()
        if open_list and open_list.items:
            open_list.separators += character

    def _open_list(self) -> _Brackets | None:
        if self._open and self._open[-1].is_list:
            return self._open[-1]
        return None

    def _take(self, pattern: re.Pattern[str]) -> str:
        """Move past what the pattern matches here, and return it. It may be nothing."""
        found = pattern.match(self._source, self._position)
        if found is None:
            return ""
        self._position = found.end()
        return found[0]

    def _line_of(self, position: int) -> int:
        return self._source.count("\n", 0, position) + 1


def _plain(words: str) -> str:
    """Return the words with ordinary spaces and minus signs, and no invisible marks."""
    visible = "".join(letter for letter in words if unicodedata.category(letter) != "Cf")
    return re.sub(r"\s", " ", visible).replace("−", "-")
