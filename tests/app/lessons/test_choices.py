"""Where the right choice is shown must tell a student nothing."""

from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.lessons.catalog import LessonCatalog
from app.lessons.choices import Question, choice_letter, choice_orders
from app.models import load_site

LESSONS = LessonCatalog(load_site().lesson_reader).current().lessons
WORDS = ["It grows", "It shrinks", "It dies", "It swarms"]


@pytest.mark.parametrize("counted_from", ["first", "last"])
def test_no_position_beats_chance_by_more_than_three(counted_from):
    wins = Counter()
    by_chance = Counter()
    for lesson in LESSONS.values():
        for step, order in zip(lesson.steps, lesson.choice_orders, strict=True):
            for position, number in enumerate(order if counted_from == "first" else order[::-1]):
                wins[position] += number == step.answer
                by_chance[position] += 1 / len(order)
    assert wins.total() == pytest.approx(by_chance.total())  # each question has one right choice
    assert max(wins[position] - by_chance[position] for position in wins) <= 3


@given(word=st.text("xyz"), count=st.integers(2, 4), rounds=st.integers(1, 4))
def test_a_teacher_who_always_writes_the_right_choice_last(word, count, rounds):
    question = Question(choices=[choice + word for choice in WORDS[:count]], answer=count)
    orders = choice_orders([question] * count * rounds)
    assert all(sorted(order) == list(range(1, count + 1)) for order in orders)
    assert Counter(order.index(count) for order in orders) == dict.fromkeys(range(count), rounds)


@pytest.mark.parametrize(
    ("choices", "possible_orders"),
    [
        (["15%", "50%", "85%"], {(1, 2, 3), (3, 2, 1)}),
        (["10 bees", "100 bees", "1000 bees"], {(1, 2, 3), (3, 2, 1)}),
        (["B", "C", "Neither"], {(1, 2, 3)}),
        (["a) grows", "b) shrinks", "c) dies"], {(1, 2, 3)}),
        (["It grows", "It shrinks", "Both A and B"], {(1, 2, 3)}),
        (["Most of them", "A few"], {(1, 2), (2, 1)}),
        (["The total", "The drones", "Both"], {(1, 2, 3), (2, 1, 3)}),
        (["The total", "The drones", "None of the above"], {(1, 2, 3), (2, 1, 3)}),
    ],
)
def test_choices_that_have_an_order_keep_it(choices, possible_orders):
    orders = choice_orders([Question(choices=choices, answer=1)] * 6)
    assert {tuple(order) for order in orders} == possible_orders


def test_a_text_that_points_to_a_position_stays_true():
    question = Question(choices=WORDS, answer=2, other_text="The second choice is right.")
    assert choice_orders([question] * 4) == [[1, 2, 3, 4]] * 4


def test_letters_do_not_run_out():
    assert [choice_letter(position) for position in (0, 25, 26)] == ["A", "Z", "27"]
