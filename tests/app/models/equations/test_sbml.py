"""The SBML of typed equations is valid, and libRoadRunner runs it to our numbers."""

from pathlib import Path

import libsbml
import numpy as np
import pytest
import roadrunner

from app.models.equations.sbml import sbml
from beehive_core import equations
from tests.core.equations.models import REFERENCE, example, read

pytestmark = pytest.mark.slow


def valid_file(model, **changes):
    text = sbml(model, model.parameters | changes).decode()
    document = libsbml.readSBMLFromString(text)
    document.checkConsistency()
    assert document.getErrorLog().toString() == ""
    return text


def run_elsewhere(text, *, t_end, ids):
    runner = roadrunner.RoadRunner(text)
    runner.integrator.relative_tolerance = 1e-9
    runner.integrator.absolute_tolerance = 1e-12
    return np.transpose(runner.simulate(0, t_end, 101, ids))


@pytest.mark.parametrize("name", equations.EXAMPLES)
def test_living_and_dying_examples_meet_their_references(name):
    model = example(name)
    by_total = sorted(REFERENCE[name], key=lambda row: row[1])
    for settings, total in *by_total[:2], by_total[-1]:
        text = valid_file(model, **settings)
        (totals,) = run_elsewhere(text, t_end=model.parameters["t_end"], ids=["total"])
        assert totals[-1] == pytest.approx(total, rel=1e-5, abs=1e-4)


def test_every_operation_and_negative_states():
    model = read(
        "a = -0.5 ; x' = y - x^3 / 4 / 2 + a * sin(2 * pi * t) ; y' = -x + q - abs(y) * y ; "
        "q = tanh(min(x, y, 1)) - max(x, 0)^1.5 + ln(2 + cos(t)) / sqrt(1 + y^2) * log10(50) "
        "- exp(-x^2) * 2^-y ; x(0) = 2 * a ; y(0) = 1e-3 ; t_end = 10"
    )
    run = model.simulate(np.linspace(0, 10, 101))
    assert run["x"].min() < -0.5 < 0 < run["y"].max()
    theirs = run_elsewhere(valid_file(model), t_end=10, ids=["x", "y", "q"])
    np.testing.assert_allclose(theirs, [run["x"], run["y"], run["q"]], atol=1e-6)


def test_a_state_that_other_parameters_make_negative_is_not_held_at_zero():
    runner = roadrunner.RoadRunner(valid_file(read("a = 1 ; x' = a - x ; x(0) = 1")))
    runner["a"] = -3
    assert runner.simulate(0, 50, 2, ["x"])[-1, 0] == pytest.approx(-3)


def test_an_empty_hive_stays_empty():
    (totals,) = run_elsewhere(valid_file(example("termites"), w0=0), t_end=100, ids=["total"])
    assert totals.max() == totals.min() == 0


def test_names_that_sbml_or_our_file_has_a_use_for():
    names = [
        "time",
        "lambda",
        "avogadro",
        "true",
        "nan",
        "share",
        "hive",
        "w_cleaned",
        "w_changes",
        "größe",
        "gr__e",
        "a",
        "b",
    ]
    lines = [f"{name} = {index}" for index, name in enumerate(names, start=1)]
    model = read(" ; ".join([*lines, f"w' = {' + '.join(names)} - w / b ; w(0) = 0"]))
    text = valid_file(model)
    assert "time has the id time_2." in text
    (w,) = run_elsewhere(text, t_end=1000, ids=["w"])
    assert w[-1] == pytest.approx(13 * sum(range(1, 14)))


def test_comments_stay_text_and_the_equations_are_recorded(run):
    text = "# <b>A & B</b> ]]>\nw' = 1 - w  # \"><x/>\nw(0) = 0\n"
    Path("odd.txt").write_text(text)
    run("simulate --model odd.txt -o odd.xml")
    document = libsbml.readSBMLFromFile("odd.xml")
    model = document.getModel()
    assert (model.getName(), model.getSpecies("w").getName()) == ("<b>A & B</b> ]]>", '"><x/>')
    notes = model.getNotes()
    assert notes.getChild(notes.getNumChildren() - 1).getChild(0).getCharacters() == text


def test_a_model_that_we_cannot_solve_can_still_be_exported(run):
    assert "<kineticLaw>" in valid_file(read("x' = x^2 ; x(0) = 1"))
    Path("start.txt").write_text("a = -1\nx' = 1\nx(0) = ln(a)")
    _, messages = run("simulate --model start.txt -o start.xml", code=2)
    assert "The start of x in line 3 is nan" in messages
