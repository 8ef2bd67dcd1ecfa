import re
from dataclasses import replace

import pytest
from click.testing import CliRunner

from app import cli
from app.inputs.hive import Hive
from app.lessons.catalog import LessonCatalog, built_in_files
from app.lessons.folders import read_folder
from app.lessons.goals import goal_progress
from app.models import load_site
from beehive_core import Params
from tests.live import ROOT
from tests.pages import with_tables

READER = load_site().lesson_reader
FILES = built_in_files(READER)
EXAMPLE = re.search(r"```toml\n(.*?)```", (ROOT / "docs/lessons.md").read_text(), re.S)[1]


def folder_of(tmp_path, files):
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    return read_folder(READER, tmp_path)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_the_solver_bears_out_every_step_and_the_last_is_a_goal(path):
    *questions, last = READER.read(path).steps  # raises if a claim is false
    assert path.read_text().count("\nexpect = [") == len(questions)
    assert last.goal
    for step in *questions, last:
        assert step.hive_before != step.hive_after
        assert step.charts
        assert not re.search(r"\$|\bnan|undefined", step.question + step.explanation)
        moves_on_the_map = {"eps_q", "eps_w"} & set(step.controls)
        assert (
            (step.goal and step.topic.is_ours)
            or not moves_on_the_map
            or "map" in step.hidden_charts
        )


@pytest.mark.parametrize(
    ("lesson", "p", "met"),
    [
        ("queen", Params(eps_q=0.14, eps_w=1), True),
        ("queen", Params(eps_q=0.3, eps_w=1), False),
        ("queen", Params(eps_q=0.13, eps_w=1, k=500), False),  # by a control that is not on offer
        ("limits", Params(eps_q=0.96, eps_w=0.99), True),
        ("limits", Params(eps_q=0.99, eps_w=1), False),
    ],
)
def test_a_goal_is_checked_on_the_students_own_hive(lesson, p, met):
    step = LessonCatalog(READER).current().lessons[lesson].steps[-1]
    state = replace(with_tables(step.before, p), lesson=step.context(is_answered=False))
    assert goal_progress(step.topic, state).met == met


@pytest.mark.parametrize("link_texts", [{"lesson": "nope"}, {"lesson": "edge", "step": "9"}])
def test_an_unknown_lesson_or_step_is_named(link_texts):
    (message,) = LessonCatalog(READER).find(link_texts)[1]
    assert repr([*link_texts.values()][-1]) in message


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_teachers_copy_of_the_documented_example(tmp_path, encoding):
    (tmp_path / "7-Mine.toml").write_text(EXAMPLE, encoding, newline="\r\n")
    assert re.search(
        r"\d,\d{3}", read_folder(READER, tmp_path).lessons["mine"].steps[0].explanation
    )


@pytest.mark.parametrize(
    "typed",
    [
        re.sub(r'"(.*?)"', r"“\1”", EXAMPLE),
        re.sub(r'"(.*?)"', r"„\1“", EXAMPLE),
        EXAMPLE.replace(" = ", "\u00a0=\u00a0").replace("before\u00a0=\u00a0B", "before = B"),
        EXAMPLE.replace("0.6", "0,6").replace("0.3", "0,3"),
        EXAMPLE.replace(
            "before = { eps_q = 0.6, eps_w = 0.3 }", "before.eps_q = 0,6\nbefore.eps_w = 0,3"
        ),
    ],
)
def test_a_word_processors_lesson_means_the_same(tmp_path, typed):
    found = folder_of(tmp_path, {"a.toml": EXAMPLE, "b.toml": typed})
    assert found.rejected == []
    assert found.lessons["a"].steps == found.lessons["b"].steps


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("total > total_before", "total < total_before", "is false: the solver gives"),
        ("total > total_before", "total grows", "cannot read 'total grows'"),
        ("$total_before", "$totl", "'totl' is unknown"),
        ("u_q = 1,", "u_q = 0,", "from 0.01 to 100"),
        ("u_q = 1,", "amplitude = 1,", "'amplitude' is unknown"),
        ("explain", "explian", "'explian' is unknown"),
        ("answer = 1", "answer = 5", "answer must be from 1 to 2"),
        ("title =", "title", 'a line must look like key = "text"'),
        ('eggs"', "eggs", "lacks its closing quotation mark"),
    ],
)
def test_a_bad_lesson_is_left_out_with_its_file_line_and_cause(tmp_path, old, new, words):
    found = folder_of(tmp_path, {"mine.toml": EXAMPLE.replace(old, new, 1)})
    line = EXAMPLE[: EXAMPLE.index(old)].count("\n") + 1
    assert found.lessons == {}
    assert found.rejected[0].startswith(f"mine.toml, line {line}: ")
    assert words in found.rejected[0]


