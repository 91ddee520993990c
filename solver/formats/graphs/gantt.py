"""Mermaid's Gantt charts, as the rows of a list of tasks."""

import re
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction

from solver.errors import InputError
from solver.formats import limits
from solver.formats.choices import Report, listing, some
from solver.formats.graphs.mermaid_syntax import ASIDE
from solver.formats.tables.table import NumberedRow
from solver.model.numbers import Number, format_number, quote

_SETTING = re.compile(
    r"(gantt|title|section|dateFormat|axisFormat|tickInterval|includes|excludes|todayMarker|"
    r"week(?:day|end)(?=\s+\w+$)|inclusiveEndDates|topAxis|displayMode|click)(?:\s+(.*)|;?)",
    re.IGNORECASE,
)
_TAGS = frozenset({"active", "done", "crit", "milestone", "vert"})
_LENGTH = re.compile(r"(\d{1,15}(?:\.\d{1,15})?) ?(ms|[smhdwMy])")
_DAY = 86400
# A chart counts by the calendar, not in working time.
_SECONDS: dict[str, Number] = {"ms": Fraction(1, 1000), "s": 1, "m": 60, "h": 3600, "d": _DAY, "w": 7 * _DAY}
_SECONDS |= {"M": 30 * _DAY, "y": 365 * _DAY}
_UNITS = {"ms": "ms", "s": "seconds", "m": "minutes", "h": "hours", "d": "days", "w": "weeks", "M": "months"}
_DATE_PARTS = {"YYYY": "%Y", "YY": "%y", "MMMM": "%B", "MMM": "%b", "MM": "%m", "M": "%m", "DD": "%d"}
_DATE_PARTS |= {"D": "%d", "HH": "%H", "H": "%H", "mm": "%M", "ss": "%S"}


@dataclass
class _Task:
    line: int
    id: str
    name: str
    start: str
    end: str


def rows_of(text: str, report: Report) -> list[NumberedRow]:
    tasks, settings = _tasks(text)
    if not tasks:
        raise InputError("the Gantt chart has no tasks")
    # Where an id is repeated, it means the last task that has it.
    owner = {task.id: task for task in tasks}
    for task in tasks:
        if not task.id or owner[task.id] is not task:
            task.id = f"line {task.line}"
    lengths = _lengths(tasks, settings, report)
    rows: list[NumberedRow] = [(0, ["ID", "Task", "Duration", "Predecessors"])]
    dated = []
    for place, task in enumerate(tasks):
        word, *after = task.start.split() or ["after", *(other.id for other in tasks[place - 1 : place])]
        if word != "after" and place:
            dated.append(task.name)
        rows.append((task.line, [task.id, task.name, lengths[place], "\n".join(after * (word == "after"))]))
    if dated:
        begin = some(len(dated), "task begins on a date, and so has", "tasks begin on a date, and so have")
        report.note(f"{begin} no predecessor: {listing(dated, 3)}")
    return rows


def _tasks(text: str) -> tuple[list[_Task], dict[str, str]]:
    tasks: list[_Task] = []
    settings = {}
    text = re.sub(ASIDE, lambda aside: "\n" * aside[0].count("\n"), text)
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if setting := _SETTING.fullmatch(line):
            settings[setting[1].lower()] = setting[2] or ""
        elif line:
            name, colon, data = line.partition(":")
            items = [item.strip() for item in re.split("[#;]", data)[0].split(",")]
            given = [item for item in items if item not in _TAGS]
            if not colon or not 0 < len(given) <= 3:
                example = '"Read :id, after other, 3d"'
                raise InputError(f"line {number}: {quote(line)} is no task of a Gantt chart, as {example} is")
            task_id, start, end = ["", "", *given][-3:]
            if "vert" not in items:
                tasks.append(_Task(number, task_id, name.strip(), start, end))
                limits.check_counts(vertices=len(tasks))
    return tasks, settings


def _lengths(tasks: list[_Task], settings: dict[str, str], report: Report) -> list[str]:
    """Each task's length, all in the chart's smallest unit."""
    stated = [_stated_length(task, settings) for task in tasks]
    units = {length[1] for length in stated if length and length[0]} or {"d"}
    unit = min(units, key=_SECONDS.__getitem__)
    if unit == "y" or (unit in "wM" and len(units) > 1):
        unit = "d"
    if units != {unit}:
        report.note(
            f"the chart's lengths are counted in {_UNITS[unit]}, by the calendar: 24 hours a day, 7 a week"
        )
    if unknown := [task.name for task, length in zip(tasks, stated, strict=True) if not length]:
        report.note(f"the chart gives no length that can be read for {listing(unknown, 3)}")
    return [
        f"{format_number(length[0] * _SECONDS[length[1]] / _SECONDS[unit])} {_UNITS[unit]}" if length else ""
        for length in stated
    ]


def _stated_length(task: _Task, settings: dict[str, str]) -> tuple[Fraction, str] | None:
    if length := _LENGTH.fullmatch(task.end):
        return Fraction(length[1]), length[2]
    written = settings.get("dateformat", "YYYY-MM-DD")[:40]
    form = re.sub("|".join(_DATE_PARTS), lambda part: _DATE_PARTS[part[0]], written)
    try:
        span = datetime.strptime(task.end, form) - datetime.strptime(task.start, form)
    except (ValueError, re.error):
        return None
    seconds = Fraction(int(span.total_seconds()) + _DAY * ("inclusiveenddates" in settings))
    return next((seconds / _SECONDS[unit], unit) for unit in "dhms" if not seconds % _SECONDS[unit])
