"""Votes, rounds and tallies: each student counts once, and only the teacher sees or leads."""

import csv
import io
import json

import pytest

from tests.class_members import ClassStudent, ClassTeacher
from tests.student import Refused

QUESTION = "?lesson=energy&step=1"
ANSWER = f"{QUESTION}&guess=0"
# Its choices, by their numbers in the file.
GROWS, SHRINKS, DIES = "The hive grows larger", "It shrinks a little", "It dies out"


def count(teacher):
    voting_round = teacher.watch()["poll"]
    return voting_round["voted"], voting_round["outOf"]


def downloaded_rows(teacher):
    return list(csv.DictReader(io.StringIO(teacher.download())))


def test_a_vote_can_be_repeated_or_changed_and_counts_once(teacher, students):
    first, second, _ = students
    for choice in 1, 1, 3:
        first.vote(choice)
    second.vote(3)
    assert count(teacher) == (2, 3)
    assert teacher.tallies() == [{GROWS: 0, SHRINKS: 0, DIES: 2}]
    assert second.vote(2)["poll"]["choice"] == 2  # even while the tally shows
    assert teacher.tallies() == [{GROWS: 0, SHRINKS: 1, DIES: 1}]


def test_no_page_gets_a_hidden_tally(teacher, students):
    before = students[1].follow()
    students[0].vote(3)
    assert teacher.watch()["poll"]["tallies"] == []
    assert students[1].follow() == before
    teacher.tallies()
    assert teacher.send_about_round("show-tally", isShown=False)["poll"]["tallies"] == []


def test_a_reveal_closes_the_vote_even_if_she_goes_back(teacher, students):
    voter, latecomer, _ = students
    voter.vote(1)
    assert teacher.go(ANSWER)["poll"]["tallies"] != []
    for link in ANSWER, QUESTION:
        teacher.go(link)
        for student in voter, latecomer:
            with pytest.raises(Refused, match=r"409 .*not counted"):
                student.vote(3)
        assert voter.vote(1)["poll"]["latestChoice"] == 1  # a repeat, after a lost reply
    assert teacher.tallies() == [{GROWS: 1, SHRINKS: 0, DIES: 0}]


def test_a_look_at_the_answer_before_any_vote_closes_nothing(teacher, students):
    teacher.go(ANSWER)
    with pytest.raises(Refused, match="409"):
        students[0].vote(3)
    assert teacher.go(QUESTION)["poll"]["tallies"] == []
    students[0].vote(3)
    assert count(teacher) == (1, 3)


def test_a_second_vote_stands_beside_the_first(teacher, students):
    for student in students:
        student.vote(1)
    first_round = {"fingerprint": teacher.watch()["place"]["fingerprint"], "round": 1}
    for _ in range(2):  # as if the first reply was lost
        voting_round = teacher.send("vote-again", **first_round)["poll"]
        assert (voting_round["round"], voting_round["voted"], voting_round["tallies"]) == (2, 0, [])

    with pytest.raises(Refused, match="409"):  # her phone still shows the first round
        students[0].vote(2)
    students[0].follow()
    students[0].vote(3)
    assert teacher.tallies() == [{GROWS: 3, SHRINKS: 0, DIES: 0}, {GROWS: 0, SHRINKS: 0, DIES: 1}]
    latest_choices = [student.follow()["poll"]["latestChoice"] for student in students]
    assert latest_choices == [3, 1, 1]


def test_a_reveal_before_any_second_vote_shows_the_first(teacher, students):
    students[0].vote(1)
    teacher.send_about_round("vote-again")
    voting_round = teacher.go(ANSWER)["poll"]
    assert (voting_round["isClosed"], voting_round["round"], voting_round["voted"]) == (True, 1, 1)
    assert [(tally["round"], sum(tally["counts"])) for tally in voting_round["tallies"]] == [(1, 1)]


def test_no_choice_counts_while_its_answer_is_on_the_projector(teacher, students, let_pass):
    fingerprint = teacher.go(ANSWER)["place"]["fingerprint"]
    teacher.send("set-pace", isOwnPace=True)
    students[0].send("vote-at-own-pace", lesson="energy", fingerprint=fingerprint, choice=3)
    let_pass(minutes=1)
    voting_round = teacher.watch()["poll"]
    assert (voting_round["voted"], voting_round["isClosed"], voting_round["tallies"]) == (
        0,
        False,
        [],
    )


def test_a_round_without_votes_is_used_again(teacher, students):
    assert teacher.send_about_round("vote-again")["poll"]["round"] == 1


def test_a_vote_that_arrives_after_she_has_moved_on_goes_to_its_own_question(teacher, students):
    teacher.go("?lesson=energy&step=2")
    students[0].vote(3)
    assert count(teacher) == (0, 3)
    teacher.go(QUESTION)
    assert count(teacher) == (1, 3)


