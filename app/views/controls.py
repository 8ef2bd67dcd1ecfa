"""The sliders and fields, a control for each row of each stage's tables."""

from itertools import groupby
from typing import Any

from dash import html

from app.results.nodes import Node, node
from beehive_core import Params
from beehive_core.table import ParameterSpec, specs

from .parts import action, attrs, help_on, menu, rich, switch, when
from .tab import Site

ODD_COSTS = "The paper assumes that fertilizing is cheapest, and a worker's egg dearest."
_FOOTERS = {
    "Hive": switch("Same lifespan", "linked"),
    "Energy costs": html.P(id="hint", className="hint"),
}


def cost_hint(p: Params) -> list[Node]:
    return [] if p.u_d < p.u_q < p.u_w else [node("span", ODD_COSTS)]


def _control(site: Site, name: str, spec: ParameterSpec) -> html.Div:
    """A script fills in native inputs: Dash's own cost a React render for each move."""
    back = f"Put {spec.label.lower()} back"
    label = [f"{spec.label} ", html.Span(rich(spec.symbol), className="symbol")]
    return html.Div(
        [
            html.Label(label, htmlFor=f"field-{name}"),
            help_on(spec.label, f"{spec.help} Type any value {spec.accepted}."),
            html.Div(className="field", **attrs(data_field=name)),
            action("↺", "restore", name, className="restore", title=back, **attrs(aria_label=back)),
            html.Div(id=f"slider-{name}", className="slider"),
        ],
        className="control",
        **attrs(data_control=name),
        **when(model=[tab for tab, stage in site.stages.items() if name not in stage.unused]),
    )


def layout(site: Site) -> list[Any]:
    presets = [
        action(preset.label, "preset", name, **when(model=tabs))
        for stage, tabs in site.distinct_stages()
        for name, preset in stage.presets.items()
    ]
    buttons = [
        menu("Presets", presets, id="presets"),
        action("Reset", "reset", id="reset"),
        action("Pin", "pin", id="pin", title="Keep this hive, to compare others with"),
    ]
    sections = []
    main = {title for stage in site.stages.values() for title in stage.main}
    folded = {title for stage in site.stages.values() for title in stage.folded}
    for table in reversed(site.schema.tables):  # a model's own come before the hive's
        shown = when(model=[name for name, stage in site.stages.items() if table in stage.tables])
        for title, rows in groupby(specs(table).items(), lambda row: row[1].group):
            parts = [*(_control(site, *row) for row in rows), _FOOTERS.get(title)]
            box, head = (html.Details, html.Summary) if title in folded else (html.Section, html.H2)
            kind = "altruism" if title in main else "constants"
            section = box([head(title), *parts], className=kind, **shown)
            sections.append((title not in main, section))
    sections.sort(key=lambda entry: entry[0])
    return [html.Div(buttons, className="toolbar"), *(section for _, section in sections)]
