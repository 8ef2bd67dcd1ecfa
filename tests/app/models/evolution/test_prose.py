"""The fixed words about evolution, in its docs, Model tab, presets and lessons, meet the solver."""

import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from app.models.evolution.description import DESCRIPTION, LIMITS
from app.models.evolution.model import tables_of
from app.models.evolution.presets import BRED_AT_THE_BRINK, BRINK_HIVE, PRESETS
from app.models.evolution.species import FOUNDATIONS, SPECIES
from beehive_core import Params
from beehive_core.evolution import Evolution, breed, evolve, pressures
from tests.app.models.evolution.claims import Setting, assert_rounds_to, read
from tests.app.models.evolution.test_claims import START

ROOT = Path(__file__).parents[4]
DOCS = (ROOT / "docs/evolution.md").read_text()
COMMONS_LESSON = (ROOT / "app/models/evolution/lessons/7-commons.toml").read_text()


def numbers_in(text):
    return re.findall(r"\d[\d,]*\.?\d*%?", text.replace(", ", " "))


def rows_under(header):
    """Return the cells of the docs' table whose header starts like this."""
    table = DOCS[DOCS.index(header) :].split("\n\n")[0]
    return [row.strip("| ").split(" | ") for row in table.splitlines()[2:]]


def rest(*, eps_w=0.5, **kinship):
    return evolve(Params(eps_w=eps_w), Evolution(**kinship)).eps_w[-1]


def test_the_table_of_rests():
    rows = rows_under("| matings | policing | rests at")
    assert rows
    for row in rows:
        matings, policing, *written = numbers_in(" ".join(row))
        setting = Setting(Params(), Evolution(matings=int(matings), policing=float(policing)))
        values = *setting.end, setting.total, setting.total / setting.best_total
        for value, number in zip(values, written, strict=True):
            assert_rounds_to(value, number)


def test_what_the_docs_say_of_the_thresholds():
    assert rest(matings=12, policing=0.56) < 1
    assert rest(matings=1, policing=0.34) < 1
    assert rest(matings=1, policing=0.33) < rest(matings=1, policing=0.33, eps_w=1) == 1
    assert evolve(Params(), Evolution(policing=0.55)).t[-1] > 100


def test_closer_kin_take_less_policing_but_always_some():
    def least_policing(matings):
        percents = range(30, 61)
        return next(each for each in percents if rest(matings=matings, policing=each / 100) == 1)

    thresholds = [least_policing(matings) for matings in (1, 2, 3, 6, 12, 50)]
    assert thresholds[0] > 30
    assert (np.diff(thresholds) > 0).all()


@pytest.mark.parametrize("species", SPECIES, ids=lambda species: species.name)
def test_the_models_column_of_the_table_of_species(species):
    policing = 0 if species.policing == "unknown" else float(species.policing)
    mates = numbers_in(species.mates)
    written = numbers_in(species.sons_in_model)
    for end in 0, -1:
        evolution = Evolution(matings=round(float(mates[end])), policing=policing)
        assert_rounds_to(Setting(Params(), evolution).workers_sons, written[end])


def test_the_docs_and_the_model_tab_have_the_same_species_and_sources():
    on_the_tab = str(DESCRIPTION.sections)
    for species, (*cells, source) in zip(SPECIES, rows_under("| species |"), strict=True):
        figures = [species.mates, species.policing, species.sons_seen, species.sons_in_model]
        assert cells == [f"*{species.name}*", *figures]
        assert species.source.name in source
        assert species.name in on_the_tab
    for source, idea in FOUNDATIONS.items():
        assert f"[{source.name}](https://doi.org/{source.doi}): {idea}" in DOCS
        assert source.doi in on_the_tab


def test_a_preset_names_a_species_only_if_it_has_that_species_share_of_sons():
    (preset,) = [preset for preset in PRESETS.values() if " like " in preset.label]
    species = {"honeybees": SPECIES[0]}[preset.label.split(" like ")[1]]
    state = preset.apply(START)
    sons = Setting(*tables_of(state.values)).workers_sons
    assert 100 * sons == pytest.approx(read(species.sons_seen), abs=1)


@cache
def end_of_bred_run(params, evolution):
    return breed(params, evolution).eps_w[-1]


def median_of_bred_runs(params, evolution, *, runs):
    seeds = range(1, runs + 1)
    return np.median([end_of_bred_run(params, replace(evolution, seed=seed)) for seed in seeds])


@pytest.mark.slow
def test_most_runs_to_the_brink_stop_where_the_page_says():
    low, high = map(float, numbers_in(BRED_AT_THE_BRINK))
    assert low < median_of_bred_runs(BRINK_HIVE, Evolution(), runs=5) < high
    theory = f"{evolve(BRINK_HIVE, Evolution()).eps_w[-1]:.2f}"
    assert any(theory in limit and BRED_AT_THE_BRINK in limit for limit in LIMITS)
    assert BRED_AT_THE_BRINK in DOCS
    assert BRED_AT_THE_BRINK in COMMONS_LESSON


@pytest.mark.slow
def test_the_table_of_bred_runs():
    starts = [
        (Params(), Evolution()),
        (Params(), Evolution(matings=1)),
        (Params(), Evolution(policing=0.6)),
        (BRINK_HIVE, Evolution()),
    ]
    for start, (_, theory, bred) in zip(starts, rows_under("| start | theory"), strict=True):
        assert_rounds_to(evolve(*start).eps_w[-1], theory)
        _, lowest, highest = map(float, numbers_in(bred))
        assert lowest < median_of_bred_runs(*start, runs=3) < highest


@pytest.mark.parametrize(
    "params",
    [
        Params(eps_q=0.155, eps_w=1, lambda_w=5, lambda_d=5),
        Params(eps_w=1, lambda_w=5, lambda_d=5, u_w=0.1, u_d=1.05),
    ],
)
def test_breed_stops_short_of_other_brinks_too(params):
    evolution = Evolution(matings=6)
    path = evolve(params, evolution)
    assert path.total[-1] == pytest.approx(params.k)
    assert breed(params, evolution).eps_w[-1] > path.eps_w[-1] + 0.03


def test_the_bars_that_the_lessons_point_to():
    poor = pressures(Params(), Evolution(), 0.3, 0.1)
    assert poor.size > -poor.sons > 0
    # With dear eggs a worker gives up fewer sons, and destroyed eggs shrink the lesson's hive.
    usual = pressures(Params(), Evolution(), 0.3, 0.5)
    assert usual.sons < pressures(Params(u_w=8), Evolution(), 0.3, 0.5).sons < 0
    unpoliced = pressures(Params(), Evolution(), 0.3, 0.7)
    assert pressures(Params(), Evolution(policing=0.1), 0.3, 0.7).total < unpoliced.total
