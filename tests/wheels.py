"""`make wheels`: the pinned packages have wheels on every system that the README names.

pip judges markers by the system that it runs on, so they are judged here first.
"""

import subprocess
import sys
import tempfile

from packaging.requirements import Requirement

from tests.live import ROOT

# sys_platform, platform_machine, wheel tags, Python's minor versions
SYSTEMS = [
    *(
        ("linux", cpu, [f"manylinux{x}_{cpu}" for x in ("_2_28", "_2_27", "2014")], range(11, 16))
        for cpu in ("x86_64", "aarch64")
    ),
    ("darwin", "arm64", ["macosx_14_0_arm64"], range(11, 16)),
    ("darwin", "x86_64", ["macosx_13_0_x86_64"], range(11, 14)),
    ("win32", "AMD64", ["win_amd64"], range(11, 16)),
]


def pinned(**system):
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    return [pin for pin in pins if not pin.marker or pin.marker.evaluate(system)]


def systems():
    for platform, cpu, tags, minors in SYSTEMS:
        for minor in minors:
            yield (
                {"sys_platform": platform, "platform_machine": cpu, "python_version": f"3.{minor}"},
                tags,
            )


def main():
    failed = False
    for system, tags in systems():
        with tempfile.TemporaryDirectory() as folder:
            command = [sys.executable, "-m", "pip", "download", "-q", "--no-deps", "-d", folder]
            command += ["--only-binary=:all:", "--python-version", system["python_version"]]
            command += [f"--platform={tag}" for tag in tags]
            command += [f"{pin.name}{pin.specifier}" for pin in pinned(**system)]
            done = subprocess.run(command, capture_output=True, text=True)
        print(
            *system.values(), done.stderr.splitlines()[-1] if done.returncode else "ok", flush=True
        )
        failed |= bool(done.returncode)
    sys.exit(failed)


if __name__ == "__main__":
    main()
