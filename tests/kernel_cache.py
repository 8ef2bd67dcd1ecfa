"""A Numba cache that lacks only a few kernels, for a first start that need not compile them all."""

import os
import shutil
from pathlib import Path

from numba.core.caching import UserProvidedCacheLocator

from app.models import load_site
from app.server.kernels import load_or_compile
from tests.live import ROOT


def copy_kernels(cache):
    """Fill a new folder for NUMBA_CACHE_DIR with every kernel that a start needs, and return it."""
    load_or_compile(load_site().model_tabs)
    for package in (ROOT / "beehive_core").rglob("__init__.py"):
        name = UserProvidedCacheLocator.get_suitable_cache_subpath(str(package))
        own_cache = os.environ.get("NUMBA_CACHE_DIR")
        source = Path(own_cache, name) if own_cache else package.parent / "__pycache__"
        (cache / name).mkdir(parents=True)
        for path in source.glob("*.nb[ic]"):
            shutil.copy(path, cache / name)
    return cache


def delete_kernels(cache, pattern):
    """Delete the cache's files that match the pattern. There must be some."""
    paths = list(cache.glob(pattern))
    assert paths
    for path in paths:
        path.unlink()
