"""A damaged database is replaced with a warning, and never goes on failing or miscounting."""

import sqlite3
from contextlib import closing, suppress

import pytest

from app.classroom.database import Database
from tests.app.classroom.test_faults import until_answered
from tests.class_members import ClassStudent, ClassTeacher
from tests.student import Refused

NUMERIC_QUESTION = "?lesson=nullclines&step=3"
DAMAGE_LENGTH = 16  # bytes


@pytest.fixture
def members(post):
    """A teacher and a student, who between them have put a row into each of a class's tables."""
    teacher = ClassTeacher(post, NUMERIC_QUESTION)
    student = ClassStudent(post, teacher.code)
    student.credentials["serial"] = 1
    student.vote("27047.123456789012345")
    student.move_hive(k=500.123456789012)
    teacher.number_line()
    return teacher, student


@pytest.fixture
def path(members, classes_dir):
    (path,) = classes_dir.glob("*.sqlite")
    return path


def replace_file(path, content):
    """Write under a new inode, so that no open connection answers from its own cache."""
    other = path.with_suffix(".other")
    other.write_bytes(content)
    other.replace(path)


def overwritten(content, *, at, byte):
    return content[:at] + DAMAGE_LENGTH * byte + content[at + DAMAGE_LENGTH :]


def stored_texts(path):
    """Return the texts of every row. Damage to numbers alone cannot be noticed."""
    with closing(sqlite3.connect(path)) as connection:
        tables = connection.execute(
            "SELECT name FROM sqlite_master WHERE type = 'table'"
        ).fetchall()
        rows = [row for (table,) in tables for row in connection.execute(f"SELECT * FROM {table}")]
    return [[cell for cell in row if isinstance(cell, str)] for row in rows]


@pytest.mark.parametrize(
    ("place", "byte"),
    [
        (b'"link": "?lesson', b"\0"),
        (b'"link": "?lesson', b"x"),
        (b'lesson_title": "', b"\0"),
        (b'lesson_title": "', b"\xff"),
        (b'"k": 500.1234567', b"\0"),
        (b'"k": 500.1234567', b"x"),
        (b"27047.1234567890", b"\0"),
        (b"wording TEXT NOT", b"\xff"),
    ],
)
def test_a_request_that_meets_damage_starts_afresh(post, members, path, caplog, place, byte):
    teacher, student = members
    content = path.read_bytes()
    replace_file(path, overwritten(content, at=content.index(place), byte=byte))
    with pytest.raises(Refused, match="410 This server does not have your class"):
        until_answered(lambda: [teacher.watch(), student.follow()])
    assert [record.levelname for record in caplog.records] == ["WARNING"]
    assert "were damaged" in caplog.text
    assert ClassStudent(post, ClassTeacher(post).code).vote(1)["poll"]["choice"] == 1


def test_wherever_sixteen_zeros_land_a_start_notices_or_no_row_or_text_is_lost(path):
    content = path.read_bytes()
    stored = stored_texts(path)
    database = Database(path.parent)
    database.check()
    assert stored_texts(path) == stored

    starts = range(0, len(content) - DAMAGE_LENGTH, DAMAGE_LENGTH - 1)
    damaged_files = {overwritten(content, at=start, byte=b"\0") for start in starts}
    assert len(damaged_files) > 100
    for damaged in damaged_files:
        replace_file(path, damaged)
        database.check()
        assert not path.exists() or stored_texts(path) == stored


def test_a_start_looks_through_the_whole_file(members, path, make_app, caplog):
    content = path.read_bytes()
    replace_file(path, overwritten(content, at=content.index(b"27047.1234567890"), byte=b"\0"))
    make_app(BEEHIVE_CACHE_DIR=str(path.parent.parent))
    assert "were damaged" in caplog.text
    assert not path.exists()


def test_no_text_of_a_users_passes_for_damage(post, members, lessons_dir, caplog):
    _, student = members
    for text in "5\0", "\0 5", "5 k\0", "5\ud800":
        with pytest.raises(Refused, match="400"):
            student.vote(text)
    with pytest.raises(Refused, match="400"):
        student.follow(hive={"screen": "a\0", "values": {}})

    (lessons_dir / "odd.toml").write_text(
        'title = "A\\u0000"\nsummary = "Odd."\n[[step]]\nask = "Which\\u0000?"\n'
        'choices = ["Yes", "No"]\nanswer = 1\nexplain = "That."\n'
    )
    teacher = ClassTeacher(post, "?lesson=odd&guess=0")
    latecomer = ClassStudent(post, teacher.code)
    latecomer.credentials["serial"] = 1
    for _ in range(2):
        with pytest.raises(Refused, match="409"):
            latecomer.vote(1)
    assert caplog.records == []


def test_a_field_from_a_later_release_deletes_no_class(post, members, path):
    bystander = ClassTeacher(post)
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute(
            "UPDATE classes SET place = json_set(place, '$.later', 1) WHERE code = ?",
            (members[0].code,),
        )
    with suppress(Refused):
        members[0].watch()
    assert bystander.watch()["size"] == 0
