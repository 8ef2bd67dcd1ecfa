"""Links into the built-in lessons, and teachers' lesson files, keep their meaning."""

import pytest

from app.lessons.catalog import LessonCatalog

from . import product
from .frozen import ADDITIONS, load, step_settings

STEPS = load("steps.json")
TEACHERS_FOLDER = ADDITIONS / "lessons"
TEACHERS_LESSONS = load("lessons.json")

# The release's paths stopped a little short of their rests, and one step quotes their last digits.
CORRECTED_RESTS = {"0.541": "0.542", "0.628": "0.627", "26,692": "26,688", "32,101": "32,104"}
STEP_WITH_RESTS = TEACHERS_LESSONS["mates"]["steps"][0]
for released, corrected in CORRECTED_RESTS.items():
    STEP_WITH_RESTS["explain"] = STEP_WITH_RESTS["explain"].replace(released, corrected)


@pytest.mark.parametrize("lesson_and_step", STEPS)
def test_a_built_in_step_keeps_its_settings_and_its_answer(lesson_and_step):
    # Its wording may improve, as no link depends on that.
    name, number = lesson_and_step.split()
    lesson = product.read_lesson(name)
    step = lesson["steps"][int(number) - 1]
    found = step_settings(name, number) | {
        "model": lesson["model"],
        "choices": len(step["choices"]),
        "answer": step["answer"],
        "goal": step["goal"],
    }
    assert found == STEPS[lesson_and_step]


@pytest.mark.parametrize("name", TEACHERS_LESSONS)
def test_a_teachers_lesson_reads_the_same(name):
    lesson = product.read_lesson(name, TEACHERS_FOLDER)
    for number, step in enumerate(lesson["steps"], start=1):
        step.update(step_settings(name, number, TEACHERS_FOLDER))
    assert lesson == TEACHERS_LESSONS[name]


def test_a_step_keeps_the_fingerprint_under_which_a_running_class_has_its_votes(tmp_path):
    text = 'title = "T"\n[[step]]\nask = "How many?"\nanswer = 31096\nexplain = "So."\n'
    (tmp_path / "count.toml").write_text(text)
    lessons = LessonCatalog(product.SITE.lesson_reader, tmp_path).current().lessons
    assert lessons["energy"].step_fingerprints[::3] == ["0589777c4bce5824", "3cd5b3071c6009b8"]
    assert lessons["count"].step_fingerprints == ["2ba49c1744862c7d"]
