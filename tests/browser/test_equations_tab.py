"""The Equations tab, as a researcher and a class use it."""

import re
from pathlib import Path
from urllib.parse import parse_qs, urlsplit
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from beehive_core import equations
from tests import costly_texts
from tests.browser.dashboard import (
    assert_accessible,
    cancel_job,
    choose,
    export,
    final_total,
    requests_to,
    wait_for_job,
)
from tests.browser.live_class import PHONE, STILL, expect_count, start_class, vote
from tests.chromium import drag, plotted, settle, type_in
from tests.live import until
from tests.texts import (
    BLOW_UP,
    FATHERS_SURVIVE,
    MARKED_UP,
    MARKUP,
    MITES,
    MITES_WITHOUT_A_LINE,
    PAPER,
    lines,
    query,
)

TAB = "?tab=equations"


def write(page, text):
    page.fill("#equations", text)
    settle(page)


def expect_text(page, text):
    expect(page.locator("#equations")).to_have_value(text)


def open_tab_named(page, name):
    page.locator("nav").get_by_role("button", name=name).click()
    settle(page)


def choose_example(page, name):
    page.click("#open-gallery")
    page.click(f"#example-{name}")
    settle(page)


def copied_link(page):
    page.click("#copy-link")
    link = page.inner_text("#share-link")
    page.keyboard.press("Escape")
    return link


def test_a_new_term_is_marked_gets_a_slider_and_changes_the_charts(visit):
    page = visit(TAB)
    expect_text(page, PAPER)
    assert page.locator("#lower-chart-frame .drawing").evaluate(
        "e => e.scrollHeight <= e.clientHeight"
    )
    caret = PAPER.index("  # Workers\n")
    page.focus("#equations")
    page.eval_on_selector("#equations", "(area, at) => area.setSelectionRange(at, at)", caret)
    page.keyboard.type(" - mites * w")
    settle(page)
    expect(page.locator("#equations-error")).to_contain_text(
        "Line 12, column 31: mites is not defined"
    )
    expect(page.locator(".faulty mark")).to_have_text("mites")
    expect(page.locator("#equations")).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#map-card .outdated")).to_be_visible()
    assert final_total(page) == pytest.approx(31096, abs=1)

    page.get_by_role("button", name="Add a slider for mites").click()
    settle(page)
    expect(page.locator("#equations-error")).to_be_empty()
    expect(page.locator("#map-card .outdated")).to_be_hidden()
    expect(page.locator(".formulas")).to_contain_text("mites")
    assert final_total(page) == pytest.approx(24127, abs=1)
    assert plotted(page, "map", "plot._fullData[0].zmax") == pytest.approx(30039, abs=1)

    page.keyboard.press("Control+z")
    expect_text(page, MITES_WITHOUT_A_LINE)
    page.keyboard.press("Control+Shift+z")
    settle(page)
    drag(page, "mites", 0)
    expect(page.locator("#verdict")).to_contain_text("31,096 bees")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_it_is_accessible(visit, scheme):
    page = visit(f"?{query(MITES, difference=1)}", color_scheme=scheme)
    assert_accessible(page)
    write(page, MITES_WITHOUT_A_LINE)
    assert_accessible(page)
    page.click("#open-gallery")
    expect(page.locator("#gallery canvas")).to_have_count(len(equations.EXAMPLES))
    assert_accessible(page)


def test_the_mark_lies_on_its_line_when_long_lines_wrap(visit):
    page = visit(f"?{query(equations.example('year') + 'oops')}", **PHONE)
    heights = page.evaluate(
        "[equations.scrollHeight, document.querySelector('.backdrop').offsetHeight]"
    )
    assert heights[0] == pytest.approx(heights[1], abs=1)
    box, mark = (page.locator(each).bounding_box() for each in (".text-box", ".faulty"))
    assert box["y"] < mark["y"] < box["y"] + box["height"]


def test_a_message_does_not_hide_the_line_that_is_being_typed(visit):
    page = visit(f"?{query(equations.example('year'))}")
    page.focus("#equations")
    page.keyboard.press("Control+End")
    page.keyboard.type("q = unknown")
    expect(page.locator("#apply-fix")).to_be_visible()
    expect(page.locator(".faulty")).to_be_in_viewport(ratio=0.9)


