"""What one field of a lesson takes, its siblings take too, and a mistake comes with its remedy."""

from dataclasses import replace

import pytest
from click.testing import CliRunner

from app import cli
from app.lessons.goals import goal_progress
from tests.app.lessons.test_lessons import folder_of

EVOLUTION = 'model = "evolution"'
SEASONS = 'model = "seasons"'
EQUATIONS = 'model = "equations"'
STINGY = "after = { eps_w = 0.1 }"  # from 31,096 bees to 17,419
CHOICES = 'choices = ["Yes", "No"]'


@pytest.fixture
def read(tmp_path):
    def read(lines="", *, heading="", explain="So."):
        text = f'title = "T"\n{heading}\n[[step]]\nask = "?"\nexplain = "{explain}"\n{lines}'
        return folder_of(tmp_path, {"a.toml": text})

    return read


def only_step(found):
    assert found.rejected + found.doubts + found.notes == []
    return found.lessons["a"].steps[0]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("sons < 50 %", "sons < 0.5"),
        ("50% > sons", "0.5 > sons"),
        ("rest_eps_w>=100%", "rest_eps_w ≥ 1"),
        ("sons ≤ 1/3", "sons ≤ 0.3333333333333333"),
        ("policing == 90%", "policing = 0.9"),
        ("total > 30000 bees", "total > 30000"),
        ("total > 30 thousand", "total > 30000"),
        ("total > 3 × 10^4", "total > 30000"),
        ("total > 95% of best_total", "total > 0.95 best_total"),
        ("$total > 1.1 * $total_before", "total > 1.1 total_before"),
        ("-sons > –0.5", "-1 sons > -0.5"),
        # These spellings are in the fingerprints of running classes.
        ("total>1.10  total_before", "total>1.10  total_before"),
        ("total > 100% total_before", "total > 1 total_before"),
    ],
)
def test_each_spelling_of_a_goal_has_its_meaning(read, typed, meant):
    found = read(f'goal = "{typed}"\nafter = {{ policing = 0.9 }}', heading=EVOLUTION)
    assert only_step(found).goal == [meant]


@pytest.mark.parametrize("unit", ["K", "million"])
def test_a_unit_is_not_taken_for_a_multiplier(read, unit):
    question = only_step(
        read(f'unit = "{unit}"\nanswer = "300 {unit}"\ntolerance = "5 {unit}"')
    ).number
    assert (question.answer, question.tolerance.amount) == (300, 5)


def test_at_least_includes_the_limit_and_nothing_under_it(read):
    step = only_step(read('goal = "k >= 20000"\nafter = { k = 20000 }'))
    for k, mark in (19_999, "○"), (20_000, "✓"), (20_001, "✓"):
        state = replace(step.before.with_values({"k": k}), lesson=step.context(is_answered=False))
        (line,) = goal_progress(step.topic, state).lines
        assert line.startswith(mark)
        assert line.endswith("The aim is at least 20,000.")


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("250 bees", 250),
        ("1/4", 0.25),
        ("–0.5", -0.5),
        ("3.1 × 10^4", 31_000),
        ("-k", -10_000),
        ("2*k", 20_000),
        ("50% of k", 5_000),
    ],
)
def test_an_answer_and_a_hint_take_what_a_student_or_a_claim_may_write(read, typed, value):
    assert only_step(read(f'unit = "bees"\nanswer = "{typed}"')).number.answer == value
    lines = f'unit = "bees"\nanswer = 7\nhints = [{{ value = "{typed}", text = "No." }}]'
    assert only_step(read(lines)).number.hints[0].value == value


