"""Changes to a schedule, each giving a new one. No Qt. Tasks and periods count from 1."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date, time
from typing import Any, Literal

from solver import InputError
from solver.formats.choices import Report, ScheduleChoices
from solver.formats.meaning.dates import Moment, read_moments
from solver.model.numbers import Number, parse_typed, quote
from solver.schedules import Schedule, Task
from solver.schedules.assessed_hours import with_estimated_hours
from solver.schedules.task_lists import period_of

FieldValues = Mapping[str, Any]
"""New values for some fields of a task or a period, by name."""

_MOST_TYPED_EFFORT = 10**12
_CLOCK = re.compile(r"(?P<hour>\d{1,2})(?:[:.](?P<minute>\d\d)(?::(?P<second>\d\d))?)? ?(?P<half>[ap]m)?")


def task_numbers(schedule: Schedule) -> list[int]:
    """1, 2, … up to the last task."""
    return list(range(1, len(schedule.tasks) + 1))


def blank_task(schedule: Schedule, below: int | None = None) -> Task:
    """A task to add below this one, or else the last, and in its module.

    If all the others are whole, as courses are, so is this one.
    """
    if not schedule.tasks:
        return Task()
    above = schedule.tasks[(below or len(schedule.tasks)) - 1]
    return Task(group=above.group, whole=all(task.whole for task in schedule.tasks))


def with_each_period(schedule: Schedule, changes: Mapping[int, FieldValues]) -> Schedule:
    """The schedule with each of these periods changed in its own way."""
    periods = list(schedule.periods)
    for period, fields in changes.items():
        periods[period - 1] = replace(periods[period - 1], **fields)
    return replace(schedule, periods=tuple(periods))


def with_period(schedule: Schedule, period: int, **fields: Any) -> Schedule:
    """The schedule with some fields of one period changed."""
    return with_each_period(schedule, {period: fields})


def with_each_task(schedule: Schedule, changes: Mapping[int, FieldValues]) -> Schedule:
    """The schedule with each of these tasks changed in its own way, in one pass.

    A number past the last task adds one. A task that is given only a new due period keeps its weekday.
    """
    tasks = list(schedule.tasks)
    blank = blank_task(schedule)
    for number, fields in changes.items():
        if number > len(schedule.tasks):
            tasks.append(replace(blank, **fields))
            continue
        task = tasks[number - 1]
        if fields.get("due") and "due_on" not in fields and _has_weekday(task):
            task = replace(task, due=fields["due"], due_on=schedule.due_day(number, fields["due"]))
        tasks[number - 1] = replace(task, **fields)
    return replace(schedule, tasks=tuple(tasks))


def with_tasks(schedule: Schedule, tasks: Collection[int], **fields: Any) -> Schedule:
    """The schedule with the same changes made to each of these tasks."""
    return with_each_task(schedule, dict.fromkeys(tasks, fields))


def with_fresh_estimates(schedule: Schedule) -> Schedule:
    """The schedule with its estimated hours shared out again, if it knows the hours of a module."""
    if schedule.group_hours is None:
        return schedule
    return with_estimated_hours(schedule, schedule.group_hours)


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


def order_with_task_under(schedule: Schedule, task: int, other: int) -> list[int]:
    """The tasks, with one moved down under another, and followed by what needs it. Raises InputError."""
    moving = {task}
    for number in range(task + 1, other + 1):
        if not moving.isdisjoint(schedule.tasks[number - 1].prerequisites):
            moving.add(number)
    if other in moving:
        needs = f"{quote(schedule.task_name(other))} needs {quote(schedule.task_name(task))}"
        raise InputError(f"{needs}, so it cannot be its prerequisite too")
    numbers = task_numbers(schedule)
    above = [number for number in numbers[:other] if number not in moving]
    return [*above, *sorted(moving), *numbers[other:]]


def with_prerequisite(
    schedule: Schedule, task: int, earlier: int, kind: Literal["after", "waits_for"] | None
) -> Schedule:
    """The schedule with `earlier` as the task's prerequisite of that kind only, or of none.

    If it stands below the task, the task goes under it.
    """
    if earlier > task:
        order = order_with_task_under(schedule, task, earlier)
        rearranged = schedule.rearranged(order)
        return with_prerequisite(rearranged, order.index(task) + 1, order.index(earlier) + 1, kind)
    changes = {}
    for field in ("after", "waits_for"):
        prerequisites = set(getattr(schedule.tasks[task - 1], field)) - {earlier}
        if field == kind:
            prerequisites.add(earlier)
        changes[field] = sorted(prerequisites)
    return schedule.with_task(task, **changes)


def typed_effort(text: str) -> Number:
    """The amount of work that a cell's text gives. An empty cell is 0. Raises InputError."""
    if "%" in text:
        raise InputError(f"{quote(text)} is no amount of work; a share of the mark goes in the Task panel")
    effort = parse_typed(text or "0")
    if not 0 <= effort <= _MOST_TYPED_EFFORT:
        raise InputError(f"an amount of work is from 0 to {_MOST_TYPED_EFFORT:,}, not {quote(text)}")
    return effort


def typed_hours(text: str) -> FieldValues:
    """A task's fields for typed hours, which are no estimate. Raises InputError."""
    return {"hours": typed_effort(text), "estimated": False}


def typed_due(text: str, schedule: Schedule) -> FieldValues:
    """A task's fields for a due date such as "week 4", "10 Feb" or "10 Feb 14:00". Raises InputError."""
    period = period_of(text, schedule)
    if period is None:
        return {"due": None, "due_time": None}
    moment = _typed_moment(text, schedule)
    if moment is None:
        return {"due": period}
    if moment.time is None:
        return {"due": period, "due_on": moment.day}
    return {"due": period, "due_on": moment.day, "due_time": moment.time}


def typed_day(text: str, schedule: Schedule) -> date | None:
    """The day that the text names, or None if it names none. A missing year is that of the schedule."""
    moment = _typed_moment(text, schedule)
    return moment.day if moment else None


def typed_time(text: str) -> time | None:
    """A time of day such as "14:00" or "2 pm", or None if the text is empty. Raises InputError."""
    if not text:
        return None
    refusal = InputError(f"{quote(text)} is not a time such as 14:00 or 2 pm")
    clock = _CLOCK.fullmatch(text.lower())
    if clock is None:
        raise refusal
    hour = int(clock["hour"])
    if clock["half"] == "pm" and hour < 12:
        hour += 12
    elif clock["half"] == "am" and hour == 12:
        hour = 0
    try:
        return time(hour, int(clock["minute"] or 0), int(clock["second"] or 0))
    except ValueError:
        raise refusal from None


def _typed_moment(text: str, schedule: Schedule) -> Moment | None:
    """The day and time that the text names, unless it is a period's own name, such as "1 May"."""
    if any(period.name.casefold() == text.casefold() for period in schedule.periods):
        return None
    (when,) = read_moments([text], lambda _: "the date", ScheduleChoices(first_day=schedule.start), Report())
    return when if isinstance(when, Moment) else None


def _has_weekday(task: Task) -> bool:
    """Whether the task has an exact due day, or had one at first."""
    return task.due_on is not None or (task.was is not None and task.was.due_on is not None)


def _must_stay_below(schedule: Schedule, task: int, needed: int) -> InputError:
    name = quote(schedule.task_name(task))
    return InputError(f"{name} needs {quote(schedule.task_name(needed))}, so it must stay below it")
