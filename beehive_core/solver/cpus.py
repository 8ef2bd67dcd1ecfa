"""How many CPUs this process may really use, which in a container can be fewer than it sees."""

import math
import os
from contextlib import suppress
from pathlib import Path, PurePosixPath

# By cgroup controller, the files that together hold a quota of CPU time and then its period.
_QUOTA_FILES = {
    "": ("cpu.max",),  # version 2 has one hierarchy, with no name
    "cpu": ("cpu.cfs_quota_us", "cpu.cfs_period_us"),  # version 1
}


def usable_cpus(
    cgroup: Path = Path("/sys/fs/cgroup"), membership: Path = Path("/proc/self/cgroup")
) -> int:
    """Return the number of CPUs that this process may run on, capped by its cgroups' quotas."""
    return min([_visible_cpus(), *_quotas(cgroup, membership)])


def _visible_cpus() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0)) or 1
    return os.cpu_count() or 1


def _quotas(cgroup: Path, membership: Path) -> list[int]:
    """Return the limits on this process's own group, where systemd sets one, and on all above."""
    own_groups = _own_groups(membership)
    quotas = []
    for controller, file_names in _QUOTA_FILES.items():
        own = PurePosixPath(own_groups.get(controller, "/").lstrip("/"))
        for group in (own, *own.parents):
            quota = _read_quota(cgroup / controller / group, file_names)
            if quota is not None:
                quotas.append(quota)
    return quotas


def _own_groups(membership: Path) -> dict[str, str]:
    """Return the path of this process's group under each controller."""
    groups = {}
    with suppress(OSError, ValueError):  # not Linux, or not a format that we know
        for line in membership.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            for controller in controllers.split(","):
                groups[controller] = path
    return groups


def _read_quota(folder: Path, file_names: tuple[str, ...]) -> int | None:
    """Return one group's limit in whole CPUs, or None if it has no limit."""
    try:
        text = " ".join((folder / name).read_text() for name in file_names)
        quota, period = (int(word) for word in text.split())
    except (OSError, ValueError):  # no such file, or the quota is "max"
        return None
    return math.ceil(quota / period) if quota > 0 else None
