"""The one place where links, typed text, presets and pins become the page's state."""

from dataclasses import replace
from typing import Any

from dash import Dash

from app.inputs import pins
from app.inputs.links import mended, pairs_of, strangers
from app.inputs.requests import text_of
from app.inputs.state import PageState
from app.lessons.catalog import LessonCatalog
from beehive_core.table import ParameterError, quoted

from . import bridge, lessons
from .tab import Site


def opened(site: Site, course: LessonCatalog, link: str, kept: str = "") -> dict[str, Any]:
    """`kept` is a query of the page's own, which outranks the link."""
    pairs = pairs_of(mended(link)) + pairs_of(kept)
    place, lost = course.find(dict(pairs))
    base = place.on_show if place else site.schema.start
    state, problems = site.schema.updated(base, pairs)
    problems += strangers(pairs, [*base.for_page(), *lessons.NOWHERE])
    changes = state.for_page() | lessons.for_page(place)
    return {"changes": changes, "base": base.for_page(), "problems": lost + problems}


def _pins(site: Site, before: PageState, ask: Any) -> pins.Pins:
    if "pin" in ask:
        return pins.added(before.pins, before.setup(before.for_tab(site.stages).tables))
    if "unpin" in ask:
        return pins.removed(before.pins, text_of(ask, "unpin"))
    return pins.renamed(before.pins, text_of(ask, "rename"), text_of(ask, "name"))


def _changed(site: Site, before: PageState, ask: Any) -> tuple[PageState, list[str]]:
    if ask.keys() & {"pin", "unpin", "rename"}:
        return replace(before, pins=_pins(site, before, ask)), []
    if "preset" in ask:
        presets = before.for_tab(site.stages).presets
        name = text_of(ask, "preset") or next(iter(presets))
        if name not in presets:
            choices = ", ".join(presets)
            raise ParameterError(f"The preset must be one of {choices}, not {quoted(name)}.")
        return presets[name].apply(before), []
    state, problems = site.schema.updated(before, pairs_of(text_of(ask, "fields")))
    return state.having(**before.options), problems  # the page, not the link, parts lifespans


def register(app: Dash, site: Site, course: LessonCatalog) -> None:
    def edit(ask: Any) -> dict[str, Any]:
        try:
            if "link" in ask:
                return opened(site, course, text_of(ask, "link"), text_of(ask, "kept"))
            before = site.schema.checked(text_of(ask, "query"))
            state, problems = _changed(site, before, ask)
        except ParameterError as error:
            return {"changes": {}, "problems": [str(error)]}
        old = before.for_page()
        changes = {key: value for key, value in state.for_page().items() if value != old[key]}
        return {"changes": changes, "problems": problems}

    bridge.answer(app, "edit", edit)
