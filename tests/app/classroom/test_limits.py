"""Codes, the limits on students, classes and wrong codes, and how long a class is kept."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.classroom.classes import MAX_CLASSES
from app.classroom.codes import MAX_WRONG_CODES
from app.classroom.roster import MAX_STUDENTS
from tests.class_members import ClassStudent, ClassTeacher, Member, posting_to_app
from tests.live import ROOT, until
from tests.student import Refused

WRONG_CODE = "AAAAAA"  # no code has a vowel


def stored_bytes(classes_dir):
    return b"".join(path.read_bytes() for path in classes_dir.iterdir())


def guess_wrong(post, times):
    for _ in range(times):
        with pytest.raises(Refused, match=f"410 There is no class '{WRONG_CODE}'.*lessons"):
            ClassStudent(post, WRONG_CODE)


def test_the_limits_are_those_of_the_manual():
    manual = (ROOT / "docs/deploy.md").read_text()
    for limit in f"{MAX_STUDENTS} students", f"{MAX_CLASSES} classes", f"{MAX_WRONG_CODES} wrong":
        assert f"| {limit}" in manual


def test_a_code_is_short_and_may_be_typed_in_any_case_and_spacing(post):
    teacher = ClassTeacher(post)
    code = teacher.code
    assert re.fullmatch("[A-Z]{6}", code)
    for typed in code.lower(), code.title(), f" {code[:3]} {code[3:]}.":
        assert ClassStudent(post, typed).code == code
    assert teacher.watch()["size"] == 3
    with pytest.raises(Refused, match="A code has 6 letters"):
        ClassStudent(post, code[:4])


def test_wrong_codes_are_rate_limited_but_shut_out_no_link_and_no_member(app, post, let_pass):
    teacher = ClassTeacher(post)
    member = ClassStudent(post, teacher.code)
    guess_wrong(post, MAX_WRONG_CODES - 1)
    ClassStudent(post, teacher.code)
    guess_wrong(post, 1)
    for code in WRONG_CODE, teacher.code:
        with pytest.raises(Refused, match=r"429 Too many wrong codes.*QR code"):
            ClassStudent(post, code)

    member.vote(1)
    Member(post).admit("enter", code=teacher.code, ticket=teacher.credentials["ticket"])
    teacher.admit("enter", ticket="")
    ClassStudent(posting_to_app(app, address="192.0.2.7"), teacher.code)
    let_pass(seconds=61)
    ClassStudent(post, teacher.code)


@pytest.mark.parametrize("route", ["follow", "vote", "vote-at-own-pace", "leave", "watch", "end"])
def test_no_other_route_tells_a_right_code_from_a_wrong_one(post, route):
    teacher = ClassTeacher(post)

    def reply_to(code):
        try:
            return Member(post).send(route, code=code, choice=1, round=1)
        except Refused as refusal:
            return str(refusal)

    assert reply_to(teacher.code) == reply_to(WRONG_CODE)
    assert teacher.watch()["size"] == 0


@pytest.mark.slow
def test_a_full_class_refuses_one_more_until_a_student_has_gone(post, let_pass):
    teacher = ClassTeacher(post)
    students = [ClassStudent(post, teacher.code) for _ in range(MAX_STUDENTS)]
    with pytest.raises(Refused, match="403 This class is full: it has 500 students"):
        ClassStudent(post, teacher.code)
    for student in students:
        student.vote(1)
    students[0].send("leave")
    newcomer = ClassStudent(post, teacher.code)
    with pytest.raises(Refused, match="403"):  # the leaver's vote still counts
        newcomer.vote(1)
    let_pass(minutes=11)
    ClassStudent(post, teacher.code)
    assert students[1].follow()["poll"]["choice"] == 1
    assert teacher.watch()["poll"]["voted"] == MAX_STUDENTS


@pytest.mark.slow
def test_a_full_server_replaces_only_a_class_that_nobody_uses(post, let_pass):
    def assert_full():
        with pytest.raises(Refused, match="429 This server already has 200 classes"):
            ClassTeacher(post)

    abandoned, waiting, *teachers = [ClassTeacher(post) for _ in range(MAX_CLASSES)]
    students = [ClassStudent(post, teacher.code) for teacher in teachers]
    assert_full()
    let_pass(minutes=2)
    waiting.watch()  # her page is open, though nobody has joined yet
    ClassStudent(post, ClassTeacher(post).code)
    with pytest.raises(Refused, match="410"):
        abandoned.watch()
    assert_full()

    ClassStudent(post, waiting.code)
    let_pass(minutes=29)
    students[0].vote(1)
    ClassTeacher(post)
    assert teachers[0].watch()["poll"]["voted"] == 1
    with pytest.raises(Refused, match="410"):
        teachers[1].watch()


def test_an_ended_class_leaves_nothing_behind(post, classes_dir):
    teacher = ClassTeacher(post)
    student = ClassStudent(post, teacher.code)
    student.vote(1)
    traces = [teacher.code.encode(), b"It dies out"]
    assert all(trace in stored_bytes(classes_dir) for trace in traces)
    teacher.send("end")
    assert not any(trace in stored_bytes(classes_dir) for trace in traces)
    with pytest.raises(Refused, match="410 The class has ended"):
        student.follow()


def test_a_class_is_deleted_after_twelve_idle_hours_even_if_its_pages_stay_open(
    make_app, tmp_path, let_pass
):
    app = make_app()  # the shared one may have swept lately
    post = posting_to_app(app)
    classes_dir = tmp_path / "cache/classes"
    teacher = ClassTeacher(post)
    student = ClassStudent(post, teacher.code)
    let_pass(hours=11)
    student.vote(1)
    let_pass(hours=11, minutes=59)
    teacher.watch()
    student.follow()
    let_pass(minutes=2)
    with pytest.raises(Refused, match="410"):
        student.follow()
    let_pass(minutes=10)
    app.test_client().get("/healthz")
    until(lambda: teacher.code.encode() not in stored_bytes(classes_dir))


def test_turned_off_there_is_no_route_or_control_and_old_classes_still_expire(
    make_app, post, classes_dir, let_pass
):
    teacher = ClassTeacher(post)
    let_pass(hours=13)
    without = make_app(BEEHIVE_CLASSES="0", BEEHIVE_CACHE_DIR=str(classes_dir.parent))
    assert teacher.code.encode() not in stored_bytes(classes_dir)
    with pytest.raises(Refused, match="404"):
        ClassTeacher(posting_to_app(without))
    layout = without.test_client().get("/_dash-layout").text
    assert "start-class" not in layout
    assert "class-code-field" not in layout


@pytest.mark.parametrize(
    "change",
    [
        {"key": "short"},
        {"key": None},
        {"code": 7},
        {"choice": 0},
        {"choice": 4},
        {"choice": 10**30},
        {"choice": "1"},
        {"choice": True},
        {"round": None},
    ],
    ids=str,
)
def test_a_malformed_vote_is_refused_and_not_counted(post, change):
    teacher = ClassTeacher(post)
    student = ClassStudent(post, teacher.code)
    vote = {"fingerprint": student.snapshot["place"]["fingerprint"], "round": 1, "choice": 1}
    with pytest.raises(Refused, match="400"):
        student.send("vote", **vote | change)
    assert teacher.watch()["poll"]["voted"] == 0


def test_many_votes_at_once_all_count(post):
    teacher = ClassTeacher(post)
    students = [ClassStudent(post, teacher.code) for _ in range(30)]
    with ThreadPoolExecutor(len(students)) as pool:
        replies = list(pool.map(lambda student: student.vote(1), 2 * students))
    assert {reply["poll"]["choice"] for reply in replies} == {1}
    assert teacher.watch()["poll"]["voted"] == 30
