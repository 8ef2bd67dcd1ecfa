"""A lesson file is read as it was meant, or else the teacher is told the line."""

import json
import tomllib

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from app import cli
from app.lessons.catalog import LessonCatalog
from app.lessons.folders import read_folder
from app.lessons.toml_text import parse_as_meant
from app.models import load_site
from app.views.lessons.layout import _list_of_lessons
from beehive_core import Params
from tests.pages import update_params

READER = load_site().lesson_reader
START = 'title = "T"\n[[step]]\nask = "?"\nexplain = "So."\n'
FIRST_OWN_LINE = 5  # after START
NO_BREAK = "\u00a0"
MARKS = [
    "“{}”",
    "„{}“",
    "„{}”",
    "”{}”",
    "»{}«",
    "«{}»",
    "« {} »",
    "«\u00a0{}\u00a0»",
    "«\u202f{}\u202f»",
    "‘{}’",
    "‚{}‘",
    "‹\u00a0{}\u00a0›",
    '“{}"',
    '"{}”',
]
WORDS = [
    "It’s the workers’ share",
    "She says “yes”, “no” or nothing",
    "Elle dit «\u00a0oui\u00a0», «\u00a0non\u00a0»",
    "Sie sagt „ja“, „nein“",
    "The ‘queen’, ‘king’ and “#1”",
    "Between 0,5 and 1.000, k = 5",
]


@pytest.fixture
def read(tmp_path):
    def read(lines, start=START):
        (tmp_path / "a.toml").write_text(start + lines + "\n")
        return read_folder(READER, tmp_path)

    return read


def only_step(found):
    assert found.rejected + found.doubts == []
    (step,) = found.lessons["a"].steps
    return step


def parsed(text):
    return parse_as_meant(text).table


@pytest.mark.parametrize(
    ("typed", "choices"),
    [
        ("[0,5, 1,5]", ["0,5", "1,5"]),
        ("[\n  0,5,\n  1,5,  # the right one\n]", ["0,5", "1,5"]),
        ("[0,5; 1,2]", ["0,5", "1,2"]),
        ("[“None”, 0,25, 0,5, 1]", ["None", "0,25", "0,5", "1"]),
        ("[1,000, 20,000]", ["1,000", "20,000"]),
        ("[1.000, 20.000]", ["1.000", "20.000"]),
        ("[10 000, 20’000]", ["10 000", "20’000"]),
        ("[12,5 %, 50%]", ["12,5 %", "50%"]),
        ('["Yes”, “No"]', ["Yes", "No"]),
        ("[“Yes”; “No”]", ["Yes", "No"]),
        ('["Say "a", "b" now", "No"]', ['Say "a", "b" now', "No"]),
        # Plain TOML keeps its meaning.
        ("[1,2,3]", ["1", "2", "3"]),
        ("[10,20]", ["10", "20"]),
        ("[100,200,300]", ["100", "200", "300"]),
        ("[0.50,1.5, 2]", ["0.5", "1.5", "2"]),
        ('["a",1,2]', ["a", "1", "2"]),
        ('["Say “a”, “b”", "« c », « d »"]', ["Say “a”, “b”", "« c », « d »"]),
    ],
)
def test_choices(read, typed, choices):
    assert only_step(read(f"choices = {typed}\nanswer = 2")).choices == choices


@pytest.mark.parametrize("marks", MARKS)
def test_any_quotation_marks_around_any_quotation(marks):
    for words in WORDS:
        text = marks.format(words)
        assert parsed(f"title = {text} # the “big” one") == {"title": words}
        assert parsed(f"choices = [{text}, {text}]") == {"choices": [words, words]}
        assert parsed(f"after = {{ a = {text}, b = {text} }}") == {
            "after": {"a": words, "b": words}
        }


