"""The two cards beside the map, with a title and explanations for each model."""

from typing import Any

from dash import html

from app.figures.chart_ids import LOWER_CHART_ID
from app.results.wording import OUR_MODEL_NOTICE

from .parts import (
    attributes,
    card_title,
    card_toolbar,
    chart_area,
    choice_button,
    menu,
    name_menu_title,
    shown_when,
    swap_card_button,
    with_subscripts,
)
from .site import Site
from .tab import ChartCard, ChartMenu


def layout(site: Site, chart_id: str) -> html.Section:
    """Return the card that holds the chart with this id, which is a key of `ModelTab.cards`."""
    tools = []
    explanations = []
    for model_tab in site.model_tabs:
        card = model_tab.cards[chart_id]
        visibility = shown_when("model", site.tabs_showing(model_tab))
        model_tools = _tools(card)
        if model_tab.is_ours and card is model_tab.upper_card:
            # Present mode has no line of introduction to say so.
            model_tools.append(html.Span(OUR_MODEL_NOTICE, className="hint ours"))
        tools.append(html.Div(model_tools, className="model-tools", **visibility))
        explanations.append(html.Div(_explanations(card), **visibility))
    if chart_id == LOWER_CHART_ID:
        tools.append(swap_card_button("Map", to="map"))
    toolbar = card_toolbar(chart_id, tools=tools, explanations=explanations)
    parts = [toolbar, *chart_area(chart_id), *_panels(chart_id)]
    return html.Section(parts, id=f"{chart_id}-card", className="card")


def _panels(chart_id: str) -> list[Any]:
    """Return empty room beside and under the chart, which a figure's `meta.panels` may fill."""
    aside = html.Div(
        id=f"{chart_id}-aside",
        className="chart-aside",
        role="group",
        tabIndex=0,  # so that it scrolls by keyboard too
        **attributes(aria_label="The chart's numbers"),
    )
    return [aside, html.Div(id=f"{chart_id}-footer", className="chart-footer")]


def _tools(card: ChartCard) -> list[Any]:
    if card.name_menu is not None:
        return name_menu_title(card.name_menu.link_key, switches=card.switches)
    labels = {name: chart.label for name, chart in card.charts.items()}
    tools = card_title(labels, link_key=card.link_key, switches=card.switches)
    for name, chart in card.charts.items():
        if chart.menu is not None:
            tools.append(_chart_menu(chart.menu, shown_when(card.link_key, [name])))
        if chart.prompt:
            visibility = shown_when(card.link_key, [name])
            tools.append(html.Span(chart.prompt, className="hint chart-prompt", **visibility))
    return tools


def _explanations(card: ChartCard) -> list[html.P]:
    return [
        html.P(with_subscripts(chart.help), **shown_when(card.link_key, [name]))
        for name, chart in card.charts.items()
    ]


def _chart_menu(chart_menu: ChartMenu, visibility: dict[str, Any]) -> html.Details:
    choices = [
        choice_button(label, link_key=chart_menu.link_key, value=value)
        for value, label in chart_menu.choices.items()
    ]
    return menu(chart_menu.title, choices, style_class="chart-menu", **visibility)
