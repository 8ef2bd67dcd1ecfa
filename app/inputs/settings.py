"""The server's settings, read from the environment and checked. docs/deploy.md lists them."""

import multiprocessing
import os
import re
import sys
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from platformdirs import user_cache_path

from beehive_core import ParameterError
from beehive_core.solver.cpus import usable_cpus
from beehive_core.table import quoted

from .numbers import parse_whole_number

GRID_SIZES = (201, 401, 1001)
_SEGMENT = re.compile(r"(?!\.+$)([\w.~@+=,:!$-]|%[0-9a-fA-F]{2})+")
_ORIGIN = re.compile(r"\*|https?://(\*\.)?[a-zA-Z0-9.-]+(:\d+)?")


@dataclass(frozen=True)
class Settings:
    host: str
    port: int
    workers: int
    threads: int
    cache_dir: Path
    cache_mb: int
    jobs: int
    queue: int
    max_grid: int
    url_prefix: str
    lessons_dir: Path | None
    start_method: str
    embed_origins: tuple[str, ...]
    access_log: bool

    @property
    def grid_sizes(self) -> list[int]:
        return [n for n in GRID_SIZES if n <= self.max_grid]

    @property
    def full_size(self) -> int:
        """What "Full resolution" computes unless the user chooses otherwise."""
        return max(n for n in self.grid_sizes if n <= 401)


def read_settings(env: Mapping[str, str] = os.environ) -> Settings:
    """Raises ParameterError for a bad setting. An empty variable counts as unset."""

    def number(name: str, default: int, low: int, high: int) -> int:
        return (
            parse_whole_number(env[name], label=name, low=low, high=high)
            if env.get(name)
            else default
        )

    def refuse(name: str, wanted: str) -> ParameterError:
        return ParameterError(f"{name} must be {wanted}, not {quoted(env[name], 200)}.")

    prefix = env.get("BEEHIVE_URL_PREFIX", "").strip("/")
    if prefix and not all(map(_SEGMENT.fullmatch, prefix.split("/"))):
        raise refuse("BEEHIVE_URL_PREFIX", "a plain path such as /beehive/")
    prefix = quote(prefix, safe="/@%+=,:!$")
    origins = [
        x.rstrip("/") for x in env.get("BEEHIVE_EMBED_ORIGINS", "").replace(",", " ").split()
    ]
    if not all(map(_ORIGIN.fullmatch, origins)):
        raise refuse("BEEHIVE_EMBED_ORIGINS", "sites with no path, like https://moodle.example.org")
    lessons = env.get("BEEHIVE_LESSONS_DIR")
    with suppress(PermissionError):  # the Lessons tab says so, until it is mended
        if lessons and not Path(lessons).is_dir():
            raise refuse("BEEHIVE_LESSONS_DIR", "an existing folder")
    methods = [m for m in ("fork", "spawn") if m in multiprocessing.get_all_start_methods()]
    # macOS offers fork, but its system libraries may crash in the child.
    method = env.get("BEEHIVE_START_METHOD") or ("fork" if sys.platform == "linux" else "spawn")
    if method not in methods:
        raise refuse("BEEHIVE_START_METHOD", " or ".join(methods))

    cpus = usable_cpus()
    workers = number("WEB_CONCURRENCY", min(cpus, 8), 1, 64)
    return Settings(
        host=env.get("BEEHIVE_HOST", "").strip("[]") or "127.0.0.1",
        port=number("PORT", 8050, 1, 65535),
        workers=number("BEEHIVE_WORKERS", workers, 1, 64),
        threads=number("BEEHIVE_THREADS", 16, 1, 64),
        cache_dir=Path(env.get("BEEHIVE_CACHE_DIR") or user_cache_path("beehive-altruism"))
        .expanduser()
        .absolute(),
        cache_mb=number("BEEHIVE_CACHE_MB", 512, 32, 1_000_000),  # the largest grid must fit
        jobs=number("BEEHIVE_JOBS", max(1, min(cpus // 2, 4)), 1, 64),
        queue=number("BEEHIVE_QUEUE", 64, 0, 500),
        max_grid=number("BEEHIVE_MAX_GRID", GRID_SIZES[-1], GRID_SIZES[0], GRID_SIZES[-1]),
        url_prefix=f"/{prefix}/" if prefix else "/",
        lessons_dir=Path(lessons) if lessons else None,
        start_method=method,
        embed_origins=tuple(origins),
        access_log=bool(number("BEEHIVE_ACCESS_LOG", 0, 0, 1)),
    )