def test_a_faulty_text_outlasts_other_tabs_back_and_a_reload(visit):
    page = visit(own_page=True)
    open_tab_named(page, "Equations")
    write(page, MITES)
    type_in(page, "mites", "0.05")
    total = final_total(page)
    faulty = MITES + "c = ("
    write(page, faulty)

    page.go_back()
    settle(page)
    expect(page.locator("#editor")).to_be_hidden()
    expect(page.locator("#map-card .outdated")).to_be_hidden()
    assert "eq" not in copied_link(page)
    page.click("#start-here")
    expect(page).to_have_url(re.compile("lesson=meet-the-bees"))
    page.reload()
    settle(page)
    open_tab_named(page, "Equations")
    expect_text(page, faulty)
    expect(page.locator("#equations-error")).to_contain_text("Line 18")
    assert final_total(page) == total


def test_a_reload_at_once_keeps_the_last_key(visit):
    page = visit(TAB, own_page=True)
    page.evaluate("history.replaceState = () => {}")  # the address never catches up
    page.fill("#equations", FATHERS_SURVIVE)
    page.reload()
    settle(page)
    expect_text(page, FATHERS_SURVIVE)
    assert final_total(page) > 31100


def test_her_text_is_one_press_away_after_an_example_back_or_a_lesson(visit):
    page = visit(TAB, own_page=True)
    write(page, MITES)
    choose_example(page, "termites")
    expect_text(page, equations.example("termites"))
    expect(page.locator("#field-raids")).to_be_visible()
    page.go_back()
    expect_text(page, MITES)

    choose_example(page, "logistic")
    choose_example(page, "predators")
    page.get_by_role("button", name="Back to your text").click()
    expect_text(page, MITES)

    write(page, FATHERS_SURVIVE)
    open_tab_named(page, "Lessons")
    page.get_by_role("link", name="Change the rules").click()
    expect(page.locator("#question")).to_contain_text("mites")
    expect(page).to_have_url(re.compile(r"\?lesson=rules&step=1$"))
    page.reload()
    settle(page)
    open_tab_named(page, "Equations")
    page.click("#open-gallery")
    expect(page.locator("#gallery .earlier button")).to_have_count(2)
    page.locator("#gallery .earlier button").first.click()
    expect_text(page, FATHERS_SURVIVE)


def test_a_text_that_only_the_address_holds_is_kept_from_a_link_to_the_tab(visit):
    page = visit(f"?{query(MITES, tab='model')}", own_page=True)
    page.get_by_role("link", name="Change these equations").click()
    expect_text(page, PAPER)
    page.get_by_role("button", name="Back to your text").click()
    expect_text(page, MITES)


def test_her_text_is_listed_after_she_loads_another_link(visit, server):
    page = visit(TAB, own_page=True)
    write(page, MITES)
    page.goto(f"{server.url}?example=termites")
    settle(page)
    expect(page.locator("[data-switch=linked]")).to_be_hidden()  # it has one lifespan
    page.click("#open-gallery")
    expect(page.locator("#gallery .earlier button")).to_contain_text("mites")


def test_text_typed_without_a_network_is_read_once_that_is_back(visit):
    page = visit(TAB, own_page=True, new_tab=True, errors_expected=True)
    page.context.set_offline(True)
    page.fill("#equations", FATHERS_SURVIVE)
    expect(page.locator("#offline")).not_to_be_empty()
    page.fill("#equations", MITES)
    page.context.set_offline(False)
    expect(page.locator("#verdict")).to_contain_text("24,127 bees")
    expect_text(page, MITES)


def test_a_copied_link_holds_the_whole_model_and_no_mark_that_chat_would_take(visit):
    text = MITES + "# _a_ *b* (c)" + " padding" * 800 + "."
    page = visit(TAB, errors_expected=True)  # so long a link has no QR code
    write(page, text)
    type_in(page, "mites", "0.2")
    link = copied_link(page)
    assert parse_qs(urlsplit(link).query)["eq"] == [text]
    assert not re.search(r"[*()\[\] ']|\W_|_\W|\.$", link)
    other = visit(f"?{urlsplit(link).query}", own_page=True)
    expect_text(other, text)
    expect(other.locator("#field-mites")).to_have_value("0.2")


def test_a_text_that_is_too_long_is_kept_and_told_so(visit):
    page = visit(TAB)
    for text, message in (
        (PAPER + "#" * 7700, "8,000 characters"),
        (PAPER + "# " + "蜂" * 3000, "a link"),
    ):
        write(page, text)
        expect(page.locator("#equations-error")).to_contain_text(message)
        expect_text(page, text)


