"""Starts a process, by fork or by spawn, without blocking the caller."""

import multiprocessing
import pickle
import threading
from collections.abc import Callable
from contextlib import nullcontext, suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any

from beehive_core.solver.compiled import LOADING_LOCK

from .bytes_cache import DISK_LOCK
from .garbage_collection import freeze_after_loading


def start_process(
    target: Callable[[Connection], None], *, start_method: str
) -> tuple[BaseProcess, Connection]:
    """Run `target` in a new process. Return that, and the end of a pipe that `target` can write to.

    multiprocessing would itself send a spawned process its target. But a target outgrows a pipe on
    Windows, and the sender would then wait for the child's imports, or for ever if they hang.
    """
    context: Any = multiprocessing.get_context(start_method)
    pickled_target = None if start_method == "fork" else pickle.dumps(target)
    # Never fork within another thread's transaction, nor hold one up while a kernel loads.
    kernel_lock = LOADING_LOCK if start_method == "fork" else nullcontext()
    with kernel_lock, DISK_LOCK:
        from_child, to_parent = context.Pipe(duplex=False)
        from_parent, to_child = context.Pipe(duplex=False)
        with to_parent, from_parent:  # the child has its own copies
            if pickled_target is None:
                process = context.Process(target=_run_forked, args=(target, to_parent), daemon=True)
            else:
                arguments = (from_parent, to_parent)
                process = context.Process(target=_receive_and_run, args=arguments, daemon=True)
            process.start()
    if pickled_target is None:
        to_child.close()
    else:
        threading.Thread(target=_send, args=(to_child, pickled_target), daemon=True).start()
    return process, from_child


def _run_forked(target: Callable[[Connection], None], to_parent: Connection) -> None:
    LOADING_LOCK.release()  # the child never returns to `start_process`, and its threads need it
    target(to_parent)


def _send(to_child: Connection, content: bytes) -> None:
    with to_child, suppress(OSError):  # whoever watches the child tells of its death
        to_child.send_bytes(content)


def _receive_and_run(from_parent: Connection, to_parent: Connection) -> None:
    with from_parent, freeze_after_loading():
        target = from_parent.recv()  # which imports all that the target needs
    target(to_parent)
