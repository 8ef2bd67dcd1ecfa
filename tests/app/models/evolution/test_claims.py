"""Every sentence of the Evolution tab is true, at a few hundred settings of its sliders."""

import re
from dataclasses import replace

import numpy as np
import pytest

from app.figures.theme import Theme
from app.models import load_site
from app.models.evolution.tab import TAB
from app.views.answers import hive_answer, long_run_answer, map_answer
from beehive_core import Params
from beehive_core.evolution import Evolution, pressures
from tests.app.models.evolution.claims import CHECKS, MAP_SIZE, Setting, check_sentence, map_totals
from tests.hives import slider_settings
from tests.pages import with_tables
from tests.student import unpacked

START = load_site().schema.default_state.with_options({"tab": "evolution"})
POLICING_CHART_SPACING = 15  # it follows dozens of paths, so only some settings get it
POINTS_IN_ARROW = 6
ARROW_LATTICE = 1 / 22  # centres are multiples of this, before their rounding to single precision
BRINK = Params(eps_q=0.2, eps_w=0.9, lambda_w=5, lambda_d=5)

# What chance alone would seldom draw.
RARE_SETTINGS = [
    Setting(Params(eps_q=0.96, eps_w=0.9), Evolution(policing=1)),
    Setting(Params(eps_q=0.96, eps_w=1), Evolution(matings=50)),
    Setting(Params(eps_q=0.1275, eps_w=1), Evolution(matings=1)),
    Setting(Params(eps_q=0.25, eps_w=0.1), Evolution(matings=50)),
    Setting(Params(), Evolution(policing=0.55)),
    Setting(Params(lambda_w=300, u_w=0.47, u_q=0.42, u_d=10), Evolution(matings=30)),
    Setting(Params(w0=0), Evolution()),
    Setting(Params(w0=0, lambda_w=5, u_q=10), Evolution()),
    Setting(BRINK, Evolution()),
    Setting(replace(BRINK, eps_w=1), Evolution()),
    Setting(
        Params(eps_q=0.13, eps_w=1, lambda_w=4, lambda_d=4),
        Evolution(mutation=1, mutation_size=0.2),
    ),
]


def draw_settings():
    """Draw the sliders, and start some of those hives again from their rest and from the star."""
    drawn = map(Setting, slider_settings(Params, 300, 1), slider_settings(Evolution, 300, 2))
    settings = [*RARE_SETTINGS, *drawn]
    for setting in settings[:80]:
        if setting.lives:
            eps_q, eps_w = setting.end
            settings += [setting.with_values(eps_q=eps_q, eps_w=eps_w), setting.at_star]
    # The words of a bred run are the same for a small one.
    return [setting.with_kinship(hives=10, generations=40) for setting in settings]


def trace_named(name, traces):
    return next((trace for trace in traces if trace["name"] == name), None)


def sentences_of(figure):
    """Return the caption, and the description. Those of the lower charts have several parts."""
    meta = figure["layout"]["meta"]
    parts = re.split(r"(?<=\.) (?=With |Selection on her|No selection)", meta["alt"])
    return [meta["caption"], *parts]


def read_hive(setting, why):
    """Check the curves and markers of the hive's answer, and return its sentences."""
    state = with_tables(START, setting.p, setting.e).with_options({"why": why})
    answer = hive_answer(TAB, state, Theme())
    upper, lower = answer["figures"].values()

    workers = trace_named("Workers", upper["data"])
    diamond = trace_named("at rest", answer["markers"]["traces"])
    assert (workers is not None) == (diamond is not None) == setting.lives
    if setting.lives:
        assert unpacked(workers["y"])[[0, -1]] == pytest.approx([setting.p.eps_w, setting.end[1]])
        assert (*diamond["x"], *diamond["y"]) == setting.end

    tiles = ", ".join(f"{label} {text}" for label, text in TAB.summarize(state).stats.items())
    return [answer["verdict"], tiles, *sentences_of(upper), *sentences_of(lower)]


def read_map(setting):
    """Check the map's cells, star and arrows, and return its sentences."""
    state = with_tables(START, setting.p, setting.e)
    grid = TAB.grid_request(state, MAP_SIZE).run()
    figure = map_answer(TAB, state, Theme(), grid=grid)
    cells = unpacked(figure["data"][0]["z"])
    np.testing.assert_allclose(cells, map_totals(setting), rtol=1e-6)

    star = trace_named("best hive", figure["data"])
    assert (star is not None) == (setting.best_total > 0)
    if star is not None:
        assert setting.hives(*star["x"], *star["y"]).total >= cells.max() * (1 - 1e-6)

    arrows = trace_named("selection", figure["data"])
    points = (unpacked(arrows["x"]) + 1j * unpacked(arrows["y"])).astype(complex)
    tails = points[0::POINTS_IN_ARROW]
    tips = points[1::POINTS_IN_ARROW]
    centres = np.round((tails + tips) / 2 / ARROW_LATTICE) * ARROW_LATTICE
    found = pressures(setting.p, setting.e, centres.real, centres.imag)
    assert found.total.all()
    turn = np.angle((tips - tails) / (found.on_eps_q + 1j * found.on_eps_w))
    assert (np.abs(turn) < 1e-3).all()

    notes = [text for _tag, _attributes, text in figure["layout"]["meta"]["notes"]]
    return sentences_of(figure) + notes


def read_bred_run(setting):
    state = with_tables(START, setting.p, setting.e)
    answer = long_run_answer(TAB, state, Theme(), long_run=TAB.long_run, result=vars(setting.bred))
    return [answer["status"], *sentences_of(answer["figure"])]


@pytest.mark.slow
def test_every_sentence_is_true_and_every_kind_is_seen():
    seen = set()
    falsehoods = []
    for index, setting in enumerate(draw_settings()):
        sentences = read_hive(setting, "kinship") + read_map(setting) + read_bred_run(setting)
        if index % POLICING_CHART_SPACING == 0:
            sentences += read_hive(setting, "policing")
        for sentence in sentences:
            try:
                seen |= check_sentence(sentence, setting)
            except AssertionError as error:
                falsehoods.append(f"{sentence!r} fails for {setting}: {error}")
    assert not falsehoods, "\n".join(falsehoods)
    assert CHECKS.keys() - seen == set()
