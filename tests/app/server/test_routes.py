"""Every route keeps to HTTP's rules (RFC 9110), and an unknown path says what exists."""

import gzip
import re
from wsgiref.validate import validator

import pytest

from app.server.assets import Assets
from tests.app.server.conftest import new_app
from tests.app.server.toy_server import ToyServer, read_head

BROWSER = {"Accept": "text/html,application/xhtml+xml,*/*;q=0.8"}
GZIP = {"Accept-Encoding": "gzip"}
DASH_SCRIPT = "/_dash-component-suites/dash/dcc/async-graph.js"
PATHS = [
    "/",
    "/healthz",
    "/_dash-layout",
    "/_dash-dependencies",
    "/_qr.svg?link=bees",
    "/_worksheet?lesson=sterile",
    "/_live/any/map?tab=evolution&n=41",
    "/_export/path.csv",
    "/_export/hive.xml",
    "/assets/icon.svg",
    "/" + Assets().addresses["icon.svg"],
    DASH_SCRIPT,
]


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    return new_app(BEEHIVE_CACHE_DIR=str(tmp_path_factory.mktemp("cache"))).test_client()


def head_on_the_wire(client, request):
    """Send this head through the gateway to the validated app, and return the reply's head."""
    with (
        ToyServer(validator(client.application)) as server,
        server.send(f"{request}\r\nConnection: close\r\n\r\n".encode()) as reply,
    ):
        head = read_head(reply)
        reply.read()
    return head


@pytest.mark.filterwarnings("error::wsgiref.validate.WSGIWarning")
@pytest.mark.parametrize("path", PATHS)
def test_a_route_is_valid_wsgi_and_sends_an_old_client_no_chunks(client, path):
    head = head_on_the_wire(client, f"GET {path} HTTP/1.0\r\nAccept-Encoding: gzip")
    names = [line.partition(":")[0] for line in head[1:]]
    assert head[0] == "http/1.1 200 ok"
    assert "transfer-encoding" not in names
    assert "date" not in names  # that is for uvicorn's own server to add, which the toy lacks
    assert len(set(names)) == len(names)


@pytest.mark.parametrize("path", PATHS)
def test_two_codings_share_no_etag_and_head_describes_get(client, path):
    plain = client.get(path, buffered=True)
    packed = client.get(path, headers=GZIP, buffered=True)
    if packed.content_encoding == "gzip":
        assert "Accept-Encoding" in plain.vary
        assert "Accept-Encoding" in packed.vary
        assert "ETag" not in plain.headers or plain.headers["ETag"] != packed.headers["ETag"]
    else:
        assert packed.data == plain.data

    head = client.head(path, headers=GZIP, buffered=True)
    assert head.data == b""
    for name in "ETag", "Content-Encoding", "Content-Type", "Vary":
        assert head.headers.get(name) == packed.headers.get(name)


@pytest.mark.parametrize("method", ["GET", "HEAD"])
@pytest.mark.parametrize(("coding", "other"), [("gzip", "identity"), ("identity", "gzip")])
def test_an_etag_stands_for_its_own_coding_only(client, method, coding, other):
    def ask(coding, known_tags=""):
        headers = {"Accept-Encoding": coding, "If-None-Match": known_tags}
        return client.open(DASH_SCRIPT, method=method, headers=headers)

    etag = ask(coding).headers["ETag"]
    for known_tags in etag, f"W/{etag}", f'"another", {etag}':
        again = ask(coding, known_tags)
        assert (again.status_code, again.headers["ETag"]) == (304, etag)
        assert "Accept-Encoding" in again.vary
    assert ask(other, etag).status_code == 200


@pytest.mark.parametrize("path", [DASH_SCRIPT, "/_export/path.csv", "/assets/icon.svg"])
def test_a_range_is_of_the_plain_bytes_or_is_ignored(client, path):
    whole = client.get(path, buffered=True).data
    reply = client.get(path, headers=GZIP | {"Range": "bytes=5-9"}, buffered=True)
    if path.startswith("/assets"):
        assert (reply.status_code, reply.data) == (206, whole[5:10])
    else:
        assert (reply.status_code, gzip.decompress(reply.data)) == (200, whole)


