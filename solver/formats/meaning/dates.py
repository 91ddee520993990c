"""When something is due: the number of a period, or a day in the usual spellings."""

import re
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from solver.errors import InputError
from solver.formats.choices import Ambiguous, Report, ScheduleChoices
from solver.formats.meaning.vocabulary import folded
from solver.model.numbers import quote

_PERIOD = re.compile(
    r"(?:(?:by|in|the|end|of) )*"
    r"(?:(?:w|wk|weeks?|woche|sw|s|sem|semaine|semana|settimana|неделя|term|semester|period|t)\.? ?#?)?"
    r"(?:\d{1,4} ?(?:-|–|to) ?)?(\d{1,4})(?:[.,]0+|\.|st|nd|rd|th)?(?: (?:week|woche|term|semester))?"
    r"(?: ?[,(].*)?"
)
# How each month's name begins, in English, German, French, Spanish, Italian, Portuguese, Dutch and Russian.
_MONTHS = {
    start: month
    for month, starts in enumerate(
        (
            *("jan ene gen янв", "feb fev фев", "mar mrz mrt maa мар", "apr avr abr апр"),
            *("may mai mag mei маи мая", "jun juin giu июн", "jul juil lug июл", "aug aou ago авг"),
            *("sep set сен", "oct okt ott out окт", "nov ноя", "dec dez dic дек"),
        ),
        1,
    )
    for start in starts.split()
}
_TIME = re.compile(
    r"t?(?<!\d)\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]\.?m\b\.?)?"
    r"(?:z| ?(?:gmt|utc)?[+-]\d\d:?\d\d)?|\b\d{1,2} ?[ap]m\b"
)
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
# Spreadsheets count days from here. The range is the years 1982 to 2091.
_DAY_ZERO, _SERIALS = date(1899, 12, 30), range(30_000, 70_000)


class _Day(NamedTuple):
    """With `either`, the day and the month are in the written order, and could be the other way round."""

    year: int | None
    month: int
    day: int
    either: bool = False
    weekday: int | None = None


def read_times(
    texts: Sequence[str], place: Callable[[int], str], choices: ScheduleChoices, report: Report
) -> list[int | date | None]:
    """A column of periods' numbers and of days. None stands for a cell that is neither."""
    parsed = [_parse(text) for text in texts]
    days = {index: day for index, day in enumerate(parsed) if isinstance(day, _Day)}
    readings = {order: _dated(days, order, choices.first_day) for order in ("dmy", "mdy")}
    dated = readings["dmy"]
    if unclear := [index for index in days if dated.get(index) != readings["mdy"].get(index)]:
        report.offers["dates"] = list(readings)
        order = choices.dates or _order(readings, f"{place(unclear[0])}: {quote(texts[unclear[0]])}", report)
        report.chosen["dates"], dated = order, readings[order]
    if wrong := [index for index in days if index not in dated]:
        raise InputError(f"{place(wrong[0])}: there is no day {quote(texts[wrong[0]])}")
    if not choices.first_day and (bare := [index for index in days if days[index].year is None]):
        report.note(f"{quote(texts[bare[0]])} is taken to be in {dated[bare[0]].year}", "first_day")
    return [dated[index] if isinstance(time, _Day) else time for index, time in enumerate(parsed)]


def loosely(texts: Sequence[str]) -> list[int | date | None]:
    """Like `read_times`, but where that would ask or refuse, this takes the likeliest reading."""
    parsed = [_parse(text) if text != "0" else 0 for text in texts]
    days = {index: day for index, day in enumerate(parsed) if isinstance(day, _Day)}
    readings = [_dated(days, order, None) for order in ("dmy", "mdy")]
    dated = min(readings, key=lambda each: (-len(each), _spread(each)))
    return [dated.get(index) if isinstance(time, _Day) else time for index, time in enumerate(parsed)]


def is_time(text: str) -> bool:
    return _parse(text) is not None


def is_day(text: str) -> bool:
    """Whether it is surely a date. "1.2" and "45000" may be anything."""
    day = _parse(text)
    return isinstance(day, _Day) and not text.isdigit() and (day.year is not None or text != text.swapcase())


