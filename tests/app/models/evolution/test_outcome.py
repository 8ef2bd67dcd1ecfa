"""The verdict of the evolution model."""

from app.figures.theme import Theme
from app.models.evolution.figures import path_traces, theory_figure
from app.models.evolution.outcome import evolution_outcome
from app.results.wording import NO_VALUE
from beehive_core import Params
from beehive_core.evolution import Evolution


def test_policing_can_kill_a_hive_whose_drones_are_workers_sons():
    params = Params(eps_q=0.96, eps_w=0.9)
    assert evolution_outcome(params, Evolution()).total
    policed = evolution_outcome(params, Evolution(policing=1))
    assert "dies out under this policing" in policed.verdict
    assert "policing" not in evolution_outcome(Params(eps_w=0.02), Evolution(policing=0.5)).verdict


def test_a_hive_without_workers_is_told_so():
    assert evolution_outcome(Params(w0=0), Evolution()).verdict == (
        "Nothing evolves, as this hive starts with no workers. Raise the starting workers."
    )


def test_a_path_that_does_not_come_to_rest_is_not_shown_at_rest(monkeypatch):
    monkeypatch.setattr("beehive_core.evolution.theory.MAX_BACKWARD_STEPS", 20)
    # It goes round the cache, which other tests must not find it in.
    hive = evolution_outcome.__wrapped__(Params(), Evolution(policing=0.55))
    assert hive.verdict.startswith("Selection has not come to rest by time")
    assert set(hive.stats.values()) == {NO_VALUE}
    figure = theory_figure(hive, Theme())
    assert figure["layout"]["meta"]["alt"].endswith("They have not come to rest.")
    traces = figure["data"] + path_traces(hive, Theme())
    assert {trace["name"] for trace in traces} == {"Queen", "Workers", "path"}
