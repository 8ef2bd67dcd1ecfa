"""Turns links, typed text, presets, pins and definitions into changes of the page's state.

The scripts leave all of these to the server, so that text is read and checked in one place.
"""

from collections.abc import Collection
from dataclasses import asdict, replace
from typing import Any

from dash import Dash

from app.inputs.axes import AXIS_KEYS
from app.inputs.axis_options import axis_messages, complete_axes
from app.inputs.definition_faults import remark_on
from app.inputs.link_repair import repair_link
from app.inputs.links import QueryPairs, parse_query, plain_key, unknown_key_messages, values_of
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
            return _edit_state(site, catalog, request)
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
    """
    link_pairs = read_link(site, catalog, link)
    link_pairs = _with_examples_tab(site, _faulty_texts_as_drafts(site, link_pairs))
    pairs = link_pairs + parse_query(overrides)
    texts = dict(pairs)
    screen = find_screen(site, catalog, texts)
    state, value_problems = site.schema.update_state(screen.start, pairs)
    zooms, zoom_problems = read_zooms(texts)

    drafts = {key: texts.get(key) for key in site.no_drafts}
    known_keys = [*state.link_values(), *OUTSIDE_LESSONS, *NO_ZOOMS, *other_keys]
    known_keys += [key for reader in state.models.readers.values() for key in reader.link_keys]
    # The schema has reported those that only a definition could have.
    other_pairs = [(key, text) for key, text in pairs if not state.models.is_own_key(key)]
    other_problems = unknown_key_messages(other_pairs, known_keys)
    other_problems += unused_entry_messages(state.models, values_of(link_pairs, "pin"))
    model_tab = site.model_tabs_by_name.get(state.options["tab"])
    if model_tab is not None:
        model = state.model(model_tab.name)
        named = [key for key in AXIS_KEYS if plain_key(texts.get(key, "")) == state.options[key]]
        state = state.with_options(complete_axes(model, state.options, named=named))
        other_problems += axis_messages(model, state.models, state.options, named=named)
    return {
        "changes": state.link_values() | screen.values | zooms | drafts,
        "problems": screen.problems + value_problems + zoom_problems + other_problems,
        **_describe_models(site, state.models, start=screen.start),
    }


def read_link(site: Site, catalog: LessonCatalog, link: str) -> QueryPairs:
    """Return the keys and values of a link that may have been damaged on its way."""
    models = site.schema.models
    readers = models.readers

    def is_readable(key: str, value: str) -> bool:
        if key in readers:
            return readers[key].can_read(value)
        if key in AXIS_KEYS:
            return models.is_own_key(value)
        return key == "lesson" and catalog.has(value)

    text_keys = [*readers, *site.no_drafts]
    return parse_query(repair_link(link, text_keys=text_keys, is_readable=is_readable))


def _faulty_texts_as_drafts(site: Site, pairs: QueryPairs) -> QueryPairs:
    """Hand a definition that cannot be read to its editor, which keeps it and marks the fault."""
    for reader in site.edited_readers.values():
        text = dict(pairs).get(reader.link_key)
        if text is not None and not reader.can_read(text):
            others = [pair for pair in pairs if pair[0] != reader.link_key]
            pairs = [(reader.draft_key, text), *others]
    return pairs


def _with_examples_tab(site: Site, pairs: QueryPairs) -> QueryPairs:
    """Add the tab to a link that names an example, and neither a tab nor a lesson."""
    keys = dict(pairs)
    for tab, reader in site.edited_readers.items():
        if reader.example_key in keys and "tab" not in keys and "lesson" not in keys:
            return [("tab", tab), *pairs]
    return pairs


def _describe_models(site: Site, models: ModelSet, *, start: PageState) -> dict[str, Any]:
    """Return the parts of a reply that depend on the definitions.

    `base` has the values that a link starts from, which the address can leave out. `schema` is None
    for the default models, as the page has had theirs from the start.
    """
    base = start
    for model in models.members:
        base = base.with_model(model)
    return {
        "base": base.link_values() | start.models.definitions | NO_ZOOMS | site.no_drafts,
        "schema": None if models == site.schema.models else page_schema(site, models),
    }


def _edit_state(site: Site, catalog: LessonCatalog, request: dict[str, Any]) -> dict[str, Any]:
    """Make one edit to the state in the request, and return the values that it changed."""
    query = text_field(request, "query")
    before = site.schema.read_request(query)
    problems: list[str] = []
    settled_drafts: dict[str, None] = {}
    if "definition" in request:
        reader = before.for_tab(site.edited_readers)
        try:
            after = before.with_model(reader.model_of(text_field(request, "definition")))
        except ParameterError as error:
            return {"changes": {}, "problems": [], "fault": asdict(remark_on(error))}
        settled_drafts = {reader.draft_key: None}
    elif "pin" in request:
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
    reply = {"changes": changes | settled_drafts, "problems": problems}
    if after.models != before.models:
        screen = find_screen(site, catalog, dict(parse_query(query)))
        return reply | _describe_models(site, after.models, start=screen.start)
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
