"""Free play and goals: what students start from, and what the teacher's map is told."""

import pytest

from tests.class_members import ClassStudent, ClassTeacher
from tests.student import Refused

GOAL = "?lesson=queen&step=4"


def test_free_play_hands_out_her_hive_but_not_her_display_options_or_her_words(post):
    teacher = ClassTeacher(post)
    teacher.go("?tab=seasons&k=500&x=k&present=1&wall=map&pin=eps_q:0.2;name:Secret&note=hello")
    screen = ClassStudent(post, teacher.code).snapshot["place"]
    assert screen["link"] == "?tab=seasons&k=500.0&x=k"


def test_the_same_hive_handed_out_again_is_a_new_screen_but_a_retry_is_not(post, let_pass):
    teacher = ClassTeacher(post)
    screens = []
    for serial in 1, 1, 2:
        screens.append(teacher.send("go", link="?tab=explore", serial=serial)["place"])
        let_pass(seconds=1)
    first, retry, second = screens
    assert first == retry != second


@pytest.mark.parametrize("link", ["?tab=paper", "?tab=lessons", "?k=-1", "?lesson=energy&step=99"])
def test_a_class_goes_only_to_a_screen_that_exists(post, link):
    teacher = ClassTeacher(post)
    before = teacher.watch()
    with pytest.raises(Refused, match="400"):
        teacher.go(link)
    assert teacher.watch() == before


def test_a_goal_stays_reached_until_the_student_is_on_another_screen(post):
    teacher = ClassTeacher(post, GOAL)
    student = ClassStudent(post, teacher.code)
    student.move_hive(eps_q=0.13, eps_w=1, is_at_goal=True)
    student.move_hive(eps_q=0.5)
    for link in GOAL, f"{GOAL}&guess=0":
        (hive,) = teacher.go(link)["hives"]
        assert hive["values"] == {"eps_q": 0.5}
        assert (hive["isAtGoal"], hive["hasReachedGoal"]) == (False, True)

    assert teacher.go("?lesson=edge&step=4")["hives"] == []
    student.follow()
    student.move_hive(eps_q=0.5)
    (hive,) = teacher.watch()["hives"]
    assert not hive["hasReachedGoal"]
    student.send("leave")
    assert teacher.watch()["hives"] == []


@pytest.mark.parametrize(
    "values", [{"name": 1}, {"k": "Hello"}, {"k": float("nan")}, {"k": 10**400}, {"k": None}, [1]]
)
def test_a_hive_is_nothing_but_numbers(post, values):
    teacher = ClassTeacher(post, "?tab=explore")
    student = ClassStudent(post, teacher.code)
    with pytest.raises(Refused, match="400"):
        student.follow(hive={"screen": "explore", "values": values})
    assert teacher.watch()["hives"] == []
