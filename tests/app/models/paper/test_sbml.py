import libsbml
import numpy as np
import pytest
import roadrunner
from click.testing import CliRunner

from app import cli
from app.models.paper.sbml import sbml
from beehive_core import Params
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


@pytest.mark.slow
def test_another_solver_meets_every_reference_hive():
    ends = []
    for p in HIVES:
        runner = roadrunner.RoadRunner(sbml(p).decode())
        runner.integrator.relative_tolerance = 1e-9
        runner.integrator.absolute_tolerance = 1e-14
        ends.append(runner.simulate(0, p.t_end, 21, ["w", "d"])[-1])
    assert (WORKERS < 1).sum() > 20  # dying hives are among them
    np.testing.assert_allclose(np.transpose(ends), [WORKERS, DRONES], rtol=1e-4, atol=0.01)
