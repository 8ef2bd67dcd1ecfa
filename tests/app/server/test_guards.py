"""The server checks whatever it is sent, and refuses bad requests in plain words."""

import gzip
import json
import re
import stat

import pytest

from tests.live import until
from tests.student import Refused, Student, body, envelope

pytestmark = pytest.mark.server


@pytest.fixture
def student(server):
    return Student(server.port)


@pytest.mark.parametrize(
    ("route", "query", "words"),
    [
        ("hive", "eps_q=2", "from 0 to 1, not '2'"),
        ("hive", "pin=k:nan", "Pin 1"),
        ("hive", "pin=k:200&" * 5, "4 pins"),
        ("hive", "tab=paper", "tab must be one of explore"),
        ("hive", "tab=evolution&matings=1.5", "a whole number from 1 to 50"),
        ("run", "tab=evolution&seed=99", "Press Breed"),
        ("run", "", "no runs"),
        ("hive", "scale=9", "from 1 to 2, not '9'"),
        ("hive", "k=%ed%a0%80", "Carrying capacity"),
        ("map", "n=4001", "101, 201, 401, 1001, not '4001'"),
        ("map", "layer=../x&n=101", "layer must be"),
        ("map", "k=777&n=1001", "Press Full resolution"),
    ],
)
def test_values_are_checked_again(student, route, query, words):
    with pytest.raises(Refused, match=f"^400 .*{re.escape(words)}"):
        student.live(route, query)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        ({"query": ["k"]}, "must be text"),
        ({"fields": "k=\ud800"}, "Carrying capacity"),
        ({"preset": "nope"}, "not 'nope'"),
    ],
)
def test_a_bad_edit_changes_nothing(student, ask, words):
    reply = json.loads(student.post(body("edit", ask)))["response"]["edit-reply"]["data"]["value"]
    assert reply["changes"] == {}
    assert words in reply["problems"][0]


def test_a_live_answer_is_cacheable_under_its_own_version_only(student):
    first = student.live("hive", "eps_q=0.2")
    assert "max-age" in student.headers["Cache-Control"]
    plain = student.request("GET", "/_live/older/hive?eps_q=0.2", **{"Accept-Encoding": ""})
    assert (json.loads(plain), student.headers["Cache-Control"]) == (first, "no-store")


@pytest.mark.parametrize(("query", "n"), [("", 4001), ("", "many"), ("k=1", 201), (7, 201)])
def test_a_bad_job_is_refused_without_a_process(server, student, query, n):
    until(lambda: not server.jobs)  # of earlier tests
    student.press(query, n)
    assert "must be" in student.poll()["error"]
    assert server.jobs == []


GOOD = body("edit", {"link": ""})


@pytest.mark.parametrize(
    "data",
    [
        "",
        "{",
        "[]",
        "[" * 20_000,
        *(
            json.dumps(GOOD | {key: odd})
            for key in ("output", "inputs")
            for odd in (None, "x", [{}])
        ),
        # From a tab of the first release.
        json.dumps(envelope("hive-request.data", ["hive-reply.data"], {"query": ""})),
    ],
    ids=lambda data: str(len(data)),
)
def test_a_malformed_body_gets_a_plain_refusal(student, data):
    with pytest.raises(Refused, match=r"^400 This is not a request that the page makes"):
        student.request("POST", "/_dash-update-component", data)


@pytest.mark.parametrize("key", [*GOOD, "state", "streamDownlink"])
@pytest.mark.parametrize("odd", [None, "x", [{}], [[]], {}])
def test_no_odd_body_is_a_fault_of_the_server(server, student, key, odd):
    student.connection.request(
        "POST",
        "/_dash-update-component",
        json.dumps(GOOD | {key: odd}),
        {"Content-Type": "application/json"},
    )
    assert student.connection.getresponse().status < 500
    assert "Traceback" not in server.log


def test_bodies_have_a_limit_that_compression_cannot_dodge(student):
    large = json.dumps(body("edit", {"link": "x" * 70_000}))
    with pytest.raises(Refused, match=r"^413 .*64,000 bytes"):
        student.request("POST", "/_dash-update-component", large)
    packed = gzip.compress(large.encode())
    with pytest.raises(Refused, match=r"^400"):
        student.request("POST", "/_dash-update-component", packed, **{"Content-Encoding": "gzip"})


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("/_export/grid.csv?k=777&n=1001", "400 .*Press Full resolution"),
        ("/_export/timeseries.csv?k=1", "400 Carrying capacity"),
        ("/_qr.svg", "400 A QR code"),
        ("/_worksheet", "400 Name a lesson"),
        ("/_worksheet?lesson=nope", "400 There is no lesson 'nope'"),
        ("/_worksheet?lesson=queen&page=" + "x" * 501, "400 page must be at most 500"),
        ("/assets/missing.js", "404"),
        ("/_dash-component-suites/os/path.py", "404"),
    ],
)
def test_other_routes_refuse_plainly(student, path, words):
    with pytest.raises(Refused, match=words):
        student.request("GET", path)


def test_headers_and_a_private_cache(server, student):
    page = student.request("GET", "/").decode()
    assert '"ui":false' in page.replace(" ", "")
    scripts = re.search(r"script-src[^;]+", student.headers["Content-Security-Policy"])[0]
    assert "unsafe" not in scripts
    assert student.headers["X-Content-Type-Options"] == "nosniff"
    assert stat.S_IMODE(server.cache.stat().st_mode) == 0o700


def test_the_default_grid_is_ready_at_the_start(student):
    assert student.cells("", 401).max() == pytest.approx(34479.07, abs=0.01)
