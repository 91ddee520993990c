"""The header of the task table."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QToolTip

from tpath_gui.picture.schedule.columns import paint_headings
from tpath_gui.schedule.tips import period_tip
from tpath_gui.text import tooltip
from tpath_gui.theme import theme

if TYPE_CHECKING:
    from tpath_gui.schedule.board import Board


class Headings(QHeaderView):
    """A board's header, which goes on over the timeline with the periods' headings."""

    def __init__(self, board: "Board") -> None:
        super().__init__(Qt.Orientation.Horizontal, board)
        self._board = board
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setMinimumSectionSize(0)
        self.setIconSize(QSize(14, 14))

    def sizeHint(self) -> QSize:
        return QSize(0, 2 * self.fontMetrics().height() + 8)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        style = theme().colours
        box = self._board.timeline_strip(0, self.height() - 1)
        with QPainter(self.viewport()) as painter:
            painter.fillRect(QRectF(0, box.bottom(), self.width(), 1), QColor(style.border))
            paint_headings(painter, self._board.planner.frame, style, box, self._board.text_size - 1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.position().x() > self.length():
            self._board.period_asked.emit(self._board.columns.at(event.position().x()))

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.x() > self.length():
            text = period_tip(self._board.planner.frame, self._board.columns.at(event.x()))
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().viewportEvent(event)
