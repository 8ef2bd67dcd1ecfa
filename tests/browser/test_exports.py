"""The Export menu gives the solver's numbers, and figures that stand on their own."""

import struct
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from beehive_core import Params, simulate, sweep
from tests.browser.dashboard import export, full_grid


def test_data_comes_from_the_solver_at_the_size_shown(visit):
    page = visit("?k=15000&eps_q=0.2")
    params = Params(k=15_000, eps_q=0.2)
    name, path = export(page, "timeseries-csv")
    assert name == "beehive-timeseries_eps_q=0.2_eps_w=0.5_k=15000.csv"
    table = pd.read_csv(path)
    np.testing.assert_array_equal(table.total, simulate(params).total)
    assert len(pd.read_csv(export(page, "grid-csv")[1])) == 101**2
    full_grid(page, 15_000)
    name, path = export(page, "grid-npz")
    assert name == "beehive-grid-401x401_k=15000.npz"
    np.testing.assert_array_equal(np.load(path)["total"], sweep(params).total)


@pytest.mark.parametrize(
    ("chart", "subject", "words"),
    [
        ("map", "map", "this hive"),
        ("timeseries", "timeseries", "Workers"),
        ("lower-chart", "energy", "Wasted"),
        ("lower-chart", "phase", "drones steady"),
        ("lower-chart", "slices", "Bees at equilibrium"),
    ],
)
def test_a_figure_shows_its_parameters(visit, chart, subject, words):
    page = visit("?k=15000" + (f"&view={subject}" if chart == "lower-chart" else ""))
    name, path = export(page, f"{chart}-svg")
    assert name.startswith(f"beehive-{subject}")
    text = "".join(ElementTree.parse(path).getroot().itertext())
    assert "k = 15000" in text
    assert words in text
    name, path = export(page, f"{chart}-png")
    assert name.endswith("k=15000.png")
    assert struct.unpack(">I", path.read_bytes()[16:20])[0] > 2000  # the width


def test_a_figure_is_light_unless_asked_and_has_its_whole_key(visit):
    page = visit("?pin=eps_q:0.1;name:Ours", color_scheme="dark")
    key = page.locator("#map-legend span").all_inner_texts()
    light = export(page, "map-svg")[1].read_text()
    assert [name for name in [*key, "short of drones"] if name not in light] == []
    page.click("#export summary")
    page.click("#export-dark")
    dark = export(page, "map-svg")[1].read_text()
    for dark_themes_colour in "#f1ece2", "#24211c":
        assert dark_themes_colour not in light
        assert dark_themes_colour in dark
