"""What we change in gunicorn: when it loads the app, its worker, its log, and hang-ups."""

import os
import signal
import socket
import threading
import time
from types import FrameType
from typing import Any, ClassVar

from gunicorn import glogging
from gunicorn.app.wsgiapp import WSGIApplication
from uvicorn_worker import UvicornWorker

from app.inputs.settings import Settings

from . import logs
from .connection import UVICORN_OPTIONS
from .gateway import Gateway
from .starting_page import starting_page

_MASTER_CHECK_INTERVAL = 0.2  # seconds
ACCEPTS_PER_TURN = 16
_STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT, signal.SIGQUIT)


def load_app_while_listening(master: Any, settings: Settings) -> None:
    """Load the app in the master, so that the workers share it, and show the starting page.

    gunicorn's own `preload_app` would do so before it opens the port.
    """

    def stop_at_once(signal_number: int, frame: FrameType | None) -> None:
        try:
            master.halt()
        finally:
            os._exit(0)  # the compiler may swallow an exception, and carry on

    # The page speaks no TLS. After SIGUSR2, the old master's workers still answer on the port.
    is_page_wanted = not master.cfg.is_ssl and not master.master_pid
    listeners = [listener.sock for listener in master.LISTENERS] if is_page_wanted else []
    # gunicorn's handlers only queue a signal, for a loop that has not begun yet.
    gunicorn_handlers = {number: signal.signal(number, stop_at_once) for number in _STOP_SIGNALS}
    with starting_page(listeners, settings):
        master.app.wsgi()  # gunicorn keeps the result
    for number, handler in gunicorn_handlers.items():
        signal.signal(number, handler)


def with_duplicates(listeners: list[socket.socket]) -> list[socket.socket]:
    """Return the listeners with duplicates of each, so that a busy loop accepts clients quickly.

    uvloop accepts only one connection from each listener in a turn of its loop. Under load a turn
    can take a tenth of a second, and the last of a class that arrives would wait many seconds.
    """
    duplicates = [listener.dup() for listener in listeners for _ in range(ACCEPTS_PER_TURN - 1)]
    return listeners + duplicates


class Worker(UvicornWorker):  # type: ignore[misc]
    """gunicorn's `worker_class`: uvicorn, with the gateway in front of the named WSGI app."""

    CONFIG_KWARGS: ClassVar[dict[str, Any]] = UVICORN_OPTIONS
    sockets: list[socket.socket]

    def load_wsgi(self) -> None:
        # A closing terminal signals the workers too, but what follows is for the master to decide.
        # It is set here because uvicorn's worker has just reset every signal.
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        # Despite its name, uvicorn's worker expects an ASGI app in this attribute.
        self.wsgi = Gateway(self.app.wsgi(), threads=self.cfg.threads)

    def run(self) -> None:
        threading.Thread(target=self._stop_after_master, daemon=True).start()
        self.sockets = with_duplicates(self.sockets)
        super().run()

    def _stop_after_master(self) -> None:
        """Stop once the master is dead, to free the port. uvicorn's workers would carry on."""
        while os.getppid() == self.ppid:  # an orphan gets another parent
            time.sleep(_MASTER_CHECK_INTERVAL)
        self.log.warning("The master process %s has died, so this worker stops.", self.ppid)
        # These are the master's own two steps. The first closes the port at once.
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(self.cfg.graceful_timeout)
        os.kill(os.getpid(), signal.SIGKILL)


class Logger(glogging.Logger):  # type: ignore[misc]
    """gunicorn's `logger_class`, which gives its lines and uvicorn's the format of ours."""

    def setup(self, cfg: Any) -> None:
        super().setup(cfg)
        for handler in self.error_log.handlers + self.access_log.handlers:
            handler.setFormatter(logs.Formatter())


class GunicornCommand(WSGIApplication):  # type: ignore[misc]
    """gunicorn as `beehive serve` runs it: it stops when its terminal closes, unless under nohup.

    A closing terminal sends SIGHUP, which gunicorn itself takes as a request to reload.
    """

    def load_config(self) -> None:
        super().load_config()
        # gunicorn sets its own handlers between now and `when_ready`. So nohup's "ignore" can be
        # seen only now, and ours can be set only then.
        is_under_nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
        configured_when_ready = self.cfg.when_ready

        def when_ready(master: Any) -> None:
            signal.signal(signal.SIGHUP, signal.SIG_IGN if is_under_nohup else _stop_as_on_sigterm)
            configured_when_ready(master)

        self.cfg.set("when_ready", when_ready)


def _stop_as_on_sigterm(signal_number: int, frame: FrameType | None) -> None:
    gunicorn_handler = signal.getsignal(signal.SIGTERM)
    assert callable(gunicorn_handler)
    gunicorn_handler(signal.SIGTERM, frame)
