"""The legend in the canvas's lower left corner."""

from dataclasses import replace

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from solver import Instance
from tpath_gui.picture.legend import Legend
from tpath_gui.picture.marks import Highlight, Marks, Thoughts
from tpath_gui.theme import theme

# In pixels.
_MARGIN = 10.0
_LEAST_HEIGHT_FOR_ALL = 300

_OBVIOUS_KINDS = ("start", "goal", "arc")
_UNGUESSABLE_KINDS = ("stripe", "highlight")


class LegendCard:
    """The legend as a cached picture. Unless it is `wanted`, it has only the marks that cannot be guessed."""

    def __init__(self, widget: QWidget) -> None:
        self.wanted = False
        self._widget = widget
        self._made_for: object = None
        self._picture = QPixmap()

    @property
    def height(self) -> float:
        """The pixels that it takes at the bottom of the widget."""
        if self._picture.isNull():
            return 0.0
        return self._picture.deviceIndependentSize().height() + _MARGIN

    def paint(self, painter: QPainter) -> None:
        """Draw the picture that was last prepared."""
        painter.drawPixmap(QPointF(_MARGIN, self._widget.height() - self.height), self._picture)

    def prepare(self, instance: Instance, version: object, marks: Marks, playing: bool) -> None:
        """Make the picture anew if it would differ. `version` stands for all it takes from the instance."""
        marks = _as_the_legend_sees(marks, playing)
        ratio = self._widget.devicePixelRatioF()
        inputs = (version, marks, playing, theme().colours, ratio, self._widget.size(), self.wanted)
        if inputs == self._made_for:
            return
        self._made_for = inputs
        self._picture = QPixmap()
        legend = self._legend_for(instance, marks, playing)
        if legend is not None and any(entry.kind != "arc" for entry in legend.entries):
            self._picture = _render(legend, self._widget.width() - 2 * _MARGIN, ratio)

    def _legend_for(self, instance: Instance, marks: Marks, playing: bool) -> Legend | None:
        """The legend, with just the entries that deserve the room."""
        in_focus = bool(marks.notes or marks.folded)
        in_full = self.wanted or in_focus
        if not (in_full or marks.walks or marks.highlight.label):
            return None
        legend = Legend(instance, theme().colours, marks, playing)
        if not in_full or self._widget.height() < _LEAST_HEIGHT_FOR_ALL:
            legend.entries = [entry for entry in legend.entries if entry.kind in _UNGUESSABLE_KINDS]
        elif playing or in_focus or marks.plan or marks.walks:
            # The graph leaves little room, so the obvious entries give way.
            legend.entries = [entry for entry in legend.entries if entry.kind not in _OBVIOUS_KINDS]
        return legend


def _as_the_legend_sees(marks: Marks, playing: bool) -> Marks:
    """The marks without what changes from frame to frame. Of the walk, it only matters that there is one."""
    some_walk = ("",) if marks.walk or playing else ()
    return replace(marks, walk=some_walk, selection=Highlight(), thoughts=Thoughts(), prominent_arcs=None)


def _render(legend: Legend, width: float, ratio: float) -> QPixmap:
    picture = QPixmap((legend.size(width) * ratio).toSize())
    picture.setDevicePixelRatio(ratio)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        legend.paint(painter, QPointF(), width)
    return picture
