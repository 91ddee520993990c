"""A list's columns of weeks, terms and dates, as the numbers of periods."""

import re
from dataclasses import dataclass
from datetime import date, timedelta

from solver.errors import InputError
from solver.formats.choices import NO_COLUMN, Report, ScheduleChoices, some
from solver.formats.meaning import cells, vocabulary
from solver.formats.meaning.dates import is_time, read_times
from solver.formats.tables.tasks import TaskList
from solver.model.numbers import quote
from solver.schedules.model import Schedule

_DUE_ROLES = ("due", "when", "finish")


@dataclass
class Times:
    """By task: the period in which it is due, opens, and is planned. `start` begins the first period."""

    start: date | None
    due: dict[str, int]
    opens: dict[str, int]
    term: dict[str, int]


def times_of(listed: TaskList, period_days: int, choices: ScheduleChoices, report: Report) -> Times:
    due = _due_column(listed, choices, report)
    opens = next((name for name in listed.playing("opens") if name != due), None)
    stated = [_column(listed, name, choices, report) for name in (due, opens)]
    days = [time for column in stated for time in column.values() if isinstance(time, date)]
    start = choices.first_day
    if days and start is None:
        start = min(days) - timedelta(min(days).weekday())
        report.note(f"the first period is taken to begin on Monday {start}, by the first date", "first_day")
    elif start and days and min(days) < start:
        report.note(f"dates before the first day, such as {min(days)}, count as period 1", "first_day")
    if days:
        report.offers["first_day"] = [
            str(min(days) - timedelta(min(days).weekday(), weeks=n)) for n in range(8)
        ]
    report.chosen["first_day"] = start
    dues, openings = (
        {task: _number(time, start, period_days) for task, time in each.items()} for each in stated
    )
    return Times(start, dues, openings, _terms(listed))


def period_of(text: str, schedule: Schedule) -> int | None:
    """The period that a typed cell such as "4", "week 4" or "3 Mar" names. None if it is blank."""
    if cells.is_blank(text):
        return None
    names = [period.name.casefold() for period in schedule.periods]
    if text.strip().casefold() in names:
        return names.index(text.strip().casefold()) + 1
    choices = ScheduleChoices(first_day=schedule.start)
    (time,) = read_times([text], lambda _: "the date", choices, Report())
    if time is None:
        raise InputError(f"{quote(text)} is neither the number of a {schedule.period_name} nor a date")
    if isinstance(time, date) and (schedule.start is None or time < schedule.start):
        cause = (
            "is before the first day" if schedule.start else "is a date, and the schedule has no first day"
        )
        raise InputError(f"{quote(text)} {cause}")
    return _number(time, schedule.start, schedule.period_days)


def _number(time: int | date, start: date | None, period_days: int) -> int:
    return time if isinstance(time, int) else max((time - (start or time)).days // period_days + 1, 1)


def _due_column(listed: TaskList, choices: ScheduleChoices, report: Report) -> str | None:
    filled = {name for task in listed.tasks.values() for name in task.fields}
    columns = report.offers["due"] = [n for n in listed.columns if n in filled and n != listed.effort_column]
    if choices.due is not None:
        name = None if choices.due == NO_COLUMN else vocabulary.column(report.columns, choices.due)
    else:
        plainly, loosely, ends = ([n for n in columns if listed.columns[n] == role] for role in _DUE_ROLES)
        # A syllabus may say under "Due" what is due, and under "Week" when.
        timed = (
            n for n in plainly + loosely if any(is_time(t.fields.get(n, "")) for t in listed.tasks.values())
        )
        name = next(timed, next(iter(plainly + loosely), None))
        if name and plainly != [name]:
            report.note(f"the due dates are taken from {quote(name)}", "due")
        elif not name and ends:
            report.note(f"{quote(ends[0])} is taken for a forecast, and sets no deadlines", "due")
    report.chosen["due"] = name or NO_COLUMN
    return name


def _column(
    listed: TaskList, name: str | None, choices: ScheduleChoices, report: Report
) -> dict[str, int | date]:
    if name is None:
        return {}
    tasks = [task for task in listed.tasks.values() if not cells.is_blank(task.fields.get(name))]
    texts = [str(task.fields[name]) for task in tasks]
    times = read_times(texts, lambda index: f"{listed.where(tasks[index])}: {quote(name)}", choices, report)
    if unread := [task for task, time in zip(tasks, times, strict=True) if time is None]:
        left = some(len(unread), "cell is", "cells are")
        first = f"{listed.where(unread[0])}: {quote(unread[0].fields[name])}"
        report.note(f"in {quote(name)}, {left} neither a week's number nor a date, and left out ({first})")
    return {task.id: time for task, time in zip(tasks, times, strict=True) if time is not None}


def _terms(listed: TaskList) -> dict[str, int]:
    """The term that each course is planned for, from its number or its place among those of its year."""
    columns = [*listed.playing("year")[:1], *listed.playing("term")[:1]]
    named = {
        task.id: tuple(task.fields[name] for name in columns)
        for task in listed.tasks.values()
        if listed.playing("term") and all(name in task.fields for name in columns)
    }
    terms = list(dict.fromkeys(named.values()))
    numbers = {term: [int(n) for n in re.findall("[0-9]{1,9}", " ".join(term))] for term in terms}
    if all(re.fullmatch("[1-9][0-9]?", term[-1]) for term in terms) and len({t[-1] for t in terms}) == len(
        terms
    ):
        return {task: int(term[-1]) for task, term in named.items()}
    # Without a year, "Fall" says only when a course is offered, and -1 that it has no place yet.
    if not all(numbers.values()) or any(term[-1].startswith(("-", "0")) for term in terms):
        return {}
    rank = {term: number for number, term in enumerate(sorted(terms, key=numbers.__getitem__), 1)}
    return {task: rank[term] for task, term in named.items()}
