"""The Seasons tab: its slow map, its full grid, its pins and its years."""

import re

import numpy as np
from playwright.sync_api import expect

from beehive_core import Params
from beehive_core.seasons import Seasons, sweep
from tests.browser.dashboard import choose, export, requested_map_sizes
from tests.chromium import drag, pixel, plotted, settle, stopped_clock, thumb


def test_the_map_follows_a_slider_roughly_and_then_sharpens(visit):
    page = visit("?tab=seasons")
    expect(page.locator("#verdict")).to_contain_text("between 5,132 and 37,327 bees")
    page.requests.clear()
    drag(page, "amplitude", 0.7)
    settle(page)
    expect(page.locator("#verdict")).to_contain_text("dies in the winter")
    sizes = requested_map_sizes(page)
    assert (sizes[0], sizes[-1]) == (41, 101)
    expect(page.locator("#grid-status")).to_have_text("201 × 201 estimate")
    for name in "Final year's low", "Final year's high", "Swarms", "Fate":
        choose(page, "map", name)
        assert plotted(page, "map", "plot.data[0].name") == name
        expect(page.locator("#map-legend")).to_contain_text("the paper's edge")


def test_a_full_grid_is_shown_and_exported(visit):
    page = visit("?tab=seasons&years=2")
    page.select_option("#grid-size", "201")
    page.click("#compute-grid")
    expect(page.locator("#grid-status")).to_have_text("201 × 201 hives")
    name, path = export(page, "fates-npz")
    assert name == "beehive-fates-201x201_years=2.npz"
    np.testing.assert_array_equal(np.load(path)["low"], sweep(Params(), Seasons(years=2), 201).low)
    assert "years = 2" in export(page, "timeseries-svg")[1].read_text()


def test_a_pin_keeps_its_own_climate_in_a_link(visit):
    page = visit("?tab=seasons&amplitude=2")
    page.click("#pin")
    page.click("#reset")
    expect(page).to_have_url(re.compile(r"\?tab=seasons&pin=.*amplitude:2$"))
    page.reload()
    cells = page.locator("#pins tbody tr", has_text="Years survived").get_by_role("cell")
    expect(cells).to_have_text(["5 of 5", "0.91 of 5"])  # 0.919, rounded down
    expect(page.locator("#timeseries-legend")).to_contain_text("Pin 1")
    expect(thumb(page, "amplitude")).to_have_attribute("aria-valuetext", "1")


def test_the_pictured_hive_goes_through_the_years(visit):
    page = visit("?tab=seasons&years=1", reduced_motion="reduce", fake_clock=True)
    scrubber = page.locator("#scrubber input")
    scrubber.fill("24")  # just after the swarm
    expect(page.locator("#moment")).to_have_text("Year 1, spring")
    expect(page.locator("#lower-chart-frame")).to_contain_text("No queen")
    with stopped_clock(page):
        page.click("#play")
        page.clock.fast_forward(2100)
        expect(page.locator("#moment")).to_have_text("Year 1, summer")
        expect(page.locator("#lower-chart-frame")).to_contain_text("The queen")


def test_a_short_run_shows_months_when_zoomed_hovered_and_exported(visit):
    page = visit("?tab=seasons&years=2")
    expect(
        page.locator("#timeseries .labels, #timeseries .graph").get_by_text("winter")
    ).to_be_visible()
    page.mouse.move(*pixel(page, "timeseries", 0.2, 30_000))
    page.mouse.down()
    page.mouse.move(*pixel(page, "timeseries", 0.6, 2_000), steps=4)
    page.mouse.up()
    expect(page.locator("#timeseries .xtick")).to_have_text(["Jul", "Aug", "Sep", "Oct"])
    page.mouse.move(*pixel(page, "timeseries", 0.4, 20_000), steps=2)
    expect(page.locator("#timeseries .hoverlayer")).to_contain_text(re.compile(r"About \d+ August"))
    exported = export(page, "timeseries-svg")[1].read_text()
    assert ">Aug<" in exported
    assert "day 0 is 21 March" in exported
