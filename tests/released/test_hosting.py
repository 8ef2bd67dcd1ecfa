"""What those who run a server rely on: its settings, its entry, its routes and the page's ids."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from beehive_core import ParameterError

from . import product
from .frozen import load

ROOT = Path(__file__).parents[2]
IDS = ["map", "timeseries", "verdict", "notice"]
IDS += ["compute-grid", "grid-size", "grid-status", "export-grid-csv"]
VISIT = """
from werkzeug.test import Client
from app.wsgi import server

for route in "/", "/healthz":
    response = Client(server).get(route)
    print(route, response.status_code, response.mimetype)
"""


@pytest.mark.parametrize(
    ("variable", "text", "setting", "value"),
    [
        ("PORT", "8051", "port", 8051),
        ("BEEHIVE_HOST", "localhost", "host", "localhost"),
        ("BEEHIVE_URL_PREFIX", "/beehive/", "url_prefix", "/beehive/"),
        (
            "BEEHIVE_EMBED_ORIGINS",
            "https://moodle.example.org https://*.example.com",
            "embed_origins",
            ["https://moodle.example.org", "https://*.example.com"],
        ),
        ("BEEHIVE_ACCESS_LOG", "1", "access_log", True),
        ("BEEHIVE_WORKERS", "11", "workers", 11),
        ("WEB_CONCURRENCY", "12", "workers", 12),
        ("BEEHIVE_THREADS", "3", "threads", 3),
        ("BEEHIVE_JOBS", "7", "jobs", 7),
        ("BEEHIVE_QUEUE", "5", "queue", 5),
        ("BEEHIVE_MAX_GRID", "401", "max_grid", 401),
        ("BEEHIVE_CACHE_DIR", str(ROOT / "cache"), "cache_dir", ROOT / "cache"),
        ("BEEHIVE_CACHE_MB", "32", "cache_mb", 32),
        ("BEEHIVE_LESSONS_DIR", str(ROOT), "lessons_dir", ROOT),
        ("BEEHIVE_START_METHOD", "spawn", "start_method", "spawn"),
    ],
)
def test_a_variable_sets_the_same_setting(variable, text, setting, value):
    assert product.server_settings({variable: text})[setting] == value


def test_a_bad_setting_is_refused_by_name():
    with pytest.raises(ParameterError, match="BEEHIVE_WORKERS"):
        product.server_settings({"BEEHIVE_WORKERS": "many"})


def test_the_default_address():
    settings = product.server_settings({})
    assert (settings["host"], settings["port"], settings["url_prefix"]) == ("127.0.0.1", 8050, "/")


def test_the_page_has_the_ids_that_outside_checks_use():
    released = set(IDS)
    for fields in load("tables.json").values():
        for name in fields:
            # A script makes `field-<name>`, so the browser tests hold that one.
            released.add(f"slider-{name}")
    assert released - product.element_ids() == set()


@pytest.mark.slow
def test_the_wsgi_entry_answers_with_the_page_and_its_health(tmp_path):
    # Importing it sets up logging and caches for a whole process, so it gets one of its own.
    settings = {"BEEHIVE_CACHE_DIR": str(tmp_path / "cache"), "BEEHIVE_MAX_GRID": "201"}
    environment = os.environ | settings | {"TMPDIR": str(tmp_path)}
    visit = subprocess.run(
        [sys.executable, "-c", VISIT], cwd=ROOT, env=environment, capture_output=True, text=True
    )
    assert visit.stdout.splitlines() == ["/ 200 text/html", "/healthz 200 text/plain"], visit.stderr
