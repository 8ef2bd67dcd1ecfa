"""Hives that a user keeps for comparison, and their text in a link."""

from dataclasses import dataclass, field, replace
from urllib.parse import quote

from beehive_core import ParameterError
from beehive_core.table import quoted

from .hive import Hive
from .kept_values import kept_hive, kept_text, read_kept_values, split_kept_text, values_to_keep
from .model import Model
from .model_set import ModelSet
from .parameters import LinkValues
from .text import valid_text

MAX_PINS = 4
LONGEST_NAME = 30


@dataclass(frozen=True)
class Pin:
    """A hive that the user has kept. The charts draw it, and a table compares it."""

    values: LinkValues = field(hash=False)  # as kept_values.py describes them
    number: int  # from 1 to MAX_PINS; it stays when another pin is removed
    name: str = ""

    def hive(self, model: Model) -> Hive:
        return kept_hive(model, self.values)

    @property
    def label(self) -> str:
        if self.name:
            return f"Pin {self.number}: {self.name}"
        return f"Pin {self.number}"


Pins = tuple[Pin, ...]


def add_pin(pins: Pins, hive: Hive, models: ModelSet) -> Pins:
    noun = hive.model.noun
    values = values_to_keep(hive)
    pinned = [{**models.defaults, **pin.values} for pin in pins]
    if {**models.defaults, **values} in pinned:
        raise ParameterError(f"This {noun} is pinned already. Change something, then pin it.")
    if len(pins) == MAX_PINS:
        raise ParameterError(f"{MAX_PINS} {noun}s are pinned, which is the most. Remove one first.")
    new_pin = Pin(values, number=_free_numbers(pins)[0])
    return tuple(sorted([*pins, new_pin], key=lambda pin: pin.number))


def remove_pin(pins: Pins, *, number: str) -> Pins:
    return tuple(pin for pin in pins if str(pin.number) != number)


def rename_pin(pins: Pins, *, number: str, name: str) -> Pins:
    name = _clean_name(name)
    return tuple(replace(pin, name=name) if str(pin.number) == number else pin for pin in pins)


def pin_texts(pins: Pins) -> list[str]:
    """Write each pin as the value of a link's `pin` key."""
    texts = []
    for position, pin in enumerate(pins, start=1):
        text = kept_text(pin.values)
        if pin.number != position:
            text += f";n:{pin.number}"
        if pin.name:
            # At the end of a link, a full stop or an underscore would pass for punctuation.
            escaped = quote(pin.name, safe="").replace(".", "%2E").replace("_", "%5F")
            text += f";name:{escaped}"
        texts.append(text)
    return texts


def read_pins(models: ModelSet, texts: list[str]) -> tuple[Pins, list[str]]:
    """Return the pins that the values of a link's `pin` keys describe, and any problems."""
    pins: Pins = ()
    problems = []
    for position, text in enumerate(texts[:MAX_PINS], start=1):
        entries = split_kept_text(text)
        values, value_problems = read_kept_values(models, entries)
        if not values:
            example = kept_text(values_to_keep(Hive.of(models.members[0], {})))
            problems.append(f"Pin {position} must look like {example}, not {quoted(text)}.")
            continue
        problems += [f"Pin {position}: {problem}" for problem in value_problems]
        number = _choose_number(pins, wanted=entries.get("n", str(len(pins) + 1)))
        pins = (*pins, Pin(values, number=number, name=_clean_name(entries.get("name", ""))))
    if len(texts) > MAX_PINS:
        problems.append(f"A link can hold {MAX_PINS} pins; the later ones are left out.")
    return pins, problems


def unused_entry_messages(models: ModelSet, texts: list[str]) -> list[str]:
    """Return a message for each pin of a link that has an entry without any effect."""
    messages = []
    for position, text in enumerate(texts[:MAX_PINS], start=1):
        entries = split_kept_text(text)
        values, _ = read_kept_values(models, entries)
        completed = models.completed(values)
        used = {"n", "name", *(key for key in values if completed.get(key) == values[key])}
        unused = [key for key in entries if key not in used]
        if values and unused:  # without any value, the whole pin is reported
            entry = quoted(f"{unused[0]}:{entries[unused[0]]}")
            messages.append(f"Pin {position}: {entry} suits no parameter here, and is ignored.")
    return messages


def _free_numbers(pins: Pins) -> list[int]:
    taken = {pin.number for pin in pins}
    return [number for number in range(1, MAX_PINS + 1) if number not in taken]


def _choose_number(pins: Pins, *, wanted: str) -> int:
    """Return the wanted number if it is free, and otherwise the lowest that is."""
    free_numbers = _free_numbers(pins)
    for number in free_numbers:
        if str(number) == wanted:
            return number
    return free_numbers[0]


def _clean_name(name: str) -> str:
    """Put the name on one short line, with nothing that a link or an SVG file cannot hold."""
    printable = "".join(character if character >= " " else " " for character in name)
    return " ".join(valid_text(printable).split())[:LONGEST_NAME]
