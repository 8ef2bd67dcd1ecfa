"""A live class in a real room: reloads, tabs, lost Wi-Fi, restarts, edits and course pages."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from playwright.sync_api import expect

from tests.browser.conftest import CLASSROOM
from tests.browser.live_class import (
    BLOCK_STORAGE,
    PHONE,
    STILL,
    expect_count,
    expect_tally,
    start_class,
    type_code,
    vote,
)
from tests.class_members import ClassTeacher, posting_to_port
from tests.live import TIMEOUT, Server, free_port


def expect_vote_marked(page, choice):
    expect(page.locator(f"button#choice-{choice}")).to_have_attribute("aria-pressed", "true")


def test_reloads_and_second_tabs_never_count_twice(visit, server):
    teacher = visit("?lesson=energy", **STILL)
    query = start_class(teacher)
    code = teacher.inner_text("#class-code")
    student = visit(query, **PHONE, **STILL)
    vote(student, 1)
    student.reload()
    expect_vote_marked(student, 1)
    second_tab = student.context.new_page()
    second_tab.goto(server.url + query)
    vote(second_tab, 2)
    expect_vote_marked(student, 2)
    second_tab.close()

    teacher.click("#show-tally")
    expect_tally(teacher, "shrinks", 1)
    teacher.reload()
    expect_count(teacher, "1 of 1 voted")
    expect_tally(teacher, "shrinks", 1)

    # In a new tab she types her own code, and both of her tabs then move together.
    her_other_tab = teacher.context.new_page()
    her_other_tab.emulate_media(**STILL)
    her_other_tab.goto(server.url + "?tab=lessons")
    type_code(her_other_tab, code)
    her_other_tab.click("#reveal")
    expect(teacher.locator("#answer")).to_be_visible()
    her_other_tab.close()
    latecomer = visit(query, **STILL)
    for page in student, latecomer:
        expect(page.locator("#answer")).to_be_visible()


def test_a_phone_catches_up_after_losing_the_network(visit):
    teacher = visit("?lesson=energy", **STILL)
    student = visit(start_class(teacher), errors_expected=True, **PHONE)
    expect(student.locator("button#choice-1")).to_be_enabled()
    student.context.set_offline(True)
    student.click("#choice-1")
    expect(student.locator("#offline")).to_be_visible()
    expect(student.locator("#class-status")).to_have_text("Sending your vote…")
    student.context.set_offline(False)
    expect_count(teacher, "1 of 1 voted")

    student.context.set_offline(True)
    student.click("#choice-3")
    teacher.click("#reveal")
    expect_tally(teacher, "grows larger", 1)
    student.context.set_offline(False)
    expect(student.locator("#step [aria-current=true]")).to_have_id("choice-1")
    expect(student.locator("#notice")).to_contain_text("was not counted")
    expect_tally(teacher, "dies out", 0)


def test_a_class_outlasts_an_edit_to_its_lesson_and_a_restart(visit, lasting, tmp_path):
    def save_lesson(question, answer=1):
        (tmp_path / "lessons/own.toml").write_text(
            f'title = "Own"\nsummary = "Ours."\n[[step]]\nask = "{question}"\n'
            f'choices = ["<b>Yes</b>", "No"]\nanswer = {answer}\nexplain = "So it is."\n'
        )

    (tmp_path / "lessons").mkdir()
    save_lesson("Bigger?")
    server = lasting(
        Server(tmp_path, BEEHIVE_LESSONS_DIR=tmp_path / "lessons", BEEHIVE_ACCESS_LOG=1)
    )
    teacher = visit("?lesson=own", server.url, errors_expected=True, **STILL)
    student = visit(start_class(teacher), server.url, errors_expected=True, **STILL)
    vote(student, 2)
    save_lesson("Smaller?")
    for page in teacher, student:
        expect(page.locator("#question")).to_have_text("Smaller?")
    expect_count(teacher, "0 of 1 voted")
    vote(student, 1)

    save_lesson("Smaller?", answer=9)
    expect(teacher.locator("#notice")).to_contain_text("The class waits here")
    teacher.click("#reveal")
    expect(teacher.locator("#notice")).to_contain_text("There is no lesson")
    save_lesson("Smaller?")
    for page in teacher, student:
        expect(page.locator("#question")).to_have_text("Smaller?")
    assert "POST /_class/watch" in server.log
    assert teacher.evaluate("localStorage['beehive-class-key']") not in server.log

    server.stop()
    expect(student.locator("#offline")).to_be_visible()
    server.env["BEEHIVE_MAX_GRID"] = "201"  # another version, so that the pages also reload
    with student.expect_event("load"), teacher.expect_event("load"):
        server.start()
    expect_count(teacher, "1 of 1 voted")
    teacher.click("#reveal")
    expect_tally(teacher, "<b>Yes</b>", 1)
    expect(student.locator("#answer")).to_contain_text("Right.")


def test_framed_in_a_course_page_that_blocks_storage(browser, lasting, tmp_path):
    port = free_port()
    course = f"http://{CLASSROOM}:{port}/"
    server = lasting(Server(tmp_path, BEEHIVE_EMBED_ORIGINS=course))
    limits = 'sandbox="allow-scripts allow-same-origin" width=1300 height=700'
    frame = f'<iframe src="{server.url}?tab=lessons" {limits}></iframe>'
    (tmp_path / "index.html").write_text(frame)
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    site = lasting(ThreadingHTTPServer(("127.0.0.1", port), handler))
    threading.Thread(target=site.serve_forever, daemon=True).start()

    def open_course(context):
        page = context.new_page()
        page.goto(course)
        return page.wait_for_selector("iframe").content_frame()

    def new_browser():
        context = lasting(browser.new_context(viewport={"width": 1366, "height": 768}, **STILL))
        context.set_default_timeout(TIMEOUT * 1000)
        context.add_init_script(BLOCK_STORAGE)
        return context

    teachers_browser = new_browser()
    teacher = open_course(teachers_browser)
    teacher.get_by_role("link", name="Energy and altruism").click()
    start_class(teacher)
    code = teacher.inner_text("#class-code")

    students_browser = new_browser()
    for choice in 1, 2:  # in a new tab the second time
        student = open_course(students_browser)
        type_code(student, code)
        vote(student, choice)
    students_browser.route("**/healthz", lambda route: route.continue_())  # turns the cache off
    with student.expect_navigation():
        student.evaluate("location.reload()")
    expect_vote_marked(student, 2)

    teacher.page.close()
    teacher = open_course(teachers_browser)
    type_code(teacher, code)
    expect_count(teacher, "1 of 1 voted")
    teacher.click("#reveal")
    expect(student.locator("#answer")).to_contain_text("Not quite.")
    site.shutdown()


def test_turned_off_a_class_link_offers_the_lessons(visit, lasting, tmp_path):
    server = lasting(Server(tmp_path, BEEHIVE_CLASSES=0))
    page = visit("?class=BCDFGH&ticket=BCDFGHJKMN", server.url)
    expect(page.locator("#notice")).to_contain_text("Classes are turned off")
    page.get_by_role("link", name="The queen's share").click()
    expect(page.locator("#question")).to_be_visible()
    expect(page.locator("#start-class, #class-code-field")).to_have_count(0)
    assert [request.url for request in page.requests if "/_class/" in request.url] == []


def test_a_class_link_recovers_from_a_script_that_did_not_arrive(open_tab, server):
    query = f"?class={ClassTeacher(posting_to_port(server.port)).code}"
    page = open_tab().page
    page.route("**/classroom/strip.mjs", lambda route: route.abort(), times=1)
    page.goto(server.url + query)
    vote(page, 1)
