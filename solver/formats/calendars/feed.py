"""From the events of a calendar to a list of tasks, with its classes as other commitments."""

from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from typing import Literal

from solver.errors import InputError
from solver.formats.calendars import events, titles
from solver.formats.calendars.events import CalendarEvent, CalendarFile
from solver.formats.choices import Choices, Report, ScheduleChoices, listing, some
from solver.formats.meaning.cells import Numeral
from solver.formats.raw import RawGraph
from solver.formats.tables import picking, table
from solver.formats.tables.grid import Table
from solver.formats.tables.tasks import TaskList
from solver.model.numbers import quote

_Nature = Literal["work", "class", "untimed class", "milestone", "other"]

# Some platforms write out each meeting of a class, and give no rule for repeating.
_FEWEST_MEETINGS = 3
_DAY = timedelta(days=1)


@dataclass(frozen=True)
class _Entry:
    """An event with its title taken apart. `opens` is the time of an earlier event that opens this work."""

    event: CalendarEvent
    name: str
    module: str
    marker: titles.Marker
    opens: datetime | None = None


def read(text: str, choices: Choices, report: Report) -> RawGraph | TaskList:
    """The tasks of a calendar."""
    report.task_list = True
    calendar = events.read(text, report)
    in_order = sorted(calendar.events, key=lambda event: event.end or datetime.max)
    entries = list(map(_entry, in_order))
    meetings = Counter((entry.module, entry.name) for entry in entries)
    by_nature = defaultdict[_Nature, list[_Entry]](list)
    for entry in entries:
        by_nature[_nature(entry, meetings[entry.module, entry.name])].append(entry)
    work = _paired(by_nature["work"], report)
    if not work:
        raise InputError(f"nothing is due in this calendar of {some(len(entries), 'event', 'events')}")
    _note_picked(work, by_nature["other"], len(entries), report)
    _note_left_out(by_nature["untimed class"], "for a class with no hours", report)
    _note_left_out(by_nature["milestone"], "for a milestone", report)
    commitments = _commitments(by_nature["class"], choices, report)
    listed = table.read_found(_table(work, calendar.title), choices, report)
    if isinstance(listed, TaskList):
        listed.commitments = dict(commitments)
        for task in listed.tasks.values():
            task.uid = work[task.place - 1].event.uid
        _take_own_span(listed, calendar)
    return listed


def _entry(event: CalendarEvent) -> _Entry:
    if "TASK" in event.own:
        return _Entry(event, event.own["TASK"], event.own.get("MODULE", ""), "due")
    title, course = titles.without_course(event.title)
    if event.category and event.title.startswith("["):
        # Moodle names the course in the category, so these brackets are part of the name.
        title = event.title
        course = ""
    if titles.names_room(course, event.location):
        course = ""
    name, marker = titles.without_marker(title)
    return _Entry(event, name or "Untitled", course or event.category, marker)


def _is_stated_work(entry: _Entry) -> bool:
    # Canvas tells its assignments from other events by their UID.
    return bool(entry.marker) or entry.event.is_todo or entry.event.uid.startswith("event-assignment")


def _nature(entry: _Entry, namesakes: int) -> _Nature:
    """What the event is. `namesakes` counts those with its name and module."""
    event = entry.event
    if "MILESTONE" in event.own:
        return "milestone"
    if entry.marker == "grading":
        return "other"
    if _is_stated_work(entry):
        return "work"
    if event.start is None or event.end is None or titles.is_only_a_notice(entry.name):
        return "other"
    if picking.is_remark(entry.name):
        return "other"
    if titles.speaks_of_work(entry.name):
        return "work"
    is_meeting = not event.all_day and timedelta() < event.end - event.start < _DAY
    if is_meeting and (event.repeats or namesakes >= _FEWEST_MEETINGS or titles.speaks_of_class(entry.name)):
        return "class"
    if titles.numbers_a_class(entry.name):
        return "class" if is_meeting else "untimed class"
    if titles.speaks_of_day_off(entry.name) or event.uid.startswith("event-calendar-event"):
        return "other"
    return "work"


def _paired(entries: list[_Entry], report: Report) -> list[_Entry]:
    """The work that is due, each with the time at which an event such as "Quiz opens" opens it."""
    opening: dict[tuple[str, str], _Entry] = {}
    work: dict[tuple[str, str, str, datetime | None], _Entry] = {}
    twins = []
    for entry in entries:
        key = (entry.module, entry.name)
        # Two pieces of work may differ only in their descriptions.
        identity = (*key, entry.event.description, entry.event.end)
        if entry.marker == "opens":
            opening[key] = entry
        elif identity in work:
            twins.append(entry)
        else:
            opens = opening.pop(key).event.start if key in opening else None
            work[identity] = replace(entry, opens=opens)
    _note_left_out(list(opening.values()), "for work that opens and is never due", report)
    _note_left_out(twins, "the same as another", report)
    return list(work.values())


