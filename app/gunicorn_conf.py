"""gunicorn's configuration, shared by `beehive serve`, the Procfile and the Dockerfile."""

import gc
import sys
from pathlib import Path
from typing import Any

from app.inputs.settings import read_settings
from app.server import logs, serve
from beehive_core import ParameterError

try:
    settings = read_settings()
except ParameterError as error:
    print(f"beehive: {error}", file=sys.stderr)
    sys.exit(2)

logs.start()
wsgi_app = "app.wsgi:server"
bind = serve.address(settings.host, settings.port)
workers = settings.workers
threads = settings.threads
worker_class = "app.server.worker.Worker"
preload_app = True  # compile and compress once, before the workers fork
graceful_timeout = 5
logger_class = "app.server.worker.Logger"
accesslog = "-" if settings.access_log else None

# A read-only container has no home for a control socket, and no /tmp for the heartbeat.
control_socket_disable = True
worker_tmp_dir = "/dev/shm" if Path("/dev/shm").is_dir() else None


def when_ready(server: Any) -> None:
    gc.freeze()  # the workers' collections then skip, and so keep sharing, what is loaded
    for listener in server.LISTENERS:
        if isinstance(place := listener.getsockname(), tuple):
            serve.announce(place[0], place[1], settings.url_prefix)
