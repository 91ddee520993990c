"""The Edit menu's commands for the task table."""

import csv
import io
from functools import partial

from PySide6.QtGui import QGuiApplication

from solver import InputError
from solver.formats.choices import Report
from solver.schedules.task_lists import with_pasted
from tpath_gui.notices import Notice
from tpath_gui.schedule import edits
from tpath_gui.schedule.board import Board
from tpath_gui.schedule.tasks import DUE, HOURS, NAME, blank_task
from tpath_gui.text import counted, sentence


class Editing:
    def __init__(self, board: Board) -> None:
        self.board, self.planner = board, board.planner

    @property
    def tasks(self) -> list[int]:
        return self.board.tasks

    @property
    def has_deadline(self) -> bool:
        return any(due.task in self.tasks for due in self.planner.shown.due_dates) if self.tasks else False

    @property
    def is_proposed(self) -> bool:
        row = self.planner.advice.row
        return row is not None and self.tasks in ([due.task] for due in row.deadlines)

    def add_task(self) -> None:
        """Under the selection, or else at the end."""
        order = edits.numbers(self.planner.schedule)
        place = max(self.tasks, default=len(order))
        if self.planner.edit(
            "Add Task", lambda s: s.rearranged([*order[:place], blank_task(s), *order[place:]])
        ):
            self.board.type_into(place + 1, NAME)

    def delete(self) -> None:
        """In the Due column, only the deadlines go."""
        if self.board.currentIndex().column() == DUE:
            self.clear_deadlines()
        else:
            self.delete_tasks()

    def delete_tasks(self) -> None:
        tasks = self.tasks
        self.planner.edit(f"Delete {counted(len(tasks), 'Task')}", partial(edits.without, tasks=set(tasks)))
        self.board.select(tasks[:1])

    def clear_deadlines(self) -> None:
        self.planner.edit_deadlines(
            "Remove Deadline", partial(edits.with_tasks, tasks=set(self.tasks), due=None)
        )

    def move_task(self, by: int) -> None:
        (task,), column = self.tasks, self.board.currentIndex().column()
        inside = 1 <= task + by <= len(self.planner.schedule.tasks)
        if inside and self.planner.edit("Move Task", lambda schedule: edits.moved(schedule, task, task + by)):
            self.board.select([task + by], column)

    def move_deadline(self, by: int) -> None:
        """A task without one gets it at the end."""
        (task,), schedule = self.tasks, self.planner.shown
        last = len(schedule.periods)
        self.board.set_due(task, max(1, min(last, (schedule.tasks[task - 1].due or last + 1) + by)))

    def copy(self) -> None:
        """As a spreadsheet's rows, which Paste reads too."""
        cells, text = self.board.cells, io.StringIO()
        rows = [
            [cells.columns[c].read(cells.schedule, task) for c in (NAME, HOURS, DUE)] for task in self.tasks
        ]
        csv.writer(text, "excel-tab", lineterminator="\n").writerows(rows)
        QGuiApplication.clipboard().setText(text.getvalue())

    def cut(self) -> None:
        self.copy()
        self.delete_tasks()

    def paste(self, text: str) -> None:
        """Rows become new tasks. One cell, or a column of hours or due dates, fills the current column."""
        if not text.strip():
            raise InputError("the clipboard holds no text")
        cell, lines = self.board.currentIndex(), [line.strip() for line in text.splitlines()]
        figures = cell.column() != NAME and cell.row() < len(self.planner.schedule.tasks)
        if "\t" not in text and (figures or len(lines) == 1):
            self.board.cells.enter(cell.row() + 1, cell.column(), lines)
        else:
            self._paste_rows(text)

    def _paste_rows(self, text: str) -> None:
        """They go under the selection, unless they need a task further down."""
        report, old = Report(), edits.numbers(self.planner.schedule)
        pasted = with_pasted(self.planner.schedule, text, report)
        new, place = edits.numbers(pasted)[len(old) :], max(self.tasks, default=len(old))
        if any(place < need <= len(old) for task in pasted.tasks[len(old) :] for need in task.prerequisites):
            place = len(old)
        notes = report.notes
        if not old and pasted.due_dates:
            # The first tasks of a schedule say how long it is.
            pasted = pasted.with_periods(max(due.period for due in pasted.due_dates))
            notes = [note for note in notes if note.choice != "periods"]
        self.planner.document.edit(
            f"Paste {counted(len(new), 'Task')}", pasted.rearranged([*old[:place], *new, *old[place:]])
        )
        self.board.select(range(place + 1, place + len(new) + 1) if old else [])
        self.planner.noticed.emit(Notice(" ".join(sentence(note.text) for note in notes)))
