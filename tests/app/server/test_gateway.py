"""The gateway keeps to WSGI (PEP 3333) towards the app, and to HTTP (RFC 9112) towards clients."""

import socket
import sys
import threading
import time
from wsgiref.validate import validator

import pytest

from app.server.connection import KEEP_ALIVE_TIMEOUT, MAX_HEAD_BYTES, STALL_TIMEOUT
from app.server.gateway import CLIENT_GONE_KEY
from tests.app.server.toy_server import ToyServer, read_head
from tests.live import TIMEOUT, until

pytestmark = pytest.mark.filterwarnings("error::wsgiref.validate.WSGIWarning")

TEXT = [("Content-Type", "text/plain")]
GET = b"GET / HTTP/1.1\r\nConnection: close\r\n\r\n"
OLD_GET = b"GET / HTTP/1.0\r\n\r\n"


def exchange(app, request):
    """Return the head and the body of the reply. The request must ask to close the connection."""
    with ToyServer(app) as server, server.send(request) as reply:
        return read_head(reply), reply.read()


def environ_of(request):
    """Return what a validated app is given for this request, with its body and its thread."""
    seen = {}

    def app(environ, start_response):
        body = environ["wsgi.input"].read(int(environ["CONTENT_LENGTH"]))
        seen.update(environ, body=body, thread=threading.current_thread())
        start_response("200 OK", TEXT)
        return [b"ok"]

    with ToyServer(validator(app)) as server, server.send(request) as reply:
        assert read_head(reply)[0] == "http/1.1 200 ok"
        return seen | {"port": server.port}


def test_the_environment_is_complete():
    environ = environ_of(b"GET /a%20%FF%C3%A9?b=%20 HTTP/1.1\r\n\r\n")
    assert environ["PATH_INFO"].encode("latin-1") == b"/a \xff\xc3\xa9"
    assert environ["QUERY_STRING"] == "b=%20"
    assert environ["wsgi.version"] == (1, 0)
    assert environ["SERVER_PORT"] == str(environ["port"])
    assert environ["REMOTE_ADDR"] == "127.0.0.1"


def test_a_question_about_the_whole_server_goes_to_the_root():
    assert environ_of(b"OPTIONS * HTTP/1.1\r\n\r\n")["PATH_INFO"] == "/"


def test_repeated_headers_are_joined():
    environ = environ_of(
        b"GET / HTTP/1.1\r\nAccept: a\r\nCookie: x=1\r\naccept: b\r\nCookie: y=2\r\n\r\n"
    )
    assert (environ["HTTP_ACCEPT"], environ["HTTP_COOKIE"]) == ("a, b", "x=1; y=2")


def test_neither_an_underscore_nor_a_trailer_passes_for_a_header():
    environ = environ_of(
        b"POST / HTTP/1.1\r\nX-Hive: 1\r\nX_Hive: 2\r\nTransfer-Encoding: chunked\r\n\r\n"
        b"3\r\nbee\r\n0\r\nX-Hive: 3\r\n\r\n"
    )
    assert (environ["HTTP_X_HIVE"], environ["body"]) == ("1", b"bee")


@pytest.mark.parametrize(
    ("query", "is_on_loop"),
    [
        ("eps_w=0.6", True),
        ("tab=seasons", False),
        ("Tab=seasons", False),
        ("k=500&t%61b+=seasons", False),
        ("goal=bees>1&" * 500, False),
    ],
    ids=lambda value: str(value)[:20],
)
def test_only_the_first_tabs_hive_runs_on_the_loop(query, is_on_loop):
    thread = environ_of(f"GET /_live/any/hive?{query} HTTP/1.1\r\n\r\n".encode())["thread"]
    assert ("run_forever" in thread.name) == is_on_loop


def test_an_app_may_start_late_and_write():
    def app(environ, start_response):
        write = start_response("201 Created", [*TEXT, ("content-length", "3")])
        write(b"a")
        yield b"b"
        write(b"c")

    head, body = exchange(validator(app), GET)
    assert (head[0], body) == ("http/1.1 201 created", b"abc")


def failing_after(content):
    """Return an app that sends this content, and then tries to turn its reply into an error."""

    def app(environ, start_response):
        def body():
            yield content
            try:
                raise ValueError("no more")
            except ValueError:
                start_response("502 Bad Gateway", TEXT, sys.exc_info())
            yield b"sorry"

        start_response("200 OK", TEXT)
        return body()

    return app


def test_an_app_may_amend_its_status_until_its_first_byte():
    head, body = exchange(failing_after(b""), OLD_GET)
    assert (head[0], body) == ("http/1.1 502 bad gateway", b"sorry")
    head, body = exchange(failing_after(b"half"), GET)
    assert (head[0], body) == ("http/1.1 200 ok", b"4\r\nhalf\r\n")  # with no last chunk


def test_a_stream_that_fails_at_once_is_a_server_error():
    def app(environ, start_response):
        start_response("200 OK", TEXT)
        return map(bytes, [-1])  # which raises when it is first read

    head, _ = exchange(app, GET)
    assert head[0] == "http/1.1 500 internal server error"


