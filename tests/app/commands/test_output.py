"""A command's file loses nothing: not an older result, and not who may read it."""

import errno
import os
import signal
import stat
import struct
import subprocess
import sys
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

from app import cli
from app.commands.output import open_output
from tests.live import ROOT

ACL_ATTRIBUTE = "system.posix_acl_access"
STRANGER = 12345  # the id of a user and of a group


@pytest.fixture(autouse=True)
def _work_in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    earlier_umask = os.umask(0o022)
    yield
    os.umask(earlier_umask)


def write(output, content=b"new"):
    with open_output(output, default_stem="hive") as file:
        file.stream.write(content)


def old_file(mode=0o644, name="out.csv"):
    path = Path(name)
    path.write_text("old")
    path.chmod(mode)
    return path


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


def names():
    return sorted(path.name for path in Path().iterdir())


def contents():
    return {path.name: path.read_text() for path in Path().iterdir()}


def refuse(*arguments):
    raise PermissionError(errno.EPERM, "Operation not permitted")


def give_away(path):
    """Root can choose any owner and group. Others can only choose one of their own groups."""
    if os.geteuid() == 0:
        os.chown(path, STRANGER, STRANGER)
        return
    other_groups = set(os.getgroups()) - {path.stat().st_gid}
    if not other_groups:
        pytest.skip("This user has one group only.")
    os.chown(path, -1, other_groups.pop())


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o666, 0o755], ids=oct)
def test_a_replaced_file_keeps_its_mode_and_its_temporary_file_is_private(mode):
    path = old_file(mode)
    with open_output("out.csv", default_stem="hive") as file:
        (temporary,) = Path().glob(".*.part")
        assert mode_of(temporary) == 0o600
        file.stream.write(b"new")
    assert (mode_of(path), contents()) == (mode, {"out.csv": "new"})


def test_a_replaced_file_keeps_its_owner_and_group():
    path = old_file(0o640)
    give_away(path)
    before = path.stat()
    write("out.csv")
    assert (path.stat().st_uid, path.stat().st_gid) == (before.st_uid, before.st_gid)


@pytest.mark.parametrize(("old", "new"), [(0o660, 0o600), (0o664, 0o644), (0o604, 0o600)], ids=oct)
def test_a_group_that_cannot_be_kept_lets_nobody_new_in(monkeypatch, capsys, old, new):
    path = old_file(old)
    give_away(path)
    monkeypatch.setattr(os, "fchown", refuse)
    write("out.csv")
    assert (mode_of(path), path.read_text()) == (new, "new")
    assert "has lost that group" in capsys.readouterr().err


def acl_that_lets_a_stranger_read():
    """Linux's form of `user::rw- user:12345:r-- group::--- mask::r-- other::---`."""
    version = struct.pack("<I", 2)
    entries = [(0x01, 6, -1), (0x02, 4, STRANGER), (0x04, 0, -1), (0x10, 4, -1), (0x20, 0, -1)]
    return version + b"".join(struct.pack("<HHi", *entry) for entry in entries)


def test_a_replaced_file_keeps_its_acl_and_gains_none():
    listed, unlisted = old_file(name="listed.csv"), old_file(0o640, name="unlisted.csv")
    try:
        os.setxattr(listed, ACL_ATTRIBUTE, acl_that_lets_a_stranger_read())
    except OSError as error:
        pytest.skip(f"This file system takes no ACL: {error.strerror}.")
    write("listed.csv")
    assert os.getxattr(listed, ACL_ATTRIBUTE) == acl_that_lets_a_stranger_read()

    os.setxattr(".", "system.posix_acl_default", acl_that_lets_a_stranger_read())
    write("unlisted.csv")
    assert ACL_ATTRIBUTE not in os.listxattr(unlisted)


@pytest.mark.parametrize("output", ["hive.csv", None])
def test_a_new_file_follows_the_umask(output):
    os.umask(0o027)
    write(output)
    assert mode_of(Path("hive.csv")) == 0o640


