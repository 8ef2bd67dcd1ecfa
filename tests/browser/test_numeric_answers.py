"""Typing a number in a lesson, alone and in a class."""

import re

from playwright.sync_api import expect

from tests.browser.dashboard import assert_accessible
from tests.browser.live_class import PHONE, PROJECTOR, STILL, expect_count, start_class


def submit(page, text):
    page.fill("#number-answer", text)
    page.press("#number-answer", "Enter")


def test_a_slip_loses_nothing_and_an_answer_survives_a_reload(visit):
    page = visit("?lesson=nullclines&step=3&present=1", **PROJECTOR, **STILL)
    page.keyboard.type("17o47")  # the first digit finds the field, and the letter stays in it
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("Enter")
    expect(page.locator("#number-problem")).to_contain_text("'17o47' cannot be read")
    expect(page.locator("#number-answer")).to_have_value("17o47")
    expect(page.locator("#answer")).to_have_count(0)
    assert_accessible(page)

    submit(page, "17.047")
    expect(page.locator("#answer")).to_contain_text("Not quite. You left out the 1.")
    expect(page.locator("#answer")).to_be_focused()
    expect(page).to_have_url(re.compile(r"&typed=17\.047"))
    page.reload()
    expect(page.locator("#typed-answer")).to_contain_text("17,047 bees")
    page.go_back()
    expect(page.locator("#number-answer")).to_be_visible()


def test_a_class_types_its_answers_and_sees_them_on_a_number_line(visit):
    teacher = visit("?lesson=linearise&step=2&present=1", **PROJECTOR, **STILL)
    # The browser logs the refusal of an unreadable vote.
    student = visit(start_class(teacher), errors_expected=True, **PHONE, **STILL)
    expect(teacher.locator("#number-answer")).to_have_count(0)
    expect(student.locator("#class-status")).to_have_text("Type a number to vote.")
    submit(student, "slow")
    expect(student.locator("#number-problem")).to_contain_text("'slow' cannot be read")
    student.fill("#number-answer", "0,11")
    student.tap("#change-sign")
    student.tap("#submit-number")
    expect(student.locator("#class-status")).to_contain_text("You voted -0,11.")
    expect_count(teacher, "1 of 1 voted")
    assert teacher.text_content("#class-tally") == ""

    teacher.keyboard.press("PageDown")
    expect(teacher.locator("#class-tally .stack")).to_have_text(["1"])
    expect(teacher.locator("#class-tally .band")).to_have_count(0)
    expect(student.locator("#answer")).to_have_count(0)
    teacher.keyboard.press("PageDown")
    expect(teacher.locator("#class-tally")).to_contain_text("1 of 1 right")
    expect(student.locator("#answer")).to_contain_text("Right: −0.11.")

    teacher.click("#next")
    expect(student.locator("#submit-number")).to_have_text("Vote")
    teacher.click("#own-pace")
    expect(student.locator("#submit-number")).to_have_text("Check")
    submit(student, "0")
    expect(student.locator("#answer")).to_contain_text("Not quite.")
    expect_count(teacher, "1 of 1 voted")
