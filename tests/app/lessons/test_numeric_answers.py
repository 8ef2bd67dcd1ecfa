"""A numeric answer is read as people type it, and its author is told of each mistake."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.lessons.catalog import LessonCatalog
from app.lessons.number_question import write_number
from app.lessons.typed_numbers import read_typed_number
from app.views.edits import open_link
from beehive_core import ParameterError, Params, equilibrium
from tests.app.lessons.test_lessons import READER, folder_of
from tests.app.views.test_lesson_screens import SITE, text_of
from tests.live import ROOT

START = 'title = "T"\n[[step]]\nask = "How many?"\nexplain = "So."\n'
FIRST_OWN_LINE = 5  # after START
HINT = 'hints = [{ value = "workers", text = "Only $workers are workers." }]'


@pytest.fixture
def read_step(tmp_path):
    def read_step(lines):
        found = folder_of(tmp_path, {"a.toml": START + lines})
        assert found.rejected + found.doubts == []
        return found.lessons["a"].steps[0]

    return read_step


@pytest.mark.parametrize(
    ("answer", "spellings"),
    [
        (31096, ["31096", "31,096", "31.096", "31 096", "31\u202f096", "31'096", "31.096,0"]),
        (31096, ["31,096 bees", "31096 Bienen.", "≈ 31,096", "N = 31096", "about 31096", "31096."]),
        (31000, ["3.1e4", "3,1E+4", "31k", "31 K bees", "31 thousand", "3.1 × 10^4", "3,1·10⁴"]),
        (-0.58, ["-0.58", "−0,58", "–.58", "- 0.58", "-58%", "-29/50", "-0.58 per step"]),
        (58, ["58 %", "５８"]),
        (0.001, ["10^-3", "10⁻³", "1/1,000", "1 / 1000"]),
        (20000, ["2k", "2 k"]),  # twice the hive's k
    ],
)
def test_each_spelling_of_the_answer_is_right(read_step, answer, spellings):
    question = read_step(f"answer = {answer}\ntolerance = 0").number
    for spelling in spellings:
        typed = question.read(spelling)
        assert question.value_of(typed) == pytest.approx(answer), spelling
        assert question.is_right(question.value_of(typed))
        assert question.read(typed.text) == typed  # as a link or a class reads it again


@pytest.mark.parametrize(
    "text", ["many", "1 2", "1,00,0", "1/0", "3-4", "2 pi", "nan", "inf", "1e999", "½", "9" * 61]
)
def test_unreadable_text_is_named_with_a_remedy(text):
    with pytest.raises(ParameterError, match=r"^'.*(like 1500|under 1e100)"):
        read_typed_number(text)


@given(st.text("0123456789.,-+e/%k ^×⁴bees=", max_size=12))
def test_any_text_is_refused_or_reads_the_same_again(text):
    try:
        typed = read_typed_number(text)
    except ParameterError:
        return
    assert read_typed_number(typed.text) == typed


@pytest.mark.parametrize(
    ("lines", "right", "wrong"),
    [
        ("answer = 200", [198, 202], [197.9, 202.1]),
        ("answer = -200\ntolerance = 5 %", [-190, -210], [-189, 200]),
        ("answer = 0,3\ntolerance = 0,1", [0.2, 0.4], [0.41]),
        ('answer = 0\ntolerance = "±2"', [0, -2], [3]),
        ('answer = "2 k"', [20000], [2000]),
    ],
)
def test_a_tolerance_is_absolute_or_relative(read_step, lines, right, wrong):
    question = read_step(lines).number
    assert [value for value in right + wrong if question.is_right(value)] == right


def test_the_solver_supplies_an_answer_and_a_hint(read_step):
    question = read_step(f'answer = "total"\nunit = "bees"\n{HINT}').number
    at_rest = equilibrium(Params())
    assert question.answer == pytest.approx(at_rest.total)
    assert question.written_answer == f"{at_rest.total:,.0f} bees"
    assert question.hint_for(at_rest.workers + 1) == f"Only {at_rest.workers:,.0f} are workers."
    assert question.hint_for(5) == ""


def test_the_documented_example_opens(tmp_path):
    section = (ROOT / "docs/lessons.md").read_text().partition("## A numeric answer")[2]
    example = re.search(r"```toml\n(.*?)```", section, re.S)[1]
    (step,) = folder_of(tmp_path, {"a.toml": example}).lessons["a"].steps
    assert step.number.hint_for(5000) == "Crowding only begins there."


@given(value=st.floats(-1e100, 1e100), share=st.sampled_from([0, 1e-6, 0.01]))
def test_a_number_is_written_within_the_error_that_is_allowed(value, share):
    written = write_number(value, error=share * abs(value))
    read = float(written.replace(",", "").replace("−", "-"))
    assert read == pytest.approx(value, rel=share + 1e-14, abs=1e-300)


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("tolerance = 5", "tolerance needs an answer"),
        ('tolerance = 5\nchoices = ["A", "B"]\nanswer = 1', "not for choices or a goal"),
        ("tolerance = -1\nanswer = 5", "must be 0 or more"),
        ('tolerance = "near"\nanswer = 5', "tolerance must be a number such as 2.5, not 'near'"),
        ("tolerance = 2%\nanswer = 0", "needs a tolerance that is no percentage"),
        ("answer = nan", "answer must be a number such as 2.5, not 'nan'"),
        ("answer = 31,096", "could mean 31096 or 31.096"),
        ('answer = "totl"', "'totl' is unknown"),
        ('answer = "region"', "the solver gives 'F' for region"),
        ('answer = "half_life"\nafter = { eps_w = 0 }', "the solver gives no value for half_life"),
        ('expect = "answer = total"\nanswer = 30000\nunit = "bees"', "is false: the solver gives"),
        ('hints = [{ value = 101, text = "No." }]\nanswer = 100', "101 can never show"),
        ('hints = ["Think."]\nanswer = 100', "a hint has a value and a text"),
        ('hints = [{ value = 5, text = "" }]\nanswer = 100', "a hint has a value and a text"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, lines, words):
    (message,) = folder_of(tmp_path, {"a.toml": START + lines}).rejected
    assert message.startswith(f"a.toml, line {FIRST_OWN_LINE}: ")
    assert words in message


@pytest.mark.parametrize(
    "lines", ["answer = 0", 'answer = 1\ngoal = ["total < k"]\nafter = { eps_w = 0 }']
)
def test_an_answer_that_meant_nothing_still_asks_for_no_number(read_step, lines):
    assert read_step(lines).number is None


def test_a_link_answers_the_step_and_nothing_before_it_has_the_answer(tmp_path):
    (tmp_path / "a.toml").write_text(f"{START}answer = 31096\n{HINT}")
    catalog = LessonCatalog(READER, tmp_path)

    def opened(query):
        reply = open_link(SITE, catalog, f"?lesson=a&{query}")
        return (
            reply["changes"],
            text_of(reply["changes"]["stepDisplay"]["panel"]),
            reply["problems"],
        )

    changes, _, (problem,) = opened("guess=0&typed=lots")
    assert (changes["guess"], changes["stepDisplay"]["kind"]) == ("", "prediction")
    assert "'lots'" in problem
    assert "31096" not in str(changes).replace(",", "")

    changes, text, _ = opened("typed=31.000+bees")
    assert (changes["guess"], changes["typed"]) == ("0", "31.000")
    assert "31,000 Your answer ✓ Right: 31,096." in text
    assert "0 Your answer ✗ Not quite.  The answer is 31,096." in opened("typed=0")[1]
    assert "are workers.  The answer is" in opened(f"typed={equilibrium(Params()).workers}")[1]
    assert "0.333333 Your answer" in opened("typed=1/3")[1]
    assert "Your answer" not in opened("guess=0")[1]
