"""The cells of the task table: a row for each module and task, and an empty one that adds a task."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain, count
from typing import Any, NamedTuple

from PySide6.QtCore import QModelIndex, Qt

from solver.schedules import Schedule, Task, words
from solver.schedules.assessed_hours import how_estimated
from tpath_gui.controls.tables import Index, Role
from tpath_gui.notices import Notice
from tpath_gui.picture.schedule.rows import TaskOrGroup, all_rows, group_name, is_nested, tasks_by_group
from tpath_gui.schedule.cells import ScheduleCells, ScheduleColumn
from tpath_gui.schedule.planner import Planner
from tpath_gui.schedule.task_columns import (
    DUE,
    HOURS,
    LOCKED,
    MODULE,
    NAME,
    SPLITS,
    task_columns,
    with_entries,
    with_group_renamed,
    with_group_taken,
)
from tpath_gui.text import tooltip
from tpath_gui.theme import theme

__all__ = ["DUE", "HOURS", "LOCKED", "MODULE", "NAME", "SPLITS", "TaskCells"]

_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_GROUP_NAME_FLAGS = _READ_ONLY | Qt.ItemFlag.ItemIsEditable | Qt.ItemFlag.ItemIsUserCheckable
_SWITCH_TIPS = {
    (LOCKED, True): "Locked: nothing is proposed for it. Click to unlock it.",
    (LOCKED, False): "Click to lock it, so that nothing is proposed for it.",
    (SPLITS, True): "It splits: a milestone may be proposed for a part of it. Click to forbid that.",
    (SPLITS, False): "Click to allow a milestone for a part of it.",
}


class _Remark(NamedTuple):
    """What sets a cell apart: the colour of its text, and the tooltip that explains it."""

    colour: str = ""
    tip: str = ""


class TaskCells(ScheduleCells):
    """The table's model. `rows` says what each of Qt's rows shows; the last is the task that is yet to add.

    A module that is left out is folded, and any other is not, until the user says otherwise.
    """

    def __init__(self, planner: Planner) -> None:
        self._folded_by_user: dict[str, bool] = {}
        self._arrange(planner.shown)
        super().__init__(planner)

    def describe_columns(self) -> Sequence[ScheduleColumn]:
        return task_columns(self.schedule)

    def count_rows(self) -> int:
        return len(self.rows)

    def shown_in(self, row: int) -> TaskOrGroup | None:
        """The task or the group in one of Qt's rows. None for the empty row, or outside the table."""
        return self.rows[row] if 0 <= row < len(self.rows) - 1 else None

    def task_in(self, row: int) -> Task | None:
        """The task in one of Qt's rows, if it has one."""
        shown = self.shown_in(row)
        return self.schedule.tasks[shown - 1] if isinstance(shown, int) else None

    def index_of(self, shown: TaskOrGroup, column: int = NAME) -> QModelIndex:
        """The cell of a task or a group. It is invalid for a task that is folded away."""
        return self.index(self._row_of.get(shown, -1), column)

    def is_folded(self, group: str) -> bool:
        return self.is_nested and self._folded_by_user.get(group, group in self.schedule.left_out)

    def fold(self, group: str, folded: bool) -> None:
        """Hide a group's tasks, or show them."""
        if folded != self.is_folded(group):
            self._folded_by_user[group] = folded
            self.refresh()

    @property
    def are_all_folded(self) -> bool:
        return self.is_nested and all(map(self.is_folded, self.schedule.groups))

    def fold_all(self, folded: bool) -> None:
        """Leave only the modules in sight, or go back to showing the tasks of those that are taken."""
        self._folded_by_user = dict.fromkeys(self.schedule.groups, True) if folded else {}
        self.refresh()

    def set_taken(self, group: str, is_taken: bool) -> bool:
        """Tick a group or leave it out, as an undo step."""
        self._folded_by_user.pop(group, None)
        step = "Take Module" if is_taken else "Leave Out Module"
        return self.planner.edit(step, partial(with_group_taken, group=group, is_taken=is_taken))

    def refresh(self) -> None:
        """Show the schedule as it is now. The selection and an open editor go along with their rows."""
        old_rows = self.rows
        self._arrange(self.planner.shown)
        if any(old != new for old, new in zip(old_rows, self.rows, strict=False)):
            self.set_row_count(max(len(old_rows), len(self.rows)))
            self._move_indexes(old_rows)
        super().refresh()

    def value(self, index: Index) -> str | bool:
        shown = self.shown_in(index.row())
        if isinstance(shown, int):
            return self.columns[index.column()].read(self.schedule, shown)
        if shown is not None and index.column() == NAME:
            return shown
        return ""

    def shown_text(self, index: Index) -> str:
        shown = self.shown_in(index.row())
        column = index.column()
        if shown is None:
            return "Add a task…" if column == NAME else ""
        if isinstance(shown, str):
            return self._group_text(shown, column)
        if column == HOURS and self.schedule.tasks[shown - 1].estimated:
            return f"~{self.text(index)}"
        return self.text(index)

    def cell_tip(self, index: Index) -> str:
        task = self.task_in(index.row())
        if index.column() == HOURS and task and task.estimated:
            share = "" if task.share is None else f"It is {words.figure(task.share)}% of the mark. "
            return f"{share}{how_estimated(self.schedule)} Type a number to replace this one."
        return self._remark(index).tip or super().cell_tip(index)

    def cell_colour(self, index: Index) -> str:
        return self._remark(index).colour

    def flags(self, index: Index) -> Qt.ItemFlag:
        shown = self.shown_in(index.row())
        if isinstance(shown, str):
            return _GROUP_NAME_FLAGS if index.column() == NAME else _READ_ONLY
        if shown is None and index.column() > DUE:
            return _READ_ONLY
        return super().flags(index)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        shown = self.shown_in(index.row())
        column = index.column()
        if column == NAME and isinstance(shown, str) and role == Role.CheckStateRole:
            return Qt.CheckState.Unchecked if shown in self.schedule.left_out else Qt.CheckState.Checked
        if column in (LOCKED, SPLITS):
            if not isinstance(shown, int):
                return None
            if role == Role.ToolTipRole:
                return tooltip(_SWITCH_TIPS[column, bool(self.value(index))])
        return super().data(index, role)

    def enter(self, index: Index, entry: str | bool) -> bool:
        shown = self.shown_in(index.row())
        if not isinstance(shown, str):
            return super().enter(index, entry)
        if isinstance(entry, bool):
            return self.set_taken(shown, entry)
        return self.planner.edit("Name Module", partial(with_group_renamed, group=shown, name=entry.strip()))

    def fill_down(self, first: Index, entries: Sequence[str | bool]) -> bool:
        """Fill the tasks in sight from a cell downwards, and add tasks for any entries that are left."""
        column = first.column()
        is_text_for_a_switch = self.columns[column].check_boxes and isinstance(entries[0], str)
        if is_text_for_a_switch or isinstance(self.shown_in(first.row()), str):
            self.planner.noticed.emit(
                Notice("Select a task's name, hours, due date or module to paste into.")
            )
            return False
        first_new = len(self.schedule.tasks) + 1
        tasks = [shown for shown in self.rows[max(0, first.row()) : -1] if isinstance(shown, int)]
        by_task = dict(zip(chain(tasks, count(first_new)), entries, strict=False))
        last_group = ""
        if self.schedule.tasks:
            last_group = self.schedule.groups[-1] if self.is_nested else self.schedule.tasks[-1].group
        if first_new in by_task:
            self._folded_by_user[last_group] = False
        return self.commit(column, partial(with_entries, column=column, entries=by_task, group=last_group))

    def commit(self, column: int, change: Callable[[Schedule], Schedule]) -> bool:
        if column == DUE:
            return self.planner.edit_deadlines(self.columns[column].step, change)
        return super().commit(column, change)

    def _arrange(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.is_nested = is_nested(schedule)
        self.members = tasks_by_group(schedule)
        folded = set(filter(self.is_folded, schedule.groups))
        self.rows: list[TaskOrGroup] = [*all_rows(schedule, folded), len(schedule.tasks) + 1]
        self._row_of = {shown: row for row, shown in enumerate(self.rows)}

    def _move_indexes(self, old_rows: list[TaskOrGroup]) -> None:
        """Tell Qt where each row that it remembers has gone. A renamed group stays where it is."""
        self.layoutAboutToBeChanged.emit()
        remembered = self.persistentIndexList()
        moved = []
        for index in remembered:
            shown = old_rows[index.row()] if index.row() < len(old_rows) else self.rows[-1]
            successor = self.shown_in(index.row())
            if shown not in self._row_of and isinstance(successor, str) and successor not in old_rows:
                shown = successor
            moved.append(self.index_of(shown, index.column()))
        self.changePersistentIndexList(remembered, moved)
        self.layoutChanged.emit()

    def _group_text(self, group: str, column: int) -> str:
        if column == NAME:
            return " ".join(group_name(group).splitlines())
        if column == HOURS:
            tasks = [self.schedule.tasks[task - 1] for task in self.members[group]]
            total = words.figure(sum(task.hours for task in tasks))
            return f"~{total}" if any(task.estimated for task in tasks) else total
        if column == DUE:
            return "not taken" if group in self.schedule.left_out else "+ Add task"
        return ""

    def _remark(self, index: Index) -> _Remark:
        shown = self.shown_in(index.row())
        colours = theme().colours
        if shown is None:
            return _Remark(colours.muted)
        if isinstance(shown, str):
            return self._group_remark(shown, index.column())
        task = self.schedule.tasks[shown - 1]
        if not self.schedule.takes(task):
            return _Remark(colours.disabled, "Its module is not ticked, so it counts for nothing.")
        if index.column() == NAME:
            obstacle = self.planner.frame.scene.spread.obstacle
            if obstacle and obstacle.task == shown:
                return _Remark(colours.fault, obstacle.message)
        elif index.column() == HOURS and task.estimated:
            return _Remark(colours.muted)
        elif index.column() == DUE:
            return self._due_remark(shown)
        elif index.column() == MODULE:
            return _Remark(tip=f"{group_name(task.group)}\nDouble-click to type another module.")
        return _Remark()

    def _group_remark(self, group: str, column: int) -> _Remark:
        colours = theme().colours
        if group in self.schedule.left_out:
            return _Remark(colours.muted, f"{group_name(group)}\nTick it if the student takes it.")
        if column == DUE:
            return _Remark(colours.muted, f"Add a task to {group_name(group)}")
        return _Remark(tip=f"{group_name(group)}\nUntick it if the student does not take it.")

    def _due_remark(self, task: int) -> _Remark:
        schedule = self.schedule
        own = schedule.tasks[task - 1]
        colours = theme().colours
        if own.due is None:
            return _Remark()
        if own.due > len(schedule.periods):
            return _Remark(colours.warning, "This is after the end, so it asks for nothing.")
        tip = words.sentence(words.period(schedule, own.due))
        if own.due_on:
            tip += f", {words.weekday(own.due_on)} {own.due_on.year}"
        if own.due_time:
            tip += f", {own.due_time:%H:%M}"
        earlier = self.planner.frame.earlier_task(task).due
        if earlier == own.due:
            return _Remark(tip=tip)
        if earlier:
            tip += f"\nIt was {words.when_due(schedule, task, earlier)}."
        return _Remark(colours.good, tip)