@pytest.mark.parametrize("path", ["/", "/_export/path.csv", DASH_SCRIPT])
@pytest.mark.parametrize(
    ("accepted", "coding"), [("gzip;q=0", None), ("zstd; q=0, *", "gzip"), ("gzip; q=0.5", "gzip")]
)
def test_a_refused_coding_is_not_used(client, path, accepted, coding):
    reply = client.get(path, headers={"Accept-Encoding": accepted}, buffered=True)
    assert reply.content_encoding == coding


def test_a_refusal_has_the_header_that_its_status_requires(client):
    wrong_method = client.get("/_dash-update-component")
    assert (wrong_method.status_code, set(wrong_method.allow)) == (405, {"OPTIONS", "POST"})
    past_the_end = client.get("/assets/icon.svg", headers={"Range": "bytes=999999-"})
    assert past_the_end.status_code == 416
    assert past_the_end.headers["Content-Range"].startswith("bytes */")
    assert past_the_end.mimetype == "text/plain"


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ("", 400),
        ("\r\nHost: a\r\nHost: b", 400),
        ("\r\nHost: a/b", 400),
        ("\r\nHost: [::1]:8050", 200),
        ("\r\nHost: bee_hive.example.org", 200),
    ],
)
def test_http_1_1_needs_one_host(client, headers, status):
    head = head_on_the_wire(client, f"GET /healthz HTTP/1.1{headers}")
    assert head[0].startswith(f"http/1.1 {status}")


@pytest.mark.parametrize("method", ["GET", "POST", "OPTIONS"])
@pytest.mark.parametrize("path", ["/index.html", "/favicon.ico", "/a/b/", "/_export/grid.json"])
def test_a_program_gets_a_plain_404(client, method, path):
    reply = client.open(path, method=method, headers={"Accept": "*/*"})
    assert (reply.status_code, reply.mimetype) == (404, "text/plain")
    assert "The page is at /," in reply.text


@pytest.mark.parametrize("path", ["/_export/grid.json", "/_export/no.csv", "/_export", "/_live/x"])
def test_a_missing_file_is_plain_in_a_browser_too_and_names_those_that_exist(client, path):
    reply = client.get(path, headers=BROWSER)
    assert (reply.status_code, reply.mimetype) == (404, "text/plain")
    names = re.findall(r"\w+\.\w+", reply.text)
    assert {"grid.csv", "grid.npz", "years.csv", "bred.npz", "hive.xml"} <= set(names)


@pytest.mark.parametrize("path", ["/index.html", "/anything", "/a//b/", "/_", "/assets/"])
def test_a_browser_gets_the_page_at_an_odd_address(client, path):
    reply = client.get(f"{path}?eps_w=0.6", headers=BROWSER)
    assert reply.status_code == 404
    assert "<title>Beehive Altruism</title>" in reply.text
    assert "Accept" in reply.vary


def test_the_health_check_may_end_in_a_slash(client):
    assert client.get("/healthz/").text == "ok\n"


def test_a_redirect_and_a_404_keep_the_prefix(make_app):
    client = make_app(BEEHIVE_URL_PREFIX="/bees/").test_client()
    assert client.get("/bees/_export//hive.xml").location.endswith("/bees/_export/hive.xml")
    assert "The page is at /bees/," in client.get("/bees/nothing").text


def test_a_missing_source_map_is_no_fault(client, caplog):
    client.get("/")  # Dash lists its files as it first writes the page
    reply = client.get("/_dash-component-suites/dash/dash-renderer/build/dash_renderer.min.js.map")
    assert (reply.status_code, reply.text) == (404, "There is no such script.\n")
    assert caplog.text == ""


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_any_other_missing_file_is_a_logged_fault(make_app, tmp_path, caplog, method):
    app = make_app()
    app.add_url_rule("/lost", view_func=(tmp_path / "lost").read_text, methods=[method])
    assert app.test_client().open("/lost", method=method, json={}).status_code == 500
    assert "FileNotFoundError" in caplog.text


def test_the_page_preloads_its_fonts_which_are_not_compressed_twice(client):
    paths = re.findall(r'href="([^"]+)" as="font"', client.get("/").text)
    assert len(paths) == 2
    for path in paths:
        reply = client.get(path, headers=GZIP)
        assert (reply.mimetype, reply.data[:4]) == ("font/woff2", b"wOF2")
