"""Edits that take too long to work out on the window's thread."""

from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QTimer, Signal

from solver import InputError

Work = Callable[[], Callable[[], object]]
"""Runs on another thread, and returns what is left to do on the window's."""

# Threads, since sending a graph to a child process and back takes longer than any edit.
_threads = ThreadPoolExecutor(2, "tpath-edit")
_INPUTS = {
    QEvent.Type.ShortcutOverride,
    QEvent.Type.KeyPress,
    QEvent.Type.MouseButtonPress,
    QEvent.Type.MouseButtonDblClick,
    QEvent.Type.Drop,
}


class Backlog(QObject):
    """A queue of edits, which are worked out on a thread and take effect in order.

    If `before_input`, a key or a click waits until the queue is empty, so it acts on the edited document.
    """

    refused = Signal(str)
    """Work in the queue has raised an InputError with this message."""

    def __init__(self, parent: QObject, before_input: bool = True) -> None:
        super().__init__(parent)
        self._before_input = before_input
        self._waiting: deque[Work] = deque()
        self._running: Future[Callable[[], object]] | None = None
        self._poll = QTimer(self, interval=5)
        self._poll.timeout.connect(self._advance)

    @property
    def busy(self) -> bool:
        return bool(self._waiting or self._running)

    def add(self, work: Work, slow: bool) -> None:
        """Queue work. If it is not `slow` and is next, do it now; its InputError is then the caller's."""
        if not slow and not self.busy:
            take_effect = work()
            take_effect()
            return
        self._waiting.append(work)
        # Started before the window has painted what it is doing now, the work would halve its speed.
        QTimer.singleShot(2, self, self._begin)
        application = QCoreApplication.instance()
        if self._before_input and application:
            application.installEventFilter(self)

    def finish(self) -> None:
        """Wait until all the work has taken effect."""
        while self.busy:
            self._advance(wait=True)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _INPUTS:
            self.finish()
        return False

    def _begin(self) -> None:
        """Take the first step without waiting for the poll, which would cost a frame."""
        self._poll.start()
        self._advance()

    def _advance(self, wait: bool = False) -> None:
        """Take one step: conclude the running work, start the next, or go idle."""
        if self._running is not None:
            if wait or self._running.done():
                self._conclude(self._running)
        elif self._waiting:
            self._running = _threads.submit(self._waiting.popleft())
        else:
            self._poll.stop()
            if application := QCoreApplication.instance():
                application.removeEventFilter(self)

    def _conclude(self, running: Future[Callable[[], object]]) -> None:
        self._running = None
        try:
            take_effect = running.result()
            take_effect()
        except InputError as error:
            self.refused.emit(str(error))
