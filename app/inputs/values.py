"""Reads typed text as the values of parameters, for fields, links and flags alike."""

from collections.abc import Callable, Mapping

from beehive_core.table import (
    ParameterError,
    ParameterSpec,
    checked_number,
    exact_text,
    quoted,
)

from .hive import Hive
from .model_set import ModelSet
from .numbers import may_have_a_thousands_mark, possible_values
from .parameters import LinkValues

FIRST_INEXACT_INTEGER = 2**53  # from here on a browser, like any float, rounds whole numbers


def update_link_values(
    models: ModelSet, link_values: LinkValues, texts: Mapping[str, str]
) -> tuple[dict[str, float], list[str]]:
    """Do as `update_hive` does, for the values of all models at once, by their link keys."""
    updated = dict(link_values)
    problems = []
    unread = dict(texts)  # a shared parameter is read once, by the first model that has it
    for model in models.members:
        own_texts = {}
        for name, key in model.link_keys.items():
            if key in unread:
                own_texts[name] = unread.pop(key)
        if own_texts:
            hive, hive_problems = update_hive(Hive.from_link_values(model, updated), own_texts)
            updated |= hive.link_values
            problems += hive_problems
    return updated, problems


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
