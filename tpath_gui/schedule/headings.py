"""The header of the task table."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QToolTip

from tpath_gui.picture.schedule.columns import PeriodAxis, paint_headings
from tpath_gui.schedule.planner import Planner
from tpath_gui.schedule.tips import period_tip
from tpath_gui.text import tooltip
from tpath_gui.theme import theme


class Headings(QHeaderView):
    """A board's header, which goes on over the timeline with the periods' headings.

    `timeline_strip` gives the rectangle of the timeline for a top and a height.
    """

    period_clicked = Signal(int)

    def __init__(self, planner: Planner, timeline_strip: Callable[[float, float], QRectF]) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._planner = planner
        self._timeline_strip = timeline_strip
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setMinimumSectionSize(0)
        self.setIconSize(QSize(14, 14))

    def sizeHint(self) -> QSize:
        return QSize(0, 2 * self.fontMetrics().height() + 8)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        style = theme().colours
        box = self._timeline_strip(0, self.height() - 1)
        with QPainter(self.viewport()) as painter:
            painter.fillRect(QRectF(0, box.bottom(), self.width(), 1), QColor(style.border))
            paint_headings(painter, self._planner.frame, style, box, self.fontInfo().pixelSize() - 1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.position().x() > self.length():
            self.period_clicked.emit(self._period_at(event.position().x()))

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.x() > self.length():
            text = period_tip(self._planner.frame, self._period_at(event.x()))
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().viewportEvent(event)

    def _period_at(self, x: float) -> int:
        return PeriodAxis.across(self._timeline_strip(0, 1), self._planner.shown).at(x)
