"""Your own equations, typed as text and solved at nearly the speed of the tuned kernels. Ours.

A text passes through these stages, and is data in all of them:

    read, check     reader/            text -> syntax trees -> a checked System
    translate       translation.py     -> one graph of operations (graph.py)
    differentiate   derivatives.py     -> more nodes; groups.py and forcing.py add some too
    lower           program.py         -> instructions for numbered registers
    solve           engine/            one kernel, which integration.py drives

model.py joins them. docs/equations.md describes the text.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import AccuracyWarning, EquationError, SolveError
from .examples import EXAMPLES, example

if TYPE_CHECKING:
    from .model import Model, read

__all__ = [
    "EXAMPLES",
    "AccuracyWarning",
    "EquationError",
    "Model",
    "SolveError",
    "example",
    "read",
]


def __getattr__(name: str) -> Any:
    """Load the engine only when it is asked for. The paper's own formulas need just the reader."""
    if name in ("Model", "read"):
        return getattr(import_module(".model", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
