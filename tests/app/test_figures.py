import json
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings

from app.figures.altruism_map import altruism_map
from app.figures.energy import budget, energy_file
from app.figures.layers import LAYERS
from app.figures.look import Look
from app.figures.phase import phase
from app.figures.slices import slices
from app.figures.timeseries import timeseries
from app.inputs.presets import PRESETS
from app.results.outcome import outcome
from app.views.tabs import SITE
from beehive_core import Params, equilibrium, sweep
from tests.hives import HIVES, any_hive
from tests.student import unpacked


def preset(name, p):
    return PRESETS[name].apply(SITE.schema.start.having(p)).params


@pytest.mark.parametrize(
    ("p", "words"),
    [
        (Params(), "The hive thrives at 31,096 bees, limited by the number of drones."),
        (Params(eps_q=0.1), "limited by the drones' energy"),
        (Params(eps_q=0.95, eps_w=1), "dies out: it raises too few drones"),
        (Params(t_end=20), "has not settled by time 20"),
        (Params(eps_w=0.0475), "is dying out"),
        (Params(w0=0), "dies out: it has no workers"),
        (Params(w0=1e-12, d0=0, t_end=5), "under one bee and is heading for 31,096"),
        (Params(eps_q=0.25, eps_w=0.1, lambda_w=20, lambda_d=20), "on the very edge"),
    ],
)
def test_the_verdict_is_truthful(p, words):
    assert words in outcome(p).verdict


@pytest.mark.parametrize(
    ("name", "region"),
    [
        ("paper", "F"),
        ("selfish-workers", "D"),
        ("selfish-queen", "C"),
        ("selfless-queen", "D"),
        ("few-drones", "G"),
        ("anarchistic", "B"),
        ("edge", "B"),
    ],
)
def test_a_preset_is_what_it_says(name, region):
    assert equilibrium(preset(name, Params(u_q=9))).region == region


def test_the_best_preset_keeps_the_constants():
    best = preset("best", Params(u_w=0.5, u_d=3))
    assert equilibrium(best).total == pytest.approx(31778.0, abs=0.1)


@given(any_hive())
@settings(max_examples=200)
def test_any_hive_can_be_drawn(p):
    hive, look = outcome(p), Look()
    for figure in (
        timeseries(hive, look, [outcome(Params())]),
        timeseries(hive, look, whole=True, log=True),
        phase(hive, look),
        slices(hive, look),
    ):
        layout = json.dumps(figure["layout"], allow_nan=False)
        assert " nan" not in layout
    drawing = energy_file(hive, look)
    assert ElementTree.fromstring(drawing).tag.endswith("svg")
    assert "nan" not in drawing
    assert sum(budget(hive).uses.values()) == pytest.approx(1 if p.w0 else 0)


@given(any_hive())
@settings(max_examples=30)
def test_any_layer_can_be_drawn(p):
    grid = sweep(p, 11)
    for name in LAYERS:
        cells = altruism_map(p, grid, name, Look(), published=True)["data"][0]
        assert unpacked(cells["z"]).shape == (11, 11)
        assert cells["zmin"] < cells["zmax"] < np.inf


@pytest.mark.parametrize("p", HIVES[:40])
def test_thinned_curves_stay_on_the_trajectory(p):
    hive = outcome(p)
    for trace in timeseries(hive, Look())["data"][:3]:
        drawn = np.interp(hive.run.t, unpacked(trace["x"]), unpacked(trace["y"]))
        true = getattr(hive.run, trace["name"].lower())
        assert np.abs(drawn - true).max() <= 0.005 * hive.run.total.max()


def test_the_time_series_zooms_to_where_things_happen():
    def end(**options):
        figure = timeseries(outcome(Params()), Look(), **options)
        return figure["layout"]["xaxis"]["range"][1]

    assert 50 < end() < 150
    assert end(whole=True) == 10_000


@pytest.mark.parametrize(
    ("p", "limit"),
    [
        (Params(), "Drones"),
        (Params(eps_q=0.1), "Drones' energy"),
        (Params(eps_w=0.02), "Queen's eggs"),
        (Params(eps_q=0.95, eps_w=1), "Drones"),
    ],
)
def test_the_binding_limit_is_the_regions(p, limit):
    assert budget(outcome(p)).binding == [limit]


def test_the_papers_layer_leaves_its_wedge_blank_and_ours_does_not():
    p, grid = Params(), sweep(Params(), 101)
    assert 0.28 < np.isnan(LAYERS["paper"].values(p, grid)).mean() < 0.4
    settled = np.isfinite(grid.convergence_time)
    assert 0 < LAYERS["error"].values(p, grid)[settled].max() < 0.1
