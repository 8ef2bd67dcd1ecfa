"""The parameters of one hive, as a pin or a lesson keeps them, and their text in a link."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from beehive_core import Params
from beehive_core.params import ALTRUISM, non_defaults
from beehive_core.table import ParameterTable, Table, exact_text

from .links import parse_query
from .values import update_table

TableTypes = Iterable[type[ParameterTable]]


@dataclass(frozen=True)
class HiveSetup:
    """One hive's parameters, with no options of the page. Pins and lesson steps each hold one."""

    params: Params
    # The models' own tables. One that has only defaults is left out, so equal hives compare equal.
    other_tables: tuple[ParameterTable, ...] = ()

    @classmethod
    def from_tables(cls, params: Params, other_tables: Iterable[ParameterTable]) -> "HiveSetup":
        return cls(params, tuple(table for table in other_tables if non_defaults(table)))

    def table(self, table_type: type[Table]) -> Table:
        """Return the hive's table of this type, which has its defaults if none was given."""
        for table in self.params, *self.other_tables:
            if isinstance(table, table_type):
                return table
        return table_type()

    @property
    def non_default_values(self) -> dict[str, float]:
        values = non_defaults(self.params)
        for table in self.other_tables:
            values |= non_defaults(table)
        return values

    @property
    def text(self) -> str:
        """Both altruisms and every changed constant, such as eps_q:0.2;eps_w:1;k:500."""
        values = {name: getattr(self.params, name) for name in ALTRUISM}
        values |= self.non_default_values
        return ";".join(f"{name}:{exact_text(value)}" for name, value in values.items())


def split_setup_text(text: str) -> dict[str, str]:
    """Split text such as eps_q:0.2;eps_w:1 into its keys and values."""
    as_query = text.replace(":", "=").replace(";", "&")
    return dict(parse_query(as_query))


def read_setup(table_types: TableTypes, texts: Mapping[str, str]) -> tuple[HiveSetup, list[str]]:
    """Return the hive with every good value of `texts`, and a message for each bad one."""
    params, problems = update_table(Params(), texts)
    other_tables = []
    for table_type in table_types:
        if table_type is not Params:
            table, table_problems = update_table(table_type(), texts)
            other_tables.append(table)
            problems += table_problems
    return HiveSetup.from_tables(params, other_tables), problems
