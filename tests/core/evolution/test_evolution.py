import csv
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from beehive_core import ParameterError, Params, equilibrium
from beehive_core.evolution import Evolution, breed, evolve, policed, pressures, selection
from beehive_core.model import rates_per_worker
from beehive_core.params import SPECS
from tests.hives import any_hive
from tests.live import ROOT

with (ROOT / "tests/core/evolution/reference.csv").open() as file:
    ROWS = [{name: float(text) for name, text in row.items()} for row in csv.DictReader(file)]
CASES = [
    (
        Params(**{name: row[name] for name in SPECS if name in row}),
        Evolution(matings=row["matings"], policing=row["policing"]),
    )
    for row in ROWS
]
SHARE = st.floats(0, 1)
any_evolution = st.builds(
    Evolution,
    matings=st.integers(1, 50),
    policing=SHARE,
    hives=st.integers(10, 40),
    generations=st.integers(1, 30),
    mutation=SHARE,
    mutation_size=st.floats(0, 0.2),
    seed=st.integers(0, 2**70),
)


@pytest.mark.parametrize(("case", "row"), [*zip(CASES, ROWS, strict=True)])
def test_every_reference_row(case, row):
    expected = row["on_eps_q"], row["on_eps_w"]
    np.testing.assert_allclose(selection(*case), expected, rtol=1e-3, atol=1e-4)
    path = evolve(*case)
    ends = row["end_eps_q"], row["end_eps_w"]
    assert (path.eps_q[-1], path.eps_w[-1]) == pytest.approx(ends, abs=0.005)


def growth_of_a_rare_allele(p, e, on_queen, shift):
    """Counts hives whose queen has one copy, and hives in which one mate has it."""

    def hive(queens=0, carriers=0):
        """Its size, its workers' share of the drones, and the carriers' share of those."""
        push = 0 if on_queen else shift
        own = replace(
            p,
            eps_q=p.eps_q + queens * (shift - push),
            eps_w=p.eps_w + carriers * push,
            u_w=p.u_w / (1 - e.policing),
        )
        rest, eggs = equilibrium(own), rates_per_worker(own, own.eps_q, own.eps_w)[0]
        born = np.exp(rest.total / p.k - 1) / p.lambda_w
        psi = (1 - own.eps_w) / own.u_w / (eggs - born)
        return rest.total, psi, carriers * (1 - p.eps_w - push) / (1 - own.eps_w)

    n, usual = e.matings, hive()[0]
    size, psi, laid = hive(1, 1 / 2)
    by_queen = np.array([1 / 2, n * (psi * laid / 2 + (1 - psi) / 2)]) * size / usual
    size, psi, laid = hive(0, 1 / n)
    by_mate = np.array([1 / n, n * psi * laid / 2]) * size / usual
    return np.linalg.eigvals([by_queen, by_mate]).real.max()


def test_selection_is_a_rare_alleles_growth_rate():
    rng, checked = np.random.default_rng(3), 0
    for eps_q, eps_w, policing in rng.uniform(0.02, 0.9, (80, 3)):
        p = Params(eps_q=eps_q, eps_w=eps_w, lambda_d=rng.uniform(10, 90))
        e = Evolution(matings=rng.integers(1, 20), policing=policing)
        if evolve(p, e).total[0]:
            up, down = (
                np.array([growth_of_a_rare_allele(p, e, queen, h) for queen in (True, False)])
                for h in (1e-6, -1e-6)
            )
            np.testing.assert_allclose(selection(p, e), (up - down) / 2e-6, rtol=1e-4, atol=1e-6)
            checked += 1
    assert checked > 50


@pytest.mark.parametrize(("matings", "selfishness"), [(1, 0.143), (10, 0.538)])
def test_the_textbook_limit_in_which_size_follows_altruism(matings, selfishness):
    e = Evolution(matings=matings)
    eps_w = 1 - (1 - e.relatedness) / (1 + e.relatedness)
    assert 1 - eps_w == pytest.approx(selfishness, abs=5e-4)
    # Just above the edge of life N is proportional to ε_w, and right of the split ψ = 1.
    p = Params(eps_q=0.7, eps_w=eps_w, u_w=0.1, lambda_w=(1 + 1e-9) / (0.2 * eps_w))
    assert selection(p, e)[1] == pytest.approx(0, abs=1e-6)


