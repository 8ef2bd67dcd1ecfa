"""The entries of the Presets menu. Each model lists its own."""

from collections.abc import Callable
from dataclasses import dataclass

from .parameters import LINKED_KEY
from .state import PageState


@dataclass(frozen=True, kw_only=True)
class Preset:
    """An entry in the menu of example hives. `views/edits.py` applies the one that is chosen."""

    label: str
    apply: Callable[[PageState], PageState]  # it may refuse, by raising ParameterError


def default_preset(label: str, *, model_name: str) -> Preset:
    """Return a preset that gives each of a model's parameters its default."""

    def apply(state: PageState) -> PageState:
        models = state.models
        keys = set(state.model(model_name).link_keys.values())
        if models.linked is not None and not keys.isdisjoint(models.linked.names):
            keys.update(models.linked.names)
            state = state.with_options({LINKED_KEY: "1"})
        kept = {key: value for key, value in state.values.items() if key not in keys}
        return state.with_values(models.completed(kept))

    return Preset(label=label, apply=apply)
