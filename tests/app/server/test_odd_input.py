"""No text or shape of a request is a fault of the server, and every such fault is logged."""

import json
import logging
import os
from urllib.parse import quote
from xml.etree import ElementTree

import pytest

from app.classroom.student import StudentRequests
from app.views import edits
from tests.app.server.conftest import new_app
from tests.class_members import ClassStudent, ClassTeacher, posting_to_app
from tests.student import body, envelope

CALLBACKS = "/_dash-update-component"
ODD_TEXTS = ["\ud800", "a\udfffb", "\uffff", "\ufffe", "\x00", "\x1b", "²", "{", "9" * 5000]
ODD_VALUES = [*ODD_TEXTS, None, True, -1, 10**30, 1e999, [], [[]], [{}], {}, {"id": 1}]
LIST_LESSONS = envelope(
    "lesson-list-request.data", ["lesson-list-reply.data", "lesson-list.children"], {}
)
LESSON = 'title = "A\\uFFFF"\n[[step]]\nask = "B\\uFFFE\\u0001"\nexplain = "C"\n'


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    return new_app(BEEHIVE_CACHE_DIR=str(tmp_path_factory.mktemp("odd")))


def post(app, path, content):
    return app.test_client().post(path, data=json.dumps(content), content_type="application/json")


def edit(app, **request):
    reply = post(app, CALLBACKS, body("edit", request))
    return reply.json["response"]["edit-reply"]["data"]["value"]


def errors_in(caplog):
    return [record for record in caplog.records if record.levelno >= logging.ERROR]


def damaged_copies(value):
    """Yield the JSON value with each of its parts, in turn, left out or replaced by an odd one."""
    yield from ODD_VALUES
    if isinstance(value, dict):
        for key, part in value.items():
            yield {other: kept for other, kept in value.items() if other != key}
            yield from (value | {key: damaged} for damaged in damaged_copies(part))
    elif isinstance(value, list):
        for index, part in enumerate(value):
            yield from ([*value[:index], x, *value[index + 1 :]] for x in damaged_copies(part))
    elif isinstance(value, str):
        yield from (value + text for text in ODD_TEXTS)


@pytest.mark.parametrize("character", ["\ud800", "\ufffe", "\uffff"])
def test_a_pins_name_gets_a_mark_for_what_is_no_character(app, character):
    pin = "eps_q:0.2;eps_w:1;name:a%EF%BF%BDb"
    linked = edit(app, link=f"?pin=eps_q:0.2;eps_w:1;name:a{character}b")
    renamed = edit(app, query="pin=eps_q:0.2;eps_w:1", rename="1", name=f"a{character}b")
    assert linked["changes"]["pin"] == renamed["changes"]["pin"] == [pin]


@pytest.mark.parametrize("escaped", ["%EF%BF%BF", "%EF%BF%BE", "%ED%A0%80", "%00", "%1B", "%0C"])
@pytest.mark.parametrize("times_escaped", [1, 2])
def test_a_figure_gets_only_text_that_xml_allows(app, escaped, times_escaped):
    name = escaped if times_escaped == 1 else quote(escaped)
    reply = app.test_client().get(f"/_live/any/hive?pin=eps_q:0.2;name:a{name}b")
    names = [trace.get("name", "") for trace in reply.json["markers"]["traces"]]
    (label,) = {name for name in names if name.startswith("Pin 1: a")}
    assert ElementTree.fromstring(f"<text>{label}</text>").text == label


@pytest.mark.parametrize(
    "good",
    [
        body("edit", {"serial": "1", "link": "?pin=k:500;name:a", "kept": "present="}),
        body("edit", {"query": "pin=k:500;name:a", "rename": "1", "name": "a"}),
        body("edit", {"query": "", "fields": "k=5"}),
        body("edit", {"link": "?lesson=queen&step=1"}),
        body("job", {"query": "k=1", "size": 7, "requestId": 1}),
        envelope("job-stop.data", "job-stop.id", 1) | {"state": []},
        LIST_LESSONS,
    ],
    ids=lambda good: good["output"],
)
def test_no_damage_to_a_callback_request_is_our_fault(app, caplog, good):
    assert post(app, CALLBACKS, good).status_code in (200, 204)
    for damaged in damaged_copies(good):
        assert post(app, CALLBACKS, damaged).status_code < 500, damaged
        assert errors_in(caplog) == [], damaged


@pytest.mark.parametrize("key", ["endId", "cacheKey", "job", "oldJob", "cancelJob"])
@pytest.mark.parametrize("text", ["x~y", "é~é", "\x00"])
def test_no_odd_handle_of_a_job_is_our_fault(app, caplog, key, text):
    for good in body("job", None), envelope("job-stop.data", "job-stop.id", 1):
        path = f"{CALLBACKS}?{key}={quote(text)}&cacheKey=a"
        assert post(app, path, good).status_code < 500
    assert errors_in(caplog) == []


