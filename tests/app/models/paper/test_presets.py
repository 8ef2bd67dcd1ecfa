"""The presets of the paper's model."""

import pytest

from app.models import load_site
from app.models.paper.presets import PRESETS
from app.models.paper.tables import params_of
from beehive_core import Params, equilibrium
from tests.pages import with_tables


def preset(name, params):
    state = PRESETS[name].apply(with_tables(load_site().schema.default_state, params))
    return params_of(state.values)


@pytest.mark.parametrize(
    ("name", "region"),
    [
        ("paper", "F"),
        ("selfish-workers", "D"),
        ("selfish-queen", "C"),
        ("selfless-queen", "D"),
        ("few-drones", "G"),
        ("anarchistic", "B"),
        ("edge", "B"),
    ],
)
def test_a_preset_is_what_it_says(name, region):
    assert equilibrium(preset(name, Params(u_q=9))).region == region


def test_the_best_preset_keeps_the_constants():
    best = preset("best", Params(u_w=0.5, u_d=3))
    assert equilibrium(best).total == pytest.approx(31778.0, abs=0.1)
