"""Lets a command clean up when a signal stops it, as when its terminal closes."""

import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

# These act like Ctrl+C, so the command says that it has stopped.
_INTERRUPTS = ("SIGINT", "SIGTERM", "SIGBREAK")
# These end the process as they always do. There may be no terminal left to say anything on.
_FATAL = (
    "SIGHUP",
    "SIGQUIT",
    "SIGABRT",
    "SIGALRM",
    "SIGVTALRM",
    "SIGPROF",
    "SIGXCPU",
    "SIGUSR1",
    "SIGUSR2",
    "SIGPOLL",
    "SIGPWR",
)


@contextmanager
def before_stopping(clean_up: Callable[[], None]) -> Iterator[None]:
    """Call `clean_up` if a signal stops the process during this block.

    The handler calls it, as a second signal could cut a `finally` short. A signal that is
    ignored, as under nohup, or that has a handler of its own, is left alone.
    """

    def stop(number: int, _frame: FrameType | None) -> None:
        clean_up()
        if number in _signals_named(_INTERRUPTS):
            raise KeyboardInterrupt
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    earlier_handlers = {}
    for number in _signals_named(_INTERRUPTS + _FATAL):
        if signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler):
            earlier_handlers[number] = signal.signal(number, stop)
    try:
        yield
    finally:
        for number, handler in earlier_handlers.items():
            signal.signal(number, handler)


def _signals_named(names: tuple[str, ...]) -> list[int]:
    """Return the numbers of those of the signals that this system has."""
    return [getattr(signal, name) for name in names if hasattr(signal, name)]
