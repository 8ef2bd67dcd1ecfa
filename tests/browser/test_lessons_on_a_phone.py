"""On a phone, each step is one screen, before its answer and after it."""

import pytest
from playwright.sync_api import expect

from tests.app.lessons.test_lessons import EXAMPLE
from tests.browser.dashboard import assert_accessible, value
from tests.browser.live_class import start_class
from tests.browser.test_lessons import LESSONS
from tests.chromium import go, grabbed, settle, swipe, thumb, thumb_centre, type_in

# What a phone's browser leaves of its screen. Without motion, an answer need not be waited for.
PHONE = {"size": (390, 660), "has_touch": True, "is_mobile": True, "reduced_motion": "reduce"}
# Lists the selectors that match nothing, or something that is cut off or covered.
_OUT_OF_VIEW = """(selectors) => selectors.filter((selector) => {
  const elements = [...document.querySelectorAll(selector)];
  const isInView = (element) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    const x = (left + right) / 2;
    // A slider's room for a finger, and a chart's empty top, may lie under their neighbours.
    const inset = element.matches(".slider, .chart") ? 13 : 2;
    return left >= 0 && right <= innerWidth && bottom > top && [top + inset, bottom - inset]
      .every((y) => element.contains(document.elementFromPoint(x, y)));
  };
  return elements.length === 0 || !elements.every(isInView);
})"""
_HIDDEN_HEIGHT = "(controls) => controls.scrollHeight - controls.clientHeight"
FOUR_SLIDERS = """
title = "Four sliders"
summary = "A goal with many ways to reach it."

[[step]]
ask = "Move any of these four sliders, until the hive has more than 40,000 bees in the end."
goal = ["total > 40000"]
after = { eps_q = 0.13, eps_w = 1, k = 20000, u_q = 2 }
chart = "timeseries"
explain = "Room matters most, as twice the room holds twice the bees. %s"
"""


def assert_one_screen(page, *selectors):
    numbers = ".foremost .chart-aside:not(:empty)"  # which take the place of their plot
    chart = numbers if page.locator(numbers).count() else ".foremost .chart"
    assert page.evaluate(_OUT_OF_VIEW, ["#question", chart, *selectors]) == []
    assert page.locator("#controls").evaluate(_HIDDEN_HEIGHT) <= 1
    assert page.locator("header").bounding_box()["height"] <= 48
    assert page.locator(chart).bounding_box()["height"] >= 140
    assert page.evaluate("document.documentElement.scrollHeight") <= 660
    bar = page.locator("#lesson-bar").bounding_box()
    assert bar["y"] + bar["height"] == pytest.approx(660, abs=1)


def reach_goal(page, step):
    if step.has_editor:
        page.fill("#equations", step.hive_after.model.definition)
        settle(page)
    for name in step.controls:
        if page.locator(f"#field-{name}").is_visible():
            type_in(page, name, f"{step.after.values[name]:g}")


def give_longest_answer(page, step):
    """Answer wrongly, and so as to get the longest hint if there is any."""
    if step.number is None:
        page.tap(f"#choice-{2 if step.answer == 1 else 1}")
        return
    hint = max(step.number.hints, key=lambda hint: len(hint.text))
    page.fill("#number-answer", str(hint.value))
    page.tap("#submit-number")


@pytest.mark.parametrize("name", LESSONS)
def test_every_step_is_one_screen(visit, name):
    page = visit(f"?lesson={name}", **PHONE)
    for number, step in enumerate(LESSONS[name].steps, start=1):
        expect(page.locator(".counter")).to_contain_text(f"Step {number} of")
        settle(page)
        if step.goal:
            control = ".text-box" if step.has_editor else ".in-sight .slider"
            assert_one_screen(page, control, "#goal", "#show-me")
            reach_goal(page, step)
            assert_one_screen(page, control, "#goal-explanation", "#goal-reached", "#next")
            go(page, f"?lesson={name}&step={number}&guess=0")
            assert_one_screen(page, "#answer", "#goal-reached", "#next")
            continue
        assert_one_screen(page, ".choice, .number-entry, #number-note", "#show-me")
        give_longest_answer(page, step)
        expect(page.locator("#answer")).to_contain_text("Not quite")
        settle(page)
        assert_one_screen(page, ".chosen", "#answer", "#next")
        page.tap("#next")


def test_reaching_a_goal_does_not_move_the_slider_in_the_hand(visit):
    page = visit("?lesson=queen&step=4&eps_q=0.13", **PHONE)
    _, y = thumb_centre(page, "eps_w")
    type_in(page, "eps_w", "1")
    expect(page.locator("#goal-reached")).to_have_text("Goal reached")
    assert thumb_centre(page, "eps_w")[1] == y


