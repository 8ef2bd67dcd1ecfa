from dataclasses import replace
from urllib.parse import urlencode

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.inputs import pins
from app.inputs.link_repair import repair_link
from app.inputs.links import parse_query
from app.models import load_site
from app.models.paper.tables import params_of
from beehive_core import Params
from beehive_core.params import SPECS
from beehive_core.table import exact_text
from tests.hives import any_hive
from tests.pages import pin_of, update_params

SCHEMA = load_site().schema


def opened(query):
    return SCHEMA.update_state(SCHEMA.default_state, parse_query(query))


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        *(("eps_q", text, 0.5) for text in ("0,5", ",5", ".5", " 0.5 ", "50%", "5e-1", "0,500")),
        ("eps_q", "30 %", 0.3),
        ("eps_q", "12,3\u00a0%", 0.123),
        ("eps_q", "1,000", 1),
        *(("k", text, 1e4) for text in ("1e4", "1E+4", "1e 4", "10,000", "10.000", "10'000")),
        *(("k", f"10{space}000", 1e4) for space in " \u00a0\u2009\u202f\u3000\t\u200b"),
        ("k", "１００００", 1e4),
        ("k", "1.250.000", 1_250_000),
        ("k", "1,250,000.5", 1_250_000.5),
        ("k", "1.250,5", 1250.5),
        ("k", "123456.789", 123456.789),
        ("u_q", "1,500", 1.5),
        ("lambda_w", "45.125", 45.125),
        ("w0", "500,000", 500),
    ],
)
def test_numbers_as_people_type_them(name, text, value):
    assert update_params(Params(), {name: text}) == (Params(**{name: value}), [])


@pytest.mark.parametrize(
    "text", ["", "abc", "nan", "inf", "1e999", "-500", "1,00,0", "1 0000", "10²0", "5000%", "1_000"]
)
def test_bad_text_is_named_and_the_rest_is_kept(text):
    p, (message,) = update_params(Params(k=500), {"k": text, "eps_q": "0.9"})
    assert p == Params(k=500, eps_q=0.9)
    assert repr(text) in message
    assert "from 100 to 10000000" in message


@pytest.mark.parametrize("text", ["1,500", "1.500"])
def test_a_number_that_fits_both_ways_changes_nothing(text):
    p, (message,) = update_params(Params(), {"w0": text})
    assert p == Params()
    assert "1.5 or 1500" in message


def test_an_overcrowded_start_keeps_what_it_can():
    p, (message,) = update_params(Params(), {"k": "100", "w0": "1500", "d0": "1500", "u_q": "2"})
    assert p == Params(k=100, w0=1500, u_q=2)
    assert "20 k" in message
    assert update_params(Params(w0=9000), {"k": "100", "w0": "10"}) == (Params(k=100, w0=10), [])


@pytest.mark.slow
@given(any_hive(), st.text())
def test_any_hive_survives_a_link_and_a_named_pin(p, name):
    query = "&".join(f"{name}={exact_text(value)}" for name, value in vars(p).items())
    pinned = pins.rename_pin((pin_of(p, 3),), number="3", name=name[:20])
    (pin,) = replace(SCHEMA.default_state, pins=pinned).link_values()["pin"]
    link = f"{query}&{urlencode({'pin': pin}, safe=':')}"
    state, problems = opened(repair_link(link, text_keys=[], is_readable=lambda *pair: False))
    assert (params_of(state.values), state.pins, problems) == (p, pinned, [])


@given(st.sampled_from([*SPECS, *SCHEMA.options, "pin"]), st.text() | st.text("0123456789.,e -%:;"))
def test_no_text_spoils_another_value(key, text):
    other = "u_d" if key == "u_q" else "u_q"
    state, problems = SCHEMA.update_state(SCHEMA.default_state, [(other, "7"), (key, text)])
    assert getattr(params_of(state.values), other) == 7
    assert all(len(message) < 250 for message in problems)


def test_link_keys_ignore_case_and_unknown_ones_are_skipped():
    state, problems = opened("?EPS_Q=0,2&utm_source=x&Layer=TIME&log=true&lambda-w=90")
    assert (params_of(state.values), problems) == (Params(eps_q=0.2, lambda_w=90), [])
    assert [state.options[key] for key in ("layer", "log", "linked")] == ["time", "1", "0"]


def test_bad_pins_and_choices_are_reported():
    state, problems = opened("layer=nope&pin=junk&pin=eps_q:7;k:500" + "&pin=k:200" * 3)
    assert [params_of(pin.values) for pin in state.pins] == [
        Params(k=500),
        Params(k=200),
        Params(k=200),
    ]
    assert [message.split()[0] for message in problems] == ["layer", "Pin", "Pin", "A"]
