"""A first start, with nothing compiled: when the port listens, and when Explore answers."""

import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from tests.live import ROOT, Server, answers, listens, until

from .release import checkout
from .report import compare, finish, heading, row

ROUNDS = 3
EXPLORE_PATHS = ["healthz", "", "_live/any/hive", "_live/any/map?n=101"]


@dataclass(frozen=True, kw_only=True)
class Start:
    """Seconds from the command."""

    listening: float
    explore: float
    all_models: float


def first_start(code_folder: Path) -> Start:
    with tempfile.TemporaryDirectory() as folder:
        server = Server(folder, cwd=code_folder, NUMBA_CACHE_DIR=Path(folder) / "numba")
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
    released, ours = [], []
    with checkout() as old:
        for _ in range(ROUNDS):
            released.append(first_start(old))
            ours.append(first_start(ROOT))
    row("Until the port listens", [start.listening for start in ours], "s", high=5)
    compare(
        "Until Explore answers",
        [start.explore for start in released],
        [start.explore for start in ours],
        "s",
        high=0.5,
    )
    row("Until every model answers", [start.all_models for start in ours], "s")
    finish()


if __name__ == "__main__":
    main()
