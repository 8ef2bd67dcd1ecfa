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


class SolveError(EquationError):
    """A hive that cannot be solved. The message says what happened, when, and in which line."""

    def __str__(self) -> str:
        return f"Line {self.line}: {self.problem}"


class AccuracyWarning(UserWarning):
    """A run whose end changes with the solver's tolerance, as that of a chaotic system does."""
