"""Converts between the core's parameter tables, such as `Params`, and the app's plain values."""

from functools import cache, lru_cache
from typing import cast

from app.inputs.parameters import Parameter, Values
from beehive_core import Params
from beehive_core.table import ParameterTable, Table, specs


def parameters_of(table_type: type[ParameterTable]) -> tuple[Parameter, ...]:
    """Return a table's fields as data."""
    return tuple(
        Parameter(name=name, default=getattr(table_type, name), spec=spec)
        for name, spec in specs(table_type).items()
    )


def table_of(table_type: type[Table], values: Values) -> Table:
    """Return the table with those of the values that are its own, and defaults for the rest."""
    table_class: type = table_type  # mypy knows that this can be hashed
    own = {name: values[name] for name in _field_names(table_class) if name in values}
    return cast(Table, _build_table(table_class, **own))


def params_of(values: Values) -> Params:
    return table_of(Params, values)


@cache
def _field_names(table_class: type) -> tuple[str, ...]:
    return tuple(specs(table_class))


@lru_cache(maxsize=256)  # every part of a reply asks for the same table, whose checks are slow
def _build_table(table_class: type, **values: float) -> object:
    return table_class(**values)
