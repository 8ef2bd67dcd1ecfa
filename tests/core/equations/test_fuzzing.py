"""Seeded random texts: each is read or refused with a place, and what is read survives printing."""

import random
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from beehive_core import equations
from beehive_core.equations.reader.lines import MAX_CHARACTERS
from beehive_core.equations.reader.spelling import split_lines
from tests.live import ROOT

from .models import example, random_formula

PIECES = [
    *"+-*/^()[],=';#.:_%|\\ \n\r\t0123456789wdtek",
    *"εληπ−×·′’²⁻₀½𝑤ˣ\u00a0\u200b\ufeff\u2028\x00é蜂",
    *("**", ":=", " in ", "[0, 1]", "(0)", "/dt", "min(", "exp(", "log", "1e308", "1e-320"),
    *("total", "t_end", "pi", "lambda", "\nw' = ", "\na = ", "__import__('os')"),
]


def check_refusal(text, error):
    assert error.line >= 1
    assert 1 <= error.column <= len(split_lines(text)[error.line - 1]) + 1
    assert error.problem.endswith((".", "?"))


def check_read_or_refused(text):
    """Return the model, or None if the text is refused."""
    try:
        model = equations.read(text)
    except equations.EquationError as error:
        check_refusal(text, error)
        return None
    again = equations.read(str(model))
    assert (again, str(again), again.parameters) == (model, str(model), model.parameters)
    return model


def mutated(text, rng):
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(text))
        text = text[:start] + rng.choice(["", *PIECES]) + text[start + rng.choice([0, 0, 1, 4]) :]
    return text


def test_damaged_examples_are_read_or_refused_and_then_solved_or_failed():
    rng = random.Random(1)
    texts = [
        "\n".join(line.partition("#")[0].strip() for line in str(example(name)).splitlines())
        for name in ("paper", "termites", "foragers")
    ]
    models = [check_read_or_refused(mutated(rng.choice(texts), rng)) for _ in range(4000)]
    models = [model for model in models if model is not None]
    assert 100 < len(models) < 1000
    for model in models[:100]:
        scan = model.scan(threads=1)
        assert (scan.total != scan.total) == bool(scan.failures)


def test_random_pieces_are_read_or_refused():
    rng = random.Random(2)
    starts = ["", "w' = ", "w' = 1\na = ", "w' = 1\na = 1 in ["]
    texts = [
        "w(0) = 1\n" + rng.choice(starts) + "".join(rng.choices(PIECES, k=rng.randint(1, 6)))
        for _ in range(6000)
    ]
    assert sum(check_read_or_refused(text) is not None for text in texts) > 50


@settings(max_examples=300)
@given(st.text(max_size=30))
def test_any_characters_are_read_or_refused(characters):
    check_read_or_refused(f"w(0) = 1\nw' = 1 {characters}")
    check_read_or_refused(f"w(0) = 1\n{characters}' = 1")


def random_arithmetic(rng, depth):
    """Return arithmetic with few brackets, which means the same in Python."""
    if depth == 0:
        return rng.choice(["x", "2.0", "0.5", "3.0"])
    a, b = (random_arithmetic(rng, rng.randrange(depth)) for _ in range(2))
    forms = ["{a} + {b}", "{a} - {b}", "{a} * {b}", "{a} / {b}", "{a} ** {b}", "-{a}", "({a})"]
    return rng.choice(forms).format(a=a, b=b)


def test_precedence_is_pythons_before_and_after_printing():
    rng = random.Random(3)
    compared = 0
    for _ in range(400):
        formula = random_arithmetic(rng, 6)
        model = check_read_or_refused(f"x' = 0\nx(0) = 1.5\nresult = 0 * x + ({formula})")
        try:
            expected = eval(formula, {"x": 1.5})
        except (ZeroDivisionError, OverflowError):
            continue
        if isinstance(expected, float):
            result = equations.read(str(model)).scan(threads=1)["result"]
            assert result == pytest.approx(expected, rel=1e-11, abs=1e-11), formula
            compared += 1
    assert compared > 300


def test_random_formulas_and_the_examples_survive_printing():
    rng = random.Random(4)
    texts = [f"w' = {random_formula(rng, ['w', 't', 'k'], depth=5)}\nw(0) = 1" for _ in range(100)]
    for text in *texts, *map(equations.example, equations.EXAMPLES):
        assert check_read_or_refused(text) is not None


def test_a_text_too_dense_to_be_printed_with_spaces_still_survives():
    assert check_read_or_refused("w(0)=1\nw'=" + "w+" * (MAX_CHARACTERS // 2 - 6) + "w") is not None


def test_work_is_in_proportion_to_a_text_in_which_each_line_uses_the_last_twice():
    def instructions(lines):
        chain = [f"a{i + 1}=sin(a{i})*a{i}" for i in range(lines)]
        model = equations.read("\n".join(["a0=w*t", *chain, f"w'=a{lines}", "w(0)=1"]))
        return sum(len(routine.array) for routine in model._program.code)

    assert instructions(400) < 11 * instructions(40)


NO_CODE = """
import sys
import numba.core.event
from beehive_core import equations

def use(text):
    model = equations.read(text)
    model.simulate()["c"], model.scan(a=[1, 2])["c"], model.eigenvalues(), str(model)

use("a = 1\\nc = a\\nw' = c - w\\nw(0) = 0")  # loads the kernel, and all that is imported late
events = []
sys.addaudithook(lambda event, _: events.append(event))
with numba.core.event.install_recorder("numba:compile") as compilations:
    use("a = 2\\nc = a^x\\nx' = sin(t) - c * x\\ny' = x - y\\nx(0) = 0\\ny(0) = 1\\nt_end = 9")
print(len(compilations.buffer), {"compile", "exec", "import", "subprocess.Popen"} & set(events))
"""


@pytest.mark.slow
def test_a_new_text_is_never_compiled_run_or_imported():
    output = subprocess.check_output([sys.executable, "-c", NO_CODE], cwd=ROOT, text=True)
    assert output == "0 set()\n"
