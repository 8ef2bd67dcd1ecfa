"""A zoom is a part of the link."""

from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import choose
from tests.browser.zooming import x_range, zoom
from tests.chromium import go, held_requests, plotted, settle, wait_for_address

CHARTS = ("map", "timeseries", "lower-chart")


def ranges(page):
    both_axes = "[...plot._fullLayout.xaxis.range, ...plot._fullLayout.yaxis.range]"
    return [end for chart in CHARTS for end in plotted(page, chart, both_axes)]


def zoom_keys(page):
    wait_for_address(page)
    return [key for key in parse_qs(urlsplit(page.url).query) if key.endswith("_zoom")]


def test_every_zoom_survives_copy_link_the_qr_code_and_a_reload(visit):
    page = visit("?x=k&y=lambda&view=phase")
    zoom(page, "map", (2000, 3), (30_000, 20))
    zoom(page, "timeseries", (20, 5e3), (50, 3e4))
    zoom(page, "lower-chart", (5000, 1000), (20_000, 4000))
    zoomed = ranges(page)
    assert zoom_keys(page) == ["map_zoom", "upper_zoom", "lower_zoom"]

    page.get_by_role("button", name="Copy link").click()
    link = page.inner_text("#share-link")
    code_query = urlsplit(page.get_attribute("#share-code", "src")).query
    assert parse_qs(code_query)["link"] == [link] == [page.url]

    page.reload()
    wait_for_address(page)
    assert ranges(page) == pytest.approx(zoomed, rel=0.002)
    assert page.url == link


def test_a_zoom_stays_in_the_link_for_as_long_as_its_chart_shows(visit):
    page = visit("?view=phase&map_zoom=x:0.1:0.4&upper_zoom=x:20:50&lower_zoom=x:0:9000")
    page.get_by_role("button", name="Model", exact=True).click()
    assert zoom_keys(page) == []
    page.get_by_role("button", name="Explore", exact=True).click()
    assert zoom_keys(page) == ["map_zoom", "upper_zoom", "lower_zoom"]
    choose(page, "lower-chart", "One setting at a time")
    assert zoom_keys(page) == ["map_zoom", "upper_zoom"]
    page.get_by_role("button", name="Seasons", exact=True).click()
    assert zoom_keys(page) == ["map_zoom"]
    page.click("#reset")
    assert zoom_keys(page) == []
    page.go_back()
    assert zoom_keys(page) == ["map_zoom"]
    assert x_range(page, "map") == [0.1, 0.4]


def test_a_links_zoom_waits_for_its_own_map_and_a_bad_one_is_reported(visit):
    page = visit()
    with held_requests(page, "**/map?*"), page.expect_request("**/map?*"):
        page.evaluate("""() => {
          history.pushState(null, "", "?x=k&map_zoom=x:1000:10000;y:2:3&lower_zoom=x:0:1");
          dispatchEvent(new Event("popstate"));
        }""")
    settle(page)
    assert x_range(page, "map") == [3, 4]
    notice = page.locator("#notice")
    expect(notice).to_contain_text("map_zoom=y:2:3 is left out, as it lies off the map")
    expect(notice).to_contain_text("lower_zoom=x:0:1 is left out, as that chart has no such axis")

    go(page, "?lesson=edge&step=1&guess=0&map_zoom=x:0.1:0.4")
    assert x_range(page, "map") == [0.1, 0.4]
    assert zoom_keys(page) == ["map_zoom"]
    page.click("#next")
    assert zoom_keys(page) == []
