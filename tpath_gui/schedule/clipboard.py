"""Tasks on the clipboard: all their fields for T-Path, and a table for other programs.

What is copied is a small schedule in the form of the file, so that its dates can be put on another calendar.
"""

import csv
import io
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver import InputError
from solver.model.numbers import format_number
from solver.schedules import Period, Schedule, Task, file, words
from tpath_gui.schedule.first_day import with_term_moved
from tpath_gui.schedule.neighbours import with_neighbours, with_tasks_of
from tpath_gui.schedule.order import order_losses, with_order
from tpath_gui.schedule.phrases import task_names

TASKS_TYPE = "application/x-tpath-tasks"


class PastedTasks(NamedTuple):
    """A schedule with tasks pasted into it, their numbers there, and a sentence on each adjustment."""

    schedule: Schedule
    tasks: list[int]
    notes: list[str]


def copied_tasks(schedule: Schedule, tasks: Sequence[int]) -> bytes:
    """What Copy puts on the clipboard as `TASKS_TYPE`."""
    copied = replace(with_neighbours(schedule, tasks), reward=None, notes="")
    return file.dumps(copied).encode()


def task_table(schedule: Schedule, tasks: Sequence[int]) -> str:
    """The tasks as a spreadsheet's rows, under headings. A column that none of them fills is left out."""
    columns: dict[str, Callable[[Task], str]] = {
        "Task": lambda task: task.name,
        words.sentence(schedule.unit or "effort"): lambda task: format_number(task.hours),
        "Due": lambda task: _due_text(schedule, task),
        "Opens": lambda task: _opening_text(schedule, task),
        "Module": lambda task: task.group,
        "Kind": lambda task: task.kind,
        "Share": lambda task: "" if task.share is None else f"{format_number(task.share)}%",
    }
    chosen = [replace(schedule.tasks[number - 1], name=schedule.task_name(number)) for number in tasks]
    filled = [[heading, *map(read, chosen)] for heading, read in columns.items() if any(map(read, chosen))]
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(zip(*filled, strict=True))
    return text.getvalue()


def with_copied_tasks(schedule: Schedule, copied: bytes, below: int) -> PastedTasks:
    """The schedule with the copied tasks below that task, or as near as their links allow."""
    source = file.loads(copied.decode(errors="replace"))
    notes: list[str] = []
    if _is_blank(schedule):
        schedule = _with_calendar_of(schedule, source)
    if schedule.start is None and any(task.due_on or task.opens_on for task in source.tasks):
        schedule = schedule.with_start(source.start)
    if schedule.group_hours is None and any(task.estimated for task in source.tasks):
        schedule = replace(schedule, group_hours=source.group_hours)
    if source.unit != schedule.unit:
        notes.append(f"The work was counted in {source.unit}, and the same figures are now {schedule.unit}.")
    notes += order_losses(source, schedule.order)
    source = with_order(source, schedule.order)
    source = _on_calendar_of(schedule, source, notes)
    schedule = _long_enough_for(schedule, source, notes)
    joined = with_tasks_of(schedule, source, below)
    if joined.unlinked:
        notes.append(f"A prerequisite could not be kept for {task_names(joined.schedule, joined.unlinked)}.")
    return PastedTasks(joined.schedule, joined.tasks, notes)


def _due_text(schedule: Schedule, task: Task) -> str:
    if task.due is None:
        return ""
    if task.due_on is None:
        return f"{schedule.period_name} {task.due}"
    if task.due_time is None:
        return task.due_on.isoformat()
    return f"{task.due_on} {task.due_time:%H:%M}"


def _opening_text(schedule: Schedule, task: Task) -> str:
    if task.opens_on is not None:
        return task.opens_on.isoformat()
    return f"{schedule.period_name} {task.opens}" if task.opens > 1 else ""


def _is_blank(schedule: Schedule) -> bool:
    """Whether nothing has been set but, perhaps, the length, the order and the range of β."""
    plain_periods = (Period(),) * len(schedule.periods)
    return schedule == Schedule(plain_periods, beta_range=schedule.beta_range, order=schedule.order)


def _with_calendar_of(schedule: Schedule, source: Schedule) -> Schedule:
    """A blank schedule takes the periods and the settings that the tasks came from."""
    return replace(source, tasks=(), title="", beta_range=schedule.beta_range, left_out=(), extra={})


def _on_calendar_of(schedule: Schedule, source: Schedule, notes: list[str]) -> Schedule:
    """The source, counted in the schedule's periods. Exact days stay, unless one is before the first day."""
    if source.period_days != schedule.period_days and any(t.due and not t.due_on for t in source.tasks):
        notes.append("The periods are of another length here, and due periods keep their numbers.")
    if schedule.start is None:
        return source
    source = replace(source, start=None, period_days=schedule.period_days)
    try:
        return source.with_start(schedule.start)
    except InputError:
        notes.append(
            f"Some dates were before the first day here, so all are moved: "
            f"each keeps the number of its {schedule.period_name}, and its weekday."
        )
        return with_term_moved(source, schedule.start)


def _long_enough_for(schedule: Schedule, source: Schedule, notes: list[str]) -> Schedule:
    """The schedule, lengthened for the dates that were within the source's own periods."""
    dates = [task.due or task.opens for task in source.tasks]
    last = max((period for period in dates if period <= len(source.periods)), default=1)
    if last <= len(schedule.periods):
        return schedule
    notes.append(f"The schedule now has {words.counted(last, schedule.period_name)}, to hold their dates.")
    return schedule.with_periods(last)
