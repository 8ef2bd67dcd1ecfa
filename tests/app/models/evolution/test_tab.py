"""The Evolution tab's presets, pins, limits and replies."""

import json
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings

from app.figures.theme import Theme
from app.inputs.hive import Hive
from app.inputs.values import update_hive
from app.models import load_site
from app.models.evolution.outcome import evolution_outcome
from app.models.evolution.tab import BREEDING, TAB
from app.results.file_names import file_stem
from app.views.answers import hive_answer, long_run_answer, map_answer
from beehive_core import ParameterError, Params
from beehive_core.evolution import Evolution, breed
from tests.core.evolution.test_extremes import any_evolution
from tests.hives import any_hive
from tests.pages import pin_of, with_tables

START = load_site().schema.default_state.with_options({"tab": "evolution"})


@pytest.mark.parametrize(
    ("preset", "words"),
    [
        (
            "many-mates",
            r"a hive of 26,6[89]\d bees, 77% of the best: workers lay all of the drones",
        ),
        ("bumblebees", r"32,1\d\d bees, 93% of the best: workers lay \d\d% of the drones"),
        ("honeybees", "34,493 bees, 100% of the best: the queen lays all"),
        ("brink", "to the brink"),
    ],
)
def test_a_preset_is_what_it_says(preset, words):
    assert re.search(words, TAB.summarize(TAB.presets[preset].apply(START)).verdict)


def test_a_seed_is_never_rounded():
    assert file_stem("bred", Hive.of(TAB.model, {"seed": 20261221})).endswith("seed=20261221")
    assert "15 digits" in update_hive(Hive.of(TAB.model, {}), {"seed": str(2**53 + 1)})[1][0]


@pytest.mark.parametrize(("changed", "text"), [({"seed": 2}, "1"), ({"matings": 2}, "1*")])
def test_a_pin_is_starred_only_if_its_map_differs(changed, text):
    state = replace(with_tables(START, Evolution(**changed)), pins=(pin_of(Params(), 1),))
    assert hive_answer(TAB, state, Theme())["markers"]["traces"][-3]["text"] == [text]


@pytest.mark.slow
@given(any_hive(), any_evolution)
@settings(max_examples=40)
def test_any_population_can_be_drawn(params, evolution):
    state, theme = with_tables(START, params, evolution), Theme()
    answers = [
        hive_answer(TAB, state.with_options({"why": name}), theme) for name in TAB.lower_card.charts
    ]
    answers.append(map_answer(TAB, state, theme, grid=TAB.grid_request(state, 41).run()))
    answers.append(
        long_run_answer(
            TAB, state, theme, long_run=TAB.long_run, result=vars(breed(params, evolution))
        )
    )
    text = re.sub(r'"bdata": "[^"]*"', "", json.dumps(answers))
    assert not re.search(r"\b(nan|inf|Infinity)\b", text)
    hive = evolution_outcome(params, evolution)
    assert hive.total <= hive.best_total * (1 + 1e-9)


def test_the_page_states_its_limit_on_a_run():
    with pytest.raises(ParameterError, match="1,300,000,000 queens and drones"):
        BREEDING.request(Hive.of(TAB.model, {"hives": 5000, "generations": 20_000}))
