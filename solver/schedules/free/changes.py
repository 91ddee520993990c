"""The changes that may be proposed in free order, and how a designer accepts or rejects one."""

from collections.abc import Iterable
from dataclasses import replace

from solver.schedules.model import Change, Deadline, Milestone, Schedule


def present_due(schedule: Schedule, task: int) -> int:
    """A task's due period. With none of its own, it is the last."""
    return schedule.tasks[task - 1].due or len(schedule.periods)


def due_limits(schedule: Schedule, task: int) -> tuple[int, int]:
    """The earliest and the latest period to which a task's due date may move."""
    own = schedule.tasks[task - 1]
    due = present_due(schedule, task)
    earliest = 1 if own.due is None else due - schedule.reach
    return own.earliest_due or max(1, earliest), own.latest_due or due + schedule.reach


def move_periods(schedule: Schedule, task: int) -> list[int]:
    """The periods to which an unlocked task's due date may move."""
    earliest, latest = due_limits(schedule, task)
    due = present_due(schedule, task)
    return [period for period in _usable_periods(schedule, task, earliest, latest) if period != due]


def milestone_periods(schedule: Schedule, task: int) -> list[int]:
    """The periods in which a task that splits may get a milestone: those before its present due period.

    That holds even in a set that also moves the task later, and a proof covers only such sets. Once the move
    has been accepted more periods are open, so a second search can beat a row that was proved.
    """
    return _usable_periods(schedule, task, 1, present_due(schedule, task) - 1)


def with_accepted(schedule: Schedule, changes: Iterable[Change]) -> Schedule:
    """The schedule in which to find the rest: with these changes, and their dates kept from moving again."""
    changes = list(changes)
    tasks = list(schedule.with_deadlines(changes).tasks)
    for change in changes:
        if isinstance(change, Deadline):
            task = tasks[change.task - 1]
            tasks[change.task - 1] = replace(task, earliest_due=change.period, latest_due=change.period)
    return replace(schedule, tasks=tuple(tasks))


def with_rejected(schedule: Schedule, change: Change) -> Schedule:
    """The schedule without this change or its like: the task no longer splits, or moves that way."""
    if isinstance(change, Milestone):
        return schedule.with_task(change.task, splits=False)
    due = present_due(schedule, change.task)
    if change.period < due:
        return schedule.with_task(change.task, earliest_due=due)
    return schedule.with_task(change.task, latest_due=due)


def applied_changes(schedule: Schedule) -> tuple[Change, ...]:
    """The moves and milestones that lead from the dates as they first were to the present ones."""
    changes: list[Change] = []
    for number, task in enumerate(schedule.tasks, 1):
        if task.was is None or not schedule.takes(task):
            continue
        if task.due is not None and task.due != task.was.due:
            changes.append(Deadline(number, task.due))
        new_parts = [part for part in task.milestones if part not in task.was.milestones]
        changes += [Milestone(number, part.period, part.hours) for part in new_parts]
    return tuple(changes)


def _usable_periods(schedule: Schedule, task: int, first: int, last: int) -> list[int]:
    """The periods from `first` to `last` in which the task is open and a new deadline may fall."""
    first = max(first, schedule.tasks[task - 1].opens)
    last = min(last, len(schedule.periods))
    return [period for period in range(first, last + 1) if schedule.periods[period - 1].takes_deadlines]
