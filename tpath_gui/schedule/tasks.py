"""The cells of the task table. Its last row is empty, and typing there adds a task."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtGui import QColor

from solver.model.numbers import format_number
from solver.schedules import Schedule, Task
from solver.schedules.task_lists import period_of
from tpath_gui.controls.tables import Index, Role
from tpath_gui.icons import icon
from tpath_gui.schedule.cells import Cells, TableColumn
from tpath_gui.schedule.edits import typed_effort
from tpath_gui.text import tooltip
from tpath_gui.theme import theme

NAME, HOURS, DUE = range(3)


class TaskCells(Cells):
    def describe(self) -> Sequence[TableColumn]:
        unit, period = self.schedule.unit or "effort", self.schedule.period_name
        order = "Tasks are done in this order. Drag a name to move its row."
        due = f"The {period} by whose end the task is done: a number or a date."
        return [
            TableColumn("Task", order, lambda s, n: s.task_name(n), _name, "Name Task"),
            TableColumn(
                unit.capitalize(),
                "How much work the task is.",
                _show_hours,
                _hours,
                f"Set {unit.title()}",
                True,
            ),
            TableColumn("Due", due, _show_due, _due, "Set Deadline"),
        ]

    def count(self) -> int:
        return len(self.schedule.tasks) + 1

    def value(self, index: Index) -> str | bool:
        return super().value(index) if index.row() < len(self.schedule.tasks) else ""

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        number, column, frame = index.row() + 1, index.column(), self.planner.frame
        if number > len(self.schedule.tasks):
            if column == NAME and role in (Role.DisplayRole, Role.ForegroundRole):
                return "Add a task…" if role == Role.DisplayRole else QColor(theme().colours.muted)
            return super().data(index, role)
        if role not in (Role.ForegroundRole, Role.DecorationRole, Role.ToolTipRole):
            return super().data(index, role)
        task, obstacle = self.schedule.tasks[index.row()], frame.scene.spread.obstacle
        colour, why = "", ""
        if column == NAME and obstacle and obstacle.task == number:
            colour, why = theme().colours.fault, obstacle.message
        elif column == DUE and (task.due or 0) > len(self.schedule.periods):
            colour, why = theme().colours.warning, "This is after the end, so it asks for nothing."
        elif column == DUE and task.locked:
            why = "It gets no new deadline."
        elif column == DUE and frame.before and frame.before.schedule.tasks[index.row()].due != task.due:
            colour = theme().colours.good
        if role == Role.DecorationRole:
            return icon("lock", "muted") if column == DUE and task.locked else None
        if role == Role.ForegroundRole:
            return QColor(colour) if colour else None
        return tooltip(why) or super().data(index, role)

    def commit(self, column: int, change: Callable[[Schedule], Schedule]) -> bool:
        edit = self.planner.edit_deadlines if column == DUE else self.planner.edit
        return edit(self.columns[column].step, change)


def blank_task(schedule: Schedule) -> Task:
    """Among courses, a new task is a course too."""
    return Task(whole=bool(schedule.tasks) and all(task.whole for task in schedule.tasks))


def _set(schedule: Schedule, task: int, **changes: Any) -> Schedule:
    if task > len(schedule.tasks):
        return replace(schedule, tasks=(*schedule.tasks, replace(blank_task(schedule), **changes)))
    return schedule.with_task(task, **changes)


def _name(schedule: Schedule, task: int, text: str) -> Schedule:
    return _set(schedule, task, name=text)


def _show_hours(schedule: Schedule, task: int) -> str:
    return format_number(schedule.tasks[task - 1].hours)


def _hours(schedule: Schedule, task: int, text: str) -> Schedule:
    return _set(schedule, task, hours=typed_effort(text))


def _show_due(schedule: Schedule, task: int) -> str:
    due = schedule.tasks[task - 1].due
    return f"{schedule.period_name} {due}" if due else ""


def _due(schedule: Schedule, task: int, text: str) -> Schedule:
    return _set(schedule, task, due=period_of(text, schedule))
