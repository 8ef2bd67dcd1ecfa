"""Starts the web server: uvicorn workers under gunicorn, or uvicorn alone where there is no fork.

The servers and the app are imported only where they are used. gunicorn cannot be imported on
Windows, and the rest would slow the start of every other command.
"""

import errno
import logging
import os
import socket
import sys
from dataclasses import replace

from app.inputs.settings import Settings, read_settings
from beehive_core import ParameterError

log = logging.getLogger("beehive")


def serve() -> None:
    """Serve the dashboard until it is stopped. Raises ParameterError if it cannot start."""
    settings = read_settings()
    _check_can_listen(settings.host, settings.port)
    if sys.platform == "win32":
        serve_in_one_process(settings)
    else:
        _serve_with_gunicorn(settings)


def serve_in_one_process(settings: Settings) -> None:
    """Serve with uvicorn alone, as on Windows."""
    import uvicorn

    from .application import ready_server
    from .connection import UVICORN_OPTIONS
    from .gateway import Gateway

    flask_app = ready_server(replace(settings, workers=1))
    log_ready(host=settings.host, port=settings.port, url_prefix=settings.url_prefix)
    logging.getLogger("uvicorn.access").setLevel(logging.INFO)
    uvicorn.run(
        Gateway(flask_app, threads=settings.threads),
        host=settings.host,
        port=settings.port,
        log_config=None,  # keeps ours
        access_log=settings.access_log,
        **UVICORN_OPTIONS,
    )


def _serve_with_gunicorn(settings: Settings) -> None:
    # gunicorn reads this as it is imported, and fails on an empty value.
    os.environ["WEB_CONCURRENCY"] = str(settings.workers)
    from gunicorn.util import getcwd

    from .worker import GunicornCommand

    # Unless the working folder is listed already, gunicorn puts it first, and a spawned job might
    # then import the user's own app.py.
    sys.path.append(getcwd())
    sys.argv = ["beehive", "--config", "python:app.gunicorn_conf"]  # gunicorn reads its flags here
    GunicornCommand().run()


def log_ready(*, host: str, port: int, url_prefix: str) -> None:
    """Tell the user which address to open."""
    if host in ("0.0.0.0", "::"):  # these mean every address, and a browser cannot open them
        address = format_address("127.0.0.1", port)
        others = " and on this computer's other addresses"
    else:
        address = format_address(host, port)
        others = ""
    url = f"http://{address}{url_prefix}"
    log.info("Beehive Altruism is ready at %s%s (Ctrl-C stops it)", url, others)


def format_address(host: str, port: int) -> str:
    """Return host:port, with an IPv6 host in brackets."""
    return f"[{host}]:{port}" if _is_ipv6(host) else f"{host}:{port}"


def _is_ipv6(host: str) -> bool:
    return ":" in host


def _check_can_listen(host: str, port: int) -> None:
    """Fail at once and in plain words, and not after the warm-up and gunicorn's retries."""
    family = socket.AF_INET6 if _is_ipv6(host) else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            message = f"Port {port} is in use. Stop what uses it, or choose another --port or PORT."
        else:
            reason, _, _ = str(error.strerror).partition(" (")  # the rest repeats the address
            address = format_address(host, port)
            message = f"Cannot listen on {address}: {reason}. Check --host and --port."
        raise ParameterError(message) from None
