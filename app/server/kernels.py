"""Gets the models' machine code into Numba's cache: from the image, or from a process of its own.

`python -m app.server.kernels` compiles every kernel into the cache. The Dockerfile runs it, and
so does compiler_process.py.
"""

import hashlib
import logging
import os
import shutil
import sys
import threading
from collections.abc import Iterable
from pathlib import Path

from app.models import load_site
from app.views.tab import ModelTab
from beehive_core.solver.compiled import NotCachedError, only_from_cache

from . import logs
from .compiler_process import FOR_SERVER_FLAG, exit_after_server

IMAGE_KERNELS = Path("/opt/kernels")  # the Dockerfile compiles into it
_NICENESS = 5  # sliders come first

log = logging.getLogger("beehive")


def load_or_compile(model_tabs: Iterable[ModelTab]) -> None:
    for model_tab in model_tabs:
        if model_tab.compile_kernels is not None:
            model_tab.compile_kernels()


def load_if_cached(model_tabs: Iterable[ModelTab]) -> bool:
    """Load the kernels and return True, or return False if the cache lacks one.

    Where Numba can have no cache at all, this compiles them.
    """
    try:
        with only_from_cache():
            load_or_compile(model_tabs)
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
    stamp_file = Path(cache) / "copied-from-image"
    try:
        if not stamp_file.exists() or stamp_file.read_bytes() != digest.encode():
            shutil.copytree(source, cache, dirs_exist_ok=True)
            stamp_file.write_bytes(digest.encode())
    except OSError as error:
        log.warning("The image's compiled kernels cannot be copied to %s (%.200s).", cache, error)


def main() -> None:
    logs.configure()
    if FOR_SERVER_FLAG in sys.argv:
        server_pid = int(sys.argv[-1])
        threading.Thread(target=exit_after_server, args=(server_pid,), daemon=True).start()
        if hasattr(os, "nice"):
            os.nice(_NICENESS)
    try:
        load_or_compile(load_site().model_tabs)
    except Exception:
        log.exception("The kernels could not be compiled.")
        sys.exit(1)


if __name__ == "__main__":
    main()
