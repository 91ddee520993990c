"""The object behind a tab."""

from functools import cached_property
from typing import Any

from PySide6.QtCore import QObject, Signal

from solver import Instance
from tpath_gui.document import Document
from tpath_gui.workspace.live import Live
from tpath_gui.workspace.solution import Solution


class Workspace(QObject):
    """A document with its canvas, live walk and solution. It keeps the canvas's marks in step with them."""

    message = Signal(str)

    def __init__(self, instance: Instance | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = Document(instance, self)
        self.solution = Solution(self.document, self)
        self.live = Live(self.document, self.solution, self)

    @cached_property
    def canvas(self) -> Any:
        from importlib import import_module

        return import_module("tpath_gui.canvas.widget").Canvas(self.document)
