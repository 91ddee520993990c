"""The View menu's choices, which hold for every canvas and are remembered."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QWidget

from tpath_gui.graph.canvas.widget import Canvas


class _Choice(NamedTuple):
    """Whether a choice is on at first, and how a canvas is told of it."""

    default: bool
    apply: Callable[[Canvas, bool], None]


_CHOICES = {
    "walk": _Choice(True, Canvas.set_walk_shown),
    "legend": _Choice(True, Canvas.set_legend),
    "mathematics": _Choice(False, Canvas.set_mathematics),
    "snap": _Choice(False, Canvas.set_snap),
    "motion": _Choice(True, Canvas.set_motion),
}


class Preferences(dict[str, bool]):
    """Whether each choice is on, by its name."""

    def __init__(self, window: QWidget) -> None:
        super().__init__()
        self._window = window
        for name, choice in _CHOICES.items():
            self[name] = bool(QSettings().value(name, choice.default, bool))

    def toggle(self, name: str) -> None:
        """Switch a choice on or off, in every canvas of the window and for later launches."""
        self[name] = not self[name]
        QSettings().setValue(name, self[name])
        for canvas in self._window.findChildren(Canvas):
            self.apply_to(canvas)

    def apply_to(self, canvas: Canvas) -> None:
        """Make a canvas follow all of the choices."""
        for name, choice in _CHOICES.items():
            choice.apply(canvas, self[name])