def stream_of(chunks):
    def app(environ, start_response):
        start_response("200 OK", TEXT)
        return iter(chunks)

    return app


@pytest.mark.parametrize(
    "request_text",
    [
        OLD_GET,
        b"GET / HTTP/1.0\r\nConnection: keep-alive\r\n\r\n",
        b"POST / HTTP/1.0\r\nExpect: 100-continue\r\nContent-Length: 1\r\n\r\nx",
    ],
)
def test_an_old_client_gets_a_stream_without_chunks(request_text):
    chunks = [b"first", bytes(1_000_000), b"last"]
    head, body = exchange(stream_of(chunks), request_text)
    assert head == ["http/1.1 200 ok", "content-type: text/plain", "connection: close"]
    assert body == b"".join(chunks)


def test_an_old_client_can_tell_that_a_stream_failed():
    with pytest.raises(ConnectionResetError):
        exchange(failing_after(b"half"), OLD_GET)


def test_an_old_client_can_tell_that_it_was_dropped():
    with ToyServer(stream_of([bytes(6_000_000)])) as server, server.send(OLD_GET) as reply:

        def is_dropped_after_a_timeout():
            server.skip(seconds=STALL_TIMEOUT)
            return not server.has_clients

        read_head(reply)
        until(is_dropped_after_a_timeout)
        with pytest.raises(ConnectionResetError):
            reply.read()


@pytest.mark.parametrize(("method", "status"), [("HEAD", "200 OK"), ("GET", "304 Not Modified")])
def test_a_reply_without_a_body_waits_for_no_stream(method, status):
    stream_has_begun = threading.Event()
    test_is_over = threading.Event()

    def slow_stream():
        stream_has_begun.set()
        test_is_over.wait()
        yield b"done"

    def app(environ, start_response):
        is_slow = environ["PATH_INFO"] == "/slow"
        start_response("200 OK" if is_slow else status, [])
        return slow_stream() if is_slow else []

    request = f"{method} / HTTP/1.1\r\nConnection: close\r\n\r\n".encode()
    with ToyServer(app) as server, server.send(b"GET /slow HTTP/1.1\r\n\r\n"):
        try:
            until(stream_has_begun.is_set)
            with server.send(request) as reply:
                assert read_head(reply)[0] == f"http/1.1 {status.lower()}"
                assert reply.read() == b""
        finally:
            test_is_over.set()


def test_an_idle_connection_outlasts_a_routers_90_seconds_and_is_then_closed():
    def app(environ, start_response):
        start_response("204 No Content", [])
        return []

    with ToyServer(app) as server, server.send(b"GET / HTTP/1.1\r\n\r\n") as reply:
        read_head(reply)
        server.skip(seconds=91)
        server.skip(seconds=0)  # so that any timer that is due has fired
        assert server.has_clients
        server.skip(seconds=KEEP_ALIVE_TIMEOUT)
        until(lambda: not server.has_clients)


def test_the_refusal_of_a_long_head_is_a_complete_reply():
    head, body = exchange(stream_of([]), b"GET /?".ljust(MAX_HEAD_BYTES + 1, b"x"))
    assert f"content-length: {len(body)}" in head
    assert any(line.startswith("date: ") for line in head)
    assert b"over 64,000 bytes" in body


def test_the_app_learns_that_its_client_has_gone():
    events = []

    def app(environ, start_response):
        events.append(environ[CLIENT_GONE_KEY])
        environ[CLIENT_GONE_KEY].wait(TIMEOUT)
        start_response("200 OK", TEXT)
        return [b"too late"]

    with ToyServer(app) as server:
        with socket.create_connection(("127.0.0.1", server.port)) as client:
            client.sendall(GET)
            until(lambda: events)
            assert not events[0].is_set()
        until(events[0].is_set)


def stated_milliseconds(server, path):
    with server.send(f"GET {path} HTTP/1.1\r\nConnection: close\r\n\r\n".encode()) as reply:
        (line,) = [line for line in read_head(reply) if line.startswith("server-timing: beehive;")]
    return float(line.partition("dur=")[2])


def test_a_live_reply_states_its_own_time_and_the_wait_for_a_busy_loop():
    def app(environ, start_response):
        if environ["QUERY_STRING"] == "slow":
            time.sleep(0.3)
        start_response("200 OK", TEXT)
        return [b"ok"]

    with ToyServer(app) as server:
        assert stated_milliseconds(server, "/_live/1/hive?slow") >= 300  # it blocks the loop
        assert stated_milliseconds(server, "/_live/1/hive") >= 50


def test_a_live_reply_has_a_smaller_concurrency_window_once_the_loop_is_busy(monkeypatch):
    # The loop counts as busy for all of the time, however little CPU a loaded machine gives it.
    monkeypatch.setattr(time, "thread_time", time.monotonic)

    def app(environ, start_response):
        start_response("200 OK", TEXT)
        return [b"ok"]

    def head(server):
        with server.send(b"GET /_live/1/hive HTTP/1.1\r\nConnection: close\r\n\r\n") as reply:
            return read_head(reply)

    with ToyServer(app) as server:
        until(lambda: "beehive-allowance: 1" in head(server))
