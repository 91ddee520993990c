"""The two tables of the Task panel: one task's prerequisites, and its milestones."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil

from PySide6.QtCore import Signal

from solver import InputError
from solver.model.numbers import Number, format_number
from solver.schedules import Schedule, Task, words
from solver.schedules.free.changes import present_due
from solver.schedules.model import PartDue
from solver.schedules.task_lists import period_of
from tpath_gui.controls.tables import Index
from tpath_gui.schedule import edits
from tpath_gui.schedule.cells import ScheduleCells, ScheduleColumn
from tpath_gui.schedule.panels.task_fields import when_due
from tpath_gui.theme import theme

WAITS_COLUMN = 2

_FIRST_MILESTONES = (Fraction(1, 2), Fraction(1, 4), Fraction(3, 4))
"""The parts of a task that new milestones ask for, in turn, until their hours are typed."""


class OneTaskCells(ScheduleCells):
    """A table about one task."""

    number = 0

    def show_task(self, number: int) -> None:
        """Be about the task of this number, or with 0 be empty."""
        if number != self.number:
            self.number = number
            self.refresh()

    @property
    def task(self) -> Task | None:
        tasks = self.schedule.tasks
        return tasks[self.number - 1] if 1 <= self.number <= len(tasks) else None


class PrerequisiteCells(OneTaskCells):
    """The tasks above the task, the nearest first. In free order those below it follow."""

    task_moved = Signal(int)
    """The task has gone under a new prerequisite, and has this number now."""

    def enter(self, index: Index, entry: str | bool) -> bool:
        other = self._other(index.row() + 1)
        before = self.planner.schedule
        number = self.number
        taken = super().enter(index, entry)
        if taken and other > number:
            self.task_moved.emit(edits.order_with_task_under(before, number, other).index(number) + 1)
        return taken

    def describe_columns(self) -> Sequence[ScheduleColumn]:
        needs_tip = "That task is finished before this one is begun"
        waits_tip = "This task begins in a later period, as when it waits for feedback"
        return [
            ScheduleColumn("Other task", "", self._name),
            ScheduleColumn(
                "Needs", needs_tip, self._needs, self._set_needs, "Set Prerequisite", check_boxes=True
            ),
            ScheduleColumn("Waits", waits_tip, self._waits, self._set_waits, "Set Wait", check_boxes=True),
        ]

    def count_rows(self) -> int:
        if self.task is None:
            return 0
        if self.schedule.order == "free":
            return len(self.schedule.tasks) - 1
        return self.number - 1

    def _other(self, row: int) -> int:
        """The task in a row."""
        return self.number - row if row < self.number else row + 1

    def _name(self, schedule: Schedule, row: int) -> str:
        return words.task(schedule, self._other(row))

    def _needs(self, schedule: Schedule, row: int) -> bool:
        return self._other(row) in schedule.tasks[self.number - 1].prerequisites

    def _set_needs(self, schedule: Schedule, row: int, needs: bool) -> Schedule:
        return edits.with_prerequisite(schedule, self.number, self._other(row), "after" if needs else None)

    def _waits(self, schedule: Schedule, row: int) -> bool:
        return self._other(row) in schedule.tasks[self.number - 1].waits_for

    def _set_waits(self, schedule: Schedule, row: int, waits: bool) -> Schedule:
        return edits.with_prerequisite(
            schedule, self.number, self._other(row), "waits_for" if waits else "after"
        )


class MilestoneCells(OneTaskCells):
    """The task's milestones. Typing in the empty last row adds one, and emptying a cell removes one."""

    def describe_columns(self) -> Sequence[ScheduleColumn]:
        unit = words.sentence(self.schedule.unit or "effort")
        return [
            ScheduleColumn(
                "By",
                "Type a day or a period's number. It falls on the task's weekday.",
                self._when,
                self._set_when,
                "Set Milestone",
            ),
            ScheduleColumn(
                unit, "How much is done by then", self._hours, self._set_hours, "Set Milestone", numeric=True
            ),
        ]

    def count_rows(self) -> int:
        return 0 if self.task is None else len(self.task.milestones) + 1

    def shown_text(self, index: Index) -> str:
        if index.column() == 0 and not self.value(index):
            return "Type a date to add one…"
        return super().shown_text(index)

    def cell_colour(self, index: Index) -> str:
        return "" if self.value(index) else theme().colours.muted

    def fill_down(self, first: Index, entries: Sequence[str | bool]) -> bool:
        """Milestones sort themselves, so only one cell is filled at a time."""
        write = self.columns[first.column()].write
        if write is None or not entries:
            return False
        return self.planner.edit_deadlines(
            "Set Milestone", lambda old: write(old, first.row() + 1, entries[0])
        )

    def _part(self, schedule: Schedule, row: int) -> PartDue | None:
        parts = schedule.tasks[self.number - 1].milestones
        return parts[row - 1] if row <= len(parts) else None

    def _when(self, schedule: Schedule, row: int) -> str:
        part = self._part(schedule, row)
        return when_due(schedule, self.number, part.period) if part else ""

    def _hours(self, schedule: Schedule, row: int) -> str:
        part = self._part(schedule, row)
        return format_number(part.hours) if part else ""

    def _set_when(self, schedule: Schedule, row: int, text: str) -> Schedule:
        period = period_of(text, schedule)
        if period is None:
            return self._with_part(schedule, row, None)
        part = self._part(schedule, row)
        hours = part.hours if part else _hours_of_new_milestone(schedule.tasks[self.number - 1])
        return self._with_part(schedule, row, PartDue(period, hours))

    def _set_hours(self, schedule: Schedule, row: int, text: str) -> Schedule:
        hours = edits.typed_effort(text)
        if not hours:
            return self._with_part(schedule, row, None)
        part = self._part(schedule, row)
        period = part.period if part else present_due(schedule, self.number) - 1
        return self._with_part(schedule, row, PartDue(period, hours))

    def _with_part(self, schedule: Schedule, row: int, part: PartDue | None) -> Schedule:
        """The schedule with this milestone, or none, in place of the row's."""
        parts = list(schedule.tasks[self.number - 1].milestones)
        del parts[row - 1 : row]
        if part is not None:
            _check_milestone(schedule, self.number, part)
            parts.append(part)
        return schedule.with_task(self.number, milestones=parts)


def _hours_of_new_milestone(task: Task) -> Number:
    used = {part.hours for part in task.milestones}
    usual = (min(ceil(task.hours * part), task.hours) for part in _FIRST_MILESTONES)
    return next((hours for hours in usual if hours not in used), task.hours)


def _check_milestone(schedule: Schedule, number: int, part: PartDue) -> None:
    task = schedule.tasks[number - 1]
    due = present_due(schedule, number)
    if part.hours > task.hours:
        raise InputError(f"a milestone asks for at most the task's {words.effort(schedule, task.hours)}")
    if not task.opens <= part.period < due:
        opens = words.period(schedule, task.opens)
        raise InputError(
            f"a milestone falls once the task is open, from {opens}, "
            f"and before it is due, in {words.period(schedule, due)}"
        )
