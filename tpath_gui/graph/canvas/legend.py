"""The legend in the canvas's lower left corner."""

from dataclasses import replace

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from solver import Instance
from tpath_gui.picture.legend import Legend
from tpath_gui.picture.marks import Highlight, Marks, Thoughts
from tpath_gui.theme import theme

_MARGIN = 10.0
_LEAST_HEIGHT = 300


class LegendCard:
    """Unless it is `wanted`, it has only the marks that cannot be guessed."""

    def __init__(self, widget: QWidget) -> None:
        self.wanted = False
        self._widget = widget
        self._key: object = None
        self._picture = QPixmap()

    @property
    def height(self) -> float:
        """What it takes of the widget."""
        return 0.0 if self._picture.isNull() else self._picture.deviceIndependentSize().height() + _MARGIN

    def paint(self, painter: QPainter) -> None:
        painter.drawPixmap(QPointF(_MARGIN, self._widget.height() - self.height), self._picture)

    def prepare(self, instance: Instance, version: object, marks: Marks, playing: bool) -> None:
        """`version` stands for all that the legend takes from the instance."""
        widget, ratio = self._widget, self._widget.devicePixelRatioF()
        walk = ("",) * bool(marks.walk or playing)
        marks = replace(marks, walk=walk, selection=Highlight(), thoughts=Thoughts(), loud=None)
        if self._key == (
            key := (version, marks, playing, theme().colours, ratio, widget.size(), self.wanted)
        ):
            return
        self._key, self._picture = key, QPixmap()
        if not (self.wanted or marks.notes or marks.folded or marks.walks or marks.highlight.label):
            return
        legend = Legend(instance, theme().colours, marks, playing)
        focused = marks.notes or marks.folded
        if not (self.wanted or focused) or widget.height() < _LEAST_HEIGHT:
            legend.entries = [entry for entry in legend.entries if entry.kind in ("stripe", "highlight")]
        elif playing or focused or marks.plan or marks.walks:
            # The graph leaves little room, so the obvious entries give way.
            legend.entries = [entry for entry in legend.entries if entry.kind not in ("start", "goal", "arc")]
        if any(entry.kind != "arc" for entry in legend.entries):
            width = widget.width() - 2 * _MARGIN
            self._picture = QPixmap((legend.size(width) * ratio).toSize())
            self._picture.setDevicePixelRatio(ratio)
            self._picture.fill(Qt.GlobalColor.transparent)
            with QPainter(self._picture) as painter:
                legend.paint(painter, QPointF(), width)
