"""What a lesson can say, and claim, about a hive."""

import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from app.inputs.setups import HiveSetup
from app.models.evolution.outcome import evolution_outcome
from app.models.paper.outcome import paper_outcome
from app.models.seasons.outcome import seasons_outcome
from app.results.wording import format_amount, format_bees, format_number
from beehive_core import ParameterError, Params, equilibrium, optimum
from beehive_core.equilibrium import LETTERS
from beehive_core.evolution import Evolution
from beehive_core.params import SPECS
from beehive_core.seasons import OUTPUTS, Seasons
from beehive_core.table import ParameterSpec, ParameterTable, quoted, specs

Facts = dict[str, Any]
_ORDERS = {"<": operator.lt, ">": operator.gt}


def _explored(p: Params) -> Facts:
    hive, best = paper_outcome(p), optimum(p)
    return {
        "total": hive.total,
        "workers": float(hive.trajectory.workers[-1]),
        "drones": float(hive.trajectory.drones[-1]),
        "ratio": hive.drones_per_worker,
        "time": hive.trajectory.convergence_time,
        "region": hive.equilibrium.region,
        "best_total": hive.best_total,
        "best_eps_q": best.eps_q,
        "best_eps_w": best.eps_w,
    }


def _evolved(p: Params, e: Evolution) -> Facts:
    hive = evolution_outcome(p, e)
    return {
        "total": hive.total,
        "rest_eps_q": hive.resting_eps_q,
        "rest_eps_w": hive.resting_eps_w,
        "sons": hive.workers_sons,
        "relatedness": e.relatedness,
        "best_total": hive.best_total,
    }


def _seasoned(p: Params, s: Seasons) -> Facts:
    life = seasons_outcome(p, s).life
    return {name: getattr(life, name) for name in OUTPUTS} | {"paper_total": equilibrium(p).total}


@dataclass(frozen=True)
class LessonTopic:
    """A model that lessons can be about."""

    tables: tuple[type[ParameterTable], ...]
    view_key: str  # the link key of its lower chart
    of_hive: Callable[..., Facts]

    @property
    def specs(self) -> dict[str, ParameterSpec]:
        return {name: spec for table in self.tables for name, spec in specs(table).items()}

    def facts(self, before: HiveSetup, after: HiveSetup) -> Facts:
        found: Facts = {}
        for suffix, setup in ("", after), ("_before", before):
            tables = list(map(setup.table, self.tables))
            for known in *map(vars, tables), self.of_hive(*tables):
                found |= {name + suffix: value for name, value in known.items()}
        return found


SUBJECTS = {  # by tab
    "explore": LessonTopic((Params,), "view", _explored),
    "seasons": LessonTopic((Params, Seasons), "inside", _seasoned),
    "evolution": LessonTopic((Params, Evolution), "why", _evolved),
}


def written(name: str, value: Any) -> str:
    if isinstance(value, str):
        return value
    if not math.isfinite(value):
        return "an unknown number of" if name.startswith("time") else "no meaningful number of"
    if re.search("total|workers|drones|^low|^high", name):
        return format_bees(value)
    return format_number(value, 4) if name in SPECS else format_amount(value)


@dataclass(frozen=True)
class Claim:
    subject: str  # the left side, as written
    left: Any
    sign: str
    right: Any
    holds: bool


def _same(a: Any, b: Any) -> bool:
    return a == b if isinstance(a, str) else math.isclose(a, b, rel_tol=1e-3, abs_tol=1e-6)


def claim_of(text: str, facts: Facts) -> Claim:
    def number(digits: str) -> float:
        # 1,000 could be either, so it is not read.
        return float(digits if re.search(r"[1-9]\d*,\d{3}\b", digits) else digits.replace(",", "."))

    def value(side: str) -> Any:
        *factor, name = side.split()
        if name in facts:
            return number(" ".join(factor)) * facts[name] if factor else facts[name]
        return name if name in tuple(LETTERS) else number(side)

    try:
        subject, sign, other = re.split("([<>=])", text)
        left, right = value(subject), value(other)
        holds = _same(left, right) if sign == "=" else _ORDERS[sign](left, right)
    except (ValueError, TypeError):
        raise ParameterError(f"cannot read {quoted(text)}. Write it like 'total > 2 k'.") from None
    return Claim(subject.strip(), left, sign, right, bool(holds))
