"""The number of threads follows the limits of a container."""

import pytest

from beehive_core.solver.cpus import usable_cpus


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"cpu.max": "150000 100000\n"}, 2),
        ({"cpu.max": "max 100000\n"}, 8),
        ({"cpu/cpu.cfs_quota_us": "50000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 1),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 8),
        ({"a/b/cpu.max": "300000 100000\n", "cpu.max": "max 100000\n"}, 3),
        ({"a/b/cpu.max": "300000 100000\n", "a/cpu.max": "100000 100000\n"}, 1),
        ({"cpu/c/cpu.cfs_quota_us": "200000\n", "cpu/c/cpu.cfs_period_us": "100000\n"}, 2),
        ({}, 8),
    ],
)
def test_a_container_limit_caps_the_cpu_count(tmp_path, monkeypatch, files, expected):
    monkeypatch.setattr("os.sched_getaffinity", lambda pid: set(range(8)), raising=False)
    (tmp_path / "own").write_text("3:cpu,cpuacct:/c\n0::/a/b\n")
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert usable_cpus(tmp_path, tmp_path / "own") == expected
