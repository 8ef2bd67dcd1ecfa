"""The server's settings, read from the environment and checked. docs/deploy.md lists them."""

import difflib
import ipaddress
import multiprocessing
import os
import re
import sys
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, fields
from pathlib import Path
from urllib.parse import quote

from platformdirs import user_cache_path

from beehive_core import ParameterError
from beehive_core.solver.cpus import usable_cpus
from beehive_core.table import quoted

from .numbers import parse_whole_number

Environment = Mapping[str, str]

GRID_SIZES = (201, 401, 1001)  # cells along each side of a full grid
_USUAL_GRID_SIZE = 401
_MAX_DEFAULT_WORKERS = 8
_MAX_DEFAULT_JOBS = 4
_MAX_QUOTED_LENGTH = 200  # characters of a bad value that its message repeats

_PREFIX = "BEEHIVE_"
# After the same prefix, these describe the container from outside. They are not the server's own.
_COMPOSE_VARIABLES = ("PUBLISH", "OUTER_HOST", "MEMORY")

_HOST_NAME = re.compile(r"[\w.-]+")
# One part of a path: safe characters and %-escapes, but not dots alone.
_PATH_SEGMENT = re.compile(r"(?!\.+$)([\w.~@+=,:!$-]|%[0-9a-fA-F]{2})+")
# A star for any site, or a scheme and a host. The host may start with "*." and have a port.
_ORIGIN = re.compile(r"\*|https?://(\*\.)?[a-zA-Z0-9.-]+(:\d+)?")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How a server is set up. Each field is named after its variable."""

    host: str  # the address to listen on; IPv6 without brackets
    port: int
    url_prefix: str  # the page's path, which starts and ends with a slash
    embed_origins: tuple[str, ...]  # other sites that may show the page in a frame
    access_log: bool  # whether to log every request
    workers: int  # web processes
    threads: int  # in each worker
    jobs: int  # how many jobs may run at once
    queue: int  # how many more may wait
    start_method: str  # how a job's process starts: "fork" or "spawn"
    max_grid: int  # no larger full grid is on offer
    cache_dir: Path
    cache_mb: int
    lessons_dir: Path | None  # a folder of the admin's own lessons
    classes: bool  # whether teachers may start live classes
    equations: bool  # whether the page has the tab that runs visitors' own equations
    in_image: bool  # set by the Dockerfile, and not by the admin

    @property
    def grid_sizes(self) -> list[int]:
        """The sizes of full grid that are on offer."""
        return [size for size in GRID_SIZES if size <= self.max_grid]

    @property
    def full_size(self) -> int:
        """The size that "Full resolution" computes unless the user chooses another."""
        return max(size for size in self.grid_sizes if size <= _USUAL_GRID_SIZE)


def read_settings(env: Environment = os.environ) -> Settings:
    """Return the settings, or raise a ParameterError that names a bad one.

    An empty or blank variable counts as unset.
    """
    env = {name: text for name, text in env.items() if text.strip()}
    in_image = "BEEHIVE_IN_IMAGE" in env
    _check_published_address(env)
    cpus = usable_cpus()
    default_jobs = max(1, min(cpus // 2, _MAX_DEFAULT_JOBS))
    return Settings(
        url_prefix=read_url_prefix(env),
        embed_origins=_read_embed_origins(env),
        lessons_dir=_read_lessons_dir(env),
        start_method=_read_start_method(env),
        host=_read_host(env, default="0.0.0.0" if in_image else "127.0.0.1"),
        port=_read_number(env, "PORT", default=8050, low=1, high=65535),
        workers=_read_workers(env, cpus=cpus),
        threads=_read_number(env, "BEEHIVE_THREADS", default=16, low=1, high=64),
        cache_dir=_read_cache_dir(env),
        # The lower limit leaves room for the largest grid.
        cache_mb=_read_number(env, "BEEHIVE_CACHE_MB", default=512, low=32, high=1_000_000),
        jobs=_read_number(env, "BEEHIVE_JOBS", default=default_jobs, low=1, high=64),
        queue=_read_number(env, "BEEHIVE_QUEUE", default=64, low=0, high=500),
        max_grid=_read_number(
            env,
            "BEEHIVE_MAX_GRID",
            default=max(GRID_SIZES),
            low=min(GRID_SIZES),
            high=max(GRID_SIZES),
        ),
        access_log=_read_number(env, "BEEHIVE_ACCESS_LOG", default=0, low=0, high=1) == 1,
        classes=_read_number(env, "BEEHIVE_CLASSES", default=1, low=0, high=1) == 1,
        equations=_read_number(env, "BEEHIVE_EQUATIONS", default=1, low=0, high=1) == 1,
        in_image=in_image,
    )


def describe_unknown_settings(env: Environment = os.environ) -> list[str]:
    """Return a warning for each variable that looks like a setting of ours, but is none."""
    variables = {field.name.upper(): _PREFIX + field.name.upper() for field in fields(Settings)}
    variables |= {word: _PREFIX + word for word in _COMPOSE_VARIABLES}
    variables["PORT"] = "PORT"  # as hosting services name it
    warnings = []
    for name, text in sorted(env.items()):
        if not name.startswith(_PREFIX) or name in variables.values() or not text.strip():
            continue
        similar = difflib.get_close_matches(name.removeprefix(_PREFIX), variables, n=1)
        hint = f"Did you mean {variables[similar[0]]}?" if similar else "See docs/deploy.md."
        warnings.append(f"{name} is not a setting, and has no effect. {hint}")
    return warnings


def _read_number(env: Environment, name: str, *, default: int, low: int, high: int) -> int:
    text = env.get(name)
    if not text:
        return default
    return parse_whole_number(text, label=name, low=low, high=high)


def _bad_setting(env: Environment, name: str, *, expected: str) -> ParameterError:
    value = quoted(env[name], _MAX_QUOTED_LENGTH)
    return ParameterError(f"{name} must be {expected}, not {value}.")


def _check_published_address(env: Environment) -> None:
    """Refuse to be open to everyone when compose was asked for one address.

    compose.yaml publishes the port on the admin's BEEHIVE_HOST, unless BEEHIVE_PUBLISH is set. It
    cannot tell whether that has an address of its own, so it passes both on.
    """
    host = env.get("BEEHIVE_OUTER_HOST", "0.0.0.0")
    published = env.get("BEEHIVE_PUBLISH", "")
    if published.isdigit() and host not in ("0.0.0.0", "::", "[::]"):
        raise ParameterError(
            f"BEEHIVE_PUBLISH={published} opens the port on every address, against "
            f"BEEHIVE_HOST={host}. Set BEEHIVE_PUBLISH={host}:{published}, or remove BEEHIVE_HOST."
        )


def _read_host(env: Environment, *, default: str) -> str:
    name = "BEEHIVE_HOST"
    host = env.get(name, "").strip().strip("[]") or default
    if not _is_address_or_name(host):
        expected = "an address alone, such as 127.0.0.1 or 0.0.0.0 (PORT sets the port)"
        value = quoted(env[name], _MAX_QUOTED_LENGTH)
        raise ParameterError(f"{name} (or --host) must be {expected}, not {value}.")
    return host


def _is_address_or_name(host: str) -> bool:
    try:
        if _HOST_NAME.fullmatch(host):
            host.encode("idna")  # fails on a part that is empty or too long
        else:
            ipaddress.IPv6Address(host)
    except ValueError:
        return False
    return True


def _read_workers(env: Environment, *, cpus: int) -> int:
    """Return the number of web processes.

    Our own variable wins, then the one that hosting services set, then the number of CPUs.
    """
    workers = min(cpus, _MAX_DEFAULT_WORKERS)
    workers = _read_number(env, "WEB_CONCURRENCY", default=workers, low=1, high=64)
    return _read_number(env, "BEEHIVE_WORKERS", default=workers, low=1, high=64)


def read_url_prefix(env: Environment) -> str:
    """Return the page's path, with a slash at each end, or raise a ParameterError."""
    name = "BEEHIVE_URL_PREFIX"
    path = env.get(name, "").strip("/")
    if not path:
        return "/"
    if not all(_PATH_SEGMENT.fullmatch(segment) for segment in path.split("/")):
        raise _bad_setting(env, name, expected="a plain path such as /beehive/")
    escaped_path = quote(path, safe="/@%+=,:!$")  # escapes only what is not ASCII
    return f"/{escaped_path}/"


