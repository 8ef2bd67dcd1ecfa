"""The shared map and its markers, with layers that belong to no model."""

import numpy as np
import pytest

from app.figures.hive_map import build_map
from app.figures.map_layer import MapLayer
from app.figures.markers import hive_markers
from app.figures.theme import Theme
from app.inputs.hive import Hive
from app.models.paper.model import MODEL, SQUARE
from beehive_core import Params
from tests.pages import pin_of


def draw(values, **layer_options):
    cells = np.array(values, dtype=float)
    layer = MapLayer(
        label="Honey",
        unit="Jars",
        description="The honey.",
        **layer_options,
    )
    return build_map(layer, cells, Theme(), overlays=[], caption="", plane=SQUARE)


def test_the_description_finds_the_highest_cell():
    alt = draw([[1, 7], [2, 3]])["layout"]["meta"]["alt"]
    assert alt.endswith("from 1 to 7, highest at queen altruism 1 and worker altruism 0.")


def test_a_log_scale_keeps_real_values_in_its_cells_and_on_its_bar():
    cells, bar = draw([[1, 10], [50, 100]], is_logarithmic=True)["data"]
    assert (cells["zmin"], cells["zmax"]) == (1, 100)
    ticks = bar["marker"]["colorbar"]
    assert ticks["ticktext"] == ["1", "2", "5", "10", "20", "50", "100"]
    assert ticks["tickvals"] == pytest.approx(np.log10([1, 2, 5, 10, 20, 50, 100]))


def test_a_zero_does_not_stretch_a_log_scale():
    assert draw([[0, 10], [50, 100]], is_logarithmic=True)["data"][0]["zmin"] == 10


def test_categories_are_described_by_their_shares():
    figure = draw([[0, 1], [1, 1]], categories={"empty": "#000000", "full": "#ffffff"})
    assert figure["layout"]["meta"]["alt"].endswith("empty: 25%, full: 75%.")


def test_a_map_without_values_explains_its_blank_and_has_no_colour_bar():
    figure = draw(np.full((2, 2), np.nan), blank_label="no honey")
    assert [trace["name"] for trace in figure["data"]] == ["Honey", "no honey"]
    assert figure["layout"]["annotations"] == []


def test_this_hive_is_marked_last_and_a_pin_from_another_map_is_starred():
    pins = [pin_of(Params(eps_q=0.9), 1), pin_of(Params(k=5000), 2)]
    earlier = Hive.of(MODEL, {"eps_w": 1})
    traces = hive_markers(
        Hive.of(MODEL, {}), Theme(), pins=pins, earlier=earlier, plane=SQUARE, constants=["k"]
    )
    assert [trace["name"] for trace in traces] == [
        "before",
        "Pin 1",
        "Pin 2",
        "this hive",
        "this hive",
    ]
    assert {trace["marker"]["symbol"] for trace in traces[-2:]} == {
        "circle-open"
    }  # it hides nothing
    assert [trace["text"] for trace in traces[1:3]] == [["1"], ["2*"]]
