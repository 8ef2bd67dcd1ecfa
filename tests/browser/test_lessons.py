"""Lessons in the page: questions, answers, goals, and a teacher's own files."""

import re

import pytest
from playwright.sync_api import expect

from app.lessons.catalog import LessonCatalog
from app.models import load_site
from tests.app.lessons.test_lessons import EXAMPLE
from tests.chromium import drag, go, held_requests, plotted, settle, stopped_clock, thumb, type_in

LESSONS = LessonCatalog(load_site().lesson_reader).current().lessons
# Collects in `seen` each value that the field of worker altruism shows.
_WATCH = """() => {
  const field = document.getElementById("field-eps_w");
  window.seen = new Set([field.value]);
  setInterval(() => seen.add(field.value), 10);
}"""


def test_a_lesson_asks_sets_the_controls_and_explains(visit):
    page = visit()
    page.get_by_role("button", name="Lessons").click()
    page.get_by_role("link", name="The queen's share").click()
    expect(page.locator("#field-eps_w")).to_have_value("0.9")
    expect(page.locator("#answer")).to_have_count(0)
    page.get_by_role("link", name="The hive dies out").click()
    expect(page.locator("#answer")).to_contain_text("Right")
    expect(page.locator("#answer")).to_be_focused()
    expect(page.locator("#verdict")).to_contain_text("dies out")
    page.get_by_role("button", name="Show everything").click()
    settle(page)  # a lesson that is redrawn takes the focus, and with it the key
    thumb(page, "eps_w").press("ArrowLeft")
    expect(page).to_have_url(re.compile(r"\?lesson=queen&step=1&guess=2&eps_w=0.8975&all=1$"))
    page.reload()
    expect(page.locator("#field-eps_q")).to_have_value("0")
    expect(page.locator("#field-eps_w")).to_have_value("0.8975")
    page.go_back()
    expect(page.locator("#verdict")).to_contain_text("thrives")


def test_every_step_shows_its_own_controls_and_no_hint(visit):
    page = visit()
    for name, lesson in LESSONS.items():
        for number, step in enumerate(lesson.steps, 1):
            go(page, f"?lesson={name}&step={number}")
            controls = page.locator(".control:visible")
            shown = controls.evaluate_all("all => all.map(control => control.dataset.control)")
            # One slider stands for both lifespans, and a prediction has none.
            assert set(shown) == (set(step.controls) - {"lambda_d"} if step.goal else set())
            assert page.locator(".veil:visible").count() == 0
            assert page.locator("#map").is_visible() == (
                "map" in {*step.charts} - {*step.hidden_charts}
            )
            text = page.inner_text("main")
            assert step.explanation[:40] not in text
            assert step.goal or step.topic.is_ours or not re.search(r"best possible\s+\d", text)


def test_showing_everything_still_hides_the_answer(visit):
    page = visit("?lesson=queen&step=3&all=1&view=slices")
    expect(page.locator(".veil:visible")).to_have_count(2)
    assert page.locator(".control:visible").count() == 0
    assert all(card.bounding_box()["height"] < 80 for card in page.locator(".veiled").all())
    page.get_by_role("link", name="15%").click()
    expect(page.locator("#map .hm")).to_be_visible()


@pytest.mark.parametrize("everything", [0, 1])
def test_a_beginner_meets_no_jargon(visit, everything):
    page = visit(f"?lesson=energy&guess=1&all={everything}")
    expect(page.locator("#lower-chart-frame")).to_contain_text("One cell is")
    assert not re.search(r"region|\d × \d|^[A-G]$", page.inner_text("#charts"), re.M)


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_the_controls_glide_and_the_earlier_hive_stays(visit, motion):
    page = visit("?lesson=energy", own_page=True, reduced_motion=motion)
    page.evaluate(_WATCH)
    page.get_by_role("link", name="It dies out").click()
    settle(page)
    seen = page.evaluate("[...seen]")
    assert (seen[0], seen[-1]) == ("0.5", "0")
    has_glided = len(seen) > 2
    assert has_glided == (motion != "reduce")
    assert plotted(page, "timeseries", "plot.data.map(t => t.name)").count("Total before") == 1
    expect(page.locator("#timeseries-legend")).to_contain_text("before, rising to 31,096")


