import gzip
import json
import re
import stat

import pytest

from tests.student import Refused, Student, body


@pytest.fixture
def student(server):
    return Student(server.port)


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("hive", {"query": "eps_q=2"}, "from 0 to 1, not '2'"),
        ("hive", {"query": "pin=k:nan"}, "Pin 1"),
        ("hive", {"query": "pin=k:200&" * 5}, "4 pins"),
        ("hive", {"query": ["k"]}, "must be text"),
        ("hive", None, "must be an object"),
        ("map", {"query": "", "n": 4001}, "101, 201, 401, 1001, not 4001"),
        ("map", {"query": "layer=../x", "n": 101}, "layer must be"),
        ("edit", {"query": "k=\ud800"}, "Carrying capacity"),
    ],
)
def test_values_are_checked_again(student, name, value, words):
    with pytest.raises(Refused, match=f"^400 .*{re.escape(words)}"):
        student.post(body(name, value))


@pytest.mark.parametrize(("query", "n"), [("", 4001), ("", "many"), ("k=1", 201), (7, 201)])
def test_a_bad_job_is_refused_without_a_process(server, student, query, n):
    student.press(query, n)
    assert "must be" in student.poll()["error"]
    assert server.jobs == []


GOOD = body("hive", {"query": ""})


@pytest.mark.parametrize(
    "data",
    [
        "",
        "{",
        "[]",
        "[" * 20_000,
        *(json.dumps(GOOD | {key: odd}) for key in GOOD for odd in (None, "x", [{}], [[]])),
        json.dumps(GOOD | {"streamDownlink": {}}),
    ],
    ids=lambda data: str(len(data)),
)
def test_a_malformed_body_gets_a_plain_refusal(student, data):
    with pytest.raises(Refused, match=r"^400 This is not a request that the page makes"):
        student.request("POST", "/_dash-update-component", data)


def test_bodies_have_a_limit_that_compression_cannot_dodge(student):
    large = json.dumps(body("hive", {"query": "x" * 70_000}))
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
