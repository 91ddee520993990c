"""Work on a question that keeps changing, in one child that stays warm."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal

from tpath_gui.background.jobs import Job

_GRACE_MS = 1_000
"""How long overtaken work has to end by itself, before its process is killed."""


class Relay(QObject):
    """A `Job` in which only the latest work counts. At most one piece runs, and one waits.

    Overtaken work is asked to end, through `worker.asked_to_end`, and nothing more is heard of it. Killing it
    would cost the next piece the start of a new process.
    """

    progress = Signal(object)
    finished = Signal(object)
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._waiting: Callable[[], object] | None = None
        self._overtaken = False
        self._job = Job(self, urgent=True)
        self._job.progress.connect(self._pass_on_report)
        self._job.finished.connect(self._pass_on_value)
        self._job.failed.connect(self._pass_on_failure)
        self._grace = QTimer(self, singleShot=True, interval=_GRACE_MS)
        self._grace.timeout.connect(self._drop_overtaken)

    @property
    def running(self) -> bool:
        """Whether work that still counts is under way, or waits for its turn."""
        return self._waiting is not None or (self._job.running and not self._overtaken)

    def start(self, work: Callable[[], object]) -> None:
        """Run this work in place of any other, once the child is free."""
        self.withdraw()
        self._waiting = work
        self._start_if_free()

    def withdraw(self) -> None:
        """Drop the waiting work, and ask the running work to end."""
        self._waiting = None
        if self._job.running and not self._overtaken:
            self._overtaken = True
            self._job.ask_to_end()
            self._grace.start()

    def cancel(self) -> None:
        """End all work at once."""
        self.withdraw()
        self._drop_overtaken()

    def _start_if_free(self) -> None:
        if self._waiting is not None and not self._job.running:
            self._job.start(self._waiting)
            self._waiting = None

    def _drop_overtaken(self) -> None:
        self._grace.stop()
        self._job.cancel()
        self._overtaken = False
        self._start_if_free()

    def _pass_on_report(self, report: object) -> None:
        if not self._overtaken:
            self.progress.emit(report)

    def _pass_on_value(self, value: object) -> None:
        if self._overtaken:
            self._drop_overtaken()
        else:
            self.finished.emit(value)

    def _pass_on_failure(self, message: str) -> None:
        if self._overtaken:
            self._drop_overtaken()
        else:
            self.failed.emit(message)
