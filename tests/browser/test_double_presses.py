"""A double click, a double tap or a held key is one press, whatever then lies under it."""

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import value
from tests.browser.live_class import PHONE, start_class
from tests.chromium import held_requests, settle

JOB_REQUESTS = "**/_dash-update-component*"


def centre(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def click_again(page, place):
    """Make the second click of a double click."""
    page.mouse.move(*place)
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)


def double_click(page, button):
    button.dblclick(delay=30)


def double_tap(page, button):
    place = centre(button)
    page.touchscreen.tap(*place)
    page.touchscreen.tap(*place)


def hold_enter(page, button):
    button.focus()
    for _ in range(4):  # all but the first are repeats
        page.keyboard.down("Enter")
    page.keyboard.up("Enter")


@pytest.mark.parametrize("press", [double_click, double_tap, hold_enter])
def test_a_job_is_started_and_not_cancelled(visit, press):
    page = visit("?k=21000", has_touch=True)
    with held_requests(page, JOB_REQUESTS):
        press(page, page.locator("#compute-grid"))
        assert page.inner_text("#grid-status") == "Computing 401 × 401…"
    expect(page.locator("#grid-status")).to_have_text("401 × 401 hives")


def test_cancel_starts_nothing_anew_and_leaves_the_size_on_show(visit):
    page = visit("?k=22000")
    with held_requests(page, JOB_REQUESTS):
        page.click("#compute-grid")
        page.dblclick("#cancel-grid")
        assert page.inner_text("#grid-status") == "Cancelled. 101 × 101 preview"


def test_nothing_else_is_pressed_in_a_buttons_place(visit):
    page = visit("?view=picture&pin=eps_q:0.1&pin=eps_q:0.2&pin=eps_q:0.4")
    page.dblclick("#play")
    assert page.inner_text("#play") == "Pause"

    remove_buttons = page.locator("[data-action=unpin]")
    place = centre(remove_buttons.last)
    page.mouse.click(*place)
    expect(remove_buttons).to_have_count(2)
    click_again(page, centre(remove_buttons.last))
    settle(page)
    assert remove_buttons.count() == 2

    # The map lies under its menu.
    page.click("#map-card .card-title > summary:visible")
    page.locator("#map-card").get_by_role("button", name="Regions").dblclick()
    settle(page)
    assert (value(page, "eps_q"), value(page, "eps_w")) == (0.3, 0.5)


def test_a_switch_can_be_flipped_back_at_once(visit):
    page = visit()
    page.dblclick("#theme")
    assert page.get_attribute("#theme", "aria-pressed") == "false"


def test_a_teachers_button_is_not_undone(visit):
    page = visit("?lesson=energy")
    start_class(page)
    page.click("#own-pace")
    click_again(page, centre(page.locator("#call-back")))
    with page.expect_response("**/_class/watch"):
        pass
    assert len([request for request in page.requests if request.url.endswith("set-pace")]) == 1


def test_a_double_tap_turns_one_card(visit):
    page = visit("?lesson=meet-the-bees", **PHONE)
    double_tap(page, page.locator("#next"))
    settle(page)
    expect(page.locator("#step")).to_contain_text("Card 2 of 4")
