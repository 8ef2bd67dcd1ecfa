"""The gallery's sentences hold, and lessons can have equations."""

import re
from dataclasses import replace

import numpy as np
import pytest

from app.lessons.errors import LessonError
from app.lessons.goals import goal_progress
from app.models.equations.facts import LESSONS
from app.models.equations.reading import READER
from beehive_core import equations
from tests.core.equations.models import example
from tests.live import ROOT
from tests.student import unpacked

from .answers import SITE, hive_of

SHARES = np.arange(101) / 100
DOCUMENTED = re.findall(r"```toml\n(.*?)```", (ROOT / "docs/lessons.md").read_text(), re.DOTALL)[1]


def total(name, **settings):
    return example(name).scan(**settings).total


def test_the_gallery_has_a_map_and_a_sentence_for_each_example(client):
    examples = client.get("/_live/any/gallery?tab=equations").json["examples"]
    assert [each["name"] for each in examples] == list(equations.EXAMPLES)
    for each in examples:
        assert each["text"] == equations.example(each["name"])
        assert each["title"] == example(each["name"]).title
        cells = unpacked(each["cells"]["z"])
        assert np.mean(cells > 0.1 * cells.max()) > 0.1, each["name"]
    assert client.get("/_live/any/gallery?tab=seasons").status_code == 400


def test_logistic_crowding_gives_a_larger_best_hive_in_the_same_place():
    paper, logistic = (
        total(name, eps_q=SHARES, eps_w=SHARES[:, None]) for name in ("paper", "logistic")
    )
    assert logistic.argmax() == paper.argmax()
    assert logistic.max() > 2 * paper.max()


def test_stored_sperm_helps_a_generous_queen():
    assert total("stored-sperm", eps_q=0.8, eps_w=1) > 1.2 * total("paper", eps_q=0.8, eps_w=1)


def test_the_cape_bee_lives_with_selfish_workers():
    assert total("paper", eps_w=0) < 1 < 10_000 < total("cape-bee", eps_w=0)


def test_soldiers_ward_off_raids():
    assert total("termites", s=0.1) > total("termites", s=0)


def test_a_colony_collapses_if_its_foragers_die_too_fast():
    assert total("foragers", m=0.6) < 1 < 1000 < total("foragers")


def test_more_room_turns_the_preys_rest_into_a_cycle():
    text = equations.example("predators")
    assert "is at rest" in hive_of(text, eq__room=150)["verdict"]
    assert "is in a cycle" in hive_of(text, eq__room=400)["verdict"]
    assert "in a cycle of 365 days" in hive_of(equations.example("year"))["verdict"]


def read_lesson(tmp_path, text):
    path = tmp_path / "mine.toml"
    path.write_text(text, encoding="utf-8")
    return SITE.lesson_reader.read(path)


def progress_with(step, text):
    state = step.before.with_model(READER.model_of(text))
    return goal_progress(step.topic, replace(state, lesson=step.context(is_answered=False)))


def test_the_lesson_ends_with_a_goal_that_only_an_edit_reaches():
    step = SITE.lesson_reader.read(LESSONS.folder / "11-rules.toml").steps[-1]
    text = step.topic.model.definition
    assert step.has_editor
    assert text.splitlines()[step.first_rewritten_line - 1].startswith("d' = ")
    for spelling in "- E_d", "- 1 * E_d", "- 2 * E_d + E_d":
        assert progress_with(step, text.replace("- 2 * E_d", spelling)).met
    for wrong in "- 2 * E_d", "", "- 3 * E_d":
        assert not progress_with(step, text.replace("- 2 * E_d", wrong)).met
    assert not progress_with(step, text.replace("/ k", "/ 11900")).met


def test_the_documented_lesson_takes_any_text_that_meets_its_goal(tmp_path):
    (step,) = read_lesson(tmp_path, DOCUMENTED).steps
    assert progress_with(step, "K = 1000\nN' = K - N\nN(0) = 1").met
    lost_the_name = progress_with(step, "M' = 1000 - M\nM(0) = 1")
    assert lost_the_name.lines[0] == "○ N: –. The aim is over 990."


def test_a_goal_without_the_editor_cannot_be_reached_by_another_text(tmp_path):
    lesson = re.sub(r"rewrite = .*", "after = { r = 0.1535 }", DOCUMENTED)
    (step,) = read_lesson(tmp_path, lesson).steps
    assert not step.has_editor
    progress = progress_with(step, "N' = 1000 - N\nN(0) = 1")
    assert (progress.met, progress.lines[-1]) == (False, "○ Put the model's text back as it was.")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("N' = r * N\n", "N' = r N\n", "A product needs its sign"),
        ("(1 - N / 1000)", "(1 - N / K)", "K is not defined"),
        ("N' = r * N * (1 - N / 1000)", "# nothing", "must be one line that defines something"),
        ("N' = r * N * (1 - N / 1000)", "N' = (", "N' = \\("),
        ("N / 1000", "N / 2000", "'N < 1010' is false"),
    ],
)
def test_a_mistake_in_a_lessons_equations_is_named(tmp_path, old, new, message):
    with pytest.raises(LessonError, match=message):
        read_lesson(tmp_path, DOCUMENTED.replace(old, new))
