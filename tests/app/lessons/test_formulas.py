"""Formulas in a lesson's text, which only a lesson that asks for them has."""

import pytest

from app.formulas.inline import plain_text, typeset_text
from tests.app.lessons.test_lessons import folder_of
from tests.app.views.test_lesson_screens import text_of


def read(tmp_path, ask, *, heading="formulas = true"):
    text = f'title = "T"\n{heading}\n[[step]]\nask = "{ask}"\nexplain = "So."'
    return folder_of(tmp_path, {"a.toml": text})


def tags_in(nodes):
    return [
        found
        for tag, _, content in nodes
        for found in [tag, *([] if isinstance(content, str) else tags_in(content))]
    ]


def test_a_lesson_that_does_not_ask_for_formulas_keeps_its_text(tmp_path):
    (step,) = read(tmp_path, "`a / b` and `{c} for $$5", heading="").lessons["a"].steps
    assert text_of(step.nodes(step.question)) == "`a / b` and `{c} for $5"


@pytest.mark.parametrize(
    ("text", "shown", "tag"),
    [
        ("So `w' = E_d - w / lambda_w`.", "So  w ′ = E d − w λ w .", "mfrac"),
        ("`0 <= x^2 ≈ 20000`", "0 ≤ x 2 ≈ 20,000", "msup"),
        ("`[1, -2; a, b]`", "1 − 2 a b", "mtable"),
        ("<b>`x`</b>", "<b> x </b>", "mi"),
    ],
)
def test_a_formula_is_typeset_and_the_rest_stays_text(text, shown, tag):
    nodes = typeset_text(text)
    assert text_of(nodes) == shown
    assert tag in tags_in(nodes)
    assert "b" not in tags_in(nodes)


def test_a_fact_in_a_formula_stays_one_number(tmp_path):
    (step,) = read(tmp_path, "`$slow_eigenvalue^2 < $total`, [`[$k; 1]`]").lessons["a"].steps
    assert plain_text(step.question) == "(-0.57)^2 < 31096, [[10000; 1]]"


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        ("Is `w = 2?", "lacks its closing `"),
        ("`w' = 2 w`", 'cannot read the formula "w\' = 2 w". A product needs its sign'),
        ("`w =`", "one of its sides"),
        ("`0,5`", "The comma in 0,5 is unclear"),
        ("`w)`", "It ends before ')'"),
        ("`[1, 2; 3]`", "rows of one length"),
        ("`$region`", "$region is 'F' here"),
    ],
)
def test_a_bad_formula_is_named_with_its_line(tmp_path, ask, words):
    (message,) = read(tmp_path, ask).rejected
    assert message.startswith("a.toml, line 4: step 1: ")
    assert words in message
