"""A teacher and several students, each in a browser of their own, go through a lesson."""

import csv
import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import CLASSROOM
from tests.browser.live_class import (
    PHONE,
    PROJECTOR,
    STILL,
    expect_count,
    expect_tally,
    start_class,
    type_code,
    vote,
)
from tests.chromium import go, network_latency, outlast_timers, settle, type_in
from tests.class_members import ClassStudent, ClassTeacher, posting_to_port

SECOND_QUESTION = "a tenth of their energy"


def test_a_vote_a_discussion_and_a_reveal_by_clicker_on_plain_http(visit, server):
    address = server.url.replace("127.0.0.1", CLASSROOM)
    teacher = visit("?lesson=energy&present=1", address, **PROJECTOR)
    query = start_class(teacher)
    expect_count(teacher, "0 of 0 voted")
    scanner = visit(query, address, **PHONE)
    typist = visit("?tab=lessons", **PHONE, **STILL)
    type_code(typist, teacher.inner_text("#class-code").lower())
    silent = visit(query, **STILL)

    vote(scanner, 2)
    vote(scanner, 1)
    vote(typist, 1)
    expect_count(teacher, "2 of 3 voted")
    expect(teacher.locator("#class-tally")).to_be_hidden()
    assert teacher.text_content("#class-tally") == ""
    teacher.click("#choice-3")  # neither this nor a clicker's blanking key may reveal
    teacher.keyboard.press("b")
    teacher.press("#class-menu summary", "Enter")  # nor may an arrow within her menu
    teacher.keyboard.press("ArrowDown")
    teacher.keyboard.press("Escape")

    teacher.keyboard.press("PageDown")
    expect_tally(teacher, "grows larger", 2)
    expect(teacher.locator("#class-tally .right")).to_have_count(0)
    teacher.keyboard.press("PageUp")
    expect_count(teacher, "0 of 3 voted again")
    expect(teacher.locator("#class-tally")).to_be_hidden()
    expect(scanner.locator("#class-status")).to_have_text("Talk it over, then vote again.")
    vote(scanner, 3)
    teacher.keyboard.press("PageDown")
    expect_tally(teacher, "grows larger", 2, 0)
    expect_tally(teacher, "dies out", 0, 1)
    expect(scanner.locator("#answer")).to_have_count(0)

    scanner.evaluate("""() => new MutationObserver(() => { window.hasGlided = true; })
      .observe(document.documentElement, { attributeFilter: ["data-gliding"] })""")
    teacher.keyboard.press("PageDown")
    expect(teacher.locator("#class-tally .right")).to_contain_text("dies out")
    for student, choice, opening in (scanner, 3, "Right."), (typist, 1, "Not quite."):
        expect(student.locator("#answer")).to_contain_text(opening)
        expect(student.locator("#step [aria-current=true]")).to_have_id(f"choice-{choice}")
        expect(student.locator("#field-eps_w")).to_have_value("0")
    assert scanner.evaluate("window.hasGlided")
    expect(silent.locator("#answer")).to_be_visible()
    expect(silent.locator("#step [aria-current=true]")).to_have_count(0)

    teacher.keyboard.press("PageDown")
    for student in scanner, typist, silent:
        expect(student.locator("#question")).to_contain_text(SECOND_QUESTION)
    expect_count(teacher, "0 of 3 voted")


def test_quick_presses_on_a_slow_network_each_do_the_next_thing(visit):
    teacher = visit("?lesson=energy&present=1", **PROJECTOR)
    start_class(teacher)
    expect_count(teacher, "0 of 0 voted")
    with network_latency(teacher, 200):
        for _ in range(4):  # the tally, the answer, the next question, and its tally
            teacher.keyboard.press("PageDown")
        expect_tally(teacher, "Drones", 0)
    expect(teacher.locator("#question")).to_contain_text(SECOND_QUESTION)
    expect(teacher.locator("#answer")).to_have_count(0)


