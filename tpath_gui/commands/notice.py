"""A word for whoever is waiting on a slow command."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from tpath_gui.commands import complain

_QUIET_SECONDS = 2.0


@contextmanager
def announced(notice: str) -> Iterator[None]:
    """Say on standard error what is going on inside, if it takes more than a moment."""
    timer = threading.Timer(_QUIET_SECONDS, complain, [notice])
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()
