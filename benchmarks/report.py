"""One line a measurement, and an exit code that says whether all met their targets."""

import math
import platform
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import NoReturn

from beehive_core.solver.cpus import usable_cpus

ROUNDS = 5
_missed: list[str] = []


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def ratios(work: Callable[[], object], unit: Callable[[], object], times: float = 1) -> list[float]:
    """Each round times both in turn, so that a busy machine slows them alike."""
    return [seconds(work) / seconds(unit) / times for _ in range(ROUNDS)]


def heading(title: str) -> None:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    cpu = next((x.split(": ")[1] for x in lines if x.startswith("model name")), platform.machine())
    print(f"\n{title} ({usable_cpus()} CPUs, {cpu}, Python {platform.python_version()})")


def row(
    name: str, runs: float | list[float], unit: str, low: float = -math.inf, high: float = math.inf
) -> None:
    """Of several runs, the median is judged and the range is shown."""
    value = median(runs) if isinstance(runs, list) else runs
    target = (
        f"≥ {_short(low)}" if low > -math.inf else f"≤ {_short(high)}" if high < math.inf else ""
    )
    met = low <= value <= high
    if not met:
        _missed.append(f"{name.strip()} = {_short(value)}")
    spread = f"({_short(min(runs))} to {_short(max(runs))})" if isinstance(runs, list) else ""
    verdict = f"{'ok' if met else 'MISSED'} ({target})" if target else ""
    print(f"  {name:62}{_short(value):>9} {unit:4} {spread:18}{verdict}", flush=True)


def compare(name: str, old: list[float], new: list[float], unit: str, **target: float) -> None:
    """Each round's ratio is of two runs made one after the other."""
    row(name, new, unit)
    row("  the latest release", old, unit)
    row("  ratio", [b / a for a, b in zip(old, new, strict=True)], "×", **target)


def _short(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def finish() -> NoReturn:
    sys.exit(f"Missed: {'; '.join(_missed)}" if _missed else 0)
