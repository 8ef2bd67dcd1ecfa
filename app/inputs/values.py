"""Reads typed text as the values of parameters, for fields, links and flags alike."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from beehive_core.table import (
    ParameterError,
    ParameterSpec,
    ParameterTable,
    Table,
    checked_number,
    exact_text,
    quoted,
    specs,
)

from .hive import Hive
from .numbers import may_have_a_thousands_mark, possible_values

FIRST_INEXACT_INTEGER = 2**53  # from here on a browser, like any float, rounds whole numbers


def update_table(table: Table, texts: Mapping[str, str]) -> tuple[Table, list[str]]:
    """Return the table with every good value of `texts`, and a message for each bad one.

    Keys that are not the table's are ignored.
    """
    values: dict[str, float] = {}
    problems = []

    def fits_earlier_values(change: dict[str, float]) -> bool:
        return _accepts(table, values | change)

    # In the table's own order, as k comes before the starting bees that it limits.
    for name, spec in specs(type(table)).items():
        if name not in texts:
            continue
        try:
            values[name] = read_value(name, spec, texts[name], fits=fits_earlier_values)
        except ParameterError as error:
            problems.append(str(error))

    try:
        return replace(table, **values), problems
    except ParameterError as error:
        problems.append(str(error))

    # Each value is fine alone, but not all together. Keep those that fit.
    for name, value in values.items():
        if _accepts(table, {name: value}):
            table = replace(table, **{name: value})
    return table, problems


def update_hive(hive: Hive, texts: Mapping[str, str]) -> tuple[Hive, list[str]]:
    """Return the hive with every good value of `texts`, and a message for each bad one.

    Keys that are not the names of its parameters are ignored.
    """
    changes: dict[str, float] = {}
    problems = []

    def fits_earlier_changes(change: dict[str, float]) -> bool:
        return not hive.is_impossible_with(changes | change)

    # In the model's own order, in which a parameter comes before those that it limits.
    for name, spec in hive.model.specs.items():
        if name not in texts:
            continue
        try:
            value = read_value(name, spec, texts[name], fits=fits_earlier_changes)
            changes[name] = checked_number(name, spec, value)
        except ParameterError as error:
            problems.append(str(error))

    limit = hive.model.limit
    if limit is None or not hive.is_impossible_with(changes):
        return hive.with_values(changes), problems

    # Each value is fine alone, but not all together. Keep those that fit.
    problems.append(str(limit.refusal({**hive.values, **changes})))
    for name, value in changes.items():
        if not hive.is_impossible_with({name: value}):
            hive = hive.with_values({name: value})
    return hive, problems


def read_value(
    name: str,
    spec: ParameterSpec,
    text: str,
    *,
    fits: Callable[[dict[str, float]], bool] | None = None,
) -> float:
    """Return the one value that the text can mean for this parameter.

    fits({name: value}) tells whether a reading is within any limit that other parameters set.
    """
    readings = [spec.snapped(value) for value in possible_values(text, allow_percent=spec.is_share)]
    allowed = [value for value in readings if spec.allows(value)]
    if not allowed:
        raise spec.refusal(name, quoted(text))
    if spec.whole and allowed[0] >= FIRST_INEXACT_INTEGER:
        raise ParameterError(
            f"{spec.title(name)}: {quoted(text)} is too long. Use 15 digits at most."
        )

    if len(allowed) > 1 and fits is not None:
        fitting = [value for value in allowed if fits({name: value})]
        if fitting:
            allowed = fitting
    if len(allowed) > 1 and may_have_a_thousands_mark(text):
        raise ParameterError(
            f"{spec.title(name)}: {quoted(text)} could mean {exact_text(min(allowed))} or "
            f"{exact_text(max(allowed))}. Type the one you mean."
        )
    return allowed[0]


def _accepts(table: ParameterTable, values: dict[str, float]) -> bool:
    try:
        replace(table, **values)
    except ParameterError:
        return False
    return True
