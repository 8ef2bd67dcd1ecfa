"""No route computes a full grid or a long run, whatever the model. Those are for the queue."""

import threading
import weakref
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import replace
from itertools import islice
from types import SimpleNamespace

import pytest

from app.compute.computation import GridComputation, GridRequest, RunRequest
from app.compute.previews import Previews
from app.compute.result_store import ResultStore
from app.inputs.settings import GRID_SIZES
from app.models import load_site
from app.views.tab import HiveExport
from beehive_core import ParameterError, Params
from tests.pages import grid_request

SITE = load_site()


def addresses_of_large_results():
    for model in SITE.model_tabs:
        for size in GRID_SIZES:
            yield f"/_live/any/map?tab={model.name}&n={size}"
        yield f"/_live/any/run?tab={model.name}"
        for subject, export in model.exports.items():
            if not isinstance(export, HiveExport):
                yield from (f"/_export/{subject}.csv?n={size}" for size in GRID_SIZES)


def test_a_large_result_that_is_not_stored_is_refused(make_app, monkeypatch):
    computed = []
    for kind in GridRequest, RunRequest:
        monkeypatch.setattr(kind, "run", lambda request, **options: computed.append(request))
    client = make_app().test_client()
    statuses = {
        address: client.get(address).status_code for address in addresses_of_large_results()
    }
    assert statuses == dict.fromkeys(statuses, 400)
    assert computed == []


def test_a_tab_without_full_grids_names_the_sizes_that_it_has(make_app):
    refusal = make_app().test_client().get("/_live/any/map?tab=evolution&n=1001")
    assert refusal.text == "The grid size (n) must be one of 41, 101, not '1001'.\n"


def test_the_full_grid_of_a_closed_form_comes_from_a_job():
    request = replace(grid_request(Params(), 201), computation=GridComputation(is_closed_form=True))
    stored = {}
    store = SimpleNamespace(get=lambda request: stored.get(request.cache_key))
    previews = Previews(store, threads=4)
    with pytest.raises(ParameterError, match="Press Go first"):
        previews.get_or_compute(request, button_label="Go")
    stored[request.cache_key] = "the job's grid"
    assert previews.get_or_compute(request, button_label="Go") == "the job's grid"


def test_full_maps_are_drawn_on_one_thread(make_app, monkeypatch):
    grid = grid_request(Params(), 5).run()
    drawing_threads = set()

    def get(store, request):
        drawing_threads.add(threading.get_ident())
        return grid

    monkeypatch.setattr(ResultStore, "get", get)
    app = make_app()
    layers = ["total", "ratio"]
    everyone_is_ready = threading.Barrier(len(layers))

    def ask(layer):
        everyone_is_ready.wait()
        return app.test_client().get(f"/_live/any/map?n=1001&layer={layer}").status_code

    with ThreadPoolExecutor(len(layers)) as pool:
        assert set(pool.map(ask, layers)) == {200}
    assert len(drawing_threads) == 1


def test_full_maps_leave_threads_for_the_sliders(make_app, monkeypatch):
    grid = grid_request(Params(), 5).run()
    may_draw = threading.Event()

    def get(store, request):
        may_draw.wait(timeout=60)
        return grid

    monkeypatch.setattr(ResultStore, "get", get)
    app = make_app()
    addresses = [f"/_live/any/map?n=1001&scale=1.{digit}" for digit in range(6)]
    with ThreadPoolExecutor(len(addresses)) as pool:
        replies = [pool.submit(app.test_client().get, address) for address in addresses]
        first_four = list(islice(as_completed(replies), 4))
        may_draw.set()
    assert [reply.result().status_code for reply in first_four] == [503] * 4
    assert sorted(reply.result().status_code for reply in replies)[:2] == [200, 200]


def test_downloads_of_one_grid_share_it_until_the_last_has_ended(make_app, monkeypatch):
    loaded = []

    def get(store, request):
        grid = request.run(threads=None)
        loaded.append(weakref.ref(grid["total"]))
        return grid

    monkeypatch.setattr(ResultStore, "get", get)
    client = make_app().test_client()
    queries = ["eps_w=0.1", "eps_w=0.2", "k=500"]
    downloads = [client.get(f"/_export/grid.csv?n=201&{query}") for query in queries]
    assert len(loaded) == 2
    assert downloads[0].data == downloads[1].data != downloads[2].data
    for download in downloads:
        download.close()
    assert [reference() for reference in loaded] == [None, None]
