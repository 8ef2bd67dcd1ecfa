"""Every parameter changes the results of every model, unless the model is meant to ignore it.

The parameters come from the tables, so one that is declared and then left unused fails here.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pytest

from beehive_core import Params, equilibrium, evolution, seasons, simulate, sweep
from beehive_core.model import derivatives
from beehive_core.table import ParameterTable, specs
from tests.hives import random_value

# The first is short of drones and swarms each year. The second is short of energy for them.
HIVES = (Params(), Params(eps_q=0.05))
OTHER_TABLES = {
    seasons.Seasons: seasons.Seasons(),
    evolution.Evolution: evolution.Evolution(hives=10, generations=20),
}
VALUES_TRIED = 3

NO_TIME_SPAN = {"t_end": "It has no time span, or one of its own."}
AT_EQUILIBRIUM = NO_TIME_SPAN | {
    "w0": "A hive at equilibrium has forgotten its start, given any workers at all.",
    "d0": "A hive at equilibrium has forgotten its start.",
}
NO_BRED_RUN = dict.fromkeys(
    ("hives", "generations", "mutation", "mutation_size", "seed"),
    "The theory takes an endless population with small variation.",
)


@dataclass(frozen=True)
class Model:
    """One way of computing results from the tables."""

    name: str
    source: str  # where a parameter has to be used
    tables: tuple[type, ...]
    results: Callable  # takes one instance of each table, and returns numbers
    ignores: dict[str, str]  # with the reasons


def right_hand_side(p):
    return derivatives(p, w=np.array([100, 100, 50_000]), d=np.array([1, 100, 5000]))


def one_hive(p):
    run = simulate(p)
    return run.total[-1], run.convergence_time, run.t[-1]


def paper_grid(p):
    grid = sweep(p, n=21)
    return np.array([grid.total, grid.convergence_time])


def closed_form(p):
    steady_state = equilibrium(p)
    return steady_state.workers, steady_state.drones


def seasonal_life(p, s):
    life = seasons.simulate(p, s)
    bee_days = np.trapezoid(life.total, life.t)
    return life.survived, life.low, life.high, life.swarms, bee_days


def kin_selection(p, e):
    return *evolution.selection(p, e), evolution.evolve(p, e).total[-1]


def bred_hives(p, e):
    return evolution.breed(p, e).total


MODELS = [
    Model(
        name="the reactions",
        source="beehive_core/reactions.py",
        tables=(Params,),
        results=right_hand_side,
        ignores=dict.fromkeys(("w0", "d0", "t_end"), "They say how to run the reactions."),
    ),
    Model(
        name="simulate",
        source="beehive_core/kernel.py and slopes.py",
        tables=(Params,),
        results=one_hive,
        ignores={},
    ),
    Model(
        name="sweep",
        source="beehive_core/kernel.py and slopes.py",
        tables=(Params,),
        results=paper_grid,
        ignores=dict.fromkeys(("eps_q", "eps_w"), "They are the grid's axes."),
    ),
    Model(
        name="the closed form",
        source="beehive_core/equilibrium.py",
        tables=(Params,),
        results=closed_form,
        ignores=AT_EQUILIBRIUM,
    ),
    Model(
        name="seasons",
        source="beehive_core/seasons/problem.py and its kernel",
        tables=(Params, seasons.Seasons),
        results=seasonal_life,
        ignores=NO_TIME_SPAN,
    ),
    Model(
        name="selection",
        source="beehive_core/evolution/economy.py and selection_kernel.py",
        tables=(Params, evolution.Evolution),
        results=kin_selection,
        ignores=AT_EQUILIBRIUM | NO_BRED_RUN,
    ),
    Model(
        name="breeding",
        source="beehive_core/evolution/economy.py and breeding_kernel.py",
        tables=(Params, evolution.Evolution),
        results=bred_hives,
        ignores=AT_EQUILIBRIUM,
    ),
]


def every_parameter_of_every_model():
    for model in MODELS:
        for table in model.tables:
            for name in specs(table):
                yield pytest.param(model, table, name, id=f"{model.name}-{name}")


def are_alike(one, other):
    """Tell whether two results differ by no more than a solver's error."""
    if np.shape(one) != np.shape(other):
        return False
    return np.allclose(one, other, rtol=1e-6, atol=1e-9, equal_nan=True)


def changes_a_result(model, table, name):
    rng = np.random.default_rng(0)
    for p in HIVES:
        available = {Params: p, **OTHER_TABLES}
        usual = {kind: available[kind] for kind in model.tables}
        usual_results = model.results(*usual.values())
        for _ in range(VALUES_TRIED):
            changed_table = replace(usual[table], **{name: random_value(table, name, rng)})
            changed = usual | {table: changed_table}
            if not are_alike(model.results(*changed.values()), usual_results):
                return True
    return False


@pytest.mark.parametrize(("model", "table", "name"), list(every_parameter_of_every_model()))
def test_a_parameter_matters_unless_it_is_meant_not_to(model, table, name):
    matters = changes_a_result(model, table, name)
    if name in model.ignores:
        assert not matters, f"{name} changes {model.name}, though: {model.ignores[name]}"
    else:
        assert matters, (
            f"{table.__name__}.{name} changes no result of {model.name}. Use it in "
            f"{model.source}, or list it in this test as ignored, with the reason."
        )


def test_every_table_of_the_core_has_a_model_here():
    tables = ParameterTable.__subclasses__()
    in_core = {table for table in tables if table.__module__.startswith("beehive_core")}
    assert in_core == set().union(*(model.tables for model in MODELS))
