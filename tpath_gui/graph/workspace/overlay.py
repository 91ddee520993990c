"""Which panel's walks the canvas shows, when more than one has some."""

from collections.abc import Iterable
from typing import Literal

from PySide6.QtCore import QObject

from tpath_gui.graph.canvas.widget import Canvas
from tpath_gui.picture.marks import NamedWalk

OverlaySource = Literal["reason", "agents", "fit"]


class Overlay(QObject):
    """The walks that were asked for last are on top."""

    def __init__(self, canvas: Canvas, parent: QObject) -> None:
        super().__init__(parent)
        self._canvas = canvas
        self._walks: dict[OverlaySource, tuple[NamedWalk, ...]] = {}

    def show(self, source: OverlaySource, walks: Iterable[NamedWalk]) -> None:
        """No walks take this source's away, and bring back those that they covered."""
        if (wanted := tuple(walks)) != self._walks.get(source):
            self._walks.pop(source, None)
            self._walks[source] = wanted
        self.restore()

    def restore(self) -> None:
        shown = next(filter(None, reversed(self._walks.values())), ())
        if shown != self._canvas.marks.walks:
            self._canvas.set_walks(shown)