def test_the_fullest_answers_fit_a_small_phone_above_a_students_taller_bar(visit):
    teacher = visit("?lesson=energy")
    page = visit(start_class(teacher), **PHONE | {"size": (360, 640)})
    teacher.click("#own-pace")
    expect(page.locator("#class-status")).to_have_text("Go on at your own pace.")
    for link in [
        "?lesson=sterile&guess=2",
        "?lesson=commons&step=2&guess=1",
        "?lesson=kinship&step=4&guess=0",
        "?lesson=linearise&step=3&typed=16.7",
        "?lesson=rules&step=3&guess=0",
    ]:
        go(page, link)
        parts = ["#question", "#answer", ".in-sight .slider, .text-box", "#next"]
        assert page.evaluate(_OUT_OF_VIEW, parts) == [], link


def test_four_sliders_leave_room_for_the_explanation(visit, lessons_folder):
    (lessons_folder / "four.toml").write_text(FOUR_SLIDERS % "")
    (lessons_folder / "wordy.toml").write_text(FOUR_SLIDERS % ("The rest matters less. " * 12))
    page = visit("?lesson=four&k=20000", **PHONE)
    assert page.locator(".in-sight").count() == 4
    assert_one_screen(page, ".in-sight .slider", "#goal-explanation")

    # One that is too long is scrolled to, but only once the slider is let go.
    go(page, "?lesson=wordy")
    _, y = thumb_centre(page, "k")
    with grabbed(page, "k") as move_to:
        move_to(0.9)
        expect(page.locator("#goal-reached")).to_have_text("Goal reached")
        assert thumb_centre(page, "k")[1] == y
        assert page.evaluate(_OUT_OF_VIEW, ["#goal-explanation"]) != []
    settle(page)
    assert page.evaluate(_OUT_OF_VIEW, ["#goal-explanation"]) == []


@pytest.mark.parametrize("link", ["?lesson=energy&guess=1", ""])
def test_a_tap_on_a_track_moves_the_slider_and_a_scroll_does_not(visit, link):
    page = visit(link, **PHONE)
    track = thumb(page, "eps_w").bounding_box()
    x = track["x"] + 0.75 * track["width"]
    page.touchscreen.tap(x, thumb_centre(page, "eps_w")[1])
    settle(page)
    assert thumb_centre(page, "eps_w")[0] == pytest.approx(x, abs=2)

    tapped = value(page, "eps_w")
    for offset in -100, 15, 0:  # on the track, within a finger's reach of the thumb, and on it
        page.evaluate("scrollTo(0, 0)")
        swipe(page, (x + offset, thumb_centre(page, "eps_w")[1]), right=3, down=-60)
        assert value(page, "eps_w") == tapped


def test_the_summary_shows_that_there_is_more(visit):
    page = visit("?lesson=what-you-found", **PHONE)
    assert page.evaluate(_OUT_OF_VIEW, ["#other-tracks a", "#more-below"]) == []
    assert_accessible(page)
    page.tap("#more-below")
    expect(page.locator(".takeaways li").nth(7)).to_be_in_viewport(ratio=1)
    swipe(page, (200, 500), down=-400)
    assert page.evaluate(_OUT_OF_VIEW, [".takeaways li:last-child"]) == []
    expect(page.locator("#more-below")).to_be_hidden()


def test_on_an_upright_tablet_the_whole_summary_shows(visit):
    page = visit("?lesson=what-you-found", **PHONE | {"size": (768, 950)})
    assert page.evaluate(_OUT_OF_VIEW, [".takeaways li", "#next"]) == []
    expect(page.locator("#more-below")).to_be_hidden()


def test_the_other_chart_and_the_menu_are_a_tap_away(visit):
    page = visit("?lesson=scale", **PHONE)
    expect(page.locator("#map")).to_be_visible()
    page.get_by_role("button", name="Other chart").tap()
    expect(page.locator("#timeseries")).to_be_visible()
    expect(page.locator("#map")).to_be_hidden()
    assert_accessible(page)
    page.get_by_role("button", name="Menu").tap()
    assert_accessible(page)
    page.get_by_role("link", name="All lessons").tap()
    expect(page.locator("#lesson-list")).to_contain_text("The three limits")


def test_a_teachers_step_that_names_no_chart_is_one_screen_too(visit, lessons_folder):
    without_chart = EXAMPLE.replace('chart = ["timeseries", "slices"]', "")
    (lessons_folder / "eggs.toml").write_text(without_chart)
    page = visit("?lesson=eggs", own_page=True, **PHONE)
    assert_one_screen(page, "#choice-1", "#choice-2")
    go(page, "?lesson=eggs&guess=2")
    assert_one_screen(page, "#choice-2", "#answer", "#next")


def test_on_its_side_a_phone_has_the_chart_beside_the_question(visit):
    page = visit("?lesson=sterile&step=2", **PHONE | {"size": (660, 360)})
    assert page.evaluate(_OUT_OF_VIEW, ["#question", ".choice", ".foremost .chart"]) == []
