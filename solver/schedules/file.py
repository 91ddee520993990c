"""The `tpath-schedule` file.

Version 2 adds the free order, groups and exact days. A schedule that needs none of them is saved as version
1. In a file of version 1, a field with one of the new names is its author's own, and is kept like any other
that T-Path does not know.
"""

from collections.abc import Callable
from dataclasses import fields, replace
from datetime import date, time
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

from solver.errors import InputError
from solver.formats import exact_json
from solver.formats.choices import Choices, Report
from solver.formats.decoding import decode
from solver.model.numbers import Number, exact, exact_named, format_ratio, quote, to_json
from solver.schedules.model import FirstDates, PartDue, Period, Schedule, Task, check_counts, whole_number

FORMAT = "tpath-schedule"
VERSION = 2

Part = TypeVar("Part", Task, Period, Schedule)
_Row = dict[str, Any]

_DEFAULTS: dict[type, _Row] = {
    kind: {field.name: field.default for field in fields(kind) if field.name != "extra"}
    for kind in (Task, Period, Schedule)
}
_VERSION_1_FIELDS: dict[type, list[str]] = {
    Task: ["name", "hours", "due", "opens", "whole", "waits_for", "after", "locked"],
    Period: ["name", "busy", "closed"],
    Schedule: [
        "periods",
        "tasks",
        "beta_range",
        "reward",
        "title",
        "notes",
        "start",
        "period_days",
        "period_name",
        "unit",
        "step",
    ],
}
_ALWAYS_WRITTEN = {"hours", "beta_range", "reward"}


def is_schedule(data: object) -> bool:
    """Whether parsed JSON says that it is a schedule."""
    return isinstance(data, dict) and data.get("format") == FORMAT


def read(data: bytes) -> Schedule | None:
    """The schedule in a file, or None if the file is something else. That is seen without parsing it."""
    if FORMAT.encode() not in data.replace(b"\0", b""):
        return None
    text = decode(data, Choices(), Report())
    if not text.lstrip().startswith("{"):
        return None
    parsed = exact_json.parse(text)
    return from_data(parsed) if is_schedule(parsed) else None


def loads(text: str) -> Schedule:
    """The schedule in a file's text."""
    return from_data(exact_json.parse(text))


def from_data(data: Any) -> Schedule:
    """The schedule in parsed JSON. Raises InputError, with the place, unless it is one."""
    if not is_schedule(data):
        raise InputError(f'not a schedule: it has no "format": "{FORMAT}"')
    version = _version(data.get("version", 1))
    for name in ("periods", "tasks"):
        if not isinstance(data.get(name), list):
            raise InputError(f'the schedule needs a list called "{name}"')
    check_counts(len(data["periods"]), len(data["tasks"]))

    row = {name: value for name, value in data.items() if name not in ("format", "version")}
    row["periods"] = _each(data["periods"], "period", lambda period: _read(Period, period, version))
    row["tasks"] = ()
    empty = _read(Schedule, row, version)
    tasks = _each(data["tasks"], "task", lambda task: _task(task, version, empty))
    return replace(empty, tasks=tuple(tasks))


def dumps(schedule: Schedule) -> str:
    """A schedule's file, with a line for each period and task. Equal schedules give equal text."""
    encode = exact_json.encode
    parts: list[Schedule | Period | Task] = [schedule, *schedule.periods, *schedule.tasks]
    version = 2 if any(map(_needs_version_2, parts)) else 1
    head = {"format": FORMAT, "version": version}
    settings = head | _row(schedule, version) | head
    settings["beta_range"] = [_written_beta(beta) for beta in schedule.beta_range]
    lines = [f"{encode(name)}: {encode(value)}" for name, value in settings.items()]
    for name, members in (("periods", schedule.periods), ("tasks", schedule.tasks)):
        body = ",\n    ".join(encode(_row(member, version)) for member in members)
        lines.append(f'"{name}": [\n    {body}\n  ]' if body else f'"{name}": []')
    return "{\n  " + ",\n  ".join(lines) + "\n}\n"


def _version(value: object) -> int:
    number = exact_named(value, '"version"')
    if number > VERSION:
        raise InputError(
            f"the file has version {number} of the format, and this T-Path reads up to version {VERSION}; "
            "open it with a newer T-Path"
        )
    if number not in (1, VERSION):
        raise InputError(f"there is no version {number} of the format")
    return int(number)


def _known_fields(kind: type, version: int) -> list[str]:
    return _VERSION_1_FIELDS[kind] if version == 1 else list(_DEFAULTS[kind])


def _each(rows: list[Any], what: str, read: Callable[[_Row], Part]) -> list[Part]:
    """The periods or tasks of a list. An error says which one it is about."""
    parts = []
    for number, row in enumerate(rows, 1):
        if not isinstance(row, dict):
            raise InputError(f"{what} {number}: {quote(exact_json.encode(row))} is not an object in braces")
        try:
            parts.append(read(row))
        except InputError as error:
            name = f" ({quote(row['name'])})" if row.get("name") else ""
            raise InputError(f"{what} {number}{name}: {error}") from None
    return parts


