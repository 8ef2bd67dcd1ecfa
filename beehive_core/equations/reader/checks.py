"""Checks that the lines make one system of equations, and sorts them by their parts in it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from beehive_core.params import SPECS

from ..errors import EquationError, Position, UnknownNameError, new_parameter_line
from .hints import loosely, name_hint
from .printing import left_side
from .reserved import refuse_reserved_name
from .spelling import shortened
from .syntax import (
    END_TIME,
    PI,
    TIME,
    TOTAL,
    Chain,
    Comment,
    Defines,
    Formula,
    Line,
    Name,
    Statement,
    is_constant,
    names_in,
)

MAX_STATES = 12
MAX_PARAMETERS = 40  # of the text's own
_MOST_NAMES_SHOWN = 8  # of a circle


@dataclass(frozen=True, kw_only=True)
class System:
    """A checked text. Each dict holds the statements of one kind, by name."""

    lines: tuple[Line, ...]
    rates: dict[str, Statement]  # in the text's order, which is that of the states
    starts: dict[str, Statement]
    quantities: dict[str, Statement]  # each after all that it uses; the total is always one
    own_parameters: dict[str, Statement]
    paper_parameters: tuple[str, ...]  # those that the text uses and does not define
    used_names: frozenset[str]

    @property
    def title(self) -> str:
        return next((line.text for line in self.lines if isinstance(line, Comment)), "")

    @property
    def quantity_names(self) -> list[str]:
        """In the text's order, and without the total."""
        lines = sorted(self.quantities.values(), key=lambda line: line.position)
        return [line.name for line in lines if line.name != TOTAL]


def check(lines: tuple[Line, ...]) -> System:
    """Return the system, or raise EquationError for the first fault."""
    statements = [line for line in lines if isinstance(line, Statement)]
    for statement in statements:
        _check_left_side(statement)
        _check_range(statement)
    starts = _by_name(line for line in statements if line.defines is Defines.START)
    defined = _by_name(line for line in statements if line.defines is not Defines.START)
    rates = {name: line for name, line in defined.items() if line.defines is Defines.RATE}
    parameters = {name: line for name, line in defined.items() if _is_parameter(line)}
    quantities = {
        name: line for name, line in defined.items() if name not in rates and name not in parameters
    }

    _check_count(list(rates.values()), limit=MAX_STATES, kind="state")
    _check_count(list(parameters.values()), limit=MAX_PARAMETERS, kind="parameter")
    _check_states(rates, starts)
    quantities.setdefault(TOTAL, _sum_of_states(list(rates.values())))
    used = _used_names(statements, known=[*defined, TOTAL, TIME, PI, *SPECS])
    quantities = _in_order_of_use(quantities)
    _check_starts_are_fixed(starts, quantities, states=rates)
    return System(
        lines=lines,
        rates=rates,
        starts=starts,
        quantities=quantities,
        own_parameters=parameters,
        used_names=frozenset(used),
        paper_parameters=tuple(
            name for name in SPECS if name not in defined and (name in used or name == END_TIME)
        ),
    )


def doubts(system: System) -> Iterator[str]:
    """Yield a warning for each unused parameter that seems meant for one of the paper's."""
    meant = {loosely(name): name for name in system.paper_parameters}
    if END_TIME in system.paper_parameters:
        meant |= dict.fromkeys(("t", "tmax"), END_TIME)
    for name, line in system.own_parameters.items():
        if name not in system.used_names and (other := meant.get(loosely(name))):
            yield (
                f"Line {line.position.line}: {name} is never used, while {other} keeps the paper's "
                f"value. Did you mean {other}?"
            )


def _is_parameter(line: Statement) -> bool:
    return line.defines is Defines.VALUE and line.name != TOTAL and is_constant(line.formula)


def _check_left_side(line: Statement) -> None:
    name = shortened(line.name)
    if name == TOTAL and line.defines is not Defines.VALUE:
        problem = "total cannot be a state. Name the state N, and the total will count it."
    elif name == END_TIME and not _is_parameter(line):
        problem = "t_end is the time span, and must be a number, as in t_end = 365."
    elif line.slider and not _is_parameter(line):
        problem = (
            "Only a parameter has a range. Give the number a line of its own, as in "
            "a = 1 in [0, 2], and use that name here."
        )
    else:
        return
    raise EquationError(line.position, problem)


def _check_range(line: Statement) -> None:
    for end in line.slider or ():
        for use in names_in(end):
            if use.name != PI:
                raise EquationError(
                    use.position,
                    f"A range takes numbers, and not {shortened(use.name)}. Write it as in "
                    "a = 1 in [0, 2].",
                )


