"""One job's process: how it starts, reports and ends."""

import logging
import multiprocessing
import os
import signal
import stat
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from .job_queue import FAILED, JobQueue
from .storage import DISK_LOCK

Work = Callable[[Callable[[Any], None]], dict[str, Any]]  # set_progress → result
REPORT_EVERY = 0.1  # seconds
log = logging.getLogger("beehive")


class _Unwanted(Exception):
    pass


def start(method: str, board: JobQueue, run: str, work: Work) -> None:
    context: Any = multiprocessing.get_context(method)
    process = context.Process(target=_main, args=(method, board, run, work), daemon=True)

    def reap() -> None:
        process.join()
        if board.report(run, result=FAILED):
            log.warning("A job ended without a result (exit code %s).", process.exitcode)

    try:
        with DISK_LOCK:
            process.start()
    except OSError as error:
        log.warning("A job could not start (%s).", error)
        board.report(run, result=FAILED)
    else:
        threading.Thread(target=reap, daemon=True).start()


def _main(method: str, board: JobQueue, run: str, work: Work) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # not the web worker's handlers
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if method == "fork":
        _drop_sockets()
    if hasattr(os, "nice"):
        os.nice(10)  # sliders come first
    parent = multiprocessing.parent_process()
    last = 0.0

    # The job stops itself: a kill could leave half a file in the cache.
    def set_progress(progress: Any) -> None:
        nonlocal last
        if time.monotonic() - last >= REPORT_EVERY:
            last = time.monotonic()
            if not (parent and parent.is_alive() and board.report(run, progress)):
                raise _Unwanted

    with suppress(_Unwanted):
        set_progress(None)
        board.report(run, result=work(set_progress))


def _drop_sockets() -> None:
    """Inherited sockets would keep visitors' connections, and the port, open."""
    nothing = os.open(os.devnull, os.O_RDWR)
    for descriptor in [int(path.name) for path in Path("/dev/fd").iterdir()]:
        with suppress(OSError):
            if descriptor > 2 and stat.S_ISSOCK(os.fstat(descriptor).st_mode):
                os.dup2(nothing, descriptor)
