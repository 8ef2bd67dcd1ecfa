"""What we change in gunicorn: its worker, the format of its log, and a hang-up."""

import signal
from typing import Any, ClassVar

from gunicorn import glogging
from gunicorn.app.wsgiapp import WSGIApplication
from uvicorn_worker import UvicornWorker

from . import connection, logs
from .gateway import Gateway


class Worker(UvicornWorker):  # type: ignore[misc]
    """uvicorn's, with the gateway before whichever WSGI app was named."""

    CONFIG_KWARGS: ClassVar[dict[str, Any]] = connection.UVICORN_OPTIONS

    def load_wsgi(self) -> None:
        signal.signal(signal.SIGHUP, signal.SIG_IGN)  # what it means is for the master to say
        self.wsgi = Gateway(self.app.wsgi(), self.cfg.threads)


class Logger(glogging.Logger):  # type: ignore[misc]
    def setup(self, cfg: Any) -> None:
        super().setup(cfg)
        for handler in *self.error_log.handlers, *self.access_log.handlers:
            handler.setFormatter(logs.Formatter())


class Command(WSGIApplication):  # type: ignore[misc]
    """Stops when its terminal closes, unless under nohup. gunicorn itself would reload."""

    def load_config(self) -> None:
        super().load_config()
        ignored, ready = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN, self.cfg.when_ready

        def when_ready(server: Any) -> None:
            stop = signal.getsignal(signal.SIGTERM)
            assert callable(stop)
            hung_up: Any = signal.SIG_IGN if ignored else lambda _, at: stop(signal.SIGTERM, at)
            signal.signal(signal.SIGHUP, hung_up)
            ready(server)

        self.cfg.set("when_ready", when_ready)
