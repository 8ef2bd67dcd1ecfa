"""Folders that only the server's own user can read, for the caches and the job queue."""

import hashlib
import os
import stat
import tempfile
from contextlib import suppress
from pathlib import Path

_OWNER_BITS = stat.S_IRWXU
_GROUP_AND_OTHER_BITS = stat.S_IRWXG | stat.S_IRWXO
_HASH_LENGTH = 16  # hexadecimal digits


def make_private_folder(folder: Path) -> Path:
    """Create the folder, or close an existing one to other users, and return it.

    Raises PermissionError if it belongs to another user.
    """
    folder.mkdir(mode=_OWNER_BITS, parents=True, exist_ok=True)
    if hasattr(os, "getuid"):  # Windows has no user ids or mode bits
        status = folder.stat()
        if status.st_uid != os.getuid():
            raise PermissionError(f"{folder} belongs to another user")
        if status.st_mode & _GROUP_AND_OTHER_BITS:
            folder.chmod(status.st_mode & _OWNER_BITS)
    return folder


def make_runtime_folder(cache_folder: Path) -> Path:
    """Return a folder for the job queue, outside the cache so that its faults do not reach it.

    The name depends only on the user and the cache's path, so every worker finds the same one.
    """
    user_id = os.getuid() if hasattr(os, "getuid") else ""
    path_hash = hashlib.sha256(bytes(cache_folder)).hexdigest()[:_HASH_LENGTH]
    name = f"beehive-{user_id}-{path_hash}"
    parents = [os.environ.get("TMPDIR"), "/dev/shm", os.environ.get("TEMP"), "/tmp", cache_folder]
    for parent in parents:
        if not parent:
            continue
        folder = Path(parent, name)
        with suppress(OSError):
            # Anyone may write to these parents, so a link there could lead anywhere.
            if folder.parent.is_dir() and not folder.is_symlink():
                return make_private_folder(folder)
    return Path(tempfile.mkdtemp(prefix="beehive-"))
