"""Compile with Numba, keeping the machine code on disk where the disk allows it."""

import hashlib
import logging
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from numba import njit
from numba.core.errors import TypingError

from .rosenbrock import OPTIONS

P = ParamSpec("P")
R = TypeVar("R")
_SOURCES = sorted(Path(__file__).parent.parent.rglob("*.py"))
# Keys compiled code and stored grids.
SOLVER_VERSION = hashlib.sha256(b"".join(map(Path.read_bytes, _SOURCES))).hexdigest()[:12]
log = logging.getLogger("beehive")


def _loaded(function: Any, args: tuple[Any, ...]) -> Any:
    """Numba's cache notices edits to a function's own file only. It names its files after the
    function, though, so the name carries the version of all the others."""
    function.__qualname__ = f"{function.__name__}_{SOLVER_VERSION}"
    try:
        cached = njit(cache=True, **OPTIONS)(function)
    except RuntimeError:  # Numba found no folder that it may write to
        return njit(**OPTIONS)(function)

    def discard(damaged: bool) -> None:
        module = function.__module__.rpartition(".")[2]
        for path in Path(cached.stats.cache_path).glob(f"{module}.{function.__name__}[-_]*.nb?"):
            if damaged or SOLVER_VERSION not in path.name:
                with suppress(OSError):
                    path.unlink()

    for damaged in False, True:
        discard(damaged)
        try:
            cached.compile(tuple(map(cached.typeof_pyval, args)))
            return cached
        except TypingError:  # the code's fault, and not the cache's
            raise
        except Exception as error:  # a damaged or full cache fails in many ways
            log.warning("Numba's cache is unusable (%r); compiling afresh.", error)
    return njit(**OPTIONS)(function)


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    chosen = None

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        nonlocal chosen
        chosen = chosen or _loaded(function, args)
        result: R = chosen(*args, **kwargs)
        return result

    return call
