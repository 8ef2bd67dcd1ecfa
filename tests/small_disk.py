"""A server whose folders lie on a small disk, which a test can fill and free while it runs.

The disk is mounted in a Linux namespace of the server's own, and so needs no privileges.
"""

import errno
import itertools
import shutil
from contextlib import contextmanager
from pathlib import Path

from tests.live import BEEHIVE, Server

DISK_BYTES = 20_000_000
DISK_INODES = 200


class SmallDiskServer(Server):
    """Its runtime folder is on the small disk, and so is its cache if `holds_cache` is true.

    `prepare` is a shell command that runs on the new disk before the server does. The server has
    one worker, as each worker would log a fault of the disk for itself.
    """

    def __init__(self, folder, *, holds_cache=False, prepare="true", **env):
        self.disk = Path(folder) / "disk"
        self.disk.mkdir()
        options = f"size={DISK_BYTES},nr_inodes={DISK_INODES}"
        script = f'mount -t tmpfs -o {options} disk "$TMPDIR" && (cd "$TMPDIR"; {prepare})'
        unshare = ["unshare", "--map-root-user", "--mount"]
        command = [*unshare, "sh", "-c", f'{script} && exec "$@"', "sh", *BEEHIVE]
        if holds_cache:
            env["BEEHIVE_CACHE_DIR"] = self.disk / "cache"
        super().__init__(folder, command, TMPDIR=self.disk, BEEHIVE_WORKERS=1, **env)

    @property
    def ballast(self):
        """The folder of the files that fill the disk, as seen from outside the namespace."""
        return Path(f"/proc/{self.process.pid}/root{self.disk}/ballast")

    @contextmanager
    def out_of(self, resource, *, spare_bytes=0):
        """Use up the disk's "blocks" or its "inodes" for a while."""
        self.ballast.mkdir()
        try:
            if resource == "inodes":
                self._use_up_inodes()
            else:
                free_bytes = shutil.disk_usage(self.ballast).free
                (self.ballast / "zeros").write_bytes(bytes(free_bytes - spare_bytes))
            yield
        finally:
            shutil.rmtree(self.ballast)

    def _use_up_inodes(self):
        try:
            for number in itertools.count():
                (self.ballast / str(number)).touch()
        except OSError as error:
            if error.errno != errno.ENOSPC:
                raise
