"""Full resolution: its job shows progress, waits its turn, and survives what goes wrong."""

import shutil
import time

from playwright.sync_api import expect

from app.compute.job import LOST, NO_SPACE
from app.views.map_card import POLL_MS
from tests.browser.dashboard import assert_map_shows, cancel_job, full_grid, wait_for_job
from tests.chromium import devtools, settle, thumb, type_in
from tests.live import Server, paused, until
from tests.small_disk import SmallDiskServer
from tests.student import SLOW, Student


def start_long_job(page, server):
    """Ask for the largest grid, and return its job's process once it is under way."""
    page.select_option("#grid-size", "1001")
    page.click("#compute-grid")
    return wait_for_job(page, server)


def test_a_full_grid_shows_only_under_its_own_constants(visit):
    page = visit("?k=11000")
    full_grid(page, 11_000)
    type_in(page, "k", "5000")
    assert_map_shows(page, n=101, k=5000)
    expect(page.locator("#grid-status")).to_contain_text("preview")
    type_in(page, "k", "11000")
    assert_map_shows(page, n=401, k=11_000)


def test_the_page_stays_live_and_cancel_stops_the_job(visit, server):
    page = visit(f"?{SLOW}")
    with paused(start_long_job(page, server)):
        before = page.get_attribute("#lower-chart-frame", "aria-label")
        thumb(page, "eps_w").press("End")
        expect(page.locator("#lower-chart-frame")).not_to_have_attribute("aria-label", before)
        earlier_log = server.log
        cancel_job(page)
    until(lambda: not server.jobs)
    assert "Computed" not in server.log.removeprefix(earlier_log)
    page.click("#reset")
    full_grid(page, 10_000, n=201)


def test_constants_flipped_quickly_with_a_press_each_time(visit, server):
    page = visit()
    for k in "12000", "13000", "12000":
        page.fill("#field-k", k)
        page.press("#field-k", "Enter")
        page.click("#compute-grid")
    expect(page.locator("#grid-status")).to_have_text("401 × 401 hives")
    settle(page)
    assert_map_shows(page, n=401, k=12_000)
    expect(page.locator("#compute-grid")).to_be_enabled()
    until(lambda: not server.jobs)


def test_a_waiting_job_says_so_and_a_failed_one_can_be_tried_again(visit, server):
    first = visit(f"?{SLOW}")
    second = visit("?k=14000")
    job = start_long_job(first, server)
    with paused(job):
        second.click("#compute-grid")
        expect(second.locator("#grid-status")).to_have_text("Waiting: number 1 in the queue")
        job.kill()
    expect(first.locator("#grid-status")).to_contain_text("try again")
    expect(second.locator("#grid-status")).to_have_text("401 × 401 hives")
    first.click("#reset")
    full_grid(first, 10_000, n=201)


def test_a_restart_mid_job_is_announced_and_recovered_from(visit, lasting, tmp_path):
    server = lasting(Server(tmp_path))
    page = visit(f"?{SLOW}", server.url, errors_expected=True)
    start_long_job(page, server)
    server.stop()
    expect(page.locator("#offline")).to_contain_text("not answering")
    expect(page.locator("#grid-status")).to_contain_text("Asking again")
    shutil.rmtree(next(tmp_path.glob("beehive-*")))  # a container's /dev/shm starts empty
    server.start()
    expect(page.locator("#grid-status")).to_have_text("Computing 1001 × 1001…")
    until(lambda: server.jobs)
    server.stop()
    page.click("#reset")
    page.fill("#field-k", "20000")
    page.press("#field-k", "Enter")
    server.start()
    expect(page.locator("#verdict")).to_contain_text("62,191")
    expect(page.locator("#offline")).to_be_empty()
    full_grid(page, 20_000, n=201)


def test_a_full_disk_is_said_once_and_nothing_asks_again(visit, lasting, tmp_path):
    server = lasting(SmallDiskServer(tmp_path))
    page = visit("?k=18000", server.url, fake_clock=True)
    with server.out_of("blocks"):
        page.click("#compute-grid")
        expect(page.locator("#grid-status")).to_have_text(f"{NO_SPACE.error} 101 × 101 preview")
        page.requests.clear()
        page.clock.fast_forward("01:00")
        settle(page)
        assert [request for request in page.requests if request.method == "POST"] == []
    full_grid(page, 18_000, n=201)
    assert server.log.count("[ERROR]") == 1


def test_a_job_that_is_forgotten_again_and_again_is_given_up(visit):
    page = visit("?k=19000")
    attempts = []

    def forget(route):
        request = route.request.post_data_json["inputs"][0]["value"]
        attempts.append(request)
        reply = {"error": LOST.error, "lost": True, "requestId": request["requestId"]}
        route.fulfill(json={"multi": True, "response": {"job-reply": {"data": reply}}})

    with page.route("**/_dash-update-component*", forget):
        page.click("#compute-grid")
        expect(page.locator("#grid-status")).to_contain_text(LOST.error)
    assert len(attempts) == 3


def test_a_frozen_tab_asks_again_for_its_queued_grid(visit, server):
    page = visit("?k=17000")
    until(lambda: not server.jobs)  # of earlier tests
    ahead = Student(server.port)
    behind = Student(server.port)
    ahead.press(SLOW, 1001)
    until(lambda: ahead.poll()["fraction"] > 0)
    earlier_log = server.log

    def page_has_lost_its_place():
        time.sleep(POLL_MS / 1000)
        ahead.poll()
        return behind.poll()["place"] == 1

    with devtools(page) as session:
        with paused(server.jobs[0]):
            page.click("#compute-grid")
            expect(page.locator("#grid-status")).to_contain_text("Waiting")
            behind.press("k=17001", 201)
            assert behind.poll()["place"] == 2
            session.send("Debugger.enable")
            session.send("Debugger.pause")
            until(page_has_lost_its_place)
            behind.cancel()
            ahead.cancel()
        assert "Computed the 401" not in server.log.removeprefix(earlier_log)
        session.send("Debugger.disable")
    expect(page.locator("#grid-status")).to_have_text("401 × 401 hives")
