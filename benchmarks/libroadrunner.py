"""libRoadRunner as a peer: the paper's model in its compiled form, integrated by CVODE."""

from collections.abc import Callable, Iterable
from typing import Any

import roadrunner

from beehive_core import Params
from beehive_core.params import ALTRUISM, DEFAULTS

_RULES = {
    "live": "max(w, 0)",  # births clamped at zero
    "E_w": "live * (1 - eps_w) / u_w",
    "E_q": "live * eps_w * (1 - eps_q) / u_q",
    "E_d": "max(0, min(E_q, d, live * eps_w * eps_q / u_d))",
    "c": "max(1, exp((w + d) / k - 1))",
}
_RATES = {"w": "E_d - c * w / lambda_w", "d": "E_w + E_q - 2 * E_d - c * d / lambda_d"}


def compile_model(
    changed_rules: dict[str, str] | None = None, varied: Iterable[str] = ALTRUISM
) -> Callable[[Params], float]:
    """Compile the model once, and return a function from a hive to its total at T.

    Besides the starting bees and T, that reads only the `varied` parameters of a hive.
    """
    runner: Any = roadrunner.RoadRunner()
    rules = _RULES | (changed_rules or {})
    for name, value in (vars(DEFAULTS) | dict.fromkeys([*rules, *_RATES], 0.0)).items():
        runner.addParameter(name, value, False)
    for name, formula in rules.items():
        runner.addAssignmentRule(name, formula, False)
    for name, formula in _RATES.items():
        runner.addRateRule(name, formula, False)
    runner.regenerateModel()
    runner.integrator.relative_tolerance = 1e-6
    runner.integrator.absolute_tolerance = 1e-6
    runner.timeCourseSelections = ["w", "d"]

    def total(p: Params) -> float:
        for name in varied:
            runner.model[name] = getattr(p, name)
        runner.model["w"] = p.w0
        runner.model["d"] = p.d0
        return float(runner.simulate(0, p.t_end, 2)[-1].sum())

    return total
