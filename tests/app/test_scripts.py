"""The exported Python script runs, is short, and gives the numbers that the page shows."""

import io
import re
import runpy
from urllib.parse import quote

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.path import Path
from scipy.spatial import KDTree

import beehive_core
from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE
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
MOST_LINES = 80  # as docs/formats.md states
PAGE_SCALES = "x_scale=auto&y_scale=auto"  # the page names them in every export
# Every parameter is changed, and over half of the cells are impossible.
LONGEST = (
    "x=w0&y=u_q&eps_q=0.123456789&eps_w=0.7&k=100&lambda_w=50&lambda_d=60&u_w=2.5&u_d=0.4&w0=7"
    "&d0=3&t_end=900&log=1&published=1&pin=k:500&pin=u_q:1&pin=u_q:3&pin=w0:9"
    "&map_zoom=x:0:900&upper_zoom=x:0:50"
)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    settings = read_settings({"BEEHIVE_CACHE_DIR": str(tmp_path_factory.mktemp("cache"))})
    app = create_app(site=load_site(), settings=settings, store=ResultStore(settings))
    return app.server.test_client()


@pytest.fixture
def run_script(client, tmp_path, monkeypatch):
    """Give a function that runs a page's script, draws its figure, and returns its variables.

    `n` edits the size of the script's grid, as its comment invites a user to. Matplotlib spends
    most of its time on the layout and the ticks, so a test can leave out what another one draws.
    """
    plt.switch_backend("agg")
    monkeypatch.setattr(plt, "show", lambda: None)

    def run_script(query, *, n=PREVIEW_SIZE, with_layout=False, with_axes=True):
        text = client.get(f"/_export/script.py?{query}&{PAGE_SCALES}").text
        assert len(text.splitlines()) <= MOST_LINES
        for module, names in re.findall(r"^from (beehive_core\S*) import (.*)", text, re.MULTILINE):
            public = [*__import__(module, fromlist=["__all__"]).__all__, "seasons", "evolution"]
            assert set(names.split(", ")) <= set(public)
        text = text.replace(f"\nn = {PREVIEW_SIZE} ", f"\nn = {n} ")
        (tmp_path / "script.py").write_text(text, encoding="utf-8")
        script = runpy.run_path(str(tmp_path / "script.py"))
        if not with_layout:
            script["figure"].set_layout_engine("none")
        if not with_axes:
            script["left"].set_axis_off()
            script["right"].set_visible(False)
        script["figure"].canvas.draw()
        return script

    yield run_script
    plt.close("all")


def shown_cells(client, query):
    return unpacked(shown_map(client, query)["data"][0]["z"])


def exported(client, subject, query):
    return np.load(io.BytesIO(client.get(f"/_export/{subject}.npz?{query}&{PAGE_SCALES}").data))


def shown_map(client, query, *, n=PREVIEW_SIZE):
    return client.get(f"/_live/any/map?{query}&n={n}").json


def legend_of(script):
    return [text.get_text() for text in script["legend"].get_texts()]


@pytest.mark.parametrize("layer", PAPER_LAYERS)
@pytest.mark.parametrize("query", ["u_d=0.7", LONGEST], ids=["square", "longest"])
def test_explore(client, run_script, query, layer):
    query += f"&layer={layer}"
    # Every layer has the same axes and the same time series.
    script = run_script(query, n=ROUGH_SIZE, with_axes=layer == "total")
    cells = shown_map(client, query, n=ROUGH_SIZE)["data"][0]
    np.testing.assert_allclose(script["cells"], unpacked(cells["z"]), rtol=1e-6, atol=1e-8)
    norm = script["mesh"].norm
    assert (norm.vmin, norm.vmax) == pytest.approx((cells["zmin"], cells["zmax"]))
    series = exported(client, "timeseries", query)
    lines = script["right"].get_lines()[:3]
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


@pytest.mark.parametrize(
    "query",
    [
        "x=k&y=lambda",
        "x=k&y=lambda&colour_scale=linear",
        "colour_scale=log",
        "layer=time&y=t_end",
        "tab=seasons&x=k&y=years&outcome=high",
    ],
)
def test_the_scales_are_the_pages(client, run_script, query):
    script = run_script(query, n=ROUGH_SIZE)
    page = shown_map(client, query, n=ROUGH_SIZE)
    layout = page["layout"]
    left = script["left"]
    assert (left.get_xscale(), left.get_yscale()) == (
        layout["xaxis"]["type"],
        layout["yaxis"]["type"],
    )
    norm = script["mesh"].norm
    kinds = {"Normalize": "linear", "LogNorm": "log", "SymLogNorm": "symlog"}
    assert kinds[type(norm).__name__] == layout["meta"]["colourScale"]
    cells = page["data"][0]
    shares = np.array([share for share, _ in cells["colorscale"]])
    values = cells["zmin"] + shares * (cells["zmax"] - cells["zmin"])
    np.testing.assert_allclose(norm(values), np.linspace(0, 1, shares.size), atol=0.01)


