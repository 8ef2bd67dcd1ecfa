"""The formulas that readers see, on the Model tab and in the docs, are the model's own."""

import math
import re

import pytest

from app.models.paper.description import CLOSED_FORM, EQUATIONS
from beehive_core import equilibrium
from beehive_core.equilibrium import VIABLE
from beehive_core.model import derivatives
from tests.hives import random_hives
from tests.live import ROOT

MODEL_TAB = "app/models/paper/description.py"
DOCS = "docs/model.md"
FUNCTIONS = {"min": min, "max": max, "exp": math.exp, "sqrt": math.sqrt, "ln": math.log}
# Numbers of workers and drones as shares of k: with few drones, with many, and crowded.
POPULATIONS = [(0.5, 0.001), (0.3, 0.4), (1.5, 0.7)]

# Each pattern of TeX and its plain spelling, innermost first.
TEX_TO_PLAIN = [
    (r"_\{(\w)\}", r"_\1"),
    (r"\\(left|right|bigl|bigr|,| )|&", " "),
    (r"\\sqrt\{([^{}]*)\}", r" sqrt(\1)"),
    (r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))"),
    (r"e\^\{([^{}]*)\}", r" exp(\1)"),
    (r"\\varepsilon", " eps"),
    (r"\\", " "),
]


def formulas_of_tex(equations):
    formulas = []
    for equation in equations:
        for formula in re.split(r"\\\\|\\qquad", equation.tex):
            for pattern, plain in TEX_TO_PLAIN:
                formula = re.sub(pattern, plain, formula)
            formulas.append(formula)
    return formulas


def formulas_of_the_docs():
    """Return the formulas in the section's indented lines, which two spaces or more separate."""
    section = (ROOT / DOCS).read_text().split("## Equations\n")[1].split("\n## ")[0]
    section = section.translate(str.maketrans({"ε": "eps", "λ": "lambda", "−": "-"}))
    formulas = []
    for line in re.findall(r"^ {4}(.*)", section, re.MULTILINE):
        formulas += [piece for piece in re.split(r" {2,}(?![ =])", line) if "=" in piece]
    return formulas


def as_python(expression):
    """Write out the multiplications that a formula only implies."""
    python = ""
    follows_a_value = False
    for token in re.findall(r"[A-Za-z]\w*|[\d.]+|\S", expression):
        starts_a_value = token == "(" or token[0].isalnum()
        if follows_a_value and starts_a_value:
            python += "*"
        python += token
        follows_a_value = token == ")" or (token[0].isalnum() and token not in FUNCTIONS)
    return python


def work_out(formulas, params, *, workers, drones):
    """Return the value of each formula's left side."""
    values = {**FUNCTIONS, **vars(params), "w": workers, "d": drones}
    expressions = {}
    for formula in formulas:
        name, expression = formula.split("=")
        expressions[name.strip()] = as_python(expression)
    # The Model tab uses c before it defines it.
    for name in sorted(expressions, key=lambda name: name != "c"):
        values[name] = eval(expressions[name], values)
    return values


@pytest.mark.parametrize(
    ("file", "formulas"),
    [(MODEL_TAB, formulas_of_tex(EQUATIONS)), (DOCS, formulas_of_the_docs())],
    ids=[MODEL_TAB, DOCS],
)
def test_the_printed_equations_are_the_reactions(file, formulas):
    for params in random_hives(30):
        for worker_share, drone_share in POPULATIONS:
            workers = worker_share * params.k
            drones = drone_share * params.k
            printed = work_out(formulas, params, workers=workers, drones=drones)
            assert (printed["w'"], printed["d'"]) == pytest.approx(
                derivatives(params, workers, drones), rel=1e-9
            ), f"{file} disagrees with beehive_core/reactions.py for {params}"


def test_the_printed_closed_form_is_the_cores():
    thriving = [params for params in random_hives(60) if equilibrium(params).region in VIABLE]
    assert len(thriving) >= 10
    for params in thriving:
        rest = equilibrium(params)
        formulas = formulas_of_tex(EQUATIONS + CLOSED_FORM)
        printed = work_out(formulas, params, workers=rest.workers, drones=rest.drones)
        assert printed["N"] == pytest.approx(rest.total, rel=1e-9), (
            f"{MODEL_TAB} disagrees with beehive_core/equilibrium.py for {params}"
        )
