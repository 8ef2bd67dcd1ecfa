"""The errors of typed equations. Each points at a place in the text."""

from typing import NamedTuple


class Position(NamedTuple):
    """A place in the text as the user wrote it. Both numbers count from 1."""

    line: int
    column: int


class EquationError(ValueError):
    """A text that cannot be read. The message says where, and what to write instead."""

    def __init__(self, position: Position, problem: str) -> None:
        super().__init__(position, problem)  # so that it can be pickled
        self.line = position.line
        self.column = position.column
        self.problem = problem

    def __str__(self) -> str:
        return f"Line {self.line}, column {self.column}: {self.problem}"


class UnknownNameError(EquationError):
    """A name that no line defines. `remedy_line` would make it a parameter."""

    def __init__(self, position: Position, problem: str, *, name: str = "") -> None:
        super().__init__(position, problem)
        self.name = name

    @property
    def remedy_line(self) -> str:
        return new_parameter_line(self.name)


def new_parameter_line(name: str) -> str:
    """Return a line that makes a name a parameter. A small value seldom kills a hive outright."""
    return f"{name} = 0.1 in [0, 1]"


class SolveError(EquationError):
    """A hive that cannot be solved. The message says what happened, when, and in which line."""

    def __str__(self) -> str:
        return f"Line {self.line}: {self.problem}"


class AccuracyWarning(UserWarning):
    """A run whose end changes with the solver's tolerance, as that of a chaotic system does."""


class OverBudgetError(Exception):
    """Reading or solving was stopped, as it took more work than its caller allows."""