def _order(readings: dict[str, dict[int, date]], example: str, report: Report) -> str:
    """The order that makes every cell a day, or else the one that keeps the days far closer together."""
    if len(readings["dmy"]) != len(readings["mdy"]):
        return max(readings, key=lambda order: len(readings[order]))
    spans = {order: _spread(days) for order, days in readings.items()}
    near, far = sorted(spans, key=spans.__getitem__)
    if 2 * spans[near] >= spans[far]:
        raise Ambiguous(f"{example} could have the day or the month first", "dates")
    first = "day" if near == "dmy" else "month"
    report.note(f"{example} is read with the {first} first, going by the other dates", "dates")
    return near


def _spread(days: dict[int, date]) -> timedelta:
    return max(days.values(), default=date.min) - min(days.values(), default=date.min)


def _dated(days: dict[int, _Day], order: str, first_day: date | None) -> dict[int, date]:
    """Those that exist. A day without a year is the one nearest to the day above it."""
    dated = {}
    last = first_day and first_day + timedelta(min(150, (date.max - first_day).days))
    for index, (year, month, day, either, weekday) in days.items():
        if either and order == "mdy":
            month, day = day, month
        near = last or date.today()
        years = [year] if year else range(near.year - 1, near.year + 2)
        if options := [found for each in years if (found := _existing(each, month, day))]:
            fitting = [found for found in options if not last and found.weekday() == weekday]
            dated[index] = last = min(fitting or options, key=lambda found: abs(found - near))
    return dated


def _existing(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day) if 1900 <= year <= 2999 else None
    except (ValueError, OverflowError):
        return None


def _parse(text: str) -> int | _Day | None:
    text = " ".join(folded(text[:100]).removeprefix("'").split())
    # Of a span of days, the last one counts.
    text = re.split(r" (?:→|->|to|–|-) (?=.*\d\D+\d)(?!\d+:)", text)[-1]
    if re.fullmatch(r"1[2-9]\d{8}(?:\d{3})?", text):
        day = date(1970, 1, 1) + timedelta(seconds=int(text[:10]))
        return _Day(day.year, day.month, day.day)
    if serial := re.fullmatch(r"(\d{5})(?:[.,]\d+)?|([12]\d{3})([01]\d)([0-3]\d)", text):
        if not serial[1]:
            return _Day(int(serial[2]), int(serial[3]), int(serial[4]))
        day = _DAY_ZERO + timedelta(int(serial[1]))
        return _Day(day.year, day.month, day.day) if int(serial[1]) in _SERIALS else None
    if period := _PERIOD.fullmatch(text):
        return int(period[1]) or None
    text = _TIME.sub(" ", text)
    if week := re.search(r"\b(?:week|wk|woche|semaine|semana|settimana)\.? ?(\d{1,3})\b", text):
        return int(week[1]) or None
    words, digits = re.findall(r"[^\W\d]+", text), re.findall(r"\d+", text)
    # The last, since "mardi" and "martes" are no months.
    months = [month for word in words if (month := _MONTHS.get(word[:4]) or _MONTHS.get(word[:3]))][-1:]
    weekday = next((_WEEKDAYS.index(word[:3]) for word in words if word[:3] in _WEEKDAYS), None)
    numbers = [int(part) for part in digits]
    year = None
    if len(numbers) == 3 and len(digits[0]) == 4:
        return _Day(numbers[0], numbers[1], numbers[2])
    if len(numbers) == 3 or (months and len(numbers) == 2):
        year = numbers.pop(0 if len(digits[0]) == 4 else -1)
        year += 2000 if year < 100 else 0
    if months and len(numbers) == 1:
        return _Day(year, months[0], numbers[0], weekday=weekday)
    if len(numbers) == 2 and (written := re.search(r"\d ?([./-]) ?\d", text)):
        # Nobody puts the month first between points.
        return _Day(year, numbers[1], numbers[0], written[1] != ".", weekday)
    return None
