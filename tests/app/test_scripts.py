"""The exported Python script runs, is short, and gives the numbers that the page shows."""

import io
import re
import runpy

import matplotlib.pyplot as plt
import numpy as np
import pytest

import beehive_core
from app.compute.result_store import ResultStore
from app.inputs.settings import read_settings
from app.models import load_site
from app.models.paper.figures import MAP_LAYERS as PAPER_LAYERS
from app.models.seasons.figures import MAP_LAYERS as SEASONS_LAYERS
from app.server.application import create_app
from beehive_core import Params, evolution
from tests.estimates import LEAST_EQUAL_FATES
from tests.student import unpacked

pytestmark = pytest.mark.slow
# Every parameter is changed, and over half of the cells are impossible.
LONGEST = (
    "x=w0&y=u_q&eps_q=0.123456789&eps_w=0.7&k=100&lambda_w=50&lambda_d=60&u_w=2.5&u_d=0.4&w0=7"
    "&d0=3&t_end=900&log=1"
)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    settings = read_settings({"BEEHIVE_CACHE_DIR": str(tmp_path_factory.mktemp("cache"))})
    app = create_app(site=load_site(), settings=settings, store=ResultStore(settings))
    return app.server.test_client()


@pytest.fixture
def run_script(client, tmp_path, monkeypatch):
    """Gives a function that runs a page's script, draws its figure, and returns its variables."""
    plt.switch_backend("agg")
    monkeypatch.setattr(plt, "show", lambda: plt.gcf().canvas.draw())

    def run_script(query):
        text = client.get(f"/_export/script.py?{query}").text
        assert len(text.splitlines()) <= 30
        for module, names in re.findall(r"^from (beehive_core\S*) import (.*)", text, re.MULTILINE):
            public = [*__import__(module, fromlist=["__all__"]).__all__, "seasons", "evolution"]
            assert set(names.split(", ")) <= set(public)
        (tmp_path / "script.py").write_text(text, encoding="utf-8")
        return runpy.run_path(str(tmp_path / "script.py"))

    yield run_script
    plt.close("all")


def shown_cells(client, query):
    return unpacked(client.get(f"/_live/any/map?{query}&n=101").json["data"][0]["z"])


def exported(client, subject, query):
    return np.load(io.BytesIO(client.get(f"/_export/{subject}.npz?{query}").data))


@pytest.mark.parametrize("layer", PAPER_LAYERS)
@pytest.mark.parametrize("query", ["u_d=0.7", LONGEST], ids=["square", "longest"])
def test_explore(client, run_script, query, layer):
    query += f"&layer={layer}"
    script = run_script(query)
    np.testing.assert_allclose(script["cells"], shown_cells(client, query), rtol=1e-6, atol=1e-8)
    if PAPER_LAYERS[layer].is_logarithmic:
        cells = client.get(f"/_live/any/map?{query}&n=101").json["data"][0]
        assert script["mesh"].norm.vmin == pytest.approx(cells["zmin"])
    series = exported(client, "timeseries", query)
    lines = script["right"].get_lines()
    for line, name in zip(lines, ["workers", "drones", "total"], strict=True):
        np.testing.assert_array_equal(line.get_data(), [series["t"], series[name]])


def test_a_grid_over_both_altruisms_is_exported_alike_either_way_round(client):
    plain, turned = (client.get(f"/_export/grid.csv?{query}") for query in ("", "x=eps_w"))
    assert turned.data == plain.data
    assert turned.headers["Content-Disposition"] == plain.headers["Content-Disposition"]


def test_the_axes_and_the_marker_are_the_pages(client, run_script):
    query = "x=k&y=lambda&k=2000&lambda_w=90&lambda_d=90"
    script = run_script(query)
    grid = exported(client, "grid", query)
    np.testing.assert_array_equal(script["x"][0], grid["k"])
    np.testing.assert_array_equal(script["y"][:, 0], grid["lambda_d"])
    np.testing.assert_array_equal(script["cells"], grid["total"])
    assert script["left"].get_xscale() == "log"
    assert script["left"].get_lines()[0].get_xydata().tolist() == [[2000, 90]]
    assert script["p"] == beehive_core.Params(k=2000, lambda_w=90, lambda_d=90)


@pytest.mark.parametrize("query", ["w0=0&d0=0&layer=ratio&log=1", "x=d0&y=t_end&layer=paper-ab"])
def test_a_map_without_any_difference_still_plots(client, run_script, query):
    np.testing.assert_allclose(run_script(query)["cells"], shown_cells(client, query), rtol=1e-6)


@pytest.mark.parametrize("layer", SEASONS_LAYERS)
def test_seasons_where_the_page_computes_every_cell(client, run_script, layer):
    query = f"tab=seasons&x=years&y=w0&k=200&warmth=50&swarm_size=600&outcome={layer}"
    script = run_script(query)
    np.testing.assert_allclose(script["cells"], shown_cells(client, query), rtol=1e-6)
    np.testing.assert_array_equal(script["run"].total, exported(client, "years", query)["total"])


def test_seasons_where_the_page_estimates(client, run_script):
    query = "tab=seasons&x=amplitude&y=eps_w&years=2"
    script = run_script(query)
    assert (script["cells"] == shown_cells(client, query)).mean() >= LEAST_EQUAL_FATES
    every_other = script["hives"].high[::2, ::2]
    np.testing.assert_allclose(every_other, exported(client, "fates", query)["high"], rtol=1e-6)


def test_evolution(client, run_script):
    query = "tab=evolution&matings=2&policing=0.4&x=k&generations=50"
    script = run_script(query)
    np.testing.assert_allclose(script["cells"], shown_cells(client, query), rtol=1e-6)
    path = exported(client, "path", query)
    np.testing.assert_array_equal(script["right"].get_lines()[1].get_ydata(), path["path_eps_w"])

    bred = evolution.breed(Params(), evolution.Evolution(matings=2, policing=0.4, generations=50))
    lines = run_script(f"{query}&run=1")["right"].get_lines()
    np.testing.assert_array_equal(lines[1].get_ydata(), bred.eps_w)
