"""Timing and reporting: one line a measurement, and an exit code for any missed target."""

import importlib.util
import platform
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median
from typing import NoReturn

from beehive_core.solver.cpus import usable_cpus

ROUNDS = 5
_missed: list[str] = []


def seconds(work: Callable[[], object], clock: Callable[[], float] = time.perf_counter) -> float:
    """Return the time that the work takes, by the wall clock unless another is given."""
    start = clock()
    work()
    return clock() - start


def cpu_time(work: Callable[[], object]) -> float:
    """Return the seconds of CPU that the work takes, which other programs hardly change."""
    return seconds(work, time.process_time)


def time_ratios(
    work: Callable[[], object], baseline: Callable[[], object], *, scale: float = 1
) -> list[float]:
    """Return each round's time of `work` over that of `baseline`, of which it does `scale` times.

    Each round times both in turn, so that a busy machine slows them alike.
    """
    return [seconds(work) / seconds(baseline) / scale for _ in range(ROUNDS)]


def p95(delays: list[float]) -> float:
    """Return the 95th percentile."""
    return sorted(delays)[int(0.95 * len(delays))]


def check_numbalsoda() -> bool:
    """Tell whether that optional peer is installed, and say how to get it if it is not."""
    if importlib.util.find_spec("numbalsoda") is None:
        print("  Skipped numbalsoda. Get it from conda-forge: see docs/performance.md#the-solvers")
        return False
    return True


def heading(title: str) -> None:
    """Print a benchmark's title, and the machine that it runs on."""
    cpu = platform.machine()
    cpu_info = Path("/proc/cpuinfo")
    if cpu_info.exists():
        for line in cpu_info.read_text().splitlines():
            if line.startswith("model name"):
                cpu = line.partition(": ")[2]
    print(f"\n{title} ({usable_cpus()} CPUs, {cpu}, Python {platform.python_version()})")


def row(
    name: str,
    runs: float | Sequence[float],
    unit: str,
    *,
    low: float | None = None,
    high: float | None = None,
) -> None:
    """Print a measurement, and judge it against its target, which is `low` or `high`.

    Of several runs, the median is judged and the range is shown.
    """
    values = runs if isinstance(runs, Sequence) else [runs]
    value = median(values)
    spread = f"({_rounded(min(values))} to {_rounded(max(values))})" if len(values) > 1 else ""
    verdict = ""
    if low is not None:
        verdict = _judge(name, value, is_met=value >= low, target=f"≥ {_rounded(low)}")
    elif high is not None:
        verdict = _judge(name, value, is_met=value <= high, target=f"≤ {_rounded(high)}")
    print(f"  {name:62}{_rounded(value):>9} {unit:4} {spread:19} {verdict}", flush=True)


def row_of_ratios(
    name: str,
    runs: Sequence[float],
    baselines: Sequence[float],
    *,
    low: float | None = None,
    high: float | None = None,
) -> None:
    """Print a row of each run over the baseline that was measured in the same round."""
    ratios = [run / baseline for run, baseline in zip(runs, baselines, strict=True)]
    row(name, ratios, "×", low=low, high=high)


def finish(*, fail_on_miss: bool = True) -> NoReturn:
    """Exit, with an error that lists the missed targets if there are any."""
    sys.exit(f"Missed: {'; '.join(_missed)}" if _missed and fail_on_miss else 0)


def _judge(name: str, value: float, *, is_met: bool, target: str) -> str:
    """Return the verdict on a measurement, and remember a miss."""
    if is_met:
        return f"ok ({target})"
    _missed.append(f"{name.strip()} = {_rounded(value)}")
    return f"MISSED ({target})"


def _rounded(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
