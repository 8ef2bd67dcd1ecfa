"""Typed equations with their values, through the same times as the time series."""

from functools import lru_cache

import numpy as np

from app.figures.live.figure import LiveEquations, frame_times
from app.figures.live.layout import Wording
from app.figures.theme import Figure, Theme, escape_markup
from app.inputs.hive import Hive
from beehive_core.equations.reader.syntax import END_TIME
from beehive_core.equations.trajectory import DISPLAY_ACCURACY

from ..outcome import Outcome, outcome_of
from ..reading import TypedModel, as_typed, solve_within_budget
from .captions import describe_model, format_settings
from .formulas import formulas_figure
from .styles import name_colours
from .timeseries import shown_until

MOST_ROWS = 400  # of the table. Any more would be megabytes in each reply of a drag
TOO_MANY_TERMS = "This text has too many terms to show their values."
UNSOLVED = "The terms have no values, as the equations could not be solved."


def live_equations_figure(hive: Hive, theme: Theme, *, whole_span: bool = False) -> Figure:
    model = as_typed(hive.model)
    layout = _layout(model, dark=theme.dark)
    if len(layout.table) > MOST_ROWS:
        return formulas_figure(model, theme, remark=TOO_MANY_TERMS)
    outcome = outcome_of(hive)
    if not isinstance(outcome, Outcome):
        return formulas_figure(model, theme, remark=UNSOLVED)
    until = shown_until(hive, whole_span=whole_span)
    times = frame_times(shown_until=until, end_time=hive.values[END_TIME])
    run = solve_within_budget(model.typed, hive.values, accuracy=DISPLAY_ACCURACY, times=times)
    return layout.figure(
        hive.values,
        times=times,
        # The end is the verdict's, in which a state that has faded into the solver's error is 0.
        states=[np.append(run[state][:-1], outcome.end(state)) for state in model.typed.states],
        shown_until=until,
        caption=f"{describe_model(model)}<br>{format_settings(hive)}",
    )


@lru_cache(maxsize=32)
def _layout(model: TypedModel, *, dark: bool) -> LiveEquations:
    words = model.words
    wording = Wording(
        colours=name_colours(words, Theme(dark=dark)),
        labels=words.labels,
        curves={name: escape_markup(label) for name, label in words.labels.items()},
    )
    return LiveEquations(model.typed.system, model.formula_lines, wording)
