"""The task table, with each task's lane of the timeline beside its row.

The lanes are painted to the right of the table's last column, so that they scroll with the rows. Qt handles
the pointer over the cells, and this module over the lanes. Tasks count from 1, and Qt's rows from 0.
"""

from collections.abc import Iterable
from functools import partial
from typing import Literal, NamedTuple

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QPoint, QRectF, QSize, Qt, Signal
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
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QHeaderView, QToolTip, QWidget

from tpath_gui.controls.widgets import is_undo_or_redo
from tpath_gui.notices import Notice
from tpath_gui.picture.schedule.columns import PeriodAxis, paint_columns, paint_headings
from tpath_gui.picture.schedule.lanes import paint_lanes
from tpath_gui.schedule import edits
from tpath_gui.schedule.cells import ScheduleTable
from tpath_gui.schedule.planner import Planner
from tpath_gui.schedule.sizing import fit_task_table
from tpath_gui.schedule.tasks import DUE, NAME, TaskCells
from tpath_gui.schedule.tips import lane_tip
from tpath_gui.text import tooltip
from tpath_gui.theme import theme

DEADLINE_REACH = 9
"""How near a deadline the pointer must be to take it, in pixels."""
DRAG = "drag"
"""The key that merges the edits of one drag into one undo step."""

_LEFT_OF_LANES = 12
_RIGHT_OF_LANES = 4
_Select = QItemSelectionModel.SelectionFlag


class _Drag(NamedTuple):
    """The task that the pointer holds, and which part of it."""

    task: int
    part: Literal["row", "deadline"]


