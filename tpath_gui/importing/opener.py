"""Opens files and pasted text one after another, without holding up the window."""

from collections import deque
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from tpath_gui.background.jobs import Job
from tpath_gui.importing import work
from tpath_gui.importing.work import ImportSource, Opened

if TYPE_CHECKING:
    from tpath_gui.importing.preview import ImportPreview


class Opener(QObject):
    """The queue of sources to open.

    Each ends in `opened` or `failed`, unless the user cancels it. The queue waits while a preview is shown.
    """

    opened = Signal(object)
    failed = Signal(str)
    running_changed = Signal(bool)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.preview: ImportPreview | None = None
        self._window = window
        self._waiting: deque[ImportSource] = deque()
        self._current: ImportSource = ""
        self._job = Job(self)
        self._job.finished.connect(self._finish)
        self._job.failed.connect(self._fail)
        self._job.running_changed.connect(self.running_changed)

    @property
    def running(self) -> bool:
        return self._job.running

    def open(self, path: str | Path) -> None:
        self._waiting.append(Path(path))
        self._read_next()

    def paste(self, text: str) -> None:
        self._waiting.append(text)
        self._read_next()

    def cancel(self) -> None:
        """Stop the current reading, and forget those that wait."""
        self._waiting.clear()
        self._job.cancel()
        if self.preview is not None:
            self.preview.reject()

    def _read_next(self) -> None:
        while self._waiting and not self._job.running and self.preview is None:
            self._current = self._waiting.popleft()
            if work.is_quick(self._current):
                self.deliver(work.read_as_meant(self._current))
            else:
                self._job.start(work.read_as_meant, self._current, memory_limit=work.MEMORY_LIMIT)

    def _finish(self, opened: Opened) -> None:
        self.deliver(opened)
        self._read_next()

    def _fail(self, reason: str) -> None:
        self.failed.emit(f"{Opened(self._current).title}: {reason}")
        self._read_next()

    def deliver(self, opened: Opened) -> None:
        """End a reading as any other: by a preview if it needs one."""
        if opened.needs_preview:
            from tpath_gui.importing.preview import ImportPreview

            verb = "Open" if opened.base is None else "Paste"
            self.preview = ImportPreview(opened, self._window.window(), verb)
            self.preview.confirmed.connect(self.opened)
            self.preview.finished.connect(self._preview_closed)
            self.preview.open()
        elif opened.error:
            self.failed.emit(opened.error)
        else:
            self.opened.emit(opened)

    def _preview_closed(self) -> None:
        self.preview = None
        self._read_next()
