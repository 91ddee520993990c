"""The hours of each period, under the timeline, with the legend of both beside them."""

from math import ceil

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from solver.model.numbers import Number
from solver.schedules import words
from tpath_gui.controls.widgets import button
from tpath_gui.picture import glyphs
from tpath_gui.picture.schedule.columns import elided, paint_columns
from tpath_gui.picture.schedule.hours import HoursChart
from tpath_gui.picture.schedule.legend import paint_legend
from tpath_gui.picture.schedule.scene import ScheduleScene
from tpath_gui.schedule.board import Board
from tpath_gui.schedule.tips import limit_tip, period_tip
from tpath_gui.text import tooltip
from tpath_gui.theme import theme

_HEIGHT_IN_LINES = 11
_SCALE_WIDTH = 42
"""The room between the legend and the bars, for the figures of the scale."""
_LEGEND_TOP = 28
_LIMIT_REACH = 5
"""How near the limit's line the pointer must be to take it, in pixels."""


class Chart(QWidget):
    """The chart of hours, with its columns under those of a board's timeline.

    A press on the scale draws the limit's line there. The line is dragged, and set when it is let go.
    """

    def __init__(self, board: Board) -> None:
        super().__init__()
        self._board = board
        self._planner = board.planner
        self._pressed_at: QPointF | None = None
        self._dragged_limit: Number | None = None
        self.limit_button = button("", self._draw_or_remove_limit, "flat")
        self.limit_button.setParent(self)
        self.setAccessibleName("Work in each period")
        self.setMouseTracking(True)
        for signal in (self._planner.moved, board.resized, theme().changed):
            signal.connect(self.update)
        for signal in (self._planner.changed, board.resized):
            signal.connect(self._place_button)
        self._place_button()

    def sizeHint(self) -> QSize:
        return QSize(0, _HEIGHT_IN_LINES * self.fontMetrics().height())

    @property
    def bars(self) -> HoursChart:
        """The chart as it is painted. One scale serves before and after, so that the eye can compare them."""
        tallest = max(scene.tallest for scene in self._planner.scenes)
        box = self._board.timeline_strip(7, self.height() - 17)
        if self._planner.shown.order == "free":
            box.setBottom(self.height() - 4)
        bars = HoursChart(self._planner.frame, theme().colours, box, tallest, self._board.text_size - 1)
        if self._dragged_limit is not None:
            bars.limit = self._dragged_limit
        return bars

    def paintEvent(self, event: QPaintEvent) -> None:
        frame = self._planner.frame
        style = theme().colours
        size = self._board.text_size
        title_width = self._scale_left()
        if not self.limit_button.isHidden():
            title_width = self.limit_button.x() - 10
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(style.background))
            painter.fillRect(0, 0, self.width(), 1, QColor(style.border))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_columns(painter, frame, style, self._board.timeline_strip(1, self.height() - 11))
            title = elided(_title(frame.scene), size, title_width, bold=True)
            glyphs.write(painter, title, complex(10, 16), size, style.text, bold=True, align=-1)
            if frame.scene.has_work:
                self.bars.paint(painter)
                person = f"Done with β = {words.figure(frame.scene.person.beta)}"
                legend = QRectF(8, _LEGEND_TOP, self._scale_left() - 4, self.height() - _LEGEND_TOP)
                paint_legend(painter, frame, style, legend, size - 1, person)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if event.button() == Qt.MouseButton.LeftButton and self._takes_limit(point):
            self._pressed_at = point
            self.grabKeyboard()
            if not self._is_on_limit(point):
                self._drag_limit(point.y())
        elif point.x() >= self._board.columns.left:
            self._board.period_asked.emit(self._board.columns.at(point.x()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if self._pressed_at is None:
            can_drag = self._takes_limit(point)
            self.setCursor(Qt.CursorShape.SizeVerCursor if can_drag else Qt.CursorShape.ArrowCursor)
        elif point.y() != self._pressed_at.y() or self._dragged_limit is not None:
            self._drag_limit(point.y())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        limit = self._dragged_limit
        self._end_drag()
        if limit is not None:
            self._planner.set_limit(limit)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._is_on_limit(event.position()):
            self._planner.set_limit(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._pressed_at is None:
            super().keyPressEvent(event)
        elif event.key() == Qt.Key.Key_Escape:
            self._end_drag()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and self._pressed_at is not None:
            # No command may run in the middle of a drag.
            event.accept()
            return True
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tooltip(self._tip_at(QPointF(event.pos()))), self)
            return True
        return super().event(event)

    def _tip_at(self, point: QPointF) -> str:
        if self._takes_limit(point):
            return limit_tip(self._planner.frame.scene)
        if point.x() >= self._board.columns.left:
            return period_tip(self._planner.frame, self._board.columns.at(point.x()))
        return ""

    def _scale_left(self) -> float:
        return self._board.columns.left - _SCALE_WIDTH

    def _is_on_limit(self, point: QPointF) -> bool:
        limit = self._planner.shown.limit
        if limit is None or point.x() < self._scale_left() or not self._planner.frame.scene.has_work:
            return False
        return abs(self.bars.y(limit) - point.y()) <= _LIMIT_REACH

    def _takes_limit(self, point: QPointF) -> bool:
        """Whether a press here would draw the limit or take hold of it."""
        is_on_scale = self._scale_left() <= point.x() < self._board.columns.left
        return self._planner.frame.scene.has_work and (is_on_scale or self._is_on_limit(point))

    def _drag_limit(self, y: float) -> None:
        step = _limit_step(self._planner.frame.scene)
        self._dragged_limit = step * max(1, round(self.bars.hours_at(y) / step))
        self.update()

    def _end_drag(self) -> None:
        self._pressed_at = None
        self._dragged_limit = None
        self.releaseKeyboard()
        self.update()

    def _draw_or_remove_limit(self) -> None:
        """A new line starts halfway between an even pace and the peak."""
        scene = self._planner.current
        if scene.schedule.limit is not None:
            self._planner.set_limit(None)
            return
        step = _limit_step(scene)
        pace = scene.schedule.even_pace
        self._planner.set_limit(step * ceil((pace + (scene.spread.peak or pace)) / (2 * step)))

    def _place_button(self) -> None:
        has_limit = self._planner.shown.limit is not None
        self.limit_button.setText("Remove Limit" if has_limit else "Draw a Limit")
        self.limit_button.setToolTip(tooltip("A line at the most that you accept. Drag it up or down."))
        self.limit_button.setVisible(has_limit or self._planner.frame.scene.has_work)
        self.limit_button.adjustSize()
        left = round(self._scale_left()) - self.limit_button.width()
        self.limit_button.move(left, 16 - self.limit_button.height() // 2)


def _limit_step(scene: ScheduleScene) -> Number:
    """A dragged limit is a whole number, unless the loads are too small for that."""
    return 1 if scene.tallest >= 5 else scene.spread.step


def _title(scene: ScheduleScene) -> str:
    title = f"{scene.schedule.unit or 'work'} each {scene.schedule.period_name}".capitalize()
    if scene.spread.coarse:
        title += f", in steps of {words.figure(scene.spread.step)}"
    return title
