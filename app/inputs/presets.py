"""The entries of the Presets menu. Each model lists its own."""

from collections.abc import Callable
from dataclasses import dataclass

from beehive_core.table import ParameterTable

from .state import PageState


@dataclass(frozen=True, kw_only=True)
class Preset:
    """An entry in the menu of example hives. `views/edits.py` applies the one that is chosen."""

    label: str
    apply: Callable[[PageState], PageState]  # it may refuse, by raising ParameterError


def fixed_preset(label: str, *tables: ParameterTable) -> Preset:
    """Return a preset that sets these whole tables, as its label holds at their values only."""

    def apply(state: PageState) -> PageState:
        return state.with_tables(*tables).with_options({"linked": "1"})

    return Preset(label=label, apply=apply)
