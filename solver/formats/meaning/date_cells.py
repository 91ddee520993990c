"""What one cell says about a time: the number of a period, or days in the usual spellings.

The times of day are taken out first, and then the days are looked for among the words. A day may leave its
year, or the order of day and month, open. `dates` settles those.
"""

import re
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from solver.formats.meaning import clock
from solver.formats.meaning.vocabulary import folded

_LONGEST_CELL = 200
_THEN = ", then "
_PERIOD = re.compile(
    r"""
    (?:(?:by|in|the|end|of)[ ])*
    (?:(?:w|wk|weeks?|woche|sw|s|sem|semaine|semana|settimana|неделя|term|semester|period|t)\.?[ ]?\#?)?
    (?:[1-9]\d?,[ ])*                                   # Of "weeks 2, 4" or "weeks 3-4", the last counts.
    (?:[1-9]\d{0,2}[ ]?(?:-|–|to|&|and)[ ]?(?!0))?
    (?P<number>\d{1,4}) (?:[.,]0+|\.|st|nd|rd|th)?
    (?:[ ](?:week|woche|term|semester))?                # 4th week
    (?:[ ]?[,(](?P<rest>.*))?                           # Week 4, Friday
    """,
    re.VERBOSE,
)
# The "week 4" of "Friday of week 4".
_WEEK_AMONG_WORDS = re.compile(r"\b(?:week|wk|woche|semaine|semana|settimana)\.? ?(\d{1,3})\b")
# In "#2 Jan 16", and with the 2 on a line of its own, that number is the week's and no day.
_WEEK_BEFORE_A_DAY = re.compile(r"^(#\d\d?(?= )|#?\d\d?(?= *\n))\s++(?=\S+ \S)")
# What follows this is a grace period.
_GRACE = re.compile(r"\b(?:late|extendable|extensions?|grace|resubmi\w+|hard deadline)\b")
_DAY_NUMBER = re.compile(r"day (\d{1,3})(?: ?[,(].*)?")
# Seconds or milliseconds since 1970, for the years 2008 to 2033.
_UNIX_TIME = re.compile(r"(?P<seconds>1[2-9]\d{8})(?:\d{3})?")
# "20260322".
_COMPACT_DAY = re.compile(r"([12]\d{3})([01]\d)([0-3]\d)")
# Spreadsheets count days from `_DAY_ZERO`. The range is the years 1982 to 2091.
_SERIAL_DAY = re.compile(r"(?P<days>\d{5})(?:[.,](?P<fraction>\d+))?")
_DAY_ZERO = datetime(1899, 12, 30)
_LIKELY_SERIALS = range(30_000, 70_000)

# In English, German, French, Spanish, Italian, Portuguese, Dutch and Russian.
_MONTH_NAMES = (
    "january januar jänner janvier enero gennaio janeiro januari января январь",
    "february februar février febrero febbraio fevereiro februari февраля февраль",
    "march märz maerz mrz mars marzo março maart mrt марта",
    "april avril abril aprile апреля апрель",
    "may mai mayo maggio maio mei мая май",
    "june juni juin junio giugno junho июня июнь",
    "july juli juillet julio luglio julho июля июль",
    "august août agosto augustus августа",
    "september septembre septiembre settembre setembro сентября сентябрь",
    "october oktober octobre octubre ottobre outubro октября октябрь",
    "november novembre noviembre novembro ноября ноябрь",
    "december dezember décembre diciembre dicembre dezembro декабря декабрь",
)
# Each name, and its beginnings of three letters or more.
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in folded(names).split()
    for length in range(3, len(name) + 1)
}
# Before a number these are English words, as in "Problem set 1".
_NO_MONTHS = ("set", "out", "gen", "mag", "ago")
# They are so after a number too, if it is that of some work, as in "HW8 out" or "Lab 2 out".
_NUMBER_OF_WORK = re.compile(r"(?:[a-z#]|\b(?:hw|homework|assignment|lab|project|quiz|ps|p?set) )\d+\W{0,2}$")
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
# These count only at the beginning of a cell.
_SHORT_WEEKDAYS = {
    short: weekday
    for weekday, shorts in zip(_WEEKDAYS, ("m mo", "t tu", "w we", "r th", "f fr", "sa", "su"), strict=True)
    for short in shorts.split()
}
_WEEKDAY = re.compile(r"\b(mon|tue|wed|thu|fri|sat|sun)(?:s|rs?|(?:s|nes|rs|ur)?day)?\b")

