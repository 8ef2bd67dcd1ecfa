"""Folders that only the server's own user can read, for the caches and the job queue."""

import hashlib
import logging
import os
import stat
import tempfile
from pathlib import Path

_OWNER_BITS = stat.S_IRWXU
_GROUP_AND_OTHER_BITS = stat.S_IRWXG | stat.S_IRWXO
_HASH_LENGTH = 16  # hexadecimal digits

log = logging.getLogger("beehive")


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
    chosen_parent = os.environ.get("TMPDIR")
    for parent in chosen_parent, "/dev/shm", os.environ.get("TEMP"), "/tmp", cache_folder:
        # Each system lacks some of the usual folders, which is no fault.
        if not parent or (parent != chosen_parent and not os.access(parent, os.F_OK)):
            continue
        try:
            return _make_folder_in_shared_parent(Path(parent, name))
        except OSError as error:
            log.warning(
                "The runtime folder cannot be in %s (%s), so it goes elsewhere. "
                "To choose its place, set TMPDIR to a writable folder with room.",
                parent,
                error,
            )
    return Path(tempfile.mkdtemp(prefix="beehive-"))


def _make_folder_in_shared_parent(folder: Path) -> Path:
    if not folder.parent.is_dir():
        raise NotADirectoryError("there is no such folder")
    if folder.is_symlink():  # anyone may write there, so a link could lead anywhere
        raise PermissionError(f"{folder} is a link")
    return make_private_folder(folder)
