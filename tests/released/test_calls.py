"""The documented imports take the same arguments, and give the same results."""

import inspect
from importlib import import_module

import numpy as np
import pytest

from beehive_core import (
    Params,
    boundaries,
    equilibrium,
    evolution,
    optimum,
    seasons,
    simulate,
    sweep,
)
from beehive_core.evolution.released_end import released_end

from .frozen import load

RESULTS = load("results.json")
REQUIRED = inspect.Parameter.empty
GRID_ARGUMENTS = {"n": 401, "threads": None, "progress": None}
SIGNATURES = {
    simulate: {"p": REQUIRED, "times": None},
    equilibrium: {"p": REQUIRED},
    optimum: {"p": REQUIRED},
    boundaries: {"p": REQUIRED},
    sweep: {"p": REQUIRED, **GRID_ARGUMENTS},
    seasons.simulate: {"p": REQUIRED, "s": REQUIRED},
    seasons.sweep: {"p": REQUIRED, "s": REQUIRED, **GRID_ARGUMENTS},
    evolution.selection: {"p": REQUIRED, "e": REQUIRED},
    evolution.evolve: {"p": REQUIRED, "e": REQUIRED},
    evolution.breed: {"p": REQUIRED, "e": REQUIRED, "progress": None},
}
EXPORTED = {
    "beehive_core": "ParameterError Params boundaries equilibrium optimum simulate sweep",
    "beehive_core.seasons": "YEAR Seasons simulate sweep",
    "beehive_core.evolution": "Evolution breed evolve selection",
}

HIVE = Params(eps_q=0.2, eps_w=0.7, k=12_000, u_d=0.6)
CLIMATE = seasons.Seasons(amplitude=1.2, swarm_size=30_000, queen_life=300, years=2)
# A bred run is chaotic, so a longer one would magnify a difference in rounding.
POPULATION = evolution.Evolution(
    matings=2, policing=0.2, hives=10, generations=3, mutation=0.5, seed=7
)


@pytest.fixture(params=["by position", "by keyword"])
def call(request):
    """Calls a function, whose arguments the test must name in their released order."""

    def by_position(function, **arguments):
        return function(*arguments.values())

    def by_keyword(function, **arguments):
        return function(**arguments)

    return by_position if request.param == "by position" else by_keyword


def assert_close(found, frozen, name=""):
    # Other CPUs round differently. JSON's null becomes NaN here.
    expected = np.array(frozen, dtype=float)
    assert np.shape(found) == expected.shape, name
    np.testing.assert_allclose(found, expected, rtol=1e-5, atol=1e-9, err_msg=name)


def assert_attributes(result, frozen):
    for name, value in frozen.items():
        assert_close(getattr(result, name), value, name)


def assert_ends(result, frozen):
    """Compare the first and last values of arrays whose length is the solver's own affair."""
    for name, ends in frozen.items():
        array = getattr(result, name)
        assert array.shape == result.t.shape, name
        assert_close(array[[0, -1]], ends, name)


@pytest.mark.parametrize("module_name", EXPORTED)
def test_a_module_exports_the_same_names(module_name):
    module = import_module(module_name)
    for name in EXPORTED[module_name].split():
        assert name in module.__all__
        assert hasattr(module, name)


def test_a_year_has_365_days():
    life = seasons.simulate(Params(), seasons.Seasons(years=1))
    assert life.t[-1] == seasons.YEAR == 365


@pytest.mark.parametrize("function", SIGNATURES)
def test_arguments_keep_their_names_order_and_defaults(function):
    released = SIGNATURES[function]
    parameters = list(inspect.signature(function).parameters.values())
    old, added = parameters[: len(released)], parameters[len(released) :]
    assert [(parameter.name, parameter.default) for parameter in old] == list(released.items())
    assert [parameter.name for parameter in added if parameter.default is REQUIRED] == []


def test_simulate_at_the_solvers_steps(call):
    run = call(simulate, p=HIVE)
    assert_ends(run, RESULTS["simulate"])
    assert not run.total.flags.writeable


def test_simulate_at_chosen_times(call):
    run = call(simulate, p=HIVE, times=[40, 0, 12.5])
    assert_attributes(run, RESULTS["simulate at times"])


