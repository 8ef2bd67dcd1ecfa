"""Runs a load benchmark as a command: its flag, its server and its exit code."""

import argparse
import asyncio
import random
import tempfile
from collections.abc import Callable, Coroutine
from dataclasses import dataclass
from typing import Any, NoReturn

from tests.live import Server

from ..report import finish, heading

SLIDER_TARGET_MS = 250  # for the p95 of a slider's delays, in every scenario
_ROUNDS = 3
_SHORT_SECONDS = 3


@dataclass(frozen=True, kw_only=True)
class Run:
    """What a scenario is given: a server of its own, and how long to load it."""

    server: Server
    rounds: int
    seconds: int  # of one round
    is_short: bool


def run_scenario(
    scenario: Callable[[Run], Coroutine[Any, Any, None]],
    *,
    title: str,
    seconds: int = 15,
    **settings: object,
) -> NoReturn:
    """Run a scenario against a new server, and exit. `settings` are its environment variables."""
    parser = argparse.ArgumentParser(description=title)
    parser.add_argument(
        "--short",
        action="store_true",
        help="a smoke run of one brief round, in which a missed target does not fail",
    )
    is_short = parser.parse_args().short
    heading(title)
    random.seed(1)
    with tempfile.TemporaryDirectory() as folder, Server(folder, **settings) as server:
        run = Run(
            server=server,
            rounds=1 if is_short else _ROUNDS,
            seconds=_SHORT_SECONDS if is_short else seconds,
            is_short=is_short,
        )
        asyncio.run(scenario(run))
    finish(fail_on_miss=not is_short)