@pytest.mark.parametrize(
    "query",
    [
        "",
        "u_d=0.7&lambda_w=20&lambda_d=20",
        "published=1&u_q=2&u_w=9&lambda_w=14&lambda_d=1",  # it has region G
        "layer=paper&u_q=2&u_w=9&lambda_w=14&lambda_d=1",
        "x=k&y=lambda",
        "x=u_d&y=eps_w&published=1",
        "x=w0&y=u_q&k=100&w0=7&lambda_w=20",
        "beginner=1",
        "w0=0",
        "x=k&y=d0",
        "tab=seasons&years=1&x=years&y=eps_w",
        "tab=evolution&policing=0.8&u_q=6",
    ],
)
def test_the_boundaries_are_the_pages(client, run_script, query):
    script = run_script(query)
    left = script["left"]
    to_shares = (left.transData + left.transAxes.inverted()).transform
    on_page = {}
    for trace in shown_map(client, query)["data"]:
        if trace.get("mode") == "lines" and trace.get("showlegend", True):
            points = np.column_stack([unpacked(trace["x"]), unpacked(trace["y"])])
            if np.isfinite(points).any():
                points = Path(points).interpolated(20).vertices
                on_page[trace["name"]] = points[np.isfinite(points).all(axis=1)]
    names = [name for name in legend_of(script) if name not in ("this hive", "best hive", "path")]
    assert names == list(on_page)

    light_lines = left.collections[2::2]  # each follows its dark outline, and all follow the cells
    for name, line in zip(names, light_lines, strict=True):
        drawn = to_shares(line.get_paths()[0].interpolated(10).vertices)
        expected = to_shares(on_page[name])
        # In shares of an axis, this is two cells. A line with a gap ends a cell short of it.
        assert KDTree(expected).query(drawn)[0].max() < 0.02, name
        assert KDTree(drawn).query(expected)[0].max() < 0.02, name


@pytest.mark.parametrize("tab", ["explore", "seasons&years=1&y=years", "evolution"])
def test_pins_are_drawn_and_their_names_stay_text(run_script, tab):
    names = ["$\\frac{$ and \\$", "'); raise SystemExit #", '"""\\', "Łódź <b>{0}"]
    settings = ["eps_q:0.1", "eps_q:0.2", "eps_q:0.4", "eps_q:0.5;k:500"]
    pins = [
        f"{hive};name:{quote(name, safe='')}" for hive, name in zip(settings, names, strict=True)
    ]
    query = f"tab={tab}" + "".join(f"&pin={quote(pin)}" for pin in pins)
    script = run_script(query, n=ROUGH_SIZE, with_layout=True)
    labels = [f"Pin {number}: {name}" for number, name in enumerate(names, start=1)]
    left = script["left"]
    assert legend_of(script)[1:5] == labels
    assert [line.get_xdata()[0] for line in left.get_lines()[1:5]] == [0.1, 0.2, 0.4, 0.5]
    assert left.texts[3].get_text() == "4*"
    assert not any(text.get_parse_math() for text in script["legend"].get_texts())
    if tab == "explore":
        pinned = beehive_core.simulate(Params(eps_q=0.5, k=500))
        np.testing.assert_array_equal(script["right"].get_lines()[-1].get_ydata(), pinned.total)


def test_a_script_says_what_to_install_and_how_large_its_map_is(run_script):
    script = run_script("n=201&layer=paper")
    assert "pip install . matplotlib" in script["__doc__"]
    assert script["cells"].shape == (script["n"], script["n"]) == (201, 201)


@pytest.mark.parametrize("tab", ["explore", "seasons&years=1&y=years", "evolution"])
def test_the_zooms_are_the_pages(run_script, tab):
    script = run_script(f"tab={tab}&map_zoom=x:0.1:0.4&upper_zoom=x:0:0.5;y:0:1", n=ROUGH_SIZE)
    right = script["right"]
    assert script["left"].get_xlim() == (0.1, 0.4)
    assert (right.get_xlim(), right.get_ylim()) == ((0, 0.5), (0, 1))
    if "seasons" in tab:  # the page counts in years
        assert right.get_lines()[0].get_xdata()[-1] == 1
