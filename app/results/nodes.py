"""HTML and SVG as plain data, for the parts of the page that follow a drag.

The page compares the nodes of a reply with those that it shows, and changes only what differs.
"""

from typing import Any, NamedTuple

from .wording import SUBSCRIPTED_SYMBOL

# An element's tag, its attributes, and its text or its children. This is a plain tuple because a
# reply holds a great many, and a named one takes three times as long to write as JSON.
Node = tuple[str, dict[str, Any], "str | list[Node]"]


class TextPiece(NamedTuple):
    """Text that is either all on the line or all subscript, for the views to mark up."""

    text: str
    is_subscript: bool


def node(tag: str, content: str | list[Node] = "", **attributes: Any) -> Node:
    """Make a node. The keyword stroke_width stands for stroke-width, and class_ for class."""
    renamed = {name.rstrip("_").replace("_", "-"): value for name, value in attributes.items()}
    return tag, renamed, content


def split_subscripts(text: str) -> list[TextPiece]:
    """Cut a text at its subscripts, so that "ε_q = 1" gives "ε", "q" and " = 1"."""
    text = text.replace("\0", "")  # HTML does not allow this character
    pieces = []
    start = 0
    for symbol in SUBSCRIPTED_SYMBOL.finditer(text):
        letter, subscript = symbol.groups()
        pieces.append(TextPiece(text[start : symbol.start()] + letter, is_subscript=False))
        pieces.append(TextPiece(subscript, is_subscript=True))
        start = symbol.end()
    if start < len(text):
        pieces.append(TextPiece(text[start:], is_subscript=False))
    return pieces


def rich_text_nodes(text: str) -> list[Node]:
    """Return nodes that show a text with real subscripts."""
    pieces = split_subscripts(text)
    return [node("sub" if piece.is_subscript else "span", piece.text) for piece in pieces]
