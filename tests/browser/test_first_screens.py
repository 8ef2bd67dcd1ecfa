"""What a newcomer sees first on each model's tab, and that all else is still within reach."""

import pytest
from playwright.sync_api import expect

from app.models import load_site
from tests.chromium import go, settle, thumb

MODELS = {model.name: model for model in load_site().model_tabs}
# Everything in the window counts, even the labels of a chart. A word has at least two letters.
_COUNT = r"""() => {
  const isShown = (element, box) =>
    element.checkVisibility({ visibilityProperty: true, opacityProperty: true })
    && box.width > 0 && box.top < innerHeight;
  const controls = [...document.querySelectorAll("button, a, input, select, summary")]
    .filter((element) => isShown(element, element.getBoundingClientRect()));
  const axisMenus = controls.filter((element) => element.closest(".axis-menu"));
  const enlargers = controls.filter((element) => element.matches(".enlarge"));
  const words = [];
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const range = document.createRange();
    range.selectNode(walker.currentNode);
    const { parentElement } = walker.currentNode;
    const isEquation = parentElement.closest(".backdrop, math"); // it is the data, as a curve is
    if (!isEquation && isShown(parentElement, range.getBoundingClientRect())) {
      words.push(...walker.currentNode.data.split(/\s+/).filter((word) => /\p{L}{2}/u.test(word)));
    }
  }
  return {
    controls: controls.length - axisMenus.length - enlargers.length,
    axisMenus: axisMenus.length,
    enlargers: enlargers.length,
    words,
  };
}"""


@pytest.mark.parametrize("tab", MODELS)
def test_a_first_screen_has_at_most_40_controls_and_130_words_besides_its_charts_own(visit, tab):
    page = visit(f"?tab={tab}", own_page=True)
    found = page.evaluate(_COUNT)
    assert {"Beehive", "Start", "Bees"} <= set(found["words"])  # the header and charts do count
    assert found["controls"] <= 40
    assert found["axisMenus"] == (0 if tab == "evolution" else 2)
    assert found["enlargers"] == 3
    assert len(found["words"]) <= 130
    assert page.evaluate("document.documentElement.scrollHeight") <= 768


@pytest.mark.parametrize("size", [(390, 660), (360, 660)])
def test_a_phones_first_screen_has_the_chart_and_two_sliders_or_the_editor(visit, size):
    page = visit(size=size, has_touch=True, is_mobile=True)
    for name, model_tab in MODELS.items():
        go(page, f"?tab={name}")
        expect(page.locator("#timeseries-card")).to_be_in_viewport(ratio=1)
        if model_tab.editor is None:
            expect(page.locator(".slider:visible").nth(1)).to_be_in_viewport(ratio=1)
        else:
            expect(page.locator(".backdrop > div").nth(2)).to_be_in_viewport(ratio=1)


def test_explore_keeps_its_main_controls_in_sight(visit):
    page = visit()
    for name in "eps_q", "eps_w", "k", "lambda_w", "u_w", "u_q", "u_d":
        expect(thumb(page, name)).to_be_in_viewport(ratio=1)
    expect(page.locator("#compute-grid")).to_be_in_viewport(ratio=1)
    expect(page.locator("#map-legend")).to_contain_text("edge of life")
    expect(page.locator("[data-control=lambda_w] label")).to_have_text(
        "Lifespan λ", use_inner_text=True
    )


@pytest.mark.parametrize("tab", MODELS)
def test_more_settings_shows_every_control_with_its_help(visit, tab):
    page = visit(f"?tab={tab}")
    page.click("#more-settings")
    model = MODELS[tab].model
    for name in model.specs:
        is_used = name not in model.unused_parameters
        assert page.locator(f"[data-control={name}] .help").is_visible() == is_used


def test_no_changed_setting_is_out_of_sight_or_vanishes_from_the_hand(visit):
    page = visit("?tab=seasons&u_d=1&lambda_d=60")
    for name in "u_d", "lambda_w", "lambda_d":
        expect(thumb(page, name)).to_be_visible()
    page.get_by_role("button", name="Put fertilization cost back").click()
    settle(page)
    expect(thumb(page, "u_d")).to_be_visible()
    page.click("#reset")
    expect(thumb(page, "u_d")).to_be_hidden()


def test_a_key_explains_what_the_legend_leaves_out(visit):
    page = visit()
    page.click("#map-key summary")
    for words in "dies out for lack of drones", "drones run short", "energy matches eggs":
        expect(page.locator("#map-key").get_by_text(words)).to_be_visible()
    go(page, "?tab=seasons")
    assert page.locator("#timeseries-legend span").count() <= 5
    page.click("#timeseries-key summary")
    expect(page.locator("#timeseries-minor-legend").get_by_text("new queen")).to_be_visible()


def test_start_here_leads_through_four_pictures_to_the_first_lesson(visit):
    page = visit()
    page.get_by_role("link", name="Start here").click()
    for number, words in enumerate(["castes", "fertilized egg", "gather", "two shares"], start=1):
        expect(page.locator("#step")).to_contain_text(f"Card {number} of 4")
        expect(page.locator("#question")).to_contain_text(words)
        expect(page.locator("#step .diagram")).to_be_in_viewport(ratio=1)
        page.click("#next")
    expect(page.locator("#step h2")).to_have_text("Energy and altruism")


def test_the_last_lesson_ends_with_a_summary(visit):
    page = visit("?lesson=rules&step=3&guess=0")
    page.get_by_role("link", name="Summary").click()
    expect(page.locator(".takeaways li")).to_have_count(11)
    page.click("#next")
    expect(page.locator("#introduction")).to_be_visible()
