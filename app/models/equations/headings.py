"""Tells which parameter of typed equations a heading of a user's table names."""

from collections.abc import Mapping

from app.inputs.axes import Axis
from app.inputs.heading_words import plain_heading, split_off_note, words_of
from app.inputs.headings import Certainty, Meaning
from app.inputs.units import Unit, unit_of
from app.models.paper.headings import PaperHeadings
from beehive_core import equations
from beehive_core.equations.reader.spelling import plain_name

_LONGEST_SYMBOL = 2  # letters; the case of a longer name can hardly mean anything
_RATE_WORDS = {"daily"}  # as `words_of` gives "per day"


class EquationHeadings(PaperHeadings):
    """Reads the paper's parameters as loosely as ever, but a text's own only by name or label.

    We do not know what those mean, so W is not w, and no other words can stand for them.
    """

    def __init__(self, typed: equations.Model, offered: Mapping[str, Axis]) -> None:
        self._own = typed.system.own_parameters
        self._other_names = {*typed.states, *typed.system.quantities}
        super().__init__({name: axis for name, axis in offered.items() if name not in self._own})
        self.offered = offered

    def read(self, heading: str) -> Meaning | None:
        plain = plain_heading(heading).strip("#$ ")
        title, note = split_off_note(plain)
        if name := self._own_parameter(plain):  # a label may have a comma or brackets
            note = ""
        else:
            name = self._own_parameter(title.strip())
        if name is None:
            return None if plain_name(title.strip()) in self._other_names else super().read(heading)
        axis = self.offered[name]
        is_clear = self.unit_in(note, axis) is Unit.OURS
        return Meaning(axes=(axis,), certainty=Certainty.CLEAR if is_clear else Certainty.POSSIBLE)

    def unit_in(self, text: str, axis: Axis) -> Unit:
        if axis.name not in self._own:
            return super().unit_in(text, axis)
        return unit_of(set(words_of(text)) - _RATE_WORDS, axis.spec, is_note=True)

    def similar_parameter(self, heading: str) -> Axis | None:
        for name in self._own:
            if name.casefold() == heading.casefold():
                return self.offered[name]
        return super().similar_parameter(heading)

    def _own_parameter(self, title: str) -> str | None:
        name = plain_name(title)
        if name in self._own:
            return name
        if name in self.offered or name in self._other_names or len(name) <= _LONGEST_SYMBOL:
            return None
        matches = [
            own
            for own, line in self._own.items()
            if own.casefold() == name.casefold() or line.label.casefold() == title.casefold()
        ]
        return matches[0] if len(matches) == 1 else None
