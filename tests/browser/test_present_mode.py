"""Present mode, as the back row sees it and as a teacher with a clicker uses it."""

from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import value
from tests.browser.test_lessons import LESSONS
from tests.chromium import go, settle, thumb
from tests.live import until

WIDTH, HEIGHT = 1280, 720
PROJECTOR = {"size": (WIDTH, HEIGHT), "reduced_motion": "reduce"}
_SMALL_TEXTS = """() => {
  const found = [];
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const { data, parentElement } = walker.currentNode;
    const isShown = parentElement.checkVisibility() && !parentElement.closest("#js-plotly-tester");
    if (data.trim() && isShown && parseFloat(getComputedStyle(parentElement).fontSize) < 16) {
      found.push(data);
    }
  }
  return found;
}"""
_OVERFLOW = "(controls) => controls.scrollHeight - controls.clientHeight"


@pytest.mark.parametrize("name", LESSONS)
def test_every_step_is_legible_and_its_chart_has_most_of_the_screen(visit, name):
    page = visit("?present=1", **PROJECTOR)
    for number, step in enumerate(LESSONS[name].steps, start=1):
        wrong = 2 if step.answer == 1 else 1
        for guess in "", 0 if step.goal else wrong:
            go(page, f"?lesson={name}&step={number}&guess={guess}")
            assert page.evaluate(_SMALL_TEXTS) == []
            assert page.locator("#controls").evaluate(_OVERFLOW) <= 1
            card = page.locator(".foremost").bounding_box()
            assert card["width"] * card["height"] > 0.55 * WIDTH * HEIGHT


def test_free_play_and_the_cards_are_legible(visit):
    page = visit("?present=1", **PROJECTOR)
    links = [
        f"?view={view}&pin=k:500" for view in ("energy&wall=view", "phase", "slices", "picture")
    ]
    links += ["?pin=k:500", "?tab=seasons", "?tab=seasons&wall=view", "?tab=evolution"]
    links += ["?tab=evolution&wall=view", "?tab=lessons", "?lesson=what-you-found"]
    links += [f"?lesson=meet-the-bees&step={number}" for number in (1, 2, 3, 4)]
    for link in links:
        go(page, link)
        assert page.evaluate(_SMALL_TEXTS) == [], link


def test_the_diagram_fits_and_says_who_gathers(visit):
    page = visit("?tab=model&present=1", **PROJECTOR)
    section = page.locator("#model section").first
    expect(section).to_contain_text("only workers gather")
    expect(section).to_be_in_viewport(ratio=1)


def test_a_clicker_steps_through_and_letters_choose(visit):
    page = visit("?tab=lessons&present=1", **PROJECTOR)

    def press(key):
        page.keyboard.press(key)
        settle(page)
        return page.inner_text(".counter"), page.locator("#answer").count() == 1

    for number in 1, 2, 3, 4:
        assert press("PageDown") == (f"Card {number} of 4", False)
    assert press("PageDown") == ("Step 1 of 4", False)
    assert press("ArrowRight") == ("Step 1 of 4", True)
    assert press("PageUp") == ("Step 1 of 4", False)
    assert press("z") == ("Step 1 of 4", False)
    assert press("c") == ("Step 1 of 4", True)
    expect(page.locator(".chosen .letter")).to_have_text("C")

    thumb(page, "eps_w").focus()
    assert press("ArrowRight") == ("Step 1 of 4", True)
    assert value(page, "eps_w") == 0.0025
    assert press("PageDown") == ("Step 2 of 4", False)
    assert press("ArrowLeft") == ("Step 1 of 4", True)


def test_the_keys_are_the_browsers_outside_present_mode(visit):
    page = visit("?lesson=energy")
    for key in "PageDown", "a":
        page.keyboard.press(key)
    settle(page)
    assert page.locator("#answer").count() == 0


def test_pins_and_the_number_of_drones_show_in_free_play(visit):
    page = visit("?present=1", **PROJECTOR)
    expect(page.locator("#stats > div").first).to_have_text("Drones4,815")
    page.click("#pin")
    expect(page.locator("#pins")).to_contain_text("Drones 4,815")
    expect(page.locator("#pins")).to_be_in_viewport(ratio=1)
    expect(page.locator("#timeseries-legend")).to_contain_text("Pin 1")
    page.get_by_role("button", name="Remove pin 1").click()
    expect(page.locator("#pins")).to_be_hidden()


def link_in_code(page, image):
    query = parse_qs(urlsplit(page.get_attribute(image, "src")).query)
    return query["link"][0]


def test_a_code_stays_in_a_corner_and_never_shares_the_answer(visit, server):
    page = visit("?lesson=energy&step=3&guess=1&present=1", **PROJECTOR)
    page.get_by_role("button", name="QR code").click()
    expect(page.locator("#corner-image")).to_be_in_viewport(ratio=1)
    assert link_in_code(page, "#corner-image") == f"{server.url}?lesson=energy&step=3"
    card = page.locator(".foremost").bounding_box()
    assert card["x"] + card["width"] <= page.locator("#corner-image").bounding_box()["x"]

    solved_goal = "?lesson=energy&step=4&eps_w=0.15"
    go(page, solved_goal)
    unsolved = f"{server.url}?lesson=energy&step=4"
    until(lambda: link_in_code(page, "#corner-image") == unsolved)
    page.click("#copy-link")
    expect(page.locator("#share-link")).to_have_text(unsolved)
    assert link_in_code(page, "#share-code") == unsolved


def test_outside_present_mode_only_the_written_link_keeps_the_answer(visit, server):
    page = visit("?lesson=energy&guess=1")
    page.click("#copy-link")
    expect(page.locator("#share-link")).to_contain_text("guess=1")
    expect(page.locator("#share-spoiler")).to_be_visible()
    assert link_in_code(page, "#share-code") == f"{server.url}?lesson=energy&step=1"
