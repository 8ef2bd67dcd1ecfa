"""A link's repair leaves alone what is not broken. test_edits.py has the damage that it mends."""

from urllib.parse import quote, quote_plus

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from app.inputs.link_repair import repair_link
from app.inputs.links import parse_query

ENCODERS = [quote, quote_plus, lambda text: quote(text, safe="()!*'")]  # the last is JavaScript's


def repaired(link, is_readable=lambda key, value: key == "text"):
    return parse_query(repair_link(link, text_keys=["text"], is_readable=is_readable))


@given(st.text() | st.text("ab_=;&?#\\\n()[]. *\xad"), st.sampled_from(ENCODERS), st.booleans())
@example("w' = min(a, b)", quote, True)
@example("rate = a_", quote, True)
@example("a = 1\r\nb = 2", quote_plus, False)
@example("a=1;b=2&amp;c=3", quote, False)
def test_a_properly_encoded_text_is_never_changed(text, encode, is_last):
    pairs = [("tab", "explore"), ("text", text), *([] if is_last else [("log", "1")])]
    assert repaired("&".join(f"{key}={encode(value)}" for key, value in pairs)) == pairs


def test_an_unreadable_text_keeps_its_escaped_ending():
    assert repaired("text=%28a%29%29", lambda key, value: value == "(a)") == [("text", "(a))")]


@pytest.mark.parametrize("ending", ["", ".", ").", "#top"])
def test_a_text_loses_only_the_punctuation_that_spoils_it(ending):
    pairs = repaired(f"text=f(a_){ending}", lambda key, value: value in ("f(a_)", "f(a_", "f(a"))
    assert pairs == [("text", "f(a_)")]


def test_the_rest_of_a_link_with_a_text_is_still_repaired():
    link = "ta%0Ab=explore;log=1&amp;text=a%3D1%3Bb%3D2&amp;text.K%3D3)."
    assert repaired(link) == [
        ("tab", "explore"),
        ("log", "1"),
        ("text", "a=1;b=2"),
        ("text.K", "3"),
    ]


@pytest.mark.parametrize("ending", ["%28old%29", "%28old%29).", "(old))"])
def test_a_bracket_that_the_last_value_opened_stays_closed(ending):
    assert repaired(f"pin=k:200;name:{ending}") == [("pin", "k:200;name:(old)")]


def test_only_a_name_after_a_dot_keeps_its_case():
    assert parse_query("K=1&Text.K=2&text.k=3") == [("k", "1"), ("text.K", "2"), ("text.k", "3")]
