"""The map's marker, Back, and pins behave as people expect."""

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import assert_marker_at, value
from tests.chromium import (
    DOUBLE_CLICK_MS,
    outlast_timers,
    pixel,
    plotted,
    settle,
    swipe,
    type_in,
    wait_for_address,
)


def hive(page):
    """Return the two altruisms that the fields show."""
    return value(page, "eps_q"), value(page, "eps_w")


def test_the_marker_moves_the_hive_by_mouse_and_keys(visit):
    page = visit()
    page.mouse.move(*pixel(page, "map", 0.3, 0.5))
    page.mouse.down()
    page.mouse.move(*pixel(page, "map", 0.6, 1.2), steps=6)
    page.mouse.up()
    settle(page)
    assert hive(page) == (pytest.approx(0.6, abs=0.006), 1)
    assert plotted(page, "map", "plot.layout.xaxis.range[1]") > 1
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Shift+ArrowDown")
    settle(page)
    assert hive(page)[1] == 0.89
    assert_marker_at(page, *hive(page))


def test_a_finger_drags_the_marker_and_a_taps_tooltip_is_its_pick(visit):
    page = visit(has_touch=True)
    from_x, from_y = pixel(page, "map", 0.3, 0.5)
    to_x, to_y = pixel(page, "map", 0.5, 0.8)
    swipe(page, (from_x, from_y), right=to_x - from_x, down=to_y - from_y)
    assert hive(page) == pytest.approx((0.5, 0.8), abs=0.01)
    for eps_q, eps_w in (0.2, 0.2851), (0.6, 0.2849), (0.3449, 0.1151), (0.7551, 0.5049):
        page.touchscreen.tap(*pixel(page, "map", eps_q, eps_w))
        outlast_timers(page, DOUBLE_CLICK_MS)  # or the next tap would be a double one
        settle(page)
        assert hive(page) == pytest.approx((eps_q, eps_w), abs=0.011)
        tip = page.locator("#map .hovertext").text_content().replace("\u200b", "")
        assert tip.startswith("εq = {:g}, εw = {:g}Total".format(*hive(page)))


def test_back_undoes_reset_and_a_preset_and_one_control_goes_back_alone(visit):
    page = visit("?eps_q=0.2")
    type_in(page, "k", "500")
    page.click("#presets summary")
    page.get_by_role("button", name="Selfish workers").click()
    page.click("#reset")
    for expected in (0.3, 0.02), (0.2, 0.5):
        settle(page)
        page.go_back()
        settle(page)
        assert hive(page) == expected
    page.get_by_role("button", name="Put carrying capacity back").click()
    assert (value(page, "k"), value(page, "eps_q")) == (10_000, 0.2)


def test_pins_keep_their_names_and_numbers(visit):
    page = visit("?pin=eps_q:0.1&pin=eps_q:0.2")
    page.get_by_label("Name of pin 2").fill("<b>Ours</b>; a&b.")
    page.get_by_role("button", name="Remove pin 1").click()
    expect(page.locator("#timeseries-legend")).to_contain_text("Pin 2: <b>Ours</b>; a&b.")
    expect(page.locator("#pins input")).to_have_count(1)
    wait_for_address(page)
    page.reload()
    expect(page.get_by_label("Name of pin 2")).to_have_value("<b>Ours</b>; a&b.")
    expect(page.locator("#map .overlay text")).to_have_text("2")
