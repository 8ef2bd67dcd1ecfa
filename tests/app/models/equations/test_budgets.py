"""No text can hold a worker: a costly one gets a coarser map, or a refusal with a remedy."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.compute.runner import BusyError
from app.inputs.settings import read_settings
from app.models import load_site
from app.models.equations import budgets, costly_work
from app.models.equations.tab import TAB
from app.server.application import ready_server
from beehive_core import ParameterError, equations
from beehive_core.equations import integration
from beehive_core.equations.budget import Budget
from tests import costly_texts
from tests.live import until
from tests.texts import MITES, lines, query

from .answers import cells_of, hive_of, map_of, sentence_of, state_of

READABLE = [write for write in costly_texts.COSTLY_TEXTS if write is not costly_texts.slow_to_read]
ONE_CALL = 5e6  # of the kernel, by which a budget can be passed


@pytest.fixture
def work_done(monkeypatch):
    """A list of all work that the engine does in the test, with or without a budget."""
    amounts = []
    spend, advance = Budget.spend, integration.advance

    def counting_advance(*arguments):
        amounts.append(None)
        return advance(*arguments)

    def counting_spend(budget, work, *, cpu_seconds):
        amounts[-1] = work
        spend(budget, work, cpu_seconds=cpu_seconds)

    budgets.load_kernel()
    monkeypatch.setattr(integration, "advance", counting_advance)
    monkeypatch.setattr(Budget, "spend", counting_spend)
    return amounts


@pytest.mark.parametrize("write_text", READABLE, ids=lambda write: write.__name__)
@pytest.mark.parametrize(
    "route",
    [
        "_live/any/hive?",
        "_live/any/map?n=101&difference=1&",
        *(f"_export/{name}?" for name in ("run.csv", "scan.npz", "equations.xml", "script.py")),
    ],
)
def test_every_route_stays_within_a_budget(client, work_done, write_text, route):
    reply = client.get(f"/{route}{query(write_text(len(route) + ord(route[8])))}")
    assert reply.status_code == 200 or "beehive s" in reply.text
    assert None not in work_done
    assert 0 < sum(work_done) <= budgets.PREVIEW_WORK + ONE_CALL


def test_a_text_that_is_slow_to_read_is_refused_with_the_command_line(client):
    text = costly_texts.slow_to_read(1)
    reply = client.get(f"/_live/any/hive?{query(text)}")
    assert reply.status_code == 400
    assert "beehive simulate --model FILE" in reply.text
    assert len(equations.read(text).states) == 12


def test_a_text_is_never_read_on_the_event_loop(client):
    for key in "eq", "EQ", "example":
        assert "must name its tab" in client.get(f"/_live/any/hive?{key}=paper").text


def test_a_costly_text_gets_a_coarser_preview_and_is_told_so():
    figure = map_of(equations.example("year"))
    assert 31 <= len(cells_of(figure)) < 101
    assert "its preview is coarser" in sentence_of(figure)


@pytest.mark.parametrize("name", sorted(set(equations.EXAMPLES) - {"year"}))
def test_any_other_example_gets_a_whole_preview(name):
    assert cells_of(map_of(equations.example(name))).shape == (101, 101)


def test_past_the_budget_come_refusals_and_the_offer_of_a_shorter_span():
    text = lines("a = 1 ; b = 1 ; x' = a * x - x * y ; y' = x * y - b * y ; x(0) = 2 ; y(0) = 1")
    answer = hive_of(text)
    assert "beehive simulate --model FILE" in answer["verdict"]
    assert "in a cycle" in hive_of(f"{text}\n{answer['remark'].fix.text}")["verdict"]
    assert "beehive sweep --model FILE" in sentence_of(map_of(costly_texts.endless(1)))


@pytest.mark.parametrize(
    ("text", "n"), [(costly_texts.just_affordable(1), 401), (equations.example("year"), 1001)]
)
def test_a_full_grid_past_its_budget_is_refused_after_a_probe_at_most(work_done, text, n):
    with pytest.raises(ParameterError, match=f"{n} × {n} is too much work.*beehive sweep"):
        TAB.grid_request(state_of(text), n).run()
    assert sum(work_done) <= budgets.PREVIEW_WORK + ONE_CALL


def test_a_full_grid_stops_when_its_progress_is_refused(work_done):
    def cancel(done, cells):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        TAB.grid_request(state_of(equations.example("year")), 401).run(progress=cancel)
    assert sum(filter(None, work_done)) < budgets.FULL_GRID_WORK / 10


def test_cheap_texts_do_not_wait_for_costly_ones_and_too_many_of_those_are_told_busy():
    release = threading.Event()
    refusals = []

    def wait_in_turn():
        try:
            costly_work.run_costly(release.wait)
        except BusyError as error:
            refusals.append(error)

    threads = [threading.Thread(target=wait_in_turn) for _ in range(13)]
    try:
        for thread in threads:
            thread.start()
        until(lambda: len(refusals) == 1)
        assert "at rest" in hive_of(MITES + "# not seen before")["verdict"]
        with pytest.raises(BusyError):
            hive_of(costly_texts.endless(12345))
    finally:
        release.set()
        for thread in threads:
            thread.join()
    assert "too much work" in hive_of(costly_texts.endless(12345))["verdict"]


def test_costly_work_rests_only_while_others_wait(monkeypatch):
    rests = []
    monkeypatch.setattr(costly_work, "sleep", rests.append)
    assert costly_work.run_costly(lambda: "alone") == "alone"
    assert rests == []

    release = threading.Event()
    with ThreadPoolExecutor(max_workers=13) as pool:
        calls = [pool.submit(costly_work.run_costly, release.wait) for _ in range(13)]
        until(lambda: any(call.done() for call in calls))
        assert 1 in rests  # the pause before "busy"
        rests.clear()
        release.set()
    assert len(rests) >= 8


@pytest.mark.slow
def test_an_admin_can_turn_the_tab_off(tmp_path):
    settings = read_settings({"BEEHIVE_CACHE_DIR": str(tmp_path), "BEEHIVE_EQUATIONS": "0"})
    client = ready_server(settings).test_client()
    assert "Equations" not in client.get("/_dash-layout").text
    assert client.get(f"/_live/any/hive?{query(MITES)}").status_code == 400
    assert client.get(f"/_export/equations.xml?{query(MITES)}").status_code == 404
    site = load_site(has_equations=False)
    assert "equations" not in site.lesson_reader.topics
    assert "tab=equations" not in str(site.reading_tabs[-1].build(None, None))
