"""The View menu's choices, which hold for every canvas and are remembered."""

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QWidget

from tpath_gui.graph.canvas.widget import Canvas

_CHOICES = {
    "walk": (True, Canvas.set_walk_shown),
    "legend": (True, Canvas.set_legend),
    "mathematics": (False, Canvas.set_mathematics),
    "snap": (False, Canvas.set_snap),
    "motion": (True, Canvas.set_motion),
}


class Preferences(dict[str, bool]):
    def __init__(self, window: QWidget) -> None:
        super().__init__(
            {name: bool(QSettings().value(name, on, bool)) for name, (on, _) in _CHOICES.items()}
        )
        self._window = window

    def toggle(self, name: str) -> None:
        self[name] = not self[name]
        QSettings().setValue(name, self[name])
        for canvas in self._window.findChildren(Canvas):
            self.govern(canvas)

    def govern(self, canvas: Canvas) -> None:
        for name, (_, apply) in _CHOICES.items():
            apply(canvas, self[name])
