"""The driver's HTTP client, which sends the page's own requests without a browser.

It shares the CPUs with the server, so it does as little as it can: it parses a header, or
decompresses a body, only on demand.
"""

import asyncio
import gzip
import json
import random
import re
import time
from collections import deque
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from app.views.map_card import POLL_MS
from tests.live import TIMEOUT, Server
from tests.student import body, envelope

HOST = "127.0.0.1"
JOB_POLL_SECONDS = POLL_MS / 1000
_BUSY_RETRY_SECONDS = 0.3  # as in assets/scripts/net/channel.mjs
_SLOW_SERVER_SHARE = 0.4  # of a wait; a server that causes more is the bottleneck
_WINDOWS_KEPT = 5  # several, as the replies come from workers with different loads

_Connection = tuple[asyncio.StreamReader, asyncio.StreamWriter]


class RequestError(Exception):
    """A reply other than 200."""


class BusyError(RequestError):
    """A reply of 503, with which the server sheds load."""


@dataclass(frozen=True, kw_only=True)
class Reply:
    head: str  # the status line and the headers
    content: bytes  # as it came, which may be compressed

    @property
    def status(self) -> int:
        return int(self.head.split(maxsplit=2)[1])

    @property
    def text(self) -> str:
        is_compressed = _header(self.head, "Content-Encoding") == "gzip"
        return (gzip.decompress(self.content) if is_compressed else self.content).decode()


class Tab:
    """One browser tab, with a pool of connections, so that its requests may overlap.

    Cancelling a request closes its connection, as a browser does, and the server drops the work.
    """

    def __init__(self, port: int) -> None:
        self.latency = 0.0  # seconds that are added to each request
        self._port = port
        self._idle_connections: list[_Connection] = []
        self._windows: deque[int] = deque(maxlen=_WINDOWS_KEPT)
        self._version = ""
        self._end_id = ""  # Dash's name for this tab
        self._job: dict[str, str] = {}  # Dash's handles for the latest job

    @property
    def concurrency_window(self) -> int:
        """The fewest requests in flight that the server's latest replies have allowed."""
        return min(self._windows, default=1)

    async def load_page(self) -> None:
        page = await self.request("/")
        self._version = _header(page.head, "Beehive-Version")
        self._end_id = re.findall(r'"end_id":\s*"([^"]+)"', page.text)[0]

    def close(self) -> None:
        while self._idle_connections:
            _, writer = self._idle_connections.pop()
            writer.close()

    async def request(self, path: str, json_body: object = None) -> Reply:
        """Send a GET, or a POST if there is a body. A reply other than 200 raises RequestError."""
        if self.latency:
            await asyncio.sleep(self.latency)
        reader, writer = await self._take_connection()
        try:
            async with asyncio.timeout(TIMEOUT):
                writer.write(_encode_request(path, json_body))
                reply = await _read_reply(reader)
        except BaseException:
            writer.close()
            raise
        self._idle_connections.append((reader, writer))
        if reply.status == 503:
            raise BusyError(path)
        if reply.status != 200:
            raise RequestError(f"{reply.status} for {path}: {reply.text}")
        return reply

    async def _take_connection(self) -> _Connection:
        while self._idle_connections:
            reader, writer = self._idle_connections.pop()
            if not reader.at_eof():
                return reader, writer
            writer.close()  # the server has closed its end
        return await asyncio.open_connection(HOST, self._port)

    async def live(self, route: str, query: str) -> Reply:
        """Request one of the routes that follow a drag: "hive" or "map"."""
        start = time.monotonic()
        reply = await self.request(f"/_live/{self._version}/{route}?{query}")
        if self.latency:  # without it, a page has no reason to overlap its requests
            self._windows.append(_allowed_in_flight(reply, wait=time.monotonic() - start))
        return reply

    async def live_with_retries(self, route: str, query: str) -> Reply:
        """Request a live route, and retry for as long as the server is busy, as the page does."""
        async with asyncio.timeout(TIMEOUT):
            while True:
                try:
                    return await self.live(route, query)
                except BusyError:
                    await back_off()

    async def fetch_map(self, query: str, size: int) -> Reply:
        return await self.live_with_retries("map", f"{query}&n={size}")

    async def open_link(self, link: str) -> Any:
        """Open a link within the page, and return the changes to the page's state."""
        reply = await self._call_back(body("edit", {"link": link, "serial": "1"}))
        return reply["response"]["edit-reply"]["data"]["value"]["changes"]

    async def edit_definition(self, text: str, *, query: str) -> Reply:
        """Send an editor's text, as after a pause in typing. `query` is the page's state."""
        edit = body("edit", {"definition": text, "query": query, "serial": "1"})
        return await self.request(self._callback_path(), edit)

    async def start_job(self, query: str, size: int) -> None:
        """Press "Full resolution"."""
        reply = await self._call_back(body("job", {"query": query, "size": size, "requestId": 1}))
        self._job = {"cacheKey": reply["cacheKey"], "job": reply["job"]}

    async def poll_job(self) -> Any:
        """Return the job's progress (with "fraction"), or its result (with "done" or "error")."""
        reply = await self._call_back(body("job", None), **self._job)
        if "response" in reply:
            return reply["response"]["job-reply"]["data"]
        return reply["progress"]["job-progress.data"]

    async def wait_for_job(self, seconds: float = TIMEOUT) -> bool:
        """Poll the job until it ends, and say whether it succeeded."""
        async with asyncio.timeout(seconds):
            while "fraction" in (status := await self.poll_job()):
                await asyncio.sleep(JOB_POLL_SECONDS)
        return bool(status.get("done"))

    async def cancel_job(self) -> None:
        stop = envelope("job-stop.data", "job-stop.id", 1)
        await self._call_back(stop, cancelJob=self._job["job"])

    async def _call_back(self, json_body: object, **query: str) -> Any:
        """Call one of the server's Dash callbacks, and return its parsed reply."""
        reply = await self.request(self._callback_path(**query), json_body)
        return json.loads(reply.text)

    def _callback_path(self, **query: str) -> str:
        return "/_dash-update-component?" + urlencode({"endId": self._end_id, **query})


