"""The image's health check, which runs as `python -m app.server.container`.

A container has a loopback address of its own, which no published port leads to. A server that
listens only there answers a check from inside, but no visitor, and so it counts as unhealthy.

This runs every half minute, so it imports nothing of the app, not even its settings.
"""

import http.client
import ipaddress
import os
import socket
import sys
from http import HTTPStatus

_TIMEOUT = 4  # seconds; within the Dockerfile's own
_DEFAULT_PORT = "8050"
_LOOPBACK_OF = {"": "127.0.0.1", "0.0.0.0": "127.0.0.1", "::": "::1"}  # these mean every address
# Linux has this address too, and a server on 127.0.0.1 alone does not answer there.
_SECOND_LOOPBACK = "127.0.0.2"


def unreachable_reason(address: str) -> str | None:
    """Return why no visitor can reach a container's server on this IP address, if that is so."""
    if not ipaddress.ip_address(address).is_loopback or _shares_the_hosts_network():
        return None
    return (
        f"BEEHIVE_HOST (or --host) makes the server listen on {address}, which cannot be reached "
        "from outside the container. Remove it. To admit only this computer, publish the port "
        "with -p 127.0.0.1:8050:8050."
    )


def _shares_the_hosts_network() -> bool:
    """Return whether it runs with `--network host`, as only then does it see Docker's bridge."""
    return any(name == "docker0" for _, name in socket.if_nameindex())


def find_fault() -> str | None:
    """Return what is wrong with this container's server, or None if it is healthy."""
    host = os.environ.get("BEEHIVE_HOST", "").strip().strip("[]")
    port = os.environ.get("PORT", "").strip() or _DEFAULT_PORT
    connection = http.client.HTTPConnection(
        _LOOPBACK_OF.get(host, host), int(port), timeout=_TIMEOUT
    )
    try:
        connection.connect()
        address = connection.sock.getpeername()[0]
        connection.request("GET", "/healthz")
        status = connection.getresponse().status
    except (OSError, http.client.HTTPException) as error:
        return f"The server does not answer on port {port} ({error})."
    finally:
        connection.close()
    if status != HTTPStatus.OK:
        return f"/healthz answers {status}."
    # The variable may not be what the server follows, as --host overrules it.
    if host == "::" or _listens_on_every_address(int(port)):
        return None
    return unreachable_reason(address)


def _listens_on_every_address(port: int) -> bool:
    try:
        socket.create_connection((_SECOND_LOOPBACK, port), timeout=_TIMEOUT).close()
    except OSError:
        return False
    return True


if __name__ == "__main__":
    sys.exit(find_fault())  # Docker keeps the text, and `docker inspect` shows it