def _task(row: _Row, version: int, schedule: Schedule) -> Task:
    if row.get("hours") is None:
        raise InputError('"hours" is missing')
    if version > 1:
        row = _with_period_of_day(row, "due", schedule)
        row = _with_period_of_day(row, "opens", schedule)
    return _read(Task, row, version)


def _with_period_of_day(row: _Row, name: str, schedule: Schedule) -> _Row:
    """The row with the period that its exact day lies in. If it gives both, they must agree."""
    day_name = f"{name}_on"
    if row.get(day_name) is None:
        return row
    day = _day(row[day_name], day_name)
    if schedule.start is None:
        if row.get(name) is None and name == "due":
            raise InputError('"due_on" needs "due" beside it, or a "start" for the schedule')
        return row
    period = schedule.period_of(day)
    if period < 1 and name == "due":
        raise InputError(f'"due_on" is {day}, before the "start", {schedule.start}')
    period = max(1, period)
    if row.get(name) is not None and whole_number(row[name], f'"{name}"') != period:
        raise InputError(f'"{day_name}" is {day}, which lies in period {period}, but "{name}" is {row[name]}')
    return row | {name: period}


def _read(kind: type[Part], row: _Row, version: int) -> Part:
    known = _known_fields(kind, version)
    extra = {name: value for name, value in row.items() if name not in known}
    exact_json.check_nesting(extra)
    given = {
        name: _field_value(name, value, _DEFAULTS[kind][name])
        for name, value in row.items()
        if name in known and value is not None
    }
    return kind(**given, extra=extra)


def _field_value(name: str, value: Any, default: object) -> Any:
    """A field as the model takes it. Scripts write the name 101 without quotes, and a flag as 0 or 1."""
    if name in _READERS:
        return _READERS[name](value, name)
    if isinstance(default, str) and type(value) in (int, float, Decimal):
        return str(value)
    if isinstance(default, bool) and value in (0, 1):
        return bool(value)
    return value


def _day(value: Any, name: str) -> date:
    try:
        return date.fromisoformat(value)
    except (TypeError, ValueError):
        raise InputError(f'"{name}" must be a date such as "2026-03-02", not {quote(value)}') from None


def _time(value: Any, name: str) -> time:
    try:
        return time.fromisoformat(value)
    except (TypeError, ValueError):
        raise InputError(f'"{name}" must be a time such as "14:30", not {quote(value)}') from None


def _milestones(value: Any, name: str) -> tuple[PartDue, ...]:
    if isinstance(value, list) and all(_has_fields(part, PartDue._fields) for part in value):
        return tuple(PartDue(**part) for part in value)
    example = '[{"period": 3, "hours": 8}]'
    raise InputError(f'"{name}" must be a list such as {example}, not {quote(exact_json.encode(value))}')


def _has_fields(value: object, names: tuple[str, ...]) -> bool:
    return isinstance(value, dict) and value.keys() == set(names)


def _first_dates(value: Any, name: str) -> FirstDates:
    known = [field.name for field in fields(FirstDates)]
    if not isinstance(value, dict) or not value.keys() <= set(known):
        raise InputError(
            f'"{name}" holds {", ".join(known)} in braces, not {quote(exact_json.encode(value))}'
        )
    return FirstDates(
        **{key: _field_value(key, each, None) for key, each in value.items() if each is not None}
    )


_READERS: dict[str, Callable[[Any, str], object]] = {
    "start": _day,
    "due_on": _day,
    "opens_on": _day,
    "due_time": _time,
    "milestones": _milestones,
    "was": _first_dates,
}


def _needs_version_2(part: Task | Period | Schedule) -> bool:
    old = _VERSION_1_FIELDS[type(part)]
    defaults = _DEFAULTS[type(part)]
    return any(getattr(part, name) != default for name, default in defaults.items() if name not in old)


def _row(part: Task | Period | Schedule, version: int) -> _Row:
    """The fields that differ from their defaults, and then those that T-Path does not know."""
    defaults = _DEFAULTS[type(part)]
    known = _known_fields(type(part), version)
    row = {}
    for name in known:
        value = getattr(part, name)
        if name not in ("periods", "tasks") and (value != defaults[name] or name in _ALWAYS_WRITTEN):
            row[name] = _written(value)
    for name, value in part.extra.items():
        if name in _VERSION_1_FIELDS[type(part)]:
            continue
        while name in known or name in row:  # The author's own field makes way for that of version 2.
            name = f"imported_{name}"
        row[name] = value
    return row


def _written(value: object) -> object:
    if isinstance(value, Fraction):
        written = to_json(value)
        exact(written)  # What could not be opened again must not be written.
        return written
    if isinstance(value, time):
        return value.isoformat("auto" if value.second or value.microsecond else "minutes")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, PartDue):
        return {name: _written(each) for name, each in value._asdict().items()}
    if isinstance(value, FirstDates):
        return {name: _written(each) for name, each in vars(value).items() if each}
    if isinstance(value, tuple):
        return [_written(each) for each in value]
    return value


def _written_beta(beta: Number) -> object:
    text = format_ratio(beta)
    return text if "/" in text else _written(beta)
