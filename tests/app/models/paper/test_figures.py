import json
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings

from app.figures.theme import Theme
from app.inputs.pins import Pin
from app.inputs.presets import PRESETS
from app.inputs.setups import HiveSetup
from app.models.paper.energy_budget import energy_budget
from app.models.paper.figures import (
    MAP_LAYERS,
    comb_figure,
    energy_figure,
    map_figure,
    phase_figure,
    slices_figure,
    timeseries_figure,
)
from app.models.paper.outcome import paper_outcome
from app.results.nodes import to_xml
from app.views.tabs import SITE
from beehive_core import Params, equilibrium, sweep
from beehive_core.equilibrium import REGIONS
from beehive_core.params import SPECS
from tests.hives import HIVES, any_hive
from tests.student import unpacked


def preset(name, p):
    return PRESETS[name].apply(SITE.schema.default_state.with_tables(p)).params


@pytest.mark.parametrize(
    ("p", "words"),
    [
        (Params(), "The hive thrives at 31,096 bees, limited by the number of drones."),
        (Params(eps_q=0.1), "limited by the drones' energy"),
        (Params(eps_q=0.95, eps_w=1), "dies out: it raises too few drones"),
        (Params(eps_q=0.98, eps_w=1), "the queen lays too few eggs and it raises too few drones"),
        (Params(eps_w=0), "dies out: the workers pass on nothing"),
        (Params(t_end=20), "has not settled by time 20"),
        (Params(eps_w=0.0475), "is dying out"),
        (Params(w0=0), "dies out: it has no workers"),
        (Params(w0=1e-12, d0=0, t_end=5), "under one bee and is heading for 31,096"),
        (Params(eps_q=0.25, eps_w=0.1, lambda_w=20, lambda_d=20), "on the very edge"),
    ],
)
def test_the_verdict_is_truthful(p, words):
    assert words in paper_outcome(p).verdict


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


@pytest.mark.slow
@given(any_hive())
@settings(max_examples=200)
def test_any_hive_can_be_drawn(p):
    hive, theme, earlier = paper_outcome(p), Theme(), paper_outcome(Params(eps_w=0))
    for figure in (
        timeseries_figure(hive, theme, pins=[Pin(HiveSetup(Params()), 1)], earlier=earlier),
        timeseries_figure(hive, theme, whole_span=True, log_axis=True),
        phase_figure(hive, theme, earlier=earlier),
        comb_figure(hive, theme, earlier=earlier),
        slices_figure(hive, theme, earlier=earlier),
    ):
        layout = json.dumps(figure["layout"], allow_nan=False)
        assert " nan" not in layout
    drawing = to_xml(energy_figure(hive, theme)["drawing"])
    assert ElementTree.fromstring(drawing).tag.endswith("svg")
    assert "nan" not in drawing
    assert sum(energy_budget(hive).uses.values()) == pytest.approx(1 if p.w0 else 0)


@pytest.mark.slow
@given(any_hive())
@settings(max_examples=30)
def test_any_layer_can_be_drawn(p):
    grid = sweep(p, 11)
    for name in MAP_LAYERS:
        cells = map_figure(p, grid, Theme(), layer_name=name, show_published=True)["data"][0]
        assert unpacked(cells["z"]).shape == (11, 11)
        assert cells["zmin"] < cells["zmax"] < np.inf


@pytest.mark.parametrize("p", HIVES[:40])
def test_thinned_curves_stay_on_the_trajectory(p):
    hive = paper_outcome(p)
    for trace in timeseries_figure(hive, Theme())["data"][:3]:
        drawn = np.interp(hive.trajectory.t, unpacked(trace["x"]), unpacked(trace["y"]))
        true = getattr(hive.trajectory, trace["name"].lower())
        assert np.abs(drawn - true).max() <= 0.005 * hive.trajectory.total.max()


