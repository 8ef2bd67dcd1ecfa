"""The verdict of the evolution model."""

from app.models.evolution.outcome import evolution_outcome
from beehive_core import Params
from beehive_core.evolution import Evolution


def test_policing_can_kill_a_hive_whose_drones_are_workers_sons():
    params = Params(eps_q=0.96, eps_w=0.9)
    assert evolution_outcome(params, Evolution()).total
    policed = evolution_outcome(params, Evolution(policing=1))
    assert "dies out under this policing" in policed.verdict
    assert "policing" not in evolution_outcome(Params(eps_w=0.02), Evolution(policing=0.5)).verdict
