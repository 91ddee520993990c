"""Python's cycle collector, which makes building a large graph slower than linear."""

import contextlib
import gc
from collections.abc import Iterator

_CALM = 100_000


@contextlib.contextmanager
def collector_paused() -> Iterator[None]:
    """Making a million objects sets the cycle collector off again and again, for nothing."""
    # If another thread has paused it, that one will resume it.
    if was_running := gc.isenabled():
        gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


@contextlib.contextmanager
def collector_calmed() -> Iterator[None]:
    """For long work, which may make some garbage. A full collection on a large graph delays a cancel."""
    usual = gc.get_threshold()
    if 0 < usual[0] < _CALM:
        gc.set_threshold(_CALM)
    try:
        yield
    finally:
        # A call on another thread may have begun in the calm, and must not make it last.
        if usual[0] != _CALM:
            gc.set_threshold(*usual)