def test_an_undefined_fact_is_put_in_words(tmp_path):
    text = 'title = "T"\n[[step]]\nask = "?"\nafter = { eps_w = 0 }\nexplain = "$ratio drones"'
    explain = folder_of(tmp_path, {"a.toml": text}).lessons["a"].steps[0].explanation
    assert explain == "no meaningful number of drones"


def test_a_step_that_moves_nothing_covers_nothing(tmp_path):
    text = 'title = "T"\n[[step]]\nask = "Where is the star?"\nexplain = "On top."'
    assert folder_of(tmp_path, {"a.toml": text}).lessons["a"].steps[0].hidden_charts == []
    assert LessonCatalog(READER, tmp_path).find({"lesson": "2-queen"})[0].name == "queen"


def test_no_file_is_lost_or_out_of_order(tmp_path):
    names = ["10-x.toml", "7-y.toml", "z.toml.txt", "14-week.toml", "15-week.toml", "w.docx"]
    found = folder_of(tmp_path, dict.fromkeys(names, EXAMPLE))
    assert list(found.lessons) == ["y", "x", "14-week", "15-week", "z"]
    assert found.aliases["week"] == "15-week"  # as in the first release
    assert [text.split(":")[0] for text in found.rejected] == ["w.docx"]


def test_edits_and_a_lost_folder_are_noticed_without_a_restart(tmp_path):
    course, file = LessonCatalog(READER, tmp_path), tmp_path / "mine.toml"
    for title in "Cheaper", "Dearer":
        file.write_text(EXAMPLE.replace("Cheaper", title))
        assert course.current().lessons["mine"].title == f"{title} eggs"
    file.unlink()
    tmp_path.rmdir()
    assert "cannot be read" in course.current().rejected[0]
    assert len(course.current().lessons) == len(FILES)


def test_the_command_checks_a_folder(tmp_path):
    for name, text, code in ("good.toml", EXAMPLE, 0), ("bad.toml", "title", 1):
        (tmp_path / name).write_text(text)
        result = CliRunner().invoke(cli.beehive, ["lessons", str(tmp_path)])
        assert (result.exit_code, name in result.output) == (code, True)


@pytest.mark.parametrize("topic", READER.topics.values(), ids=lambda topic: topic.name)
def test_a_model_describes_exactly_the_facts_that_it_computes(topic):
    values = topic.material.compute_facts(Hive.of(topic.model, {}))
    names_in_its_text = set(re.findall(r"^(\w+)'? =", topic.model.definition, re.MULTILINE))
    assert values.keys() == topic.material.facts.keys() | names_in_its_text


@pytest.mark.parametrize("goal", ["region = G", "G = region"])
def test_a_goal_says_what_its_letter_means(tmp_path, goal):
    text = f'title = "T"\n[[step]]\nask = "?"\nexplain = "!"\ngoal = ["{goal}"]\n'
    text += "after = { eps_q = 0.95, eps_w = 1 }"
    (step,) = folder_of(tmp_path, {"a.toml": text}).lessons["a"].steps
    state = replace(step.before, lesson=step.context(is_answered=False))
    (line,) = goal_progress(step.topic, state).lines
    assert line.endswith(": F. The aim is G (dies out for lack of drones).")
