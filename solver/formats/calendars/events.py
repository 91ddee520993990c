"""The events and to-dos of an iCalendar file, with one `CalendarEvent` for each time that one takes place.

A time in a named zone stays as it is written. One in UTC is shown in the calendar's zone, or else in the
machine's.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta, tzinfo
from itertools import islice
from typing import Any
from zoneinfo import ZoneInfo

import icalendar
from dateutil.rrule import rrulestr

from solver.errors import InputError
from solver.formats import limits
from solver.formats.choices import Report, listing
from solver.formats.tables.markup import with_entities_decoded
from solver.model.numbers import quote

# An event that repeats without end lasts as long as the other events, and at least for a term.
_TERM = timedelta(weeks=14)
_MOST_REPEATS = 1000
_OWN_PREFIX = "X-TPATH-"
_LONGEST_TITLE = 1000


@dataclass(frozen=True)
class CalendarEvent:
    """One occurrence. `own` has T-Path's own properties, such as "HOURS".

    `start` and `end` are in local time, and the same for a deadline. An event that is `all_day` ends on the
    last of its days. A to-do may have neither.
    """

    title: str
    description: str
    uid: str
    category: str
    start: datetime | None
    end: datetime | None
    all_day: bool
    is_todo: bool
    own: dict[str, str]
    repeats: bool = False
    location: str = ""


@dataclass(frozen=True)
class CalendarFile:
    """A file's name for itself, T-Path's own properties of it, and its events."""

    title: str
    own: dict[str, str]
    events: list[CalendarEvent]


def read(text: str, report: Report) -> CalendarFile:
    """What the file holds. Raises InputError if it is broken."""
    calendars = _parse(text)
    parts = [part for each in calendars for part in each.subcomponents if part.name in ("VEVENT", "VTODO")]
    limits.check_counts(len(parts))
    clock = _Clock(_text(calendars[0], "X-WR-TIMEZONE"))
    firsts = [_event(part, clock) for part in parts]
    last_day = max((event.end for event in firsts if event.end), default=datetime.min)
    # An occurrence that was moved or cancelled is an event of its own, with the same UID.
    replaced = {
        (event.uid, clock.local(_moment(part, "RECURRENCE-ID")))
        for part, event in zip(parts, firsts, strict=True)
        if "RECURRENCE-ID" in part
    }
    events = []
    cancelled = []
    for part, first in zip(parts, firsts, strict=True):
        if _text(part, "STATUS").upper() == "CANCELLED":
            cancelled.append(first.title)
        elif "RECURRENCE-ID" in part or not first.start or not ("RRULE" in part or "RDATE" in part):
            events.append(first)
        else:
            repeated = _occurrences(part, first, clock, last_day)
            events += [_with_own_uid(each) for each in repeated if (each.uid, each.start) not in replaced]
            limits.check_copies(len(events) - len(parts), "repeating events")
    if cancelled:
        report.note(f"what is cancelled is left out: {listing(cancelled, 4)}")
    clock.note(report)
    return CalendarFile(_text(calendars[0], "X-WR-CALNAME"), _own_properties(calendars[0]), events)


def _parse(text: str) -> list[Any]:
    try:
        # As bytes, since some versions take a text for the name of a file.
        calendars = icalendar.Calendar.from_ical(text.strip().encode(errors="replace"), multiple=True)
    except MemoryError:
        raise
    except Exception as error:
        # A broken calendar surfaces as almost any exception, mostly from its time zones.
        raise InputError(f"the calendar is broken: {quote(error)}") from None
    if not calendars:
        raise InputError("the calendar is cut short: it has no END:VCALENDAR")
    return list(calendars)


class _Clock:
    """Gives days and times as local times without a zone."""

    def __init__(self, zone_name: str) -> None:
        self._zone: tzinfo | None = None
        self._converted: datetime | None = None
        with suppress(KeyError, ValueError, OSError):
            self._zone = ZoneInfo(zone_name)

    def local(self, moment: date | None) -> datetime | None:
        if not isinstance(moment, datetime):
            return None if moment is None else datetime.combine(moment, time())
        if moment.tzname() == "UTC":
            moment = moment.astimezone(self._zone)
            self._converted = self._converted or moment
        return moment.replace(tzinfo=None)

    def note(self, report: Report) -> None:
        """Name the zone, if any time was converted to it."""
        if self._converted:
            whose = "the calendar's" if self._zone else "this computer's"
            report.note(f"times in UTC are shown in {whose} time zone, {self._converted.tzinfo}")


def _first(part: Any, name: str) -> Any:
    """A property, or the first if it is repeated."""
    value = part.get(name)
    return value[0] if isinstance(value, list) else value


def _text(part: Any, name: str) -> str:
    value = _first(part, name)
    if value is None or type(value) is icalendar.vText:
        return str(value or "").strip()
    # The library leaves the escapes in a property that it does not know.
    return re.sub(r"\\([\\,;nN])", lambda sign: "\n" if sign[1] in "nN" else sign[1], str(value)).strip()


def _own_properties(part: Any) -> dict[str, str]:
    names = [name for name in part if name.startswith(_OWN_PREFIX)]
    return {name.removeprefix(_OWN_PREFIX): _text(part, name) for name in names}


def _moment(part: Any, name: str) -> date | None:
    if name not in part:
        return None
    with suppress(ValueError, AttributeError):
        moment = _first(part, name).dt
        if isinstance(moment, date):
            return moment
    raise _broken(part, name)


def _broken(part: Any, name: str) -> InputError:
    return InputError(f"the event {quote(_text(part, 'SUMMARY'))}: its {name} cannot be read")


def _event(part: Any, clock: _Clock) -> CalendarEvent:
    is_todo = part.name == "VTODO"
    start = _moment(part, "DTSTART")
    end = _moment(part, "DUE" if is_todo else "DTEND")
    all_day = not isinstance(end or start, datetime)
    try:
        if start and not end and "DURATION" in part:
            end = start + _first(part, "DURATION").dt
        if start and end and all_day and not is_todo:
            # The end is the first day that is no longer part of the event.
            end -= timedelta(days=1)
        first = clock.local(start or end)
        last = clock.local(end or start)
    except (ValueError, TypeError, OverflowError, OSError, AttributeError):
        raise _broken(part, "time") from None
    if first and last:
        last = max(first, last)
    categories = getattr(_first(part, "CATEGORIES"), "cats", [])
    return CalendarEvent(
        title=" ".join(with_entities_decoded(_text(part, "SUMMARY")[:_LONGEST_TITLE]).split()),
        description=_text(part, "DESCRIPTION"),
        uid=_text(part, "UID"),
        category=str(categories[0]).strip() if categories else "",
        start=first,
        end=last,
        all_day=all_day,
        is_todo=is_todo,
        own=_own_properties(part),
        repeats="RECURRENCE-ID" in part,
        location=_text(part, "LOCATION"),
    )


def _occurrences(part: Any, first: CalendarEvent, clock: _Clock, last_day: datetime) -> list[CalendarEvent]:
    assert first.start and first.end
    length = first.end - first.start
    try:
        ruled = [start for rule in part.rrules for start in _starts(rule, first.start, clock, last_day)]
        added = [clock.local(start) for start, _ in part.rdates]
        left_out = {day.date() for day in map(clock.local, part.exdates) if day}
        starts = sorted({first.start, *ruled, *filter(None, added)})
        kept = (start for start in starts if start.date() not in left_out)
        return [replace(first, start=start, end=start + length, repeats=True) for start in kept]
    except (ValueError, TypeError, KeyError, OverflowError, AttributeError):
        raise _broken(part, "rule for repeating") from None


def _starts(rule: Any, first: datetime, clock: _Clock, last_day: datetime) -> Iterator[datetime]:
    """When the rule lets the event begin."""
    is_daily_at_most = rule["FREQ"][0] in ("DAILY", "WEEKLY", "MONTHLY", "YEARLY")
    if not is_daily_at_most or rule.get("INTERVAL", [1])[0] < 1:
        raise ValueError
    endless: Any = icalendar.vRecur({name: value for name, value in rule.items() if name != "UNTIL"})
    starts: Any = rrulestr(endless.to_ical().decode(), dtstart=first)
    if "COUNT" not in rule:
        stated = rule.get("UNTIL", [max(last_day.date(), (first + _TERM).date())])[0]
        is_day = not isinstance(stated, datetime)
        starts = starts.replace(until=datetime.combine(stated, time.max) if is_day else clock.local(stated))
    return islice(starts, _MOST_REPEATS)


def _with_own_uid(occurrence: CalendarEvent) -> CalendarEvent:
    """The occurrences of an event share a UID, but each may become a task with an event of its own."""
    return replace(occurrence, uid=f"{occurrence.uid}-{occurrence.start:%Y%m%d}" if occurrence.uid else "")
