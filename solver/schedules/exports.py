"""A schedule's due dates as a calendar and as a table."""

import csv
import io
import uuid
from collections import Counter
from datetime import UTC, date, datetime, timedelta
from fractions import Fraction

from solver.errors import InputError
from solver.formats.meaning.cells import RISKY_IN_SPREADSHEET
from solver.model.numbers import format_number
from solver.schedules import words
from solver.schedules.model import Deadline, Schedule

_NAMESPACE = uuid.UUID("5d0f6c1e-8a53-4b7c-9e0d-2f4a7b31c6e8")
_UNPRINTABLE = dict.fromkeys({*range(32), 127} - {9, 10}, " ")


def calendar(schedule: Schedule) -> bytes:
    """An iCalendar file with an all-day event on the last day of each due date's period."""
    from icalendar import Calendar, Event

    if schedule.start is None:
        raise InputError(f"a calendar needs the day on which the first {schedule.period_name} begins")
    result, seen = Calendar(), Counter[str]()
    result.add("prodid", "-//T-Path//Schedule//EN")
    result.add("version", "2.0")
    title = _printable(schedule.title)
    whose = title or sorted(task.name for task in schedule.tasks)
    for task, period in _in_order(schedule):
        name, day, event = _printable(schedule.task_name(task)), _day(schedule, period), Event()
        assert day is not None
        # Importing the calendar again then moves a task's event, instead of adding a second one.
        seen[name] += 1
        event.add("uid", str(uuid.uuid5(_NAMESPACE, ascii((whose, schedule.start, name, seen[name])))))
        event.add("dtstamp", datetime.now(UTC).replace(microsecond=0))
        event.add("dtstart", day)
        event.add("dtend", day + timedelta(1))
        event.add("summary", f"{name} due")
        earlier = ", with all the tasks before it" if task > 1 else ""
        about = f"{title}: " if title else ""
        event.add("description", _printable(f"{about}{words.deadline(schedule, (task, period))}{earlier}."))
        event.add("transp", "TRANSPARENT")
        result.add_component(event)
    return bytes(result.to_ical())


def table(schedule: Schedule, delimiter: str = ",") -> str:
    """A row for each due date: the task, its period and day, and the work that is done by then."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    dated = schedule.start is not None
    done = f"{words.sentence(schedule.unit)} done by then"
    writer.writerow(map(_as_text, ["Task", f"Due {schedule.period_name}", *["Due date"] * dated, done]))
    for task, period in _in_order(schedule):
        hours = format_number(round(Fraction(schedule.ends[task]), 6))
        name = _as_text(schedule.task_name(task))
        writer.writerow([name, period, *[_day(schedule, period)] * dated, hours])
    return text.getvalue()


def _in_order(schedule: Schedule) -> list[Deadline]:
    """The due dates, and the end of the schedule as that of the last task if it has no earlier one."""
    if not schedule.tasks:
        raise InputError("the schedule has no tasks, so it has no deadlines")
    periods = schedule.periods
    last = max((p for p, period in enumerate(periods, 1) if not period.closed), default=len(periods))
    dues = schedule.with_deadlines([(len(schedule.tasks), last)]).due_dates
    return sorted((Deadline(task, min(p, last)) for task, p in dues), key=lambda due: due.period)


def _day(schedule: Schedule, period: int) -> date | None:
    days = schedule.days(period)
    return days and days[1]


def _printable(text: str) -> str:
    return text.translate(_UNPRINTABLE).encode(errors="replace").decode()


def _as_text(cell: str) -> str:
    """A spreadsheet runs what begins like a formula, unless an apostrophe goes first."""
    cell = _printable(cell)
    return f"'{cell}" if RISKY_IN_SPREADSHEET.match(cell.lstrip()) else cell
