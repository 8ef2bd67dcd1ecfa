"""Every file of the Equations tab works, holds the equations, and keeps users' text as text."""

import io
import runpy

import libsbml
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from app.compute.computation import ROUGH_SIZE
from beehive_core import equations
from tests.texts import BLOW_UP, MARKED_UP, MITES, lines, query

from .answers import cells_of, curves_of, map_of


def download(client, name, text, **keys):
    reply = client.get(f"/_export/{name}?{query(text, **keys)}")
    assert reply.status_code == 200, reply.text
    return reply


def test_the_time_series_is_that_of_simulate(client):
    reply = download(client, "run.csv", MITES, eq__mites=0.05)
    table = pd.read_csv(io.BytesIO(reply.data))
    run = equations.read(MITES).simulate(mites=0.05)
    assert table.total.tolist() == run.total.tolist()
    assert table.E_d.tolist() == run["E_d"].tolist()
    assert (table.mites[0], table.equations[0]) == (0.05, MITES)


def test_the_grid_has_every_name_and_the_papers_total(client):
    arrays = np.load(io.BytesIO(download(client, "scan.npz", MITES).data))
    hives = equations.read(MITES).scan(eps_q=arrays["eps_q"], eps_w=arrays["eps_w"][:, None])
    for name, values in hives.to_dict().items():
        assert np.array_equal(arrays[name], values), name
    difference = arrays["total"] - arrays["paper.total"]
    assert difference == pytest.approx(cells_of(map_of(MITES, difference=1)), abs=0.01)
    assert arrays["equations"] == MITES


def test_a_grid_says_why_each_blank_cell_is_blank(client):
    table = pd.read_csv(io.BytesIO(download(client, "scan.csv", BLOW_UP).data))
    assert table.total.isna().equals(table.failure.notna())
    assert "blow-up" in set(table.failure)


def test_a_coarse_preview_is_exported_and_named_at_its_own_size(client):
    text = equations.example("year")
    reply = download(client, "scan.npz", text)
    size = len(cells_of(map_of(text)))
    assert np.load(io.BytesIO(reply.data))["total"].shape == (size, size)
    assert f"-{size}x{size}_" in reply.headers["Content-Disposition"]


def test_a_file_that_cannot_be_made_says_why(client):
    reply = client.get(f"/_export/run.csv?{query(BLOW_UP, eq__r=1)}")
    assert (reply.status_code, reply.text[:7]) == (400, "Line 3:")
    no_parameter = lines("x' = 1 ; x(0) = 0")
    assert "needs two parameters" in client.get(f"/_export/scan.csv?{query(no_parameter)}").text


def test_users_text_stays_text_in_csv_and_sbml(client):
    table = pd.read_csv(io.BytesIO(download(client, "run.csv", MARKED_UP).data))
    assert table.equations[0] == MARKED_UP
    document = libsbml.readSBMLFromString(download(client, "equations.xml", MARKED_UP).text)
    assert document.getNumErrors() == 0
    assert document.getModel().getName() == equations.read(MARKED_UP).title


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (MITES, {"difference": 1, "eq_layer": "w", "pin": "eq.mites:0.2;name:%24%5Cx%24"}),
        (MITES, {"x": "eq.mites", "y": "lambda", "eq_curve": "c", "eq_layer": "high"}),
        (MARKED_UP, {"eq__lambda": 0.7}),
        (MARKED_UP, {"eq_curve": "x", "eq_layer": "x"}),
        (BLOW_UP, {}),
        (lines("x' = -x ; x(0) = 1 ; t_end = 3"), {}),
    ],
)
def test_the_script_runs_and_gives_the_pages_numbers(client, tmp_path, monkeypatch, text, keys):
    plt.switch_backend("agg")
    monkeypatch.setattr(plt, "show", lambda: None)
    keys |= {"x_scale": "auto", "y_scale": "auto"}
    script = download(client, "script.py", text, **keys).text
    path = tmp_path / "script.py"
    path.write_text(script.replace("\nn = 101 ", f"\nn = {ROUGH_SIZE} "), encoding="utf-8")
    variables = runpy.run_path(str(path))
    variables["figure"].savefig(io.BytesIO())  # only now is each label read
    plt.close("all")

    assert variables["model"].text == text
    *_, (_, curve) = curves_of(text, **{k: v for k, v in keys.items() if k != "pin"}).values()
    assert variables["run"][keys.get("eq_curve", "total")][-1] == pytest.approx(curve[-1], rel=1e-5)
    figure = map_of(text, n=ROUGH_SIZE, **keys)
    if "drawing" not in figure:
        assert variables["cells"] == pytest.approx(
            cells_of(figure), rel=1e-5, abs=0.01, nan_ok=True
        )
