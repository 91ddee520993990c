"""The Edit menu's commands for the task table."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from solver import InputError
from solver.schedules import Schedule
from tpath_gui.notices import Notice
from tpath_gui.schedule import clipboard, edits
from tpath_gui.schedule.board import Board
from tpath_gui.schedule.phrases import task_names
from tpath_gui.schedule.tasks import DUE, NAME
from tpath_gui.text import counted

TableReader = Callable[[str, Callable[[Schedule], object]], object]
"""Reads a table's text, and hands on the schedule with those tasks at its end."""


class TaskEditing:
    """What the Edit menu does to the tasks that are selected on a board."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.planner = board.planner

    @property
    def tasks(self) -> list[int]:
        """The selected tasks."""
        return self.board.selected_tasks

    @property
    def has_deadline(self) -> bool:
        """Whether any selected task has a deadline in sight."""
        tasks = self.planner.shown.tasks
        return any(tasks[task - 1].due for task in self.tasks)

    def add_task(self) -> None:
        """Add a task under the selection, or else at the end, ready to be named."""
        is_on_a_module = self.board.current_group and not self.board.current_task
        if is_on_a_module and self.board.current_group in self.planner.schedule.groups:
            self.board.add_task_to(self.board.current_group)
            return
        order = edits.task_numbers(self.planner.schedule)
        above = max(self.tasks, default=len(order))

        def add(schedule: Schedule) -> Schedule:
            blank = edits.blank_task(schedule, below=above)
            return schedule.rearranged([*order[:above], blank, *order[above:]])

        if self.planner.edit("Add Task", add):
            self.board.type_into(above + 1, NAME)

    def delete(self) -> None:
        """Delete the selected tasks, or in the Due column only their deadlines."""
        if self.board.currentIndex().column() == DUE:
            self.clear_deadlines()
        else:
            self.delete_tasks()

    def delete_tasks(self) -> None:
        """Delete the selected tasks, and say which others lose a prerequisite by it."""
        schedule = self.planner.schedule
        deleted = set(self.tasks)
        others = [number for number in edits.task_numbers(schedule) if number not in deleted]
        unlinked = [n for n in others if not deleted.isdisjoint(schedule.tasks[n - 1].prerequisites)]
        self._remove_selected("Delete")
        if unlinked:
            self.planner.noticed.emit(Notice(f"A prerequisite is gone for {task_names(schedule, unlinked)}."))

    def clear_deadlines(self) -> None:
        clear = partial(edits.with_tasks, tasks=set(self.tasks), due=None)
        self.planner.edit_deadlines("Remove Deadline", clear)

    def move_task(self, by: int) -> None:
        """Move the one selected task down by so many rows."""
        (task,) = self.tasks
        place = self.board.neighbour(task, by)
        if place is None:
            return
        column = self.board.currentIndex().column()
        if self.planner.edit("Move Task", partial(edits.moved, task=task, place=place)):
            self.board.select([place], column)

    def move_deadline(self, by: int) -> None:
        """Make the one selected task due so many periods later. If it has no deadline, it gets one."""
        (task,) = self.tasks
        schedule = self.planner.shown
        last = len(schedule.periods)
        due = schedule.tasks[task - 1].due or last + 1
        self.board.set_due(task, max(1, min(due + by, last)))

    def copy(self) -> None:
        """Copy the selected tasks: whole for T-Path, and as a table for other programs."""
        schedule = self.planner.schedule
        contents = QMimeData()
        contents.setData(clipboard.TASKS_TYPE, clipboard.copied_tasks(schedule, self.tasks))
        contents.setText(clipboard.task_table(schedule, self.tasks))
        QGuiApplication.clipboard().setMimeData(contents)

    def cut(self) -> None:
        self.copy()
        self._remove_selected("Cut")

    def paste(self, contents: QMimeData, read_table: TableReader) -> None:
        """Paste copied tasks, or a table's rows as new ones. A cell or a column of figures fills down."""
        if contents.hasFormat(clipboard.TASKS_TYPE):
            self._paste_tasks(bytes(contents.data(clipboard.TASKS_TYPE).data()))
            return
        text = contents.text()
        if not text.strip():
            raise InputError("the clipboard holds no text")
        cell = self.board.currentIndex()
        lines = [line.strip() for line in text.splitlines()]
        is_one_column = "\t" not in text
        is_on_a_figure = cell.column() != NAME and bool(self.board.current_task)
        if is_one_column and (is_on_a_figure or len(lines) == 1):
            self.board.cells.fill_down(cell, lines)
        else:
            read_table(text, self._insert)

    def _insert(self, pasted: Schedule) -> None:
        """Take the schedule with a table's tasks at its end, and put those under the selection."""
        old = edits.task_numbers(self.planner.schedule)
        new = edits.task_numbers(pasted)[len(old) :]
        above = self._task_above_pasted(pasted, len(old))
        order = [*old[:above], *new, *old[above:]]
        self.planner.document.edit(f"Paste {counted(len(new), 'Task')}", pasted.rearranged(order))
        self.board.select(range(above + 1, above + len(new) + 1) if old else [])

    def _remove_selected(self, verb: str) -> None:
        tasks = self.tasks
        step = f"{verb} {counted(len(tasks), 'Task')}"
        self.planner.edit(step, partial(edits.without_tasks, tasks=set(tasks)))
        self.board.select(tasks[:1])

    def _paste_tasks(self, copied: bytes) -> None:
        schedule = self.planner.schedule
        pasted = clipboard.with_copied_tasks(schedule, copied, max(self.tasks, default=len(schedule.tasks)))
        self.planner.document.edit(f"Paste {counted(len(pasted.tasks), 'Task')}", pasted.schedule)
        self.board.select(pasted.tasks)
        self.planner.noticed.emit(Notice("\n".join(pasted.notes), "warning"))

    def _task_above_pasted(self, pasted: Schedule, last_old: int) -> int:
        """The task that pasted rows go under: the last selected, unless they need one further down."""
        last_selected = max(self.tasks, default=last_old)
        for task in pasted.tasks[last_old:]:
            if any(last_selected < needed <= last_old for needed in task.prerequisites):
                return last_old
        return last_selected