# A month's name is replaced by its number between these marks before the days are looked for.
_MONTH = r"<(?P<month>\d+)>\.?"
_ORDINAL = r"(?:st|nd|rd|th|er|º|o)?"
_THROUGH = r"[ ]?(?:[-–—&/+]|to|and|bis|au|al)[ ]?"
_SPELLINGS = [
    re.compile(spelling, re.VERBOSE)
    for spelling in (
        # 2026-03-22, 2026 Mar 22, 2026年3月22日
        r"(?P<year>\d{4}) [-/.年년 ][ ]? <?(?P<month>\d\d?)>? [-/.月월 ][ ]? (?P<day>\d\d?)(?![\d/])",
        r"(?P<month>\d\d?)[月월][ ]?(?P<day>\d\d?)",
        # 22.3.26, 3/22/2026
        r"(?P<day>\d\d?) [ ]?(?P<mark>[./-])[ ]? (?P<month>\d\d?) [ ]?(?P=mark)[ ]?"
        r"(?P<year>\d{4}|\d\d)(?!\d)",
        # 22-Mar-26, Mar-22-26
        rf"(?P<day>\d\d?) (?P<joint>[-/.]?) {_MONTH} (?P=joint) (?P<year>\d{{4}}|\d\d)(?![\d<-])",
        rf"{_MONTH} (?P<joint>[-/]) (?P<day>\d\d?) (?P=joint) (?P<year>\d{{4}}|\d\d)(?!\d)",
        # 22 March, 9-13 Mar 2026, 22 de marzo de 2026
        rf"""(?:(?P<first>\d\d?){_ORDINAL}\.?{_THROUGH})? (?P<day>\d\d?){_ORDINAL} [-/. ]* (?:(?:of|de)[ ])?
             {_MONTH} (?![ ]\d(?!\d|{_ORDINAL}[ ]?<))
             (?:,?[ ](?:de[ ])?'?(?P<year>\d{{4}}|\d\d(?=[ ]*(?:$|[,(]))))?""",
        # Mar 22, March 9-13, 2026. Of "mar. 3 mars", the first word is a weekday.
        rf"""{_MONTH} [-/ ]* (?:(?P<first>\d\d?){_ORDINAL}(?:{_THROUGH}|,[ ]?(?=\d(?!\d))))?
             (?P<day>\d\d?){_ORDINAL} (?![\d%]|[./]\d|[ ](?:de[ ])?<\d+>(?!\.?[ ]?\d\d?\b))
             (?:(?P<listed>,)?[ ]*'?(?P<year>\d{{4}}|(?<=[ '])\d\d(?=[ ]*$)))?""",
        # 3/22, 3/9-13, 22.3.
        r"(?P<day>\d\d?) (?P<mark>/) (?P<month>\d\d?) (?:[-–](?P<last>\d\d?)(?![\d/]))? (?![\d%])",
        r"(?P<day>\d\d?) (?P<mark>\.)[ ]? (?P<month>\d\d?) \.(?!\d)",
    )
]
# "22.3" or "03-22" may be a chapter too, so it is a day only with no other words than a weekday.
_BARE_DAY = re.compile(r"\W*(?P<day>\d\d?) ?(?P<mark>[.-]) ?(?P<month>\d\d?)\W*")
# The 26 of "Mar 22, 26" is a year or a second day.
_SHORT_YEAR = re.compile(r"(?i)(?P<day>[^\W\d_]{3}\.? \d\d?(?:st|nd|rd|th)?, ?)(?P<year>\d\d)\s*$")
_BEGINS_A_DAY = re.compile(r"(?<!\d)\d|<")
_JOINS_A_RANGE = re.compile(r"\W*(?:[-–—→~]|to|bis|au|al|until|through)\W*")


class WrittenDay(NamedTuple):
    """A day as a cell writes it. With `may_swap`, the day and the month could be the other way round.

    `is_plain` says that it can be nothing but a day, and `was_utc` that it is converted from UTC. With
    `then_weekday`, what is meant is the first such weekday from this day on.
    """

    year: int | None
    month: int
    day: int
    may_swap: bool = False
    weekday: int | None = None
    at: time | None = None
    is_plain: bool = True
    was_utc: bool = False
    then_weekday: int | None = None


class WrittenTimes(NamedTuple):
    """The period and the days that a cell names. With `is_range`, the days are the ends of one stretch."""

    period: int | None = None
    days: tuple[WrittenDay, ...] = ()
    is_range: bool = False


class _Found(NamedTuple):
    """A day, or both ends of a range such as "Mar 9-13", and where that stands in the text."""

    days: list[WrittenDay]
    start: int
    end: int


