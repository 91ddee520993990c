"""The typed fields of the Task panel: how each shows a task, and what its text changes."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial

from solver import InputError
from solver.model.numbers import format_number, parse_typed, quote
from solver.schedules import Schedule, words
from solver.schedules.free.changes import due_limits
from solver.schedules.task_lists import period_of
from tpath_gui.schedule import edits
from tpath_gui.schedule.edits import FieldValues
from tpath_gui.schedule.task_columns import needs_years

TaskText = Callable[[Schedule, int], str]
"""Words about the task of this number."""


@dataclass(frozen=True)
class TaskField:
    """One field. `parse` reads text for a task, or raises InputError. `default` holds while it is empty."""

    name: str
    tip: str
    read: TaskText
    parse: Callable[[str, Schedule, int], FieldValues]
    default: TaskText = lambda schedule, task: ""


def when_due(schedule: Schedule, task: int, period: int | None) -> str:
    """A period as the task's exact day in it, if the task has one, or else by its number."""
    if period is None:
        return ""
    day = schedule.due_day(task, period)
    if day is None or schedule.tasks[task - 1].due_on is None:
        return f"{schedule.period_name} {period}"
    return _day_text(schedule, day)


def _day_text(schedule: Schedule, day: date) -> str:
    return words.day(day) if needs_years(schedule) else words.weekday(day)


def _text_of(field: str, schedule: Schedule, task: int) -> str:
    return str(getattr(schedule.tasks[task - 1], field))


def _date_of(field: str, schedule: Schedule, task: int) -> str:
    return when_due(schedule, task, getattr(schedule.tasks[task - 1], field))


def _share(schedule: Schedule, task: int) -> str:
    share = schedule.tasks[task - 1].share
    return "" if share is None else f"{format_number(share)}%"


def _typed_share(text: str, schedule: Schedule, task: int) -> FieldValues:
    if not text:
        return {"share": None}
    share = parse_typed(text.removesuffix("%"))
    if not 0 <= share <= 100:
        raise InputError(f"a share of the mark is from 0 to 100%, not {quote(text)}")
    return {"share": share}


def _opening(schedule: Schedule, task: int) -> str:
    own = schedule.tasks[task - 1]
    if own.opens_on is not None:
        return _day_text(schedule, own.opens_on)
    return f"{schedule.period_name} {own.opens}" if own.opens > 1 else ""


def _typed_opening(text: str, schedule: Schedule, task: int) -> FieldValues:
    period = period_of(text, schedule)
    if period is None:
        return {"opens": 1, "opens_on": None}
    return {"opens": period, "opens_on": edits.typed_day(text, schedule)}


def _due_time(schedule: Schedule, task: int) -> str:
    due_time = schedule.tasks[task - 1].due_time
    return "" if due_time is None else f"{due_time:%H:%M}"


def _typed_earliest(text: str, schedule: Schedule, task: int) -> FieldValues:
    """A moved date keeps its weekday, so the limit is the first period in which that is not too early."""
    period = period_of(text, schedule)
    if period is not None and _days_past(text, schedule, task, period) < 0:
        period += 1
    return {"earliest_due": period}


def _typed_latest(text: str, schedule: Schedule, task: int) -> FieldValues:
    """Likewise, the last period in which the task's weekday is not too late."""
    period = period_of(text, schedule)
    if period is not None and _days_past(text, schedule, task, period) > 0:
        period = max(1, period - 1)
    return {"latest_due": period}


def _days_past(text: str, schedule: Schedule, task: int, period: int) -> int:
    """By how many days the task, if due in this period, would be past the typed day. 0 if none is typed."""
    typed = edits.typed_day(text, schedule)
    due = schedule.due_day(task, period)
    if typed is None or due is None:
        return 0
    return (due - typed).days


def _usual_limit(end: int, schedule: Schedule, task: int) -> str:
    """The earliest (0) or the latest (1) due date that the schedule's reach allows."""
    return when_due(schedule, task, min(due_limits(schedule, task)[end], len(schedule.periods)))


TASK_FIELDS = {
    "group": TaskField(
        "Module",
        "The module or course that the task stands under",
        partial(_text_of, "group"),
        lambda text, *_: {"group": text},
    ),
    "kind": TaskField(
        "Kind",
        "Your own word for it, such as essay or exam",
        partial(_text_of, "kind"),
        lambda text, *_: {"kind": text},
    ),
    "share": TaskField(
        "Share of mark",
        "Its share of the module's mark, such as 25%. Estimates follow it.",
        _share,
        _typed_share,
        lambda schedule, _: "%",
    ),
    "opens": TaskField(
        "Opening",
        "It cannot be begun earlier. Type a day such as 3 Feb, or a period's number.",
        _opening,
        _typed_opening,
        lambda schedule, _: "at the start",
    ),
    "due": TaskField(
        "Due date",
        "Type a day such as 10 Feb, or a period's number.",
        partial(_date_of, "due"),
        lambda text, schedule, _: edits.typed_due(text, schedule),
        lambda schedule, _: "at the end",
    ),
    "due_time": TaskField(
        "Due time",
        "Such as 14:00. It goes into the calendar, and does not change the workload.",
        _due_time,
        lambda text, *_: {"due_time": edits.typed_time(text)},
        lambda schedule, _: "any time",
    ),
    "earliest_due": TaskField(
        "Earliest date",
        "No change makes it due earlier than this. If this is empty, the limit under Settings holds.",
        partial(_date_of, "earliest_due"),
        _typed_earliest,
        partial(_usual_limit, 0),
    ),
    "latest_due": TaskField(
        "Latest date",
        "No change makes it due later than this. If this is empty, the limit under Settings holds.",
        partial(_date_of, "latest_due"),
        _typed_latest,
        partial(_usual_limit, 1),
    ),
}
"""By the name of the task's own field."""
