"""Background work: a QThread hands a function to a child process, and signals bring the answer back."""

import sys
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QThread, Signal, Slot

from solver import TPathError
from solver.errors import Cancelled
from solver.runtime import worker

# Threads have no parent, so that closing a tab never destroys one that is still running.
_threads: set["_Run"] = set()


class Job(QObject):
    """A place for one piece of background work at a time.

    Signals arrive on the GUI thread, and none arrives from work that was cancelled or replaced.
    Deleting the job cancels its work.
    """

    progress = Signal(object)
    finished = Signal(object)
    failed = Signal(str)
    running_changed = Signal(bool)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._run: _Run | None = None
        self._stops: list[threading.Event] = []
        self.destroyed.connect(partial(_set_all, self._stops))

    @property
    def running(self) -> bool:
        return self._run is not None

    def start(self, function: Callable[..., Any], *args: Any, memory_limit: int | None = None) -> None:
        """Run `function(*args)` in a child, instead of any work under way.

        The function must be importable without Qt; `functools.partial` can give it keywords. What it passes
        to `solver.runtime.worker.report` arrives as `progress`.
        """
        was_running = self._abandon()
        _threads.difference_update([run for run in _threads if run.isFinished()])
        self._run = _Run(function, args, memory_limit)
        self._stops[:] = [self._run.stop]
        self._run.said.connect(self._hear)
        _threads.add(self._run)
        self._run.start()
        if not was_running:
            self.running_changed.emit(True)

    def cancel(self) -> None:
        """End the work at once. Only `running_changed` is emitted."""
        if self._abandon():
            self.running_changed.emit(False)

    def _abandon(self) -> bool:
        run, self._run = self._run, None
        if run is not None:
            run.stop.set()
        return run is not None

    @Slot(object)
    def _hear(self, message: tuple[threading.Event, str, Any]) -> None:
        stop, kind, value = message
        if stop.is_set():
            return
        if kind == "report":
            self.progress.emit(value)
            return
        self._run = None
        if kind == "return":
            self.finished.emit(value)
        elif isinstance(value, TPathError | OSError):
            self.failed.emit(str(value))
        else:
            self.failed.emit(f"an unexpected error ended the work: {value!r}")
            sys.excepthook(type(value), value, value.__traceback__)
        if self._run is None:
            self.running_changed.emit(False)


def shut_down() -> None:
    """Cancel all work and wait for its threads, which takes a few milliseconds."""
    for run in _threads:
        run.stop.set()
    for run in _threads:
        run.wait()
    _threads.clear()


def _set_all(stops: list[threading.Event], *_: object) -> None:
    for stop in stops:
        stop.set()


class _Run(QThread):
    said = Signal(object)

    def __init__(self, function: Callable[..., Any], args: tuple[Any, ...], memory_limit: int | None) -> None:
        super().__init__()
        self.stop = threading.Event()
        self._function, self._args, self._memory_limit = function, args, memory_limit

    def run(self) -> None:
        args, self._args = self._args, ()
        try:
            value = worker.run(
                self._function,
                *args,
                on_report=lambda report: self._say("report", report),
                stop=self.stop.is_set,
                memory_limit=self._memory_limit,
            )
        except Exception as error:
            if not (isinstance(error, Cancelled) and self.stop.is_set()):
                self._say("raise", error)
        else:
            self._say("return", value)

    def _say(self, kind: str, value: object) -> None:
        self.said.emit((self.stop, kind, value))
