"""What one cell says about a time: the number of a period, or a day in the usual spellings.

A day may leave its year, or the order of day and month, open. `dates` settles those.
"""

import re
from datetime import date, timedelta
from typing import NamedTuple

from solver.formats.meaning.vocabulary import folded

_LONGEST_CELL = 100
_PERIOD = re.compile(
    r"""
    (?:(?:by|in|the|end|of)[ ])*
    (?:(?:w|wk|weeks?|woche|sw|s|sem|semaine|semana|settimana|неделя|term|semester|period|t)\.?[ ]?\#?)?
    (?:\d{1,4}[ ]?(?:-|–|to)[ ]?)?                      # Of "weeks 3-4", the last counts.
    (?P<number>\d{1,4}) (?:[.,]0+|\.|st|nd|rd|th)?
    (?:[ ](?:week|woche|term|semester))?                # 4th week
    (?:[ ]?[,(].*)?                                     # Week 4, Friday
    """,
    re.VERBOSE,
)
# The "week 4" of "Friday of week 4".
_WEEK_AMONG_WORDS = re.compile(r"\b(?:week|wk|woche|semaine|semana|settimana)\.? ?(\d{1,3})\b")
_TIME_OF_DAY = re.compile(
    r"""
    t?(?<!\d) \d{1,2}:\d\d (?::\d\d(?:\.\d+)?)?         # 23:59 or T23:59:00.000
    (?:[ ]?[ap]\.?m\b\.?)?
    (?:z|[ ]?(?:gmt|utc)?[+-]\d\d:?\d\d)?               # the time zone
    | \b\d{1,2}[ ]?[ap]m\b                              # 5 pm
    """,
    re.VERBOSE,
)
# The dash of "3 Mar - 7 Mar 2026", but not that of "9:00 - 10:30".
_BETWEEN_DAYS = re.compile(r" (?:→|->|to|–|-) (?=.*\d\D+\d)(?!\d+:)")
# Seconds or milliseconds since 1970, for the years 2008 to 2033.
_UNIX_TIME = re.compile(r"(?P<seconds>1[2-9]\d{8})(?:\d{3})?")
# "20260322".
_COMPACT_DAY = re.compile(r"([12]\d{3})([01]\d)([0-3]\d)")
# Spreadsheets count days from `_DAY_ZERO`. The range is the years 1982 to 2091.
_SERIAL_DAY = re.compile(r"(?P<days>\d{5})(?:[.,]\d+)?")
_DAY_ZERO = date(1899, 12, 30)
_LIKELY_SERIALS = range(30_000, 70_000)
_SEPARATOR = re.compile(r"\d ?([./-]) ?\d")

# How each month's name begins, in English, German, French, Spanish, Italian, Portuguese, Dutch and Russian.
_MONTH_BEGINNINGS = (
    "jan ene gen янв", "feb fev фев", "mar mrz mrt maa мар", "apr avr abr апр",
    "may mai mag mei маи мая", "jun juin giu июн", "jul juil lug июл", "aug aou ago авг",
    "sep set сен", "oct okt ott out окт", "nov ноя", "dec dez dic дек",
)  # fmt: skip
_MONTHS = {word: month for month, words in enumerate(_MONTH_BEGINNINGS, 1) for word in words.split()}
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


class WrittenDay(NamedTuple):
    """A day as a cell writes it. With `may_swap`, the day and the month could be the other way round."""

    year: int | None
    month: int
    day: int
    may_swap: bool = False
    weekday: int | None = None


def parse(cell: str) -> int | WrittenDay | None:
    """The number of a period, a day, or None if the cell is neither. Of a span, the end counts."""
    words = folded(cell[:_LONGEST_CELL]).removeprefix("'").split()
    text = _BETWEEN_DAYS.split(" ".join(words))[-1]
    if stamp := _UNIX_TIME.fullmatch(text):
        return _written(date(1970, 1, 1) + timedelta(seconds=int(stamp["seconds"])))
    if compact := _COMPACT_DAY.fullmatch(text):
        year, month, day = map(int, compact.groups())
        return WrittenDay(year, month, day)
    if serial := _SERIAL_DAY.fullmatch(text):
        days = int(serial["days"])
        return _written(_DAY_ZERO + timedelta(days)) if days in _LIKELY_SERIALS else None
    if period := _PERIOD.fullmatch(text):
        return int(period["number"]) or None
    text = _TIME_OF_DAY.sub(" ", text)
    if week := _WEEK_AMONG_WORDS.search(text):
        return int(week[1]) or None
    return _spelled_day(text)


def _written(day: date) -> WrittenDay:
    return WrittenDay(day.year, day.month, day.day)


def _spelled_day(text: str) -> WrittenDay | None:
    """A day such as "2026-03-22", "22.3.26" or "sun, mar 22"."""
    digits = re.findall(r"\d+", text)
    numbers = [int(part) for part in digits]
    year_first = bool(digits) and len(digits[0]) == 4
    if len(numbers) == 3 and year_first:
        return WrittenDay(year=numbers[0], month=numbers[1], day=numbers[2])
    words = re.findall(r"[^\W\d]+", text)
    month = _named_month(words)
    weekday = next((_WEEKDAYS.index(word[:3]) for word in words if word[:3] in _WEEKDAYS), None)
    year = None
    if len(numbers) == 3 or (month and len(numbers) == 2):
        year = numbers.pop(0 if year_first else -1)
        if year < 100:
            year += 2000
    if month and len(numbers) == 1:
        return WrittenDay(year, month, numbers[0], weekday=weekday)
    separator = _SEPARATOR.search(text)
    if len(numbers) == 2 and separator:
        day, month = numbers
        # Nobody puts the month first between points.
        return WrittenDay(year, month, day, may_swap=separator[1] != ".", weekday=weekday)
    return None


def _named_month(words: list[str]) -> int | None:
    """The last month among the words, since "mardi" and "martes" only look like March."""
    for word in reversed(words):
        for beginning in (word[:4], word[:3]):
            if beginning in _MONTHS:
                return _MONTHS[beginning]
    return None
