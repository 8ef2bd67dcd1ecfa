"""A scan of evolution ends each hive where its own path does."""

from pathlib import Path

import numpy as np
import pytest

from beehive_core import ParameterError, Params
from beehive_core.evolution import Evolution, evolve, scan
from tests.hives import columns_of, read_reference, slider_settings

pytestmark = pytest.mark.slow  # no server needs this kernel, so it may not be compiled yet


def test_the_reference_rows_pass_through_one_call():
    rows = read_reference(Path(__file__).parent / "reference.csv")
    names = rows[0].keys() & {*vars(Params()), *vars(Evolution())}
    found = scan(Params(), Evolution(), **{name: [row[name] for row in rows] for name in names})
    for name in "eps_q", "eps_w":
        expected = [row[f"end_{name}"] for row in rows]
        np.testing.assert_allclose(getattr(found, name), expected, rtol=0, atol=0.005)


def test_each_hive_ends_where_evolve_ends_even_if_it_is_dead():
    hives = list(slider_settings(Params, 300, seed=1))
    populations = list(slider_settings(Evolution, 300, seed=2))
    found = scan(Params(), Evolution(), **columns_of(hives), **columns_of(populations), threads=2)
    paths = [evolve(p, e) for p, e in zip(hives, populations, strict=True)]
    for name in "eps_q", "eps_w", "total":
        ends = [getattr(path, name)[-1] for path in paths]
        np.testing.assert_allclose(getattr(found, name), ends, rtol=1e-7)
    assert found.is_at_rest.tolist() == [path.is_at_rest for path in paths]
    assert min((found.total == 0).sum(), (found.total > 0).sum()) >= 100


def test_a_map_broadcasts_and_its_whole_numbers_are_checked():
    found = scan(Params(), Evolution(), matings=[1, 2, 12], policing=[[0], [1]])
    assert found.eps_w.shape == (2, 3)
    assert found.eps_w[0, 2] == pytest.approx(evolve(Params(), Evolution()).eps_w[-1])
    with pytest.raises(ParameterError, match=r"\(matings\) must be a whole .* 1.5 at index 1"):
        scan(Params(), Evolution(), matings=[1, 1.5])