def test_own_pace_the_call_back_the_file_and_the_end(visit):
    # A request may cross with the end of the class, which the console reports.
    teacher = visit("?lesson=energy", errors_expected=True, **STILL)
    query = start_class(teacher)
    student = visit(query, errors_expected=True, **PHONE, **STILL)
    leaver = visit(query, **STILL)
    vote(student, 3)
    for way_out in "#show-me", "nav", ".lesson-tools a":
        expect(leaver.locator(f"{way_out} >> visible=true")).to_have_count(0)
    go(leaver, "?tab=explore")  # as Back might
    expect(leaver.locator("button#choice-1")).to_be_visible()

    leaver.click("#leave-class")
    expect_count(teacher, "1 of 1 voted")
    assert "class=" not in leaver.url
    leaver.click("a#choice-1")
    expect(leaver.locator("#answer")).to_be_visible()

    teacher.click("#own-pace")
    leaver.goto(leaver.url.split("?")[0] + query)  # a latecomer starts where the class is
    expect(leaver.locator("#class-status")).to_have_text("Go on at your own pace.")
    expect(leaver.locator("a#choice-1")).to_be_visible()
    leaver.click("#leave-class")
    student.click("#show-me")
    student.click("#next")
    student.click("a#choice-2")
    expect(student.locator("#answer")).to_contain_text("Right.")
    teacher.click("#call-back")
    expect(student.locator("#choice-3")).to_have_attribute("aria-pressed", "true")

    teacher.click("#class-menu summary")
    teacher.click("#end-class")
    with teacher.expect_download() as download:
        teacher.click("#download-before-end")
    with download.value.path().open(encoding="utf-8-sig") as file:
        votes = [(row["step"], row["choice"]) for row in csv.DictReader(file) if row["votes"] > "0"]
    assert votes == [("1", "It dies out"), ("2", "Drones")]

    teacher.click("#confirm-end-class")
    expect(teacher.locator("#start-class")).to_be_visible()
    expect(teacher.locator("#class-corner")).to_have_count(0)
    expect(student.locator("#notice")).to_contain_text("The class has ended.")
    expect(student.locator("a#choice-1")).to_be_visible()

    latecomer = visit(query, errors_expected=True, **PHONE)
    expect(latecomer.locator("#notice")).to_contain_text("It may have ended")
    latecomer.get_by_role("link", name="The queen's share").click()
    expect(latecomer.locator("a#choice-1")).to_be_visible()


def test_a_wrong_code_says_so_and_stays_in_its_field(visit):
    page = visit("?tab=lessons", errors_expected=True, **PHONE)
    type_code(page, "<b>aaaaa")
    expect(page.locator("#notice")).to_contain_text("There is no class 'BAAAAA'")
    expect(page.locator("#class-code-field")).to_have_value("<b>aaaaa")
    expect(page.get_by_role("link", name="Start here: Meet the bees")).to_be_visible()


def test_her_secret_stays_in_her_browser(visit, server):
    teacher = visit("?lesson=energy&present=1", **PROJECTOR)
    query = start_class(teacher)
    expect_count(teacher, "0 of 0 voted")
    teacher.click("#class-qr")
    expect(teacher.locator("#share-title")).to_contain_text(teacher.inner_text("#class-code"))
    expect(teacher.locator("#share-link")).to_have_text(server.url + query)
    teacher.keyboard.press("PageDown")  # a clicker closes it, and does no more
    expect(teacher.locator("#share")).to_be_hidden()

    key = teacher.evaluate("localStorage['beehive-class-key']")
    assert any(key in (request.post_data or "") for request in teacher.requests)
    places = [teacher.url, teacher.content(), *(request.url for request in teacher.requests)]
    assert [place for place in places if key in place] == []

    # Whoever copies her address becomes a student, and so does she by the students' link.
    copier = visit(teacher.url.removeprefix(server.url))
    with teacher.context.expect_page() as opened:
        teacher.click("#class-link")
    for page in copier, opened.value:
        expect(page.locator("button#choice-1")).to_be_enabled()
        expect(page.locator("#reveal, #class-tally")).to_have_count(0)
    opened.value.close()


def test_a_page_outside_a_class_asks_for_nothing_of_one(visit):
    page = visit("?tab=lessons", own_page=True)
    page.get_by_role("link", name="The queen's share").click()
    page.click("#choice-1")
    outlast_timers(page, 1500)
    assert [request.url for request in page.requests if "class" in request.url] == []


