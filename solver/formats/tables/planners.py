"""The XML of Microsoft Project and of GanttProject, as tables of tasks."""

import re
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction

from solver.errors import InputError
from solver.formats import limits
from solver.formats.choices import Choices, Report, listing, some
from solver.formats.raw import RawGraph
from solver.formats.tables import table
from solver.formats.tables.headers import NumberedRow
from solver.formats.tables.tasks import TaskList
from solver.formats.xml_tree import Element
from solver.model.numbers import format_number

_PROJECT_KINDS = {"0": "FF", "2": "SF", "3": "SS"}
_GANTT_KINDS = {"1": "SS", "3": "FF", "4": "SF"}
# The formats of a duration that Project stores at 24 hours a day: elapsed days, weeks and months.
_ELAPSED = ("8", "10", "12", "40", "42", "44")
_SPAN = re.compile(r"PT(\d{1,9}(?:\.\d{1,9})?)H(\d{1,9})M(\d{1,9}(?:\.\d{1,9})?)S", re.ASCII)


def _microsoft_project(root: Element, choices: Choices, report: Report) -> RawGraph | TaskList:
    report.format = "Microsoft Project XML"
    tasks = [(task, _texts(task)) for part in root.all("Tasks") for task in part.all("Task")]
    if idle := [fields.get("Name", "") for _, fields in tasks if fields.get("Active") == "0"]:
        report.note(
            f"{some(len(idle), 'inactive task is', 'inactive tasks are')} left out: {listing(idle, 4)}"
        )
    tasks = [(task, own) for task, own in tasks if own.get("Active") != "0" and own.get("IsNull") != "1"]
    # People know a task by its ID, and links name it by its UID.
    shown = len({own.get("ID") for _, own in tasks} - {None}) == len(tasks)
    ids = {own.get("UID", ""): own.get("ID" if shown else "UID", "") for _, own in tasks}
    rows = []
    for task, own in tasks:
        links = [
            ids.get(uid, f"UID {uid}") + _PROJECT_KINDS.get(link.get("Type", ""), "")
            for link in map(_texts, task.all("PredecessorLink"))
            if (uid := link.get("PredecessorUID"))
        ]
        elapsed = own.get("DurationFormat") in _ELAPSED
        spans = _span(own.get("Duration", ""), elapsed), _span(own.get("Work", ""), False)
        cells = [ids[own.get("UID", "")], own.get("Name", ""), *spans, ";".join(links)]
        rows.append((task.line, [*cells, own.get("OutlineLevel", "1"), own.get("Deadline", "")]))
    header = ["ID", "Name", "Duration", "Work", "Predecessors", "Outline level", "Deadline"]
    _note_lags((lag.text for lag in root.below("LinkLag")), report)
    about = _texts(root)
    return _read(header, rows, about.get("Title") or about.get("Name", ""), choices, report)


def _ganttproject(root: Element, choices: Choices, report: Report) -> RawGraph | TaskList:
    report.format = "GanttProject"
    if "mrproject-version" in root.attributes:
        raise InputError("this is a Planner file; list its tasks in a CSV file instead")
    rows, starts, pairs = [], {}, []
    for task, level in (found for part in root.all("tasks") for found in _nested(part, 1)):
        # A <depend> names the task that follows.
        links = [
            link.need("id") + _GANTT_KINDS.get(link.attributes.get("type", ""), "")
            for link in task.all("depend")
        ]
        own = task.attributes
        starts[task.need("id")] = own.get("start", "")
        pairs += [(own["id"], link.need("id")) for link in task.all("depend")]
        days = "0" if own.get("meeting") == "true" else own.get("duration", "")
        rows.append((task.line, [task.need("id"), own.get("name", ""), days, ";".join(links), str(level)]))
    _note_lags((link.attributes.get("difference") for link in root.below("depend")), report)
    if 2 * sum(starts[task] > starts.get(later, "") > "" for task, later in pairs) > len(pairs):
        report.note("most links run against the start dates, since a <depend> names the task that follows")
    header = ["ID", "Name", "Duration (days)", "Successors", "Outline level"]
    return _read(header, rows, root.attributes.get("name", ""), choices, report)


# By the tag of the root.
READERS: dict[str, Callable[[Element, Choices, Report], RawGraph | TaskList]] = {
    "Project": _microsoft_project,
    "project": _ganttproject,
}


def _read(
    header: list[str], rows: list[NumberedRow], title: str, choices: Choices, report: Report
) -> RawGraph | TaskList:
    if not rows:
        raise InputError("this XML holds a project with no tasks of Microsoft Project or GanttProject")
    limits.check_counts(vertices=len(rows))
    listed = table.read([(0, header), *rows], choices, report, unit="line")
    if isinstance(listed, TaskList):
        listed.title = " ".join(title.split())
    return listed


def _texts(element: Element) -> dict[str, str]:
    return {child.tag: child.text.strip() for child in element.children}


def _nested(parent: Element, level: int) -> Iterator[tuple[Element, int]]:
    for task in parent.all("task"):
        yield task, level
        yield from _nested(task, level + 1)


def _note_lags(lags: Iterable[str | None], report: Report) -> None:
    if count := sum(lag not in (None, "", "0") for lag in lags):
        report.note(f"{some(count, 'lag is', 'lags are')} left out")


def _span(text: str, elapsed: bool) -> str:
    if not (span := _SPAN.fullmatch(text)):
        return text
    hours = Fraction(span[1]) + Fraction(span[2]) / 60 + Fraction(span[3]) / 3600
    return f"{format_number(hours / 24)} edays" if elapsed else f"{format_number(hours)} hours"
