"""A student predicts before she sees, and her choice stays hers."""

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import value
from tests.chromium import click_at, go, held_requests, settle, stopped_clock, type_in


def is_bright(page, selector):
    return "primary" in page.get_attribute(selector, "class")


def test_choices_are_lettered_in_their_shown_order_and_keep_their_numbers(visit):
    page = visit("?lesson=energy")
    shown = page.locator(".choice").evaluate_all(
        "all => all.map(choice => [choice.id, choice.querySelector('.letter').textContent])"
    )
    assert shown == [["choice-1", "A"], ["choice-3", "B"], ["choice-2", "C"]]
    page.click("#choice-2")
    expect(page.locator("#answer")).to_contain_text("Not quite. “It dies out” is right.")
    expect(page.locator(".choice[aria-current=true]")).to_contain_text("It shrinks a little")
    expect(page.locator("#choice-2")).to_contain_text("Your pick")
    expect(page.locator("#choice-3").get_by_role("img", name="right")).to_be_visible()


def test_the_brightest_button_is_next_and_only_once_it_is_earned(visit):
    page = visit("?lesson=energy")
    assert page.locator("#next").count() == 0
    assert not is_bright(page, "#show-me")
    go(page, "?lesson=energy&step=4")
    assert not is_bright(page, "#next")
    assert not is_bright(page, "#show-me")
    type_in(page, "eps_w", "0.15")
    assert is_bright(page, "#next")
    expect(page.locator("#goal-explanation")).to_contain_text("keep most of their energy")


def test_the_map_cannot_move_the_hive_before_a_prediction(visit):
    page = visit("?lesson=scale")
    expect(page.locator("#marker")).to_be_hidden()
    click_at(page, "map", 0.6, 0.3)
    assert value(page, "eps_q") == 0.3
    go(page, "?lesson=scale&guess=1")
    click_at(page, "map", 0.6, 0.3)
    assert value(page, "eps_q") == 0.6


@pytest.mark.parametrize("size", [(1366, 768), (390, 660)])
@pytest.mark.parametrize("step", [1, 3, 4], ids=["question", "goal", "lesson"])
def test_a_second_click_where_next_was_does_nothing(visit, size, step):
    page = visit(f"?lesson=energy&step={step}&guess=0", size=size)
    box = page.locator("#next").bounding_box()
    place = box["x"] + 4, box["y"] + box["height"] / 2  # its end that is nearest to other links
    page.mouse.click(*place)
    expect(page.locator("#answer")).to_have_count(0)
    settle(page)
    question = page.inner_text("#question")
    page.mouse.click(*place)
    settle(page)
    assert page.inner_text("#question") == question
    assert page.locator("#answer").count() == 0


def test_a_double_click_turns_one_card(visit):
    page = visit("?lesson=meet-the-bees")
    page.dblclick("#next", delay=150)
    settle(page)
    expect(page.locator("#step")).to_contain_text("Card 2 of 4")


def test_a_reveal_plays_the_pictured_hive_from_its_start(visit):
    page = visit("?lesson=energy", fake_clock=True)
    picture = page.locator("#lower-chart-frame")
    with stopped_clock(page):
        page.click("#choice-3")
        while page.locator("#answer").count() == 0:
            page.clock.run_for(10)
        expect(page.locator("#moment")).to_have_text("Time 0")
        expect(picture).to_contain_text("30 workers")
    expect(page.locator("#play")).to_have_text("Pause")
    expect(page.locator("#moment")).to_have_text("In the end")
    expect(picture).to_contain_text("0 drones")


def test_the_bar_survives_a_reply_that_comes_under_another_tab(visit):
    page = visit("?lesson=energy&guess=1")
    with held_requests(page, "**/hive?*"):
        with page.expect_request("**/hive?*"):
            page.locator("#slider-eps_w input").press("ArrowRight")
        page.get_by_role("button", name="Model").click()
        expect(page.locator("#model")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Lessons").click()
    expect(page.locator("#next")).to_be_visible()


def test_a_teachers_goal_for_one_lifespan_and_her_chosen_view(visit, lessons_folder):
    (lessons_folder / "drones.toml").write_text(
        'title = "T"\n[[step]]\nask = "?"\nexplain = "!"\ngoal = ["ratio > 4"]\n'
        'before = { eps_q = 0.1, view = "phase" }\nafter = { lambda_d = 90 }'
    )
    page = visit("?lesson=drones&present=1", own_page=True)
    expect(page.locator(".foremost h2:visible")).to_have_text("Phase portrait", use_inner_text=True)
    page.get_by_role("button", name="Same lifespan").click()
    type_in(page, "lambda_d", "90")
    expect(page.locator("#goal-reached")).to_have_text("Goal reached")