def test_a_file_can_be_opened_and_saved(visit):
    page = visit(TAB)
    text = MITES.replace("eps_q", "ε_q")
    for encoding in "utf-16", "utf-8-sig":
        content = text.replace("\n", "\r\n").encode(encoding)
        write(page, PAPER)
        page.set_input_files(
            "#text-file", {"name": "a.txt", "mimeType": "text/plain", "buffer": content}
        )
        expect(page.locator("#verdict")).to_contain_text("24,127 bees")
        expect_text(page, text)
    word_file = {"name": "a.docx", "mimeType": "text/plain", "buffer": b"PK\x03\x04\0\0"}
    page.set_input_files("#text-file", word_file)
    expect(page.locator("#notice")).to_contain_text("a.docx is not plain text")
    page.click("#editor-file summary")
    with page.expect_download() as download:
        page.click("#save-text")
    assert download.value.suggested_filename == "the-papers-hive.txt"
    assert Path(download.value.path()).read_text(encoding="utf-8") == text


def test_names_are_layers_and_curves_and_a_full_grid_serves_them_all(visit):
    page = visit(f"?{query(MITES)}")
    choose(page, "timeseries", "Crowding (c) over time")
    assert plotted(page, "timeseries", "plot.data.map(({ name }) => name)") == [
        "The paper's",
        "Crowding",
    ]
    page.select_option("#grid-size", "201")
    page.click("#compute-grid")
    expect(page.locator("#grid-status")).to_have_text("201 × 201 hives")
    choose(page, "map", "Drones (d)")
    page.get_by_role("button", name="Difference from the paper").click()
    settle(page)
    expect(page.locator("#grid-status")).to_have_text("201 × 201 hives")
    shares = np.arange(201) / 200
    hers, papers = (
        equations.read(each).scan(eps_q=shares, eps_w=shares[:, None])["d"]
        for each in (MITES, PAPER)
    )
    assert plotted(page, "map", "plot._fullData[0].zmax") == pytest.approx(
        np.abs(hers - papers).max()
    )
    expect(page.locator("#map-sentence")).to_contain_text("On this map the best hive")

    write(page, equations.example("predators"))
    expect(page.locator("#map-card .card-title > summary:visible")).to_have_text("Total")
    page.click("#pin")
    expect(page.locator("#pins table")).to_be_visible()
    outside_the_text = page.inner_text("#summary") + page.inner_text("#charts")
    assert not re.search("bee|hive", outside_the_text, re.IGNORECASE)


def test_a_full_grid_can_be_cancelled_and_one_past_the_budget_is_refused(visit, server):
    page = visit("?example=year")
    expect(page.locator("#map-sentence")).to_contain_text("coarser")
    page.select_option("#grid-size", "401")
    page.click("#compute-grid")
    wait_for_job(page, server)
    cancel_job(page)
    until(lambda: not server.jobs)
    write(page, costly_texts.just_affordable(1))
    page.click("#compute-grid")
    expect(page.locator("#grid-status")).to_contain_text("beehive sweep --model FILE")


def test_runs_and_maps_that_fail_say_so_and_keep_the_sliders(visit):
    page = visit(f"?{query(BLOW_UP)}")
    type_in(page, "r", "0.9")
    expect(page.locator("#equations-error")).to_contain_text("Line 3: At t = 1.11")
    expect(page.locator("#field-r")).to_have_value("0.9")
    expect(page.locator("#map-legend")).to_contain_text("not solved")
    write(page, lines("x' = y ; y' = -9 * x ; x(0) = 1 ; y(0) = 0"))
    expect(page.locator("#map-sentence")).to_contain_text("A map needs two parameters")
    page.get_by_role("button", name="Shorten t_end to 100").click()
    expect(page.locator("#verdict")).to_contain_text("in a cycle of 2.09 time units")


