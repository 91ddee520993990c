"""A column of weeks and days. This is where the order of day and month, and missing years, are settled.

`date_cells` reads each cell by itself. `schedules.task_lists.times` settles the first day, and turns the days
into periods.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, timedelta

from solver.errors import InputError
from solver.formats.choices import Ambiguous, Report, ScheduleChoices
from solver.formats.meaning.date_cells import WrittenDay, parse
from solver.model.numbers import quote

_ORDERS = ("dmy", "mdy")
_LIKELY_YEARS = range(1900, 3000)
# A column's first day with no year is looked for about this long after the schedule begins.
_USUAL_DAYS_AHEAD = 150

_Cells = Sequence[int | WrittenDay | None]
_Dates = dict[int, date]
"""The days of a column that exist when it is read in one of the orders, by the index of their cell."""


def read_times(
    texts: Sequence[str], place: Callable[[int], str], choices: ScheduleChoices, report: Report
) -> list[int | date | None]:
    """A column of periods' numbers and of days. None stands for a cell that is neither."""
    parsed = [parse(text) for text in texts]
    days = _days_among(parsed)
    readings = {order: _dates(days, order, choices.first_day) for order in _ORDERS}
    order = "dmy"
    unclear = [index for index in days if readings["dmy"].get(index) != readings["mdy"].get(index)]
    if unclear:
        report.offers["dates"] = list(_ORDERS)
        example = f"{place(unclear[0])}: {quote(texts[unclear[0]])}"
        order = choices.dates or _likely_order(readings, example, report)
        report.chosen["dates"] = order
    dates = readings[order]
    for index in days:
        if index not in dates:
            raise InputError(f"{place(index)}: there is no day {quote(texts[index])}")
    yearless = [index for index, day in days.items() if day.year is None]
    if yearless and not choices.first_day:
        first = yearless[0]
        report.note(f"{quote(texts[first])} is taken to be in {dates[first].year}", "first_day")
    return _with_dates(parsed, dates)


def guess_times(texts: Sequence[str]) -> list[int | date | None]:
    """The likeliest reading of a column, where `read_times` might ask or refuse. Periods may begin at 0."""
    parsed = [0 if text == "0" else parse(text) for text in texts]
    days = _days_among(parsed)
    readings = [_dates(days, order, None) for order in _ORDERS]
    likeliest = min(readings, key=lambda dates: (-len(dates), _span(dates)))
    return _with_dates(parsed, likeliest)


def is_time(text: str) -> bool:
    """Whether the text can be read as a period or a day."""
    return parse(text) is not None


def is_day(text: str) -> bool:
    """Whether the text is surely a date. "1.2" and "45000" may be anything."""
    day = parse(text)
    if not isinstance(day, WrittenDay) or text.isdigit():
        return False
    has_letters = text != text.swapcase()
    return day.year is not None or has_letters


def _days_among(parsed: _Cells) -> dict[int, WrittenDay]:
    return {index: day for index, day in enumerate(parsed) if isinstance(day, WrittenDay)}


def _with_dates(parsed: _Cells, dates: _Dates) -> list[int | date | None]:
    return [time if isinstance(time, int) else dates.get(index) for index, time in enumerate(parsed)]


def _likely_order(readings: dict[str, _Dates], example: str, report: Report) -> str:
    """The order that makes more cells a day, or else the one that keeps the days far closer together."""
    if len(readings["dmy"]) != len(readings["mdy"]):
        return max(readings, key=lambda order: len(readings[order]))
    spans = {order: _span(dates) for order, dates in readings.items()}
    shorter, longer = sorted(spans, key=lambda order: spans[order])
    if 2 * spans[shorter] >= spans[longer]:
        raise Ambiguous(f"{example} could have the day or the month first", "dates")
    first = "day" if shorter == "dmy" else "month"
    report.note(f"{example} is read with the {first} first, going by the other dates", "dates")
    return shorter


def _span(dates: _Dates) -> timedelta:
    return max(dates.values(), default=date.min) - min(dates.values(), default=date.min)


def _dates(days: dict[int, WrittenDay], order: str, first_day: date | None) -> _Dates:
    """The days read in this order. One without a year is the one nearest to the day above it."""
    dates = {}
    previous = None
    if first_day:
        previous = first_day + timedelta(min(_USUAL_DAYS_AHEAD, (date.max - first_day).days))
    for index, written in days.items():
        near = previous or date.today()
        candidates = _candidates(written, order, near)
        if previous is None:
            # With only today to go by, a weekday tells the year.
            candidates = [day for day in candidates if day.weekday() == written.weekday] or candidates
        if candidates:
            previous = min(candidates, key=lambda day: abs(day - near))
            dates[index] = previous
    return dates


def _candidates(written: WrittenDay, order: str, near: date) -> list[date]:
    """The dates that a cell may mean: in its own year, or else within a year of `near`."""
    year, month, day, may_swap, _ = written
    if may_swap and order == "mdy":
        month, day = day, month
    years = [year] if year else [near.year - 1, near.year, near.year + 1]
    candidates = []
    for year in years:
        if year in _LIKELY_YEARS:
            with suppress(ValueError, OverflowError):
                candidates.append(date(year, month, day))
    return candidates
