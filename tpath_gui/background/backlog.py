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
    """Does work in order, while the window goes on. If `before_input`, a key or a click waits for it."""

    refused = Signal(str)

    def __init__(self, parent: QObject, before_input: bool = True) -> None:
        super().__init__(parent)
        self._before_input = before_input
        self._waiting: deque[Work] = deque()
        self._running: Future[Callable[[], object]] | None = None
        self._poll = QTimer(self, interval=5)
        self._poll.timeout.connect(self._go_on)

    @property
    def busy(self) -> bool:
        return bool(self._waiting or self._running)

    def add(self, work: Work, slow: bool) -> None:
        """Work that is not `slow` is done at once if it is next, and then its InputError is the caller's."""
        if not (slow or self.busy):
            work()()
            return
        self._waiting.append(work)
        # Started before the window has painted what it is doing now, the work would halve its speed.
        QTimer.singleShot(2, self._poll, self._poll.start)
        if self._before_input and (application := QCoreApplication.instance()):
            application.installEventFilter(self)

    def finish(self) -> None:
        while self.busy:
            self._go_on(wait=True)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _INPUTS:
            self.finish()
        return False

    def _go_on(self, wait: bool = False) -> None:
        if (running := self._running) is None and self._waiting:
            self._running = _threads.submit(self._waiting.popleft())
        elif running is None:
            self._poll.stop()
            if application := QCoreApplication.instance():
                application.removeEventFilter(self)
        elif wait or running.done():
            self._running = None
            try:
                running.result()()
            except InputError as error:
                self.refused.emit(str(error))
