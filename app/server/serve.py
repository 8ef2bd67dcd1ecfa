"""Start a production web server: uvicorn under gunicorn, or alone where there is no fork."""

import errno
import logging
import os
import socket
import sys
from dataclasses import replace
from typing import Any

from app.inputs.settings import Settings, read_settings
from beehive_core import ParameterError

from . import logs


def address(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def announce(host: str, port: int, prefix: str) -> None:
    everywhere = host in ("0.0.0.0", "::")
    url = f"http://{address('127.0.0.1' if everywhere else host, port)}{prefix}"
    others = " and on this computer's other addresses" if everywhere else ""
    logs.log.info("Beehive Altruism is ready at %s%s (Ctrl-C stops it)", url, others)


def check_port(host: str, port: int) -> None:
    """Fail now and plainly, not after the warm-up and gunicorn's retries."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            message = f"Port {port} is in use. Stop what uses it, or choose another --port or PORT."
        else:
            reason = str(error.strerror).split(" (")[0]
            message = f"Cannot listen on {address(host, port)}: {reason}. Check --host and --port."
        raise ParameterError(message) from None


def serve() -> None:
    settings = read_settings()
    check_port(settings.host, settings.port)
    if sys.platform == "win32":
        serve_in_one_process(settings)
    else:
        os.environ["WEB_CONCURRENCY"] = str(settings.workers)  # gunicorn trips on an empty one
        from gunicorn.util import getcwd

        from .worker import Command

        # Unless it is listed already, gunicorn searches the working folder first, and a spawned
        # job might then import the user's own app.py.
        sys.path.append(getcwd())
        sys.argv = ["beehive", "--config", "python:app.gunicorn_conf"]
        Command().run()


def serve_in_one_process(settings: Settings) -> None:
    import uvicorn

    from .application import ready_server
    from .connection import UVICORN_OPTIONS
    from .gateway import Gateway

    gateway = Gateway(ready_server(replace(settings, workers=1)), settings.threads)
    announce(settings.host, settings.port, settings.url_prefix)
    logging.getLogger("uvicorn.access").setLevel(logging.INFO)
    place: dict[str, Any] = {"host": settings.host, "port": settings.port}
    uvicorn.run(
        gateway, **place, log_config=None, access_log=settings.access_log, **UVICORN_OPTIONS
    )
