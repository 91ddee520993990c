"""The task table, with each task's lane of the timeline beside its row."""

from collections.abc import Iterable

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

from solver.schedules import words
from tpath_gui.controls.widgets import is_undo_or_redo
from tpath_gui.notices import Notice
from tpath_gui.picture.schedule.columns import PeriodAxis, paint_ground, paint_headings
from tpath_gui.picture.schedule.lanes import paint_lanes
from tpath_gui.picture.schedule.scene import ScheduleFrame
from tpath_gui.schedule import edits
from tpath_gui.schedule.cells import ScheduleTable
from tpath_gui.schedule.planner import Planner
from tpath_gui.schedule.tasks import DUE, HOURS, NAME, TaskCells
from tpath_gui.text import tooltip
from tpath_gui.theme import theme

GRIP = 9
_GUTTER = 12
_Select = QItemSelectionModel.SelectionFlag


class Board(ScheduleTable):
    """The lanes are painted to the right of the last column, so that they scroll with the rows."""

    selected = Signal()
    resized = Signal()
    menu_asked = Signal(QPoint)
    period_asked = Signal(int)

    def __init__(self, planner: Planner) -> None:
        self.cells = TaskCells(planner)
        super().__init__(self.cells, "Tasks")
        self.planner = planner
        self._held: tuple[int, int] | None = None
        """The task whose name or deadline is being dragged, and the column that says which."""
        self._pressed, self._untouched = QPoint(), planner.schedule
        self._followed: int | None = None
        self.setHorizontalHeader(_Headings(self))
        self.setStyleSheet("Board { border: none; border-radius: 0; }")
        self.setSelectionBehavior(ScheduleTable.SelectionBehavior.SelectRows)
        self.setMouseTracking(True)
        self.setIconSize(QSize(12, 12))
        self.cells.dataChanged.connect(self._fit)
        planner.moved.connect(self._redraw)
        self.select([])

    @property
    def text_size(self) -> int:
        return self.fontInfo().pixelSize()

    @property
    def tasks(self) -> list[int]:
        """Those that are selected."""
        selection = self.selectionModel().selection()
        spans = map(selection.at, range(selection.count()))
        rows = {row for span in spans for row in range(span.top(), span.bottom() + 1)}
        return sorted(row + 1 for row in rows if row < len(self.planner.shown.tasks))

    @property
    def columns(self) -> PeriodAxis:
        return PeriodAxis.across(self.lanes(0, 1), self.planner.shown)

    def lanes(self, top: float, height: float) -> QRectF:
        """A strip across the timeline."""
        left = self.horizontalHeader().length() + _GUTTER
        return QRectF(left, top, self.viewport().width() - left - 4, height)

    def select(self, tasks: Iterable[int], column: int = NAME) -> None:
        """The first becomes current, and comes into view."""
        cells = [self.cells.index(task - 1, column) for task in tasks]
        selection = QItemSelection()
        for cell in cells:
            selection.select(cell, cell)
        self.selectionModel().setCurrentIndex(
            cells[0] if cells else self.cells.index(0, NAME), _Select.NoUpdate
        )
        self.selectionModel().select(selection, _Select.ClearAndSelect | _Select.Rows)

    def type_into(self, task: int, column: int) -> None:
        self.select([task], column)
        self.setFocus()
        self.edit(self.currentIndex())

    def set_due(self, task: int, period: int, merge: str | None = None) -> None:
        if period != self.planner.shown.tasks[task - 1].due:
            self.planner.edit_deadlines("Move Deadline", lambda s: s.with_task(task, due=period), merge)

    def paintEvent(self, event: QPaintEvent) -> None:
        frame, style, height = self.planner.frame, theme().colours, self.viewport().height()
        first, last = self.rowAt(0) + 1, self.rowAt(height) + 1 or len(frame.schedule.tasks)
        shown, selected = range(max(1, first), min(last, len(frame.schedule.tasks)) + 1), set(self.tasks)
        with QPainter(self.viewport()) as painter:
            for task in shown:
                lane = self._lane(task)
                if task in selected:
                    painter.fillRect(lane.adjusted(-_GUTTER, 0, 4, 0), QColor(style.tint))
                else:
                    painter.fillRect(QRectF(0, lane.bottom() - 1, self.width(), 1), QColor(style.window))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_ground(painter, frame, style, self.lanes(0, height))
            box = self._lane(shown.start).united(self._lane(shown.stop - 1))
            paint_lanes(painter, frame, style, box, shown, self.text_size - 1)
        super().paintEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = point = event.position().toPoint()
        self._untouched = self.planner.schedule
        self.planner.document.end_gesture()
        task, column = self._task_at(point), self.columnAt(point.x())
        plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        if task and column < 0:
            column = DUE if self._on_deadline(point) else -1
            if plain or task not in self.tasks:
                self.select([task], max(column, NAME))
        else:
            super().mousePressEvent(event)
            column = NAME if column == NAME else -1
        self._held = (task, column) if task and plain and column >= 0 else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if self._held is None:
            over = self._on_deadline(point)
            self.viewport().setCursor(Qt.CursorShape.SizeHorCursor if over else Qt.CursorShape.ArrowCursor)
            if self.columnAt(self._pressed.x()) >= 0:
                super().mouseMoveEvent(event)
        elif self._held[1] == DUE:
            task, period = self._held[0], self.columns.nearest_end(point.x())
            self.set_due(task, period, "drag")
        elif (point - self._pressed).manhattanLength() >= QApplication.startDragDistance():
            self._drag_row(self._held[0], point)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._held = None
        self.viewport().unsetCursor()
        self.planner.document.end_gesture()
        if self.columnAt(self._pressed.x()) >= 0:
            super().mouseReleaseEvent(event)
            rows = {self.rowAt(self._pressed.y()), self.currentIndex().row()}
            if event.button() == Qt.MouseButton.LeftButton and rows == {len(self.planner.shown.tasks)}:
                self.edit(self.currentIndex())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if self.columnAt(point.x()) >= 0:
            super().mouseDoubleClickEvent(event)
        elif task := self._task_at(point):
            due = None if self._on_deadline(point) else self.columns.at(point.x())
            step = "Set Deadline" if due else "Remove Deadline"
            self.planner.edit_deadlines(step, lambda schedule: schedule.with_task(task, due=due))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_asked.emit(event.globalPos())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and self._held:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._held:
            if event.key() == Qt.Key.Key_Escape or is_undo_or_redo(event):
                self._held, self._pressed = None, QPoint(-1, -1)
                self.planner.document.edit("", self._untouched, merge="drag")
                self.planner.noticed.emit(Notice(""))
        elif (
            event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
            and self.state() != ScheduleTable.State.EditingState
        ):
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Return goes down a row, as in a spreadsheet; below the last task, to the next one's name."""
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:
            below, last = self.currentIndex().row() + 2, self.cells.rowCount()
            self.select([min(below, last)], NAME if below >= last else self.currentIndex().column())

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and self.columnAt(event.x()) < 0:
            task = self._task_at(event.pos())
            text = _about(self.planner.frame, task) if task else ""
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
        """A few tasks get roomy rows. No width depends on a deadline, so that a drag moves nothing else."""
        metrics, schedule = self.fontMetrics(), self.cells.schedule
        line, digit = metrics.height(), metrics.horizontalAdvance("0")
        spare = (self.height() - self.horizontalHeader().sizeHint().height()) // self.cells.rowCount()
        self.verticalHeader().setDefaultSectionSize(max(line + 6, min(spare, 2 * line + 6)))
        left_over = self.width() - (18 + 7 * len(schedule.periods)) * digit
        longest = sorted((task.name for task in schedule.tasks), key=len)[-8:]
        widest = max(map(metrics.horizontalAdvance, longest), default=0) + 26
        self.setColumnWidth(
            NAME, max(20 * digit, min(widest, self.width() // 3, max(self.width() // 4, left_over)))
        )
        title = metrics.horizontalAdvance(self.cells.columns[HOURS].title)
        self.setColumnWidth(HOURS, min(12 * digit, max(5 * digit, title)) + 14)
        due = metrics.horizontalAdvance(f"{schedule.period_name} {len(schedule.periods)}")
        self.setColumnWidth(DUE, min(12 * digit, due) + 18 + 16 * any(task.locked for task in schedule.tasks))

    def _redraw(self) -> None:
        self.viewport().update()
        self.horizontalHeader().viewport().update()
        frame = self.planner.frame
        if frame.now != self._followed:
            self._followed = frame.now
            working = [row for row, hours in enumerate(frame.done) if frame.now in hours] if frame.now else []
            for row in working[-1:] + working[:1]:
                self.scrollTo(self.cells.index(row, NAME), ScheduleTable.ScrollHint.PositionAtCenter)

    def _lane(self, task: int) -> QRectF:
        return self.lanes(self.rowViewportPosition(task - 1), self.rowHeight(task - 1))

    def _task_at(self, point: QPoint) -> int:
        """0 where there is none."""
        task = self.rowAt(point.y()) + 1
        return task if task <= len(self.planner.shown.tasks) else 0

    def _on_deadline(self, point: QPoint) -> bool:
        task = self._task_at(point)
        due = task and self.planner.shown.tasks[task - 1].due
        return bool(due) and abs(self.columns.edge(due or 0) - point.x()) <= GRIP

    def _drag_row(self, task: int, point: QPoint) -> None:
        """The row follows the pointer as far as its prerequisites allow, and then says what holds it."""
        count = len(self.planner.schedule.tasks)
        wanted = max(1, min(count, (point.y() + self.verticalOffset()) // self.rowHeight(0) + 1))
        first, last = edits.reach(self.planner.schedule, task)
        place = max(first, min(wanted, last))
        self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
        target = wanted if place == task else place
        if target != task and self.planner.edit("Move Task", lambda s: edits.moved(s, task, target), "drag"):
            self._held = place, NAME
            self.select([place])


class _Headings(QHeaderView):
    def __init__(self, board: Board) -> None:
        super().__init__(Qt.Orientation.Horizontal, board)
        self._board = board
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(0, 2 * self.fontMetrics().height() + 8)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        frame, style, box = (
            self._board.planner.frame,
            theme().colours,
            self._board.lanes(0, self.height() - 1),
        )
        with QPainter(self.viewport()) as painter:
            painter.fillRect(QRectF(0, box.bottom(), self.width(), 1), QColor(style.border))
            paint_headings(painter, frame, style, box, self._board.text_size - 1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.position().x() > self.length():
            self._board.period_asked.emit(self._board.columns.at(event.position().x()))


def _about(frame: ScheduleFrame, task: int) -> str:
    schedule = frame.schedule
    due = schedule.tasks[task - 1].due
    lines = [words.deadline(schedule, (task, due)) if due else schedule.task_name(task)]
    for title, shares in (("Planned", frame.planned), ("Done", frame.done)):
        if periods := list(shares[task - 1]):
            ends = dict.fromkeys(words.period(schedule, period) for period in (periods[0], periods[-1]))
            lines.append(f"{title}: {' to '.join(ends)}")
    how = (
        "Drag the diamond to move the deadline, or double-click it to remove it."
        if due
        else "Double-click to set a deadline."
    )
    return "\n".join([*lines, how])
