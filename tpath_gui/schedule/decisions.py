"""What a designer decides about one change in free order, and how each decision is taken back. No Qt."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from solver.schedules import Schedule, words
from solver.schedules.free.changes import (
    applied_changes,
    milestone_periods,
    move_periods,
    present_due,
    with_rejected,
)
from solver.schedules.model import Change, Milestone

_PERIOD_FIELDS = ("earliest_due", "latest_due")
_FIELDS_OF_A_REJECTION = ("splits", *_PERIOD_FIELDS)


@dataclass(frozen=True)
class Rejection:
    """A rejected change. It is kept in its task's fields, whose `old` and `new` values are given by name."""

    change: Change
    sentence: str
    """The change as it was proposed."""
    consequence: str
    old: Mapping[str, Any]
    new: Mapping[str, Any]

    @staticmethod
    def of(schedule: Schedule, change: Change) -> "Rejection":
        """The rejection of a change that is proposed for this schedule."""
        before = vars(schedule.tasks[change.task - 1])
        after = vars(with_rejected(schedule, change).tasks[change.task - 1])
        fields = [name for name in _FIELDS_OF_A_REJECTION if before[name] != after[name]]
        return Rejection(
            change,
            sentence=words.change(schedule, change),
            consequence=_consequence(schedule, change),
            old={name: before[name] for name in fields},
            new={name: after[name] for name in fields},
        )

    def holds_in(self, schedule: Schedule) -> bool:
        """Whether the task is still as the rejection left it. Undo, or an edit of the task, may end that."""
        task = schedule.tasks[self.change.task - 1]
        return all(getattr(task, name) == value for name, value in self.new.items())

    def carried_over(self, change: Change) -> "Rejection":
        """This rejection in an edited schedule, in which its change is `renumbered` to this one."""
        shift = change.period - self.change.period
        return replace(self, change=change, old=_later_by(shift, self.old), new=_later_by(shift, self.new))

    def taken_back(self, schedule: Schedule) -> Schedule:
        """The schedule in which the change may be proposed again."""
        return schedule.with_task(self.change.task, **self.old)


def is_allowed(schedule: Schedule, change: Change) -> bool:
    """Whether the search could propose this change."""
    task = schedule.tasks[change.task - 1]
    if schedule.order != "free" or task.locked or not schedule.takes(task):
        return False
    if isinstance(change, Milestone):
        return change.hours < task.hours and change.period in milestone_periods(schedule, change.task)
    return change.period in move_periods(schedule, change.task)


def renumbered(change: Change, old: Schedule, new: Schedule) -> Change | None:
    """A change of the old schedule as one of the new, or None if its task is gone.

    The task may stand elsewhere, and under another first day the same date is in another period.
    """
    task = _same_task(change.task, old, new)
    if task is None:
        return None
    period = change.period
    if new.start != old.start:
        period += present_due(new, task) - present_due(old, change.task)
    return change._replace(task=task, period=period)


def _same_task(number: int, old: Schedule, new: Schedule) -> int | None:
    """A task's number in the new schedule. It is known by its module and name, or else by its place."""
    own = old.tasks[number - 1]
    places = [n for n, task in enumerate(new.tasks, 1) if (task.group, task.name) == (own.group, own.name)]
    keeps_count = len(old.tasks) == len(new.tasks)
    if keeps_count and (number in places or not places):
        return number
    if len(places) == 1:
        return places[0]
    return next((place for place in places if new.tasks[place - 1] == own), None)


def without_applied(schedule: Schedule, change: Change) -> Schedule:
    """The schedule with one applied change taken back. Its task keeps its other changes."""
    tasks = list(schedule.tasks)
    tasks[change.task - 1] = schedule.as_first_set().tasks[change.task - 1]
    others = [other for other in applied_changes(schedule) if other.task == change.task and other != change]
    return replace(schedule, tasks=tuple(tasks)).with_deadlines(others)


def _later_by(periods: int, fields: Mapping[str, Any]) -> dict[str, Any]:
    """A rejection's fields, with those that hold a period moved by so many."""
    moved = dict(fields)
    for name in _PERIOD_FIELDS:
        if moved.get(name) is not None:
            moved[name] = max(1, moved[name] + periods)
    return moved


def _consequence(schedule: Schedule, change: Change) -> str:
    if isinstance(change, Milestone):
        return "it gets no new milestone"
    if change.period < present_due(schedule, change.task):
        return "it moves no earlier"
    return "it moves no later"
