"""The map's preview is an estimate, which is close to the full computation and says what it is."""

import io

import numpy as np
import pytest

from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE
from app.inputs.axes import Plane
from app.models.paper.model import SQUARE
from app.models.seasons.model import MODEL
from beehive_core import Params
from beehive_core.seasons import OUTPUTS, Seasons, sweep
from beehive_core.seasons import estimate as estimating
from beehive_core.seasons.grid import fill_chunk
from tests.estimates import (
    LEAST_CLOSE_VALUES,
    LEAST_EQUAL_FATES,
    agreement,
    estimated,
    random_settings,
)
from tests.student import Student, unpacked

# Swarms take nearly every bee, so the map has many cliffs within one fate.
CLIFFS = (
    Params(k=100_000, lambda_w=365, lambda_d=365, u_w=0.8, u_q=0.1, u_d=0.5, w0=11, d0=400),
    Seasons(
        amplitude=1.95, warmth=1550, swarm_size=35_000, swarm_share=0.9, gap=90, queen_life=730
    ),
)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("params", "seasons"), [(Params(), Seasons()), CLIFFS, *random_settings(3)]
)
def test_a_preview_agrees_with_the_full_computation(params, seasons):
    shares = agreement(params, seasons)
    assert shares.pop("fate") >= LEAST_EQUAL_FATES
    assert min(shares.values()) >= LEAST_CLOSE_VALUES


@pytest.mark.slow
@pytest.mark.parametrize(("x", "y"), [("amplitude", "warmth"), ("k", "lambda"), ("gap", "u_q")])
def test_a_preview_over_other_axes_agrees_as_well(x, y):
    shares = agreement(Params(), Seasons(), Plane(MODEL.axes[x], MODEL.axes[y]))
    assert shares.pop("fate") >= LEAST_EQUAL_FATES
    assert min(shares.values()) >= LEAST_CLOSE_VALUES


@pytest.mark.parametrize(("n", "cells", "most_hives"), [(ROUGH_SIZE, 41, 1300), (101, 201, 6000)])
def test_an_estimate_simulates_a_part_of_its_cells(monkeypatch, n, cells, most_hives):
    counts = []

    def counting(params, seasons, results, accuracy):
        counts.append(params.eps_q.size)
        fill_chunk(params, seasons, results, accuracy)

    monkeypatch.setattr(estimating, "fill_chunk", counting)
    grid = estimated(Params(), Seasons(), plane=SQUARE, n=n)
    assert grid.high.shape == (cells, cells)
    assert sum(counts) <= most_hives
    np.testing.assert_array_equal(grid.swarms, np.round(grid.swarms))


def test_an_estimate_can_be_stopped_after_every_chunk_of_hives(monkeypatch):
    hives_between_reports = [0]

    def counting(params, seasons, results, accuracy):
        hives_between_reports[-1] += params.eps_q.size
        fill_chunk(params, seasons, results, accuracy)

    def report(rounds_done, rounds):
        hives_between_reports.append(0)

    monkeypatch.setattr(estimating, "fill_chunk", counting)
    monkeypatch.setattr(estimating, "_CHUNK_CELLS", 300)
    estimated(Params(), Seasons(), plane=SQUARE, n=PREVIEW_SIZE, progress=report)
    assert max(hives_between_reports) == 300


def test_an_estimate_stops_when_its_progress_raises():
    def stop(rounds_done, rounds):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        estimated(Params(), Seasons(), plane=SQUARE, n=PREVIEW_SIZE, progress=stop)


@pytest.mark.server
def test_the_map_is_called_an_estimate_and_its_data_has_every_cell(server):
    student = Student(server.port)
    figure = student.live("map", f"tab=seasons&years=2&n={PREVIEW_SIZE}")
    assert unpacked(figure["data"][0]["z"]).shape == (201, 201)
    assert figure["layout"]["meta"]["caption"].startswith("Fate, 201 × 201 cells, estimated:")
    assert "201x201" in figure["layout"]["meta"]["stem"]

    content = student.request("GET", f"/_export/fates.npz?years=2&n={PREVIEW_SIZE}")
    exported = np.load(io.BytesIO(content))
    full = sweep(Params(), Seasons(years=2), PREVIEW_SIZE)
    for name in OUTPUTS:
        np.testing.assert_array_equal(exported[name], getattr(full, name))
