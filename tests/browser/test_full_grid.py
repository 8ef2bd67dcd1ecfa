import shutil
import time

import pytest
from playwright.sync_api import expect

from app.compute.job_queue import WAITER_TIMEOUT
from tests.chromium import plotted, settle, thumb, type_in
from tests.live import Server, until
from tests.student import SLOW, Student

LARGEST = 3.447907  # the largest total on the 401-point grid, in multiples of k


def shown(page):
    return plotted(page, "map", "[plot.calcdata[0][0].z.length, plot._fullData[0].zmax]")


def full_grid(page, k):
    page.select_option("#grid-size", "401")
    page.click("#compute-grid")
    expect(page.locator("#grid-status")).to_have_text("401 × 401 hives", timeout=60_000)
    settle(page)
    assert shown(page) == [401, pytest.approx(LARGEST * k)]


def midway(page):
    page.select_option("#grid-size", "1001")
    page.click("#compute-grid")
    page.wait_for_function("() => document.getElementById('grid-bar').value > 0")


def test_a_full_grid_shows_only_under_its_own_constants(visit):
    page = visit("?k=11000")
    full_grid(page, 11_000)
    type_in(page, "k", "5000")
    assert shown(page) == [101, pytest.approx(LARGEST * 5000)]
    expect(page.locator("#grid-status")).to_contain_text("preview")
    type_in(page, "k", "11000")
    assert shown(page) == [401, pytest.approx(LARGEST * 11_000)]


def test_the_page_stays_live_and_cancel_stops_the_job(visit, server):
    page = visit(f"?{SLOW}")
    midway(page)
    before = page.get_attribute("#insight-frame", "aria-label")
    thumb(page, "eps_w").press("End")
    expect(page.locator("#insight-frame")).not_to_have_attribute("aria-label", before)
    page.click("#cancel-grid")
    expect(page.locator("#grid-status")).to_have_text("Cancelled")
    until(lambda: not server.jobs, 5)
    page.click("#reset")
    full_grid(page, 10_000)


def test_constants_flipped_quickly_with_a_press_each_time(visit, server):
    page = visit()
    for k in "12000", "13000", "12000":
        page.fill("#field-k", k)
        page.press("#field-k", "Enter")
        page.click("#compute-grid")
    expect(page.locator("#grid-status")).to_have_text("401 × 401 hives", timeout=60_000)
    settle(page)
    assert shown(page) == [401, pytest.approx(LARGEST * 12_000)]
    expect(page.locator("#compute-grid")).to_be_enabled()
    until(lambda: not server.jobs, 5)


def test_a_waiting_job_says_so_and_a_failed_one_can_be_tried_again(visit, lasting, tmp_path):
    server = lasting(Server(tmp_path, BEEHIVE_JOBS=1))
    first, second = visit(f"?{SLOW}", server.url), visit("?k=14000", server.url)
    midway(first)
    second.click("#compute-grid")
    expect(second.locator("#grid-status")).to_have_text("Waiting: number 1 in the queue")
    server.jobs[0].kill()
    expect(first.locator("#grid-status")).to_contain_text("try again")
    expect(second.locator("#grid-status")).to_have_text("401 × 401 hives", timeout=60_000)
    first.click("#reset")
    full_grid(first, 10_000)


def test_a_restart_mid_job_is_announced_and_recovered_from(visit, lasting, tmp_path):
    server = lasting(Server(tmp_path))
    page = visit(f"?{SLOW}", server.url, errors_expected=True)
    midway(page)
    server.stop()
    expect(page.locator("#offline")).to_contain_text("not answering", timeout=15_000)
    expect(page.locator("#grid-status")).to_contain_text("Asking again", timeout=15_000)
    shutil.rmtree(next(tmp_path.glob("beehive-*")))  # a container's /dev/shm starts empty
    server.start()
    expect(page.locator("#grid-status")).to_have_text("Computing 1001 × 1001…", timeout=30_000)
    until(lambda: server.jobs)
    server.stop()
    page.click("#reset")
    page.fill("#field-k", "20000")
    page.press("#field-k", "Enter")
    server.start()
    expect(page.locator("#verdict")).to_contain_text("62,191", timeout=30_000)
    expect(page.locator("#offline")).to_be_empty()
    full_grid(page, 20_000)


def test_a_frozen_tab_asks_again_for_its_queued_grid(visit, lasting, tmp_path):
    server = lasting(Server(tmp_path, BEEHIVE_JOBS=1))
    page, ahead = visit("?k=17000", server.url), Student(server.port)
    ahead.press(SLOW, 1001)
    page.click("#compute-grid")
    expect(page.locator("#grid-status")).to_contain_text("Waiting")
    session = page.context.new_cdp_session(page)
    session.send("Debugger.enable")
    session.send("Debugger.pause")
    for _ in range(int(WAITER_TIMEOUT) + 3):
        time.sleep(1)
        ahead.poll()
    ahead.cancel()
    assert "Computed the 401" not in server.log
    session.send("Debugger.disable")
    expect(page.locator("#grid-status")).to_have_text("401 × 401 hives", timeout=60_000)
