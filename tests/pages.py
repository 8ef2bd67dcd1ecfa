"""Turns the core's tables, which most tests hold, into the app's hives, states and requests."""

from app.compute.computation import GridComputation
from app.inputs.hive import Hive
from app.models.paper.model import MODEL as PAPER
from app.models.paper.model import SQUARE


def values_of(*tables):
    return {name: value for table in tables for name, value in vars(table).items()}


def hive_of(model, *tables):
    return Hive.of(model, values_of(*tables))


def grid_request(params, n, plane=SQUARE):
    """Return the request that Explore would make."""
    return GridComputation().request(hive_of(PAPER, params), plane, n)
