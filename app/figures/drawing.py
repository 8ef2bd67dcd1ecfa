"""Figures that are drawn as SVG nodes, for what is not a Plotly chart."""

from collections.abc import Sequence
from typing import Any

from app.results.nodes import Node, node

from .theme import FONT, SMALL_TEXT_SIZE, Figure, Theme, Trace, figure_meta

CENTRED_ON_Y = "0.35em"  # as `dy`, this puts the middle of a text at its y, and not its baseline


def as_sentence(text: Node, *, short_label: str = "") -> Node:
    """Mark a text as a sentence that an author may leave out of an export.

    The short label then replaces it, so that the numbers near it still have a name.
    """
    tag, attributes, content = text
    return tag, attributes | {"data-short-label": short_label}, content


def drawing_figure(
    nodes: list[Node],
    theme: Theme,
    *,
    alt: str,
    caption: str,
    legend_traces: Sequence[Trace] = (),
    css_class: str | None = None,
) -> Figure:
    """Return a figure whose SVG nodes fill the chart card. Its traces show in the legend alone."""
    attributes: dict[str, Any] = {"width": "100%", "height": "100%"}
    if css_class is not None:
        attributes["class"] = css_class
    svg = node(
        "svg",
        nodes,
        **attributes,
        font_family=FONT,
        font_size=SMALL_TEXT_SIZE * theme.scale,
        fill=theme.colour("ink"),
    )
    return {
        "data": list(legend_traces),
        "drawing": [svg],
        "layout": {"meta": figure_meta(alt=alt, caption=caption)},
    }
