"""What all tests share: repeatable Hypothesis runs, and one running server."""

import pytest
from hypothesis import HealthCheck, settings

from tests.live import Server

# Hypothesis's two checks on time would fail on a busy machine.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
pytest.register_assert_rewrite("tests.app.jobs")


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """Real gunicorn with one job slot, for the tests that do it no lasting harm."""
    with Server(tmp_path_factory.mktemp("server"), BEEHIVE_JOBS=1) as shared:
        yield shared
        assert "Traceback" not in shared.log
