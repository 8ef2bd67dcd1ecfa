"""A request that the page gave up on may arrive after its successor, and must then lose to it."""

import pytest

from tests.app.classroom.test_voting import ANSWER, DIES, GROWS, QUESTION, SHRINKS, count
from tests.student import Refused

NEXT_QUESTION = "?lesson=energy&step=2"


@pytest.fixture
def student(students):
    return students[0]


def first_round(member):
    return {"fingerprint": member.snapshot["place"]["fingerprint"], "round": 1}


def test_an_earlier_vote_does_not_undo_a_later_one(teacher, student):
    question = first_round(student)
    student.send("vote", **question, choice=3, serial=2)
    with pytest.raises(Refused, match=r"409 .*step 1 of “Energy and altruism”.*again since"):
        student.send("vote", **question, choice=1, serial=1)
    assert teacher.tallies() == [{GROWS: 0, SHRINKS: 0, DIES: 1}]


def test_a_later_vote_on_another_question_takes_nothing_from_an_earlier_one(teacher, student):
    first_question = first_round(student)
    teacher.go(NEXT_QUESTION)
    student.follow()
    student.send("vote", **first_round(student), choice=1, serial=2)
    student.send("vote", **first_question, choice=3, serial=1)
    teacher.go(QUESTION)
    assert teacher.tallies()[0][DIES] == 1


def test_a_vote_that_was_refused_does_not_slip_in_when_voting_reopens(teacher, student):
    vote = first_round(student) | {"choice": 3, "serial": 1}
    for link in ANSWER, QUESTION:
        teacher.go(link)
        with pytest.raises(Refused, match=r"409 .*already closed"):
            student.send("vote", **vote)
    assert count(teacher) == (0, 3)
    student.send("vote", **vote | {"serial": 2})
    assert count(teacher) == (1, 3)


def test_a_change_of_mind_that_comes_too_late_says_which_answer_stands(teacher, students):
    voter, latecomer, _ = students
    voter.vote(1)
    teacher.go(ANSWER)
    with pytest.raises(Refused, match="Your earlier answer stands"):
        voter.vote(3)
    with pytest.raises(Refused, match=r"already closed\.") as refusal:
        latecomer.vote(3)
    assert "closed. Your" not in str(refusal.value)
    assert teacher.tallies() == [{GROWS: 1, SHRINKS: 0, DIES: 0}]


def test_a_repeated_vote_at_own_pace_is_not_cast_again_in_the_next_round(teacher, student):
    vote = first_round(student) | {"lesson": "energy", "choice": 3, "serial": 1}
    student.send("vote-at-own-pace", **vote)
    teacher.send_about_round("vote-again")
    assert student.send("vote-at-own-pace", **vote)["notCounted"] == ""
    assert count(teacher) == (0, 3)


def test_at_her_own_pace_she_is_told_of_each_answer_that_does_not_count(teacher, students):
    first, second, _ = students

    def reason(student, **changes):
        vote = first_round(student) | {"lesson": "energy", "choice": 3} | changes
        return student.send("vote-at-own-pace", **vote)["notCounted"]

    assert reason(first) == ""
    assert reason(first) == ""
    assert "your first answer stands" in reason(first, choice=1)
    assert "no longer in the lesson" in reason(first, fingerprint="gone")
    teacher.go(ANSWER)
    assert "already closed" in reason(second)


def test_an_earlier_command_does_not_take_the_class_back(teacher, student):
    student.vote(1)
    question = first_round(student)
    before = teacher.send("go", link=NEXT_QUESTION, serial=9)
    teacher.send("go", link=ANSWER, serial=1)
    teacher.send("set-pace", isOwnPace=True, serial=2)
    teacher.send("show-tally", **question, isShown=True, serial=3)
    teacher.send("vote-again", **question, serial=4)
    with pytest.raises(Refused, match=r"409 .*not ended"):
        teacher.send("end", serial=5)
    assert teacher.watch() == before
    voting_round = teacher.go(QUESTION)["poll"]
    assert (voting_round["round"], voting_round["isClosed"], voting_round["tallies"]) == (
        1,
        False,
        [],
    )


def test_a_repeated_call_for_another_vote_does_not_end_the_round_that_it_began(teacher, student):
    command = first_round(student) | {"serial": 1}
    teacher.send("vote-again", **command)  # the round has no votes, so it is used again
    student.vote(1)
    assert teacher.send("vote-again", **command)["poll"]["round"] == 1


def test_an_earlier_report_does_not_move_her_dot_back(teacher, student):
    teacher.go("?tab=explore")
    for serial, k in (2, 500), (1, 900):
        student.follow(hive={"screen": "explore", "values": {"k": k}}, serial=serial)
    assert [hive["values"] for hive in teacher.watch()["hives"]] == [{"k": 500}]


def test_the_later_of_leaving_and_returning_wins(teacher, student):
    student.send("leave", serial=2)
    student.follow(serial=1)
    assert teacher.watch()["size"] == 2
    student.follow(serial=3)
    student.admit("enter", serial=5)  # after a second "leave", which is held up
    student.send("leave", serial=4)
    assert teacher.watch()["size"] == 3


def test_a_snapshot_has_only_its_readers_highest_serial(teacher, students):
    students[0].send("vote", **first_round(students[0]), choice=1, serial=7)
    teacher.send("set-pace", isOwnPace=True, serial=5)
    teacher.send("follow", serial=6)  # from her look at the students' page
    assert [student.follow()["lastSerial"] for student in students] == [7, 0, 0]
    assert teacher.watch()["lastSerial"] == 5


@pytest.mark.parametrize("serial", [0, 2**53, 1.5, "1", None])
def test_a_serial_must_be_a_whole_number_that_a_script_can_hold(student, serial):
    with pytest.raises(Refused, match="400 serial must be"):
        student.follow(serial=serial)
