"""Hives kept for comparison, and their text in a link."""

from dataclasses import dataclass, replace
from urllib.parse import quote

from beehive_core import ParameterError, Params
from beehive_core.table import quoted, specs

from .setups import HiveSetup, TableTypes, entries_of, read_setup

MAX_PINS = 4
LONGEST_NAME = 30
_NUMBERS = range(1, MAX_PINS + 1)


@dataclass(frozen=True)
class Pin:
    setup: HiveSetup
    number: int
    name: str = ""

    @property
    def params(self) -> Params:
        return self.setup.params

    @property
    def label(self) -> str:
        return f"Pin {self.number}" + (self.name and f": {self.name}")


Pins = tuple[Pin, ...]


def pin_texts(pins: Pins) -> list[str]:
    def text(place: int, pin: Pin) -> str:
        number = f";n:{pin.number}" if pin.number != place else ""
        # Even _ . - ~ are escaped: at the end of a link they would pass for punctuation.
        name = quote(pin.name, safe="").replace(".", "%2E").replace("_", "%5F")
        return pin.setup.text + number + (name and f";name:{name}")

    return [text(*pair) for pair in enumerate(pins, 1)]


def _tidy(name: str) -> str:
    return " ".join("".join(c if c >= " " else " " for c in name).split())


def _free(pins: Pins, wanted: str = "") -> int:
    free = [n for n in _NUMBERS if n not in {pin.number for pin in pins}]
    return next((n for n in free if str(n) == wanted), free[0])


def read_pins(kinds: TableTypes, texts: list[str]) -> tuple[Pins, list[str]]:
    pins: Pins = ()
    problems = []
    for place, text in enumerate(texts[:MAX_PINS], 1):
        entries = entries_of(text)
        if not any(specs(kind).keys() & entries for kind in kinds):
            problems.append(f"Pin {place} must look like eps_q:0.2;eps_w:1, not {quoted(text)}.")
            continue
        setup, faults = read_setup(kinds, entries)
        problems += [f"Pin {place}: {fault}" for fault in faults]
        number = _free(pins, entries.get("n", str(len(pins) + 1)))
        pins += (Pin(setup, number, _tidy(entries.get("name", ""))[:LONGEST_NAME]),)
    if len(texts) > MAX_PINS:
        problems.append(f"A link can hold {MAX_PINS} pins; the later ones are left out.")
    return pins, problems


def added(pins: Pins, setup: HiveSetup) -> Pins:
    if any(pin.setup == setup for pin in pins):
        raise ParameterError("This hive is pinned already. Change something, then pin it.")
    if len(pins) == MAX_PINS:
        raise ParameterError(f"{MAX_PINS} hives are pinned, which is the most. Remove one first.")
    return tuple(sorted([*pins, Pin(setup, _free(pins))], key=lambda pin: pin.number))


def removed(pins: Pins, number: str) -> Pins:
    return tuple(pin for pin in pins if str(pin.number) != number)


def renamed(pins: Pins, number: str, name: str) -> Pins:
    name = _tidy(name.encode(errors="replace").decode())[:LONGEST_NAME]
    return tuple(replace(pin, name=name) if str(pin.number) == number else pin for pin in pins)
