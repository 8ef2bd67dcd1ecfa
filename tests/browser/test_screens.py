"""Projectors, phones, large type, forced colours and paper."""

import io

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from app.models import load_site
from tests.browser.test_lessons import LESSONS
from tests.chromium import font_size, go, settle, thumb

PHONE = {"size": (390, 844), "has_touch": True, "is_mobile": True}
TABLET = PHONE | {"size": (820, 1180)}
LINKS = ["", "?eps_w=0.048", "?view=picture&pin=k:500;name:Ours", "?lesson=limits&step=3&guess=1"]
JOURNAL_FONT = "Helvetica, Arial, sans-serif"
_SHOWN = (
    "const shown = (s) => [...document.querySelectorAll(s)].filter((e) => e.checkVisibility());"
)
# Each of these scripts lists the visible elements that have one fault.
_CUT_OFF = f"""() => {{ {_SHOWN}
  return shown("#controls, #goal, .control, #charts > section, #verdict, #stats").filter((e) => {{
    const {{ right, bottom }} = e.getBoundingClientRect();
    return right > innerWidth || bottom > innerHeight + 1 || e.scrollHeight > e.clientHeight + 4;
  }}).map((e) => e.id || e.className); }}"""
_LARGER = f"""() => {{ {_SHOWN}
  const size = (e) => parseFloat(getComputedStyle(e).fontSize);
  return shown("body :not(#question *)").filter((e) => !e.children.length && e.textContent
    && size(e) >= size(document.getElementById("question"))).map((e) => e.textContent); }}"""
_SPILLING = f"""() => {{ {_SHOWN}
  const parts = "html, header, html:not([data-focus]) #verdict, #stats dd, #stats dt, .control, "
    + "#lesson, #lesson-bar, .card, .chart-legend";
  const spills = (e) => e.scrollWidth > e.clientWidth + 1
    || (e.localName !== "html" && e.scrollHeight > e.clientHeight + 4);
  return shown(parts).filter(spills).map((e) => e.id || e.className || e.localName); }}"""
_SMALL = f"""() => {{ {_SHOWN}
  return shown("button, summary, input, select, #lesson a").filter((e) => {{
    const {{ width, height }} = e.getBoundingClientRect();
    return Math.min(width, height) < 43.9;
  }}).map((e) => e.outerHTML); }}"""


@pytest.mark.parametrize("size", [(1024, 640), (1280, 600), (1920, 950)])
def test_present_mode_fits_with_the_question_largest(visit, size):
    page = visit("?present=1", size=size)
    for link in [
        *LINKS,
        "?tab=lessons",
        *(f"?tab={tab}" for tab in load_site().model_tabs_by_name),
    ]:
        go(page, link)
        assert page.evaluate(_CUT_OFF) == [], link
        assert page.evaluate("document.documentElement.scrollHeight") <= size[1]
    for name, lesson in LESSONS.items():
        longest = max(lesson.steps, key=lambda step: len(step.question + step.explanation))
        go(page, f"?lesson={name}&step={lesson.steps.index(longest) + 1}&guess=0")
        assert page.evaluate(_CUT_OFF) + page.evaluate(_LARGER) == [], name


def test_present_mode_stays_on_any_tab(visit):
    page = visit("?tab=model")
    page.click("#present")
    expect(page.locator("#model")).to_be_visible()
    assert page.evaluate("parseFloat(getComputedStyle(document.body).fontSize)") > 18


@pytest.mark.parametrize("device", [PHONE, TABLET])
def test_the_effect_of_any_control_or_answer_is_in_view(visit, device):
    page = visit(**device, reduced_motion="reduce")
    for name in "eps_q", "u_d":
        thumb(page, name).press("ArrowRight")
        for part in f"#slider-{name}", "#verdict", "#timeseries":
            expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    go(page, "?lesson=queen&step=2")
    page.get_by_role("link", name="The hive dies out").tap()
    settle(page)
    for part in "#answer", "#next", "#lower-chart-frame":
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    for link in [*LINKS, "?tab=lessons"]:
        go(page, link)
        assert page.evaluate(_SMALL) == []


@pytest.mark.parametrize(
    ("width", "font"), [(320, 16), (390, 16), (780, 16), (1020, 16), (390, 24), (1366, 24)]
)
def test_nothing_spills(visit, width, font):
    page = visit(size=(width, 800))
    with font_size(page, font):
        for link in [*LINKS, *(f"?tab={tab}" for tab in load_site().model_tabs_by_name)]:
            go(page, link)
            assert page.evaluate("getComputedStyle(document.body).fontSize") == f"{font}px"
            assert page.evaluate(_SPILLING) == [], link


def test_forced_colours_keep_tracks_and_the_selected_tab(visit):
    page = visit(forced_colors="active")
    assert "gradient" in thumb(page, "k").evaluate("e => getComputedStyle(e).backgroundImage")
    fills = page.locator("nav button").evaluate_all(
        "all => all.map(e => getComputedStyle(e).backgroundColor)"
    )
    assert fills.count(fills[0]) == 1


def printed(page, paper="A4"):
    """Return the text of each sheet that the page prints."""
    return [sheet.extract_text() for sheet in PdfReader(io.BytesIO(page.pdf(format=paper))).pages]


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_a_hive_prints_on_one_light_page(visit, paper):
    page = visit("?k=15000", color_scheme="dark")
    (text,) = printed(page, paper)
    for words in "46,644", "15000", "Wasted", "best hive", "Time":
        assert words in text
    page.emulate_media(media="print")
    assert page.evaluate("getComputedStyle(document.body).color") == "rgb(38, 33, 26)"
    expect(page.locator("#printout svg svg text").first).to_have_css("font-family", JOURNAL_FONT)
    assert "#f1ece2" not in page.inner_html("#printout")


def test_a_lesson_prints_as_a_worksheet_that_stands_alone(visit, server):
    page = visit("?lesson=queen&guess=1")
    *sheets, answers = printed(page)
    questions = " ".join(" ".join(sheets).split())
    assert "nearer to 15%" in questions
    assert "At the start: queen altruism 0.99; worker altruism 1." in questions
    assert questions.count("What happened:") == 4
    assert "26,748 workers" in questions  # the first chart shows the hive before its change
    assert "curve peaks at" not in questions
    assert "curve peaks at" in answers
    assert "ε" not in questions + answers

    assert page.locator(".starting-chart > svg").count() == 4
    codes = [code.get_attribute("aria-label") for code in page.locator(".worksheet .code").all()]
    assert codes == [f"QR code of {server.url}?lesson=queen&step={step}" for step in (1, 2, 3, 4)]


def test_a_worksheet_that_does_not_arrive_says_so(visit):
    page = visit("?lesson=queen", errors_expected=True)
    page.route("**/_worksheet?*", lambda route: route.abort())
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator("#printout")).to_contain_text("The worksheet did not arrive")


@pytest.mark.parametrize("tab", ["paper", "model"])
def test_a_phone_shows_every_column_of_a_reading_tabs_tables(visit, tab):
    page = visit(f"?tab={tab}", size=(360, 660))
    cells = page.locator(f"#{tab} td > div")
    expect(cells.first).to_be_visible()
    boxes = cells.evaluate_all("(cells) => cells.map((cell) => cell.getBoundingClientRect())")
    assert max(box["right"] for box in boxes) <= 360
    assert min(box["width"] for box in boxes) >= 360 / 2
