"""What a search of either order is asked for, and how it reports and stops."""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from solver.errors import Cancelled
from solver.model.numbers import Number
from solver.schedules.model import Schedule
from solver.schedules.results import Curve

_REPORT_SECONDS = 0.1


def never_stop() -> None:
    """The check for work that cannot be cancelled."""


@dataclass(frozen=True)
class CurveRequest:
    """Rows for 0 to `count` new deadlines or changes, which end early at the first that keeps the `limit`."""

    schedule: Schedule
    count: int
    limit: Number | None
    stop: Callable[[], bool]
    progress: Callable[[Curve], None] | None


class CurveSearch(ABC):
    """A search that has a curve to show at any moment. Each order has its own."""

    def __init__(self, request: CurveRequest) -> None:
        self.request = request
        self._has_news = False
        self._next_report = -math.inf

    def run(self) -> Curve:
        """The curve once the search has ended, or has been stopped."""
        with suppress(Cancelled):
            self.search()
        return self.curve()

    @abstractmethod
    def search(self) -> None:
        """Improve the curve. Call `check` often, and `note_progress` when a row or a bound has improved."""

    @abstractmethod
    def curve(self) -> Curve:
        """The best so far."""

    def note_progress(self) -> None:
        self._has_news = True

    def check(self) -> None:
        """Report any progress from time to time, and raise Cancelled if it is time to stop."""
        progress = self.request.progress
        if self._has_news and progress is not None and time.monotonic() >= self._next_report:
            self._has_news = False
            self._next_report = time.monotonic() + _REPORT_SECONDS
            progress(self.curve())
        if self.request.stop():
            raise Cancelled
