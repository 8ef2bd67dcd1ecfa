import pickle
from dataclasses import replace
from pathlib import Path

import diskcache
import numpy as np
import pytest

from app.compute import computation
from app.compute.result_store import MB, ResultStore
from app.inputs.settings import read_settings
from beehive_core import Params
from beehive_core.params import CONSTANTS
from tests.hives import random_hives
from tests.pages import grid_request


def cache_key_of(p, n):
    return grid_request(p, n).cache_key


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    return ResultStore(
        read_settings({"BEEHIVE_CACHE_DIR": str(tmp_path / "c"), "BEEHIVE_CACHE_MB": "32"})
    )


def test_the_cache_key_follows_constants_size_and_solver_but_not_altruism(monkeypatch):
    p = Params()
    cache_key = cache_key_of(p, 101)
    assert cache_key_of(Params(eps_q=1, eps_w=0), 101) == cache_key
    (other,) = random_hives(1)
    others = [cache_key_of(replace(p, **{name: getattr(other, name)}), 101) for name in CONSTANTS]
    monkeypatch.setattr(computation, "SOLVER_VERSION", -1)
    assert cache_key not in [*others, cache_key_of(p, 101)]


def test_the_cache_keeps_the_newest_within_its_limit(store):
    for size, count in (401, 8), (101, 30):
        grid = grid_request(Params(), size).run(threads=None)
        for k in range(1000, 1000 + count):
            store.put(grid_request(Params(k=k), size), grid)
    assert sum(path.stat().st_size for path in store.cache_folder.rglob("*.*")) <= 32 * MB
    is_kept = [store.has(grid_request(Params(k=k), 401)) for k in (1000, 1003, 1007)]
    assert is_kept == [False, True, True]


class Touch:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


def test_nothing_in_the_cache_is_unpickled(store, tmp_path):
    total = store.get_or_compute(grid_request(Params(), 101))["total"]
    with diskcache.Cache(store.cache_folder / "previews") as stock:
        stock[cache_key_of(Params(), 101)] = Touch(tmp_path / "unpickled")
    np.testing.assert_array_equal(store.get_or_compute(grid_request(Params(), 101))["total"], total)
    assert not (tmp_path / "unpickled").exists()
    pickle.loads(pickle.dumps(Touch(tmp_path / "unpickled")))
    assert (tmp_path / "unpickled").exists()