class Board(ScheduleTable):
    """The tasks and their timeline. `period_asked` says that the user has clicked a period, to edit it."""

    selected = Signal()
    resized = Signal()
    menu_asked = Signal(QPoint)
    period_asked = Signal(int)

    def __init__(self, planner: Planner) -> None:
        super().__init__(TaskCells(planner), "Tasks")
        self.planner = planner
        self._drag: _Drag | None = None
        self._pressed_at = QPoint()
        self._before_drag = planner.schedule
        self._played_period: int | None = None
        self.setHorizontalHeader(_Headings(self))
        self.setStyleSheet("Board { border: none; border-radius: 0; }")
        self.setSelectionBehavior(ScheduleTable.SelectionBehavior.SelectRows)
        self.setMouseTracking(True)
        self.setIconSize(QSize(12, 12))
        self.cells.dataChanged.connect(self._fit)
        planner.moved.connect(self._show_frame)
        self.select([])

    @property
    def text_size(self) -> int:
        return self.fontInfo().pixelSize()

    @property
    def selected_tasks(self) -> list[int]:
        selection = self.selectionModel().selection()
        rows: set[int] = set()
        for span in map(selection.at, range(selection.count())):
            rows.update(range(span.top(), span.bottom() + 1))
        return sorted(row + 1 for row in rows if row < len(self.planner.shown.tasks))

    @property
    def columns(self) -> PeriodAxis:
        """Where the periods are. The chart and the overview line up with them."""
        return PeriodAxis.across(self.timeline_strip(0, 1), self.planner.shown)

    def timeline_strip(self, top: float, height: float) -> QRectF:
        """A rectangle as wide as the timeline."""
        left = self.horizontalHeader().length() + _LEFT_OF_LANES
        return QRectF(left, top, self.viewport().width() - left - _RIGHT_OF_LANES, height)

    def select(self, tasks: Iterable[int], column: int = NAME) -> None:
        """Select these tasks only. The first becomes current, and comes into view."""
        cells = [self.cells.index(task - 1, column) for task in tasks]
        selection = QItemSelection()
        for cell in cells:
            selection.select(cell, cell)
        current = cells[0] if cells else self.cells.index(0, NAME)
        self.selectionModel().setCurrentIndex(current, _Select.NoUpdate)
        self.selectionModel().select(selection, _Select.ClearAndSelect | _Select.Rows)

    def type_into(self, task: int, column: int) -> None:
        """Open a cell's editor."""
        self.select([task], column)
        self.setFocus()
        self.edit(self.currentIndex())

    def set_due(self, task: int, period: int, merge: str | None = None) -> None:
        """Move a deadline, as an undo step."""
        if period != self.planner.shown.tasks[task - 1].due:
            self.planner.edit_deadlines("Move Deadline", lambda old: old.with_task(task, due=period), merge)

    def paintEvent(self, event: QPaintEvent) -> None:
        frame = self.planner.frame
        style = theme().colours
        tasks = self._tasks_in_sight()
        selected = set(self.selected_tasks)
        with QPainter(self.viewport()) as painter:
            for task in tasks:
                lane = self._lane(task)
                if task in selected:
                    painter.fillRect(
                        lane.adjusted(-_LEFT_OF_LANES, 0, _RIGHT_OF_LANES, 0), QColor(style.tint)
                    )
                else:
                    painter.fillRect(QRectF(0, lane.bottom() - 1, self.width(), 1), QColor(style.window))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_columns(painter, frame, style, self.timeline_strip(0, self.viewport().height()))
            lanes = self._lane(tasks.start).united(self._lane(tasks.stop - 1))
            paint_lanes(painter, frame, style, lanes, tasks, self.text_size - 1)
        super().paintEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        self._pressed_at = point
        self._before_drag = self.planner.schedule
        self.planner.document.end_gesture()
        task = self._task_at(point)
        is_plain_click = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        drag = self._draggable_at(point)
        if not task or self._is_over_cells(point):
            super().mousePressEvent(event)
        elif is_plain_click or task not in self.selected_tasks:
            self.select([task], DUE if self._is_on_deadline(point) else NAME)
        self._drag = drag if is_plain_click else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if self._drag is None:
            self.viewport().setCursor(deadline_cursor(self._is_on_deadline(point)))
            if self._is_over_cells(self._pressed_at):
                super().mouseMoveEvent(event)
        elif self._drag.part == "deadline":
            self.set_due(self._drag.task, self.columns.nearest_end(point.x()), DRAG)
        elif (point - self._pressed_at).manhattanLength() >= QApplication.startDragDistance():
            self._drag_row(self._drag.task, point)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._drag = None
        self.viewport().unsetCursor()
        self.planner.document.end_gesture()
        if not self._is_over_cells(self._pressed_at):
            return
        super().mouseReleaseEvent(event)
        empty_row = len(self.planner.shown.tasks)
        is_in_empty_row = self.rowAt(self._pressed_at.y()) == self.currentIndex().row() == empty_row
        if event.button() == Qt.MouseButton.LeftButton and is_in_empty_row:
            self.edit(self.currentIndex())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        task = self._task_at(point)
        if self._is_over_cells(point):
            super().mouseDoubleClickEvent(event)
        elif self._is_on_deadline(point):
            self.planner.edit_deadlines("Remove Deadline", lambda old: old.with_task(task, due=None))
        elif task:
            period = self.columns.at(point.x())
            self.planner.edit_deadlines("Set Deadline", lambda old: old.with_task(task, due=period))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_asked.emit(event.globalPos())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and self._drag:
            # No command may run in the middle of a drag.
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_return = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if self._drag:
            if event.key() == Qt.Key.Key_Escape or is_undo_or_redo(event):
                self._cancel_drag()
        elif is_return and self.state() != ScheduleTable.State.EditingState:
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Return goes down a row, as in a spreadsheet; below the last task, to the next one's name."""
        super().closeEditor(editor, hint)
        if hint != QAbstractItemDelegate.EndEditHint.SubmitModelCache:
            return
        edited_task = self.currentIndex().row() + 1
        task_to_add = self.cells.rowCount()
        if edited_task + 1 < task_to_add:
            self.select([edited_task + 1], self.currentIndex().column())
        else:
            self.select([task_to_add], NAME)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and not self._is_over_cells(event.pos()):
            task = self._task_at(event.pos())
            text = lane_tip(self.planner.frame, task) if task else ""
            QToolTip.showText(event.globalPos(), tooltip(text), self.viewport(), self._lane(task).toRect())
            return True
        return super().viewportEvent(event)

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        self.viewport().update()
        self.selected.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()
        self.resized.emit()

    def _fit(self) -> None:
        fit_task_table(self)

    def _show_frame(self) -> None:
        """Repaint, and in playback keep the tasks that are being worked on in sight."""
        self.viewport().update()
        self.horizontalHeader().viewport().update()
        frame = self.planner.frame
        if frame.now == self._played_period:
            return
        self._played_period = frame.now
        if not frame.now:
            return
        rows = [row for row, hours_by_period in enumerate(frame.done) if frame.now in hours_by_period]
        if rows:
            self.scrollTo(self.cells.index(rows[0], NAME), ScheduleTable.ScrollHint.PositionAtCenter)

    def _tasks_in_sight(self) -> range:
        first = max(1, self.rowAt(0) + 1)
        last = self._task_at(QPoint(0, self.viewport().height())) or len(self.planner.shown.tasks)
        return range(first, last + 1)

    def _lane(self, task: int) -> QRectF:
        return self.timeline_strip(self.rowViewportPosition(task - 1), self.rowHeight(task - 1))

    def _task_at(self, point: QPoint) -> int:
        """The task in whose row or lane a point lies, or 0 if there is none."""
        task = self.rowAt(point.y()) + 1
        return task if task <= len(self.planner.shown.tasks) else 0

    def _is_over_cells(self, point: QPoint) -> bool:
        return self.columnAt(point.x()) >= 0

    def _is_on_deadline(self, point: QPoint) -> bool:
        task = self._task_at(point)
        if not task:
            return False
        due = self.planner.shown.tasks[task - 1].due
        return due is not None and abs(self.columns.edge(due) - point.x()) <= DEADLINE_REACH

    def _draggable_at(self, point: QPoint) -> _Drag | None:
        task = self._task_at(point)
        if task and self.columnAt(point.x()) == NAME:
            return _Drag(task, "row")
        if not self._is_over_cells(point) and self._is_on_deadline(point):
            return _Drag(task, "deadline")
        return None

    def _drag_row(self, task: int, point: QPoint) -> None:
        """Move a row towards the pointer as far as its prerequisites allow, and then say what holds it."""
        schedule = self.planner.schedule
        self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
        pointed = (point.y() + self.verticalOffset()) // self.rowHeight(0) + 1
        wanted = max(1, min(pointed, len(schedule.tasks)))
        if wanted == task:
            return
        first, last = edits.allowed_places(schedule, task)
        place = max(first, min(wanted, last))
        if place == task:
            # This move will be refused, with a message that names the task in the way.
            place = wanted
        if self.planner.edit("Move Task", partial(edits.moved, task=task, place=place), DRAG):
            self._drag = _Drag(place, "row")
            self.select([place])

    def _cancel_drag(self) -> None:
        self._drag = None
        # A point outside the cells, so that Qt does not take the rest of the gesture for selecting.
        self._pressed_at = QPoint(-1, -1)
        self.planner.document.edit("", self._before_drag, merge=DRAG)
        self.planner.noticed.emit(Notice(""))


def deadline_cursor(is_on_deadline: bool) -> Qt.CursorShape:
    """The pointer's shape over a timeline, which shows where a deadline can be dragged."""
    return Qt.CursorShape.SizeHorCursor if is_on_deadline else Qt.CursorShape.ArrowCursor


class _Headings(QHeaderView):
    """The table's header, which goes on over the timeline with the periods' headings."""

    def __init__(self, board: Board) -> None:
        super().__init__(Qt.Orientation.Horizontal, board)
        self._board = board
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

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
