"""gunicorn's configuration, shared by `beehive serve`, the Procfile and the Dockerfile.

gunicorn takes each name here that matches one of its settings, and ignores the others.
"""

import sys
import tempfile
from typing import Any

from app.compute.garbage_collection import freeze_after_loading
from app.inputs.settings import read_settings
from app.server import logs
from app.server.serve import check_can_listen, format_address, log_ready, warn_if_unreachable
from beehive_core import ParameterError

_USAGE_ERROR_STATUS = 2  # as `beehive` exits on a bad flag

try:
    settings = read_settings()
    check_can_listen(settings.host)  # not the port, which gunicorn's own --bind may replace
except ParameterError as error:  # gunicorn would print a traceback
    print(f"beehive: {error}", file=sys.stderr)
    sys.exit(_USAGE_ERROR_STATUS)

logs.start()

wsgi_app = "app.server.application:early_server()"
bind = format_address(settings.host, settings.port)
workers = settings.workers
threads = settings.threads
worker_class = "app.server.worker.Worker"
graceful_timeout = 5  # seconds
logger_class = "app.server.worker.Logger"
accesslog = "-" if settings.access_log else None  # "-" is standard output

# A read-only container has no home for a control socket, and no /tmp for the heartbeat.
control_socket_disable = True
try:
    tempfile.TemporaryFile(dir="/dev/shm").close()
    worker_tmp_dir = "/dev/shm"
except OSError:  # it is missing or has no inode left, so gunicorn takes the temporary folder
    pass


def when_ready(master: Any) -> None:
    """Run in gunicorn's master once it listens, just before it forks the workers."""
    with freeze_after_loading():
        # These hooks import late, so that a bad setting is refused without waiting for Dash.
        from app.server.worker import load_app_while_listening

        load_app_while_listening(master, settings)
    for listener in master.LISTENERS:
        address = listener.getsockname()
        if isinstance(address, tuple):  # a Unix socket has a path instead
            host, port = address[:2]  # IPv6 adds two more
            log_ready(settings, host=host, port=port)
            warn_if_unreachable(settings, address=host)


def post_worker_init(worker: Any) -> None:
    """Run in each worker, just before it serves."""
    from app.server.preparation import finish_in_background

    finish_in_background(worker.app.wsgi())
