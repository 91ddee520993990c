"""Mermaid's Gantt charts, as the rows of a list of tasks."""

import re
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

from solver.errors import InputError
from solver.formats import limits
from solver.formats.choices import Report, listing, some
from solver.formats.signatures import MERMAID_COMMENT
from solver.formats.tables.table import NumberedRow
from solver.model.numbers import Number, format_number, quote

# A line that is no task, such as "dateFormat YYYY-MM-DD": its keyword and its value.
_SETTING = re.compile(
    r"(gantt|title|section|dateFormat|axisFormat|tickInterval|includes|excludes|todayMarker|"
    r"week(?:day|end)(?=\s+\w+$)|inclusiveEndDates|topAxis|displayMode|click)(?:\s+(.*)|;?)",
    re.IGNORECASE,
)
_TAGS = frozenset({"active", "done", "crit", "milestone", "vert"})
# 3d, 1.5h
_LENGTH = re.compile(r"(\d{1,15}(?:\.\d{1,15})?) ?(ms|[smhdwMy])")
_DAY = 86400
# A chart counts by the calendar, not in working time.
_SECONDS: dict[str, Number] = {"ms": Fraction(1, 1000), "s": 1, "m": 60, "h": 3600, "d": _DAY, "w": 7 * _DAY}
_SECONDS |= {"M": 30 * _DAY, "y": 365 * _DAY}
_UNIT_NAMES = {
    "ms": "ms",
    "s": "seconds",
    "m": "minutes",
    "h": "hours",
    "d": "days",
    "w": "weeks",
    "M": "months",
}
# The parts of a dateFormat, as strptime spells them. A longer one comes before its beginning.
_DATE_PARTS = {"YYYY": "%Y", "YY": "%y", "MMMM": "%B", "MMM": "%b", "MM": "%m", "M": "%m", "DD": "%d"}
_DATE_PARTS |= {"D": "%d", "HH": "%H", "H": "%H", "mm": "%M", "ss": "%S"}


@dataclass
class _GanttTask:
    """A line such as "Read :id, after other, 3d". `start` may be a date or empty, and `end` a date too."""

    line: int
    id: str
    name: str
    start: str
    end: str


class _Length(NamedTuple):
    """How long a task takes, in a unit that is a key of `_SECONDS`."""

    amount: Fraction
    unit: str


def rows_of(text: str, report: Report) -> list[NumberedRow]:
    """A header, and a row for each task with its id, name, length and predecessors."""
    tasks, settings = _parse(text)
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
    for index, task in enumerate(tasks):
        words = task.start.split()
        predecessors = []
        if words[:1] == ["after"]:
            predecessors = words[1:]
        elif index > 0 and not words:
            predecessors = [tasks[index - 1].id]
        elif index > 0:
            dated.append(task.name)
        rows.append((task.line, [task.id, task.name, lengths[index], "\n".join(predecessors)]))
    if dated:
        begin = some(len(dated), "task begins on a date, and so has", "tasks begin on a date, and so have")
        report.note(f"{begin} no predecessor: {listing(dated, 3)}")
    return rows


def _parse(text: str) -> tuple[list[_GanttTask], dict[str, str]]:
    """The tasks, and the chart's settings by their keyword in lower case."""
    tasks: list[_GanttTask] = []
    settings = {}
    text = re.sub(MERMAID_COMMENT, lambda comment: "\n" * comment[0].count("\n"), text)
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
            # The id may be left out, and then the start too.
            task_id, start, end = ["", "", *given][-3:]
            # "vert" draws a line across the chart.
            if "vert" not in items:
                tasks.append(_GanttTask(number, task_id, name.strip(), start, end))
                limits.check_counts(vertices=len(tasks))
    return tasks, settings


def _lengths(tasks: list[_GanttTask], settings: dict[str, str], report: Report) -> list[str]:
    """Each task's length as a cell, all in the chart's smallest unit."""
    stated = [_stated_length(task, settings) for task in tasks]
    units = {length.unit for length in stated if length and length.amount} or {"d"}
    unit = min(units, key=_SECONDS.__getitem__)
    # Months and years are no whole numbers of weeks or months.
    if unit == "y" or (unit in ("w", "M") and len(units) > 1):
        unit = "d"
    unit_name = _UNIT_NAMES[unit]
    if units != {unit}:
        report.note(
            f"the chart's lengths are counted in {unit_name}, by the calendar: 24 hours a day, 7 a week"
        )
    unknown = [task.name for task, length in zip(tasks, stated, strict=True) if length is None]
    if unknown:
        report.note(f"the chart gives no length that can be read for {listing(unknown, 3)}")

    def cell(length: _Length | None) -> str:
        if length is None:
            return ""
        amount = length.amount * _SECONDS[length.unit] / _SECONDS[unit]
        return f"{format_number(amount)} {unit_name}"

    return [cell(length) for length in stated]


def _stated_length(task: _GanttTask, settings: dict[str, str]) -> _Length | None:
    """The length that is written, or the time between two dates in the largest unit that keeps it whole."""
    if length := _LENGTH.fullmatch(task.end):
        return _Length(Fraction(length[1]), length[2])
    written = settings.get("dateformat", "YYYY-MM-DD")[:40]
    form = re.sub("|".join(_DATE_PARTS), lambda part: _DATE_PARTS[part[0]], written)
    try:
        span = datetime.strptime(task.end, form) - datetime.strptime(task.start, form)
    except (ValueError, re.error):
        return None
    seconds = Fraction(int(span.total_seconds()))
    if "inclusiveenddates" in settings:
        seconds += _DAY
    unit = next(unit for unit in ("d", "h", "m", "s") if seconds % _SECONDS[unit] == 0)
    return _Length(seconds / _SECONDS[unit], unit)