@asynccontextmanager
async def open_tabs(server: Server, count: int) -> AsyncIterator[list[Tab]]:
    """Load the page in so many tabs, and close their connections afterwards."""
    tabs = [Tab(server.port) for _ in range(count)]
    try:
        for tab in tabs:
            await tab.load_page()
        yield tabs
    finally:
        for tab in tabs:
            tab.close()


async def back_off() -> None:
    """Wait after a reply of "busy", with jitter, so that a class does not retry all at once."""
    await asyncio.sleep(_BUSY_RETRY_SECONDS * random.uniform(0.5, 1.5))


def _allowed_in_flight(reply: Reply, *, wait: float) -> int:
    """Obey the two headers of docs/runtime.md#congestion-control. The wait is in seconds."""
    server_ms = float(_header(reply.head, "Server-Timing").partition("dur=")[2])
    if server_ms / 1e3 >= _SLOW_SERVER_SHARE * wait:
        return 1
    return int(_header(reply.head, "Beehive-Allowance"))


def _encode_request(path: str, json_body: object) -> bytes:
    headers = f"Host: {HOST}\r\nAccept-Encoding: gzip\r\n"
    if json_body is None:
        return f"GET {path} HTTP/1.1\r\n{headers}\r\n".encode()
    content = json.dumps(json_body)  # ASCII, so its length is that of its bytes
    headers += f"Content-Type: application/json\r\nContent-Length: {len(content)}\r\n"
    return f"POST {path} HTTP/1.1\r\n{headers}\r\n{content}".encode()


async def _read_reply(reader: asyncio.StreamReader) -> Reply:
    head = (await reader.readuntil(b"\r\n\r\n")).decode("latin-1")
    if length := _header(head, "Content-Length"):
        return Reply(head=head, content=await reader.readexactly(int(length)))
    if _header(head, "Transfer-Encoding") != "chunked":
        return Reply(head=head, content=b"")  # as for the status 204
    # Exports are streamed in chunks, and one of size zero ends them.
    chunks = []
    while True:
        size = int(await reader.readuntil(b"\r\n"), 16)
        chunks.append(await reader.readexactly(size))
        await reader.readuntil(b"\r\n")
        if size == 0:
            return Reply(head=head, content=b"".join(chunks))


def _header(head: str, name: str) -> str:
    """Return the value of a header, or "" if the reply has none."""
    match = re.search(rf"\r\n{name}: ([^\r]*)", head, re.IGNORECASE)
    return match[1] if match else ""
