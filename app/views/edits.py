"""The one place where links, typed text, presets and pins become the page's state."""

from dataclasses import replace
from typing import Any

from dash import Dash

from app.inputs import pins
from app.inputs.links import parse_query, repair_link, unknown_key_messages
from app.inputs.requests import text_field
from app.inputs.state import PageState
from app.lessons.catalog import LessonCatalog
from beehive_core.table import ParameterError, quoted

from . import bridge, lessons
from .tab import Site


def opened(site: Site, course: LessonCatalog, link: str, kept: str = "") -> dict[str, Any]:
    """`kept` is a query of the page's own, which outranks the link."""
    pairs = parse_query(repair_link(link)) + parse_query(kept)
    place, lost = course.find(dict(pairs))
    base = place.on_show if place else site.schema.default_state
    state, problems = site.schema.update_state(base, pairs)
    problems += unknown_key_messages(pairs, [*base.link_values(), *lessons.NOWHERE])
    changes = state.link_values() | lessons.for_page(place)
    return {"changes": changes, "base": base.link_values(), "problems": lost + problems}


def _pins(site: Site, before: PageState, ask: Any) -> pins.Pins:
    if "pin" in ask:
        return pins.add_pin(before.pins, before.setup(before.for_tab(site.stages).tables))
    if "unpin" in ask:
        return pins.remove_pin(before.pins, number=text_field(ask, "unpin"))
    return pins.rename_pin(
        before.pins, number=text_field(ask, "rename"), name=text_field(ask, "name")
    )


def _changed(site: Site, before: PageState, ask: Any) -> tuple[PageState, list[str]]:
    if ask.keys() & {"pin", "unpin", "rename"}:
        return replace(before, pins=_pins(site, before, ask)), []
    if "preset" in ask:
        presets = before.for_tab(site.stages).presets
        name = text_field(ask, "preset") or next(iter(presets))
        if name not in presets:
            choices = ", ".join(presets)
            raise ParameterError(f"The preset must be one of {choices}, not {quoted(name)}.")
        return presets[name].apply(before), []
    state, problems = site.schema.update_state(before, parse_query(text_field(ask, "fields")))
    return state.with_options(before.options), problems  # the page, not the link, parts lifespans


def register(app: Dash, site: Site, course: LessonCatalog) -> None:
    def edit(ask: Any) -> dict[str, Any]:
        try:
            if "link" in ask:
                return opened(site, course, text_field(ask, "link"), text_field(ask, "kept"))
            before = site.schema.read_request(text_field(ask, "query"))
            state, problems = _changed(site, before, ask)
        except ParameterError as error:
            return {"changes": {}, "problems": [str(error)]}
        old = before.link_values()
        changes = {key: value for key, value in state.link_values().items() if value != old[key]}
        return {"changes": changes, "problems": problems}

    bridge.answer(app, "edit", edit)