def test_a_symbolic_link_stays_and_a_hard_link_keeps_the_old_content():
    path = old_file(0o600)
    Path("link.csv").symlink_to(path)
    Path("backup.csv").hardlink_to(path)
    write("link.csv")
    assert Path("link.csv").is_symlink()
    assert contents() == {"out.csv": "new", "link.csv": "new", "backup.csv": "old"}
    assert mode_of(path) == 0o600


def test_a_pipe_is_written_to_and_stays_a_pipe():
    os.mkfifo("pipe.csv")
    with os.fdopen(os.open("pipe.csv", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write("pipe.csv")
        assert reader.read() == b"new"
    assert Path("pipe.csv").is_fifo()


@pytest.mark.parametrize("name", ["folder.csv", "loop.csv", "~no-such-user/a.csv", "long"])
def test_an_impossible_name_is_refused_before_any_work(name):
    Path("folder.csv").mkdir()
    Path("loop.csv").symlink_to("loop.csv")
    with pytest.raises(click.UsageError, match="Cannot write"):
        write(name.replace("long", "x" * 300 + ".csv"))
    assert names() == ["folder.csv", "loop.csv"]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("simulate --times 0:100", "simulate --times 5"),
        ("simulate --eps-q 0.1234567", "simulate --eps-q 0.1234568"),
        ("sweep -n 2 --k 1000001", "sweep -n 2 --k 1000002"),
        ("seasons --years 1 --k 1000001", "seasons --years 1 --k 1000002"),
        ("evolve --generations 1 --k 1000001", "evolve --generations 1 --k 1000002"),
    ],
)
def test_two_runs_of_one_name_keep_both_results_and_repeats_add_none(first, second):
    written = {}
    for command in first, second, first, second:
        result = CliRunner().invoke(cli.beehive, command.split())
        name = result.stderr.splitlines()[-1].removeprefix("Wrote ")
        assert written.setdefault(command, name) == name
    assert written[second] == written[first].replace(".csv", "_run2.csv")
    assert contents() == {
        name: CliRunner().invoke(cli.beehive, [*command.split(), "-o", "-"]).stdout
        for command, name in written.items()
    }


@pytest.mark.parametrize("has_hard_links", [True, False])
def test_runs_at_the_same_moment_keep_both_results(monkeypatch, has_hard_links):
    if not has_hard_links:
        monkeypatch.setattr(os, "link", refuse)
    with open_output(None, default_stem="hive") as slow_run:
        slow_run.stream.write(b"slow")
        write(None, b"fast")
    assert contents() == {"hive.csv": "fast", "hive_run2.csv": "slow"}


def test_a_default_name_passes_over_links_and_folders():
    Path("hive.csv").symlink_to("elsewhere.csv")
    Path("hive_run2.csv").mkdir()
    write(None)
    assert names() == ["hive.csv", "hive_run2.csv", "hive_run3.csv"]


# Each signal goes to a fork, as a new Python for each would take a second.
SIGNALLED_WRITE = """
import os, resource, signal, sys
from app.commands.output import open_output

resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
for name in sys.argv[2:]:
    if os.fork() == 0:
        signal.signal(signal.Signals[name], signal.Handlers[sys.argv[1]])
        try:
            with open_output("out.csv", default_stem="hive") as file:
                file.stream.write(b"new")
                signal.raise_signal(signal.Signals[name])
        except KeyboardInterrupt:
            os._exit(130)
        os._exit(0)
    print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
"""


def exit_codes(handler, signal_names):
    command = [sys.executable, "-c", SIGNALLED_WRITE, handler, *signal_names]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    printed = subprocess.check_output(command, env=environment, text=True)
    return [int(code) for code in printed.split()]


@pytest.mark.slow
def test_a_stop_signal_leaves_only_the_old_file():
    old_file()
    fatal = ["SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2", "SIGALRM", "SIGXCPU"]
    codes = exit_codes("SIG_DFL", ["SIGINT", "SIGTERM", *fatal])
    assert codes == [130, 130] + [-signal.Signals[name] for name in fatal]
    assert contents() == {"out.csv": "old"}


@pytest.mark.slow
def test_an_ignored_signal_stays_ignored():
    assert exit_codes("SIG_IGN", ["SIGHUP", "SIGINT", "SIGTERM"]) == [0, 0, 0]
    assert contents() == {"out.csv": "new"}
