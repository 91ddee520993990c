"""Background work: a QThread hands a function to a child process, and signals bring the answer back."""

import sys
import threading
from collections.abc import Callable
from functools import partial
from typing import Any, Literal, NamedTuple

from PySide6.QtCore import QObject, QThread, Signal, Slot

from solver import TPathError
from solver.errors import Cancelled
from solver.runtime import worker

# Threads have no parent, so that closing a tab never destroys one that is still running.
_threads: set["_Run"] = set()

_MessageKind = Literal["report", "return", "raise"]


class _Message(NamedTuple):
    """What a run tells its job. The run's `stop` event shows whether the message is still wanted."""

    stop: threading.Event
    kind: _MessageKind
    value: Any


class Job(QObject):
    """A place for one piece of background work at a time.

    Signals arrive on the GUI thread, and none arrives from work that was cancelled or replaced.
    Deleting the job cancels its work. `urgent` jobs share a child that no other work gets.
    """

    progress = Signal(object)
    finished = Signal(object)
    failed = Signal(str)
    running_changed = Signal(bool)

    def __init__(self, parent: QObject | None = None, *, urgent: bool = False) -> None:
        super().__init__(parent)
        self._urgent = urgent
        self._run: _Run | None = None
        # The current run's event, in a list that outlives this object for the sake of `destroyed`.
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
        self._run = _Run(function, args, memory_limit, self._urgent)
        self._stops[:] = [self._run.stop]
        self._run.said.connect(self._receive)
        _threads.add(self._run)
        self._run.start()
        if not was_running:
            self.running_changed.emit(True)

    def cancel(self) -> None:
        """End the work at once. Only `running_changed` is emitted."""
        if self._abandon():
            self.running_changed.emit(False)

    def ask_to_end(self) -> None:
        """Make `worker.asked_to_end` true for the work, so that it can return early and spare its child."""
        if self._run is not None:
            self._run.end_early.set()

    def _abandon(self) -> bool:
        """Tell the current run to stop, and return whether there was one."""
        if self._run is None:
            return False
        self._run.stop.set()
        self._run = None
        return True

    @Slot(object)
    def _receive(self, message: _Message) -> None:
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
        if self._run is None:  # A listener may have started new work.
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
    """The thread that waits for one call in a child process, and passes on what that says."""

    said = Signal(object)

    def __init__(
        self, function: Callable[..., Any], args: tuple[Any, ...], memory_limit: int | None, urgent: bool
    ) -> None:
        super().__init__()
        self.stop = threading.Event()
        self.end_early = threading.Event()
        self._function = function
        self._args = args
        self._memory_limit = memory_limit
        self._urgent = urgent

    def run(self) -> None:
        args = self._args
        self._args = ()  # A finished thread lingers, and must not keep a large graph alive.
        try:
            value = worker.run(
                self._function,
                *args,
                on_report=lambda report: self._say("report", report),
                stop=self.stop.is_set,
                end_early=self.end_early.is_set,
                memory_limit=self._memory_limit,
                urgent=self._urgent,
            )
        except Exception as error:
            cancelled_by_us = isinstance(error, Cancelled) and self.stop.is_set()
            if not cancelled_by_us:
                self._say("raise", error)
        else:
            self._say("return", value)

    def _say(self, kind: _MessageKind, value: object) -> None:
        self.said.emit(_Message(self.stop, kind, value))
