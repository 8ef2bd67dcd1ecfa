"""Compile kernels with Numba, and keep the machine code on disk where the disk allows it."""

import hashlib
import inspect
import logging
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

from numba import njit
from numba.core import event
from numba.core.errors import TypingError

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",  # no checks for division by zero, which would block vectorization
    "fastmath": {"contract"},  # fuse multiplications with additions, but reorder nothing
    "nogil": True,  # so that threads run side by side
    "no_cfunc_wrapper": True,  # nothing calls a kernel from C, and that wrapper is slow to compile
}

log = logging.getLogger("beehive.compiled")
_has_warned = False  # all kernels meet the same fault, and one line about it is enough
_cache_only_process: int | None = None  # a process id, so that it does not hold for a fork

# A fork waits until no kernel is being loaded, or it would inherit Numba's own lock, held for ever.
# That can take as long as a compilation. So whoever holds another lock for a fork must take this
# one first, or all who need the other lock would wait for the compilation too.
LOADING_LOCK = threading.RLock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=LOADING_LOCK.acquire,
        after_in_parent=LOADING_LOCK.release,
        after_in_child=LOADING_LOCK.release,
    )


class NotCachedError(Exception):
    """Within `only_from_cache`, a kernel was called that the cache does not have yet."""


def _hash_of_sources() -> str:
    package = Path(__file__).parent.parent
    sources = b"".join(path.read_bytes() for path in sorted(package.rglob("*.py")))
    return hashlib.sha256(sources).hexdigest()[:12]


# It is part of the cache key of compiled code and of stored results, so any edit invalidates them.
SOLVER_VERSION = _hash_of_sources()


def inline(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Mark a kernel's helper, which is compiled into each caller and so costs nothing to call."""
    return cast(Callable[Arguments, Result], njit(forceinline=True, **_OPTIONS)(function))


def subroutine(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Mark a kernel's helper that is too large to be compiled into each of its callers."""
    return cast(Callable[Arguments, Result], njit(**_OPTIONS)(function))


def compiled(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Mark a kernel's entry point. Its first call loads the machine code, or else compiles it."""
    machine_code: Callable[Arguments, Result] | None = None

    @wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        nonlocal machine_code
        if machine_code is None:
            arguments = inspect.signature(function).bind(*args, **kwargs).args
            with LOADING_LOCK:
                machine_code = _load_or_compile(function, arguments)
        return machine_code(*args, **kwargs)

    return call


@contextmanager
def only_from_cache() -> Iterator[None]:
    """Forbid compiling: a kernel that is not cached raises NotCachedError, in any thread.

    Where there can be no cache, it compiles as usual, since no other process could do that for it.
    """
    global _cache_only_process
    _cache_only_process = os.getpid()
    try:
        yield
    finally:
        _cache_only_process = None


class _CacheOnlyListener(event.Listener):  # type: ignore[misc]
    """Raises NotCachedError when Numba starts to compile within `only_from_cache`.

    Numba has no way to ask what its cache holds, but it does announce each compilation.
    """

    def on_start(self, event: Any) -> None:
        if _cache_only_process == os.getpid():
            raise NotCachedError

    def on_end(self, event: Any) -> None:
        pass


def _load_or_compile(function: Any, arguments: tuple[Any, ...]) -> Any:
    """Return Numba's version of the function, with a cache on disk unless none can be used."""
    # Numba's cache notices edits to a function's own file only. It names its files after the
    # function, though, so the name can carry the version of all the other files.
    function.__qualname__ = f"{function.__name__}_{SOLVER_VERSION}"
    try:
        cached = njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:
        _warn_once("it found no folder that it may write to")
        return njit(**_OPTIONS)(function)

    _delete([path for path in _cache_files(cached) if SOLVER_VERSION not in path.name])
    if _compiles_with_cache(cached, arguments):
        return cached
    _delete(_cache_files(cached))  # they may be damaged
    if _compiles_with_cache(cached, arguments):
        return cached
    return njit(**_OPTIONS)(function)


def _compiles_with_cache(cached: Any, arguments: tuple[Any, ...]) -> bool:
    """Load or compile the code for these arguments' types, and tell whether the cache worked."""
    try:
        with event.install_listener("numba:compile", _CacheOnlyListener()):
            cached.compile(tuple(cached.typeof_pyval(argument) for argument in arguments))
    except (TypingError, NotCachedError):  # neither is a fault of the cache
        raise
    except Exception as error:  # a damaged or full cache fails in many ways
        _warn_once(repr(error))
        return False
    return True


def _warn_once(reason: str) -> None:
    global _has_warned
    if _has_warned:
        return
    _has_warned = True
    log.warning(
        "Numba's cache is unusable (%s); compiling afresh, which is slow. If this happens at "
        "every start, set NUMBA_CACHE_DIR to a writable folder with room.",
        reason,
    )


def _cache_files(cached: Any) -> list[Path]:
    """Return the files in which Numba keeps a function, of any version."""
    function = cached.py_func
    module = function.__module__.rpartition(".")[2]
    return list(Path(cached.stats.cache_path).glob(f"{module}.{function.__name__}[-_]*.nb?"))


def _delete(paths: list[Path]) -> None:
    for path in paths:
        with suppress(OSError):  # another process may have been quicker
            path.unlink()
