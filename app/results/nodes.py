"""Markup as data, for what follows a drag. The page changes only the nodes that differ."""

from typing import Any
from xml.sax.saxutils import escape, quoteattr

from .wording import SUBSCRIPT

Node = tuple[str, dict[str, Any], Any]  # tag, attributes, and text or more nodes


def node(tag: str, content: "str | list[Node]" = "", **named: Any) -> Node:
    """stroke_width stands for stroke-width, and class_ for class."""
    return tag, {key.rstrip("_").replace("_", "-"): value for key, value in named.items()}, content


def lowered(text: str) -> list[tuple[bool, str]]:
    """The pieces of a text, and whether each is a subscript."""
    pieces = SUBSCRIPT.sub("\\1\0\\2\0", text.replace("\0", "")).split("\0")
    return [(i % 2 == 1, piece) for i, piece in enumerate(pieces) if piece]


def rich_nodes(text: str) -> list[Node]:
    return [node("sub" if low else "span", piece) for low, piece in lowered(text)]


def markup(nodes: list[Node]) -> str:
    parts = []
    for tag, attributes, content in nodes:
        named = "".join(f" {key}={quoteattr(str(value))}" for key, value in attributes.items())
        inner = escape(content) if isinstance(content, str) else markup(content)
        parts.append(f"<{tag}{named}>{inner}</{tag}>")
    return "".join(parts)
