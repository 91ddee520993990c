"""Where a document lives on disk, and whether it differs from what is there."""

import os
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from solver import InputError
from solver.formats.disk import write_atomically
from tpath_gui.document.history import History

Stamp = str
"""Differs whenever a file has been written again."""

# A thread, since sending a graph to a child process takes as long as writing it out.
_disk = ThreadPoolExecutor(1, "tpath-save")


class _Saving(NamedTuple):
    """A save that is under way. `was_clean` is what the undo stack said before it, in case it fails."""

    writing: Future[Stamp]
    path: Path
    was_clean: bool


def stamp_of(status: os.stat_result) -> Stamp:
    """The stamp of a file with this status."""
    return f"{status.st_mtime_ns}:{status.st_size}"


class DocumentFile(QObject):
    """A document's place on disk, and the saving of it.

    `path` is None until the document has a native file, and `stamp` is that file's when it was last read or
    written here. `folder` is where Save As begins.
    """

    changed = Signal()
    saved = Signal()
    save_failed = Signal(str)

    def __init__(self, document: History[Any], name: str, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self._name = name
        self.path: Path | None = None
        self.folder: Path | None = None
        self.stamp: Stamp = ""
        self._saving: _Saving | None = None
        self._poll = QTimer(self, interval=20)
        self._poll.timeout.connect(self._finish_if_written)
        document.undo_stack.cleanChanged.connect(self.changed)

    @property
    def name(self) -> str:
        """The document's name, with no extension."""
        return self.path.stem if self.path else self._name

    @property
    def title(self) -> str:
        """The name for its tab, with the extension if it has a file."""
        return self.path.name if self.path else self._name

    @property
    def modified(self) -> bool:
        """Whether there is unsaved work. Work counts as unsaved until it is on disk."""
        return self._saving is not None or not self.document.undo_stack.isClean()

    def attach(self, path: Path, stamp: Stamp) -> None:
        """Make this the document's file, which has just been read or written."""
        self.path = path
        self.folder = path.parent
        self.stamp = stamp
        self.changed.emit()

    def stamp_on_disk(self) -> Stamp | None:
        return _stamp_at(self.path) if self.path else None

    def changed_on_disk(self) -> bool:
        """Whether something else has written the file. One that is gone does not count: nothing is lost."""
        return self._saving is None and self.stamp_on_disk() not in (None, self.stamp)

    def save(self, path: Path) -> bool:
        """Write the document, and return False if that has failed.

        A large document is still being written when this returns; see `finish_saving`.
        """
        self.finish_saving()
        stack = self.document.undo_stack
        writing = _disk.submit(_write, path, self.document.dumps, self.document.value)
        self._saving = _Saving(writing, path, stack.isClean())
        # Only now can the stack be told which step the file will hold.
        stack.setClean()
        if not self.document.large:
            return self.finish_saving()
        self._poll.start()
        self.changed.emit()
        return True

    def finish_saving(self) -> bool:
        """Wait for a save that is under way. False if it fails, and then the old file has not changed."""
        if self._saving is None:
            return True
        writing, path, was_clean = self._saving
        self._poll.stop()
        if writing.exception() is not None and not was_clean:
            self.document.undo_stack.resetClean()
        self._saving = None
        try:
            self.attach(path, writing.result())
        except InputError as error:
            self.changed.emit()
            self.save_failed.emit(str(error))
            return False
        self.saved.emit()
        return True

    def _finish_if_written(self) -> None:
        if self._saving is not None and self._saving.writing.done():
            self.finish_saving()


def _write(path: Path, dumps: Callable[[Any], str], value: object) -> Stamp:
    write_atomically(path, dumps(value).encode())
    return _stamp_at(path) or ""


def _stamp_at(path: Path) -> Stamp | None:
    try:
        return stamp_of(path.stat())
    except OSError:
        return None
