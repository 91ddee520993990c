"""A list's columns of weeks, terms and dates, as the numbers of periods.

This is where the column of due dates is chosen and the first day is settled. `formats.meaning.dates` reads
each column's days.
"""

import re
from dataclasses import dataclass
from datetime import date, timedelta

from solver.errors import InputError
from solver.formats.choices import NO_COLUMN, Report, ScheduleChoices, some
from solver.formats.meaning import cells, vocabulary
from solver.formats.meaning.dates import is_time, read_times
from solver.formats.meaning.roles import ColumnRole
from solver.formats.tables.tasks import TaskList
from solver.model.numbers import quote
from solver.schedules.model import Schedule

# How many Mondays, back from the first date, the user may pick the first day from.
_FIRST_DAYS_OFFERED = 8


@dataclass
class Times:
    """The periods in which the tasks are due, open, and are planned, by task. `start` begins the first."""

    start: date | None
    due: dict[str, int]
    opens: dict[str, int]
    term: dict[str, int]


def times_of(listed: TaskList, period_days: int, choices: ScheduleChoices, report: Report) -> Times:
    """The times of a list's tasks, for periods of so many days."""
    due_column = _due_column(listed, choices, report)
    opens_column = next((name for name in listed.with_role("opens") if name != due_column), None)
    due = _read_column(listed, due_column, choices, report)
    opens = _read_column(listed, opens_column, choices, report)
    days = [time for time in (*due.values(), *opens.values()) if isinstance(time, date)]
    start = _first_day(days, choices, report)
    report.chosen["first_day"] = start
    return Times(
        start,
        due={task: _period_number(time, start, period_days) for task, time in due.items()},
        opens={task: _period_number(time, start, period_days) for task, time in opens.items()},
        term=_terms(listed),
    )


def _first_day(days: list[date], choices: ScheduleChoices, report: Report) -> date | None:
    """The day that the user chose, or else the Monday of the earliest date's week."""
    if not days:
        return choices.first_day
    earliest = min(days)
    monday = earliest - timedelta(earliest.weekday())
    report.offers["first_day"] = [str(monday - timedelta(weeks=n)) for n in range(_FIRST_DAYS_OFFERED)]
    if choices.first_day is None:
        report.note(f"the first period is taken to begin on Monday {monday}, by the first date", "first_day")
        return monday
    if earliest < choices.first_day:
        report.note(f"dates before the first day, such as {earliest}, count as period 1", "first_day")
    return choices.first_day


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
    if isinstance(time, date):
        if schedule.start is None:
            raise InputError(f"{quote(text)} is a date, and the schedule has no first day")
        if time < schedule.start:
            raise InputError(f"{quote(text)} is before the first day")
    return _period_number(time, schedule.start, schedule.period_days)


def _period_number(time: int | date, start: date | None, period_days: int) -> int:
    if isinstance(time, int):
        return time
    if start is None or time < start:
        return 1
    return (time - start).days // period_days + 1


def _due_column(listed: TaskList, choices: ScheduleChoices, report: Report) -> str | None:
    """The column of due dates that the user chose, or else the likeliest."""
    filled = {name for task in listed.tasks.values() for name in task.fields}
    offers = [name for name in listed.columns if name in filled and name != listed.effort_column]
    report.offers["due"] = offers
    if choices.due is None:
        column = _likeliest_due_column(listed, offers, report)
    elif choices.due == NO_COLUMN:
        column = None
    else:
        column = vocabulary.column(report.columns, choices.due)
    report.chosen["due"] = column or NO_COLUMN
    return column


def _likeliest_due_column(listed: TaskList, offers: list[str], report: Report) -> str | None:
    def offered(role: ColumnRole) -> list[str]:
        return [name for name in offers if listed.columns[name] == role]

    def holds_times(name: str) -> bool:
        return any(is_time(task.fields.get(name, "")) for task in listed.tasks.values())

    candidates = offered("due") + offered("when")
    if not candidates:
        if forecasts := offered("finish"):
            report.note(f"{quote(forecasts[0])} is taken for a forecast, and sets no deadlines", "due")
        return None
    # A syllabus may say under "Due" what is due, and under "Week" when.
    column = next(filter(holds_times, candidates), candidates[0])
    if offered("due") != [column]:
        report.note(f"the due dates are taken from {quote(column)}", "due")
    return column


def _read_column(
    listed: TaskList, name: str | None, choices: ScheduleChoices, report: Report
) -> dict[str, int | date]:
    """The period or day of each task whose cell gives one."""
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
    if not listed.with_role("term"):
        return {}
    columns = [*listed.with_role("year")[:1], listed.with_role("term")[0]]
    # A term is written as a tuple of cells: the year's, if there is one, and then its own.
    named = {
        task.id: tuple(task.fields[name] for name in columns)
        for task in listed.tasks.values()
        if all(name in task.fields for name in columns)
    }
    terms = list(dict.fromkeys(named.values()))
    own_cells = [term[-1] for term in terms]
    are_numbers = all(re.fullmatch("[1-9][0-9]?", cell) for cell in own_cells)
    if are_numbers and len(set(own_cells)) == len(terms):
        # The terms are numbered through, not afresh each year.
        return {task: int(term[-1]) for task, term in named.items()}
    numbers = {term: [int(n) for n in re.findall("[0-9]{1,9}", " ".join(term))] for term in terms}
    # Without a year, "Fall" says only when a course is offered, and -1 that it has no place yet.
    if not all(numbers.values()) or any(cell.startswith(("-", "0")) for cell in own_cells):
        return {}
    rank = {term: number for number, term in enumerate(sorted(terms, key=numbers.__getitem__), 1)}
    return {task: rank[term] for task, term in named.items()}
