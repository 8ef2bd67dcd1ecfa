"""A second tap does nothing to the screen that the first tap has brought under the finger."""

import time

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import value
from tests.browser.live_class import PHONE, STILL, start_class
from tests.browser.test_double_presses import centre
from tests.chromium import DOUBLE_CLICK_MS, devtools, go, held_requests, outlast_timers, settle

TOUCH = PHONE | STILL
TABLET = TOUCH | {"size": (768, 950)}
EDITS = "**/_dash-update-component*"
SECOND_TAP_MS = 450  # too slow for a double tap, and too quick to have read anything
TIME_TO_LOOK_MS = 650


def tap(page, place, *, at):
    """Tap with this time stamp, which is what the page goes by however busy the machine is."""
    x, y = place
    with devtools(page) as session:
        for kind, points in ("touchStart", [{"x": x, "y": y}]), ("touchEnd", []):
            event = {"type": kind, "touchPoints": points, "timestamp": at}
            session.send("Input.dispatchTouchEvent", event)


def tap_again(page, place, *, after, onto):
    """Make a hasty second tap, once the spot holds something that matches the selector."""
    settle(page)
    outlast_timers(page, SECOND_TAP_MS)
    is_there = "([[x, y], selector]) => document.elementFromPoint(x, y).closest(selector) !== null"
    assert page.evaluate(is_there, [place, onto])
    tap(page, place, at=after + SECOND_TAP_MS / 1000)
    settle(page)


def tap_twice(page, place, *, onto):
    now = time.time()
    tap(page, place, at=now)
    tap_again(page, place, after=now, onto=onto)


def expect_question(page, title):
    expect(page.locator("#step h2")).to_have_text(title)
    assert page.locator("#answer").count() == 0


@pytest.mark.parametrize("device", [TOUCH, TABLET], ids=["phone", "tablet"])
def test_show_me_takes_the_place_of_neither_next_nor_back(visit, device):
    page = visit("?lesson=energy&step=4&guess=0", **device)
    tap_twice(page, centre(page.locator("#next")), onto=".ways")
    expect_question(page, "The queen's share")

    ways_in = {"#next": "?lesson=energy&step=4&guess=0", "#back": "?lesson=queen&step=2"}
    for button, link in ways_in.items():
        go(page, link)
        place = centre(page.locator(button))
        for _ in range(2):  # these are too slow for any guard
            outlast_timers(page, TIME_TO_LOOK_MS)
            page.touchscreen.tap(*place)
            settle(page)
        expect_question(page, "The queen's share")


def test_a_choice_waits_for_a_deliberate_tap(visit):
    page = visit("?tab=lessons", **TABLET)
    place = centre(page.get_by_role("link", name="Energy and altruism"))
    tap_twice(page, place, onto=".choice")
    expect_question(page, "Energy and altruism")
    outlast_timers(page, TIME_TO_LOOK_MS)
    page.touchscreen.tap(*place)
    expect(page.locator("#answer")).to_be_visible()


def test_on_a_slow_network_the_time_counts_from_the_new_screen(visit):
    page = visit("?tab=lessons", **TABLET)
    place = centre(page.get_by_role("link", name="Energy and altruism"))
    with held_requests(page, EDITS):
        page.touchscreen.tap(*place)
        outlast_timers(page, TIME_TO_LOOK_MS)
        released_at = time.time()
    tap_again(page, place, after=released_at, onto=".choice")
    expect_question(page, "Energy and altruism")


def test_a_choice_does_not_move_the_slider_that_takes_its_place(visit):
    page = visit("?lesson=energy", **TOUCH)
    tap_twice(page, centre(page.locator(".choice").last), onto=".slider")
    assert value(page, "eps_w") == 0


def test_the_summary_is_not_skipped_but_cards_turn_as_fast_as_she_likes(visit):
    page = visit("?lesson=bifurcation&step=6&guess=0", **TOUCH)
    place = centre(page.locator("#next"))
    tap_twice(page, place, onto="#next")
    expect(page.locator(".takeaways")).to_be_visible()
    go(page, "?lesson=meet-the-bees")
    outlast_timers(page, DOUBLE_CLICK_MS)  # or the next tap would be a double one
    tap_twice(page, place, onto="#next")
    expect(page.locator(".counter")).to_have_text("Card 3 of 4")


@pytest.mark.parametrize("press", ["tap elsewhere", "keyboard"])
def test_another_spot_and_the_keyboard_never_wait(visit, press):
    page = visit("?lesson=energy&step=4&guess=0", **TABLET)
    now = time.time()
    tap(page, centre(page.locator("#next")), at=now)
    expect_question(page, "The queen's share")
    settle(page)
    if press == "keyboard":
        page.press("#show-me", "Enter")
    else:
        tap(page, centre(page.locator("#choice-1")), at=now + 0.05)
    expect(page.locator("#answer")).to_be_visible()


def test_in_a_class_no_stray_tap_reveals_or_votes(visit):
    teacher = visit("?lesson=energy&step=4&guess=0", **TABLET)
    student = visit(start_class(teacher), **TOUCH)
    box = teacher.locator("#next").bounding_box()
    left_end = box["x"] + 8, box["y"] + box["height"] / 2
    tap_twice(teacher, left_end, onto="#reveal")
    expect_question(teacher, "The queen's share")

    # The teacher moves on between a student's two taps.
    status = student.locator("#class-status")
    expect(status).to_have_text("Tap an answer to vote.")
    settle(student)
    place = centre(student.locator(".choice").last)
    now = time.time()
    tap(student, place, at=now)
    expect(status).to_contain_text("You voted")
    go(teacher, "?lesson=queen&step=2")
    expect(status).to_have_text("Tap an answer to vote.")
    tap_again(student, place, after=now, onto="button.choice:enabled")
    assert status.inner_text() == "Tap an answer to vote."
