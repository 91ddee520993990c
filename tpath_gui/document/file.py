"""Where a document lives on disk, and whether it differs from what is there."""

import os
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from solver.formats import native
from solver.formats.disk import write_atomically
from tpath_gui.document.document import Document

Stamp = str
"""Differs whenever a file has been written again."""


def stamp_of(status: os.stat_result) -> Stamp:
    return f"{status.st_mtime_ns}:{status.st_size}"


class DocumentFile(QObject):
    """`path` is None until the document has a native file. `folder` is where Save As begins."""

    changed = Signal()

    def __init__(self, document: Document, name: str, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._name = name
        self.path: Path | None = None
        self.folder: Path | None = None
        self.stamp: Stamp = ""
        document.undo_stack.cleanChanged.connect(self.changed)

    @property
    def name(self) -> str:
        return self.path.stem if self.path else self._name

    @property
    def title(self) -> str:
        return self.path.name if self.path else self._name

    @property
    def modified(self) -> bool:
        return not self._document.undo_stack.isClean()

    def attach(self, path: Path, stamp: Stamp) -> None:
        self.path, self.folder, self.stamp = path, path.parent, stamp
        self.changed.emit()

    def stamp_on_disk(self) -> Stamp | None:
        try:
            return stamp_of(self.path.stat()) if self.path else None
        except OSError:
            return None

    def changed_on_disk(self) -> bool:
        """A file that is gone does not count, since writing it again loses nothing."""
        return self.stamp_on_disk() not in (None, self.stamp)

    def save(self, path: Path) -> None:
        """Raises InputError, and then neither the old file nor the document has changed."""
        write_atomically(path, native.dumps(self._document.instance).encode())
        self.path = path
        self.attach(path, self.stamp_on_disk() or "")
        self._document.undo_stack.setClean()
