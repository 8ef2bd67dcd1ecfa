"""The Evolution tab: its theory follows the sliders, and its long runs are jobs."""

import re
from contextlib import ExitStack

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from beehive_core import Params
from beehive_core.evolution import Evolution, breed
from tests.browser.dashboard import assert_accessible, cancel_job, export, wait_for_job
from tests.chromium import drag, held_requests, pixel, plotted, settle, stopped_clock, thumb
from tests.live import paused, until

CLOUD = "#map .overlay path[fill='#fffffe']"


def test_the_tab_keeps_the_hive_and_follows_its_sliders(visit):
    page = visit("?eps_w=0.7")
    expect(thumb(page, "policing")).to_be_hidden()
    page.get_by_role("button", name="Evolution").click()
    expect(page.locator("#verdict")).to_contain_text("77% of the best")
    settle(page)
    arrows = "[...plot.data.find(t => t.name === 'selection').y].filter(Number.isFinite)"
    before = plotted(page, "map", arrows)
    drag(page, "policing", 0.9)
    settle(page)
    expect(page.locator("#verdict")).to_contain_text("34,493 bees")
    assert plotted(page, "map", arrows) != before
    rest = page.locator("#map .overlay g path").first.bounding_box()
    centre = rest["x"] + rest["width"] / 2, rest["y"] + rest["height"] / 2
    assert centre == pytest.approx(pixel(page, "map", 0.1287, 1), abs=2)
    assert plotted(page, "timeseries", "plot.data.at(-1).y[0]") == pytest.approx(0.7)


def test_breeding_plays_exports_and_takes_a_new_seed(visit):
    page = visit("?tab=evolution&generations=200&seed=5", fake_clock=True)
    with ExitStack() as clock:
        # The run plays as soon as it arrives, and must not end before it is paused.
        with held_requests(page, "**/run?*"):
            with page.expect_request("**/run?*"):
                page.click("#breed")
            clock.enter_context(stopped_clock(page))
        expect(page.locator("#moment")).to_contain_text("Generation")
        page.get_by_role("button", name="Pause").click()
    places = "all => new Set(all.map(dot => dot.getAttribute('transform'))).size"
    for key, scattered in ("Home", False), ("End", True):
        page.locator("#scrubber input").press(key)
        assert (page.locator(CLOUD).evaluate_all(places) > 50) == scattered
    settle(page)
    assert_accessible(page)
    bred = breed(Params(), Evolution(generations=200, seed=5))
    np.testing.assert_allclose(pd.read_csv(export(page, "bred-csv")[1]).mean_eps_w, bred.eps_w)
    assert "seed = 5" in export(page, "timeseries-svg")[1].read_text()
    status = page.inner_text("#grid-status")
    assert f"{bred.total[-1]:,.0f} bees" in status

    page.click("#reseed")
    expect(page).to_have_url(re.compile("seed=6"))
    expect(page.locator("#grid-status")).to_contain_text("average")
    assert page.inner_text("#grid-status") != status
    thumb(page, "matings").press("Home")
    expect(page.locator(CLOUD)).to_have_count(0)
    expect(page.locator("#timeseries")).to_contain_text("Evolutionary time")


def test_a_long_run_shows_progress_and_can_be_cancelled(visit, server):
    page = visit("?tab=evolution&hives=5000&generations=20000")
    page.click("#breed")
    expect(page.locator("#grid-status")).to_contain_text("1,000,000,000 at most")
    thumb(page, "matings").press("Home")
    page.click("#breed")
    with paused(wait_for_job(page, server)):
        earlier_log = server.log
        cancel_job(page)
    until(lambda: not server.jobs)
    assert "Computed" not in server.log.removeprefix(earlier_log)


def test_a_run_that_is_dead_from_the_start_does_not_play(visit):
    page = visit("?tab=evolution&w0=0")
    page.click("#breed")
    expect(page.locator("#grid-status")).to_contain_text("none can breed")
    assert page.locator("#play").inner_text() == "Play"