@lru_cache(maxsize=4096)
def parse(cell: str) -> WrittenTimes:
    """All that the cell says about periods and days.

    >>> [(day.month, day.day) for day in parse("Week 3 (Mar 9-13), 5 pm").days]
    [(3, 9), (3, 13)]
    """
    text = _WEEK_BEFORE_A_DAY.sub(r"\1, ", cell[:_LONGEST_CELL])
    text = " ".join(folded(text).removeprefix("'").split())
    if stored := _stored_day(text):
        return WrittenTimes(days=(stored,))
    if _THEN in text:
        return _weekday_after(*text.split(_THEN, 1))
    if counted := _DAY_NUMBER.fullmatch(text):
        return WrittenTimes(week_of(int(counted[1])) or None)
    period = _PERIOD.fullmatch(text)
    if period:
        text = period["rest"] or ""
    week = _WEEK_AMONG_WORDS.search(text)
    number = 0
    if period:
        number = int(period["number"])
    elif week:
        number = int(week[1])
    days, is_range = _days_in(_WEEK_AMONG_WORDS.sub(" ", text))
    if period and not any(day.is_plain or day.may_swap for day in days):
        days = ()
    return WrittenTimes(number or None, days, is_range)


def with_short_years(cells: list[str]) -> list[str]:
    """The cells with "Mar 22, 26" as "Mar 22, 2026", if all of that form end in one year or the next.

    One such cell alone must be the only date, and near the present.

    >>> with_short_years(["Mar 22, 26", "Apr 24, 26"]), with_short_years(["Sep 3, 5", "Sep 10, 12"])
    (['Mar 22, 2026', 'Apr 24, 2026'], ['Sep 3, 5', 'Sep 10, 12'])
    """
    dated = {cell for cell in cells if parse(cell).days}
    years = [2000 + int(found["year"]) for cell in dated if (found := _SHORT_YEAR.search(cell))]
    if len(years) == len(dated) == 1:
        years.append(date.today().year)
    if len(years) < 2 or max(years) - min(years) > 1:
        return cells
    return [_SHORT_YEAR.sub(r"\g<day>20\g<year>", cell) if cell in dated else cell for cell in cells]


def on_weekday_of(text: str, day: str) -> str:
    """A cell for the weekday that a text such as "Friday, 5 pm" names, counted from a day. Else "".

    >>> on_weekday_of("by Friday", "Oct 5")
    'Oct 5, then by Friday'
    """
    text = _SHORT_WEEKDAYS.get(text.casefold(), text)
    return f"{day}{_THEN}{text}" if _WEEKDAY.search(folded(text)) and parse(day).days else ""


def _weekday_after(day: str, rest: str) -> WrittenTimes:
    written = parse(day)
    weekday = _WEEKDAY.search(rest)
    if not weekday or not written.days or parse(rest).days:
        return parse(f"{day} {rest}")
    _, times = clock.taken_out(rest)
    at = times[0].time if times else None
    meant = written.days[0]._replace(then_weekday=_WEEKDAYS.index(weekday[1]), at=at)
    return WrittenTimes(written.period, (meant,))


def day_key(cell: str) -> str:
    """What is alike in two spellings of one day, such as "2/9" and "Feb 9"."""
    days = parse(cell).days
    return str([*sorted((days[-1].month, days[-1].day)), days[-1].then_weekday]) if days else cell


def week_of(day_number: int) -> int:
    """The week that a day falls in, both counted from 1."""
    return (day_number + 6) // 7


def _stored_day(text: str) -> WrittenDay | None:
    """A day that a program stored as one number."""
    if stamp := _UNIX_TIME.fullmatch(text):
        return _from_utc(datetime.fromtimestamp(int(stamp["seconds"]), UTC))
    if compact := _COMPACT_DAY.fullmatch(text):
        year, month, day = map(int, compact.groups())
        return WrittenDay(year, month, day, is_plain=False)
    serial = _SERIAL_DAY.fullmatch(text)
    if not serial or int(serial["days"]) not in _LIKELY_SERIALS:
        return None
    minutes = min(round(float(f"0.{serial['fraction'] or 0}") * 24 * 60), 24 * 60 - 1)
    moment = _DAY_ZERO + timedelta(int(serial["days"]), minutes=minutes)
    at = moment.time() if minutes else None
    return WrittenDay(moment.year, moment.month, moment.day, at=at, is_plain=False)


def _from_utc(moment: datetime) -> WrittenDay:
    """The day and time in the machine's zone. Programs write a day that has no time as midnight in UTC."""
    if moment.time() == time():
        return WrittenDay(moment.year, moment.month, moment.day)
    local = moment.astimezone()
    return WrittenDay(local.year, local.month, local.day, at=time(local.hour, local.minute), was_utc=True)