def test_free_play_starts_everyone_from_her_hive(visit):
    teacher = visit("?lesson=meet-the-bees")
    student = visit(start_class(teacher), **PHONE)
    expect(student.locator("#question")).to_have_text(teacher.inner_text("#question"))
    expect(teacher.locator("#class-size")).to_have_text("1 student is here")
    teacher.click("#class-menu summary")
    teacher.click("#free-play")
    expect(teacher.locator(".hive-dot.plain")).to_have_count(1)

    type_in(student, "k", "500")
    expect(teacher.locator(".hive-dot.elsewhere")).to_have_count(1)
    student.wait_for_url(re.compile("k=500"))
    student.reload()
    expect(student.locator("#class-status")).to_contain_text("map")
    settle(student)
    expect(student.locator("#field-k")).to_have_value("500")

    type_in(teacher, "k", "2000")
    teacher.click("#own-pace")
    teacher.click("#call-back")
    expect(student.locator("#field-k")).to_have_value("2000")
    expect(teacher.locator(".hive-dot.plain")).to_have_count(1)


@pytest.mark.parametrize("size", [(1024, 768), (1280, 720), (1920, 1080)], ids=str)
def test_two_tallies_an_answer_and_the_corner_fit_a_projector(visit, server, size):
    teacher = visit("?lesson=energy&present=1", size=size, **STILL)
    start_class(teacher)
    code = teacher.inner_text("#class-code")
    students = [ClassStudent(posting_to_port(server.port), code) for _ in range(58)]
    for student in students[:41]:
        student.vote(1)
    expect_count(teacher, "41 of 58 voted")
    teacher.click("#show-tally")
    teacher.click("#vote-again")
    expect_count(teacher, "0 of 58 voted again")
    students[0].follow()
    students[0].vote(3)
    teacher.click("#reveal")
    expect_tally(teacher, "grows larger", 41, 0)
    settle(teacher)

    parts = "#class-qr #class-code #class-link #class-count #class-menu #class-tally #answer #next"
    for part in [*parts.split(), "#lower-chart-card"]:
        expect(teacher.locator(part)).to_be_in_viewport(ratio=0.99)
    smallest_type = teacher.evaluate(
        """Math.min(...[...document.querySelectorAll(":is(#class-corner, #class-tally) *")]
             .map((element) => parseFloat(getComputedStyle(element).fontSize)))"""
    )
    assert smallest_type >= 16


def test_long_choices_leave_the_chart_and_her_buttons_in_sight(visit, lessons_folder):
    choices = [f"{letter}) " + 4 * "The hive grows and grows. " for letter in "abcdefgh"]
    (lessons_folder / "long.toml").write_text(
        f'title = "Long"\nsummary = "Long."\n[[step]]\nask = "Which?"\n'
        f'choices = {json.dumps(choices)}\nanswer = 1\nexplain = "That."\n'
    )
    teacher = visit("?lesson=long&present=1", size=(1024, 768))
    start_class(teacher)
    teacher.click("#show-tally")
    for part in "#class-tally tbody tr:last-child", "#timeseries-card", "#reveal":
        expect(teacher.locator(part)).to_be_in_viewport(ratio=0.99)
    assert teacher.locator("#timeseries-card").bounding_box()["height"] > 768 / 3


@pytest.mark.parametrize("size", [(360, 640), (660, 390)], ids=str)
def test_she_can_teach_from_a_phone(visit, size):
    teacher = visit("?lesson=energy", size=size, has_touch=True)
    teacher.click("#header-menu")
    teacher.click("header [data-action=start-class]")
    teacher.click("#show-tally")
    expect(teacher.locator("#class-tally")).to_be_visible()
    expect(teacher.locator("#reveal")).to_be_in_viewport(ratio=0.99)
    assert teacher.locator("#question").bounding_box()["width"] > 300


def test_a_student_sees_every_choice_and_her_status_on_a_small_phone(visit, server):
    teacher = ClassTeacher(posting_to_port(server.port))
    student = visit(f"?class={teacher.code}", size=(360, 640), has_touch=True)
    vote(student, 2)
    for part in "#question", "#choice-1", "#choice-2", "#choice-3", "#leave-class":
        expect(student.locator(part)).to_be_in_viewport(ratio=0.99)
    assert student.evaluate("document.documentElement.scrollHeight") <= 640
