"""The lines above an exported figure. They are in a figure's markup, as users' text is in them."""

from collections.abc import Iterable

from app.figures.theme import escape_markup
from app.inputs.hive import Hive
from beehive_core.equations.reader.spelling import shortened
from beehive_core.table import exact_text

from ..reading import DEFAULT_MODEL, TypedModel, as_typed


def describe_model(model: TypedModel) -> str:
    """Say whose equations they are. A changed text may well have kept the paper's title."""
    if model.has_the_papers_equations:
        return "The paper's equations"
    if model.typed.title in ("", DEFAULT_MODEL.typed.title):
        return "Typed equations, which are not the paper's"
    return f"“{escape_markup(shortened(model.typed.title))}”: typed equations, not the paper's"


def format_settings(hive: Hive, names: Iterable[str] | None = None) -> str:
    """List the named parameters, or else all of them, as in "ε_q = 0.3; mites = 0.1"."""
    words = as_typed(hive.model).words
    return "; ".join(
        f"{escape_markup(words.symbol(name))} = {exact_text(hive.values[name])}"
        for name in (hive.values if names is None else names)
    )
