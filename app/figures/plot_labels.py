"""Labels on the plot itself, beside the lines, areas and markers that they name.

Only the page knows a plot's size and zoom, so assets/scripts/drawing/plot_labels.mjs places them:
within the plot, clear of markers and of each other, and off the lines as far as it can. Markers
choose first, and then the other traces in order. A label that has no room is left out, so keep its
trace in the legend popup.
"""

from .theme import SMALL_TEXT_SIZE, Theme, Trace


def with_label(
    trace: Trace,
    text: str,
    theme: Theme,
    *,
    colour: str = "ink",
    short_text: str | None = None,
    near: float = 0.5,
    centred_on: tuple[float, float] | None = None,
) -> Trace:
    """Return the trace with a label, whose texts are in a figure's markup.

    `short_text` stands in on a small plot, where an empty one leaves the label out. `near` says
    where the label should be, as a share of the line's visible length, or of its visible markers.
    To label an area, give a point in it as `centred_on`. The label then covers that point if it
    can, and otherwise stands beside it.
    """
    label = {
        "text": text,
        "shortText": text if short_text is None else short_text,
        "font": theme.font(SMALL_TEXT_SIZE, colour=colour) | {"weight": 600},
        "backing": theme.colour("background"),
        "near": near,
        "centre": centred_on,
    }
    return trace | {"plotLabel": label}