@pytest.mark.parametrize(
    ("typed", "words"), [("50 bees", "within 50"), ("+/- 5%", "within 5%"), ("1/2", "within 0.5")]
)
def test_so_does_a_tolerance(read, typed, words):
    step = only_step(read(f'unit = "bees"\nanswer = 900\ntolerance = "{typed}"'))
    assert step.number.tolerance.in_words == words


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ("total < 50%", "total is no share, so it takes no percentage"),
        ("total > 10k", "could mean 'total > 10000' or 'total > 10 k'"),
        ("1 < ratio < 9", "A claim is one comparison"),
        ("ratio != 1", "Compare with <, >, =, <= or >="),
        ("sons > 0", f"write {EVOLUTION} under the title"),
        ("total > 2 totl", "Perhaps you meant total"),
        ("time > 10 days", "If it is a unit, leave it out"),
        ("total > workers + drones", "'workers + drones' must be a number, a fact, or a multiple"),
        ("region = b", "Compare it by = with one of A, B"),
        ("total = B", "B is no number"),
        ("total_after > 1", "Write total, which is its value after the change"),
        ("answer = 3", "Only the expect of a step with a numeric answer"),
    ],
)
def test_an_unreadable_claim_is_named_with_its_cause(read, claim, words):
    (message,) = read(f'expect = "{claim}"\n{STINGY}').rejected
    assert message.startswith("a.toml, line 6: ")
    assert repr(claim) in message
    assert words in message


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        # Another model's names
        ("after = { amplitude = 1 }", f"write {SEASONS} under the title"),
        ("amplitude = 1", f"write {SEASONS} under the title. Then set it in before or after"),
        ('controls = "matings"', f"write {EVOLUTION} under the title"),
        ('chart = "kinship"', f"write {EVOLUTION} under the title"),
        ('hide = "comb"', f"write {SEASONS} under the title"),
        ('after = { view = "climate" }', f"write {SEASONS} under the title"),
        ('answer = "swarms"', f"write {SEASONS} under the title"),
        ('rewrite = "c = 1"', f"Write {EQUATIONS} under the title"),
        # Names in the wrong place
        ("after = { total = 5 }", "'total' is a result"),
        ('controls = "total"', "'total' is a result"),
        ('after = { x = "k" }', "a link may set 'x', but a step cannot"),
        ('after = { chart = "map" }', "Give it a line of its own"),
        ("eps_w = 0.1", "as in after = { eps_w = 0.5 }"),
        (SEASONS, "Move it under the title"),
        ('hide = "timeseries"', "Leave it out of chart instead"),
        # Missing keys, and values of the wrong kind
        (CHOICES, "answer is missing. Add the number of the right choice, from 1 to 2"),
        (f'answer = "No"\n{CHOICES}', "not 'No'. Write answer = 2."),
        ('goal = "ratio > 1"', "after is missing"),
        (f'goal = "ratio > 1"\n{STINGY}\n{CHOICES}', "either choices or a goal"),
        (f'controls = "k"\ngoal = "ratio > 1"\n{STINGY}', "Add eps_w to controls"),
        ('answer = "2"\nchoices = ["2", "4"]', "answer = 1 for the choice that reads so, or"),
        ('answer = "250 bees"', 'add unit = "bees"'),
        ('tolerance = "0.1 k"\nanswer = 250', "tolerance cannot name a fact"),
        ("new_page = 0", "must be true or false, not 0"),
    ],
)
def test_a_mistake_in_a_step_comes_with_its_remedy(read, lines, words):
    (message,) = read(lines).rejected
    assert message.startswith("a.toml, line 6: ")
    assert words in message


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ('eq = "N\' = 1"', f"write {EQUATIONS} under the title"),
        ('ask = "?"', "Start the step with a line [[step]]"),
        ("summary = 0", "not 0. Put it in quotation marks"),
    ],
)
def test_so_does_one_above_the_steps(read, heading, words):
    (message,) = read(heading=heading).rejected
    assert message.startswith("a.toml, line 2: ")
    assert words in message


def test_a_goals_text_is_told_why_it_cannot_quote_the_solution(read):
    (message,) = read(f'goal = "ratio > 1"\n{STINGY}', explain="$total bees").rejected
    assert "each student reaches the goal with a hive of her own. Write $total_before" in message


def test_a_name_that_a_rewrite_brings_does_not_exist_before_it(read):
    rewrite = 'rewrite = "z = 2 in [0, 3]"'
    (message,) = read(rewrite, heading=EQUATIONS, explain="$z_before").rejected
    assert "Only the step's rewrite brings z" in message
    (message,) = read(f"{rewrite}\nbefore = {{ z = 1 }}", heading=EQUATIONS).rejected
    assert "Set it in after" in message


def test_two_dollar_signs_are_one_in_every_text(tmp_path):
    text = 'title = "$$1"\nsummary = "$$2 or $3"\ntrack = "$$4"\n[[step]]\nask = "$$5"\n'
    text += 'explain = "$$k"\nanswer = 1\nunit = "$$"\nhints = [{ value = 2, text = "$$6" }]'
    found = folder_of(tmp_path, {"a.toml": text})
    lesson, step = found.lessons["a"], only_step(found)
    assert (lesson.title, lesson.summary, lesson.track) == ("$1", "$2 or $3", "$4")
    assert (step.question, step.explanation) == ("$5", "$k")
    assert (step.number.unit, step.number.hints[0].text) == ("$", "$6")


@pytest.mark.parametrize(
    ("heading", "lines", "words"),
    [
        ('summary = "Up to $total"', "", "line 2: $total is shown as it is written"),
        ("", 'hide = "policing"', f"write {EVOLUTION} under the title"),
        (SEASONS, 'after = { view = "phase" }', "'view' does nothing here"),
        ("", f'answer = 1\ngoal = "ratio > 1"\n{STINGY}', "a goal has no answer"),
        ("", 'answer = "100 workers"\nunit = "workers"', "100 times the fact workers"),
        ("", 'answer = 5\nunit = "%"\nhints = { value = "90 %", text = "No." }', "value = 90."),
        (EVOLUTION, 'answer = "sons"\nunit = "%"', 'Write answer = "100 sons"'),
    ],
)
def test_a_line_that_always_opened_still_passes_but_gets_a_note(
    read, tmp_path, heading, lines, words
):
    assert list(read(lines, heading=heading).lessons) == ["a"]
    result = CliRunner().invoke(cli.beehive, ["lessons", str(tmp_path)])
    assert result.exit_code == 0
    assert words in result.output
