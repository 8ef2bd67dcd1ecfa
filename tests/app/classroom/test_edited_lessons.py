"""A lesson's file may be edited during a class, and its votes stay with their own words."""

import pytest

from tests.class_members import ClassStudent, ClassTeacher
from tests.student import Refused


def step(ask="Bigger?", choices='["a) Yes", "b) No"]', answer=1, explain="So it is.", u_q=1):
    return (
        f'[[step]]\nask = "{ask}"\nchoices = {choices}\nanswer = {answer}\n'
        f'after = {{ u_q = {u_q} }}\nexplain = "{explain}"\n'
    )


@pytest.fixture
def save(lessons_dir):
    def save(*steps):
        text = 'title = "Own"\nsummary = "Ours."\n' + "".join(steps)
        (lessons_dir / "own.toml").write_text(text)

    return save


@pytest.fixture
def teacher(post, save):
    save(step())
    return ClassTeacher(post, "?lesson=own")


@pytest.fixture
def voter(post, teacher):
    student = ClassStudent(post, teacher.code)
    student.vote(1)
    return student


@pytest.mark.parametrize(
    "edit",
    [{"ask": "Smaller?"}, {"choices": '["a) No", "b) Yes"]'}, {"answer": 2}, {"u_q": 2}],
    ids=lambda edit: next(iter(edit)),
)
def test_a_changed_question_starts_a_vote_of_its_own(post, teacher, voter, save, edit):
    stale_phone = ClassStudent(post, teacher.code)
    save(step(**edit))
    assert teacher.watch()["poll"]["voted"] == 0
    stale_phone.vote(2)  # she chose among the old words
    assert teacher.watch()["poll"]["voted"] == 0
    assert voter.follow()["poll"]["latestChoice"] == 0

    votes = [line.split(",")[2:8] for line in teacher.download().splitlines()[1:]]
    assert votes == [
        ["Bigger?", "1", "A", "a) Yes", "1", "1"],
        ["Bigger?", "1", "B", "b) No", "0", "1"],
    ]


def test_a_question_keeps_its_votes_under_a_new_number_and_explanation(teacher, voter, save):
    save(step(ask="First, this?"), step(explain="A better explanation."))
    snapshot = teacher.watch()
    assert (snapshot["place"]["link"], snapshot["poll"]["voted"]) == ("?lesson=own&step=2", 1)
    assert teacher.go("?lesson=own&step=1")["poll"]["voted"] == 0


def test_votes_stay_with_their_choices_when_another_steps_edit_moves_the_letters(post, save):
    colours = step(choices='["Red", "Green", "Blue"]')
    save(colours)
    teacher = ClassTeacher(post, "?lesson=own")
    ClassStudent(post, teacher.code).vote(2)
    orders = set()
    for word in "cat", "dog", "hen", "ant", "bee", "fox":
        save(colours, step(ask="Who?", choices=f'["{word}", "cow", "owl"]'))
        (tally,) = teacher.tallies()
        assert tally == {"Red": 0, "Green": 1, "Blue": 0}
        order = teacher.watch()["place"]["choiceOrder"]
        assert list(tally) == [["Red", "Green", "Blue"][number - 1] for number in order]
        orders.add(tuple(order))
    assert len(orders) > 1


def test_a_question_that_replaces_an_answered_one_keeps_its_answer_hidden(teacher, voter, save):
    teacher.go("?lesson=own&guess=0")
    save(step(ask="Something else?"))
    assert not teacher.watch()["place"]["isRevealed"]


def test_a_question_that_is_asked_twice_has_two_votes(teacher, voter, save):
    save(step(), step())
    assert teacher.watch()["poll"]["voted"] == 1
    assert teacher.go("?lesson=own&step=2")["poll"]["voted"] == 0


def test_a_file_saved_with_a_mistake_loses_nothing(post, teacher, voter, save):
    save(step(answer=9))
    assert teacher.watch()["place"]["isMissing"]
    ClassStudent(post, teacher.code).vote(2)
    with pytest.raises(Refused, match="400 There is no lesson 'own'"):
        teacher.go("?lesson=own&guess=0")
    save(step())
    assert not teacher.watch()["place"]["isMissing"]
    assert teacher.tallies() == [{"a) Yes": 1, "b) No": 1}]