def test_equilibrium(call):
    rest = call(equilibrium, p=HIVE)
    assert_attributes(rest, RESULTS["equilibrium"])
    assert rest.region == RESULTS["region"]


def test_optimum(call):
    best = call(optimum, p=HIVE)
    assert isinstance(best, Params)
    assert_attributes(best, RESULTS["optimum"])


def test_boundaries(call):
    curves = call(boundaries, p=HIVE)
    for name, extent in RESULTS["boundaries"].items():
        eps_q, eps_w = curves[name]
        assert eps_q is curves[name].eps_q
        assert eps_w is curves[name].eps_w
        found = [np.nanmin(eps_q), np.nanmax(eps_q), np.nanmin(eps_w), np.nanmax(eps_w)]
        # A curve may be drawn through other points.
        assert found == pytest.approx(extent, abs=0.01), name


def test_sweep(call):
    reports = []
    grid = call(
        sweep, p=HIVE, n=3, threads=1, progress=lambda done, cells: reports.append((done, cells))
    )
    assert_attributes(grid, RESULTS["sweep"])
    assert reports[-1] == (9, 9)


def test_seasons_simulate(call):
    life = call(seasons.simulate, p=HIVE, s=CLIMATE)
    assert isinstance(life, seasons.Life)
    assert_attributes(life, RESULTS["life"])
    assert_ends(life, RESULTS["life's ends"])


@pytest.mark.parametrize("sample", RESULTS["events"])
def test_seasons_events(sample):
    life = seasons.simulate(Params(**sample["params"]), seasons.Seasons(**sample["seasons"]))
    assert [event.kind for event in life.events] == sample["kinds"]
    assert_close([event.t for event in life.events], sample["times"])
    first = life.events[0]
    assert isinstance(first, seasons.Event)
    assert tuple(first) == (first.t, first.kind)


def test_seasons_sweep(call):
    reports = []
    lives = call(
        seasons.sweep,
        p=HIVE,
        s=CLIMATE,
        n=3,
        threads=1,
        progress=lambda done, cells: reports.append((done, cells)),
    )
    assert isinstance(lives, seasons.Lives)
    assert_attributes(lives, RESULTS["lives"])
    assert reports[-1] == (9, 9)


def test_selection(call):
    assert_close(call(evolution.selection, p=HIVE, e=POPULATION), RESULTS["selection"])


def test_evolve(call):
    path = call(evolution.evolve, p=HIVE, e=evolution.Evolution(matings=1))
    assert isinstance(path, evolution.Path)
    # The release stopped 0.0004 short of the rest, which core/evolution/test_path_end.py finds.
    rest = {"eps_q": 0.2133389, "eps_w": 0.5637358, "total": 38393.345}
    corrected = {name: [RESULTS["path"][name][0], end] for name, end in rest.items()}
    assert_ends(path, RESULTS["path"] | corrected)


def test_the_released_end_is_kept_for_lessons():
    end = released_end(HIVE, evolution.Evolution(matings=1))
    released = RESULTS["path"]
    assert end == pytest.approx((released["eps_q"][-1], released["eps_w"][-1]), rel=1e-9)


def test_results_can_be_built_from_the_released_fields():
    zeros = np.zeros(2)
    assert not seasons.Life(zeros, zeros, zeros, zeros, (), 5.0, 1.0, 2.0, 0).dying
    assert not seasons.Lives(zeros, zeros, zeros, zeros, zeros, zeros).dying.any()
    assert evolution.Path(zeros, zeros, zeros, zeros).is_at_rest


def test_breed(call):
    reports = []
    bred = call(
        evolution.breed,
        p=HIVE,
        e=POPULATION,
        progress=lambda done, generations: reports.append((done, generations)),
    )
    assert isinstance(bred, evolution.Bred)
    assert_attributes(bred, RESULTS["bred"])
    assert bred.died_out is False
    assert reports[-1] == (3, 3)


def test_a_dead_hive_does_not_evolve():
    dead = Params(eps_w=0)
    assert evolution.selection(dead, POPULATION) == (0, 0)
    assert evolution.evolve(dead, POPULATION).total.tolist() == [0]
    assert evolution.breed(dead, POPULATION).died_out is True
