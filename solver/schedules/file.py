"""The `tpath-schedule` file."""

from collections.abc import Callable
from dataclasses import fields
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

from solver.errors import InputError
from solver.formats import exact_json
from solver.formats.choices import Choices, Report
from solver.formats.decoding import decode
from solver.formats.native import check_version
from solver.model.numbers import exact, format_ratio, quote, to_json
from solver.schedules.model import Period, Schedule, Task, check_counts

FORMAT, VERSION = "tpath-schedule", 1

Part = TypeVar("Part", Task, Period, Schedule)
_DEFAULTS = {
    kind: {field.name: field.default for field in fields(kind) if field.name != "extra"}
    for kind in (Task, Period, Schedule)
}


def is_schedule(data: object) -> bool:
    """Whether parsed JSON says that it is a schedule."""
    return isinstance(data, dict) and data.get("format") == FORMAT


def read(data: bytes) -> Schedule | None:
    """None if the file is something else. That is seen without parsing it."""
    if FORMAT.encode() not in data.replace(b"\0", b""):
        return None
    text = decode(data, Choices(), Report())
    parsed = exact_json.parse(text) if text.lstrip().startswith("{") else None
    return from_data(parsed) if is_schedule(parsed) else None


def loads(text: str) -> Schedule:
    return from_data(exact_json.parse(text))


def from_data(data: Any) -> Schedule:
    """Raises InputError, with the place, unless the parsed JSON is a schedule."""
    if not is_schedule(data):
        raise InputError(f'not a schedule: it has no "format": "{FORMAT}"')
    check_version(data.get("version", VERSION))
    for name in ("periods", "tasks"):
        if not isinstance(data.get(name), list):
            raise InputError(f'the schedule needs a list called "{name}"')
    check_counts(len(data["periods"]), len(data["tasks"]))
    row = {name: value for name, value in data.items() if name not in ("format", "version")}
    row["periods"] = _each(data["periods"], "period", lambda period: _read(Period, period))
    row["tasks"] = _each(data["tasks"], "task", _task)
    if (start := row.get("start")) is not None:
        try:
            row["start"] = date.fromisoformat(start)
        except (TypeError, ValueError):
            raise InputError(f'"start" must be a date such as "2026-03-02", not {quote(start)}') from None
    return _read(Schedule, row)


def dumps(schedule: Schedule) -> str:
    """The same schedule always gives the same text, with a line for each period and task."""
    encode = exact_json.encode
    ends = [text if "/" in (text := format_ratio(b)) else _written(b) for b in schedule.beta_range]
    head = {"format": FORMAT, "version": VERSION}
    row = head | _row(schedule, "beta_range", "reward") | head | {"beta_range": ends}
    lines = [f"{encode(k)}: {encode(v)}" for k, v in row.items() if k not in ("periods", "tasks")]
    for name, rows in (
        ("periods", [_row(period) for period in schedule.periods]),
        ("tasks", [_row(task, "hours") for task in schedule.tasks]),
    ):
        body = ",\n    ".join(map(encode, rows))
        lines.append(f'"{name}": [\n    {body}\n  ]' if body else f'"{name}": []')
    return "{\n  " + ",\n  ".join(lines) + "\n}\n"


def _each(rows: list[Any], what: str, read: Callable[[dict[str, Any]], Part]) -> list[Part]:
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


def _task(row: dict[str, Any]) -> Task:
    if row.get("hours") is None:
        raise InputError('"hours" is missing')
    return _read(Task, row)


def _read(kind: type[Part], row: dict[str, Any]) -> Part:
    defaults = _DEFAULTS[kind]
    extra = {name: value for name, value in row.items() if name not in defaults}
    exact_json.check_nesting(extra)
    given = {name: value for name, value in row.items() if name in defaults and value is not None}
    for name, value in given.items():
        # Scripts write a name such as 101 without quotes, and a flag as 0 or 1.
        if isinstance(defaults[name], str) and type(value) in (int, float, Decimal):
            given[name] = str(value)
        elif isinstance(defaults[name], bool) and value in (0, 1):
            given[name] = bool(value)
    return kind(**given, extra=extra)


def _row(part: Task | Period | Schedule, *always: str) -> dict[str, Any]:
    defaults = _DEFAULTS[type(part)]
    values = {name: getattr(part, name) for name in defaults}
    row = {name: _written(v) for name, v in values.items() if v != defaults[name] or name in always}
    return row | {name: value for name, value in part.extra.items() if name not in defaults}


def _written(value: object) -> object:
    if isinstance(value, Fraction):
        exact(written := to_json(value))  # What could not be opened again must not be written.
        return written
    return value.isoformat() if isinstance(value, date) else value
