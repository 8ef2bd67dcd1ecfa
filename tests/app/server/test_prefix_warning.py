"""A forgotten BEEHIVE_URL_PREFIX is logged once, and strangers cannot flood or forge the log."""

import re

import pytest


@pytest.fixture
def advice(caplog):
    """Gives a function that returns the value which each line of the log has advised."""
    return lambda: [re.search(r"set BEEHIVE_URL_PREFIX=(\S+)", line)[1] for line in caplog.messages]


def test_a_proxy_that_passes_the_prefix_on(make_app, advice):
    client = make_app().test_client()
    for path in "/_export/", "/favicon.ico", "/beehive/?k=500":
        client.get(path)
    assert advice() == ["/beehive/"]
    client.get("/beehive/")
    assert client.get("/beehive/_misplaced?page=/beehive/").status_code == 204
    assert advice() == ["/beehive/"]


def test_a_proxy_that_names_the_prefix_that_it_strips(make_app, advice):
    make_app().test_client().get("/", headers={"X-Forwarded-Prefix": "/lab/bees"})
    assert advice() == ["/lab/bees/"]


@pytest.mark.parametrize(
    ("setting", "page", "expected"),
    [
        ("", "/beehive/", ["/beehive/"]),
        ("/bees/", "/user/a@b.org/%C3%A9", ["/user/a@b.org/%C3%A9/"]),
        ("/bees/", "/bees/", []),
    ],
)
def test_a_proxy_that_strips_it_in_silence(make_app, advice, setting, page, expected):
    client = make_app(BEEHIVE_URL_PREFIX=setting).test_client()
    for _ in range(2):
        client.get("/")
        client.get("/_misplaced", query_string={"page": page})
    assert advice() == expected


def test_a_scan_costs_one_line_and_does_not_hide_the_real_prefix(make_app, advice):
    client = make_app().test_client()
    for number in range(50):
        client.get(f"/admin{number}/")
    client.get("/_misplaced?page=/beehive/")
    for number in range(50):
        client.get(f"/_misplaced?page=/admin{number}/")
    assert advice() == ["/admin0/", "/beehive/"]


def test_a_scan_of_a_working_server_logs_nothing(make_app, advice):
    client = make_app().test_client()
    client.get("/_dash-layout")
    client.get("/admin/")
    client.get("/", headers={"X-Forwarded-Prefix": "/admin"})
    assert advice() == []


def test_only_a_valid_prefix_reaches_the_log(make_app, advice):
    client = make_app().test_client()
    for text in "a%0A[ERROR]", "a%1B[2J", "a b", "a;reboot", "%00", "x" * 300, "é" * 100:
        assert client.get(f"/{text}/").status_code == 404
        assert client.get(f"/_misplaced?page=/{text}/").status_code == 204
    assert advice() == []
