"""The page serves a whole class: screen readers, phones, keyboards and projectors."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import CLASSROOM
from tests.browser.dashboard import assert_accessible
from tests.chromium import pixel, plotted, settle, swipe, thumb_centre

PINNED = "?pin=eps_q:0.2&view=phase&k=oops"
VIEWS = [
    "",
    PINNED,
    "?tab=lessons",
    "?lesson=edge&guess=1",
    "?tab=paper",
    "?tab=model",
    "?present=1",
    "?tab=seasons&pin=amplitude:2",
    "?tab=evolution&pin=matings:1",
    "?lesson=energy&step=4",
    "?lesson=energy&step=4&eps_w=0.15",
    "?lesson=queen&step=3&all=1",
    "?lesson=meet-the-bees&step=4",
    "?lesson=what-you-found",
]


def drawn(page, query):
    """Wait for the figures or the equations of a tab to read, and return the page."""
    if "paper" in query:
        expect(page.locator("#paper .hm")).to_have_count(19)
    if "model" in query:
        expect(page.locator("#model [role=math] svg").first).to_be_visible()
    return page


@pytest.mark.parametrize("query", VIEWS)
def test_a_view_is_accessible_in_both_themes_and_fits_a_phone(visit, query):
    page = visit(query)
    for theme in "light", "dark":
        page.emulate_media(color_scheme=theme)
        expect(page.locator("html")).to_have_attribute("data-theme", theme)
        settle(page)
        assert_accessible(drawn(page, query))
    page.set_viewport_size({"width": 390, "height": 844})
    settle(page)
    expect(page.locator("html")).to_have_js_property("scrollWidth", 390)


def test_no_axe_violation_in_menus_and_the_dialog(visit):
    page = visit()
    for opener in (
        "#more-settings",
        "#export summary",
        "#presets summary",
        "#map-key summary",
        "#map-card .card-title > summary:visible",
        "#copy-link",
    ):
        page.click(opener)
        assert_accessible(page)


def test_a_finger_scrolls_taps_and_drags(visit):
    page = visit(size=(390, 844), has_touch=True, is_mobile=True)
    x, y = thumb_centre(page, "eps_w")
    swipe(page, (x, y), right=100)
    dragged = page.input_value("#field-eps_w")
    assert float(dragged) > 0.7
    swipe(page, (60, y), down=-150)
    scrolled = page.evaluate("scrollY")
    swipe(page, pixel(page, "timeseries", 40, 1e4), down=-250)
    assert 0 < scrolled < page.evaluate("scrollY")
    assert page.input_value("#field-eps_w") == dragged
    page.locator("#map").evaluate("map => map.scrollIntoView({ block: 'end' })")
    settle(page)
    page.touchscreen.tap(*pixel(page, "map", 0.6, 0.3))
    expect(page.locator("#verdict")).to_contain_text("limited by the queen's eggs")


def test_a_figure_of_the_paper_opens_in_explore(visit):
    page = drawn(visit("?tab=paper"), "paper")
    expect(page.locator("#paper table")).to_contain_text("65.93")
    page.locator(".tile", has_text="= 9,").click()
    expect(page.locator("#field-u_w")).to_have_value("9")
    expect(page.locator("#map .hm")).to_be_visible()
    page.go_back()
    expect(page.locator("#paper table")).to_be_visible()


def test_the_keyboard_alone(visit):
    page = visit()
    slider = page.get_by_role("slider", name="Carrying capacity")
    for _ in range(30):
        if not slider.evaluate("thumb => thumb === document.activeElement"):
            page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    expect(slider).to_have_attribute("aria-valuetext", "10500")
    expect(page.locator("#verdict[aria-live=polite]")).to_contain_text("32,651")
    expect(page.get_by_role("img", name=re.compile("Bees over time.*32,651"))).to_be_visible()
    page.locator("#more-settings").press("Enter")
    slider.press("Tab")
    page.keyboard.press("Enter")
    expect(page.get_by_text("an uncrowded worker lives")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.get_by_text("an uncrowded worker lives")).to_be_hidden()


def test_present_mode_and_the_theme(visit):
    page = visit(size=(1920, 1080))
    thin = plotted(page, "timeseries", "plot.data[2].line.width")
    page.click("#present")
    page.click("#theme")
    settle(page)
    assert plotted(page, "timeseries", "plot.data[2].line.width") > 1.5 * thin
    assert plotted(page, "map", "plot.layout.paper_bgcolor") != "#ffffff"
    expect(page.get_by_role("slider")).to_have_count(2)
    assert page.evaluate("document.documentElement.scrollHeight") <= 1080
    page.reload()
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")


def test_copy_link_on_plain_http(visit, server):
    address = f"http://{CLASSROOM}:{server.port}/"
    page = visit("?eps_q=0.2&present=1", address, new_tab=True)
    assert not page.evaluate("isSecureContext")
    page.click("#copy-link")
    expect(page.locator("#share-status")).to_have_text("The link is copied.")
    page.wait_for_function("() => document.getElementById('share-code').naturalWidth > 0")
    page.keyboard.press("Escape")
    page.fill("#field-eps_w", "")
    page.keyboard.press("ControlOrMeta+V")
    expect(page.locator("#field-eps_w")).to_have_value(f"{address}?eps_q=0.2")