def _days_in(text: str) -> tuple[tuple[WrittenDay, ...], bool]:
    """The days in a text, each with its weekday and time, and whether they are the ends of a range."""
    if not any(map(str.isdigit, text)):
        return (), False
    first_word = re.match(r"([a-z]{1,2})\W", text)
    if first_word and first_word[1] in _SHORT_WEEKDAYS:
        text = _SHORT_WEEKDAYS[first_word[1]] + text[first_word.end(1) :]
    text = re.sub(r"[^\W\d_]+", _marked_month, re.sub("[<>]", " ", text))
    text, times = clock.taken_out(text)
    found = _scan(text)
    # Of "3 Oct (late until 5 Oct)", the brackets are an aside.
    found = [each for each in found if not _in_brackets(text, each.start)] or found
    if grace := _GRACE.search(text):
        found = [each for each in found if each.start < grace.start()] or found
    days: list[WrittenDay] = []
    for index, each in enumerate(found):
        is_alone = len(found) == 1
        before = found[index - 1].end if index else 0
        after = found[index + 1].start if index + 1 < len(found) else len(text)
        weekdays = _WEEKDAY.findall(text, before, after if is_alone else each.start)
        last = each.days[-1]
        if len(weekdays) == len(each.days) == 1:
            last = last._replace(weekday=_WEEKDAYS.index(weekdays[0]), is_plain=True)
        own_times = [at for at in times if is_alone or each.end <= at.position < after]
        days += [*each.days[:-1], _with_time(last, own_times[0]) if own_times else last]
    between = _WEEKDAY.sub("", text[found[0].end : found[-1].start]) if found else ""
    is_range = len(days) == 2 and (len(found) == 1 or bool(_JOINS_A_RANGE.fullmatch(between)))
    return tuple(days), is_range


def _marked_month(word: re.Match[str]) -> str:
    before = word.string[: word.start()]
    follows_a_day = re.search(r"\d\W{0,2}(?:de )?$", before) and not _NUMBER_OF_WORK.search(before)
    if word[0] not in _MONTHS or (word[0] in _NO_MONTHS and not follows_a_day):
        return word[0]
    return f"<{_MONTHS[word[0]]}>"


def _in_brackets(text: str, position: int) -> bool:
    return text.count("(", 0, position) > text.count(")", 0, position)


def _scan(text: str) -> list[_Found]:
    """The days from left to right. At each place, the first spelling that fits counts."""
    if bare := _BARE_DAY.fullmatch(_WEEKDAY.sub(lambda word: " " * len(word[0]), text)):
        return [_Found(_days_of(bare), bare.start("day"), bare.end("month"))]
    found: list[_Found] = []
    for beginning in _BEGINS_A_DAY.finditer(text):
        start = beginning.start()
        if (found and start < found[-1].end) or text[start - 1 : start] == "<":
            continue
        match = next(filter(None, (spelling.match(text, start) for spelling in _SPELLINGS)), None)
        if match:
            found.append(_Found(_days_of(match), start, match.end()))
    return found


def _days_of(match: re.Match[str]) -> list[WrittenDay]:
    """The day that one of the spellings matched, after the first day of its range if it has one."""
    parts = match.groupdict()
    year = int(parts["year"]) if parts.get("year") else None
    if year is not None and parts.get("listed") and 0 < year - int(parts["day"]) < len(_WEEKDAYS):
        # "Sep 10, 12" is two days of one week.
        return _range(WrittenDay(None, int(parts["month"]), int(parts["day"])), year)
    if year is not None and year < 100:
        year += 2000
    mark = parts.get("mark")
    # Nobody puts the month first between points.
    may_swap = mark in ("/", "-")
    is_plain = year is not None or mark is None
    day = WrittenDay(year, int(parts["month"]), int(parts["day"]), may_swap, is_plain=is_plain)
    if parts.get("last"):
        # Only the month comes first in "3/9-13".
        first = WrittenDay(None, month=day.day, day=day.month)
        return _range(first, int(parts["last"]))
    if not parts.get("first"):
        return [day]
    first = day._replace(day=int(parts["first"]))
    if match.start("month") < match.start("day"):
        return _range(first, day.day)
    return [first, day] if first.day < day.day else [day]


def _range(first: WrittenDay, last_day: int) -> list[WrittenDay]:
    """Both ends of a range whose month is written once. "Mar 30-3" ends in April."""
    if last_day >= first.day:
        return [first, first._replace(day=last_day)]
    return [first, WrittenDay(None, first.month % 12 + 1, last_day)]


def _with_time(day: WrittenDay, at: clock.WrittenClock) -> WrittenDay:
    if at.is_utc and day.year and not day.may_swap:
        try:
            return _from_utc(datetime.combine(date(day.year, day.month, day.day), at.time or time(), UTC))
        except (ValueError, OverflowError, OSError):
            return day
    return day._replace(at=at.time)
