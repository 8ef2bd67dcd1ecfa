"""The SVG surface of the energy flow. Its shapes stretch with the card, but text keeps its size."""

from app.figures.drawing import CENTRED_ON_Y, as_sentence
from app.figures.theme import Theme
from app.results.nodes import Node, node

# The canvas's edges, in its own units. x starts at 0, and y grows downwards.
_WIDTH = 6.4
_TOP = -0.45
_BOTTOM = 3.12
_HEIGHT = _BOTTOM - _TOP
_STEPS_PER_UNIT = 1000  # shapes are placed in whole steps, which are far quicker to write
_VIEW_BOX = " ".join(str(round(_STEPS_PER_UNIT * length)) for length in (0, _TOP, _WIDTH, _HEIGHT))


class Canvas:
    """Collects the shapes and texts that `energy_figure` draws. Later shapes cover earlier ones.

    It writes its many nodes as tuples, to save the time that `node` takes to rename attributes.
    """

    def __init__(self, theme: Theme) -> None:
        self._theme = theme
        self._shapes: list[Node] = []  # placed in a view box, which stretches them
        self._texts: list[Node] = []  # placed in percent of the card, outside that view box

    def nodes(self) -> list[Node]:
        """Return all that was drawn, with the texts on top."""
        shapes = node("svg", self._shapes, viewBox=_VIEW_BOX, preserveAspectRatio="none")
        return [shapes, *self._texts]

    def add_text(
        self, text: str, *, x: float, y: float, anchor: str = "start", bold_ending: str = ""
    ) -> None:
        """Write a line whose middle is at y, and whose start or end is at x."""
        attributes = {
            "x": f"{x / _WIDTH:.2%}",
            "y": f"{(y - _TOP) / _HEIGHT:.2%}",
            "dy": CENTRED_ON_Y,
            "text-anchor": anchor,
        }
        content: str | list[Node] = text
        if bold_ending:
            content = [("tspan", {}, text), ("tspan", {"font-weight": 700}, bold_ending)]
        self._texts.append(("text", attributes, content))

    def add_heading(self, sentence: str, *, short_label: str, y: float) -> None:
        """Write a sentence from the left edge. An export may have the short label instead."""
        self.add_text(sentence, x=0, y=y)
        self._texts[-1] = as_sentence(self._texts[-1], short_label=short_label)

    def add_box(
        self,
        *,
        left: float,
        right: float,
        top: float,
        height: float,
        colour: str,
        opacity: float = 1,
    ) -> None:
        """Draw a rectangle, as a level ribbon."""
        self.add_ribbon(
            left=left,
            right=right,
            left_top=top,
            right_top=top,
            thickness=height,
            colour=colour,
            opacity=opacity,
        )

    def add_ribbon(
        self,
        *,
        left: float,
        right: float,
        left_top: float,
        right_top: float,
        thickness: float,
        colour: str,
        opacity: float,
    ) -> None:
        """Draw a band that is level at both ends, and bends smoothly between their heights."""
        start = int(_STEPS_PER_UNIT * left)
        middle = int(_STEPS_PER_UNIT * (left + right) / 2)
        end = int(_STEPS_PER_UNIT * right)
        start_top = int(_STEPS_PER_UNIT * left_top)
        end_top = int(_STEPS_PER_UNIT * right_top)
        steps_thick = round(_STEPS_PER_UNIT * thickness)
        start_bottom = start_top + steps_thick
        end_bottom = end_top + steps_thick
        outline = (
            f"M{start} {start_top}"
            f"C{middle} {start_top} {middle} {end_top} {end} {end_top}"
            f"V{end_bottom}"
            f"C{middle} {end_bottom} {middle} {start_bottom} {start} {start_bottom}Z"
        )
        attributes = {"d": outline, "fill": self._theme.colour(colour), "fill-opacity": opacity}
        self._shapes.append(("path", attributes, ""))
