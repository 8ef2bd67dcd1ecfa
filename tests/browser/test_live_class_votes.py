"""On a bad network every tap is counted or its owner is told, and the later message wins."""

import csv
import io
import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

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
from tests.chromium import held_requests, outlast_timers, settle, thumb, type_in
from tests.class_members import ClassTeacher, posting_to_port
from tests.live import until

SENDING = "Sending your vote…"
OWN_PACE = "Go on at your own pace."
ON_THE_MAP = "Your hive is on the class's map."
DASH = "**/_dash-update-component*"  # where the page has its links read


@pytest.fixture
def teacher(server):
    return ClassTeacher(posting_to_port(server.port))


def join(visit, teacher, **options):
    return visit(f"?class={teacher.code}", errors_expected=True, **PHONE, **options)


def join_at_own_pace(visit, teacher, link, **options):
    teacher.go(link)
    teacher.send("set-pace", isOwnPace=True)
    student = join(visit, teacher, **options)
    expect_status(student, OWN_PACE)
    expect(student.locator("#question")).to_be_visible()
    settle(student)
    return student


def call_back(teacher, link):
    teacher.go(link)
    teacher.send("set-pace", isOwnPace=False)


def expect_status(student, text):
    expect(student.locator("#class-status")).to_have_text(text)


def counted_votes(teacher):
    rows = csv.DictReader(io.StringIO(teacher.download()))
    return [row["choice"] for row in rows for _ in range(int(row["votes"]))]


def give_up_on_next(page, route):
    """Fail the page's next request to a route. Return a function that delivers it after all."""
    requests = []

    def fail(intercepted):
        requests.append(intercepted.request)
        intercepted.abort()

    def deliver():
        (request,) = requests
        page.request.post(request.url, data=request.post_data_json)

    page.route(f"**/_class/{route}", fail, times=1)
    return deliver


def test_a_request_that_a_page_gave_up_on_undoes_nothing(visit):
    teacher = visit("?lesson=energy", errors_expected=True, **STILL)
    student = visit(start_class(teacher), errors_expected=True, **PHONE, **STILL)
    deliver_first_vote = give_up_on_next(student, "vote")
    vote(student, 1)
    student.reload()
    vote(student, 3)
    deliver_first_vote()

    deliver_reveal = give_up_on_next(teacher, "go")
    teacher.click("#reveal")
    expect_tally(teacher, "dies out", 1)
    teacher.click("#next")
    expect(student.locator("#question")).to_contain_text("a tenth of their energy")
    deliver_reveal()
    vote(student, 2)
    expect_count(teacher, "1 of 1 voted")
    expect(teacher.locator("#answer")).to_have_count(0)


def test_an_offline_tap_at_own_pace_counts_after_the_call_back_and_moves_no_other_hive(
    visit, teacher
):
    student = join_at_own_pace(visit, teacher, "?lesson=energy&step=3")
    student.context.set_offline(True)
    student.click("a#choice-1")
    expect_status(student, SENDING)
    expect(student.locator("#choice-1")).to_have_attribute("aria-pressed", "true")
    call_back(teacher, "?lesson=energy&step=4")
    # The class hears of her before her answer opens, so that the goal's link queues up behind it.
    with held_requests(student, DASH):
        student.context.set_offline(False)
        expect_status(student, "Your teacher leads.")
    assert len(counted_votes(teacher)) == 1

    expect_status(student, ON_THE_MAP)
    outlast_timers(student, 1500)  # as long as a glide takes
    expect(student.locator("#field-eps_w")).to_have_value("0.5")
    expect(student.locator("#goal-reached")).to_have_text("")
    until(lambda: teacher.watch()["hives"])
    assert not teacher.watch()["hives"][0]["hasReachedGoal"]


@contextmanager
def link_held_up(student, teacher, link):
    """Take the class to a link, which the student's page opens only at the end of the block."""
    with held_requests(student, DASH):
        with student.expect_request(DASH):
            teacher.go(link)
        yield


def test_what_she_does_to_one_screens_hive_never_lands_on_the_next(visit, teacher):
    def expect_the_next_screens_own_hive(status):
        expect_status(student, status)
        student.mouse.move(0, 0)  # as a drag that is still going on would
        student.mouse.up()
        student.evaluate("document.activeElement.blur()")
        settle(student)
        expect(field).to_have_value("0.5")

    def open_goal():
        teacher.go("?lesson=energy&step=4")
        expect_status(student, ON_THE_MAP)
        settle(student)

    student = visit(f"?class={teacher.code}", **STILL)
    field = student.locator("#field-eps_w")
    open_goal()
    with link_held_up(student, teacher, "?lesson=energy"):
        thumb(student, "eps_w").press("End")
        field.fill("0.8")
        field.press("Enter")
        field.fill("0.9")
    expect_the_next_screens_own_hive("Tap an answer to vote.")

    open_goal()
    thumb(student, "eps_w").hover()
    student.mouse.down()
    teacher.go("?lesson=energy")
    expect_the_next_screens_own_hive("Tap an answer to vote.")

    teacher.go("?tab=explore")
    expect_status(student, ON_THE_MAP)
    with link_held_up(student, teacher, "?tab=explore&k=2000"):
        thumb(student, "eps_w").press("End")
    expect(student.locator("#field-k")).to_have_value("2000")
    expect_the_next_screens_own_hive(ON_THE_MAP)


