"""The column of controls: the presets, and a slider and a field for each parameter."""

from typing import Any

from dash import html

from beehive_core.params import SPECS
from beehive_core.table import ParameterSpec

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

# What stands under the controls of a group, by the group's title.
_GROUP_FOOTERS = {
    SPECS["lambda_w"].group: switch_button("Same lifespan", link_key="linked"),
    SPECS["u_w"].group: html.P(id="hint", className="hint"),
}


def layout(site: Site) -> list[Any]:
    """Return every model's controls. assets/scripts/lessons/sliders.mjs picks those in sight."""
    main_groups = []
    other_groups = []
    # A model's own groups come before the hive's.
    groups: dict[str, list[html.Div]] = {}
    for model in reversed(site.schema.models.members):
        for name, spec in model.specs.items():
            if model is site.model_tabs[0].model or name not in SPECS:
                groups.setdefault(spec.group, []).append(_control(site, name, spec))
    for title, controls in groups.items():
        tabs = [
            name
            for name, tab in site.model_tabs_by_name.items()
            if any(spec.group == title for spec in tab.model.specs.values())
        ]
        is_main = title in site.main_groups
        group = _group(title, controls, tabs=tabs, is_main=is_main)
        if is_main:
            main_groups.append(group)
        else:
            other_groups.append(group)
    more = action_button(
        "More settings",
        action="more-settings",
        id="more-settings",
        className="switch",
        title="Show every setting, and help on each",
        **attributes(aria_pressed="false"),
    )
    return [_toolbar(site), *main_groups, *other_groups, more]


def _toolbar(site: Site) -> html.Div:
    presets = []
    for model_tab in site.model_tabs:
        visibility = shown_when("model", site.tabs_showing(model_tab))
        for name, preset in model_tab.presets.items():
            presets.append(action_button(preset.label, action="preset", value=name, **visibility))
    buttons = [
        menu("Presets", presets, id="presets"),
        action_button("Reset", action="reset", id="reset"),
        action_button(
            "Pin", action="pin", id="pin", title="Keep this hive, to compare others with"
        ),
    ]
    return html.Div(buttons, className="toolbar")


def _group(title: str, controls: list[html.Div], *, tabs: list[str], is_main: bool) -> html.Section:
    return html.Section(
        [html.H2(title), *controls, _GROUP_FOOTERS.get(title)],
        className="main-group" if is_main else "other-group",
        **shown_when("model", tabs),
    )


def _control(site: Site, name: str, spec: ParameterSpec) -> html.Div:
    """Return one parameter's control, with containers for its slider and its field.

    A script fills them with native inputs, as Dash's own would cost a React render for each move.
    """
    restore_label = f"Put {spec.label.lower()} back"
    tabs = [
        tab
        for tab, model_tab in site.model_tabs_by_name.items()
        if name not in model_tab.model.unused_parameters
    ]
    return html.Div(
        [
            html.Label(_label(name, spec), htmlFor=f"field-{name}", title=spec.help),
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


def _label(name: str, spec: ParameterSpec) -> list[html.Span]:
    """Return a control's label.

    The first lifespan has a second one, for when its slider stands for both.
    """
    own_label = _name_and_symbol(spec.label, spec.symbol)
    if name != "lambda_w":
        return own_label
    return [
        html.Span(own_label, className="own-name"),
        html.Span(_name_and_symbol("Lifespan", "λ"), className="joint-name"),
    ]


def _name_and_symbol(name: str, symbol: str) -> list[html.Span]:
    return [html.Span(f"{name} "), html.Span(with_subscripts(symbol), className="symbol")]
