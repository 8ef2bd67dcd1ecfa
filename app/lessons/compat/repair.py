"""Rewrites a lesson file as the plain TOML that its author meant, line for line.

It undoes what word processors and other languages' habits do. What it cannot make sense of, it
copies, so that TOML's parser refuses that line.
"""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, field

from ..errors import LessonError
from .bare_numbers import as_toml, commas_are_within_numbers
from .quoted_strings import QUOTATION_MARKS, SPACE, find_string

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
    words: dict[int, str] = field(default_factory=dict)  # by their indices in the tokens


def repair_toml(source: str, *, exact_keys: Collection[str] = ()) -> str:
    """Return the file as TOML, or raise LessonError where it could mean two things.

    All keys but `exact_keys` are put in lower case.
    """
    return _Repairer(source, exact_keys).repair()


class _Repairer:
    """A lexer that repairs each token in one pass, and tracks if a key or a value comes next."""

    def __init__(self, source: str, exact_keys: Collection[str]) -> None:
        self._source = source
        self._exact_keys = exact_keys
        self._position = 0
        self._tokens: list[str] = []  # the result so far
        self._open: list[_Brackets] = []  # the innermost is last
        self._expects_value = False

    def repair(self) -> str:
        while self._position < len(self._source):
            self._tokens.append(self._next_token())
        return "".join(self._tokens)

    def _next_token(self) -> str:
        if self._take(_SPACES):
            self._note_separator(" ")
            return " "
        token = self._take(_COMMENT)
        if not token:
            token = self._value() if self._expects_value else self._key()
        return token or self._punctuation()

    def _key(self) -> str:
        """Return the key or the heading that starts here, if one does."""
        parts = _plain(self._take(_KEY)).split(".")
        return ".".join(
            part if part.strip(" \"'") in self._exact_keys else part.lower() for part in parts
        )

    def _value(self) -> str:
        """Return the string or the word that starts here, if one does."""
        open_list = self._open_list()
        if self._source[self._position] in QUOTATION_MARKS:
            value = self._string()
        elif open_list:
            # This is a placeholder until the list is closed.
            value = _plain(self._take(_WORD)).strip()
            if value:
                open_list.words[len(self._tokens)] = value
        else:
            word = self._take(_FRACTION_ALONE) or self._take(_WORD)
            value = as_toml(_plain(word).strip())
        if value and open_list:
            open_list.items += 1
        return value

    def _string(self) -> str:
        try:
            string = find_string(self._source, self._position, is_in_brackets=bool(self._open))
        except LessonError as error:
            raise LessonError(str(error), line=self._line_of(self._position)) from None
        if string is None:
            return ""
        self._position = string.end
        return string.toml

    def _punctuation(self) -> str:
        character = self._take(_ANY_CHARACTER)
        if character == "=":
            self._expects_value = True
        elif character in "[{":
            self._open.append(_Brackets(is_list=character == "[", start=self._position))
            self._expects_value = character == "["
        elif character in "]}" and self._open:
            self._resolve_words(self._open.pop())
            self._expects_value = True
        elif character in ",;，" and self._open:
            self._note_separator(character)
            self._expects_value = self._open[-1].is_list
            return ","
        elif character == "\n":
            self._note_separator(character)
            self._expects_value = self._open_list() is not None
        return character

    def _resolve_words(self, brackets: _Brackets) -> None:
        try:
            are_single_numbers = commas_are_within_numbers(
                list(brackets.words.values()), items=brackets.items, separators=brackets.separators
            )
        except LessonError as error:
            raise LessonError(str(error), line=self._line_of(brackets.start - 1)) from None
        for index, word in brackets.words.items():
            numbers = [word] if are_single_numbers else word.split(",")
            self._tokens[index] = ", ".join(as_toml(number) for number in numbers)

    def _note_separator(self, character: str) -> None:
        open_list = self._open_list()
        if open_list and open_list.items:
            open_list.separators += character

    def _open_list(self) -> _Brackets | None:
        if self._open and self._open[-1].is_list:
            return self._open[-1]
        return None

    def _take(self, pattern: re.Pattern[str]) -> str:
        """Consume and return what the pattern matches here, which may be nothing."""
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
