"""Replies to clients that speak HTTP/1.0, such as nginx without `proxy_http_version 1.1`.

They know neither "100 Continue" nor chunks, but uvicorn sends every reply of unknown length in
chunks. It has no setting for this, so here, and nowhere else, we change the state that it keeps of
a request. Such a reply then ends where its connection does.
"""

from typing import Any

from uvicorn.protocols.http.httptools_impl import RequestResponseCycle

from .socket_options import set_reset_on_close

VERSIONS_WITHOUT_CHUNKS = ("0.9", "1.0")


def adapt(cycle: RequestResponseCycle) -> None:
    """Make uvicorn answer this request in HTTP/1.0's terms. Call it before the app starts."""
    cycle.waiting_for_100_continue = False
    cycle.keep_alive = False
    cycle.send = _UnchunkedSender(cycle).send  # type: ignore[method-assign]


class _UnchunkedSender:
    """Wraps uvicorn's `send` for one reply, so that a body of unknown length is not chunked."""

    def __init__(self, cycle: RequestResponseCycle) -> None:
        self._cycle = cycle
        self._uvicorn_send = cycle.send
        self._has_length = False

    async def send(self, message: Any) -> None:
        if message["type"] == "http.response.start":
            await self._send_head(message)
        elif self._has_length:
            await self._uvicorn_send(message)
        else:
            await self._send_unchunked(message)

    async def _send_head(self, message: Any) -> None:
        self._has_length = any(name.lower() == b"content-length" for name, _ in message["headers"])
        if not self._has_length:
            self._cycle.chunked_encoding = False
            # An ordinary close would pass off half of a file as the whole.
            set_reset_on_close(self._cycle.transport, is_on=True)
        await self._uvicorn_send(message)

    async def _send_unchunked(self, message: Any) -> None:
        self._cycle.expected_content_length = len(message["body"])  # uvicorn refuses any more
        await self._uvicorn_send(message | {"more_body": True})  # waits while the client is behind
        if not message.get("more_body"):
            set_reset_on_close(self._cycle.transport, is_on=False)
            await self._uvicorn_send(message | {"body": b""})
