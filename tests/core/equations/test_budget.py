"""A budget stops costly work, and changes no result that fits it."""

import pickle

import numpy as np
import pytest

from beehive_core import equations
from beehive_core.equations.budget import Budget
from beehive_core.equations.errors import OverBudgetError, UnknownNameError

from .models import example, read

SPRING = "a = 1 ; x' = a * y ; y' = -a * x ; x(0) = 1 ; y(0) = 0 ; t_end = 10"
SHARES = np.linspace(0, 1, 64)


@pytest.fixture(autouse=True)
def loaded_kernel():
    example("paper").simulate()


def scan(model, budget, **parameters):
    return model.scan_within(budget, parameters, threads=1, progress=None)


def test_work_that_fits_gives_the_same_results():
    paper = example("paper")
    budget = Budget(1e8)
    assert np.array_equal(paper.simulate_within(budget, {}).total, paper.simulate().total)
    assert np.array_equal(scan(paper, budget, eps_q=SHARES).total, paper.scan(eps_q=SHARES).total)
    assert 0 < budget.spent < 1e7


def test_a_run_past_its_budget_stops():
    budget = Budget(1e7)
    with pytest.raises(OverBudgetError):
        read(SPRING).simulate_within(budget, {"a": 1e6})
    assert budget.spent < budget.limit


def test_a_scan_past_its_budget_stops_within_one_call_of_the_kernel():
    budget = Budget(2e7)
    with pytest.raises(OverBudgetError):
        scan(read(SPRING), budget, a=np.full(100_000, 1e6))
    assert budget.spent < 2 * budget.limit


def test_one_slow_hive_fails_alone():
    hives = scan(read(SPRING), Budget(2e7), a=[0.5, 1e6, 1])
    assert hives.failure.tolist() == ["", "too many steps", ""]


def test_work_that_is_far_slower_than_its_count_is_charged_by_its_time():
    budget = Budget(1e7)
    budget.spend(1e6, cpu_seconds=0.004)
    assert budget.spent == 1e6
    with pytest.raises(OverBudgetError):
        budget.spend(1e6, cpu_seconds=0.4)


def test_reading_stops_at_a_limit_on_the_graph():
    text = equations.example("paper")
    size = equations.Model(text).node_count
    assert equations.Model(text, max_nodes=size) == example("paper")
    with pytest.raises(OverBudgetError):
        equations.Model(text, max_nodes=size - 1)


def test_an_unknown_name_comes_with_the_line_that_defines_it():
    text = "w' = -mites * w\nw(0) = 1\n"
    with pytest.raises(UnknownNameError) as caught:
        equations.read(text)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.remedy_line in str(error)
    assert "mites" in equations.read(text + error.remedy_line).parameters
