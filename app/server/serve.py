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

from app.compute.garbage_collection import freeze_after_loading
from app.inputs.settings import Settings, read_settings
from beehive_core import ParameterError

from .container import unreachable_reason

_ANY_PORT = 0  # the system then picks a free one

log = logging.getLogger("beehive")


def serve() -> None:
    """Serve the dashboard until it is stopped. Raises ParameterError if it cannot start."""
    settings = read_settings()
    check_can_listen(settings.host, settings.port)
    if sys.platform == "win32":
        serve_in_one_process(settings)
    else:
        _serve_with_gunicorn(settings)


def serve_in_one_process(settings: Settings) -> None:
    """Serve with uvicorn alone, as on Windows."""
    import uvicorn

    from .application import early_server
    from .connection import UVICORN_OPTIONS
    from .gateway import Gateway
    from .preparation import finish_in_background
    from .starting_page import starting_page

    # uvicorn opens the port anew, as Windows ties a socket to the first event loop that uses it.
    with (
        _listen(settings.host, settings.port) as listener,
        starting_page([listener], settings),
        freeze_after_loading(),
    ):
        flask_app = early_server(replace(settings, workers=1))
    finish_in_background(flask_app)
    log_ready(settings, host=settings.host, port=settings.port)
    logging.getLogger("uvicorn.access").setLevel(logging.INFO)
    uvicorn.run(
        Gateway(flask_app, threads=settings.threads),
        host=settings.host,
        port=settings.port,
        workers=1,  # or uvicorn would read WEB_CONCURRENCY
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


def log_ready(settings: Settings, *, host: str, port: int) -> None:
    """Tell the user which address to open."""
    if host in ("0.0.0.0", "::"):  # these mean every address, and a browser cannot open them
        address = format_address("127.0.0.1", port)
        others = " and on this computer's other addresses"
    else:
        address = format_address(host, port)
        others = ""
    url = f"http://{address}{settings.url_prefix}"
    log.info("Beehive Altruism is ready at %s%s (Ctrl-C stops it)", url, others)


def warn_if_unreachable(settings: Settings, *, address: str) -> None:
    """Tell the admin of a container if its server listens on an IP address that nobody can use."""
    reason = unreachable_reason(address) if settings.in_image else None
    if reason is not None:
        log.warning(reason)


def format_address(host: str, port: int) -> str:
    """Return host:port, with an IPv6 host in brackets."""
    return f"[{host}]:{port}" if _is_ipv6(host) else f"{host}:{port}"


def _is_ipv6(host: str) -> bool:
    return ":" in host


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if _is_ipv6(host) else socket.AF_INET
    return socket.create_server((host, port), family=family)


def check_can_listen(host: str, port: int = _ANY_PORT) -> None:
    """Fail at once and in plain words, and not after gunicorn's retries."""
    try:
        _listen(host, port).close()
    except OSError as error:
        reason, _, _ = str(error.strerror).partition(" (")  # the rest repeats the address
        if error.errno == errno.EADDRINUSE:
            message = f"Port {port} is in use. Stop what uses it, or choose another --port or PORT."
        elif error.errno == errno.EACCES:
            message = f"Cannot listen on port {port}: {reason}. Choose a --port or PORT above 1023."
        else:
            message = (
                f"Cannot listen on {host}: {reason}. BEEHIVE_HOST (or --host) must be an address "
                "of this computer, such as 127.0.0.1, or 0.0.0.0 for all of them."
            )
        raise ParameterError(message) from None