@pytest.mark.parametrize(
    ("typed", "table"),
    [
        ("explain = “””One.\nTwo.”””", {"explain": "One.\nTwo."}),
        ("explain = “””One.”””", {"explain": "One."}),
        ("ask = “A \\“big\\” hive”", {"ask": "A “big” hive"}),
        (f'choices{NO_BREAK}= ["a “b”, “c”", "d"]', {"choices": ["a “b”, “c”", "d"]}),
        ("Beginner\u200b = True", {"beginner": True}),
        ("# A note\u2028answer = 1\vask = “?”", {"answer": 1, "ask": "?"}),
    ],
)
def test_other_habits_of_word_processors(typed, table):
    assert parsed(typed) == table


@settings(derandomize=True, max_examples=150)
@given(
    st.lists(st.lists(st.sampled_from([*WORDS, '"', "'", "\\", "\n", "#", "]", ", "])), max_size=3)
)
def test_proper_texts_keep_their_meaning(lists_of_words):
    texts = ["".join(words) for words in lists_of_words]
    toml = f"choices = {json.dumps(texts, ensure_ascii=False)}"
    assert parsed(toml) == tomllib.loads(toml)


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [
        *(("k", text, 1e4) for text in ("10.000", "10,000", "10’000", "10\u202f000", "1,0e4")),
        *(("eps_w", text, 0.5) for text in ("0,5", ",5", ".5", "50 %", "0.500")),
        ("eps_w", "1.000", 1),
        ("k", "1.250.000", 1_250_000),
        ("lambda_w", "45.125", 45.125),
    ],
)
def test_settings_and_claims_read_a_number_as_a_flag_does(read, name, typed, value):
    assert update_params(Params(), {name: typed}) == (Params(**{name: value}), [])
    claim = f'expect = "{name} = {typed}"'
    for setting in f"after = {{ {name} = {typed}, u_q = 1,5 }}", f"after.{name} = {typed}":
        assert only_step(read(f"{setting}\n{claim}")).after.values[name] == value


@pytest.mark.parametrize("claim", ["total > 10.000", "total > 31 000", "total > 50 % total_before"])
def test_a_claim_that_is_true_however_it_is_read_passes(read, claim):
    assert only_step(read(f'expect = "{claim}"')).goal == []


def test_a_goal_keeps_the_number_that_was_meant(read):
    step = only_step(read('after = { k = 30000 }\ngoal = ["k > 20.000", "total > 50 000"]'))
    assert step.goal == ["k > 20000", "total > 50000"]


@pytest.mark.parametrize(
    ("lines", "line", "words"),
    [
        ("after = { w0 = 1.000 }", 0, "'1.000' could mean 1 or 1000"),
        ("[step.after]\nk = 5000\nw0 = 1.000", 2, "'1.000' could mean 1 or 1000"),
        ("choices = [1,2, 3,4]\nanswer = 1", 0, '1, 2, 3, 4 or else "1,2", "3,4"'),
        ("choices = [0,5,1,5]\nanswer = 1", 0, "Put each number in quotation marks"),
        ("choices = [0,5,0,2,1]\nanswer = 1", 0, "Put each number in quotation marks"),
        ("choices = [„Ja, „Nein“, „Gut“]\nanswer = 2", 0, "a quotation mark is missing"),
        ("choices = [« Oui, « Non », « Bof »]\nanswer = 2", 0, "a quotation mark is missing"),
        ("choices = [„Ja“, Nein“, „Gut“]\nanswer = 2", 0, "a quotation mark is missing"),
        ('choices = ["Ja", "Nein, "Gut"]\nanswer = 2', 0, "a quotation mark is missing"),
        ("choices = [0,5, 1,5]\nanswer = 4", 1, "read as ['0,5', '1,5']"),
        ("choices = [false, true]\nanswer = true", 1, "the number of the right choice"),
        ("choices = [“Yes,” “No”]\nanswer = 1", 0, "Put a comma between them"),
        ('expect = "total > 40.000"', 0, "'total > 40' or 'total > 40000'"),
        ('goal = "ratio > 1.000"\nafter = { eps_w = 0.15 }', 0, "'ratio > 1' or 'ratio > 1000'"),
    ],
)
def test_an_unclear_file_that_once_opened_still_does_and_is_named(read, lines, line, words):
    found = read(lines)
    (message,) = found.doubts
    assert message.startswith(f"a.toml, line {FIRST_OWN_LINE + line}: ")
    assert words in message
    assert message.endswith("the whole file is read as an earlier release read it.")
    assert (list(found.lessons), found.rejected) == (["a"], [])


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("after = { w0 = 1,000 }", "'1,000' could mean 1 or 1000"),
        ('after = { w0 = 1.000 }\nexpect = "w0 > 500"', "'1.000' could mean 1 or 1000"),
        ("choices = [1,000,2,000]\nanswer = 1", "Put each number in quotation marks"),
        ("choices = [100 200 300]\nanswer = 1", "has no commas"),
        ('answer = „1“\nchoices = ["A", "B"]', "Write it without quotation marks"),
        ('expect = "total < 40.000"', "'total < 40' or 'total < 40000'"),
        ('expect = "total > 50 %"', "cannot read"),
    ],
)
def test_an_unclear_file_that_never_opened_is_left_out(read, lines, words):
    found = read(lines)
    (message,) = found.rejected
    assert message.startswith(f"a.toml, line {FIRST_OWN_LINE}: ")
    assert words in message


