"""The options that we set on a client's socket, which differ between operating systems."""

import asyncio
import socket
import struct
import sys
from contextlib import suppress

_MAX_UNSENT_BYTES = 64 * 1024
_SEND_BUFFER_BYTES = 256 * 1024  # also holds what is in flight: 5 MB/s at a round trip of 50 ms
_LINGER_FORMAT = "HH" if sys.platform == "win32" else "ii"  # C's struct linger: on, and seconds


def limit_send_buffer(transport: asyncio.BaseTransport) -> None:
    """Keep the socket's send buffer small, so that we feel the client's back-pressure soon.

    Left alone, it takes megabytes at once and then nothing for minutes, so that a slow reader looks
    like one that has stopped. With the limit, the server sees progress every 100 to 150 kB, so on
    Linux a steady reader keeps its connection at 5 kB/s, though not at 3 kB/s.
    """
    client = transport.get_extra_info("socket")
    # Only Linux can limit the unsent bytes alone, which costs a fast client nothing. macOS has an
    # option of the same name, but that only delays the signal that there is room.
    if sys.platform == "linux":
        with suppress(OSError):  # a Unix socket lacks it
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NOTSENT_LOWAT, _MAX_UNSENT_BYTES)
            return
    with suppress(OSError):  # the client may have gone already
        client.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SEND_BUFFER_BYTES)


def set_reset_on_close(transport: asyncio.BaseTransport, *, is_on: bool) -> None:
    """Choose whether the client sees a close as an error, even if this process is killed."""
    if transport.is_closing():
        return
    linger = struct.pack(_LINGER_FORMAT, is_on, 0)
    with suppress(OSError):  # the client may have gone already
        transport.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, linger)
