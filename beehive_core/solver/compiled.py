"""Compile with Numba, keeping the machine code on disk where the disk allows it."""

import logging
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from numba import njit

from .rosenbrock import OPTIONS

P = ParamSpec("P")
R = TypeVar("R")
log = logging.getLogger("beehive")


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    fresh = njit(**OPTIONS)(function)
    try:
        chosen = njit(cache=True, **OPTIONS)(function)
    except RuntimeError:  # Numba found no folder that it may write to
        chosen = fresh

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        nonlocal chosen
        if not chosen.signatures and chosen is not fresh:
            try:
                chosen.compile(tuple(map(chosen.typeof_pyval, args)))
            except Exception as error:  # a damaged or full cache fails in many ways
                log.warning("Numba's cache is unusable (%r); compiling afresh.", error)
                chosen = fresh
        result: R = chosen(*args, **kwargs)
        return result

    return call
