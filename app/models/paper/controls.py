"""How the paper's controls are arranged, on its own tab and on those that build on it."""

from app.inputs.state import PageState
from app.views.tab import ControlHint
from beehive_core.params import SPECS

# A model that brings controls of its own folds these groups away, to make room.
LESSER_GROUPS = ("Energy costs", "Start and time span")
ODD_COSTS = "The paper assumes that fertilizing is cheapest, and a worker's egg dearest."


def _warn_of_odd_costs(state: PageState) -> str:
    values = state.values
    return "" if values["u_d"] < values["u_q"] < values["u_w"] else ODD_COSTS


COST_HINT = ControlHint(group=SPECS["u_w"].group, text=_warn_of_odd_costs)
