"""Both the theory and the breeding cope with dead hives and with any accepted parameters."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from beehive_core import ParameterError, Params, equilibrium
from beehive_core.evolution import Evolution, breed, evolve, policed, selection
from tests.hives import any_hive

any_evolution = st.builds(
    Evolution,
    matings=st.integers(1, 50),
    policing=st.floats(0, 1),
    hives=st.integers(10, 40),
    generations=st.integers(1, 30),
    mutation=st.floats(0, 1),
    mutation_size=st.floats(0, 0.2),
    seed=st.integers(0, 2**70),
)


@pytest.mark.slow
@given(any_hive(), any_evolution)
@settings(max_examples=200)
def test_any_population_stays_finite_and_on_the_map(p, e):
    path = evolve(p, e)
    bred = breed(p, e)
    assert np.isfinite(selection(p, e)).all()
    for run in path, bred:
        assert all(np.isfinite(values).all() for values in vars(run).values())
        for altruism in run.eps_q, run.eps_w:
            assert 0 <= altruism.min() <= altruism.max() <= 1
        assert run.total[0] == pytest.approx(equilibrium(policed(p, e)).total)
    assert (path.total > 0).all() == (path.total[0] > 0)


@pytest.mark.parametrize("p", [Params(eps_w=0.01), Params(w0=0)])
def test_a_dead_hive_goes_nowhere(p):
    assert selection(p, Evolution()) == (0, 0)
    assert evolve(p, Evolution()).total.tolist() == [0]
    bred = breed(p, Evolution())
    assert bred.total.tolist() == [0]
    assert bred.died_out


@pytest.mark.parametrize("bad", [{"matings": 1.5}, {"matings": 0}, {"seed": -1}, {"hives": True}])
def test_counts_must_be_whole(bad):
    with pytest.raises(ParameterError, match="must be a whole number from"):
        Evolution(**bad)
