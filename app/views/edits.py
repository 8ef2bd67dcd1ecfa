"""Turns links, typed text, presets and pins into changes of the page's state.

The scripts leave all of these to the server, so that text is read and checked in one place.
"""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from dash import Dash

from app.inputs.axis_options import axis_messages, complete_axes
from app.inputs.link_repair import repair_link
from app.inputs.links import parse_query, unknown_key_messages, values_of
from app.inputs.model_set import ModelSet
from app.inputs.pins import add_pin, remove_pin, rename_pin, unused_entry_messages
from app.inputs.requests import text_field
from app.inputs.state import PageState
from app.inputs.zoom import NO_ZOOMS, read_zooms
from app.lessons.catalog import LessonCatalog
from beehive_core.table import ParameterError, quoted

from . import bridge
from .lessons.screens import OUTSIDE_LESSONS, find_screen
from .page_schema import page_schema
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
    pairs = parse_query(_repaired(link, site, catalog)) + parse_query(overrides)
    texts = dict(pairs)
    screen = find_screen(site, catalog, texts)
    state, value_problems = site.schema.update_state(screen.start, pairs)
    zooms, zoom_problems = read_zooms(texts)

    known_keys = [*state.link_values(), *OUTSIDE_LESSONS, *NO_ZOOMS, *other_keys]
    # The schema has reported those that only a definition could have.
    other_pairs = [(key, text) for key, text in pairs if not state.models.is_own_key(key)]
    other_problems = unknown_key_messages(other_pairs, known_keys)
    other_problems += unused_entry_messages(state.models, values_of(pairs, "pin"))
    model_tab = site.model_tabs_by_name.get(state.options["tab"])
    if model_tab is not None:
        model = state.model(model_tab.name)
        state = state.with_options(complete_axes(model, state.options, named=texts))
        other_problems += axis_messages(model, state.models, state.options, named=texts)
    return {
        "changes": state.link_values() | screen.values | zooms,
        "base": _base_values(screen.start, state.models) | NO_ZOOMS,
        "schema": _schema_unless_default(site, state.models),
        "problems": screen.problems + value_problems + zoom_problems + other_problems,
    }


def _repaired(link: str, site: Site, catalog: LessonCatalog) -> str:
    readers = site.schema.models.readers

    def is_readable(key: str, value: str) -> bool:
        if key in readers:
            return readers[key].can_read(value)
        return key == "lesson" and catalog.has(value)

    return repair_link(link, text_keys=readers, is_readable=is_readable)


def _base_values(start: PageState, models: ModelSet) -> dict[str, Any]:
    """Return the values that a link need not state, given the models that it has defined."""
    state = start
    for model in models.members:
        state = state.with_model(model)
    return state.link_values() | start.models.definitions


def _schema_unless_default(site: Site, models: ModelSet) -> dict[str, Any] | None:
    """Describe these models to the page. It has had the default ones' schema from the start."""
    return None if models == site.schema.models else page_schema(site, models)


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
        # Typing one linked value must not switch `linked` off: the page moves the others too.
        after = after.with_options(before.options)

    old_values = before.link_values()
    new_values = after.link_values()
    changes = {key: value for key, value in new_values.items() if value != old_values.get(key)}
    if "preset" in request:
        changes |= NO_ZOOMS
    reply = {"changes": changes, "problems": problems}
    if after.models != before.models:
        return reply | {"schema": _schema_unless_default(site, after.models)}
    return reply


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