def _by_name(statements: Iterable[Statement]) -> dict[str, Statement]:
    found: dict[str, Statement] = {}
    for line in statements:
        earlier = found.setdefault(line.name, line)
        if earlier is line:
            continue
        name = shortened(line.name)
        remedy = "Delete one of the two lines, or rename it."
        if earlier.defines is not line.defines:
            remedy = f"If it is a state, write its start as {name}(0) = 1."
        subject = left_side(name, line.defines) if earlier.defines is line.defines else name
        raise EquationError(
            line.position,
            f"{subject} is defined twice: here, and in line {earlier.position.line}. {remedy}",
        )
    return found


def _check_count(statements: Sequence[Statement], *, limit: int, kind: str) -> None:
    if len(statements) > limit:
        line = statements[limit]
        raise EquationError(
            line.position,
            f"{shortened(line.name)} is one {kind} too many: the text has {len(statements)}, and "
            f"the limit is {limit}. Leave some out, or write their numbers into the formulas.",
        )


def _check_states(rates: dict[str, Statement], starts: dict[str, Statement]) -> None:
    for name, line in starts.items():
        if name not in rates:
            shown = shortened(name)
            hint = name_hint(name, [state for state in rates if state not in starts])
            remedy = hint or f"Add a line such as {shown}' = 0."
            raise EquationError(line.position, f"{shown} has a start, but no rate. {remedy}")
    if not rates:
        raise EquationError(
            Position(1, 1),
            "The text has no state. Add a rate and a start, as in w' = 1 - w and w(0) = 0.",
        )
    for name, line in rates.items():
        if name not in starts:
            start = f"{name}0" if f"{name}0" in SPECS else "1"
            shown = shortened(name)
            raise EquationError(
                line.position, f"{shown} has no start. Add a line such as {shown}(0) = {start}."
            )


def _sum_of_states(rates: Sequence[Statement]) -> Statement:
    """Return the line that a text without a total stands for."""
    position = rates[0].position
    first, *others = [Name(line.name, position) for line in rates]
    formula: Formula = Chain(first, tuple(("+", state) for state in others)) if others else first
    return Statement(defines=Defines.VALUE, name=TOTAL, formula=formula, position=position)


def _used_names(statements: Iterable[Statement], *, known: Sequence[str]) -> set[str]:
    """Return the names that the formulas use, or raise an error for the first unknown one."""
    known_names = dict.fromkeys(known)  # a set that keeps its order, so hints never vary
    used = set()
    for line in statements:
        for use in names_in(line.formula):
            if use.name not in known_names:
                refuse_reserved_name(use.name, use.position)
                raise _unknown_name(use, known_names)
            used.add(use.name)
    return used


def _unknown_name(use: Name, known: dict[str, None]) -> EquationError:
    name = shortened(use.name)
    remedy = f"To make it a parameter, add a line such as {new_parameter_line(name)}."
    sentences = [f"{name} is not defined.", name_hint(use.name, known), remedy]
    return UnknownNameError(use.position, " ".join(filter(None, sentences)), name=use.name)


def _in_order_of_use(quantities: dict[str, Statement]) -> dict[str, Statement]:
    needs = {
        name: [use.name for use in names_in(line.formula) if use.name in quantities]
        for name, line in quantities.items()
    }
    try:
        return {name: quantities[name] for name in TopologicalSorter(needs).static_order()}
    except CycleError as error:
        circle: list[str] = error.args[1][::-1]  # each needs the next, and the last is the first
    name = shortened(circle[0])
    shown = [shortened(other) for other in circle[1:]]
    if len(shown) > _MOST_NAMES_SHOWN:
        shown[_MOST_NAMES_SHOWN - 2 : -1] = ["…"]
    raise EquationError(
        quantities[circle[0]].position,
        f"This is a circle: {name} needs {', which needs '.join(shown)}. Define one of them "
        f"without the next, or make it a state, with lines for {name}' and {name}(0).",
    )


def _check_starts_are_fixed(
    starts: dict[str, Statement], quantities: dict[str, Statement], *, states: Iterable[str]
) -> None:
    changing = {TIME, *states}
    for name, line in quantities.items():
        if any(use.name in changing for use in names_in(line.formula)):
            changing.add(name)
    for name, line in starts.items():
        for use in names_in(line.formula):
            if use.name in changing:
                raise EquationError(
                    use.position,
                    f"A start cannot use {shortened(use.name)}, which changes over time. Use "
                    f"numbers and parameters, as in {shortened(name)}(0) = 2 * w0.",
                )
