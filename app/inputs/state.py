"""Everything that decides what the page shows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar, cast

from beehive_core.params import Params
from beehive_core.table import ParameterError, ParameterTable, Table, quoted

from .hive import Hive
from .lesson_context import NO_LESSON, LessonContext
from .model import Model
from .pins import Pins, pin_texts
from .setups import HiveSetup, TableTypes

Item = TypeVar("Item")


@dataclass(frozen=True, kw_only=True)
class PageState:
    """One visitor's parameters, options and pins, all checked.

    The server keeps none: `LinkSchema` reads one from each request, and the models' tabs turn it
    into figures and sentences.
    """

    tables: Mapping[type[ParameterTable], ParameterTable]  # every model's, whichever tab is open
    options: Mapping[str, str]  # the choices that are not numbers, such as the tab, by link key
    pins: Pins = ()
    lesson: LessonContext = NO_LESSON

    def table(self, table_type: type[Table]) -> Table:
        return cast(Table, self.tables[table_type])

    def tables_of(self, table_types: TableTypes) -> tuple[ParameterTable, ...]:
        """Return the table of each of these types, in their order."""
        return tuple(self.tables[table_type] for table_type in table_types)

    @property
    def params(self) -> Params:
        return self.table(Params)

    @property
    def numbers(self) -> dict[str, float]:
        """The value of every parameter of every table, by name."""
        numbers: dict[str, float] = {}
        for table in self.tables.values():
            numbers |= vars(table)
        return numbers

    def hive(self, model: Model) -> Hive:
        return Hive.of(model, self.numbers)

    def earlier_hive(self, model: Model) -> Hive | None:
        """Return the hive before the open lesson step's change, if the page shows one."""
        earlier = self.lesson.earlier
        return None if earlier is None else Hive.of(model, earlier.non_default_values)

    def is_on(self, switch: str) -> bool:
        return self.options[switch] == "1"

    def setup(self, table_types: TableTypes) -> HiveSetup:
        """Return the current hive, as a model with these tables sees it."""
        other_types = [table_type for table_type in table_types if table_type is not Params]
        return HiveSetup.from_tables(self.params, self.tables_of(other_types))

    def for_tab(self, items_by_tab: Mapping[str, Item]) -> Item:
        """Return the item that belongs to the open tab."""
        tab = self.options["tab"]
        if tab not in items_by_tab:
            tabs = ", ".join(items_by_tab)
            raise ParameterError(f"tab must be one of {tabs}, not {quoted(tab)}.")
        return items_by_tab[tab]

    def with_tables(self, *tables: ParameterTable) -> "PageState":
        new_tables = {type(table): table for table in tables}
        return replace(self, tables={**self.tables, **new_tables})

    def with_setup(self, setup: HiveSetup) -> "PageState":
        """Return the same page, showing another hive."""
        tables = {table_type: setup.table(table_type) for table_type in self.tables}
        return replace(self, tables=tables)

    def with_options(self, options: Mapping[str, str]) -> "PageState":
        return replace(self, options={**self.options, **options})

    def link_values(self) -> dict[str, Any]:
        """Return the value of each link key, which is how the scripts hold the state."""
        return {**self.numbers, **self.options, "pin": pin_texts(self.pins)}
