"""The Edit menu's commands for the task table."""

import csv
import io
from functools import partial

from PySide6.QtGui import QGuiApplication

from solver import InputError
from solver.formats.choices import Report
from solver.schedules import Schedule
from solver.schedules.task_lists import with_pasted
from tpath_gui.notices import Notice
from tpath_gui.schedule import edits
from tpath_gui.schedule.board import Board
from tpath_gui.schedule.tasks import DUE, HOURS, NAME
from tpath_gui.text import counted, sentence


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

    @property
    def is_proposed(self) -> bool:
        """Whether one task is selected, and the chosen deadlines have one for it."""
        row = self.planner.advice.row
        tasks = self.tasks
        if row is None or len(tasks) != 1:
            return False
        return any(deadline.task == tasks[0] for deadline in row.deadlines)

    def add_task(self) -> None:
        """Add a task under the selection, or else at the end, ready to be named."""
        order = edits.task_numbers(self.planner.schedule)
        above = max(self.tasks, default=len(order))

        def add(schedule: Schedule) -> Schedule:
            return schedule.rearranged([*order[:above], edits.blank_task(schedule), *order[above:]])

        if self.planner.edit("Add Task", add):
            self.board.type_into(above + 1, NAME)

    def delete(self) -> None:
        """Delete the selected tasks, or in the Due column only their deadlines."""
        if self.board.currentIndex().column() == DUE:
            self.clear_deadlines()
        else:
            self.delete_tasks()

    def delete_tasks(self) -> None:
        tasks = self.tasks
        step = f"Delete {counted(len(tasks), 'Task')}"
        self.planner.edit(step, partial(edits.without_tasks, tasks=set(tasks)))
        self.board.select(tasks[:1])

    def clear_deadlines(self) -> None:
        clear = partial(edits.with_tasks, tasks=set(self.tasks), due=None)
        self.planner.edit_deadlines("Remove Deadline", clear)

    def move_task(self, by: int) -> None:
        """Move the one selected task down by so many rows."""
        (task,) = self.tasks
        place = task + by
        if not 1 <= place <= len(self.planner.schedule.tasks):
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
        """Copy the selected tasks as a spreadsheet's rows, which Paste reads too."""
        cells = self.board.cells
        columns = [cells.columns[column] for column in (NAME, HOURS, DUE)]
        text = io.StringIO()
        writer = csv.writer(text, "excel-tab", lineterminator="\n")
        for task in self.tasks:
            writer.writerow(column.read(cells.schedule, task) for column in columns)
        QGuiApplication.clipboard().setText(text.getvalue())

    def cut(self) -> None:
        self.copy()
        self.delete_tasks()

    def paste(self, text: str) -> None:
        """Paste rows as new tasks. One cell, or a column of hours or due dates, fills the current column."""
        if not text.strip():
            raise InputError("the clipboard holds no text")
        cell = self.board.currentIndex()
        lines = [line.strip() for line in text.splitlines()]
        is_one_column = "\t" not in text
        is_on_a_figure = cell.column() != NAME and cell.row() < len(self.planner.schedule.tasks)
        if is_one_column and (is_on_a_figure or len(lines) == 1):
            self.board.cells.fill_down(cell, lines)
        else:
            self._paste_rows(text)

    def _paste_rows(self, text: str) -> None:
        report = Report()
        old = edits.task_numbers(self.planner.schedule)
        pasted = with_pasted(self.planner.schedule, text, report)
        new = edits.task_numbers(pasted)[len(old) :]
        above = self._task_above_pasted(pasted, len(old))
        notes = report.notes
        if not old and pasted.due_dates:
            # The first tasks of a schedule say how long it is.
            pasted = pasted.with_periods(max(due.period for due in pasted.due_dates))
            notes = [note for note in notes if note.choice != "periods"]
        order = [*old[:above], *new, *old[above:]]
        self.planner.document.edit(f"Paste {counted(len(new), 'Task')}", pasted.rearranged(order))
        if old:
            self.board.select(range(above + 1, above + len(new) + 1))
        else:
            self.board.select([])
        self.planner.noticed.emit(Notice(" ".join(sentence(note.text) for note in notes)))

    def _task_above_pasted(self, pasted: Schedule, last_old: int) -> int:
        """The task that pasted rows go under: the last selected, unless they need one further down."""
        last_selected = max(self.tasks, default=last_old)
        for task in pasted.tasks[last_old:]:
            if any(last_selected < needed <= last_old for needed in task.prerequisites):
                return last_old
        return last_selected