def test_a_handout_that_a_reload_has_cut_short_still_arrives(visit, teacher):
    teacher.go("?tab=explore")
    student = visit(f"?k=500&class={teacher.code}", errors_expected=True, **STILL)
    expect_status(student, ON_THE_MAP)
    expect(student.locator("#field-k")).to_have_value("500")
    student.route(DASH, lambda route: None, times=1)  # it is never answered
    with student.expect_request(DASH):
        teacher.go("?tab=explore&k=2000")
    student.reload()
    expect(student.locator("#field-k")).to_have_value("2000")


def test_a_number_counts_for_the_question_on_show_while_another_loads(visit, teacher):
    student = join_at_own_pace(visit, teacher, "?lesson=nullclines&step=3", **STILL)
    with held_requests(student, DASH):
        student.get_by_role("link", name="Back").click()
        student.fill("#number-answer", "27047")
        student.press("#number-answer", "Enter")
    expect(student.locator("#answer")).to_contain_text("Right: 27,047")
    until(lambda: counted_votes(teacher) == ["27047"])


def test_after_a_call_back_she_is_told_that_her_own_answer_is_final(visit, teacher):
    student = join_at_own_pace(visit, teacher, "?lesson=energy", **STILL)
    letter = student.get_attribute("a#choice-1", "data-letter")
    student.click("a#choice-1")
    until(lambda: counted_votes(teacher))
    call_back(teacher, "?lesson=energy")
    expect_status(student, f"You voted {letter}. That is final.")


def test_no_choice_can_be_made_until_the_page_is_in_its_class(visit, teacher):
    student = join_at_own_pace(visit, teacher, "?lesson=energy", **STILL)
    student.wait_for_url(re.compile("lesson=energy"))
    with held_requests(student, "**/_class/enter"):
        student.reload()
        expect(student.locator("button#choice-1")).to_be_disabled()
    expect(student.locator("a#choice-1")).to_be_visible()


def test_a_typed_number_that_comes_too_late_is_refused_by_name_on_the_next_screen(visit, teacher):
    link = "?lesson=nullclines&step=3"
    student = join_at_own_pace(visit, teacher, link, **STILL)
    student.context.set_offline(True)
    student.fill("#number-answer", "27047")
    student.press("#number-answer", "Enter")
    call_back(teacher, f"{link}&guess=0")
    student.context.set_offline(False)
    words = "step 3 of “Where the hive rests” was not counted"
    expect(student.locator("#notice")).to_contain_text(words)
    teacher.go("?lesson=energy")
    expect(student.locator("button#choice-1")).to_be_enabled()
    expect(student.locator("#notice")).to_contain_text(words)
    assert counted_votes(teacher) == []
    vote(student, 1)
    expect(student.locator("#notice")).to_have_text("")


@pytest.mark.parametrize("storage", ["working", "blocked"])
def test_a_vote_on_its_way_outlasts_a_reload(visit, teacher, storage):
    student = join(visit, teacher, own_page=True, **STILL)
    if storage == "blocked":
        student.add_init_script(BLOCK_STORAGE)
        student.reload()
    student.route("**/_class/vote", lambda route: route.abort())
    student.click("button#choice-3")
    expect_status(student, SENDING)
    student.reload()
    expect_status(student, SENDING)
    assert counted_votes(teacher) == []
    student.unroute("**/_class/vote")
    expect(student.locator("#class-status")).to_contain_text("You voted")
    assert counted_votes(teacher) == ["It dies out"]


def test_she_is_told_of_a_vote_that_was_on_its_way_when_the_class_ended(visit, teacher):
    student = join(visit, teacher, **STILL)
    expect(student.locator("button#choice-3")).to_be_enabled()
    student.context.set_offline(True)
    student.click("#choice-3")
    teacher.send("end")
    student.context.set_offline(False)
    expect(student.locator("#notice")).to_contain_text("may not have been counted. The class has")
    assert student.evaluate("Object.keys(localStorage).filter((key) => key.includes('vote'))") == []


def test_she_is_told_of_a_saved_vote_whose_class_ended_while_her_tab_was_closed(visit, teacher):
    student = join(visit, teacher, **STILL)
    student.route("**/_class/vote", lambda route: route.abort())
    student.click("button#choice-3")
    link = student.url
    student.goto("about:blank")
    teacher.send("end")
    student.goto(link)
    expect(student.locator("#notice")).to_contain_text("may not have been counted. There is no")


def test_free_play_resets_every_hive_each_time_and_a_look_at_the_paper_none(visit, server):
    def press_free_play():
        teacher.requests.clear()
        teacher.click("#class-menu summary")
        with teacher.expect_response("**/_class/set-pace"):  # the last of its messages
            teacher.click("#free-play")
        # A second handout would undo whatever a quick student had done since the first.
        assert count_handouts() == 1

    def count_handouts():
        return sum(request.url.endswith("/go") for request in teacher.requests)

    teacher = visit("?lesson=energy", **STILL)
    student = visit("?tab=lessons", **STILL)
    type_code(student, server.url + start_class(teacher))  # she pastes the whole link
    expect(student.locator("button#choice-1")).to_be_visible()
    press_free_play()
    type_in(student, "k", "500")
    expect(teacher.locator(".hive-dot.elsewhere")).to_have_count(1)
    press_free_play()
    expect(student.locator("#field-k")).to_have_value("10000")

    type_in(student, "k", "700")
    type_in(teacher, "k", "2000")
    teacher.requests.clear()
    for tab in "Paper", "Explore":
        teacher.get_by_role("button", name=tab, exact=True).click()
    teacher.click("#own-pace")  # it follows any message that her return has sent
    expect_status(student, OWN_PACE)
    assert count_handouts() == 0
    expect(student.locator("#field-k")).to_have_value("700")
