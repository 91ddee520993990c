"""A schedule as an iCalendar file (RFC 5545), with an event for each due date and each milestone.

A calendar program that imports a file again replaces an event if its UID is the same and its SEQUENCE is
higher. So a UID depends on nothing that planning changes, and the SEQUENCE comes from the clock.
The X-TPATH properties let T-Path read the tasks back.
"""

import time
import uuid
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta

from icalendar import Calendar, Component, Event, vText

from solver.errors import InputError
from solver.schedules import words
from solver.schedules.exports.dues import (
    Due,
    clock,
    decimal,
    milestone_dues,
    opening_day,
    printable,
    taken_tasks,
    task_dues,
)
from solver.schedules.model import Schedule

_NAMESPACE = uuid.UUID("5d0f6c1e-8a53-4b7c-9e0d-2f4a7b31c6e8")
_SEQUENCE_ZERO = datetime(2025, 1, 1, tzinfo=UTC)
"""A SEQUENCE is the seconds since then. It has 31 bits, which last for 68 years."""
_ESCAPES = str.maketrans({"\\": r"\\", ";": r"\;", ",": r"\,", "\n": r"\n"})


def whole_calendar(schedule: Schedule) -> bytes:
    """One calendar of all the modules that are taken."""
    with _own_second() as stamp:
        return _calendar(schedule, schedule.title, _events(schedule, stamp))


def module_calendars(schedule: Schedule) -> dict[str, bytes]:
    """A calendar for each module that has anything due. Its events are those of the whole calendar."""
    calendars = {}
    with _own_second() as stamp:
        events = _events(schedule, stamp)
        for module in schedule.groups:
            own = [(due, event) for due, event in events if schedule.tasks[due.task - 1].group == module]
            if own:
                calendars[module] = _calendar(schedule, _listed(module, schedule.title), own)
    return calendars


class _Text(vText):
    r"""Text that is escaped as section 3.3.11 of the RFC says. icalendar makes a new line of `\N`."""

    def to_ical(self) -> bytes:
        return printable(str(self)).translate(_ESCAPES).encode()


@contextmanager
def _own_second() -> Iterator[datetime]:
    """The present second. It is waited out at the end, so that no later export, in any process, shares it."""
    second = int(time.time())
    yield datetime.fromtimestamp(second, UTC)
    while int(time.time()) == second:
        time.sleep(1 - time.time() % 1)


def _calendar(schedule: Schedule, name: str, events: list[tuple[Due, Event]]) -> bytes:
    calendar = Calendar()
    properties = {
        "prodid": "-//T-Path//Schedule//EN",
        "version": "2.0",
        "x-wr-calname": name,
        "x-tpath-start": str(schedule.start or ""),
        "x-tpath-periods": str(len(schedule.periods)),
    }
    _add_texts(calendar, properties)
    for _, event in events:
        calendar.add_component(event)
    return bytes(calendar.to_ical())


def _events(schedule: Schedule, stamp: datetime) -> list[tuple[Due, Event]]:
    """Each due date and milestone with its event, the earliest first."""
    uids = _task_uids(schedule)
    dues = task_dues(schedule)
    taken = taken_tasks(schedule)
    events = []
    for number in taken:
        for place, due in enumerate(milestone_dues(schedule, number), 1):
            event = _event(due, _derived_uid(uids[number], place), stamp, schedule)
            _add_texts(event, _milestone_texts(schedule, due, dues.get(number)))
            _add_texts(event, {"related-to": uids[number]})
            events.append((due, event))
        if number in dues:
            event = _event(dues[number], uids[number], stamp, schedule)
            _add_texts(event, _task_texts(schedule, dues[number], is_first=number == taken[0]))
            events.append((dues[number], event))
    if not events:
        raise InputError("no task has a due date, so the calendar would be empty")
    return sorted(events, key=lambda pair: (pair[0].period, pair[0].day))


def _task_uids(schedule: Schedule) -> dict[int, str]:
    """The UID that each task came with, or else one from its module and name. Repeats are counted."""
    uids = {}
    seen = Counter[str]()
    for number, task in enumerate(schedule.tasks, 1):
        uid = task.uid or _derived_uid(task.group, schedule.task_name(number))
        seen[uid] += 1
        if seen[uid] > 1:
            uid = _derived_uid(uid, "repeat", seen[uid])
        uids[number] = uid
    return uids


def _derived_uid(*parts: str | int) -> str:
    return str(uuid.uuid5(_NAMESPACE, ascii(parts)))


def _event(due: Due, uid: str, stamp: datetime, schedule: Schedule) -> Event:
    """An event for the whole day, or else at the due time. That has no zone, so it is the same everywhere."""
    if due.day is None:
        raise InputError(f"a calendar needs the day on which the first {schedule.period_name} begins")
    event = Event()
    _add_texts(event, {"uid": uid, "categories": schedule.tasks[due.task - 1].group})
    event.add("dtstamp", stamp)
    event.add("sequence", max(0, int((stamp - _SEQUENCE_ZERO).total_seconds())))
    if due.time_of_day is None:
        event.add("dtstart", due.day)
        event.add("dtend", due.day + timedelta(days=1))
    else:
        event.add("dtstart", datetime.combine(due.day, due.time_of_day))
    event.add("transp", "TRANSPARENT")
    return event


def _task_texts(schedule: Schedule, due: Due, is_first: bool) -> dict[str, str]:
    task = schedule.tasks[due.task - 1]
    name = words.task(schedule, due.task)
    description = f"{name} is due {_when(due)}"
    if schedule.order == "fixed" and not is_first:
        description += ", with all the tasks before it"
    texts = {
        "summary": f"{name} due",
        "description": _titled(schedule, f"{description}."),
        "x-tpath-task": schedule.task_name(due.task),
        "x-tpath-module": task.group,
        "x-tpath-kind": task.kind,
        "x-tpath-hours": decimal(task.hours),
        "x-tpath-opens": str(opening_day(schedule, due.task) or ""),
    }
    if schedule.unit != "hours":
        texts["x-tpath-unit"] = schedule.unit
    if task.estimated:
        texts["x-tpath-estimated"] = "TRUE"
    return texts


def _milestone_texts(schedule: Schedule, due: Due, whole: Due | None) -> dict[str, str]:
    assert due.part is not None
    name = words.task(schedule, due.task)
    total = words.effort(schedule, schedule.tasks[due.task - 1].hours)
    description = f"A milestone of {name} is due {_when(due)}: {words.figure(due.part)} of its {total}."
    if whole is not None and whole.day is not None:
        description += f" All of it is due {_when(whole)}."
    return {
        "summary": f"{name}: milestone due",
        "description": _titled(schedule, description),
        "x-tpath-milestone": decimal(due.part),
    }


def _when(due: Due) -> str:
    """Such as "on Mon 1 Mar 2027 at 14:00"."""
    assert due.day is not None
    text = f"on {words.weekday(due.day)} {due.day.year}"
    if due.time_of_day is not None:
        text += f" at {clock(due.time_of_day)}"
    return text


def _titled(schedule: Schedule, text: str) -> str:
    return f"{words.isolated(schedule.title)}: {text}" if schedule.title else text


def _listed(*names: str) -> str:
    return ", ".join(words.isolated(name) for name in names if name)


def _add_texts(component: Component, properties: Mapping[str, str]) -> None:
    """Add the properties that are not empty."""
    for name, text in properties.items():
        if text:
            component[name] = _Text(text)
