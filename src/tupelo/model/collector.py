"""A rest for Python's garbage collector."""

import contextlib
import gc
from collections.abc import Iterator


@contextlib.contextmanager
def collector_paused() -> Iterator[None]:
    """For work that makes many objects and no garbage, which it would only scan repeatedly."""
    collecting = gc.isenabled()
    if collecting:  # otherwise another thread may be about to turn it back on
        gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()
