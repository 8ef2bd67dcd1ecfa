"""Keeps Python's garbage collector from slowing the start of a server or of a spawned job."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# New objects between collections. It is not off, as compiling a kernel leaves much garbage.
_THRESHOLD_WHILE_LOADING = 100_000


@contextmanager
def freeze_after_loading() -> Iterator[None]:
    """Collect rarely during the block, and afterwards never look at what it has loaded.

    Nearly all that an import makes is kept, so each collection would search it in vain. In a fork,
    that search would also copy memory that could have stayed shared.
    """
    usual_thresholds = gc.get_threshold()
    gc.set_threshold(_THRESHOLD_WHILE_LOADING)
    try:
        yield
    finally:
        gc.set_threshold(*usual_thresholds)
    gc.freeze()
