"""Reads what a step puts on show: its `chart`, `hide` and `controls`."""

from app.figures.chart_ids import UPPER_CHART_ID

from .entries import TomlTable, list_of_texts
from .errors import LessonError
from .names import Kind, Names, chart_names

MOST_CHARTS = 2  # in one step


def read_charts(names: Names, table: TomlTable) -> list[str]:
    topic = names.topic
    charts = list_of_texts(table, "chart")
    names.refuse_unknown(charts, known=chart_names(topic), wanted=[Kind.CHART], key="chart")
    lower_charts = set(charts) & set(topic.lower_charts)
    if len(charts) > MOST_CHARTS or len(lower_charts) > 1:
        listed = ", ".join(topic.lower_charts)
        raise LessonError(f"name two charts at most, and only one of {listed}.", key="chart")
    return charts


def read_hidden_charts(names: Names, table: TomlTable, *, moved: list[str]) -> list[str]:
    """Return the charts that the step hides, or else those that its model would."""
    topic = names.topic
    if "hide" not in table:
        hidden = []
        if set(moved) & set(topic.model.parameters_on_default_axes):
            hidden += ["map", *topic.material.charts_hidden_with_map]
        return hidden + list(topic.material.charts_always_hidden)

    hidden = list_of_texts(table, "hide")
    if UPPER_CHART_ID in hidden:
        message = f"{UPPER_CHART_ID} cannot be hidden, as it stands in for the charts that are."
        raise LessonError(f"{message} Leave it out of chart instead.", key="hide")
    # The file format lets any lesson name the charts that any model hides by default.
    tolerated = [
        chart
        for each in names.topics.values()
        for chart in (*each.material.charts_hidden_with_map, *each.material.charts_always_hidden)
    ]
    names.refuse_unknown(
        [chart for chart in hidden if chart not in tolerated],
        known=["map", *topic.lower_charts],
        wanted=[Kind.CHART],
        key="hide",
    )
    return hidden


def read_controls(
    names: Names, table: TomlTable, *, moved: list[str], stays_linked: bool
) -> list[str]:
    """Return the controls that the step names, or else those of the parameters that it moves."""
    named = list_of_texts(table, "controls")
    names.refuse_unknown(named, known=names.topic.specs, wanted=[Kind.PARAMETER], key="controls")
    controls = named or moved
    linked = names.topic.model.linked
    if linked is not None and stays_linked and set(controls) & set(linked.names):
        return controls + [name for name in linked.names if name not in controls]
    return controls