def test_leaving_and_returning_adds_no_vote(teacher, students):
    voter, silent, _ = students
    voter.vote(2)
    voter.send("leave")
    silent.send("leave")
    assert (count(teacher), teacher.watch()["size"]) == ((1, 2), 1)
    assert voter.follow()["poll"]["choice"] == 2
    voter.vote(3)
    assert count(teacher) == (1, 2)


def test_a_sleeping_phone_counts_for_ten_minutes(teacher, students, let_pass):
    let_pass(minutes=9)
    students[0].follow()
    assert count(teacher) == (0, 3)
    let_pass(minutes=2)
    assert count(teacher) == (0, 1)
    students[1].follow()
    assert count(teacher) == (0, 2)


def test_her_own_look_at_the_students_page_counts_only_while_it_is_open(teacher, let_pass):
    fingerprint = teacher.watch()["place"]["fingerprint"]
    teacher.send("follow", hive={"screen": fingerprint, "values": {}})
    for _ in range(3):
        let_pass(seconds=3)
        assert (count(teacher), len(teacher.watch()["hives"])) == ((0, 1), 1)
        teacher.send("follow")
    let_pass(seconds=5)
    assert (count(teacher), teacher.watch()["hives"]) == ((0, 0), [])


def test_at_her_own_pace_only_a_students_first_choice_counts(post, teacher, students):
    other_class = ClassTeacher(post, "?lesson=queen&step=3")
    step = {"lesson": "queen", "fingerprint": other_class.watch()["place"]["fingerprint"]}
    teacher.send("set-pace", isOwnPace=True)
    assert students[1].follow()["isOwnPace"]
    for choice in 2, 1:
        students[1].send("vote-at-own-pace", **step, choice=choice)
    teacher.go("?lesson=queen&step=3")
    teacher.send("set-pace", isOwnPace=False)
    assert students[1].follow()["poll"]["isClosed"]
    with pytest.raises(Refused, match="409"):  # she has seen the answer
        students[1].vote(1)
    students[2].send("vote-at-own-pace", **step, choice=3)  # it was held up on its way
    assert teacher.tallies() == [{"15%": 0, "50%": 1, "85%": 1}]
    assert count(other_class) == (0, 0)


@pytest.mark.parametrize(
    "route", ["watch", "go", "set-pace", "show-tally", "vote-again", "tallies", "end"]
)
def test_nobody_else_can_lead_or_watch(post, teacher, students, route):
    students[0].vote(1)
    before = teacher.watch()
    fields = {"link": ANSWER, "isOwnPace": True, "isShown": True, "round": 1}
    fields["fingerprint"] = before["place"]["fingerprint"]
    for intruder in students[0], ClassTeacher(post):
        with pytest.raises(Refused, match="410"):
            intruder.send(route, **fields, code=teacher.code)
    assert teacher.watch() == before


def test_the_teacher_is_known_by_her_token_which_is_stored_nowhere(teacher, students, classes_dir):
    assert teacher.send("enter")["isTeacher"]
    assert not students[0].send("enter")["isTeacher"]
    stored = b"".join(path.read_bytes() for path in classes_dir.iterdir())
    assert teacher.code.encode() in stored
    for member in teacher, *students:
        assert member.credentials["key"].encode() not in stored


def test_the_file_has_each_choice_of_each_round_that_has_votes(teacher, students):
    students[0].vote(1)
    teacher.send_about_round("vote-again")
    for student in students:
        student.follow()
        student.vote(3)
    letters = [choice["letter"] for choice in teacher.watch()["poll"]["choices"]]
    teacher.go("?lesson=queen&step=1")

    rows = downloaded_rows(teacher)
    assert [row["letter"] for row in rows] == 2 * letters
    assert {(row["lesson"], row["step"]) for row in rows} == {("Energy and altruism", "1")}
    assert {row["choice"] for row in rows if row["is_right"] == "1"} == {DIES}
    votes = {(row["round"], row["choice"]): row["votes"] for row in rows if row["votes"] != "0"}
    assert votes == {("1", GROWS): "1", ("2", DIES): "3"}


def test_a_teachers_words_stay_text_in_the_file(post, lessons_dir):
    choices = ["=1+1", "-5", 'Größer, "viel"', "@home"]
    (lessons_dir / "odd.toml").write_text(
        f'title = "+ε"\nsummary = "Odd."\n[[step]]\nask = "Which?"\n'
        f'choices = {json.dumps(choices)}\nanswer = 1\nexplain = "That."\n'
    )
    teacher = ClassTeacher(post, "?lesson=odd")
    ClassStudent(post, teacher.code).vote(2)
    rows = downloaded_rows(teacher)
    assert {row["choice"] for row in rows} == {"'=1+1", "-5", 'Größer, "viel"', "'@home"}
    assert rows[0]["lesson"] == "'+ε"
