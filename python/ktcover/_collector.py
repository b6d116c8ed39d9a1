"""A pause for Python's collector of reference cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def paused() -> Iterator[None]:
    """For building many small lists that form no cycles. They would set off walks through the caller's whole graph."""
    # Another thread may be in a pause already. Only the one that began it may touch the collector.
    if not gc.isenabled():
        yield
        return
    try:
        gc.disable()
        yield
    finally:
        gc.enable()
