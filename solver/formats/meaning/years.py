"""Years for the days that are written without one.

They all fall within twelve months from one beginning. That is shortly before the schedule's first day, if the
user chose one. Otherwise it is the beginning that gives the shortest span to all the file's days.
"""

from collections.abc import Collection, Mapping
from datetime import date, timedelta
from typing import NamedTuple

from solver.formats.meaning.date_cells import WrittenDay

_LIKELY_YEARS = range(1900, 3000)
_LEAP_YEAR = 2000
# Work may open this long before the schedule's first day.
_EARLY = timedelta(days=31)
# The years, counted from this one, among which weekdays may pick.
_YEARS_AROUND = range(-10, 2)


class _MonthDay(NamedTuple):
    """A day of any year."""

    month: int
    day: int

    def in_year(self, year: int) -> date | None:
        """The date, if that year has it."""
        try:
            return date(year, self.month, self.day) if year in _LIKELY_YEARS else None
        except ValueError:
            return None

    def next_from(self, beginning: date) -> date | None:
        """The date within twelve months from the beginning."""
        has_passed = self < (beginning.month, beginning.day)
        return self.in_year(beginning.year + 1 if has_passed else beginning.year)


def dated(
    days: Mapping[int, WrittenDay], order: str, first_day: date | None = None, year: int | None = None
) -> dict[int, date]:
    """Those of the days that exist when read in this order, "dmy" or "mdy". `year` is a hint."""
    dates: dict[int, date | None] = {}
    yearless: dict[int, _MonthDay] = {}
    for index, written in days.items():
        day = _MonthDay(written.month, written.day)
        if written.may_swap and order == "mdy":
            day = _MonthDay(written.day, written.month)
        if written.year is not None:
            dates[index] = day.in_year(written.year)
        elif day.in_year(_LEAP_YEAR):
            yearless[index] = day
    if yearless:
        known = [day for day in dates.values() if day]
        if first_day is not None:
            beginning = max(first_day, date.min + _EARLY) - _EARLY
        elif known:
            beginning = _beginning_beside(set(yearless.values()), min(known), max(known))
        else:
            weekdays = {day: days[index].weekday for index, day in yearless.items()}
            beginning = _beginning_alone(weekdays, year)
        dates |= {index: day.next_from(beginning) for index, day in yearless.items()}
    return {index: day for index, day in sorted(dates.items()) if day}


def _beginning_beside(days: Collection[_MonthDay], earliest: date, latest: date) -> date:
    """The beginning that adds least to the span of the days that have a year."""

    def span(beginning: date) -> timedelta:
        placed = filter(None, (day.next_from(beginning) for day in days))
        return max(latest, *placed, beginning) - beginning

    year_before = earliest - timedelta(days=365)
    earlier = filter(None, (day.next_from(year_before) for day in days))
    return min([earliest, *sorted(day for day in earlier if day < earliest)], key=span)


def _beginning_alone(weekdays: Mapping[_MonthDay, int | None], year: int | None) -> date:
    """The day after the longest gap, in the year that fits the weekdays, or else the hint, or else today."""
    ordered = sorted(date(_LEAP_YEAR, *day) for day in weekdays)
    gaps = {day: (day - ordered[index - 1]).days % 366 for index, day in enumerate(ordered)}
    first = max(ordered, key=gaps.__getitem__)
    today = date.today()

    def misfit(beginning: date) -> tuple[int, int, bool, timedelta]:
        placed = [(day.next_from(beginning), weekday) for day, weekday in weekdays.items()]
        missing = sum(day is None for day, _ in placed)
        wrong = sum(weekday not in (None, day.weekday()) for day, weekday in placed if day)
        return missing, wrong, beginning.year != year, abs(beginning - today)

    years = {today.year + offset for offset in _YEARS_AROUND} | {year or today.year}
    # The 28th serves for a 29 February, which most years lack.
    day = min(first.day, 28) if first.month == 2 else first.day
    return min((date(each, first.month, day) for each in sorted(years)), key=misfit)
