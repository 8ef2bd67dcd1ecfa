"""Says why a hive could not be solved: what happened, when, and in which line."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .engine.control import HUGE, TINY
from .engine.kernel import Outcomes
from .engine.workspace import Status
from .errors import Position, SolveError
from .evaluation import evaluate
from .graph import Graph
from .integration import MAX_STEPS
from .operations import DIVISIONS, Op
from .reader.checks import System
from .reader.spelling import shortened
from .reader.syntax import END_TIME, TIME, TOTAL, Statement
from .translation import Dynamics

# What a scan calls each kind of failure.
REASONS = {
    Status.BLOW_UP: "blow-up",
    Status.UNDEFINED: "undefined",
    Status.TOO_MANY_STEPS: "too many steps",
    Status.SENSITIVE: "sensitive",
    Status.UNDERFLOW: "underflow",
}

# How far ahead of the last good step to look for an undefined value, as shares of the time span.
_LOOKAHEADS = np.concatenate([[0], np.logspace(-120, 0, 481)])


def reasons_of(status: NDArray[np.int8]) -> NDArray[Any]:
    """Return the reason for which each hive has failed, or an empty text."""
    reasons = np.array([REASONS.get(each, "") for each in Status], dtype=object)
    return reasons[status.ravel()].reshape(status.shape)


def count_by_reason(status: NDArray[np.int8]) -> dict[str, int]:
    counts = {reason: int(np.sum(status == code.value)) for code, reason in REASONS.items()}
    return {reason: count for reason, count in counts.items() if count}


def explain_failure(
    system: System, dynamics: Dynamics, values: Mapping[str, float], outcome: Outcomes
) -> SolveError:
    """Return the error for the one hive of these outcomes, which has these parameter values."""
    if outcome.status[0] == Status.UNDERFLOW:
        return _underflow_error(system, outcome)
    t = float(outcome.t[0])
    known = dynamics.known_values(values, outcome.y[:, 0], t)
    at_the_end = evaluate(dynamics.graph, dynamics.rates, known)
    rates = np.array([at_the_end[rate] for rate in dynamics.rates], dtype=float)

    if outcome.status[0] == Status.UNDEFINED:
        found = _find_undefined_value(system, dynamics, known, rates)
        if found is not None:
            line, problem = found
            return SolveError(Position(line, 1), f"At t = {t:.6g}, {problem}")

    with np.errstate(all="ignore"):
        is_blow_up = outcome.status[0] == Status.BLOW_UP
        fastest = int(np.argmax(np.abs(rates) / (1 if is_blow_up else outcome.peak[:, 0])))
    statement = list(system.rates.values())[fastest]
    problem = _describe_stop(statement, outcome, value=outcome.y[fastest, 0], rate=rates[fastest])
    return SolveError(statement.position, problem)


def _underflow_error(system: System, outcome: Outcomes) -> SolveError:
    first = int(np.nanargmin(outcome.underflow_time[:, 0]))
    statement = list(system.rates.values())[first]
    return SolveError(
        statement.position,
        f"At t = {outcome.underflow_time[first, 0]:.6g}, {shortened(statement.name)} falls under "
        f"{TINY:g}, where the solver loses it, though it could grow back. Add a trickle such as "
        "+ 1e-9 to its rate, or make its logarithm the state.",
    )


def _describe_stop(statement: Statement, outcome: Outcomes, *, value: float, rate: float) -> str:
    name = shortened(statement.name)
    when = f"t = {outcome.t[0]:.6g}"
    if outcome.status[0] == Status.TOO_MANY_STEPS:
        return (
            f"The solver ran out of its {MAX_STEPS:,} steps at {when}, where {name} changes "
            "fastest. Shorten t_end, or smooth any rate that jumps."
        )
    where = f"At {when}, {name} is {value:.3g} and its rate is {rate:.3g}"
    if outcome.status[0] == Status.UNDEFINED:
        return f"{where}, and no step from there has a defined result. Check the rate's formula."
    how = "blows up" if max(abs(value), abs(rate)) > HUGE else "blows up, or its rate jumps"
    return f"{where}: it {how}. End the run earlier with t_end, or add a term that limits {name}."


def _find_undefined_value(
    system: System, dynamics: Dynamics, known: Mapping[str, Any], rates: Any
) -> tuple[int, str] | None:
    """Look just ahead of the last good step, and return the line and the fault that are there."""
    graph = dynamics.graph
    elapsed = _LOOKAHEADS * known[END_TIME]
    ahead = {**known, TIME: known[TIME] + elapsed}
    with np.errstate(all="ignore"):
        for name, rate in zip(system.rates, rates, strict=True):
            state = known[name] if abs(known[name]) > 10 * TINY else 0.0  # as in the next step
            ahead[name] = state + (elapsed * rate if np.isfinite(rate) else 0)
    outputs = [*dynamics.starts, *dynamics.rates]
    if known[TIME] >= known[END_TIME]:
        outputs.append(dynamics.named[TOTAL])
    values = {
        node: np.broadcast_to(value, elapsed.shape)
        for node, value in evaluate(graph, outputs, ahead).items()
    }
    is_undefined = ~np.isfinite([values[node] for node in outputs])
    if not is_undefined.any():
        return None

    moment = int(is_undefined.any(axis=0).argmax())
    node = outputs[int(is_undefined[:, moment].argmax())]
    at_moment = {number: float(value[moment]) for number, value in values.items()}
    # Go back to where the undefined value arose from defined ones.
    while causes := [
        cause for cause in graph.nodes[node].inputs if not np.isfinite(at_moment[cause])
    ]:
        node = causes[0]
    return graph.lines[node], _describe_operation(graph, node, at_moment)


def _describe_operation(graph: Graph, node: int, values: Mapping[int, float]) -> str:
    op = graph.nodes[node].op
    inputs = [values[other] for other in graph.nodes[node].inputs]
    if op is Op.LN:
        return f"it takes the logarithm of {inputs[0]:.3g}. Keep that above 0, as in ln(max(w, 1))."
    if op is Op.SQRT:
        return (
            f"it takes the square root of {inputs[0]:.3g}. Keep that from being negative, as in "
            "sqrt(max(w, 0))."
        )
    if op is Op.POWER and inputs[0] <= 0:
        return (
            f"it raises {inputs[0]:.3g} to the power {inputs[1]:.3g}. Keep the base above 0, as in "
            "max(w, 1e-9)^a."
        )
    if op in DIVISIONS and inputs == [0, 0]:
        return "it divides 0 by 0. Move off that point a little, as in (w + 1e-6) for w."
    if op in DIVISIONS and inputs[1] == 0:
        return "it divides by 0. Keep the divisor from reaching 0, as in 1 / (w + 1)."
    if op is Op.EXP:
        return f"exp({inputs[0]:.3g}) is too large for a number. Limit it, as in exp(min(w, 100))."
    return "a value is too large for a number. Use smaller parameters, or limit it with min."
