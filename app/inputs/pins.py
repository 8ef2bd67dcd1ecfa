"""Hives that a user keeps for comparison, and their text in a link."""

from dataclasses import dataclass, replace
from urllib.parse import quote

from beehive_core import ParameterError, Params
from beehive_core.table import quoted, specs

from .hive import Hive
from .model import Model
from .setups import HiveSetup, TableTypes, read_setup, split_setup_text
from .text import valid_text

MAX_PINS = 4
LONGEST_NAME = 30


@dataclass(frozen=True)
class Pin:
    """A hive that the user has kept. The charts draw it, and a table compares it."""

    setup: HiveSetup
    number: int  # from 1 to MAX_PINS; it stays when another pin is removed
    name: str = ""

    @property
    def params(self) -> Params:
        return self.setup.params

    def hive(self, model: Model) -> Hive:
        return Hive.of(model, self.setup.non_default_values)

    @property
    def label(self) -> str:
        if self.name:
            return f"Pin {self.number}: {self.name}"
        return f"Pin {self.number}"


Pins = tuple[Pin, ...]


def add_pin(pins: Pins, setup: HiveSetup) -> Pins:
    if any(pin.setup == setup for pin in pins):
        raise ParameterError("This hive is pinned already. Change something, then pin it.")
    if len(pins) == MAX_PINS:
        raise ParameterError(f"{MAX_PINS} hives are pinned, which is the most. Remove one first.")
    new_pin = Pin(setup, number=_free_numbers(pins)[0])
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
        text = pin.setup.text
        if pin.number != position:
            text += f";n:{pin.number}"
        if pin.name:
            # At the end of a link, a full stop or an underscore would pass for punctuation.
            escaped = quote(pin.name, safe="").replace(".", "%2E").replace("_", "%5F")
            text += f";name:{escaped}"
        texts.append(text)
    return texts


def read_pins(table_types: TableTypes, texts: list[str]) -> tuple[Pins, list[str]]:
    """Return the pins that the values of a link's `pin` keys describe, and any problems."""
    pins: Pins = ()
    problems = []
    for position, text in enumerate(texts[:MAX_PINS], start=1):
        entries = split_setup_text(text)
        names_a_parameter = any(specs(table_type).keys() & entries for table_type in table_types)
        if not names_a_parameter:
            problems.append(f"Pin {position} must look like eps_q:0.2;eps_w:1, not {quoted(text)}.")
            continue
        setup, setup_problems = read_setup(table_types, entries)
        problems += [f"Pin {position}: {problem}" for problem in setup_problems]
        number = _choose_number(pins, wanted=entries.get("n", str(len(pins) + 1)))
        pins = (*pins, Pin(setup, number=number, name=_clean_name(entries.get("name", ""))))
    if len(texts) > MAX_PINS:
        problems.append(f"A link can hold {MAX_PINS} pins; the later ones are left out.")
    return pins, problems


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
