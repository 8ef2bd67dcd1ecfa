"""The entries of the Presets menu. Each model lists its own."""

from collections.abc import Callable
from dataclasses import dataclass

from .hive import Hive
from .state import PageState


@dataclass(frozen=True, kw_only=True)
class Preset:
    """An entry in the menu of example hives. `views/edits.py` applies the one that is chosen."""

    label: str
    apply: Callable[[PageState], PageState]  # it may refuse, by raising ParameterError


def default_preset(label: str, *, model_name: str) -> Preset:
    """Return a preset that gives each of a model's parameters its default."""

    def apply(state: PageState) -> PageState:
        return state.with_values(Hive.of(state.model(model_name), {}).link_values)

    return Preset(label=label, apply=apply)
