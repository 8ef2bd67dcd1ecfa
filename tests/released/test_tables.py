"""The tables of parameters keep their fields, defaults and accepted ranges."""

import dataclasses

import numpy as np
import pytest

from beehive_core import ParameterError, Params
from beehive_core.evolution import Evolution
from beehive_core.seasons import Seasons

from .frozen import load

TABLES = {"Params": Params, "Seasons": Seasons, "Evolution": Evolution}
FIELDS = load("tables.json")
EVERY_FIELD = [(table, name) for table in FIELDS for name in FIELDS[table]]


@pytest.mark.parametrize("table", TABLES)
def test_the_fields_keep_their_names_order_and_defaults(table):
    released = [(name, field["default"]) for name, field in FIELDS[table].items()]
    defaults = TABLES[table]()
    # New fields may follow the released ones.
    assert list(vars(defaults).items())[: len(released)] == released
    assert list(dataclasses.asdict(defaults).items())[: len(released)] == released


@pytest.mark.parametrize(("table", "name"), EVERY_FIELD)
def test_a_field_accepts_the_same_range(table, name):
    field = FIELDS[table][name]
    for value in field["accepted"]:
        kept = getattr(TABLES[table](**{name: value}), name)
        assert kept == value
        assert type(kept) is type(field["default"])
    for value in field["refused"]:
        with pytest.raises(ParameterError, match=name):
            TABLES[table](**{name: value})


@pytest.mark.parametrize("table", TABLES)
def test_a_table_is_frozen_and_can_be_rebuilt_from_a_file(table):
    defaults = TABLES[table]()
    stored = {name: np.array(value) for name, value in vars(defaults).items()}
    rebuilt = TABLES[table](**stored)
    assert rebuilt == defaults
    assert hash(rebuilt) == hash(defaults)
    for name in stored:
        with pytest.raises(AttributeError):
            setattr(rebuilt, name, 1)


def test_a_refused_value_can_be_caught_as_a_value_error():
    with pytest.raises(ValueError, match="eps_q"):
        Params(eps_q=2)
