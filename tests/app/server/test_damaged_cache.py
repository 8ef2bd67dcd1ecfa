"""A damaged cache is started afresh and logged once, and all answers stay correct."""

import logging
import shutil

import pytest

from app.inputs.settings import read_settings
from app.server.application import ready_server
from tests.app.jobs import assert_answers_correctly

pytestmark = pytest.mark.slow


def scramble(folder, pattern):
    """Overwrite the matching files with nonsense."""
    paths = list(folder.rglob(pattern))
    assert paths
    for path in paths:
        path.write_bytes(b"not what it was" * 100)


def assert_damage_is_logged_once(caplog):
    (message,) = [message for message in caplog.messages if "The cache in" in message]
    assert "was damaged or deleted" in message
    assert all(record.levelno < logging.ERROR for record in caplog.records)


@pytest.mark.parametrize(
    "damage",
    [
        lambda cache: scramble(cache, "cache.db"),
        lambda cache: scramble(cache, "*.val"),
        shutil.rmtree,
    ],
    ids=["database", "values", "deleted"],
)
def test_a_cache_damaged_while_serving(serve, make_app, tmp_path, caplog, damage):
    server = serve(make_app())
    assert_answers_correctly(server, [3000])
    damage(tmp_path / "cache")
    assert_answers_correctly(server)
    assert_damage_is_logged_once(caplog)


def test_a_cache_that_is_corrupt_at_the_start(serve, tmp_path, caplog):
    environment = {"BEEHIVE_CACHE_DIR": str(tmp_path / "cache"), "BEEHIVE_MAX_GRID": "201"}
    ready_server(read_settings(environment))
    scramble(tmp_path, "cache.db")  # those of the runtime folder too
    assert_answers_correctly(serve(ready_server(read_settings(environment))))
    assert_damage_is_logged_once(caplog)
