"""Where the pages of a printed worksheet end."""

import re

from tests.browser.test_screens import printed


def test_a_question_that_gives_an_answer_away_is_printed_on_a_later_page(visit):
    *pages, key = printed(visit("?lesson=winter"))
    openings = "Without seasons|Cold kills|This hive falls|Real hives"
    assert [re.findall(openings, page) for page in pages] == [
        ["Without seasons"],
        ["Cold kills", "This hive falls"],
        ["Real hives"],
    ]
    assert key.startswith("Answers")


def test_two_questions_share_the_first_page_of_letter_paper(visit):
    *pages, _ = printed(visit("?lesson=swarms"), "Letter")
    assert [page.count("What happened:") for page in pages] == [2, 1]
