"""The marks in a task's lane that the pointer can take, and the edits that move or remove them. No Qt."""

from dataclasses import replace
from typing import NamedTuple

from solver.model.numbers import Number
from solver.schedules import Schedule
from solver.schedules.model import PartDue


class DateHandle(NamedTuple):
    """A task's deadline or, with `hours`, its milestone for so many hours."""

    task: int
    hours: Number | None = None

    @property
    def name(self) -> str:
        """What undo steps call it."""
        return "Deadline" if self.hours is None else "Milestone"


def handles_of(schedule: Schedule, task: int) -> dict[DateHandle, int]:
    """A task's marks with their periods, the deadline first. A task that is left out shows none."""
    own = schedule.tasks[task - 1]
    handles = {}
    if own.due is not None:
        handles[DateHandle(task)] = own.due
    for part in own.milestones:
        handles[DateHandle(task, part.hours)] = part.period
    return handles if schedule.takes(own) else {}


def with_handle_at(schedule: Schedule, handle: DateHandle, period: int | None) -> Schedule:
    """The schedule with a mark in another period, or with None without it. A day keeps its weekday.

    In free order a mark stays where it has a meaning, and the task remembers the dates that it first had.
    """
    own = schedule.tasks[handle.task - 1]
    if schedule.order == "fixed":
        return schedule.with_task(handle.task, due=period)
    if handle.hours is None:
        changed = schedule.with_task(handle.task, due=period and max(period, own.opens))
    else:
        parts = [part for part in own.milestones if part.hours != handle.hours]
        if period is not None:
            before_due = (own.due or len(schedule.periods)) - 1
            parts.append(PartDue(max(own.opens, min(period, before_due)), handle.hours))
        changed = schedule.with_task(handle.task, milestones=parts)
    if own.was is None and own.due is None:
        # A first date is no change to anything.
        return changed
    first = own.was or own.dates
    task = changed.tasks[handle.task - 1]
    tasks = list(changed.tasks)
    tasks[handle.task - 1] = replace(task, was=None if task.dates == first else first)
    return replace(changed, tasks=tuple(tasks))
