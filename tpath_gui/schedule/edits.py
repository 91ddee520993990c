"""Changes to a schedule, each giving a new one. No Qt. Tasks and periods count from 1."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, Literal

from solver import InputError
from solver.model.numbers import Number, parse_typed, quote
from solver.schedules import Schedule

_MOST_TYPED = 10**12


def numbers(schedule: Schedule) -> list[int]:
    return list(range(1, len(schedule.tasks) + 1))


def with_period(schedule: Schedule, period: int, **changes: Any) -> Schedule:
    changed = replace(schedule.periods[period - 1], **changes)
    return replace(schedule, periods=(*schedule.periods[: period - 1], changed, *schedule.periods[period:]))


def with_tasks(schedule: Schedule, tasks: Collection[int], **changes: Any) -> Schedule:
    changed = (replace(t, **changes) if n in tasks else t for n, t in enumerate(schedule.tasks, 1))
    return replace(schedule, tasks=tuple(changed))


def without(schedule: Schedule, tasks: Collection[int]) -> Schedule:
    return schedule.rearranged([task for task in numbers(schedule) if task not in tasks])


def reach(schedule: Schedule, task: int) -> tuple[int, int]:
    """The first and the last place that a task may take."""
    needing = (n for n, other in enumerate(schedule.tasks, 1) if task in other.prerequisites)
    return max(schedule.tasks[task - 1].prerequisites, default=0) + 1, min(
        needing, default=len(schedule.tasks) + 1
    ) - 1


def moved(schedule: Schedule, task: int, place: int) -> Schedule:
    """Raises InputError, which names the task in the way."""
    first, last = reach(schedule, task)
    if not first <= place <= last:
        earlier, later = (first - 1, task) if place < first else (task, last + 1)
        names = quote(schedule.task_name(later)), quote(schedule.task_name(earlier))
        raise InputError("{} needs {}, so it must stay below it".format(*names))
    order = numbers(schedule)
    order.insert(place - 1, order.pop(task - 1))
    return schedule.rearranged(order)


def with_link(
    schedule: Schedule, task: int, earlier: int, kind: Literal["after", "waits_for"] | None
) -> Schedule:
    """With `earlier` as a prerequisite of that kind only, or of none."""
    links = {
        name: sorted(
            {*getattr(schedule.tasks[task - 1], name)} - {earlier} | ({earlier} if name == kind else set())
        )
        for name in ("after", "waits_for")
    }
    return schedule.with_task(task, **links)


def typed_effort(text: str) -> Number:
    if not 0 <= (effort := parse_typed(text or "0")) <= _MOST_TYPED:
        raise InputError(f"an amount of work is from 0 to {_MOST_TYPED:,}, not {quote(text)}")
    return effort
