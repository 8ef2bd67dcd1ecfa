"""Species worth a look. Each label holds at these constants, so a preset sets them all."""

from app.inputs.presets import fixed_preset
from beehive_core import Params
from beehive_core.evolution import Evolution

PRESETS = {
    "many-mates": fixed_preset("Many mates, no policing", Params(), Evolution()),
    "bumblebees": fixed_preset("One mate, like bumblebees", Params(), Evolution(matings=1)),
    "honeybees": fixed_preset(
        "Many mates and policing, like honeybees", Params(), Evolution(policing=0.98)
    ),
    "brink": fixed_preset(
        "To the brink", Params(eps_q=0.2, eps_w=0.9, lambda_w=5, lambda_d=5), Evolution()
    ),
}