def _read_embed_origins(env: Environment) -> tuple[str, ...]:
    name = "BEEHIVE_EMBED_ORIGINS"
    words = env.get(name, "").replace(",", " ").split()
    origins = tuple(word.rstrip("/") for word in words)
    if not all(_ORIGIN.fullmatch(origin) for origin in origins):
        expected = "sites with no path, like https://moodle.example.org"
        raise _bad_setting(env, name, expected=expected)
    return origins


def _read_lessons_dir(env: Environment) -> Path | None:
    name = "BEEHIVE_LESSONS_DIR"
    if not env.get(name):
        return None
    folder = Path(env[name])
    # A folder that cannot be read does not stop the start: the Lessons tab reports it meanwhile.
    with suppress(PermissionError):
        if not folder.is_dir():
            raise _bad_setting(env, name, expected="an existing folder")
    return folder


def _read_start_method(env: Environment) -> str:
    name = "BEEHIVE_START_METHOD"
    if not env.get(name):
        # macOS offers fork too, but its system libraries may crash in the child.
        return "fork" if sys.platform == "linux" else "spawn"
    available = multiprocessing.get_all_start_methods()
    allowed = [method for method in ("fork", "spawn") if method in available]
    if env[name] not in allowed:
        raise _bad_setting(env, name, expected=" or ".join(allowed))
    return env[name]


def _read_cache_dir(env: Environment) -> Path:
    folder = Path(env.get("BEEHIVE_CACHE_DIR") or user_cache_path("beehive-altruism"))
    try:
        return folder.expanduser().absolute()
    except RuntimeError:  # it starts with the ~ of an unknown user
        raise _bad_setting(env, "BEEHIVE_CACHE_DIR", expected="a full path") from None
