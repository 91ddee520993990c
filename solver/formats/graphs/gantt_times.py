"""When the bars of a Mermaid Gantt chart start and end, as Mermaid works it out."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction
from typing import NamedTuple

from solver.formats.tables.plans import WorkingDays
from solver.model.numbers import Number

DAY = 86400
SECONDS: dict[str, Number] = {"ms": Fraction(1, 1000), "s": 1, "m": 60, "h": 3600, "d": DAY, "w": 7 * DAY}
"""The length of each unit. A chart counts by the calendar, not in working time."""
SECONDS |= {"M": 30 * DAY, "y": 365 * DAY}

# 3d, 1.5h
_LENGTH = re.compile(r"(\d{1,15}(?:\.\d{1,15})?) ?(ms|[smhdwMy])")
# The parts of a dateFormat, as strptime spells them. A longer one comes before its beginning.
_DATE_PARTS = {"YYYY": "%Y", "YY": "%y", "MMMM": "%B", "MMM": "%b", "MM": "%m", "M": "%m", "DD": "%d"}
_DATE_PARTS |= {"D": "%d", "HH": "%H", "H": "%H", "mm": "%M", "ss": "%S"}
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
# Mermaid goes through the tasks this often, since one may refer to another below it.
_PASSES = 11


@dataclass
class GanttBar:
    """A line such as "Read :id, after other, 3d". `start` and `end` are as written.

    `begins` and `ends` are the moments that they come to, if they can be worked out.
    """

    line: int
    id: str
    name: str
    start: str
    end: str
    begins: datetime | None = None
    ends: datetime | None = None


class BarLength(NamedTuple):
    """How long a task takes, in a unit that is a key of `SECONDS`."""

    amount: Fraction
    unit: str


def written_length(bar: GanttBar) -> BarLength | None:
    """The length of a bar that ends in one, such as "3d"."""
    length = _LENGTH.fullmatch(bar.end)
    return BarLength(Fraction(length[1]), length[2]) if length else None


def named_after(keyword: str, text: str) -> list[str]:
    """The ids in "after a b" or "until c". There are none if the text begins with another word."""
    words = text.split()
    return words[1:] if words[:1] == [keyword] else []


class GanttClock:
    """A chart's way of writing dates, and the days that it skips. `settings` are by keyword in lower case."""

    def __init__(self, settings: dict[str, str]) -> None:
        written = settings.get("dateformat", "YYYY-MM-DD")[:40]
        self._format = re.sub("|".join(_DATE_PARTS), lambda part: _DATE_PARTS[part[0]], written)
        self._includes_end_dates = "inclusiveenddates" in settings
        self._calendar = self._working_days(settings)

    @property
    def has_real_days(self) -> bool:
        """Whether the chart's dates have a year, as opposed to being times of day or bare numbers."""
        return "%y" in self._format.lower()

    def place(self, bars: list[GanttBar]) -> None:
        """Give each bar the moments at which it begins and ends, as far as the chart tells them."""
        by_id = {bar.id: bar for bar in bars}
        for _ in range(_PASSES):
            for above, bar in zip([None, *bars], bars, strict=False):
                if bar.begins is None:
                    bar.begins = self._beginning(bar, above, by_id)
                    if bar.begins is None:
                        continue
                elif not named_after("until", bar.end):
                    continue
                with suppress(OverflowError):
                    bar.ends = self._end(bar, bar.begins, by_id)

    def _beginning(
        self, bar: GanttBar, above: GanttBar | None, by_id: dict[str, GanttBar]
    ) -> datetime | None:
        if not bar.start:
            return above.ends if above else None
        earlier = named_after("after", bar.start)
        if not earlier:
            return self._moment(bar.start)
        ends = [by_id[name].ends for name in earlier if name in by_id]
        return None if None in ends else max(filter(None, ends), default=None)

    def _end(self, bar: GanttBar, begins: datetime, by_id: dict[str, GanttBar]) -> datetime | None:
        if later := named_after("until", bar.end):
            starts = [by_id[name].begins for name in later if name in by_id]
            return None if None in starts else min(filter(None, starts), default=None)
        if length := written_length(bar):
            return self._after(begins, length)
        ends = self._moment(bar.end)
        if ends and self._includes_end_dates:
            return ends + timedelta(1)
        return ends

    def _after(self, begins: datetime, length: BarLength) -> datetime | None:
        """The end of a bar of this length. Each excluded day after its first makes it a day longer."""
        if length.unit in ("M", "y") and length.amount.denominator == 1:
            ends = _months_later(begins, int(length.amount) * (12 if length.unit == "y" else 1))
        else:
            ends = begins + timedelta(seconds=float(length.amount * SECONDS[length.unit]))
        days = (ends - begins).days
        if not days or not (self._calendar.weekdays_off or self._calendar.exceptions):
            return ends
        last = self._calendar.nth(begins.date() + timedelta(1), days)
        if last is None:
            return None
        return ends + (last - begins.date()) - timedelta(days)

    def _moment(self, text: str) -> datetime | None:
        # Like Mermaid, this takes an ISO date whatever the dateFormat says.
        for form in (self._format, "%Y-%m-%d"):
            with suppress(ValueError, re.error):
                return datetime.strptime(text, form).replace(tzinfo=None)
        return None

    def _working_days(self, settings: dict[str, str]) -> WorkingDays:
        excluded = re.split(r"[\s,]+", settings.get("excludes", "").lower())
        included = re.split(r"[\s,]+", settings.get("includes", ""))
        calendar = WorkingDays({number for number, name in enumerate(_WEEKDAYS) if name in excluded})
        if "weekends" in excluded:
            calendar.weekdays_off |= {4, 5} if settings.get("weekend") == "friday" else {5, 6}
        for texts, is_worked in ((excluded, False), (included, True)):
            for moment in filter(None, map(self._moment, texts)):
                calendar.exceptions[moment.date()] = is_worked
        return calendar


def _months_later(moment: datetime, months: int) -> datetime:
    """The same day of a later month, or that month's last day if it is shorter."""
    year, month = divmod(12 * moment.year + moment.month + months, 12)
    if year > datetime.max.year:
        raise OverflowError
    last_of_month = moment.replace(year=year, month=month + 1, day=1) - timedelta(1)
    return last_of_month.replace(day=min(moment.day, last_of_month.day))
