"""The paper's charts of one hive."""

import json
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings

from app.figures.theme import Theme
from app.figures.traces import legend_entries
from app.inputs.lesson_context import LessonContext
from app.models.paper.energy_budget import energy_budget
from app.models.paper.figures import (
    comb_figure,
    energy_figure,
    ranking_figure,
    slices_figure,
    timeseries_figure,
)
from app.models.paper.outcome import paper_outcome
from beehive_core import Params, equilibrium
from beehive_core.params import SPECS
from tests.app.models.paper.portraits import portrait_of
from tests.hives import HIVES, any_hive
from tests.pages import pin_of
from tests.student import unpacked


def as_element(node):
    tag, attributes, content = node
    element = ElementTree.Element(tag, {name: str(value) for name, value in attributes.items()})
    if isinstance(content, str):
        element.text = content
    else:
        element.extend([as_element(child) for child in content])
    return element


@pytest.mark.slow
@given(any_hive())
@settings(max_examples=200)
def test_any_hive_can_be_drawn(params):
    hive = paper_outcome(params)
    earlier = paper_outcome(Params(eps_w=0))
    theme = Theme()
    for figure in (
        timeseries_figure(hive, theme, pins=[pin_of(Params(), 1)], earlier=earlier),
        timeseries_figure(hive, theme, whole_span=True, log_axis=True),
        portrait_of(
            hive.params,
            theme=theme,
            lesson=LessonContext(earlier=vars(earlier.params)),
            jacobian="1",
            orbits="0:0;50:7",
        ),
        comb_figure(hive, theme, earlier=earlier),
        slices_figure(hive, theme, earlier=earlier),
    ):
        layout = json.dumps(figure["layout"], allow_nan=False)
        assert " nan" not in layout
    for figure in (
        energy_figure(hive, theme),
        ranking_figure(hive, theme, earlier=earlier),
        ranking_figure(paper_outcome(Params()), theme, earlier=hive),
    ):
        [root] = figure["drawing"]
        drawing = ElementTree.tostring(as_element(root), encoding="unicode")
        assert ElementTree.fromstring(drawing).tag.endswith("svg")
        assert "nan" not in drawing
    assert sum(energy_budget(hive).uses.values()) == pytest.approx(1 if params.w0 else 0)


@pytest.mark.parametrize("params", HIVES[:40])
def test_thinned_curves_stay_on_the_trajectory(params):
    hive = paper_outcome(params)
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


@pytest.mark.parametrize("after", [Params(k=20_000), Params(eps_w=0.06)])
def test_before_and_after_share_their_axes(after):
    figure = timeseries_figure(paper_outcome(after), Theme(), earlier=paper_outcome(Params()))
    curves = {trace["name"]: unpacked(trace["y"]).max() for trace in figure["data"]}
    assert curves["Total before"] == pytest.approx(31_096, abs=1)
    assert figure["layout"]["yaxis"]["range"][1] > max(curves["Total"], 31_096)


def test_a_small_hive_is_not_flattened_by_a_large_earlier_one():
    hive = paper_outcome(Params(eps_w=0))
    figure = timeseries_figure(hive, Theme(), earlier=paper_outcome(Params()))
    assert hive.peak < figure["layout"]["yaxis"]["range"][1] < 2 * hive.peak
    assert legend_entries(figure["data"])[0].name == "before, rising to 31,096"


def test_a_pin_with_little_room_does_not_flatten_a_small_hive():
    pin = pin_of(Params(k=200), 1)  # it thrives, at 622 bees
    figure = timeseries_figure(paper_outcome(Params(eps_w=0)), Theme(), pins=[pin])
    assert figure["layout"]["yaxis"]["range"][1] == 800


def test_no_pin_has_the_dashes_of_another_pin_or_of_a_level():
    pins = [pin_of(Params(eps_w=0.2 * number), number) for number in (1, 2, 3, 4)]
    traces = timeseries_figure(paper_outcome(Params()), Theme(), pins=pins)["data"]
    names = [*(pin.label for pin in pins), "capacity k", "equilibrium"]
    dashes = {trace["line"]["dash"] for trace in traces if trace["name"] in names}
    assert len(dashes) == len(names)


@pytest.mark.parametrize("name", SPECS)
def test_a_slice_along_any_parameter_is_the_closed_form(name):
    params = Params(k=5e6, eps_w=0.2)
    traces = slices_figure(paper_outcome(params), Theme(), along=name)["data"]
    areas = [trace for trace in traces if "fill" in trace]
    values = np.concatenate([unpacked(area["x"]) for area in areas])
    totals = np.concatenate([unpacked(area["y"]) for area in areas])
    letters = "".join(area["name"] * unpacked(area["x"]).size for area in areas)

    assert values[0] <= getattr(params, name) <= values[-1] * 1.000001
    for index in range(0, values.size, 37):
        exact = equilibrium(replace(params, **{name: values[index]}))
        assert letters[index] == exact.region
        assert totals[index] == pytest.approx(exact.total, rel=1e-5)