def test_nephews_beat_brothers_only_under_two_matings():
    signs = [
        np.sign(pressures(Params(), Evolution(matings=n), 0.3, 0.7).nephews) for n in (1, 2, 3)
    ]
    assert signs == [-1, 0, 1]


def test_bred_hives_approach_the_theory_as_mutation_shrinks():
    def miss(**run):
        e = Evolution(matings=1, **run)
        bred, rest = breed(Params(), e), evolve(Params(), e)
        late = slice(-e.generations // 4, None)
        return np.hypot(
            bred.eps_q[late].mean() - rest.eps_q[-1], bred.eps_w[late].mean() - rest.eps_w[-1]
        )

    fine = miss(hives=1000, generations=8000, mutation=0.01, mutation_size=0.02)
    assert fine < 0.06
    assert fine < miss() < 0.15


def test_bred_hives_follow_selection_with_many_mates_too():
    assert 0.2 < breed(Params(), Evolution()).eps_w[-300:].mean() < 0.32
    assert breed(Params(), Evolution(policing=0.95)).eps_w[-1] > 0.75


def test_a_seed_gives_its_own_run_whatever_the_batches(monkeypatch):
    e, calls = Evolution(generations=250), []
    first, other = breed(Params(), e), breed(Params(), replace(e, seed=2))
    monkeypatch.setattr("beehive_core.evolution.BATCH", 30_000)
    again = breed(Params(), e, lambda *call: calls.append(call))
    for name, values in vars(first).items():
        np.testing.assert_array_equal(values, getattr(again, name))
    assert first.eps_w[-1] != other.eps_w[-1]
    assert (calls[-1], first.snapshot_generations[-1], first.total.size) == ((250, 250), 250, 251)


@pytest.mark.parametrize("still", [{"mutation": 0}, {"mutation_size": 0}])
def test_no_mutation_no_change(still):
    bred = breed(Params(eps_w=0.7), Evolution(generations=50, **still))
    assert (set(bred.eps_q), set(bred.eps_w), set(bred.eps_w_spread)) == ({0.3}, {0.7}, {0})


@pytest.mark.slow
@given(any_hive(), any_evolution)
@settings(max_examples=200)
def test_any_population_stays_finite_and_inside_the_square(p, e):
    path, bred = evolve(p, e), breed(p, e)
    assert np.isfinite(selection(p, e)).all()
    for run in path, bred:
        assert all(np.isfinite(values).all() for values in vars(run).values())
        assert (
            0 <= min(run.eps_q.min(), run.eps_w.min()) <= max(run.eps_q.max(), run.eps_w.max()) <= 1
        )
        assert run.total[0] == pytest.approx(equilibrium(policed(p, e)).total)
    assert (path.total > 0).all() == (path.total[0] > 0)


@pytest.mark.parametrize("p", [Params(eps_w=0.01), Params(w0=0)])
def test_a_dead_hive_goes_nowhere(p):
    path, bred = evolve(p, Evolution()), breed(p, Evolution())
    assert selection(p, Evolution()) == (0, 0)
    assert (path.total.tolist(), bred.total.tolist(), bred.died_out) == ([0], [0], True)


def test_full_policing_leads_to_the_papers_best_hive():
    assert evolve(Params(), Evolution(policing=1)).total[-1] == pytest.approx(34_493, abs=3)


def test_a_population_that_dies_out_ends_there():
    p = Params(eps_q=0.13, eps_w=1, lambda_w=4, lambda_d=4)
    bred = breed(p, Evolution(hives=10, mutation=1, mutation_size=0.2))
    assert (bred.died_out, bred.total[:-1].all()) == (True, True)
    assert 0 < bred.snapshot_generations[-1] == bred.total.size - 1 < 1500


@pytest.mark.parametrize("bad", [{"matings": 1.5}, {"matings": 0}, {"seed": -1}, {"hives": True}])
def test_counts_must_be_whole(bad):
    with pytest.raises(ParameterError, match="must be a whole number from"):
        Evolution(**bad)
