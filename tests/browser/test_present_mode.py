"""Present mode, as the back row sees it and as a teacher with a clicker uses it."""

from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import value
from tests.browser.live_class import start_class
from tests.browser.test_lessons import LESSONS
from tests.chromium import go, settle, thumb, wait_for_address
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


def assert_back_undoes_forward(page, link):
    """Check that a press forward leaves the link's screen, and that a press back restores it."""

    def screen():
        settle(page)
        return page.get_attribute("html", "data-tab"), page.text_content("#step")

    go(page, link)
    start = screen()
    page.keyboard.press("PageDown")
    assert screen() != start, link
    page.keyboard.press("PageUp")
    assert screen() == start, link


def test_back_undoes_every_kind_of_press_forward(visit):
    page = visit("?present=1", own_page=True, **PROJECTOR)  # for its many entries in the history
    for link in [
        "?tab=lessons",
        "?lesson=meet-the-bees&step=4",
        "?lesson=energy&guess=2",
        "?lesson=nullclines&step=2&typed=3",
        "?lesson=bifurcation&step=6&guess=0",
        "?lesson=what-you-found",
        "?lesson=energy&step=4&eps_w=0.15",
    ]:
        assert_back_undoes_forward(page, link)
    assert value(page, "eps_w") == 0.15

    # These presses do not wait for each other, and the one beyond the end does nothing.
    go(page, "?lesson=what-you-found&step=2")
    for key in "PageDown", "PageDown", "PageUp":
        page.keyboard.press(key)
    wait_for_address(page)
    assert "lesson=what-you-found&step=2" in page.url

    # A link leaves nothing to undo, so back goes to the screen before.
    go(page, "?lesson=queen")
    page.keyboard.press("PageUp")
    expect(page.locator("#step")).to_contain_text("Energy and altruismStep 4 of 4")


def test_a_teacher_takes_her_class_back_too(visit):
    teacher = visit("?lesson=energy&present=1", **PROJECTOR)
    student = visit(start_class(teacher), reduced_motion="reduce")
    for link, ahead, title in [
        ("?lesson=energy&step=4&guess=0", "#class-status:has-text('vote')", "Energy and altruism"),
        ("?lesson=what-you-found", "[data-tab=explore]", "What you found"),
    ]:
        go(teacher, link)
        teacher.keyboard.press("PageDown")
        expect(student.locator(ahead)).to_be_visible()
        teacher.keyboard.press("PageUp")
        for page in teacher, student:
            expect(page.locator("#step h2")).to_have_text(title)

    # The worksheet has the answers, so only the teacher is offered it.
    go(teacher, "?lesson=queen")
    student.click("#present")
    expect(student.locator("html[data-present='1'][data-step=prediction]")).to_be_visible()
    assert student.get_by_role("button", name="Worksheet").count() == 0
    teacher.set_viewport_size({"width": 1024, "height": 640})
    assert_worksheet_in_first_row(teacher)


def assert_worksheet_in_first_row(page):
    button = page.get_by_role("button", name="Worksheet")
    expect(button).to_be_in_viewport(ratio=1)
    assert page.locator("header").bounding_box()["height"] < 1.5 * button.bounding_box()["height"]


@pytest.mark.parametrize("size", [(1024, 640), (WIDTH, HEIGHT)])
def test_a_step_offers_its_worksheet_without_a_second_row(visit, size):
    page = visit("?lesson=what-you-found&present=1", size=size)
    assert page.get_by_role("button", name="Worksheet").count() == 0
    assert page.locator("#controls").evaluate(_OVERFLOW) <= 1
    go(page, "?lesson=queen")
    assert_worksheet_in_first_row(page)


def test_the_worksheet_button_prints_the_lesson(visit):
    page = visit("?lesson=queen&present=1", own_page=True, **PROJECTOR)
    # A headless browser has no print dialog, and so does not announce one.
    page.evaluate("window.print = () => dispatchEvent(new Event('beforeprint')), null")
    page.get_by_role("button", name="Worksheet").click()
    expect(page.locator("#printout .worksheet")).to_contain_text("nearer to 15%")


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
