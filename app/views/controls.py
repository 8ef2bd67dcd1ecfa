"""The column of controls: the presets, and a slider and a field for each parameter."""

from typing import Any

from dash import html

from app.results.nodes import Node, node
from beehive_core import Params
from beehive_core.params import SPECS
from beehive_core.table import ParameterSpec, ParameterTable, specs

from .parts import (
    action_button,
    attributes,
    help_popup,
    menu,
    shown_when,
    switch_button,
    with_subscripts,
)
from .site import Site

ODD_COSTS = "The paper assumes that fertilizing is cheapest, and a worker's egg dearest."

# What stands under the controls of a group, by the group's title.
_GROUP_FOOTERS = {
    SPECS["lambda_w"].group: switch_button("Same lifespan", key="linked"),
    SPECS["u_w"].group: html.P(id="hint", className="hint"),
}


def cost_hint(params: Params) -> list[Node]:
    """Return the warning under the costs, which is empty while they are in the usual order."""
    if params.u_d < params.u_q < params.u_w:
        return []
    return [node("span", ODD_COSTS)]


def layout(site: Site) -> list[Any]:
    """Return every model's controls. The scripts show those of the model that is open."""
    main_titles: set[str] = set()
    folded_titles: set[str] = set()
    for model in site.models:
        main_titles.update(model.main_groups)
        folded_titles.update(model.folded_groups)

    main_groups = []
    other_groups = []
    # A model's own groups come before the hive's.
    for table_type in reversed(site.schema.table_types):
        tabs = [tab for tab, model in site.models_by_tab.items() if table_type in model.table_types]
        for title, controls in _controls_by_group(site, table_type).items():
            group = _group(
                title,
                controls,
                tabs=tabs,
                is_main=title in main_titles,
                is_folded=title in folded_titles,
            )
            if title in main_titles:
                main_groups.append(group)
            else:
                other_groups.append(group)
    return [_toolbar(site), *main_groups, *other_groups]


def _toolbar(site: Site) -> html.Div:
    presets = []
    for model in site.models:
        visibility = shown_when("model", site.tabs_showing(model))
        for name, preset in model.presets.items():
            presets.append(action_button(preset.label, action="preset", value=name, **visibility))
    buttons = [
        menu("Presets", presets, id="presets"),
        action_button("Reset", action="reset", id="reset"),
        action_button(
            "Pin", action="pin", id="pin", title="Keep this hive, to compare others with"
        ),
    ]
    return html.Div(buttons, className="toolbar")


def _controls_by_group(site: Site, table_type: type[ParameterTable]) -> dict[str, list[html.Div]]:
    groups: dict[str, list[html.Div]] = {}
    for name, spec in specs(table_type).items():
        groups.setdefault(spec.group, []).append(_control(site, name, spec))
    return groups


def _group(
    title: str, controls: list[html.Div], *, tabs: list[str], is_main: bool, is_folded: bool
) -> html.Details | html.Section:
    content = [*controls, _GROUP_FOOTERS.get(title)]
    style_class = "main-group" if is_main else "other-group"
    properties = {"className": style_class, **shown_when("model", tabs)}
    if is_folded:
        return html.Details([html.Summary(title), *content], **properties)
    return html.Section([html.H2(title), *content], **properties)


def _control(site: Site, name: str, spec: ParameterSpec) -> html.Div:
    """Leave room for a native slider and field, which a script adds.

    Dash's own inputs would cost a React render for each move.
    """
    symbol = html.Span(with_subscripts(spec.symbol), className="symbol")
    restore_label = f"Put {spec.label.lower()} back"
    tabs = [tab for tab, model in site.models_by_tab.items() if name not in model.unused_parameters]
    return html.Div(
        [
            html.Label([f"{spec.label} ", symbol], htmlFor=f"field-{name}"),
            help_popup(f"{spec.help} Type any value {spec.accepted}.", subject=spec.label),
            html.Div(className="field", **attributes(data_field=name)),
            action_button(
                "↺",
                action="restore",
                value=name,
                className="restore",
                title=restore_label,
                **attributes(aria_label=restore_label),
            ),
            html.Div(id=f"slider-{name}", className="slider"),
        ],
        className="control",
        **attributes(data_control=name),
        **shown_when("model", tabs),
    )
