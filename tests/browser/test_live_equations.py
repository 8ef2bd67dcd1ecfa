"""Live equations in use, and the small picture of the hive beside the verdict."""

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import assert_accessible, choose
from tests.chromium import grabbed, settle, type_in

_POSITIONS = "(terms) => terms.map((term) => Math.round(term.getBoundingClientRect().x))"


def binding(page):
    return page.locator(".term[aria-current] > .label")


def test_the_limit_changes_hands_with_a_slider_and_with_the_time(visit):
    page = visit("?d0=0")
    choose(page, "lower-chart", "Live equations")
    expect(binding(page)).to_have_text(["Drones", "Crowded"])
    expect(page.locator(".stock")).to_have_text(["Workers26,281", "Drones4,815"])
    assert_accessible(page)
    positions = page.locator(".term").evaluate_all(_POSITIONS)
    with grabbed(page, "eps_w") as move_to:
        move_to(0.2, steps=5)
        expect(binding(page)).to_have_text(["Queen's eggs", "Crowded"])
    page.locator("#scrubber input").press("Home")
    expect(binding(page)).to_have_text(["Drones", "Uncrowded"])
    expect(page.locator(".stock")).to_have_text(["Workers30", "Drones0"])
    assert page.locator(".term").evaluate_all(_POSITIONS) == positions
    page.click("#play")
    expect(binding(page).first).to_have_text("Queen's eggs")


def test_pointing_at_a_term_lights_its_flows_and_its_curve(visit):
    page = visit("?view=terms")
    glows = page.locator("#timeseries .overlay path")
    lit_flows = page.locator(".flow[data-lit]")
    page.locator(".term[title='Crowding']").hover()
    expect(lit_flows).to_have_text(["Deaths", "Deaths"])
    expect(glows).to_have_count(2)
    page.mouse.move(0, 0)
    expect(glows).to_have_count(0)
    page.locator('.term[title="Workers\' energy"]').focus()
    expect(lit_flows).to_have_text(["Workers' eggs"])
    expect(glows).to_have_attribute("stroke", "#0072b2")


@pytest.mark.parametrize(
    ("link", "size"),
    [
        ("", (1366, 768)),
        ("&large=lower-chart", (1366, 768)),
        ("&present=1", (1280, 720)),
        ("&present=1&large=lower-chart", (1280, 720)),
    ],
)
def test_the_papers_equations_fit_without_scrolling(visit, link, size):
    page = visit(f"?view=terms{link}", size=size)
    hidden = (
        "(part) => [part.scrollWidth - part.clientWidth, part.scrollHeight - part.clientHeight]"
    )
    assert page.locator("#lower-chart-frame .drawing").evaluate(hidden) == [0, 0]
    assert page.locator("#player").bounding_box()["y"] < size[1] - 25


def test_the_verdicts_picture_follows_the_hive(visit):
    page = visit()
    picture = page.locator("#hive-picture")

    def filled_cells():
        settle(page)
        return [caste.get_attribute("d").count("M") for caste in picture.locator(".caste").all()]

    expect(picture).to_be_in_viewport(ratio=1)
    assert filled_cells() == [23, 4]  # 90% of the best hive, with 0.183 drones per worker
    expect(picture.locator(".flying")).to_have_count(3)
    type_in(page, "eps_w", "0")
    assert filled_cells() == [0, 0]
    expect(picture.locator(".flying")).to_have_count(0)