def _note_picked(work: list[_Entry], others: list[_Entry], event_count: int, report: Report) -> None:
    """Say what the titles decided, unless every event is plainly work."""
    guessed = [entry for entry in work if not _is_stated_work(entry)]
    doubtful = picking.doubtful_among(
        [entry.name for entry in guessed if not titles.speaks_of_work(entry.name)]
    )
    if others or doubtful or (guessed and len(work) < event_count):
        passed_over = [entry.event.title for entry in others]
        passed_over.sort(key=lambda title: not picking.looks_like_work(title))
        source = f"the titles of {some(event_count, 'event', 'events')}"
        picking.note(report, len(work), source, passed_over, doubtful)
    if repeating := [entry.name for entry in work if entry.event.repeats]:
        names = listing(list(dict.fromkeys(repeating)), 4)
        come = some(len(repeating), "task comes", "tasks come")
        report.note(f"{come} from repeating events, one for each time: {names}", kind="unused-dates")


def _note_left_out(entries: list[_Entry], what: str, report: Report) -> None:
    if entries:
        names = listing(list(dict.fromkeys(entry.event.title for entry in entries)), 4)
        report.note(f"{some(len(entries), 'event is', 'events are')} {what}, and left out: {names}")


def _commitments(classes: list[_Entry], choices: Choices, report: Report) -> dict[date, Fraction]:
    """The hours of classes on each day, unless the user leaves them out."""
    choice = (choices.classes if isinstance(choices, ScheduleChoices) else None) or "count"
    if choice not in ("count", "skip"):
        raise InputError(f'the choice for classes must be "count" or "skip", not {quote(choice)}')
    if not classes:
        return {}
    report.offers["classes"] = ["count", "skip"]
    report.chosen["classes"] = choice
    names = listing(list(dict.fromkeys(entry.name for entry in classes)), 4)
    outcome = "counted as other commitments" if choice == "count" else "left out"
    report.note(f"{some(len(classes), 'class is', 'classes are')} {outcome}: {names}", "classes")
    hours = defaultdict[date, Fraction](Fraction)
    for event in (entry.event for entry in classes):
        if choice == "count" and event.start and event.end:
            # To the quarter of an hour, since finer hours make the search slow.
            hours[event.start.date()] += Fraction(round((event.end - event.start) / timedelta(minutes=15)), 4)
    return hours


def _table(work: list[_Entry], title: str) -> Table:
    records = list(map(_record, work))
    names = list(dict.fromkeys(name for record in records for name, cell in record.items() if cell))
    names.sort(key=lambda name: name != "Task")
    rows = [(number, [record.get(name, "") for name in names]) for number, record in enumerate(records, 1)]
    return Table(names, rows, unit="event", title=title)


def _record(entry: _Entry) -> dict[str, str]:
    event = entry.event
    opens = entry.opens
    due = event.start
    if event.start and event.end and (event.is_todo or event.end - event.start >= _DAY):
        # Work that spans days is due at their end, while an exam is due when it begins.
        due = event.end
        if event.start < event.end:
            opens = event.start
    unit = event.own.get("UNIT", "hours")
    return {
        "Task": entry.name,
        "Module": entry.module,
        "Type": event.own.get("KIND", ""),
        "Hours" if unit == "hours" else f"Effort ({unit})": Numeral(event.own.get("HOURS", "")),
        "Estimated": "yes" if "ESTIMATED" in event.own else "",
        "Opens": event.own.get("OPENS") or _cell(opens, all_day=True),
        "Due": _cell(due, all_day=event.all_day),
    }


def _cell(moment: datetime | None, *, all_day: bool) -> str:
    if moment is None:
        return ""
    if all_day and moment.time() == time():
        return moment.date().isoformat()
    return moment.isoformat(" ", "minutes")


def _take_own_span(listed: TaskList, calendar: CalendarFile) -> None:
    """The first and last day of a schedule that T-Path wrote, if it is one of weeks."""
    with suppress(KeyError, ValueError, OverflowError):
        listed.start = date.fromisoformat(calendar.own["START"])
        listed.finish = listed.start + timedelta(weeks=int(calendar.own["PERIODS"])) - _DAY
