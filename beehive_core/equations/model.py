"""A text that has been read, and the calls that solve it."""

import math
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from beehive_core.model import Array, Numbers
from beehive_core.params import SPECS
from beehive_core.solver.scanned_values import checked_arrays
from beehive_core.solver.scanning import Progress, checked_threads
from beehive_core.table import ParameterError, ParameterSpec, checked_number, exact_text, quoted
from beehive_core.times import checked_times

from .budget import Budget
from .engine.workspace import Accuracy, Status
from .errors import AccuracyWarning, OverBudgetError
from .evaluation import evaluate, evaluate_arrays
from .failures import explain_failure
from .memory import check_fit_in_memory
from .named_values import NamedValues
from .parameters import describe_parameters
from .program import lower
from .reader.checks import check, doubts
from .reader.hints import name_hint
from .reader.lines import MAX_CHARACTERS, parse_lines
from .reader.printing import lines_text
from .reader.spelling import plain_name, split_lines
from .reader.syntax import END_TIME, TIME, TOTAL
from .scanning import Scan, solve_cells
from .trajectory import ACCURACY, Path, Run, follow, follow_from
from .translation import translate

Value = TypeVar("Value")

_ARRAYS_OF_DENSE_OUTPUT = 8  # held at once while a state is interpolated


def read(text: str) -> "Model":
    """Return the model that a text describes, or raise EquationError for its first fault."""
    if not isinstance(text, str):
        raise TypeError(
            f"read takes the equations as text, not {quoted(text)}. For a file, pass "
            "Path(name).read_text(encoding='utf-8')."
        )
    model = Model(text)
    for doubt in doubts(model.system):
        warnings.warn(doubt, stacklevel=2)
    return model


