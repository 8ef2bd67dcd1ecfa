"""Gets the models' machine code into Numba's cache: from the image, or from a process of its own.

`python -m app.server.kernels` compiles every kernel into the cache. The Dockerfile runs it too.
"""

import hashlib
import logging
import os
import shutil
import subprocess
import sys
import threading
from collections.abc import Iterable
from pathlib import Path

from app.models import load_site
from app.views.tab import ModelTab
from beehive_core.solver.compiled import NotCachedError, only_from_cache

from . import logs

IMAGE_KERNELS = Path("/opt/kernels")  # the Dockerfile compiles into it
_FOR_SERVER = "--for-server"
_NICENESS = 5  # sliders come first

log = logging.getLogger("beehive")


def load_or_compile(models: Iterable[ModelTab]) -> None:
    for model in models:
        if model.compile_kernels is not None:
            model.compile_kernels()


def load_if_cached(models: Iterable[ModelTab]) -> bool:
    """Load the kernels and return True, or return False if the cache lacks one.

    Where Numba can have no cache at all, this compiles them.
    """
    try:
        with only_from_cache():
            load_or_compile(models)
    except NotCachedError:
        return False
    return True


def copy_into_cache(source: Path) -> None:
    """Copy compiled kernels to NUMBA_CACHE_DIR, as Numba reads no cache that it cannot write to.

    Numba passes over code for another CPU, and adds its own. So the same kernels are copied only
    once, or each start would discard that addition.
    """
    cache = os.environ.get("NUMBA_CACHE_DIR")
    indexes = sorted(source.rglob("*.nbi"))
    if not cache or not indexes:
        return
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in indexes)).hexdigest()
    receipt = Path(cache) / "copied-from-image"
    try:
        if not receipt.exists() or receipt.read_bytes() != digest.encode():
            shutil.copytree(source, cache, dirs_exist_ok=True)
            receipt.write_bytes(digest.encode())
    except OSError as error:
        log.warning("The image's compiled kernels cannot be copied to %s (%.200s).", cache, error)


class CompilerProcess:
    """Compiles all kernels into the cache. In a worker, that would stall the sliders.

    Two pipes tie it to the server and the server's forks, and nothing is sent through either. Its
    input closes when they have all ended, and its output closes when it has.
    """

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            # With -P and our own path, it cannot import an app.py from the working folder.
            [sys.executable, "-P", "-m", __name__, _FOR_SERVER],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,  # a buffer has a lock, which a fork could inherit while it is held
            process_group=0,  # a terminal's signals are for the server to act on
        )

    def wait(self) -> None:
        """Return once it has ended, in whatever way. A fork of the server may call this too."""
        assert self._process.stdout is not None
        self._process.stdout.read()
        self._process.wait()  # leaves no zombie; in a fork, it returns at once


def _exit_after_server() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)  # Numba renames each file into place, so the cache holds no half of one


def main() -> None:
    logs.configure()
    if _FOR_SERVER in sys.argv:
        threading.Thread(target=_exit_after_server, daemon=True).start()
        if hasattr(os, "nice"):
            os.nice(_NICENESS)
    try:
        load_or_compile(load_site().models)
    except Exception:
        log.exception("The kernels could not be compiled.")
        sys.exit(1)


if __name__ == "__main__":
    main()
