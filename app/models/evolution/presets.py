"""Populations worth a look. Each label holds at these constants, so a preset sets them all."""

from app.models.paper.presets import fixed_preset
from beehive_core import Params
from beehive_core.evolution import Evolution

BRINK_HIVE = Params(eps_q=0.2, eps_w=0.9, lambda_w=5, lambda_d=5)
# The mean worker altruism at which most seeds of a default bred run leave that hive. It is
# measured in docs/evolution.md, and tests/app/models/evolution/test_prose.py checks it.
BRED_AT_THE_BRINK = "0.75 to 0.85"

PRESETS = {
    "many-mates": fixed_preset("Many mates, no policing", Params(), Evolution()),
    # Its label names no species, as real bumblebees differ too much: see species.py.
    "bumblebees": fixed_preset("One mate, no policing", Params(), Evolution(matings=1)),
    "honeybees": fixed_preset(
        "Many mates and policing, like honeybees", Params(), Evolution(policing=0.98)
    ),
    "brink": fixed_preset("To the brink, in theory", BRINK_HIVE, Evolution()),
}