@pytest.mark.parametrize("depth", [50, 900, 20_000])
@pytest.mark.parametrize("path", [CALLBACKS, "/_class/start"])
def test_a_deeply_nested_body_is_malformed(app, caplog, path, depth):
    text = json.dumps(body("edit", {"link": "NEST"}) | {"link": "NEST"})
    nested = text.replace('"NEST"', "[" * (depth // 2) + "]" * (depth // 2))
    reply = app.test_client().post(path, data=nested, content_type="application/json")
    assert (reply.status_code, errors_in(caplog)) == (400, [])
    assert reply.text.startswith("This is not a request that the page makes.")


@pytest.mark.slow
def test_no_damage_to_a_request_about_a_class_is_our_fault(app, caplog):
    teacher = ClassTeacher(posting_to_app(app), "?lesson=queen&step=3")
    student = ClassStudent(posting_to_app(app), teacher.code)
    voting_round = {"fingerprint": student.snapshot["place"]["fingerprint"], "round": 1}
    hive = {"screen": "explore", "values": {"k": 500}, "isAtGoal": False}
    requests = [
        ("enter", student, {}),
        ("follow", student, {"hive": hive}),
        ("vote", student, voting_round | {"choice": 1}),
        ("show-tally", teacher, voting_round | {"isShown": True}),
        ("vote-again", teacher, voting_round),
        ("set-pace", teacher, {"isOwnPace": True}),
        ("vote-at-own-pace", student, voting_round | {"lesson": "queen", "choice": 1}),
        ("go", teacher, {"link": "?tab=seasons&pin=k:500;name:a"}),
        ("tallies", teacher, {}),
        ("leave", student, {}),
    ]
    for route, member, fields in requests:
        for damaged in damaged_copies(member.credentials | fields):
            assert post(app, f"/_class/{route}", damaged).status_code < 500, (route, damaged)
            assert errors_in(caplog) == [], (route, damaged)


@pytest.mark.parametrize(
    "path",
    [
        "/_live/any/hive?earlier=k:500&goal=",
        "/_live/any/hive?earlier=",
        "/_live/any/hive?scale=",
        "/_live/any/map?n=",
        "/_export/script.py?pin=k:500;name:",
        "/_worksheet?lesson=",
        "/_worksheet?lesson=energy&page=",
        "/_qr.svg?link=",
        "/",
    ],
)
def test_no_odd_text_in_an_address_is_our_fault(app, caplog, path):
    for text in ODD_TEXTS:
        address = path + quote(text, errors="surrogatepass")
        assert app.test_client().get(address).status_code < 500, address
    assert errors_in(caplog) == []


def test_a_lesson_opens_whatever_its_text_and_its_files_name(make_app, tmp_path, caplog):
    folder = tmp_path / "lessons"
    folder.mkdir()
    for name in b"caf\xe9.toml", b"caf\xe8.toml":
        (folder / os.fsdecode(name)).write_text(LESSON)
    app = make_app(BEEHIVE_LESSONS_DIR=str(folder))
    listing = post(app, CALLBACKS, LIST_LESSONS)
    assert "the same name as caf\ufffd.toml" in json.dumps(listing.json, ensure_ascii=False)

    name = quote("caf\ufffd")
    assert edit(app, link=f"?lesson={name}")["problems"] == []
    worksheet = app.test_client().get(f"/_worksheet?lesson={name}")
    assert "A\ufffd" in worksheet.text
    assert ClassTeacher(posting_to_app(app), f"?lesson={name}").watch()["place"]["step"] == "1"
    assert errors_in(caplog) == []


def fail(*arguments, **options):
    raise KeyError("a slip of ours")


@pytest.mark.parametrize(
    ("owner", "name", "stand_in", "path"),
    [
        (StudentRequests, "follow", fail, "/_class/follow"),
        (edits, "open_link", fail, CALLBACKS),
        (edits, "open_link", lambda *arguments, **options: {"not JSON": object()}, CALLBACKS),
    ],
    ids=["in a route", "in a callback", "in a callback's reply"],
)
def test_our_own_fault_is_a_500_and_one_error_in_the_log(
    make_app, monkeypatch, caplog, owner, name, stand_in, path
):
    monkeypatch.setattr(owner, name, stand_in)
    assert post(make_app(), path, body("edit", {"link": ""})).status_code == 500
    (error,) = errors_in(caplog)
    assert error.exc_info is not None
