"""What is wrong with a model's definition, in a form that an editor can mark."""

from dataclasses import dataclass

from beehive_core.table import ParameterError


@dataclass(frozen=True, kw_only=True)
class Fix:
    """A line that would mend a fault, which the editor offers to write."""

    label: str  # of its button
    text: str


@dataclass(frozen=True, kw_only=True)
class Remark:
    """A message about a definition. assets/scripts/editor/ shows it, and marks its place."""

    message: str
    line: int = 0  # counted from 1; 0 for the whole text
    column: int = 0  # likewise
    fix: Fix | None = None


class DefinitionError(ParameterError):
    """A definition that cannot be read, for a reason that has a place in it."""

    def __init__(self, remark: Remark) -> None:
        super().__init__(remark)
        self.remark = remark

    def __str__(self) -> str:
        return self.remark.message


def remark_on(error: ParameterError) -> Remark:
    return error.remark if isinstance(error, DefinitionError) else Remark(message=str(error))