def test_a_goal_is_checked_during_a_drag(visit):
    page = visit("?lesson=queen&step=4")
    expect(page.locator("#goal")).to_contain_text("The aim is over 34,148")
    type_in(page, "eps_q", "0.13")
    expect(page.locator("#goal-reached")).to_be_empty()
    drag(page, "eps_w", 1.1)
    expect(page.locator("#goal-reached")).to_contain_text("Goal reached")
    page.get_by_role("button", name="Model").click()
    page.go_back()
    expect(page.locator("#map .hm")).to_be_visible()


def test_the_veils_follow_the_goal_of_the_open_step(visit):
    met_goal = "?lesson=queen&step=4&eps_q=0.13&eps_w=1"
    veils = ".veil:visible"
    page = visit(met_goal)
    expect(page.locator(veils)).to_have_count(0)
    go(page, "?lesson=energy&step=4&eps_w=0.15&all=1")
    expect(page.locator("#goal-reached")).to_contain_text("Goal reached")
    assert page.locator(veils).count() == 0

    # The reply that a goal is met comes only once a step with a question is open.
    open_link = (
        "link => { history.pushState(null, '', link); dispatchEvent(new Event('popstate')) }"
    )
    with held_requests(page, "**/hive?*"):
        page.evaluate(open_link, met_goal)
        expect(page.locator("#field-eps_q")).to_have_value("0.13")
        page.evaluate(open_link, "?lesson=queen&step=3&all=1&view=slices")
        expect(page.locator(veils)).to_have_count(2)
    settle(page)
    assert page.locator(veils).count() == 2


def test_a_lesson_and_explore_share_the_hive_but_not_their_defaults(visit):
    page = visit("?lesson=edge")
    page.get_by_role("button", name="Explore").click()
    page.get_by_role("button", name="Put worker altruism back").click()
    expect(page.locator("#field-eps_w")).to_have_value("0.5")
    type_in(page, "k", "500")
    page.get_by_role("button", name="Lessons").click()
    expect(thumb(page, "k")).to_be_visible()


def test_a_steps_control_stays_on_the_projector(visit):
    expect(thumb(visit("?lesson=sterile&step=3&present=1&all=1"), "u_q")).to_be_visible()


def test_the_pictured_hive_plays_with_a_cursor_on_the_time_series(visit):
    page = visit("?view=picture", fake_clock=True)
    picture, scrubber = page.locator("#lower-chart-frame"), page.locator("#scrubber input")
    expect(picture).to_contain_text(re.compile("26,281 workers.*4,815 drones.*is 150 bees"))
    cells = [path.get_attribute("d").count("M") for path in picture.locator(".caste").all()]
    assert cells == [26_281 // 150 + 1, 4815 // 150 + 1]
    scrubber.press("Home")
    expect(picture).to_contain_text("30 workers")
    with stopped_clock(page):
        page.click("#play")
        page.clock.fast_forward(2000)
        expect(page.locator("#moment")).to_have_text(re.compile(r"Time [1-7]\d"))
        page.get_by_role("button", name="Pause").click()
    time = float(page.inner_text("#moment").split()[1])
    cursor = float(page.get_attribute("#timeseries .overlay path", "d")[1:].split(",")[0])
    at = "plot._fullLayout.xaxis.p2d({} - plot._fullLayout.xaxis._offset)"
    assert plotted(page, "timeseries", at.format(cursor)) == pytest.approx(time, abs=0.6)


def test_a_teacher_sees_what_is_wrong_and_mends_it(visit, lessons_folder):
    (lessons_folder / "eggs.toml").write_text(EXAMPLE.replace("answer = 1", "answer = '<b>'"))
    page = visit("?tab=lessons", own_page=True)
    expect(page.locator("#rejected")).to_contain_text(re.compile("eggs.toml, line 7: .*'<b>'"))
    (lessons_folder / "eggs.toml").write_text(EXAMPLE)
    page.reload()
    page.get_by_role("link", name="Cheaper eggs").click()
    expect(page.locator("#question")).to_contain_text("cost her less")