def test_users_text_stays_text_on_the_page_and_in_figures(visit):
    page = visit("?tab=model", own_page=True)
    page.wait_for_selector("#model mjx-container")  # Plotly would use it for text between dollars
    page.get_by_role("link", name="Change these equations").click()
    write(page, MARKED_UP)
    assert page.evaluate("scrollY") == 0
    assert page.locator("#dashboard :is(img[src=x], b, i, mjx-container)").count() == 0
    expect(page.locator("#axis-y summary")).to_contain_text("</text><b>bold</b>")
    expect(page.locator("#map .g-xtitle")).to_contain_text(MARKUP[:30])
    expect(page.locator("#timeseries-legend")).to_contain_text("<i>{1}</i> $x$")

    for chart, label in ("map", "</text><b>bold</b>"), ("timeseries", "<i>{1}</i> $x$"):
        _, path = export(page, f"{chart}-svg")
        svg = ElementTree.parse(path).getroot()
        shown = ["".join(text.itertext()) for text in svg.findall(".//{*}text")]
        assert any(label in text for text in shown)
        assert any(MARKUP[:30] in text for text in shown)
        assert svg.find(".//{*}equations").text == MARKED_UP


def test_journal_figures_carry_the_equations_and_latex_can_be_copied(visit):
    page = visit(f"?{query(MITES)}")
    page.click("#export summary")
    expect(page.locator("#export-hive-xml")).to_be_hidden()
    expect(page.locator("#export-lower-chart-svg")).to_be_hidden()
    page.click("#export-width-85")
    page.click("#copy-equations-tex")
    expect(page.locator("#copied-text")).to_contain_text(r"\text{mites} \cdot w")
    expect(page.locator("#copied-status")).to_have_text("The text is copied.")
    page.keyboard.press("Escape")
    _, path = export(page, "timeseries-png")
    assert Image.open(path).text["Equations"] == MITES
    _, path = export(page, "scan-npz")
    assert np.load(path)["equations"] == MITES


def test_explore_loads_nothing_of_the_editor(visit):
    page = visit(own_page=True)
    assert [request.url for request in page.requests if "/editor/" in request.url] == []
    open_tab_named(page, "Equations")
    write(page, MITES)
    page.requests.clear()
    open_tab_named(page, "Explore")
    type_in(page, "k", "500")
    assert [request.url for request in requests_to(page, "hive") if "eq=" in request.url] == []


@pytest.mark.parametrize("width", [360, 390])
def test_on_a_phone_the_tabs_fit_one_row_and_about_leads_to_the_last_two(visit, width):
    page = visit(TAB, **PHONE | {"size": (width, 660)})
    buttons = page.locator("nav button:visible")
    assert buttons.all_inner_texts()[-3:] == ["Equations", "Lessons", "About"]
    assert len({button.bounding_box()["y"] for button in buttons.all()}) == 1
    assert page.evaluate("document.documentElement.scrollWidth") == width
    assert page.evaluate("parseFloat(getComputedStyle(equations).fontSize)") >= 16
    page.tap("#about")
    expect(page.locator("#paper")).to_be_visible()
    open_tab_named(page, "Model")
    expect(page.locator("#model")).to_be_visible()


def test_a_phone_shows_the_whole_mark_of_an_old_picture(visit):
    text = equations.example("paper").replace("/ lambda_w", "/ lambda_w - mites * w")
    page = visit(f"?{query(text)}", **PHONE | {"size": (390, 660)})
    mark = page.locator(".foremost .outdated")
    expect(mark).to_be_visible()
    assert mark.bounding_box()["y"] >= page.locator("#charts > .foremost").bounding_box()["y"]


def test_a_class_predicts_and_then_each_student_edits_a_line(visit):
    teacher = visit("?lesson=rules&step=2&present=1", size=(1280, 720), **STILL)
    link = start_class(teacher)
    student, other = (visit(link, **PHONE, **STILL) for _ in range(2))
    expect(student.locator("#editor")).to_be_hidden()
    vote(student, 3)
    teacher.click("#reveal")
    expect(student.locator("#answer")).to_contain_text("Right.")
    expect(student.locator("#verdict")).to_contain_text("at rest, with 72,447 bees")

    teacher.click("#next")
    expect(student.locator("#equations")).to_be_visible()
    expect_count(teacher, "0 of 2 reached the goal")
    text = student.input_value("#equations")
    other.fill("#equations", text.replace("2 * E_d", "3 * E_d"))
    student.fill("#equations", text.replace("2 * E_d", "E_d"))
    expect(student.locator("#goal-reached")).to_have_text("Goal reached")
    expect_count(teacher, "1 of 2 reached the goal")
    teacher.click("#reveal")
    expect(other.locator("#equations")).to_have_value(re.compile(r"E_q - E_d - c"))
