"""One hive under one model, as a pin or a lesson keeps it, and its text."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from beehive_core import Params
from beehive_core.params import ALTRUISM, changes, constants
from beehive_core.table import Table, plain

from .links import pairs_of
from .parsing import edited

T = TypeVar("T", bound=Table)
Kinds = Iterable[type[Table]]


@dataclass(frozen=True)
class Setup:
    """Tables that it lacks have their defaults."""

    params: Params
    others: tuple[Table, ...] = ()

    @classmethod
    def having(cls, params: Params, *others: Table) -> "Setup":
        return cls(params, tuple(filter(changes, others)))

    def of(self, kind: type[T]) -> T:
        return next((x for x in (self.params, *self.others) if isinstance(x, kind)), None) or kind()

    def same_map(self, other: "Setup", kinds: Kinds) -> bool:
        return all(constants(self.of(kind)) == constants(other.of(kind)) for kind in kinds)

    @property
    def text(self) -> str:
        named = {name: getattr(self.params, name) for name in ALTRUISM}
        for table in self.params, *self.others:
            named |= changes(table)
        return ";".join(f"{name}:{plain(value)}" for name, value in named.items())


def entries_of(text: str) -> dict[str, str]:
    return dict(pairs_of(text.replace(":", "=").replace(";", "&")))


def read_setup(kinds: Kinds, entries: Mapping[str, str]) -> tuple[Setup, list[str]]:
    """The first kind is Params."""
    read = [edited(kind(), entries) for kind in kinds]
    params, *others = (table for table, _ in read)
    assert isinstance(params, Params)
    return Setup.having(params, *others), [fault for _, faults in read for fault in faults]
