"""The typeset formulas mean what the text does, as MathML and as LaTeX."""

import random
import re

import numpy as np
import pytest
from matplotlib.mathtext import MathTextParser
from pydantic_core import to_json

from app.figures.theme import Theme
from app.inputs.hive import Hive
from app.models.equations.figures.formulas import formulas_figure
from app.models.equations.latex import latex
from app.models.equations.reading import READER
from beehive_core import equations
from tests.core.equations.models import random_formula, value_of
from tests.texts import MARKED_UP, PAPER

_PLAIN = {"−": "-", "⋅": "*", "×": "*", "\N{INVISIBLE TIMES}": "*"}


def model_with(formula):
    names = "a = 1\nb = 1\nc = 1\neps_q = 1\nw0 = 1\nmost_eggs = 1\nΩ = 1\nAlpha = 1\nbeta_2 = 1"
    return READER.model_of(f"x' = {formula}\nx(0) = 0\n{names}")


def latex_of(formula):
    return re.search(r"x' &= (.*) \\\\", latex(Hive.of(model_with(formula), {})))[1]


def as_read(node):
    """Write MathML as text, with brackets only where its layout groups without any."""
    tag, _, content = node
    if isinstance(content, str):
        return _PLAIN.get(content, content)
    parts = [as_read(child) for child in content]
    if tag == "mrow" and parts[0] == "|":
        return f"abs({parts[1]})"
    forms = {"mfrac": "(({}) / ({}))", "msup": "{}^({})", "msqrt": "sqrt({})", "msub": "{}{}"}
    return forms[tag].format(*parts) if tag in forms else " ".join(parts)


def all_nodes(node):
    yield node
    if not isinstance(node[2], str):
        for child in node[2]:
            yield from all_nodes(child)


def typeset(model):
    (formulas,) = formulas_figure(model, Theme())["drawing"]
    return formulas


def test_a_reader_of_the_mathml_computes_what_the_solver_does():
    rng = random.Random(3)
    tricky = ["a - (b - c)", "-(a + b)", "(-a)^2", "-a^2", "a * -b", "(a^b)^c", "a / b * c", "--a"]
    values = {"a": 0.7, "b": 1.9, "c": 1.3}
    for formula in *tricky, "2e-7^2", *(random_formula(rng, "abc", depth=3) for _ in range(150)):
        rate, _ = typeset(model_with(formula))[2]
        read = as_read(rate).partition("=")[2]
        assert value_of(read, **values) == pytest.approx(value_of(formula, **values)), formula


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("a * b / c - (a - b)", r"\frac{a\,b}{c} - \left(a - b\right)"),
        ("eps_q * w0 * most_eggs", r"\varepsilon_{q}\,w_{0} \cdot \text{most\_eggs}"),
        ("2 * 3 * a * (b / c)", r"2 \cdot 3\,a \cdot \frac{b}{c}"),
        ("pi * Ω * Alpha * beta_2", r"\pi\,\Omega\,A\,\beta_{2}"),
        (
            "sqrt(abs(a)) * log10(1e-7)",
            r"\sqrt{\left|a\right|}\,\log_{10}\left(1 \times 10^{-7}\right)",
        ),
    ],
)
def test_latex_is_as_one_would_write_it(formula, expected):
    assert latex_of(formula) == expected


@pytest.mark.parametrize("text", [*map(equations.example, equations.EXAMPLES), MARKED_UP])
def test_another_program_reads_the_latex(text):
    source = latex(Hive.of(READER.model_of(text), {}))
    rows = [
        line.removesuffix(r"\\").replace("&=", "=") for line in source.splitlines() if "&=" in line
    ]
    assert len(rows) >= 6
    assert "<" not in source
    for row in rows:
        assert np.isfinite(MathTextParser("path").parse(f"${row}$").width)


def test_each_caste_has_its_colour():
    colours = {
        as_read(node): node[1].get("mathcolor")
        for node in all_nodes(typeset(READER.model_of(PAPER)))
        if node[0] == "msub" or node[2] == "k"
    }
    expected = [Theme().colour(caste) for caste in ("workers", "queen", "drones")]
    assert [colours[name] for name in ("Ew", "εq", "λd", "k")] == [*expected, None]


def test_the_deepest_formula_can_be_sent():
    model = model_with("1 / sin(a + " * 49 + "b" + ")" * 49)
    assert b"mtext" in to_json(formulas_figure(model, Theme()))
