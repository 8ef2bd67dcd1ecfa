import re

import pytest

from app.lessons import BUILT_IN, load_lessons, read_lesson
from app.views.lessons import find
from app.views.tabs import SITE
from tests.live import ROOT

SCHEMA = SITE.schema
FILES = sorted(BUILT_IN.glob("*.toml"))
EXAMPLE = re.search(r"```toml\n(.*?)```", (ROOT / "docs/lessons.md").read_text(), re.S)[1]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_the_solver_bears_out_every_step(path):
    lesson = read_lesson(SCHEMA, path)  # raises if a claim is false
    assert path.read_text().count("\nexpect = [") == len(lesson.steps)
    for step in lesson.steps:
        assert step.before.params != step.after.params
        assert not re.search(r"\$|nan", step.ask + step.explain)


@pytest.mark.parametrize("keys", [{"lesson": "nope"}, {"lesson": "edge", "step": "9"}])
def test_a_bad_place_is_named(keys):
    (message,) = find(SCHEMA, load_lessons(SCHEMA), keys)[2]
    assert repr([*keys.values()][-1]) in message


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_teachers_copy_of_the_documented_example(tmp_path, encoding):
    (tmp_path / "7-Mine.toml").write_text(EXAMPLE, encoding, newline="\r\n")
    assert re.search(r"\d,\d{3}", load_lessons(SCHEMA, tmp_path)["mine"].steps[0].explain)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("total > total_before", "total < total_before", "is false: the solver gives"),
        ("total > total_before", "total grows", "cannot read 'total grows'"),
        ("$total_before", "$totl", "'totl' is unknown"),
        ("u_q = 1", "u_q = 0", "from 0.01 to 100"),
        ("explain", "explian", "'explian' is unknown"),
        ("answer = 1", "answer = 5", "answer must be from 1 to 2"),
        ("title =", "title", "line 1"),
    ],
)
def test_a_bad_lesson_is_explained_and_left_out(tmp_path, caplog, old, new, words):
    (tmp_path / "mine.toml").write_text(EXAMPLE.replace(old, new))
    assert len(load_lessons(SCHEMA, tmp_path)) == len(FILES)
    assert words in caplog.text
