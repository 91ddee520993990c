"""The columns of the task table: what each shows of a task, and which fields an entry in it sets."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from solver import InputError
from solver.model.numbers import format_number, parse_typed, quote
from solver.schedules import Schedule, words
from solver.schedules.assessed_hours import with_estimated_hours
from tpath_gui.picture.schedule.rows import is_nested
from tpath_gui.schedule import edits
from tpath_gui.schedule.cells import ScheduleColumn

NAME, HOURS, DUE, MODULE, LOCKED, SPLITS = range(6)

_DAYS_IN_A_YEAR = 365


def task_columns(schedule: Schedule) -> list[ScheduleColumn]:
    """The columns, in the words of this schedule."""
    unit = schedule.unit or "effort"
    name_tip = "Tasks are done in this order. Drag a name to move its row."
    if schedule.order == "free":
        name_tip = "Work goes to whatever is due first."
    return [
        ScheduleColumn("Task", name_tip, Schedule.task_name, _writer(NAME), "Name Task"),
        ScheduleColumn(
            unit.capitalize(),
            "How much work the task is. An estimate is in italics, after a ~.",
            lambda schedule, task: format_number(schedule.tasks[task - 1].hours),
            _writer(HOURS),
            f"Set {unit.title()}",
            numeric=True,
        ),
        ScheduleColumn(
            "Due",
            f"When the task is due: a day, or the number of a {schedule.period_name}.",
            due_text,
            _writer(DUE),
            "Set Deadline",
        ),
        ScheduleColumn(
            "Module",
            "The task's module. Type a name to move it to another, or to a new one.",
            lambda schedule, task: schedule.tasks[task - 1].group,
            _writer(MODULE),
            "Set Module",
            icon="module" if is_nested(schedule) else "",
        ),
        ScheduleColumn(
            "Locked",
            f"Locked: no {words.proposal_noun(schedule)} is proposed for the task.",
            lambda schedule, task: schedule.tasks[task - 1].locked,
            _writer(LOCKED),
            "Lock or Unlock Task",
            check_boxes=True,
            icon="lock",
        ),
        ScheduleColumn(
            "Splits",
            "Splits: a milestone may be proposed for a part of the task.",
            lambda schedule, task: schedule.tasks[task - 1].splits,
            _writer(SPLITS),
            "Allow or Forbid Milestones",
            check_boxes=True,
            icon="milestone",
        ),
    ]


def due_text(schedule: Schedule, task: int) -> str:
    """A task's exact day, or else its period. The day has its year wherever that could be in doubt."""
    own = schedule.tasks[task - 1]
    if own.due is None:
        return ""
    if own.due_on is None:
        return f"{schedule.period_name} {own.due}"
    if needs_years(schedule) or own.due > len(schedule.periods):
        return words.day(own.due_on)
    return words.weekday(own.due_on)


def needs_years(schedule: Schedule) -> bool:
    """Whether a day and a month could name two days of the schedule."""
    return len(schedule.periods) * schedule.period_days > _DAYS_IN_A_YEAR


def with_entries(schedule: Schedule, column: int, entries: Mapping[int, Any], group: str = "") -> Schedule:
    """The schedule with an entry in this column for each of some tasks, in one pass. Raises InputError.

    A number past the last task adds one to the `group`.
    """
    changes = {}
    for task, entry in entries.items():
        changes[task] = _fields(schedule, column, entry)
        if task > len(schedule.tasks):
            changes[task] = {"group": group, **changes[task]}
    changed = edits.with_each_task(schedule, changes)
    if any("share" in fields for fields in changes.values()):
        return with_estimated_hours(changed, schedule.group_hours)
    return changed


def with_group_renamed(schedule: Schedule, group: str, name: str) -> Schedule:
    """The schedule with a group under another name. If that is in use, the two become one."""
    members = [number for number, task in enumerate(schedule.tasks, 1) if task.group == group]
    left_out = [other for other in schedule.left_out if other != group]
    if group in schedule.left_out and name not in schedule.groups:
        left_out.append(name)
    return replace(edits.with_tasks(schedule, members, group=name), left_out=tuple(left_out))


def with_group_taken(schedule: Schedule, group: str, is_taken: bool) -> Schedule:
    """The schedule in which the student takes a group, or does not."""
    others = tuple(other for other in schedule.left_out if other != group)
    return replace(schedule, left_out=others if is_taken else (*others, group))


def _writer(column: int) -> Callable[[Schedule, int, Any], Schedule]:
    return lambda schedule, task, entry: with_entries(schedule, column, {task: entry})


def _fields(schedule: Schedule, column: int, entry: Any) -> edits.FieldValues:
    if column == DUE:
        return edits.typed_due(entry, schedule)
    if column == HOURS:
        if entry.endswith("%"):
            return _typed_share(entry, schedule)
        return edits.typed_hours(entry)
    field = {NAME: "name", MODULE: "group", LOCKED: "locked", SPLITS: "splits"}[column]
    return {field: entry}


def _typed_share(text: str, schedule: Schedule) -> edits.FieldValues:
    """A percentage is a share of the mark. It gives hours only where a module's hours are known."""
    if schedule.group_hours is None:
        raise InputError(
            f"{quote(text)} could be a share of the mark, but this column takes work; "
            f"type the task's {schedule.unit or 'effort'}"
        )
    share = 100 * parse_typed(text)
    if not 0 <= share <= 100:
        raise InputError(f"a share of the mark is from 0% to 100%, not {quote(text)}")
    return {"share": share, "estimated": True}
