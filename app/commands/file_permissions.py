"""Gives a new file the owner, group and permissions of the one that it will replace."""

import os
import stat
import sys
from contextlib import suppress
from pathlib import Path

_UNCHANGED = -1  # for the owner or the group in `os.fchown`
_ACL_ATTRIBUTE = "system.posix_acl_access"  # where Linux keeps what `setfacl` sets
_BITS_PER_CLASS = 3  # read, write and execute, for each of the owner, the group and others


def copy_permissions(source: Path, descriptor: int) -> bool:
    """Copy the source's permissions to an open file. Return whether its group could be kept.

    If not, the new file is closed to anyone who might have been shut out of the source.
    """
    if sys.platform == "win32":  # a file there inherits its permissions from its folder
        return True

    status = source.stat()
    # Only root may give a file away, and others may choose only among their own groups.
    with suppress(OSError):
        os.fchown(descriptor, _UNCHANGED, status.st_gid)
    with suppress(OSError):
        os.fchown(descriptor, status.st_uid, _UNCHANGED)

    mode = stat.S_IMODE(status.st_mode)
    has_same_group = os.fstat(descriptor).st_gid == status.st_gid
    if has_same_group:
        _copy_acl(source, descriptor)
    else:
        mode = _mode_for_another_group(mode)
    with suppress(OSError):  # some file systems, such as a memory stick's, have no modes
        os.fchmod(descriptor, mode)
    return has_same_group


def _copy_acl(source: Path, descriptor: int) -> None:
    if sys.platform == "linux":
        # Either call fails where there is no ACL. The new file may have one from its folder.
        with suppress(OSError):
            os.removexattr(descriptor, _ACL_ATTRIBUTE)
        with suppress(OSError):
            os.setxattr(descriptor, _ACL_ATTRIBUTE, os.getxattr(source, _ACL_ATTRIBUTE))


def _mode_for_another_group(mode: int) -> int:
    """Give the group and the others only what both had, as people move between the two."""
    group = (mode & stat.S_IRWXG) >> _BITS_PER_CLASS
    others = mode & stat.S_IRWXO
    shared = group & others
    return (mode & stat.S_IRWXU) | (shared << _BITS_PER_CLASS) | shared
