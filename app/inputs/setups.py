"""One hive under one model, as a pin or a lesson keeps it, and its text."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from beehive_core import Params
from beehive_core.params import ALTRUISM, non_defaults
from beehive_core.table import ParameterTable, exact_text

from .links import pairs_of
from .parsing import edited

T = TypeVar("T", bound=ParameterTable)
TableTypes = Iterable[type[ParameterTable]]


@dataclass(frozen=True)
class HiveSetup:
    """Tables that it lacks have their defaults."""

    params: Params
    others: tuple[ParameterTable, ...] = ()

    @classmethod
    def having(cls, params: Params, *others: ParameterTable) -> "HiveSetup":
        return cls(params, tuple(filter(non_defaults, others)))

    def of(self, kind: type[T]) -> T:
        return next((x for x in (self.params, *self.others) if isinstance(x, kind)), None) or kind()

    def agrees(self, other: "HiveSetup", names: Collection[str]) -> bool:
        mine, theirs = (
            {k: x for k, x in one.changes.items() if k in names} for one in (self, other)
        )
        return mine == theirs

    @property
    def changes(self) -> dict[str, float]:
        return {
            k: x for table in (self.params, *self.others) for k, x in non_defaults(table).items()
        }

    @property
    def text(self) -> str:
        named = {name: getattr(self.params, name) for name in ALTRUISM} | self.changes
        return ";".join(f"{name}:{exact_text(value)}" for name, value in named.items())


def entries_of(text: str) -> dict[str, str]:
    return dict(pairs_of(text.replace(":", "=").replace(";", "&")))


def read_setup(kinds: TableTypes, entries: Mapping[str, str]) -> tuple[HiveSetup, list[str]]:
    """The first kind is Params."""
    read = [edited(kind(), entries) for kind in kinds]
    params, *others = (table for table, _ in read)
    assert isinstance(params, Params)
    return HiveSetup.having(params, *others), [fault for _, faults in read for fault in faults]
