"""The cells of the task table. Its last row is empty, and typing there adds a task."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtGui import QIcon

from solver.model.numbers import format_number
from solver.schedules import Schedule, Task
from solver.schedules.task_lists import period_of
from tpath_gui.controls.tables import Index
from tpath_gui.icons import icon
from tpath_gui.schedule.cells import ScheduleCells, ScheduleColumn
from tpath_gui.schedule.edits import blank_task, typed_effort
from tpath_gui.theme import theme

NAME, HOURS, DUE = range(3)


class _Remark(NamedTuple):
    """What sets a cell apart: the colour of its text, and the tooltip that explains it."""

    colour: str = ""
    tip: str = ""


class TaskCells(ScheduleCells):
    """Each task's name, hours and due date."""

    def describe_columns(self) -> Sequence[ScheduleColumn]:
        unit = self.schedule.unit or "effort"
        name_tip = "Tasks are done in this order. Drag a name to move its row."
        hours_tip = "How much work the task is."
        due_tip = f"The {self.schedule.period_name} by whose end the task is done: a number or a date."
        return [
            ScheduleColumn("Task", name_tip, Schedule.task_name, _set_name, "Name Task"),
            ScheduleColumn(
                unit.capitalize(), hours_tip, _hours, _set_hours, f"Set {unit.title()}", numeric=True
            ),
            ScheduleColumn("Due", due_tip, _due, _set_due, "Set Deadline"),
        ]

    def count_rows(self) -> int:
        return len(self.schedule.tasks) + 1

    def value(self, index: Index) -> str | bool:
        return super().value(index) if self._task(index) else ""

    def shown_text(self, index: Index) -> str:
        if index.column() == NAME and self._task(index) is None:
            return "Add a task…"
        return super().shown_text(index)

    def cell_tip(self, index: Index) -> str:
        return self._remark(index).tip or super().cell_tip(index)

    def cell_colour(self, index: Index) -> str:
        return self._remark(index).colour

    def cell_icon(self, index: Index) -> QIcon | None:
        task = self._task(index)
        if index.column() == DUE and task and task.locked:
            return icon("lock", "muted")
        return None

    def commit(self, column: int, change: Callable[[Schedule], Schedule]) -> bool:
        if column == DUE:
            return self.planner.edit_deadlines(self.columns[column].step, change)
        return super().commit(column, change)

    def _task(self, index: Index) -> Task | None:
        """The task in a cell's row. The empty row has none."""
        tasks = self.schedule.tasks
        return tasks[index.row()] if index.row() < len(tasks) else None

    def _remark(self, index: Index) -> _Remark:
        task = self._task(index)
        frame = self.planner.frame
        colours = theme().colours
        if task is None:
            return _Remark(colours.muted)
        if index.column() == NAME:
            obstacle = frame.scene.spread.obstacle
            if obstacle and obstacle.task == index.row() + 1:
                return _Remark(colours.fault, obstacle.message)
        elif index.column() == DUE:
            if task.due and task.due > len(self.schedule.periods):
                return _Remark(colours.warning, "This is after the end, so it asks for nothing.")
            if task.locked:
                return _Remark(tip="It gets no new deadline.")
            if frame.before and frame.before.schedule.tasks[index.row()].due != task.due:
                return _Remark(colours.good)
        return _Remark()


def _change_or_add(schedule: Schedule, task: int, **changes: Any) -> Schedule:
    """The schedule with this task changed, or with a new task if the number is past the last."""
    if task > len(schedule.tasks):
        added = replace(blank_task(schedule), **changes)
        return replace(schedule, tasks=(*schedule.tasks, added))
    return schedule.with_task(task, **changes)


def _set_name(schedule: Schedule, task: int, text: str) -> Schedule:
    return _change_or_add(schedule, task, name=text)


def _hours(schedule: Schedule, task: int) -> str:
    return format_number(schedule.tasks[task - 1].hours)


def _set_hours(schedule: Schedule, task: int, text: str) -> Schedule:
    return _change_or_add(schedule, task, hours=typed_effort(text))


def _due(schedule: Schedule, task: int) -> str:
    due = schedule.tasks[task - 1].due
    return f"{schedule.period_name} {due}" if due else ""


def _set_due(schedule: Schedule, task: int, text: str) -> Schedule:
    return _change_or_add(schedule, task, due=period_of(text, schedule))
