"""The task table, with a lane of the timeline beside each row.

The lanes are painted to the right of the table's last column, so that they scroll with the rows. This
module also takes the pointer: it drags dates and rows, and leaves selecting to Qt.
"""

from functools import partial

from PySide6.QtCore import QEvent, QItemSelection, QPoint, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip

from tpath_gui.controls.widgets import is_undo_or_redo
from tpath_gui.notices import Notice
from tpath_gui.picture.schedule.columns import PeriodAxis, paint_columns
from tpath_gui.picture.schedule.lanes import paint_lanes
from tpath_gui.picture.schedule.rows import TaskOrGroup, group_of
from tpath_gui.schedule import edits
from tpath_gui.schedule.handles import DateHandle, handles_of, with_handle_at
from tpath_gui.schedule.headings import Headings
from tpath_gui.schedule.planner import Planner
from tpath_gui.schedule.sizing import fit_task_table
from tpath_gui.schedule.task_view import TaskView
from tpath_gui.schedule.tasks import DUE, MODULE, NAME
from tpath_gui.schedule.tips import lane_tip
from tpath_gui.text import tooltip
from tpath_gui.theme import theme

DEADLINE_REACH = 9
"""How near a deadline or a milestone the pointer must be to take it, in pixels."""
DRAG = "drag"
"""The key that merges the edits of one drag into one undo step."""

_LEFT_OF_LANES = 8
_RIGHT_OF_LANES = 4
_OUTSIDE = QPoint(-1, -1)
"""Where a press is taken to have been, so that Qt does not take the rest of its gesture for selecting."""


