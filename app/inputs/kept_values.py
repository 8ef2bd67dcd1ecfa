"""The values that a pin or a lesson step keeps of a hive, and their text, such as a:0.2;b:1.

They are by link key, and any parameter that they leave out has its default.
"""

import math
from collections.abc import Mapping

from beehive_core.table import exact_text, quoted

from .hive import Hive
from .links import parse_query
from .model import Model
from .model_set import ModelSet
from .numbers import possible_values
from .parameters import LinkValues
from .values import update_link_values


def values_to_keep(hive: Hive) -> dict[str, float]:
    """Return the hive's notable values, and all of a definition's, whose defaults can change."""
    notable = hive.notable_values
    return {
        parameter.key: hive.values[parameter.name]
        for parameter in hive.model.parameters
        if parameter.name in notable or parameter.namespace
    }


def kept_hive(model: Model, kept: LinkValues) -> Hive:
    """Return the hive under this model, whose definition need not be the one it was kept with."""
    if model.reader is not None:  # any other model's values were checked when they were read
        kept = ModelSet((model,)).completed(kept)
    return Hive.from_link_values(model, kept)


def kept_text(kept: LinkValues) -> str:
    return ";".join(f"{key}:{exact_text(value)}" for key, value in kept.items())


def split_kept_text(text: str) -> dict[str, str]:
    """Return the text's keys and values."""
    as_query = text.replace(":", "=").replace(";", "&")
    return dict(parse_query(as_query))


def read_kept_values(
    models: ModelSet, texts: Mapping[str, str]
) -> tuple[dict[str, float], list[str]]:
    """Return a value for each parameter among `texts`, and a message for each bad one.

    A definition's parameter is kept even if the present definition has no use for it. A later one
    may, and the requests of other tabs come without the definition.
    """
    shared_texts = {key: text for key, text in texts.items() if not models.is_own_key(key)}
    shared, problems = update_link_values(models, models.defaults, shared_texts)
    values = {key: value for key, value in shared.items() if key in shared_texts}
    for key in filter(models.is_own_key, texts):
        readings = possible_values(texts[key])
        if readings and math.isfinite(readings[0]):
            values[key] = readings[0]
        else:
            problems.append(f"{key} must be a number, not {quoted(texts[key])}.")
    return values, problems
