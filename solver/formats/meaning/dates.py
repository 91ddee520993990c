"""All the weeks and days of a file together. This settles the order of day and month, and the year.

`date_cells` reads each cell by itself. `schedules.task_lists.times` settles the first day, and turns the days
into periods.
"""

from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from solver.errors import InputError
from solver.formats.choices import Ambiguous, Report, ScheduleChoices
from solver.formats.meaning.date_cells import WrittenDay, parse
from solver.formats.meaning.years import dated
from solver.model.numbers import quote

_ORDERS = ("dmy", "mdy")

_Days = dict[int, WrittenDay]
"""The day that counts in each cell that has one, by the index of the cell."""
_Dates = dict[int, date]
"""Those of the days that exist when they are read in one of the orders."""


class Moment(NamedTuple):
    """A day, with its time of day if the cell gives one."""

    day: date
    time: time | None


class Context(NamedTuple):
    """What else a file says about the cells that are read.

    The cells at the indices in `beginnings` count by their first day, and others by their last. Those in
    `optional` may be days that do not exist. `weeks` has the week's number that stands beside a cell, and
    `witnesses` are cells that only help to tell the order of day and month.
    """

    beginnings: range = range(0)
    optional: range = range(0)
    weeks: Sequence[int | None] = ()
    witnesses: Sequence[str] = ()
    year: int | None = None


def read_moments(
    texts: Sequence[str],
    place: Callable[[int], str],
    choices: ScheduleChoices,
    report: Report,
    context: Context = Context(),  # noqa: B008
) -> list[int | Moment | None]:
    """Each cell's day, or else the number of its period. None stands for a cell that has neither."""
    days = _days_of(texts, context.beginnings)
    readings = {order: dated(days, order, choices.first_day, context.year) for order in _ORDERS}
    order = "dmy"
    unclear = [
        index
        for index, day in days.items()
        if day.may_swap and readings["dmy"].get(index) != readings["mdy"].get(index)
    ]
    if unclear:
        report.offers["dates"] = list(_ORDERS)
        example = f"{place(unclear[0])}: {quote(texts[unclear[0]])}"
        order = choices.dates or _likely_order(days, readings, context, example, report)
        report.chosen["dates"] = order
    dates = readings[order]
    for index in days:
        if index not in dates and index not in context.optional:
            raise InputError(f"{place(index)}: there is no day {quote(texts[index])}")
    _note_assumptions(texts, days, dates, choices, report)
    return [
        _moment(dates[index], days[index]) if index in dates else parse(text).period
        for index, text in enumerate(texts)
    ]


def _moment(day: date, written: WrittenDay) -> Moment:
    if written.then_weekday is not None:
        ahead = timedelta((written.then_weekday - day.weekday()) % 7)
        day += min(ahead, date.max - day)
    return Moment(day, written.at)


def read_times(
    texts: Sequence[str], place: Callable[[int], str], choices: ScheduleChoices, report: Report
) -> list[int | date | None]:
    """As `read_moments`, without the times of day."""
    moments = read_moments(texts, place, choices, report)
    return [moment.day if isinstance(moment, Moment) else moment for moment in moments]


def guess_times(texts: Sequence[str]) -> list[int | date | None]:
    """The likeliest reading of some cells, where `read_times` might ask or refuse. Periods may begin at 0."""
    days = _days_of(texts)
    readings = [dated(days, order) for order in _ORDERS]
    dates = min(readings, key=lambda dates: (-len(dates), _span(dates.values())))
    periods = [0 if text == "0" else parse(text).period for text in texts]
    return [dates.get(index, period) for index, period in enumerate(periods)]


def is_time(text: str) -> bool:
    """Whether the text can be read as a period or a day."""
    written = parse(text)
    return bool(written.period or written.days)


def is_day(text: str) -> bool:
    """Whether the text is surely a date. "1.2" and "45000" may be anything."""
    return not text.isdigit() and any(day.is_plain for day in parse(text).days)


def first_monday(day: date, week: int = 1) -> date:
    """The Monday of week 1, if this day is in that week."""
    return day - timedelta(days=day.weekday(), weeks=week - 1)


def _days_of(texts: Sequence[str], beginnings: range = range(0)) -> _Days:
    days = {}
    for index, text in enumerate(texts):
        written = parse(text).days
        if written:
            days[index] = written[0] if index in beginnings else written[-1]
    return days


def _note_assumptions(
    texts: Sequence[str], days: _Days, dates: _Dates, choices: ScheduleChoices, report: Report
) -> None:
    yearless = [index for index in dates if days[index].year is None]
    if yearless and not choices.first_day:
        report.note(f"{quote(texts[yearless[0]])} is taken to be in {dates[yearless[0]].year}", "first_day")
    converted = next((index for index in dates if days[index].was_utc), None)
    if converted is not None:
        local = datetime.combine(dates[converted], days[converted].at or time()).astimezone()
        report.note(
            f"times in UTC are shown in this computer's time zone, {local.tzname()}: "
            f"{quote(texts[converted])} is {local:%Y-%m-%d %H:%M}"
        )


def _likely_order(
    days: _Days, readings: dict[str, _Dates], context: Context, example: str, report: Report
) -> str:
    """The order that makes more cells a day. Failing that, the one that clearly fits the file better."""
    witnesses = _days_of(context.witnesses)
    existing = {order: (len(readings[order]), len(dated(witnesses, order))) for order in _ORDERS}
    if existing["dmy"] != existing["mdy"]:
        return max(_ORDERS, key=existing.__getitem__)
    misfits = {order: _misfits(days, readings[order], context.weeks) for order in _ORDERS}
    spans = {order: _span(readings[order].values()) for order in _ORDERS}
    better, worse = sorted(_ORDERS, key=lambda order: (misfits[order], spans[order]))
    if misfits[better] == misfits[worse] and 2 * spans[better] >= spans[worse]:
        raise Ambiguous(f"{example} could have the day or the month first", "dates")
    first = "day" if better == "dmy" else "month"
    report.note(f"{example} is read with the {first} first, going by the other dates", "dates")
    return better


def _misfits(days: _Days, dates: _Dates, weeks: Sequence[int | None]) -> int:
    """How often a reading contradicts the weekdays and the weeks' numbers beside the days."""
    wrong_weekdays = sum(days[index].weekday not in (None, day.weekday()) for index, day in dates.items())
    mondays = {
        first_monday(dates[index], week) for index, week in enumerate(weeks) if week and index in dates
    }
    return wrong_weekdays + len(mondays)


def _span(dates: Iterable[date]) -> timedelta:
    ordered = sorted(dates)
    return ordered[-1] - ordered[0] if ordered else timedelta()
