"""The table of tasks: selecting and typing in it, and the controls in its cells.

Tasks count from 1 in the document's order, which need not be that of Qt's rows: `TaskCells` knows both.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QWidget

from solver.schedules import Schedule
from tpath_gui.picture.schedule.rows import TaskOrGroup, group_of, stretches
from tpath_gui.schedule import edits
from tpath_gui.schedule.cells import ScheduleTable
from tpath_gui.schedule.planner import Planner
from tpath_gui.schedule.task_delegate import FOLD_WIDTH, TICK_WIDTH, TaskDelegate
from tpath_gui.schedule.tasks import DUE, LOCKED, NAME, SPLITS, TaskCells

_Select = QItemSelectionModel.SelectionFlag


class TaskView(ScheduleTable):
    """The rows of modules and tasks. `Board` adds the timeline and the pointer's gestures."""

    cells: TaskCells

    def __init__(self, planner: Planner) -> None:
        super().__init__(TaskCells(planner), "Tasks")
        self.planner = planner
        self.setItemDelegate(TaskDelegate(self.cells, self))
        self.setSelectionBehavior(ScheduleTable.SelectionBehavior.SelectRows)

    @property
    def selected_tasks(self) -> list[int]:
        """The selected tasks. The row of a folded module stands for those that it hides."""
        tasks: list[int] = []
        for shown in map(self.cells.shown_in, self._selected_rows()):
            if isinstance(shown, int):
                tasks.append(shown)
            elif shown is not None and self.cells.is_folded(shown):
                tasks += self.cells.members[shown]
        return sorted(tasks)

    @property
    def current_task(self) -> int:
        """The task of the current cell, or 0 if its row has none."""
        shown = self.cells.shown_in(self.currentIndex().row())
        return shown if isinstance(shown, int) else 0

    @property
    def current_group(self) -> str:
        """The module of the current cell."""
        shown = self.cells.shown_in(self.currentIndex().row())
        return "" if shown is None else group_of(self.cells.schedule, shown)

    def neighbour(self, task: int, by: int) -> int | None:
        """The task so many rows further down, but not under another module. None if there is none."""
        schedule = self.cells.schedule
        tasks = edits.task_numbers(schedule)
        if self.cells.is_nested:
            tasks = self.cells.members[group_of(schedule, task)]
        place = tasks.index(task) + by
        return tasks[place] if 0 <= place < len(tasks) else None

    def select(self, rows: Iterable[TaskOrGroup], column: int = NAME) -> None:
        """Select these tasks or modules only, and unfold to show them. The first becomes current."""
        rows = list(rows)
        tasks = self.cells.schedule.tasks
        for group in {tasks[row - 1].group for row in rows if isinstance(row, int) and row <= len(tasks)}:
            self.cells.fold(group, False)
        cells = [self.cells.index_of(row, column) for row in rows]
        selection = QItemSelection()
        # Qt compares each range of a selection with every other, so neighbouring rows share one.
        for first, last in stretches(sorted(cell.row() for cell in cells if cell.isValid())):
            selection.select(self.cells.index(first, column), self.cells.index(last, column))
        current = cells[0] if cells else self.cells.index(0, NAME)
        self.selectionModel().setCurrentIndex(current, _Select.NoUpdate)
        self.selectionModel().select(selection, _Select.ClearAndSelect | _Select.Rows)

    def type_into(self, task: int, column: int) -> None:
        """Open a cell's editor."""
        self.select([task], column)
        self.setFocus()
        self.edit(self.currentIndex())

    def add_task_to(self, group: str) -> None:
        """Add a task under the last of a module, ready to be named."""
        above = self.cells.members[group][-1]

        def add(schedule: Schedule) -> Schedule:
            order = edits.task_numbers(schedule)
            task = replace(edits.blank_task(schedule), group=group)
            return schedule.rearranged([*order[:above], task, *order[above:]])

        if self.planner.edit("Add Task", add):
            self.type_into(above + 1, NAME)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        shown = self.cells.shown_in(self.currentIndex().row())
        is_on_group = isinstance(shown, str) and self.currentIndex().column() == NAME
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.state() != ScheduleTable.State.EditingState:
            if isinstance(shown, str) and self.currentIndex().column() == DUE:
                self.add_task_to(shown)
            else:
                self._edit_current()
        elif is_on_group and key == Qt.Key.Key_Left:
            self.cells.fold(self.current_group, True)
        elif is_on_group and key == Qt.Key.Key_Right and self.cells.is_folded(self.current_group):
            self.cells.fold(self.current_group, False)
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Return goes down to the next task, as in a spreadsheet; below the last, to the next one's name."""
        super().closeEditor(editor, hint)
        if hint != QAbstractItemDelegate.EndEditHint.SubmitModelCache:
            return
        current = self.currentIndex()
        below = (shown for shown in self.cells.rows[current.row() + 1 : -1] if isinstance(shown, int))
        task = next(below, None)
        if task:
            self.select([task], current.column())
        else:
            self.select(self.cells.rows[-1:], NAME)

    def _edit_current(self) -> None:
        if self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable:
            self.edit(self.currentIndex())

    def _selected_rows(self) -> set[int]:
        selection = self.selectionModel().selection()
        rows: set[int] = set()
        for span in map(selection.at, range(selection.count())):
            rows.update(range(span.top(), span.bottom() + 1))
        return rows

    def _shown_at(self, point: QPoint) -> TaskOrGroup | None:
        """The task or the module in whose row or lane a point lies."""
        return self.cells.shown_in(self.rowAt(point.y()))

    def _control_at(self, point: QPoint) -> Callable[[], object] | None:
        """What a click here does, if it is on a switch, or on a module's arrow, tick or Add task."""
        cells = self.cells
        cell = self.indexAt(point)
        shown = cells.shown_in(cell.row())
        if isinstance(shown, int) and cell.column() in (LOCKED, SPLITS):
            return partial(cells.enter, cell, not cells.value(cell))
        if not isinstance(shown, str):
            return None
        is_left_out = shown in cells.schedule.left_out
        fold_width = FOLD_WIDTH if cells.is_nested else 0
        if point.x() < fold_width:
            return partial(cells.fold, shown, not cells.is_folded(shown))
        if point.x() < fold_width + TICK_WIDTH:
            return partial(cells.set_taken, shown, is_left_out)
        if cell.column() == DUE and not is_left_out:
            return partial(self.add_task_to, shown)
        return None
