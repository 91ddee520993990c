"""Python's cycle collector, which makes building a large graph slower than linear."""

import contextlib
import gc
from collections.abc import Iterator

_CALM_THRESHOLD = 100_000


@contextlib.contextmanager
def collector_paused() -> Iterator[None]:
    """A block with no collections. Making a million objects would set them off again and again."""
    # If another thread has paused it, that one will resume it.
    was_running = gc.isenabled()
    if was_running:
        gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


@contextlib.contextmanager
def collector_slowed() -> Iterator[None]:
    """A block with few collections, for long work that makes some garbage. Each would delay a cancel."""
    usual = gc.get_threshold()
    if 0 < usual[0] < _CALM_THRESHOLD:
        gc.set_threshold(_CALM_THRESHOLD)
    try:
        yield
    finally:
        # A call on another thread may have found the raised threshold, and must not restore that one.
        if usual[0] != _CALM_THRESHOLD:
            gc.set_threshold(*usual)
