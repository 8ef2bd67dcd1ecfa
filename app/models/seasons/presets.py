"""Years worth a look. Each label holds at the paper's constants, so a preset restores those."""

from app.models.paper.presets import fixed_preset
from beehive_core import Params
from beehive_core.seasons import Seasons

PRESETS = {
    "temperate": fixed_preset("A temperate year", Params(), Seasons()),
    "none": fixed_preset(
        "No seasons, as in the paper", Params(), Seasons(amplitude=0, swarm_share=0, gap=0)
    ),
    "hard": fixed_preset("A hard winter", Params(), Seasons(amplitude=2)),
    "never-swarms": fixed_preset("Lasts, but never swarms", Params(eps_w=0.2), Seasons()),
}
