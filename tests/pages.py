"""Turns the core's tables, which most tests hold, into the app's hives, states and requests."""

from app.compute.computation import GridComputation
from app.inputs.hive import Hive
from app.inputs.kept_values import values_to_keep
from app.inputs.pins import Pin
from app.inputs.values import update_hive
from app.models.paper.model import MODEL as PAPER
from app.models.paper.model import SQUARE
from app.models.paper.tables import params_of


def values_of(*tables):
    return {name: value for table in tables for name, value in vars(table).items()}


def hive_of(model, *tables):
    return Hive.of(model, values_of(*tables))


def grid_request(params, n, plane=SQUARE):
    """Return the request that Explore would make."""
    return GridComputation().request(hive_of(PAPER, params), plane, n)


def with_tables(state, *tables):
    return state.with_values(values_of(*tables))


def pin_of(params, number):
    return Pin(values_to_keep(hive_of(PAPER, params)), number)


def update_params(params, texts):
    """Return the table after typing these texts into its fields, and any messages."""
    hive, problems = update_hive(hive_of(PAPER, params), texts)
    return params_of(hive.values), problems
