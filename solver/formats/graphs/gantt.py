"""Mermaid's Gantt charts, as a list of tasks."""

import re
from datetime import timedelta
from fractions import Fraction

from solver.errors import InputError
from solver.formats import limits
from solver.formats.choices import Choices, Report, listing, some
from solver.formats.graphs.gantt_times import (
    SECONDS,
    BarLength,
    GanttBar,
    GanttClock,
    named_after,
    written_length,
)
from solver.formats.raw import RawGraph
from solver.formats.signatures import MERMAID_COMMENT, MERMAID_FRONT_MATTER
from solver.formats.tables.plans import PlannedTask, read_plan
from solver.formats.tables.tasks import TaskList
from solver.model.numbers import format_number, quote

# A line that is no task, such as "dateFormat YYYY-MM-DD": its keyword and its value.
_SETTING = re.compile(
    r"(gantt|title|section|dateFormat|axisFormat|tickInterval|includes|excludes|todayMarker|"
    r"week(?:day|end)(?=\s+\w+$)|inclusiveEndDates|topAxis|displayMode|click)(?:\s+(.*)|;?)",
    re.IGNORECASE,
)
_TAGS = frozenset({"active", "done", "crit", "milestone", "vert"})
_UNIT_NAMES = {
    "ms": "ms",
    "s": "seconds",
    "m": "minutes",
    "h": "hours",
    "d": "days",
    "w": "weeks",
    "M": "months",
}


def read(text: str, choices: Choices, report: Report) -> RawGraph | TaskList:
    """The chart's tasks, each with its id, name, length and predecessors."""
    tasks, settings = _parse(text)
    if not tasks:
        raise InputError("the Gantt chart has no tasks")
    # Where an id is repeated, it means the last task that has it.
    owner = {task.id: task for task in tasks}
    for task in tasks:
        if not task.id or owner[task.id] is not task:
            task.id = f"line {task.line}"
    clock = GanttClock(settings)
    clock.place(tasks)
    lengths = _lengths(tasks, report)
    planned = []
    dated = []
    for index, task in enumerate(tasks):
        predecessors = named_after("after", task.start)
        if index > 0 and not task.start:
            predecessors = [tasks[index - 1].id]
        elif index > 0 and not predecessors:
            dated.append(task.name)
        cells = {
            "ID": task.id,
            "Task": task.name,
            "Duration": lengths[index],
            "Predecessors": "\n".join(predecessors),
        }
        planned.append(_planned_task(task, cells, clock))
    if dated:
        begin = some(len(dated), "task begins on a date, and so has", "tasks begin on a date, and so have")
        report.note(f"{begin} no predecessor: {listing(dated, 3)}")
    return read_plan(planned, settings.get("title", ""), choices, report)


def _planned_task(bar: GanttBar, cells: dict[str, str], clock: GanttClock) -> PlannedTask:
    task = PlannedTask(bar.line, cells)
    if clock.has_real_days and bar.begins:
        task.start = bar.begins.date()
        if bar.ends and bar.ends > bar.begins:
            # A bar that ends at midnight has none of the day that begins then.
            task.finish = (bar.ends - timedelta.resolution).date()
    return task


def _parse(text: str) -> tuple[list[GanttBar], dict[str, str]]:
    """The tasks, and the chart's settings by their keyword in lower case."""
    tasks: list[GanttBar] = []
    settings = {}
    for aside in (f"^{MERMAID_FRONT_MATTER}", MERMAID_COMMENT):
        text = re.sub(aside, lambda found: "\n" * found[0].count("\n"), text)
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
                tasks.append(GanttBar(number, task_id, name.strip(), start, end))
                limits.check_counts(vertices=len(tasks))
    return tasks, settings


def _lengths(tasks: list[GanttBar], report: Report) -> list[str]:
    """Each task's length as a cell, all in the chart's smallest unit."""
    stated = [_length(task) for task in tasks]
    units = {length.unit for length in stated if length and length.amount} or {"d"}
    unit = min(units, key=SECONDS.__getitem__)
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

    def cell(length: BarLength | None) -> str:
        if length is None:
            return ""
        amount = length.amount * SECONDS[length.unit] / SECONDS[unit]
        return f"{format_number(amount)} {unit_name}"

    return [cell(length) for length in stated]


def _length(task: GanttBar) -> BarLength | None:
    """The length that is written, or else the bar's own, in the largest unit that keeps it whole."""
    if length := written_length(task):
        return length
    if task.begins is None or task.ends is None or task.ends < task.begins:
        return None
    seconds = Fraction(int((task.ends - task.begins).total_seconds()))
    unit = next(unit for unit in ("d", "h", "m", "s") if seconds % SECONDS[unit] == 0)
    return BarLength(seconds / SECONDS[unit], unit)
