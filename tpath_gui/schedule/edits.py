"""Changes to a schedule, each giving a new one. No Qt. Tasks and periods count from 1."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, Literal

from solver import InputError
from solver.model.numbers import Number, parse_typed, quote
from solver.schedules import Schedule, Task

_MOST_TYPED_EFFORT = 10**12


def task_numbers(schedule: Schedule) -> list[int]:
    """1, 2, … up to the last task."""
    return list(range(1, len(schedule.tasks) + 1))


def blank_task(schedule: Schedule) -> Task:
    """A task to add. If all the others are whole, as courses are, so is this one."""
    return Task(whole=bool(schedule.tasks) and all(task.whole for task in schedule.tasks))


def with_period(schedule: Schedule, period: int, **changes: Any) -> Schedule:
    """The schedule with some fields of one period changed."""
    periods = list(schedule.periods)
    periods[period - 1] = replace(periods[period - 1], **changes)
    return replace(schedule, periods=tuple(periods))


def with_tasks(schedule: Schedule, tasks: Collection[int], **changes: Any) -> Schedule:
    """The schedule with the same changes made to each of these tasks."""
    changed = list(schedule.tasks)
    for number, task in enumerate(schedule.tasks, 1):
        if number in tasks:
            changed[number - 1] = replace(task, **changes)
    return replace(schedule, tasks=tuple(changed))


def without_tasks(schedule: Schedule, tasks: Collection[int]) -> Schedule:
    """The schedule with these tasks removed, also as prerequisites."""
    return schedule.rearranged([task for task in task_numbers(schedule) if task not in tasks])


def allowed_places(schedule: Schedule, task: int) -> tuple[int, int]:
    """The first and the last place that a task may take: below what it needs, and above what needs it."""
    last_needed = max(schedule.tasks[task - 1].prerequisites, default=0)
    dependants = (number for number, other in enumerate(schedule.tasks, 1) if task in other.prerequisites)
    first_dependant = min(dependants, default=len(schedule.tasks) + 1)
    return last_needed + 1, first_dependant - 1


def moved(schedule: Schedule, task: int, place: int) -> Schedule:
    """The schedule with a task in another place. Raises InputError, which names the task in the way."""
    first, last = allowed_places(schedule, task)
    if place < first:
        raise _must_stay_below(schedule, task, needed=first - 1)
    if place > last:
        raise _must_stay_below(schedule, last + 1, needed=task)
    order = task_numbers(schedule)
    order.remove(task)
    order.insert(place - 1, task)
    return schedule.rearranged(order)


def with_prerequisite(
    schedule: Schedule, task: int, earlier: int, kind: Literal["after", "waits_for"] | None
) -> Schedule:
    """The schedule with `earlier` as the task's prerequisite of that kind only, or of none."""
    changes = {}
    for field in ("after", "waits_for"):
        prerequisites = set(getattr(schedule.tasks[task - 1], field)) - {earlier}
        if field == kind:
            prerequisites.add(earlier)
        changes[field] = sorted(prerequisites)
    return schedule.with_task(task, **changes)


def typed_effort(text: str) -> Number:
    """The amount of work that a cell's text gives. An empty cell is 0. Raises InputError."""
    effort = parse_typed(text or "0")
    if not 0 <= effort <= _MOST_TYPED_EFFORT:
        raise InputError(f"an amount of work is from 0 to {_MOST_TYPED_EFFORT:,}, not {quote(text)}")
    return effort


def _must_stay_below(schedule: Schedule, task: int, needed: int) -> InputError:
    name = quote(schedule.task_name(task))
    return InputError(f"{name} needs {quote(schedule.task_name(needed))}, so it must stay below it")
