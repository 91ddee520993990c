"""GanttProject's XML, as a table of tasks."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from solver.errors import InputError
from solver.formats.choices import Choices, Report
from solver.formats.raw import RawGraph
from solver.formats.tables.plans import OPENS, PlannedTask, WorkingDays, day_of, note_lags, read_plan
from solver.formats.tables.tasks import TaskList
from solver.formats.xml_tree import Element

# The kinds of link in which two tasks overlap.
_LINK_KINDS = {"1": "SS", "3": "FF", "4": "SF"}
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
# Whether a day of this type is worked. A day of any other type only has a colour.
_IS_WORKED = {"HOLIDAY": False, "WORKING_DAY": True}
# A holiday that comes every year is entered for so many years from the first task's.
_YEARS = 20


def read(root: Element, choices: Choices, report: Report) -> RawGraph | TaskList:
    """The project's tasks, with their links and their earliest beginnings."""
    report.format = "GanttProject"
    if "mrproject-version" in root.attributes:
        raise InputError("this is a Planner file; list its tasks in a CSV file instead")
    nested = [found for part in root.all("tasks") for found in _nested(part, 1)]
    if not nested:
        raise InputError("this XML holds a project with no tasks of Microsoft Project or GanttProject")
    starts = {task.required("id"): day_of(task.attributes.get("start", "")) for task, _ in nested}
    calendar = _calendar(root, min(filter(None, starts.values()), default=date.min).year)
    tasks = [_planned_task(task, level, calendar) for task, level in nested]
    note_lags((link.attributes.get("difference") for link in root.descendants("depend")), report)
    _note_backward_links([task for task, _ in nested], starts, report)
    return read_plan(tasks, root.attributes.get("name", ""), choices, report)


def _nested(parent: Element, level: int) -> Iterator[tuple[Element, int]]:
    """The tasks under an element at any depth, each with its outline level."""
    for task in parent.all("task"):
        yield task, level
        yield from _nested(task, level + 1)


def _planned_task(task: Element, level: int, calendar: WorkingDays) -> PlannedTask:
    fields = task.attributes
    is_milestone = fields.get("meeting") == "true"
    days = "0" if is_milestone else fields.get("duration", "")
    # A <depend> names the task that follows.
    successors = [
        link.required("id") + _LINK_KINDS.get(link.attributes.get("type", ""), "")
        for link in task.all("depend")
    ]
    # The "third date" is the earliest beginning. It stays in the file when it is switched off.
    has_earliest_beginning = fields.get("thirdDate-constraint") == "1"
    cells = {
        "ID": task.required("id"),
        "Name": fields.get("name", ""),
        "Duration (days)": days,
        "Successors": ";".join(successors),
        "Outline level": str(level),
        OPENS: fields.get("thirdDate", "") if has_earliest_beginning else "",
    }
    start = day_of(fields.get("start", ""))
    finish = None
    if start and re.fullmatch("[0-9]{1,9}", days):
        finish = calendar.nth(start, int(days))
    return PlannedTask(task.line, cells, start, finish)


def _calendar(root: Element, first_year: int) -> WorkingDays:
    """The project's weekends and holidays."""
    calendar = WorkingDays()
    for week in root.descendants("default-week"):
        calendar.weekdays_off = {n for n, name in enumerate(_WEEKDAYS) if week.attributes.get(name) == "1"}
    if any(only.attributes.get("value") == "true" for only in root.descendants("only-show-weekends")):
        calendar.weekdays_off = set()
    for event in (event for part in root.all("calendars") for event in part.all("date")):
        fields = event.attributes
        is_worked = _IS_WORKED.get(fields.get("type", "HOLIDAY"))
        if is_worked is None:
            continue
        years = [fields["year"]] if fields.get("year") else map(str, range(first_year, first_year + _YEARS))
        for year in years:
            with suppress(KeyError, ValueError, OverflowError):
                calendar.exceptions[date(int(year), int(fields["month"]), int(fields["date"]))] = is_worked
    return calendar


def _note_backward_links(tasks: list[Element], starts: dict[str, date | None], report: Report) -> None:
    """Some generators write a <depend> for the task that comes before."""
    links = [
        (starts[task.required("id")], starts.get(link.required("id")))
        for task in tasks
        for link in task.all("depend")
    ]
    backwards = sum(1 for earlier, later in links if earlier and later and earlier > later)
    if 2 * backwards > len(links):
        report.note("most links run against the start dates, since a <depend> names the task that follows")
