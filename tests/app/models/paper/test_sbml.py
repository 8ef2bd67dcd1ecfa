from xml.etree import ElementTree

import libsbml
import numpy as np
import pytest
import roadrunner
from click.testing import CliRunner

from app import cli
from app.models.paper.sbml import sbml
from beehive_core import Params, equilibrium
from tests.hives import DRONES, HIVES, WORKERS


def test_the_commands_file_is_valid_and_cites_the_paper(tmp_path):
    path = tmp_path / "hive.xml"
    assert CliRunner().invoke(cli.beehive, ["simulate", "--k", "500", "-o", path]).exit_code == 0
    document = libsbml.readSBMLFromFile(str(path))
    document.checkConsistency()
    assert (document.getLevel(), document.getErrorLog().toString()) == (3, "")
    model = document.getModel()
    assert [species.id for species in model.species] == ["w", "d"]
    assert {x.id: x.value for x in model.parameters if x.constant} == vars(Params(k=500))
    assert model.getCVTerm(0).getResourceURI(0).endswith("2507.17923")


def values_and_structure(p):
    """Split a hive's file into its numbers by id, and all the rest of its model but the notes."""
    model = ElementTree.fromstring(sbml(p)).find("{*}model")
    model.remove(model.find("{*}notes"))
    values = {}
    for element in model.iter():
        for attribute in "value", "initialAmount":
            if attribute in element.attrib:
                values[element.get("id")] = float(element.attrib.pop(attribute))
    return values, ElementTree.tostring(model)


@pytest.mark.slow
def test_another_solver_meets_every_reference_hive():
    # Compiling is slow, so one model is compiled, and every file must differ in its numbers alone.
    runner = roadrunner.RoadRunner(sbml(Params()).decode())
    runner.integrator.relative_tolerance = 1e-9
    runner.integrator.absolute_tolerance = 1e-14
    _, compiled_structure = values_and_structure(Params())
    ends = []
    for p in HIVES:
        values, structure = values_and_structure(p)
        assert structure == compiled_structure
        runner.reset()
        for name, value in values.items():
            runner[name] = value
        ends.append(runner.simulate(0, p.t_end, 21, ["w", "d"])[-1])
    assert (WORKERS < 1).sum() > 20  # dying hives are among them
    np.testing.assert_allclose(np.transpose(ends), [WORKERS, DRONES], rtol=1e-4, atol=0.01)


def settled(p):
    runner = roadrunner.RoadRunner(sbml(p).decode())
    runner.simulate(0, p.t_end, 21)
    return runner


def test_another_solver_finds_the_example_hives_eigenvalues():
    eigenvalues = sorted(settled(Params()).getFullEigenValues().real)
    assert eigenvalues == pytest.approx([-2.366, -0.570], abs=5e-4)


def test_the_notes_on_steady_states_hold():
    notes = libsbml.readSBMLFromString(sbml(Params()).decode()).getModel().getNotesString()
    assert "In COPASI, switch off Use Newton" in notes

    fresh = roadrunner.RoadRunner(sbml(Params()).decode())
    fresh.steadyState()
    assert fresh["w"] == pytest.approx(0, abs=1e-9)

    runner = settled(Params())
    runner.steadyState()
    assert runner["w"] == pytest.approx(equilibrium(Params()).workers)


def test_the_note_on_kinks_holds():
    runner = settled(Params(eps_q=0.13, eps_w=1))
    exact = pytest.approx([-2.514, -0.886], abs=5e-4)
    assert sorted(runner.getFullEigenValues().real) != exact
    runner.setDiffStepSize(1e-5)
    assert sorted(runner.getFullEigenValues().real) == exact


def test_the_note_on_the_starting_bees_holds():
    runner = roadrunner.RoadRunner(sbml(Params(w0=40)).decode())
    runner["init(d)"] = 9
    assert runner.simulate(0, 1, 2, ["w", "d"])[0].tolist() == [40, 9]
