"""The starts of a portrait's orbits, as a link holds them."""

import pytest

from app.inputs.links import parse_query
from app.inputs.orbits import MAX_ORBITS
from app.models import load_site

SCHEMA = load_site().schema


def read(text):
    state, problems = SCHEMA.update_state(SCHEMA.default_state, parse_query(f"k=500&orbits={text}"))
    assert state.values["k"] == 500
    return state.options["orbits"], problems


@pytest.mark.parametrize(
    ("typed", "kept"),
    [("", ""), ("1.50:2e3;%20-3:0;", "1.5:2000;-3:0"), ("Prey:y;1:2", "Prey:y;1:2")],
)
def test_a_link_keeps_the_starts(typed, kept):
    assert read(typed) == (kept, [])


@pytest.mark.parametrize("entry", ["5", "1:2:3", "1:nan", "1e999:1", "a:b", "1,5:2"])
def test_a_bad_start_is_named_with_an_example(entry):
    remedy = "Give two numbers for each, as in 100:200;3000:50."
    assert read(f"1:2;{entry}") == ("", [f"orbits: '{entry}' is no orbit's start. {remedy}"])


def test_there_is_a_limit():
    assert read("1:2;" * MAX_ORBITS)[1] == []
    assert read("1:2;" * 21)[1] == ["orbits: Give at most 20 orbits, and not 21."]
