"""Tells which parameter a heading names, or may name. docs/tables.md has the main rules."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from enum import Enum, auto

from .axes import Axis
from .heading_words import plain_heading, split_off_note, words_of
from .units import Unit, unit_of

_LONGEST_SPELLING = 120  # characters; a longer heading is prose
_SIMILAR_NAME = 0.75  # of difflib's scale, on which 1 is the same name


_TRANSFORMS = {"log", "ln", "lg", "logit", "sqrt", "exp", "inv", "inverse"}
_FACTORS = {"*", "1", "2", "10", "100"}
_REPEAT_SUFFIX = re.compile(r"\.+[1-9]\d*$")  # pandas and R rename a second k to k.1 or k...2
_LOST_NOTE = re.compile(r"\.\.\.$")  # R puts a dot for each character of a note such as (%)
_NOTE_D = re.compile(r"[(\[]d[)\]]$")  # days, or drones


class Certainty(Enum):
    """How sure a heading is to name its parameter."""

    CLEAR = auto()
    LETTER = auto()  # the parameter's symbol, such as T, which other quantities have too
    POSSIBLE = auto()  # the parameter, or else another quantity, as in "log k"
    UNUSABLE = auto()  # the parameter, but in doubtful units or for a second time


@dataclass(frozen=True, kw_only=True)
class Meaning:
    """What a heading says of its column."""

    axes: tuple[Axis, ...]  # several if it could name any of them
    certainty: Certainty
    is_percent: bool = False

    @property
    def axis(self) -> Axis:
        return self.axes[0]

    @property
    def is_readable(self) -> bool:
        return self.certainty in (Certainty.CLEAR, Certainty.LETTER)


class HeadingReader:
    """Reads headings for one model, whose parameters are the axes on offer."""

    def __init__(self, offered: Mapping[str, Axis]) -> None:
        self.offered = offered
        self._spellings: dict[str, list[set[str]]] = {}  # by parameter: the words of each
        self._vocabulary: dict[str, set[str]] = {}  # by parameter: the words of all of them
        self._joined: dict[str, tuple[str, ...]] = {}  # by a name written as one word: its words
        self._letters: dict[str, str] = {}  # the parameter of each symbol such as T
        self._known: dict[str, Meaning | None] = {}
        for name, axis in offered.items():
            self._learn(name, axis)

    def other_label(self, name: str) -> str:
        """Return a label that tables have for a parameter besides the page's, or else its name."""
        return name

    def completions(self, heading: str) -> tuple[str, ...]:
        """Return the parameters that a heading may have named before it lost a part."""
        return ()

    def _learn(self, name: str, axis: Axis) -> None:
        spellings = [words_of(text) for text in (name, axis.spec.label, self.other_label(name))]
        self._spellings[name] = [set(words) for words in spellings]
        self._vocabulary[name] = set(words_of(axis.spec.symbol)).union(*spellings)
        for text in name, name.replace("eps", "epsilon"), axis.spec.label:
            self._joined[re.sub(r"[\W_]", "", text.lower())] = words_of(text)
        if len(axis.spec.symbol) == 1 and words_of(axis.spec.symbol) != words_of(name):
            self._letters[axis.spec.symbol] = name

    def read(self, heading: str) -> Meaning | None:
        """Return what the heading says, or None if it is that of some other quantity."""
        if len(heading.strip()) > _LONGEST_SPELLING:
            return None
        if heading not in self._known:
            self._known[heading] = self._read(plain_heading(heading))
        return self._known[heading]

    def unit_in(self, text: str, axis: Axis) -> Unit:
        """Classify a cell of a row of units. It may repeat the parameter's own words."""
        words = set(self._words(text)) - self._vocabulary[axis.name]
        return unit_of(words, axis.spec, is_note=True)

    def similar_parameter(self, heading: str) -> Axis | None:
        """Return the parameter that a heading may have been meant for, as a hint."""
        words = self._words(heading[:_LONGEST_SPELLING])
        name = self._best_match(words)
        similar = get_close_matches("_".join(words), self.offered, n=1, cutoff=_SIMILAR_NAME)
        name = similar[0] if similar else name
        return None if name is None else self.offered[name]

    def _read(self, heading: str) -> Meaning | None:
        meaning = self._read_name_and_note(heading)
        if meaning is None and _REPEAT_SUFFIX.search(heading):
            first = self._read_name_and_note(_REPEAT_SUFFIX.sub("", heading))
            is_repeat = first is not None and first.certainty is Certainty.CLEAR
            return replace(first, certainty=Certainty.UNUSABLE) if first and is_repeat else None
        if meaning is None:
            return self._read_letter(heading) or self._read_incomplete_name(heading)
        if _LOST_NOTE.search(heading) and meaning.axis.spec.is_share:
            return replace(meaning, certainty=Certainty.POSSIBLE)
        if _NOTE_D.search(heading):
            in_days = self._read_name_and_note(_NOTE_D.sub("(days)", heading))
            if in_days is not None and in_days.axis != meaning.axis:
                return Meaning(axes=(in_days.axis, meaning.axis), certainty=Certainty.POSSIBLE)
        return meaning

    def _read_name_and_note(self, heading: str) -> Meaning | None:
        name_words, note_words = (self._words(part) for part in split_off_note(heading))
        words = name_words + note_words
        name = self._best_match(words)
        if name is None:
            return None
        axis, vocabulary = self.offered[name], self._vocabulary[name]
        extra_in_name = set(name_words) - vocabulary
        unit_in_name = unit_of(extra_in_name, axis.spec, is_note=False)
        units = {unit_in_name, unit_of(set(note_words) - vocabulary, axis.spec, is_note=True)}
        # The subject of "k (bees)" is k, but "Bees (k)" may be bees in thousands. It is the first
        # word, except that a word for counting may come before a whole number: "n_years".
        is_counted = axis.spec.whole and vocabulary.isdisjoint(note_words)
        is_subject = words[0] in vocabulary or is_counted

        if unit_in_name is Unit.UNKNOWN:
            is_named_in_note = any(
                len(spelling) > 1 and spelling <= set(note_words)
                for spelling in self._spellings[name]
            )
            if not is_named_in_note and not _may_change_the_value(
                extra_in_name, is_subject=is_subject
            ):
                return None
            certainty = Certainty.POSSIBLE
        elif Unit.UNKNOWN in units or not is_subject:
            certainty = Certainty.POSSIBLE
        elif Unit.SCALED in units:
            certainty = Certainty.UNUSABLE
        elif Unit.PERCENT in units and not axis.spec.is_share:
            certainty = Certainty.POSSIBLE
        else:
            certainty = Certainty.CLEAR
        return Meaning(axes=(axis,), certainty=certainty, is_percent=Unit.PERCENT in units)

    def _read_letter(self, heading: str) -> Meaning | None:
        """Read a symbol such as T. Its case matters, as t is the time and N the population."""
        letter, note = split_off_note(heading)
        name = self._letters.get(letter.strip("#$ "))
        meaning = None if name is None else self._read_name_and_note(f"{name} {note}")
        if meaning is None or meaning.certainty is Certainty.POSSIBLE:  # such as T (°C)
            return None
        certainty = Certainty.LETTER if meaning.is_readable else Certainty.POSSIBLE
        return replace(meaning, certainty=certainty)

    def _read_incomplete_name(self, heading: str) -> Meaning | None:
        names = self.completions(heading)
        axes = tuple(self.offered[name] for name in names if name in self.offered)
        return Meaning(axes=axes, certainty=Certainty.POSSIBLE) if axes else None

    def _words(self, text: str) -> list[str]:
        return [part for word in words_of(text) for part in self._joined.get(word, (word,))]

    def _best_match(self, words: list[str]) -> str | None:
        """Return the parameter that is spelled among the words, and leaves the fewest over."""
        present = set(words)
        names = [
            name
            for name, spellings in self._spellings.items()
            if any(spelling <= present for spelling in spellings)
        ]
        return min(names, key=lambda name: len(present - self._vocabulary[name]), default=None)


def _may_change_the_value(extra_words: set[str], *, is_subject: bool) -> bool:
    """Tell whether a heading's extra words could be a transform of its parameter.

    "log k", "1/k" and "k*" may be all that a file says of k, unlike "k_measured".
    """
    if not any(word.isalnum() for word in extra_words):
        return True
    is_numbered = is_subject and all(word.isdigit() for word in extra_words)  # such as k2
    return extra_words <= _TRANSFORMS | _FACTORS and not is_numbered
