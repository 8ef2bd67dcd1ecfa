"""A chart that is enlarged to fill the stage."""

import pytest
from playwright.sync_api import expect

from app.models import load_site
from tests.browser.dashboard import assert_accessible, export, final_total, requests_to
from tests.chromium import go, settle, thumb, wait_for_address

CHARTS = ["map", "timeseries", "lower-chart"]
TOUCH = {"has_touch": True, "is_mobile": True}


def shown_charts(page):
    return [chart for chart in CHARTS if page.is_visible(f"#{chart}-frame")]


def large_chart(page):
    return page.get_attribute("html", "data-large")


def test_a_chart_grows_without_a_request_and_the_link_remembers_it(visit):
    page = visit()
    usual = page.locator("#timeseries-frame").bounding_box()
    page.requests.clear()
    page.click("#enlarge-timeseries")
    wait_for_address(page)
    assert page.requests == []
    assert page.url.endswith("?large=timeseries")
    assert shown_charts(page) == ["timeseries"]
    large = page.locator("#timeseries").bounding_box()
    assert large["width"] > 2 * usual["width"]
    assert large["height"] > 2 * usual["height"]
    assert_accessible(page)

    thumb(page, "k").press("End")
    settle(page)
    assert final_total(page) > 100_000
    assert requests_to(page, "hive")

    page.get_by_role("button", name="Shrink this chart").click()
    wait_for_address(page)
    assert "large" not in page.url
    assert shown_charts(page) == CHARTS


def test_escape_shrinks_the_chart_before_it_leaves_present_mode(visit):
    page = visit("?present=1")
    page.press("#enlarge-map", "Enter")
    assert large_chart(page) == "map"
    page.keyboard.press("Escape")
    assert large_chart(page) is None
    expect(page.locator("#enlarge-map")).to_be_focused()

    # Once it has shrunk, a projector has no room for this chart.
    go(page, "?large=lower-chart")
    page.press("#enlarge-lower-chart", "Escape")
    expect(page.locator("#enlarge-timeseries")).to_be_focused()
    expect(page.locator("html")).to_have_attribute("data-present", "1")
    page.keyboard.press("Escape")
    expect(page.locator("html")).to_have_attribute("data-present", "0")


@pytest.mark.parametrize(
    ("link", "device"),
    [
        ("", {"size": (1366, 768)}),
        ("?present=1", {"size": (1280, 720)}),
        ("", {"size": (768, 950), **TOUCH}),
        ("", {"size": (390, 660), **TOUCH}),
        ("", {"size": (844, 390), **TOUCH}),
    ],
    ids=["laptop", "projector", "tablet", "phone", "phone on its side"],
)
def test_the_whole_card_and_two_sliders_are_in_view_on_every_tab(visit, link, device):
    page = visit(link, **device)
    # The map needs the most room, and the lower chart of Seasons has the player.
    links = [f"?tab={model_tab.name}&large=map" for model_tab in load_site().model_tabs]
    for large_link in ["?tab=seasons&large=lower-chart", *links]:
        go(page, large_link)
        expect(page.locator(".card.large")).to_be_in_viewport(ratio=1)
        expect(page.locator(".slider:visible").nth(1)).to_be_in_viewport(ratio=1)
        assert page.locator(".card.large").evaluate("e => e.scrollHeight <= e.clientHeight")


def test_a_preset_and_a_tab_keep_the_large_chart_and_its_neighbours_can_be_exported(visit):
    page = visit("?large=lower-chart")
    page.click("#reset")
    page.get_by_role("button", name="Seasons").click()
    settle(page)
    assert shown_charts(page) == ["lower-chart"]
    _, path = export(page, "map-svg")
    assert "Queen altruism" in path.read_text()


def test_a_lesson_may_enlarge_a_chart_but_no_link_unveils_one(visit, lessons_folder):
    (lessons_folder / "sizes.toml").write_text(
        """
        title = "Sizes"
        [[step]]
        before = { large = "timeseries" }
        hide = ["map"]
        ask = "Is it larger?"
        choices = ["Yes", "No"]
        answer = 1
        explain = "It is."
        [[step]]
        before = { large = "none" }
        ask = "And now?"
        explain = "No more."
        """
    )
    page = visit("?lesson=sizes")
    assert shown_charts(page) == ["timeseries"]
    go(page, "?lesson=sizes&large=map")
    assert shown_charts(page) == ["timeseries", "lower-chart"]
    expect(page.locator("#enlarge-map")).to_be_hidden()

    go(page, "?lesson=sizes&step=2")
    page.click("#enlarge-map")
    page.click("#show-me")
    expect(page.locator("#answer")).to_be_visible()
    assert shown_charts(page) == ["map"]
    page.click("#next")
    settle(page)
    assert large_chart(page) is None
