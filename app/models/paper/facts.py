"""What lessons can say about the paper's model. docs/lessons.md lists these facts."""

import math
from pathlib import Path

from app.inputs.hive import Hive
from app.lessons.facts import Fact, FactValues, LessonMaterial
from app.results.wording import format_bees, format_number
from beehive_core import optimum
from beehive_core.equilibrium import REGIONS
from beehive_core.stability import empty_hive_growth, sides_of_equilibrium

from .outcome import PaperOutcome, paper_outcome
from .tables import params_of

PRIMER = (
    "Altruism is the share of energy that a bee passes on: workers to the queen, and the queen "
    "to the drones."
)


def _signed_fact(label: str, *, unit: str = "", takes_percent: bool = False) -> Fact:
    """Describe a fact that may be negative or tiny, and that not every hive has."""
    return Fact(
        label=label,
        format=lambda value: format_number(value).replace("-", "−"),
        when_undefined="undefined",
        unit=unit,
        takes_percent=takes_percent,
    )


# These come from our own analysis of the living equilibrium.
_FACTS_AT_REST = {
    "crowding": _signed_fact("Crowding at rest"),
    "w_by_w": _signed_fact("∂w′/∂w"),
    "w_by_d": _signed_fact("∂w′/∂d"),
    "d_by_w": _signed_fact("∂d′/∂w"),
    "d_by_d": _signed_fact("∂d′/∂d"),
    "trace": _signed_fact("Trace"),
    "determinant": _signed_fact("Determinant"),
    "slow_eigenvalue": _signed_fact("Slow eigenvalue"),
    "fast_eigenvalue": _signed_fact("Fast eigenvalue"),
    "frequency": _signed_fact("Angular frequency"),
    "half_life": _signed_fact("Half-life", unit="time steps"),
}

FACTS = {
    "total": Fact(label="Bees", format=format_bees, unit="bees"),
    "workers": Fact(label="Workers", format=format_bees, unit="bees"),
    "drones": Fact(label="Drones", format=format_bees, unit="bees"),
    "ratio": Fact(label="Drones per worker", takes_percent=True),
    "time": Fact(label="Time to settle", when_undefined="an unknown number of", unit="time steps"),
    "region": Fact(label="Region"),
    "best_total": Fact(label="Bees in the best hive", format=format_bees, unit="bees"),
    "best_eps_q": Fact(label="The best queen altruism", takes_percent=True),
    "best_eps_w": Fact(label="The best worker altruism", takes_percent=True),
    **_FACTS_AT_REST,
    "growth": _signed_fact("Growth rate", takes_percent=True),
    "doubling_time": _signed_fact("Doubling time", unit="time steps"),
}


def compute_facts(hive: Hive) -> FactValues:
    params = params_of(hive.values)
    outcome = paper_outcome(params)
    best = optimum(params)
    return {
        "total": outcome.total,
        "workers": float(outcome.trajectory.workers[-1]),
        "drones": float(outcome.trajectory.drones[-1]),
        "ratio": outcome.drones_per_worker,
        "time": outcome.trajectory.convergence_time,
        "region": outcome.equilibrium.region,
        "best_total": outcome.best_total,
        "best_eps_q": best.eps_q,
        "best_eps_w": best.eps_w,
        **dict.fromkeys(_FACTS_AT_REST, math.nan),
        **_facts_at_rest(outcome),
        **_facts_when_small(outcome),
    }


def _facts_at_rest(outcome: PaperOutcome) -> FactValues:
    """Return those facts of the living equilibrium that this hive has.

    A dying hive has none. On a kink, as on the edge of life, there is no single Jacobian.
    """
    if not outcome.thrives or outcome.is_on_edge:
        return {}
    facts = {"crowding": math.exp(outcome.equilibrium.total / outcome.params.k - 1)}
    sides = sides_of_equilibrium(outcome.params)
    if len(sides) != 1:
        return facts
    jacobian = sides[0].jacobian
    slow, fast = sides[0].eigenvalues
    return {
        **facts,
        **jacobian._asdict(),
        "trace": (slow + fast).real,
        "determinant": (slow * fast).real,
        "slow_eigenvalue": slow.real,
        "fast_eigenvalue": fast.real,
        "frequency": slow.imag,
        "half_life": math.log(2) / -slow.real,
    }


def _facts_when_small(outcome: PaperOutcome) -> FactValues:
    """Return the empty hive's leading eigenvalue, and the doubling time if that is positive."""
    growth = 0.0 if outcome.is_on_edge else empty_hive_growth(outcome.params)
    return {"growth": growth, "doubling_time": math.log(2) / growth if growth > 0 else math.nan}


LESSONS = LessonMaterial(
    facts=FACTS,
    compute_facts=compute_facts,
    folder=Path(__file__).parent / "lessons",
    words=REGIONS,
    primer=PRIMER,
    charts_hidden_with_map=("slices",),
)

TAKEAWAYS = {
    "energy": "If workers pass nothing on, no new worker is born.",
    "queen": "The queen can give the drones too little, or too much.",
    "edge": "A hive lasts only if each worker leaves a new one.",
    "limits": "Only the tightest limit holds a hive back.",
    "sterile": "Drones should come from whoever lays more cheaply.",
    "scale": "Room sets a hive's size, but cannot save it.",
    "nullclines": "A hive rests where its two nullclines cross.",
    "linearise": "Near rest, the slower eigenvalue sets the pace of the return.",
    "bifurcation": "When the empty hive loses its stability, a living one appears with k bees.",
}
