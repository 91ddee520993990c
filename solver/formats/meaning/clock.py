"""Times of day in the usual spellings: "23:59", "5 pm", "23.59 Uhr", "T04:59:00Z"."""

import re
from datetime import time
from typing import NamedTuple

_TIME_OF_DAY = re.compile(
    r"""
    (?:(?<=\d)t)? (?<![\d<]) (?P<hour>\d\d?)
    (?: :(?P<minute>\d\d) (?P<seconds>:\d\d(?:\.\d+)?)?                 # 23:59 or 23:59:00.000
      | h(?P<french>\d\d)?\b                                            # 23h59
      | (?:\.(?P<pointed>\d\d))? (?=[ ]?(?:[ap]\.?m\b|uhr|uur|h\b))     # 5 pm or 23.59 Uhr
      | (?<=\d{4}[ ]\d\d) \.(?P<after_year>\d\d) (?![.\d])              # 16.10.2026 23.59
    )
    (?:[ ]?(?P<half>[ap])\.?m\b\.?)?
    (?: (?P<utc> z\b | [ ]?(?:utc|gmt)?[+]00:?00 | [ ]?utc\b(?![+-]))
      | (?:[ ]?(?:gmt|utc)?[+]|(?<=:\d\d:\d\d)[ ]?-|(?<=\.\d{3})-)\d\d:?\d\d   # another zone
    )?
    """,
    re.VERBOSE,
)


class WrittenClock(NamedTuple):
    """A time of day and its position in a text. `time` is None for the 00:00:00 that programs add."""

    time: time | None
    is_utc: bool
    position: int


def taken_out(text: str) -> tuple[str, list[WrittenClock]]:
    """A text in lower case with spaces in place of its times of day, and those times."""
    matches = _TIME_OF_DAY.finditer(text)
    times = [WrittenClock(_time(match), bool(match["utc"]), match.start()) for match in matches]
    return _TIME_OF_DAY.sub(lambda match: " " * len(match[0]), text), times


def time_in(cell: str) -> time | None:
    """The time of day that a cell begins with, such as the start of "9:00-11:00"."""
    match = _TIME_OF_DAY.match(cell.strip().casefold())
    return _time(match) if match else None


def _time(match: re.Match[str]) -> time | None:
    hour = int(match["hour"])
    minute = int(next(filter(None, match.group("minute", "french", "pointed", "after_year")), 0))
    if match["half"] and hour <= 12:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    if (hour, minute) == (24, 0):
        return time(23, 59)
    if hour > 23 or minute > 59 or (match["seconds"] and hour == minute == 0):
        return None
    return time(hour, minute)
