"""Which panel's walks the canvas shows, when more than one has some."""

from collections.abc import Iterable
from typing import Literal

from PySide6.QtCore import QObject

from tpath_gui.graph.canvas.widget import Canvas
from tpath_gui.picture.marks import NamedWalk

OverlaySource = Literal["reason", "agents", "fit"]


class Overlay(QObject):
    """The walks that each source wants on the canvas. Those that were asked for last cover the others."""

    def __init__(self, canvas: Canvas, parent: QObject) -> None:
        super().__init__(parent)
        self._canvas = canvas
        self._walks: dict[OverlaySource, tuple[NamedWalk, ...]] = {}

    def show(self, source: OverlaySource, walks: Iterable[NamedWalk]) -> None:
        """Show a source's walks. Giving none takes its own away, and brings back those that they covered."""
        wanted = tuple(walks)
        if wanted != self._walks.get(source):
            self._walks.pop(source, None)  # So that they come last in the dictionary.
            self._walks[source] = wanted
        self.restore()

    def restore(self) -> None:
        """Put the latest walks on the canvas, unless it has them."""
        latest = next((walks for walks in reversed(self._walks.values()) if walks), ())
        if latest != self._canvas.marks.walks:
            self._canvas.set_walks(latest)
