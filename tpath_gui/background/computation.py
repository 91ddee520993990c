"""A value that is worked out when a panel first asks for it, and kept until the question changes."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from solver.errors import Cancelled
from tpath_gui.background.jobs import Job

T = TypeVar("T")

# Replacing running work kills its process, which must not happen at every notch of a slider.
_SETTLE_MS = 250


class Computation(QObject, Generic[T]):
    """A `Job` that remembers its question, and keeps the answer.

    `value` is the answer or, while `running` and once `stopped`, the work's last report. A report that is a
    float goes to `fraction` instead. Panels call `want` and `forget` while they refresh, so those two do not
    emit `changed`.
    """

    changed = Signal()

    value: T | None
    fraction: float | None
    _key: Hashable
    _work: Callable[[], T] | None

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job = Job(self)
        self._job.progress.connect(self._take_report)
        self._job.finished.connect(self._take_report)
        self._job.failed.connect(self._fail)
        self._settling = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settling.timeout.connect(self._start)
        self.forget()

    @property
    def asked(self) -> bool:
        """Whether there is a question, answered or not."""
        return self._work is not None

    @property
    def running(self) -> bool:
        return self._job.running or self._settling.isActive()

    def want(
        self,
        key: Hashable,
        work: Callable[[], T],
        *,
        quick: Callable[[], T] | None = None,
        settle: bool = False,
    ) -> T | None:
        """Run `work` in a child, unless `key` is the last question. Returns the value so far.

        `quick` is tried first, on this thread, and may give up by raising Cancelled. With `settle`, the work
        starts only once the question has stayed the same for a moment.
        """
        if self.asked and key == self._key:
            return self.value
        self.forget()
        self._key = key
        self._work = work
        if quick is not None:
            try:
                self.value = quick()
                return self.value
            except Cancelled:
                pass
        if settle:
            self._settling.start()
        else:
            self._start()
        return None

    def stop(self) -> None:
        """End the work and keep its last report."""
        if self.running:
            self._cancel()
            self.stopped = True
            self.changed.emit()

    def retry(self) -> None:
        """Start the work again, after it was stopped or has failed."""
        self.stopped = False
        self.error = ""
        self._start()
        self.changed.emit()

    def forget(self) -> None:
        """End the work, and drop the question and its answer."""
        self._cancel()
        self._key = None
        self._work = None
        self.value = None
        self.fraction = None
        self.stopped = False
        self.error = ""

    def _cancel(self) -> None:
        self._settling.stop()
        self._job.cancel()

    def _start(self) -> None:
        if self._work is not None:
            self._job.start(self._work)

    def _take_report(self, report: T | float) -> None:
        if isinstance(report, float):
            self.fraction = report
        else:
            self.value = report
        self.changed.emit()

    def _fail(self, message: str) -> None:
        self.error = message
        self.changed.emit()