EVOLUTION_START = 'title = "T"\nmodel = "evolution"\n[[step]]\nask = "?"\n'
# Release fbe9b76 ended this step's path at 0.847, short of its rest at 0.877.
SLOW_SLIDE = "before = { policing = 1 }\nafter = { policing = 0.55 }\n"


def test_a_claim_that_held_before_a_correction_opens_with_todays_numbers(read):
    lines = SLOW_SLIDE + 'explain = "$rest_eps_w"\nexpect = "rest_eps_w < 0.86"'
    found = read(lines, start=EVOLUTION_START)
    assert "'rest_eps_w < 0.86' is false: the solver gives 0.8765" in found.doubts[0]
    assert found.lessons["a"].steps[0].explanation == "0.877"


def test_a_goal_that_was_met_before_a_correction_opens(read):
    found = read(SLOW_SLIDE + 'explain = "So."\ngoal = "rest_eps_w < 0.86"', start=EVOLUTION_START)
    assert found.lessons["a"].steps[0].goal == ["rest_eps_w < 0.86"]


def test_a_claim_about_evolution_that_never_held_is_left_out(read):
    found = read(SLOW_SLIDE + 'explain = "So."\nexpect = "rest_eps_w < 0.8"', start=EVOLUTION_START)
    assert (found.lessons, found.doubts) == ({}, [])
    assert "is false" in found.rejected[0]


def test_the_command_refuses_what_the_page_opens_with_a_warning(read, tmp_path):
    (message,) = read("after = { w0 = 1.000 }").doubts
    result = CliRunner().invoke(cli.beehive, ["lessons", str(tmp_path)])
    assert (result.exit_code, result.output) == (1, f"unclear   {message}\n")

    offered = LessonCatalog(READER, tmp_path).current()
    assert offered.lessons["a"].steps[0].after.values["w0"] == 1
    assert [name for name, lesson in offered.lessons.items() if lesson.doubt] == ["a"]
    mistakes = _list_of_lessons(offered)[-1]
    heading, messages = mistakes.children
    assert (heading.children, messages.children[0].children) == ("Perhaps misread", message)


def test_a_parameter_is_written_alike_before_and_after(read):
    start = 'title = "T"\nmodel = "evolution"\n[[step]]\nask = "?"\n'
    lines = (
        "before = { eps_q = 0.1325, policing = 0.1325 }\n"
        'explain = "$eps_q $eps_q_before $policing $policing_before"'
    )
    assert only_step(read(lines, start)).explanation == "0.1325 0.1325 0.1325 0.1325"
