"""The Seasons tab's presets, verdicts and replies."""

import json
import re

import pytest
from hypothesis import given, settings

from app.figures.theme import Theme
from app.inputs.links import parse_query
from app.models import load_site
from app.models.seasons.tab import TAB
from app.views.answers import hive_answer, map_answer
from tests.core.seasons.test_seasons import any_seasons
from tests.hives import any_hive
from tests.pages import with_tables

START = load_site().schema.default_state.with_options({"tab": "seasons"})


@pytest.mark.parametrize(
    ("preset", "words"),
    [
        ("temperate", "swarms every spring, with between 5,132 and 37,327 bees in the final year."),
        ("none", "with 31,096 bees"),
        ("hard", "dies in the winter of year 1: it is too small to keep warm."),
        ("never-swarms", "lasts all 5 years but does not swarm"),
    ],
)
def test_a_preset_is_what_it_says(preset, words):
    assert words in TAB.summarize(TAB.presets[preset].apply(START)).verdict


@pytest.mark.parametrize(
    ("link", "words"),
    [
        ("eps_w=0", "no worker is ever born, as the workers pass nothing to the queen"),
        ("eps_q=1", "no worker is ever born, as the queen keeps nothing for eggs"),
        ("eps_w=0.01", "even without seasons, the workers pass on too little"),
        ("eps_w=0.01&amplitude=0", "year 1: the workers pass on too little"),
        ("w0=0.5", "without a whole worker"),
        ("amplitude=3&warmth=0&lambda_w=10&lambda_d=10", "outlive the lean months"),
        ("amplitude=0&gap=90&queen_life=30&lambda_w=8&lambda_d=8", "losing its queen"),
        ("years=1", "its one year"),
        ("amplitude=0&years=4", "with 31,096 bees in the final year"),
        (
            "eps_q=1&lambda_w=365&w0=5000&warmth=0",
            "is dying, and would end in year 8: no worker",
        ),
        ("eps_w=0.06&gap=0&years=2", "would end in year 3: it is too small to keep warm"),
    ],
)
def test_the_verdict_names_the_cause(link, words):
    assert (
        words in TAB.summarize(load_site().schema.update_state(START, parse_query(link))[0]).verdict
    )


@pytest.mark.slow
@given(any_hive(), any_seasons)
@settings(max_examples=60)
def test_any_hive_can_be_drawn(params, seasons):
    state, theme = with_tables(START, params, seasons), Theme()
    grid = TAB.grid_request(state, 5).run()
    answers = [
        hive_answer(TAB, state.with_options({"inside": name}), theme)
        for name in TAB.lower_card.charts
    ]
    answers += [
        map_answer(TAB, state.with_options({"outcome": name}), theme, grid=grid)
        for name in TAB.map_view.layers
    ]
    text = re.sub(r'"bdata": "[^"]*"', "", json.dumps(answers))
    assert not re.search(r"\b(nan|inf|Infinity)\b", text)
