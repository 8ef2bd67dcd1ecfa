"""What all tests share: repeatable Hypothesis runs, and one running server."""

import gc

import pytest
from hypothesis import HealthCheck, settings

from beehive_core.solver.cpus import usable_cpus
from tests.live import Server

MAX_PROCESSES = 8  # each has its own server and browser, and so about a gigabyte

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


def pytest_xdist_auto_num_workers():
    """For `-n auto`, run one more process than there are CPUs, as tests often wait."""
    return min(usable_cpus() + 1, MAX_PROCESSES)


def pytest_collection_finish():
    """Keep the garbage collector from searching all the imported modules again and again."""
    gc.freeze()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """Real gunicorn with one job slot, for the tests that do it no lasting harm."""
    folder = tmp_path_factory.mktemp("server")
    lessons = tmp_path_factory.mktemp("lessons")
    with Server(folder, BEEHIVE_JOBS=1, BEEHIVE_LESSONS_DIR=lessons) as shared:
        yield shared
        assert "Traceback" not in shared.log
