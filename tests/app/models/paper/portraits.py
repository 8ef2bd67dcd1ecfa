"""The phase portrait of a hive, as the tab draws it."""

from dataclasses import replace

from app.figures.theme import Theme
from app.inputs.lesson_context import NO_LESSON
from app.models import load_site
from app.models.paper.tab import LOWER_CARD

DEFAULT_STATE = load_site().schema.default_state


def portrait_of(params, *, theme=None, lesson=NO_LESSON, **options):
    state = DEFAULT_STATE.with_values(vars(params)).with_options(options)
    return LOWER_CARD.charts["phase"].draw(replace(state, lesson=lesson), theme or Theme())


def remarks_of(figure):
    """Return the lines under the plot."""
    _, _, lines = figure["layout"]["meta"]["panels"]["footer"][0]
    return [text.strip() for _, _, text in lines]
