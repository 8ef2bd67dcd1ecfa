"""Describes the models to the page, whose scripts build their controls and requests from that."""

from collections.abc import Iterable
from typing import Any
from zlib import crc32

from app.inputs.axes import AXIS_KEYS, Axis
from app.inputs.model import Model
from app.inputs.model_set import ModelSet
from app.inputs.parameters import LinkedParameters, Parameter
from app.inputs.scales import (
    AXIS_SCALE_CHOICES,
    AXIS_SCALE_KEYS,
    COLOUR_SCALE_KEY,
    allows_log_scale,
    chosen_scale,
)
from app.inputs.zoom import NO_ZOOMS
from app.results.nodes import Node, node, rich_text_nodes

from .editor import editor_schema
from .lessons.screens import OUTSIDE_LESSONS
from .site import Site
from .tab import LongRun, ModelTab


def page_schema(site: Site, models: ModelSet) -> dict[str, Any]:
    """Return the scripts' `Schema`. assets/scripts/base/schema.mjs explains each key."""
    linked = models.linked
    return {
        "checksums": {key: crc32(text.encode()) for key, text in models.definitions.items()},
        "defaults": site.schema.link_defaults(models) | OUTSIDE_LESSONS | NO_ZOOMS | site.no_drafts,
        "parameters": {key: _control(each, linked) for key, each in models.parameters.items()},
        "groups": _groups(site, models),
        "linked": [] if linked is None else linked.names,
        "axes": {name: _axis(axis, models) for name, axis in models.axes.items()},
        "modelTabs": {
            name: _model_tab(site, tab, models) for name, tab in site.model_tabs_by_name.items()
        },
    }


def _control(parameter: Parameter, linked: LinkedParameters | None) -> dict[str, Any]:
    spec = parameter.spec
    heading = _name_and_symbol(spec.label, spec.symbol)
    if linked is not None and parameter.key == linked.names[0]:
        # The styles show the second name while this slider stands for all the linked ones.
        joint_heading = _name_and_symbol(linked.label, linked.symbol)
        heading = [
            node("span", heading, class_="own-name"),
            node("span", joint_heading, class_="joint-name"),
        ]
    return {
        "name": parameter.name,
        "label": spec.label,
        "heading": heading,
        "tooltip": spec.help,
        "help": rich_text_nodes(f"{spec.help} Type any value {spec.accepted}.".strip()),
        "stops": spec.stops,
    }


def _name_and_symbol(name: str, symbol: str) -> list[Node]:
    return [node("span", f"{name} "), node("span", rich_text_nodes(symbol), class_="symbol")]


def _groups(site: Site, models: ModelSet) -> list[dict[str, Any]]:
    """Return the groups of controls from top to bottom, of which the main ones come first."""
    keys_by_title: dict[str, list[str]] = {}
    for key, parameter in models.parameters.items():
        keys_by_title.setdefault(parameter.spec.group, []).append(key)
    # What a model adds to an earlier one's parameters stands above those.
    first_models: dict[str, int] = {}  # by link key: the position of the first model that has it
    for position, model in enumerate(models.members):
        for key in model.link_keys.values():
            first_models.setdefault(key, position)

    def rank(title: str) -> tuple[bool, int]:
        return title not in site.main_groups, -first_models[keys_by_title[title][0]]

    return [
        {
            "title": title,
            "isMain": title in site.main_groups,
            "keys": keys_by_title[title],
            "switchLabel": _switch_label(keys_by_title[title], models.linked),
        }
        for title in sorted(keys_by_title, key=rank)
    ]


def _switch_label(keys: list[str], linked: LinkedParameters | None) -> str:
    return linked.switch_label if linked is not None and linked.names[0] in keys else ""


def _axis(axis: Axis, models: ModelSet) -> dict[str, Any]:
    keys = axis.parameter_keys
    return {
        "label": axis.spec.label,
        "parameters": keys,
        "isWhole": axis.spec.whole,
        "allowsLog": allows_log_scale(axis),
        "scales": {choice: chosen_scale(axis, choice) for choice in AXIS_SCALE_CHOICES},
        "standIns": {key: value for key, value in models.stand_ins.items() if key in keys},
    }


def _model_tab(site: Site, tab: ModelTab, models: ModelSet) -> dict[str, Any]:
    """Say which keys of the state each request depends on, so that no other change repeats it."""
    model = models.by_name[tab.name]

    def keys_of(names: Iterable[str]) -> list[str]:
        return [model.link_keys[name] for name in names]

    groups = {parameter.key: parameter.spec.group for parameter in model.parameters}
    definition_keys = [] if model.reader is None else [model.reader.link_key]
    # A request is checked against every joint limit, so it must have all that one ties together.
    context_keys = [*definition_keys, *models.tied_to(groups)]
    value_keys = [*context_keys, *groups]
    # Unused parameters change no grid, but they are a part of its cache key.
    grid_keys = context_keys + keys_of([*tab.grid_parameters(model), *model.unused_parameters])
    chart_options = [*tab.upper_card.options, *tab.lower_card.options]
    axis_keys = [*AXIS_KEYS, *AXIS_SCALE_KEYS] if model.has_axis_menus else []
    colour_keys = [COLOUR_SCALE_KEY] if model.has_axis_menus else []
    name_menus = [tab.map_view.name_menu, *(card.name_menu for card in tab.cards.values())]
    editor = None
    if tab.editor is not None and model.reader is not None:
        editor = editor_schema(tab.editor, model, model.reader)
    return {
        "noun": model.noun,
        "definitionKey": "" if model.reader is None else model.reader.link_key,
        "editor": editor,
        "nameMenus": {
            menu.link_key: list(menu.choices(model).items()) for menu in name_menus if menu
        },
        "axes": list(model.menu_axes),
        "defaultAxes": model.default_plane.link_names,
        "hiveKeys": [*value_keys, *chart_options, *axis_keys, "pin", "present"],
        "mapKeys": [*grid_keys, *tab.map_view.options, *colour_keys, "present"],
        "chartKeys": {chart_id: list(card.options) for chart_id, card in tab.cards.items()},
        "jobKeys": grid_keys if tab.long_run is None else value_keys,
        "controls": keys_of(name for name in model.specs if name not in model.unused_parameters),
        "mainParameters": [key for key, group in groups.items() if group in site.main_groups],
        "firstParameters": [key for key, group in groups.items() if group not in tab.folded_groups],
        "hintGroup": "" if tab.hint is None else tab.hint.group,
        "longRun": _long_run(tab.long_run, model),
        "layout": tab.layout_variants,
        "slowPreviews": tab.map_view.computation.is_slow,
        "lowerChartKey": tab.lower_card.link_key or "",
    }


def _long_run(long_run: LongRun | None, model: Model) -> dict[str, str] | None:
    if long_run is None:
        return None
    placeholders = {name: f"{{{key}}}" for name, key in model.link_keys.items()}
    return {
        "buttonId": long_run.button_id,
        "working": long_run.working_text,
        "invitation": long_run.invitation.format_map(placeholders),
    }
