"""The one place where links, typed text, presets and pins become the page's state."""

from collections.abc import Mapping
from typing import Any

from dash import Dash

from beehive_core.table import ParameterError, quoted

from ..inputs.asks import text_of
from ..inputs.state import State, pairs_of, pinned
from ..lessons import Lesson
from . import bridge
from .lessons import find
from .tab import Site


def opened(site: Site, lessons: Mapping[str, Lesson], link: str) -> dict[str, Any]:
    pairs = pairs_of(link)
    place, base, lost = find(site.schema, lessons, dict(pairs))
    state, problems = site.schema.updated(base, pairs)
    reply = {"changes": state.for_page() | place, "base": base.for_page()}
    return reply | {"problems": lost + problems}


def _changed(site: Site, before: State, ask: Any) -> tuple[State, list[str]]:
    if "pin" in ask:
        return pinned(before), []
    if "preset" in ask:
        presets = before.for_tab(site.stages).presets
        name = text_of(ask, "preset") or next(iter(presets))
        if name not in presets:
            choices = ", ".join(presets)
            raise ParameterError(f"The preset must be one of {choices}, not {quoted(name)}.")
        return presets[name].apply(before), []
    state, problems = site.schema.updated(before, pairs_of(text_of(ask, "fields")))
    return state.having(**before.options), problems  # the page, not the link, parts lifespans


def register(app: Dash, site: Site, lessons: Mapping[str, Lesson]) -> None:
    def edit(ask: Any) -> dict[str, Any]:
        try:
            if "link" in ask:
                return opened(site, lessons, text_of(ask, "link"))
            before = site.schema.checked(text_of(ask, "query"))
            state, problems = _changed(site, before, ask)
        except ParameterError as error:
            return {"changes": {}, "problems": [str(error)]}
        old = before.for_page()
        changes = {key: value for key, value in state.for_page().items() if value != old[key]}
        return {"changes": changes, "problems": problems}

    bridge.answer(app, "edit", edit)
