"""A first start, with nothing compiled: when the port listens, and when Explore answers."""

import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from tests.live import Server, answers, listens, until

from .report import finish, heading, row, row_of_ratios

ROUNDS = 3
EXPLORE_PATHS = ["healthz", "", "_live/any/hive", "_live/any/map?n=101"]


@dataclass(frozen=True, kw_only=True)
class Start:
    """Seconds from the command."""

    listening: float
    explore: float
    all_models: float


def first_start() -> Start:
    """Start a server whose Numba cache is empty, and time its stages."""
    with tempfile.TemporaryDirectory() as folder:
        server = Server(folder, NUMBA_CACHE_DIR=Path(folder) / "numba")
        began = time.perf_counter()
        server.launch()
        try:
            until(lambda: listens(server.port))
            listening = time.perf_counter() - began
            until(lambda: all(answers(server.url + path) for path in EXPLORE_PATHS))
            explore = time.perf_counter() - began
            until(lambda: not server.is_preparing)
            all_models = time.perf_counter() - began
        finally:
            server.stop()
    return Start(listening=listening, explore=explore, all_models=all_models)


def main() -> None:
    heading("A first start")
    starts = [first_start() for _ in range(ROUNDS)]
    explore = [start.explore for start in starts]
    all_models = [start.all_models for start in starts]
    row("Until the port listens", [start.listening for start in starts], "s", high=5)
    row("Until Explore answers", explore, "s")
    row("Until every model answers", all_models, "s")
    row_of_ratios("Explore's wait, against that for every model", explore, all_models, high=0.5)
    finish()


if __name__ == "__main__":
    main()
