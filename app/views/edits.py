"""Turns links, typed text, presets and pins into changes of the page's state.

The scripts leave all of these to the server, so that text is read and checked in one place.
"""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from dash import Dash

from app.inputs.axes import AXIS_KEYS
from app.inputs.link_repair import repair_link
from app.inputs.links import parse_query, unknown_key_messages
from app.inputs.pins import add_pin, remove_pin, rename_pin
from app.inputs.requests import text_field
from app.inputs.scales import unusable_scale_messages
from app.inputs.state import PageState
from app.inputs.zoom import NO_ZOOMS, read_zooms
from app.lessons.catalog import LessonCatalog
from beehive_core.table import ParameterError, quoted

from . import bridge
from .lessons.screens import OUTSIDE_LESSONS, find_screen
from .site import Site


def register(app: Dash, site: Site, catalog: LessonCatalog, *, other_keys: Collection[str]) -> None:
    def respond(request: dict[str, Any]) -> dict[str, Any]:
        try:
            if "link" in request:
                link = text_field(request, "link")
                overrides = text_field(request, "kept")
                return open_link(site, catalog, link, overrides=overrides, other_keys=other_keys)
            return _edit_state(site, request)
        except ParameterError as error:
            return {"changes": {}, "problems": [str(error)]}

    bridge.register_data_callback(app, "edit", respond)


def open_link(
    site: Site,
    catalog: LessonCatalog,
    link: str,
    *,
    overrides: str = "",
    other_keys: Collection[str] = (),
) -> dict[str, Any]:
    """Return the whole state that a link describes, and a message for each fault in the link.

    `overrides` is a query of the page's own choices, such as present mode, which outrank the
    link's. The scripts send it as "kept".
    `other_keys` are no part of the state, but no fault either, as a script reads them itself.
    The reply's `base` is what the link starts from, so the address can leave those values out.
    """

    def is_readable(key: str, value: str) -> bool:
        return key == "lesson" and catalog.has(value)

    pairs = parse_query(repair_link(link, is_readable=is_readable)) + parse_query(overrides)
    screen = find_screen(site, catalog, dict(pairs))
    base = screen.start
    state, value_problems = site.schema.update_state(base, pairs)
    zooms, zoom_problems = read_zooms(dict(pairs))
    known_keys = [*base.link_values(), *OUTSIDE_LESSONS, *NO_ZOOMS, *other_keys]
    other_problems = unknown_key_messages(pairs, known_keys)
    other_problems += _axis_messages(site, state)
    return {
        "changes": state.link_values() | screen.values | zooms,
        "base": base.link_values() | NO_ZOOMS,
        "problems": screen.problems + value_problems + zoom_problems + other_problems,
    }


def _axis_messages(site: Site, state: PageState) -> list[str]:
    """Say why a map with menus lacks an axis, or a scale, that a link names."""
    model_tab = site.model_tabs_by_name.get(state.options["tab"])
    if model_tab is None or not model_tab.model.menu_axes:
        return []
    foreign_axis_messages = [
        f"{key}={state.options[key]} belongs to another tab, so this map shows both altruisms. "
        "Click the title of an axis to choose another."
        for key in AXIS_KEYS
        if state.options[key] not in model_tab.model.menu_axes
    ]
    return foreign_axis_messages or unusable_scale_messages(model_tab.plane(state), state.options)


def _edit_state(site: Site, request: dict[str, Any]) -> dict[str, Any]:
    """Make one edit to the state in the request, and return the values that it changed."""
    before = site.schema.read_request(text_field(request, "query"))
    problems: list[str] = []
    if "pin" in request:
        model_tab = before.for_tab(site.model_tabs_by_name)
        after = replace(before, pins=add_pin(before.pins, model_tab.hive(before), before.models))
    elif "unpin" in request:
        after = replace(before, pins=remove_pin(before.pins, number=text_field(request, "unpin")))
    elif "rename" in request:
        number = text_field(request, "rename")
        name = text_field(request, "name")
        after = replace(before, pins=rename_pin(before.pins, number=number, name=name))
    elif "preset" in request:
        after = _apply_preset(site, before, text_field(request, "preset"))
    else:
        typed = parse_query(text_field(request, "fields"))
        after, problems = site.schema.update_state(before, typed)
        # Typing one lifespan must not switch `linked` off: the page then moves the other too.
        after = after.with_options(before.options)

    old_values = before.link_values()
    changes = {key: value for key, value in after.link_values().items() if value != old_values[key]}
    if "preset" in request:
        changes |= NO_ZOOMS
    return {"changes": changes, "problems": problems}


def _apply_preset(site: Site, state: PageState, name: str) -> PageState:
    """Return the state with a preset applied.

    Reset sends an empty name, which stands for the model's first preset.
    """
    presets = state.for_tab(site.model_tabs_by_name).presets
    if not name:
        name = next(iter(presets))
    if name not in presets:
        choices = ", ".join(presets)
        raise ParameterError(f"The preset must be one of {choices}, not {quoted(name)}.")
    return presets[name].apply(state)
