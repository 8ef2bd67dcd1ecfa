"""No question, and no chart, gives away another answer on its page of the worksheet."""

import pytest

from app.lessons.spoilers import worksheet_pages
from app.views.lessons.worksheet import worksheet
from tests.app.lessons.test_lessons import folder_of
from tests.app.views.test_lesson_screens import LESSONS, SITE, display, lower_drawing, text_of

# For each built-in lesson that has any: a step, and the earlier one that it answers.
GIVEAWAYS = {
    "energy": [(3, 2)],
    "queen": [(3, 2)],
    "edge": [(2, 1), (3, 1), (4, 2)],
    "sterile": [(2, 1), (3, 1), (3, 2)],
    "commons": [(2, 1), (4, 1), (4, 2)],
    "kinship": [(2, 1), (4, 3)],
    "winter": [(2, 1), (4, 3)],
    "swarms": [(3, 1)],
}
STINGY = "after = { eps_w = 0.1 }"


@pytest.mark.parametrize("name", LESSONS)
def test_a_built_in_worksheet_breaks_its_page_at_each_giveaway_and_nowhere_else(name):
    pages = worksheet_pages(LESSONS[name])
    giveaways = GIVEAWAYS.get(name, [])
    for later, earlier in giveaways:
        assert not any(later in page and earlier in page for page in pages)
    assert {page[0] for page in pages[1:]} <= {later for later, _ in giveaways}


@pytest.mark.parametrize(
    ("first", "second", "is_apart"),
    [
        (STINGY, "before = { eps_w = 0.1 }", True),
        (STINGY, "before = { eps_w = 0.1, k = 5000 }", True),
        ("before = { eps_w = 0.1 }\nafter = { eps_w = 0.5 }", "", True),
        ("before = { k = 5000 }\nafter = { k = 10000 }", "before = { eps_w = 0.1 }", False),
        (STINGY, "before = { eps_w = 0.2 }", False),
        (STINGY, 'chart = "map"', True),
        (STINGY, 'chart = "slices"', True),
        (STINGY, 'chart = "map"\nafter = { eps_q = 0.1 }', False),  # which hides its own map
        ("after = { k = 5000 }", 'chart = "map"', False),
        ("", 'chart = "map"', False),
        (STINGY, "new_page = true", True),
        (STINGY, "before = { eps_w = 0.1 }\nnew_page = false", False),
    ],
)
def test_a_teachers_step_starts_a_page_if_it_shows_an_earlier_answer(
    tmp_path, first, second, is_apart
):
    step = '\n[[step]]\nask = "?"\nexplain = "!"\n'
    lesson = folder_of(tmp_path, {"a.toml": f'title = "T"{step}{first}{step}{second}'}).lessons["a"]
    assert worksheet_pages(lesson) == ([[1], [2]] if is_apart else [[1, 2]])


def test_a_page_that_ends_early_says_why():
    sheet = worksheet(
        LESSONS["winter"],
        name="winter",
        model_tab=SITE.model_tabs_by_name["seasons"],
        page_address="",
        get_grid=None,
    )
    has_note = ["before you turn it" in text_of(each["blanks"]) for each in sheet["questions"]]
    assert has_note == [True, False, True, False]


def test_the_first_step_on_kinship_never_shows_the_bars_that_the_second_asks_about():
    answer = "A nephew  0.29"
    assert answer in lower_drawing("kinship", 2, guess="0")
    assert answer not in lower_drawing("kinship", 1, guess="0")
    assert "kinship" in display("?lesson=kinship")["hidden"]
    assert LESSONS["kinship"].steps[0].printed_chart == "timeseries"
