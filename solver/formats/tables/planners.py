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

# Each program's numbers for the kinds of link in which two tasks overlap.
_PROJECT_KINDS = {"0": "FF", "2": "SF", "3": "SS"}
_GANTT_KINDS = {"1": "SS", "3": "FF", "4": "SF"}
# The formats of a duration that Project stores at 24 hours a day: elapsed days, weeks and months.
_ELAPSED = ("8", "10", "12", "40", "42", "44")
# "PT8H30M0S".
_SPAN = re.compile(r"PT(\d{1,9}(?:\.\d{1,9})?)H(\d{1,9})M(\d{1,9}(?:\.\d{1,9})?)S", re.ASCII)


def _microsoft_project(root: Element, choices: Choices, report: Report) -> RawGraph | TaskList:
    report.format = "Microsoft Project XML"
    tasks = [(task, _texts(task)) for part in root.all("Tasks") for task in part.all("Task")]
    if inactive := [fields.get("Name", "") for _, fields in tasks if fields.get("Active") == "0"]:
        size = some(len(inactive), "inactive task is", "inactive tasks are")
        report.note(f"{size} left out: {listing(inactive, 4)}")
    tasks = [
        (task, fields)
        for task, fields in tasks
        if fields.get("Active") != "0" and fields.get("IsNull") != "1"
    ]
    # People know a task by its ID, and links name it by its UID.
    all_have_ids = len({fields.get("ID") for _, fields in tasks} - {None}) == len(tasks)
    id_tag = "ID" if all_have_ids else "UID"
    ids = {fields.get("UID", ""): fields.get(id_tag, "") for _, fields in tasks}
    header = ["ID", "Name", "Duration", "Work", "Predecessors", "Outline level", "Deadline"]
    rows = []
    for task, fields in tasks:
        cells = [
            ids[fields.get("UID", "")],
            fields.get("Name", ""),
            _length(fields.get("Duration", ""), elapsed=fields.get("DurationFormat") in _ELAPSED),
            _length(fields.get("Work", ""), elapsed=False),
            _predecessors(task, ids),
            fields.get("OutlineLevel", "1"),
            fields.get("Deadline", ""),
        ]
        rows.append((task.line, cells))
    _note_lags((lag.text for lag in root.descendants("LinkLag")), report)
    about = _texts(root)
    return _read(header, rows, about.get("Title") or about.get("Name", ""), choices, report)


def _predecessors(task: Element, ids: dict[str, str]) -> str:
    """A task's links as Project's own table writes them: "2;3SS"."""
    links = []
    for link in map(_texts, task.all("PredecessorLink")):
        if uid := link.get("PredecessorUID"):
            links.append(ids.get(uid, f"UID {uid}") + _PROJECT_KINDS.get(link.get("Type", ""), ""))
    return ";".join(links)


def _ganttproject(root: Element, choices: Choices, report: Report) -> RawGraph | TaskList:
    report.format = "GanttProject"
    if "mrproject-version" in root.attributes:
        raise InputError("this is a Planner file; list its tasks in a CSV file instead")
    header = ["ID", "Name", "Duration (days)", "Successors", "Outline level"]
    rows = []
    starts = {}
    links = []
    for task, level in (found for part in root.all("tasks") for found in _nested(part, 1)):
        # A <depend> names the task that follows.
        depends = task.all("depend")
        successors = [
            link.required("id") + _GANTT_KINDS.get(link.attributes.get("type", ""), "") for link in depends
        ]
        task_id = task.required("id")
        fields = task.attributes
        starts[task_id] = fields.get("start", "")
        links += [(task_id, link.required("id")) for link in depends]
        is_milestone = fields.get("meeting") == "true"
        days = "0" if is_milestone else fields.get("duration", "")
        rows.append((task.line, [task_id, fields.get("name", ""), days, ";".join(successors), str(level)]))
    _note_lags((link.attributes.get("difference") for link in root.descendants("depend")), report)
    backwards = sum(1 for earlier, later in links if starts.get(later) and starts[earlier] > starts[later])
    if 2 * backwards > len(links):
        report.note("most links run against the start dates, since a <depend> names the task that follows")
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
    """The tasks under an element at any depth, each with its outline level."""
    for task in parent.all("task"):
        yield task, level
        yield from _nested(task, level + 1)


def _note_lags(lags: Iterable[str | None], report: Report) -> None:
    if count := sum(lag not in (None, "", "0") for lag in lags):
        report.note(f"{some(count, 'lag is', 'lags are')} left out")


def _length(text: str, *, elapsed: bool) -> str:
    """Project's "PT8H0M0S" as "8 hours", or in elapsed days."""
    span = _SPAN.fullmatch(text)
    if not span:
        return text
    hours = Fraction(span[1]) + Fraction(span[2]) / 60 + Fraction(span[3]) / 3600
    if elapsed:
        return f"{format_number(hours / 24)} edays"
    return f"{format_number(hours)} hours"