class Board(TaskView):
    """The tasks and their timeline. `period_asked` says that the user has clicked a period, to edit it."""

    selected = Signal()
    resized = Signal()
    menu_asked = Signal(QPoint)
    period_asked = Signal(int)

    def __init__(self, planner: Planner) -> None:
        super().__init__(planner)
        # What the pointer holds: a mark in a lane, or the row of the task with this number.
        self._drag: DateHandle | int | None = None
        self._pressed_at = QPoint()
        self._before_drag = planner.schedule
        self._played_period: int | None = None
        self._names_only = False
        headings = Headings(planner, self.timeline_strip)
        headings.period_clicked.connect(self.period_asked)
        self.setHorizontalHeader(headings)
        self.setStyleSheet("Board { border: none; border-radius: 0; }")
        self.setMouseTracking(True)
        self.cells.dataChanged.connect(self._fit)
        planner.moved.connect(self._show_frame)
        self.select([])

    @property
    def text_size(self) -> int:
        return self.fontInfo().pixelSize()

    @property
    def columns(self) -> PeriodAxis:
        """Where the periods are. The chart and the overview line up with them."""
        return PeriodAxis.across(self.timeline_strip(0, 1), self.planner.shown)

    def timeline_strip(self, top: float, height: float) -> QRectF:
        """A rectangle as wide as the timeline."""
        left = self.horizontalHeader().length() + _LEFT_OF_LANES
        return QRectF(left, top, self.viewport().width() - left - _RIGHT_OF_LANES, height)

    def set_due(self, task: int, period: int) -> None:
        """Move a deadline, as an undo step."""
        self.move_handle(DateHandle(task), period)

    def move_handle(self, handle: DateHandle, period: int, merge: str | None = None) -> None:
        """Move a deadline or a milestone, as an undo step."""
        shown = self.planner.shown
        move = partial(with_handle_at, handle=handle, period=period)
        if period != handles_of(shown, handle.task).get(handle) and move(shown) != shown:
            self.planner.edit_deadlines(f"Move {handle.name}", move, merge)

    def show_names_only(self, names_only: bool) -> None:
        """Give the timeline the room of the other columns and of the scroll bar, or take it back."""
        self._names_only = names_only
        if names_only:
            self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        else:
            self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        frame = self.planner.frame
        style = theme().colours
        rows = self._rows_in_sight()
        selected = self._selected_rows()
        with QPainter(self.viewport()) as painter:
            for row in rows:
                lane = self._lane(row)
                if isinstance(self.cells.rows[row], str):
                    painter.fillRect(QRectF(0, lane.top(), self.width(), lane.height()), QColor(style.window))
                if row in selected:
                    painter.fillRect(
                        lane.adjusted(-_LEFT_OF_LANES, 0, _RIGHT_OF_LANES, 0), QColor(style.tint)
                    )
                else:
                    painter.fillRect(QRectF(0, lane.bottom() - 1, self.width(), 1), QColor(style.window))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_columns(painter, frame, style, self.timeline_strip(0, self.viewport().height()))
            lanes = self._lane(rows.start).united(self._lane(rows.stop - 1))
            shown = self.cells.rows[rows.start : rows.stop]
            hottest = max(scene.busiest_group_hours for scene in self.planner.scenes)
            folded = [row for row in shown if isinstance(row, str) and self.cells.is_folded(row)]
            paint_lanes(painter, frame, style, lanes, shown, self.text_size - 1, hottest, folded)
        super().paintEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        self._pressed_at = point
        self._before_drag = self.planner.schedule
        self.planner.document.end_gesture()
        is_plain_click = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        control = self._control_at(point)
        if control and is_plain_click:
            self._pressed_at = _OUTSIDE
            control()
            return
        shown = self._shown_at(point)
        drag = self._draggable_at(point)
        if shown is None or self._is_over_cells(point):
            super().mousePressEvent(event)
        elif is_plain_click or self.rowAt(point.y()) not in self._selected_rows():
            is_on_deadline = isinstance(drag, DateHandle) and drag.hours is None
            self.select([shown], DUE if is_on_deadline else NAME)
        self._drag = drag if is_plain_click else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if self._drag is None:
            cursor = deadline_cursor(self._handle_at(point) is not None)
            self.viewport().setCursor(
                Qt.CursorShape.PointingHandCursor if self._control_at(point) else cursor
            )
            if self._is_over_cells(self._pressed_at):
                super().mouseMoveEvent(event)
        elif isinstance(self._drag, DateHandle):
            self.move_handle(self._drag, self.columns.nearest_end(point.x()), DRAG)
        elif self._has_travelled(point):
            self._drag_row(self._drag, point)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if isinstance(self._drag, int) and self._has_travelled(point):
            self._drop_row(self._drag, point)
        self._drag = None
        self.viewport().unsetCursor()
        self.planner.document.end_gesture()
        if not self._is_over_cells(self._pressed_at):
            return
        super().mouseReleaseEvent(event)
        current = self.currentIndex()
        is_in_empty_row = self.rowAt(self._pressed_at.y()) == current.row() == self.cells.rowCount() - 1
        if event.button() == Qt.MouseButton.LeftButton and is_in_empty_row:
            self._edit_current()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        shown = self._shown_at(point)
        handle = self._handle_at(point)
        if self._control_at(point):
            # Its first click has done the work, which a second would undo or repeat.
            self._pressed_at = _OUTSIDE
        elif self._is_over_cells(point):
            super().mouseDoubleClickEvent(event)
        elif handle:
            remove = partial(with_handle_at, handle=handle, period=None)
            self.planner.edit_deadlines(f"Remove {handle.name}", remove)
        elif isinstance(shown, int):
            place = partial(with_handle_at, handle=DateHandle(shown), period=self.columns.at(point.x()))
            self.planner.edit_deadlines("Set Deadline", place)
        elif shown is not None:
            self.cells.fold(shown, not self.cells.is_folded(shown))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_asked.emit(event.globalPos())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and self._drag:
            # No command may run in the middle of a drag.
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._drag is None:
            super().keyPressEvent(event)
        elif event.key() == Qt.Key.Key_Escape or is_undo_or_redo(event):
            self._cancel_drag()

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent) or self._is_over_cells(event.pos()):
            return super().viewportEvent(event)
        shown = self._shown_at(event.pos())
        text = ""
        if shown is not None:
            text = lane_tip(self.planner.frame, shown, self.columns.at(event.x()))
        lane = self._lane(self.rowAt(event.y())).toRect()
        QToolTip.showText(event.globalPos(), tooltip(text), self.viewport(), lane)
        return True

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        self.viewport().update()
        self.selected.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()
        self.resized.emit()

    def _fit(self) -> None:
        left = self.horizontalHeader().length()
        fit_task_table(self, self._names_only)
        if left != self.horizontalHeader().length():
            self.resized.emit()

    def _show_frame(self) -> None:
        """Repaint, and in playback keep the tasks that are being worked on in sight."""
        # The rows must be those of the frame before anything is painted.
        if self.cells.schedule is not self.planner.shown:
            self.cells.refresh()
        self.viewport().update()
        self.horizontalHeader().viewport().update()
        frame = self.planner.frame
        if frame.now == self._played_period:
            return
        self._played_period = frame.now
        # Under modules the work is all over the table, and following it would only make the rows jump.
        if not frame.now or self.cells.is_nested:
            return
        tasks = [task for task, hours_by_period in enumerate(frame.done, 1) if frame.now in hours_by_period]
        if tasks:
            self.scrollTo(self.cells.index_of(tasks[0]), TaskView.ScrollHint.PositionAtCenter)

    def _rows_in_sight(self) -> range:
        """Qt's rows that are in the viewport, without the empty one."""
        empty_row = self.cells.rowCount() - 1
        last = self.rowAt(self.viewport().height())
        end = empty_row if last < 0 else min(last + 1, empty_row)
        return range(max(0, self.rowAt(0)), end)

    def _lane(self, row: int) -> QRectF:
        return self.timeline_strip(self.rowViewportPosition(row), self.rowHeight(row))

    def _is_over_cells(self, point: QPoint) -> bool:
        return self.columnAt(point.x()) >= 0

    def _handle_at(self, point: QPoint) -> DateHandle | None:
        task = self._shown_at(point)
        if not isinstance(task, int) or self._is_over_cells(point):
            return None
        edge = self.columns.edge
        handles = handles_of(self.planner.shown, task)
        nearest = min(handles, key=lambda handle: abs(edge(handles[handle]) - point.x()), default=None)
        if nearest and abs(edge(handles[nearest]) - point.x()) <= DEADLINE_REACH:
            return nearest
        return None

    def _draggable_at(self, point: QPoint) -> DateHandle | int | None:
        shown = self._shown_at(point)
        if isinstance(shown, int) and self.columnAt(point.x()) == NAME:
            return shown
        return self._handle_at(point)

    def _has_travelled(self, point: QPoint) -> bool:
        """Whether the pointer is far enough from the press for this to be a drag, and no unsteady click."""
        return (point - self._pressed_at).manhattanLength() >= QApplication.startDragDistance()

    def _nearest_shown(self, point: QPoint) -> TaskOrGroup:
        row = (point.y() + self.verticalOffset()) // self.rowHeight(0)
        return self.cells.rows[max(0, min(row, len(self.cells.rows) - 2))]

    def _drag_row(self, task: int, point: QPoint) -> None:
        """Move a row towards the pointer as far as its prerequisites allow, and then say what holds it."""
        schedule = self.planner.schedule
        wanted = self._nearest_shown(point)
        if self.cells.is_nested and group_of(schedule, wanted) != group_of(schedule, task):
            self.viewport().setCursor(Qt.CursorShape.DragMoveCursor)
            return
        self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
        if isinstance(wanted, str) or wanted == task:
            return
        first, last = edits.allowed_places(schedule, task)
        place = max(first, min(wanted, last))
        if place == task:
            # This move will be refused, with a message that names the task in the way.
            place = wanted
        if self.planner.edit("Move Task", partial(edits.moved, task=task, place=place), DRAG):
            self._drag = place
            self.select([place])

    def _drop_row(self, task: int, point: QPoint) -> None:
        """A task that is let go under another module joins it."""
        if self.cells.is_nested:
            group = group_of(self.cells.schedule, self._nearest_shown(point))
            step = self.cells.columns[MODULE].step
            self.planner.edit(step, lambda schedule: schedule.with_task(task, group=group), DRAG)

    def _cancel_drag(self) -> None:
        self._drag = None
        self._pressed_at = _OUTSIDE
        self.planner.document.edit("", self._before_drag, merge=DRAG)
        self.planner.noticed.emit(Notice(""))


def deadline_cursor(is_on_deadline: bool) -> Qt.CursorShape:
    """The pointer's shape over a timeline, which shows where a deadline can be dragged."""
    return Qt.CursorShape.SizeHorCursor if is_on_deadline else Qt.CursorShape.ArrowCursor
