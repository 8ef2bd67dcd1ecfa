"""One line a measurement, and an exit code that says whether all met their targets."""

import math
import platform
import sys
from pathlib import Path
from typing import NoReturn

from beehive_core.solver.cpus import usable_cpus

_missed: list[str] = []


def heading(title: str) -> None:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    cpu = next((x.split(": ")[1] for x in lines if x.startswith("model name")), platform.machine())
    print(f"\n{title} ({usable_cpus()} CPUs, {cpu}, Python {platform.python_version()})")


def row(name: str, value: float, unit: str, low: float = -math.inf, high: float = math.inf) -> None:
    target = f"≥ {low:,g}" if low > -math.inf else f"≤ {high:,g}" if high < math.inf else ""
    met = low <= value <= high
    if not met:
        _missed.append(name)
    shown = f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    verdict = f"{'ok' if met else 'MISSED'} ({target})" if target else ""
    print(f"  {name:62}{shown:>9} {unit:4} {verdict}", flush=True)


def finish() -> NoReturn:
    sys.exit(f"Missed: {'; '.join(_missed)}" if _missed else 0)
