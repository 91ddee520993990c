"""Opens files without a preview."""

import os
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from solver import InputError, Instance, load
from tpath_gui.workspace import Workspace

FILE_FILTER = "All files (*)"


@dataclass
class Opened:
    instance: Instance
    path: Path | None
    name: str
    native: bool
    stamp: os.stat_result | None


class Opener(QObject):
    opened = Signal(object)
    failed = Signal(str)
    running_changed = Signal(bool)

    def open(self, path: Path) -> None:
        try:
            self.opened.emit(Opened(load(path), path, path.stem, path.suffix == ".json", path.stat()))
        except InputError as error:
            self.failed.emit(str(error))

    def paste(self, text: str) -> None:
        self.failed.emit("the text is not a graph")

    def cancel(self) -> None:
        pass


class ImportBar(QWidget):
    def __init__(self, workspace: Workspace, opened: Opened | None) -> None:
        super().__init__()
        self.hide()