class Model:
    """A system of differential equations. Two are equal if their lines are, however spelled."""

    def __init__(self, text: str, *, max_nodes: float = math.inf) -> None:
        """Raise OverBudgetError if the formulas and their derivatives have over `max_nodes`."""
        self.system = check(parse_lines(text))
        self.text = "\n".join(split_lines(text))  # as it was typed, but with plain line breaks
        self._parameters = describe_parameters(self.system)
        self._dynamics = translate(self.system, max_nodes=max_nodes)
        # This adds nodes to the graph. After it the graph is only read, so threads can share it.
        self._program = lower(self._dynamics)

    @property
    def title(self) -> str:
        """The first comment that has a line of its own, or an empty text."""
        return self.system.title

    @property
    def states(self) -> tuple[str, ...]:
        return tuple(self.system.rates)

    @property
    def parameters(self) -> dict[str, float]:
        """The defaults by name: of the text's own parameters, and of the paper's that it uses."""
        return {name: parameter.default for name, parameter in self._parameters.items()}

    @property
    def specs(self) -> dict[str, ParameterSpec]:
        return {name: parameter.spec for name, parameter in self._parameters.items()}

    @property
    def uses_time(self) -> bool:
        return self._program.uses_time

    def simulate(self, /, times: ArrayLike | None = None, **parameters: float) -> Run:
        """Integrate one hive to t_end, or raise SolveError. `times` may come in any order."""
        run = self.simulate_within(None, parameters, times=times)
        if run.is_sensitive:
            self._warn_of_sensitivity(parameters)
        return run

    def scan(
        self,
        /,
        *,
        threads: int | None = None,
        progress: Progress | None = None,
        **parameters: ArrayLike,
    ) -> Scan:
        """Solve a hive for each element of these arrays, which broadcast.

        The result does not depend on threads. progress(cells done, cells in all) is called in the
        caller's thread; if it raises, the scan stops.
        """
        return self.scan_within(None, parameters, threads=threads, progress=progress)

    def eigenvalues(self, /, **parameters: float) -> tuple[complex, ...]:
        """Return those of the Jacobian where the run ends, with the largest real part first.

        They are NaN if the Jacobian is infinite there. On a kink, they are those of one side.
        """
        values = self._checked_values(parameters)
        path = self._follow(values, accuracy=ACCURACY, budget=None)
        if path.is_sensitive:
            self._warn_of_sensitivity(parameters)
        _, matrix = self.rates_and_jacobian(values, path.outcome.y[:, 0], values[END_TIME])
        if not np.isfinite(matrix).all():
            return (complex(np.nan, np.nan),) * len(matrix)
        roots = map(complex, np.linalg.eigvals(matrix))
        return tuple(sorted(roots, key=lambda root: (root.real, root.imag), reverse=True))

    def starts(self, /, **parameters: float) -> dict[str, float]:
        """Return each state's value at t = 0."""
        nodes = self._dynamics.starts
        values = evaluate(self._dynamics.graph, nodes, self._checked_values(parameters))
        return {name: float(values[node]) for name, node in zip(self.states, nodes, strict=True)}

    # The calls from here on are internal. They take the parameters as a mapping, so that none of
    # their own arguments has to be a reserved name.

    @property
    def node_count(self) -> int:
        """The size of its graph, which bounds the work of computing its named quantities."""
        return len(self._dynamics.graph.nodes)

    def simulate_within(
        self,
        budget: Budget | None,
        parameters: Mapping[str, float],
        *,
        times: ArrayLike | None = None,
        accuracy: Accuracy = ACCURACY,
    ) -> Run:
        """Do as `simulate` does, but without a warning. It may also raise OverBudgetError."""
        values = self._checked_values(parameters)
        if times is not None:
            end = values[END_TIME]
            end_text = f"t_end = {exact_text(end)}"
            times = checked_times(times, end=end, end_text=end_text, remedy="raise t_end")
            check_fit_in_memory(times.size, arrays=len(self.states) + _ARRAYS_OF_DENSE_OUTPUT)
        path = self._follow(values, accuracy=accuracy, budget=budget)
        t = path.t.copy() if times is None else times
        named = self.named_values(values, path.states_at(t), t, shape=t.shape)
        total = named[TOTAL]
        t.flags.writeable = total.flags.writeable = False
        return Run(
            t=t,
            total=total,
            convergence_time=float(path.outcome.convergence_time[0]),
            is_sensitive=path.is_sensitive,
            _values=named,
        )

    def scan_within(
        self,
        budget: Budget | None,
        parameters: Mapping[str, ArrayLike],
        *,
        threads: int | None,
        progress: Progress | None,
    ) -> Scan:
        """Do as `scan` does. It may also raise OverBudgetError."""
        thread_count = checked_threads(threads)
        scanned = checked_arrays(self.specs, self.by_plain_name(parameters))
        cells = solve_cells(
            self._program,
            self.parameters,
            scanned,
            threads=thread_count,
            progress=progress,
            budget=budget,
        )
        values = self.parameters | {name: scanned.copy_of(name) for name in scanned.views}
        return Scan(
            **cells.outputs,
            failures=cells.failures,
            status=cells.status,
            _values=self.named_values(values, cells.states, values[END_TIME], shape=scanned.shape),
        )

    def named_values(
        self,
        parameters: Mapping[str, Numbers],
        states: Iterable[Numbers],
        t: Numbers,
        *,
        shape: tuple[int, ...],
    ) -> NamedValues:
        """Return the states and named quantities at these points, without solving anything."""
        known = self._dynamics.known_values(parameters, states, t)
        return NamedValues(self._dynamics, known, shape=shape)

    def rates_and_jacobian(
        self, parameters: Mapping[str, float], states: Sequence[Numbers] | Array, t: float
    ) -> tuple[Array, Array]:
        """Return the rates as [..., rate], and the Jacobian as [..., rate, state].

        The states are numbers, or arrays of one shape.
        """
        count = len(self.states)
        entries = [node for row in self._program.jacobian for node in row[:count]]  # not by time
        known = self._dynamics.known_values(parameters, states, t)
        shape = np.shape(states[0])
        nodes = [*self._dynamics.rates, *entries]
        values = np.stack(evaluate_arrays(self._dynamics.graph, nodes, known, shape=shape), axis=-1)
        return values[..., :count], values[..., count:].reshape((*shape, count, count))

    def orbit_within(
        self, budget: Budget, parameters: Mapping[str, float], start: Mapping[str, float]
    ) -> Path:
        """Follow the system from other values of some states or of t, as far as it will go."""
        known = self.starts(**parameters) | {TIME: 0.0} | dict(start)
        point = np.array([known[name] for name in (*self.states, TIME)])
        return follow_from(point, self._program, self._checked_values(parameters), budget=budget)

    def by_plain_name(self, given: Mapping[str, Value]) -> dict[str, Value]:
        """Return the values by their parameters' own names, or raise ParameterError."""
        values: dict[str, Value] = {}
        for spelling, value in given.items():
            name = plain_name(spelling)
            if name not in self._parameters:
                raise ParameterError(self._no_such_parameter(name))
            if name in values:
                raise ParameterError(f"{name} is given twice, also as {spelling}. Leave one out.")
            values[name] = value
        return values

    def __str__(self) -> str:
        """Return the equations in their plain spelling, which reads back as an equal model."""
        printed = lines_text(self.system.lines)
        return printed if len(printed) <= MAX_CHARACTERS else self.text

    def __repr__(self) -> str:
        return f"<Model {quoted(self.title)} of {', '.join(self.states)}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self.system.lines == other.system.lines

    def __hash__(self) -> int:
        return hash(self.system.lines)

    def __reduce__(self) -> tuple[Callable[[str], "Model"], tuple[str]]:
        return Model, (self.text,)

    def _checked_values(self, parameters: Mapping[str, float]) -> dict[str, float]:
        specs = self.specs
        given = self.by_plain_name(parameters)
        return self.parameters | {
            name: checked_number(name, specs[name], value) for name, value in given.items()
        }

    def _follow(
        self, values: Mapping[str, float], *, accuracy: Accuracy, budget: Budget | None
    ) -> Path:
        path = follow(self._program, values, accuracy=accuracy, budget=budget)
        if budget is not None and path.outcome.status[0] == Status.TOO_MANY_STEPS:
            raise OverBudgetError
        if not path.outcome.is_solved[0]:
            raise explain_failure(self.system, self._dynamics, values, path.outcome)
        return path

    def _warn_of_sensitivity(self, parameters: Mapping[str, float]) -> None:
        end = self._checked_values(parameters)[END_TIME]
        message = (
            f"The state at t_end = {exact_text(end)} changes with the solver's tolerance, as that "
            "of a chaotic system does. Trust the run's early part and its general shape, but not "
            "its last values. For those, shorten t_end."
        )
        warnings.warn(message, AccuracyWarning, stacklevel=3)

    def _no_such_parameter(self, name: str) -> str:
        if name in self.states:
            return (
                f"{quoted(name)} is a state, and no parameter. To set its start, write lines such "
                f"as {name}(0) = {name}_start and {name}_start = 1."
            )
        problem = "is no parameter of these equations"
        if name in self.system.quantities:
            problem = "stands for a formula, and is no parameter"
        elif name in SPECS:
            problem = "is a parameter of the paper's, which these equations do not use"
        hint = "" if name in SPECS else name_hint(name, self._parameters)
        remedy = hint or f"Use any of {', '.join(self._parameters)}."
        return f"{quoted(name)} {problem}. {remedy}"
