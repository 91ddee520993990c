"""What falls due on which day. The calendar and the table both take it from here, so they agree."""

from datetime import date, time
from fractions import Fraction
from typing import NamedTuple

from solver.model.numbers import Number, format_number
from solver.schedules.model import Schedule

_DECIMAL_PLACES = 6
_CONTROL_CODES = {*range(32), *range(127, 160), 0xFFFE, 0xFFFF}
_UNPRINTABLE = dict.fromkeys(_CONTROL_CODES - {ord("\t"), ord("\n")}, " ")


class Due(NamedTuple):
    """When a task is due, or a part of it. The day is None in a schedule without dates."""

    task: int
    period: int
    day: date | None
    time_of_day: time | None = None
    part: Number | None = None
    """The hours that a milestone asks for. None if the whole task is due."""


def taken_tasks(schedule: Schedule) -> list[int]:
    """The numbers of the tasks whose modules are not left out."""
    return [number for number, task in enumerate(schedule.tasks, 1) if schedule.takes(task)]


def task_dues(schedule: Schedule) -> dict[int, Due]:
    """The due date of each task that has one. An exact day is never changed.

    In fixed order the end of the schedule is the last task's deadline, and no due date without an exact day
    is later than that.
    """
    taken = taken_tasks(schedule)
    last_period = _last_open_period(schedule)
    dues = {}
    for number in taken:
        task = schedule.tasks[number - 1]
        period = task.due
        if schedule.order == "fixed" and task.due_on is None:
            if period is not None:
                period = min(period, last_period)
            elif number == taken[-1]:
                period = last_period
        if period is not None:
            dues[number] = Due(number, period, schedule.due_day(number, period), task.due_time)
    return dues


def milestone_dues(schedule: Schedule, number: int) -> list[Due]:
    """A task's milestones. Each has the weekday and the time of the task's own due date."""
    task = schedule.tasks[number - 1]
    return [
        Due(number, part.period, schedule.due_day(number, part.period), task.due_time, part.hours)
        for part in task.milestones
    ]


def modules_with_dues(schedule: Schedule) -> list[str]:
    """The modules that are taken and have a due date or a milestone, as they first occur."""
    dues = task_dues(schedule)
    numbers = [n for n in taken_tasks(schedule) if n in dues or schedule.tasks[n - 1].milestones]
    return list(dict.fromkeys(schedule.tasks[number - 1].group for number in numbers))


def opening_day(schedule: Schedule, number: int) -> date | None:
    """The day on which a task opens. None if that is unknown, or if it is simply open from the start."""
    task = schedule.tasks[number - 1]
    days = schedule.days(task.opens)
    if task.opens_on is None and task.opens > 1 and days is not None:
        return days[0]
    return task.opens_on


def printable(text: str) -> str:
    """The text without the control codes and broken characters that neither format can hold."""
    return text.translate(_UNPRINTABLE).encode(errors="replace").decode()


def decimal(value: Number) -> str:
    """A number as other programs read it, which is never as a fraction."""
    return format_number(round(Fraction(value), _DECIMAL_PLACES))


def clock(when: time) -> str:
    """A time of day, such as "14:30", with seconds only if it has some."""
    return when.isoformat("seconds" if when.second else "minutes")


def _last_open_period(schedule: Schedule) -> int:
    numbered = enumerate(schedule.periods, 1)
    return max((number for number, period in numbered if not period.closed), default=len(schedule.periods))
