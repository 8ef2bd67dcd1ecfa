"""The two cards beside the map, with a toolbar for each model."""

from typing import Any

from dash import html

from app.results.wording import OUR_MODEL_NOTICE

from .parts import (
    button_group,
    chart_area,
    choice_button,
    help_popup,
    menu,
    shown_when,
    swap_card_button,
    switch_button,
)
from .site import Site
from .tab import ChartCard, ChartMenu


def layout(site: Site, chart_id: str) -> html.Section:
    """Return the card that holds the chart with this id, which is a key of `ModelTab.cards`."""
    toolbars = []
    for model in site.models:
        card = model.cards[chart_id]
        tools = _tools(card)
        if model.is_ours and card is model.upper_card:
            tools.append(html.Span(OUR_MODEL_NOTICE, className="hint ours"))
        visibility = shown_when("model", site.tabs_showing(model))
        toolbars.append(html.Div(tools, className="toolbar", **visibility))
    return html.Section([*toolbars, *chart_area(chart_id)], id=f"{chart_id}-card", className="card")


def _tools(card: ChartCard) -> list[Any]:
    tools: list[Any] = []
    if card.link_key is not None:
        choices = [
            choice_button(chart.label, key=card.link_key, value=name)
            for name, chart in card.charts.items()
        ]
        tools.append(button_group("Chart", choices))
        tools.append(swap_card_button("Map", to="map"))

    # The styles hide a title that only repeats the chosen button.
    title_class = "" if card.link_key is None else "chosen"
    for name, chart in card.charts.items():
        visibility = shown_when(card.link_key, [name])
        tools.append(html.H2(chart.label, className=title_class, **visibility))
        if chart.menu is not None:
            tools.append(_chart_menu(chart.menu, visibility))
        tools.append(help_popup(chart.help, subject=chart.label.lower(), **visibility))

    tools += [switch_button(label, key=key) for key, label in card.switches.items()]
    return tools


def _chart_menu(chart_menu: ChartMenu, visibility: dict[str, Any]) -> html.Details:
    choices = [
        choice_button(label, key=chart_menu.link_key, value=value)
        for value, label in chart_menu.choices.items()
    ]
    label = chart_menu.link_key.capitalize()
    return menu(label, choices, style_class="chart-menu", **visibility)
