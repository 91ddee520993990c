"""The hours of each period, under the timeline, with the legend of both beside them."""

from PySide6.QtCore import QEvent, QRectF, QSize
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from solver.schedules import words
from tpath_gui.picture import glyphs
from tpath_gui.picture.schedule.columns import elided, paint_columns
from tpath_gui.picture.schedule.hours import HoursChart
from tpath_gui.picture.schedule.legend import paint_legend
from tpath_gui.picture.schedule.scene import ScheduleScene
from tpath_gui.schedule.board import Board
from tpath_gui.schedule.tips import period_tip
from tpath_gui.text import tooltip
from tpath_gui.theme import theme

_HEIGHT_IN_LINES = 11
_SCALE_WIDTH = 42
"""The room between the legend and the bars, for the figures of the scale."""


class Chart(QWidget):
    """The chart of hours, with its columns under those of a board's timeline."""

    def __init__(self, board: Board) -> None:
        super().__init__()
        self._board = board
        self._planner = board.planner
        self.setAccessibleName("Work in each period")
        for signal in (self._planner.moved, board.resized, theme().changed):
            signal.connect(self.update)

    def sizeHint(self) -> QSize:
        return QSize(0, _HEIGHT_IN_LINES * self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        frame = self._planner.frame
        style = theme().colours
        size = self._board.text_size
        box = self._board.timeline_strip(1, self.height() - 11)
        legend_width = box.left() - _SCALE_WIDTH
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(style.background))
            painter.fillRect(0, 0, self.width(), 1, QColor(style.border))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_columns(painter, frame, style, box)
            title = elided(_title(frame.scene), size, legend_width, bold=True)
            glyphs.write(painter, title, complex(10, 18), size, style.text, bold=True, align=-1)
            if frame.scene.has_work:
                HoursChart(frame, style, box.adjusted(0, 6, 0, 0), self._tallest(), size - 1).paint(painter)
                person = f"Done with β = {words.figure(frame.scene.person.beta)}"
                paint_legend(painter, frame, style, QRectF(8, 30, legend_width, 0), size - 1, person)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.position().x() >= self._board.columns.left:
            self._board.period_asked.emit(self._board.columns.at(event.position().x()))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.x() >= self._board.columns.left:
            text = period_tip(self._planner.frame.scene, self._board.columns.at(event.x()))
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().event(event)

    def _tallest(self) -> float:
        """The top of the scale. One scale serves before and after, so that the eye can compare them."""
        return max(scene.tallest for scene in (self._planner.current, self._planner.proposed) if scene)


def _title(scene: ScheduleScene) -> str:
    title = f"{scene.schedule.unit or 'work'} each {scene.schedule.period_name}".capitalize()
    if scene.spread.coarse:
        title += f", in steps of {words.figure(scene.spread.step)}"
    return title
