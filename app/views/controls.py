"""What stands above and below the parameters' controls, which the scripts build."""

from typing import Any

from dash import html

from .parts import action_button, attributes, menu, shown_when
from .site import Site


def layout(site: Site) -> list[Any]:
    """Return the toolbar and More settings. controls/control_groups.mjs fills the room between."""
    more = action_button(
        "More settings",
        action="more-settings",
        id="more-settings",
        className="switch",
        title="Show every setting, and help on each",
        **attributes(aria_pressed="false"),
    )
    return [_toolbar(site), more]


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
            "Pin", action="pin", id="pin", title="Keep these settings, to compare others with"
        ),
    ]
    return html.Div(buttons, className="toolbar")
