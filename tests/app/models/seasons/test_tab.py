import io
import json
import re

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import given, settings

from app import cli
from app.figures.theme import Theme
from app.inputs.links import parse_query
from app.models.seasons.figures import years_figure
from app.models.seasons.outcome import seasons_outcome
from app.models.seasons.tab import MODEL, STAGE
from app.views.dashboard import hive_answer, map_answer
from app.views.tabs import SITE
from beehive_core import Params
from beehive_core.seasons import Seasons, simulate, sweep
from tests.core.test_seasons import any_seasons
from tests.hives import any_hive
from tests.student import unpacked

START = SITE.schema.default_state.with_options({"tab": "seasons"})


@pytest.mark.parametrize(
    ("preset", "words"),
    [
        ("temperate", "all 5 years, between 5,132 and 37,327 bees, and swarms every spring."),
        ("none", "at 31,096 bees"),
        ("hard", "dies in the winter of year 1: it is too small to keep warm."),
        ("never-swarms", "but never swarms."),
    ],
)
def test_a_preset_is_what_it_says(preset, words):
    assert words in STAGE.summary(STAGE.presets[preset].apply(START)).verdict


@pytest.mark.parametrize(
    ("link", "words"),
    [
        ("eps_w=0", "even in an endless summer, the workers pass on nothing"),
        ("w0=0.5", "without a whole worker"),
        ("amplitude=3&warmth=0&lambda_w=10&lambda_d=10", "outlive the lean months"),
        ("amplitude=0&gap=90&queen_life=30&lambda_w=8&lambda_d=8", "losing its queen"),
        ("years=1", "its one year"),
    ],
)
def test_the_verdict_names_the_cause(link, words):
    assert words in STAGE.summary(SITE.schema.update_state(START, parse_query(link))[0]).verdict


@pytest.mark.slow
@given(any_hive(), any_seasons)
@settings(max_examples=60)
def test_any_hive_can_be_drawn(p, s):
    state, theme = START.having(p, s), Theme()
    grid = MODEL.request(state, 5).run()
    answers = [hive_answer(STAGE, state.with_tables(inside=x), theme) for x in STAGE.lower.views]
    answers += [
        map_answer(STAGE, state.with_tables(outcome=x), theme, grid) for x in STAGE.square.layers
    ]
    assert not re.search(
        r"\b(nan|inf|Infinity)\b", re.sub(r'"bdata": "[^"]*"', "", json.dumps(answers))
    )


def test_the_drawn_curve_and_marks_are_the_solvers():
    hive = seasons_outcome(Params(), Seasons(queen_life=200))
    traces = {x["name"]: x for x in years_figure(hive, Theme())["data"]}
    times, totals = (unpacked(traces["Total"][axis]) for axis in "xy")
    smooth = hive.life.t[~np.isin(hive.life.t, [event.t for event in hive.life.events])]
    true = np.interp(smooth, hive.life.t, hive.life.total)
    assert np.abs(np.interp(smooth / 365, times, totals) - true).max() < 0.03 * hive.life.high
    assert traces["swarm"]["y"] == pytest.approx([35_000] * hive.life.swarms)
    gaps = unpacked(traces["no queen"]["x"]).reshape(-1, 4)[:, 1:]
    assert 365 * (gaps[:, 1] - gaps[:, 0]) == pytest.approx(21, abs=0.01)


def test_the_command_writes_one_hive_or_a_grid():
    def written(*flags):
        result = CliRunner().invoke(cli.beehive, ["seasons", "--years", "2", "-o", "-", *flags])
        return pd.read_csv(io.StringIO(result.stdout))

    s, table = Seasons(years=2), written()
    np.testing.assert_array_equal(table.total, simulate(Params(), s).total)
    assert (set(table.laying), set(table.swarms), set(table.years)) == ({0, 1}, {2}, {2})
    square = written("-n", "5").pivot(index="eps_w", columns="eps_q", values="low")
    np.testing.assert_array_equal(square, sweep(Params(), s, 5).low)