def test_the_time_series_zooms_to_where_things_happen():
    def end(**options):
        figure = timeseries_figure(paper_outcome(Params()), Theme(), **options)
        return figure["layout"]["xaxis"]["range"][1]

    assert 50 < end() < 150
    assert end(whole_span=True) == 10_000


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
    assert [bar.label for bar in energy_budget(paper_outcome(p)).binding] == [limit]


def test_the_papers_layer_leaves_its_wedge_blank_and_ours_does_not():
    p, grid = Params(), sweep(Params(), 101)
    assert 0.28 < np.isnan(MAP_LAYERS["paper"].values(p, grid)).mean() < 0.4
    settled = np.isfinite(grid.convergence_time)
    assert 0 < MAP_LAYERS["error"].values(p, grid)[settled].max() < 0.1


# How the verdict and the key of the regions each speak of a limit.
BLAME = {
    "Queen's eggs": "queen's eggs|queen lays|queen eggs(?! to spare)",
    "Drones' energy": "drones' energy|energy for drones|drones get",
    "Drones": "(number of|few|no|short of|lack of) drones",
}


@pytest.mark.slow
@given(any_hive())
@settings(max_examples=500)
def test_verdict_region_bars_and_statistics_tell_one_story(p):
    hive = paper_outcome(p)
    bars, verdict = energy_budget(hive), hive.verdict
    assert not re.search(r"nan|inf|\de[-+]", f"{verdict} {hive.stats} {bars.description}")
    share = hive.stats["Of the best possible"]
    if share != "–":
        true = 100 * hive.total / hive.best_total
        assert float(share[:-1].replace(",", "")) == pytest.approx(true, abs=0.5)
    assert (hive.stats["Settles after"] == "not settled") == (not hive.has_settled)
    if hive.is_on_edge:
        assert "very edge" in verdict
    elif not p.w0:
        assert (hive.region, set(bars.limits.values()), "no workers" in verdict) == ("–", {0}, True)
    else:
        assert [name for name in BLAME if re.search(BLAME[name], verdict)] == [
            name for name in BLAME if name in [bar.label for bar in bars.binding]
        ]
        assert re.search(BLAME[bars.binding[0].label], REGIONS[hive.region])
        assert min(bars.limits[name] for name in bars.binding) == min(bars.limits.values())
        assert bool(re.search("dies out|dying out", verdict)) == ("dies" in REGIONS[hive.region])
        assert ("not settled" in verdict) == (not hive.has_settled)


def test_a_young_hive_is_a_small_share_of_the_best():
    assert paper_outcome(Params(t_end=1)).stats["Of the best possible"] == "0.1%"


def test_without_workers_no_letter_says_thrives():
    p = Params(w0=0)
    figure = map_figure(p, sweep(p, 11), Theme(), layer_name="total")
    assert "regions" not in [trace["name"] for trace in figure["data"]]
    assert "thrives" not in figure["layout"]["meta"]["caption"]


@pytest.mark.parametrize("after", [Params(k=20_000), Params(eps_w=0)])
def test_before_and_after_share_their_axes(after):
    figure = timeseries_figure(paper_outcome(after), Theme(), earlier=paper_outcome(Params()))
    curves = {trace["name"]: unpacked(trace["y"]).max() for trace in figure["data"]}
    assert curves["Total before"] == pytest.approx(31_096, abs=1)
    assert figure["layout"]["yaxis"]["range"][1] > max(curves["Total"], 31_096)


@pytest.mark.parametrize("name", SPECS)
def test_a_slice_along_any_parameter_is_the_closed_form(name):
    p = Params(k=5e6, eps_w=0.2)
    traces = [
        x for x in slices_figure(paper_outcome(p), Theme(), along=name)["data"] if "fill" in x
    ]
    points = [
        (x["name"], *at)
        for x in traces
        for at in zip(*map(unpacked, (x["x"], x["y"])), strict=True)
    ]
    assert points[0][1] <= getattr(p, name) <= points[-1][1] * 1.000001
    for letter, value, total in points[::37]:
        exact = equilibrium(replace(p, **{name: value}))
        assert (letter, total) == (exact.region, pytest.approx(exact.total, rel=1e-5))
