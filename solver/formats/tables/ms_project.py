"""Microsoft Project's XML, as a table of tasks. The numbers are those of its Data Interchange Schema."""

import re
from fractions import Fraction
from itertools import pairwise

from solver.errors import InputError
from solver.formats.choices import Choices, Report, ScheduleChoices, listing, some
from solver.formats.raw import RawGraph
from solver.formats.tables.plans import (
    DEADLINE,
    OPENS,
    PlannedTask,
    WorkingDays,
    day_of,
    note_lags,
    read_plan,
)
from solver.formats.tables.tasks import TaskList
from solver.formats.xml_tree import Element
from solver.model.numbers import format_number

# The kinds of link in which two tasks overlap.
_LINK_KINDS = {"0": "FF", "2": "SF", "3": "SS"}
# The formats of a duration that runs for 24 hours a day, from minutes to months, and the same as estimates.
_ELAPSED = ("4", "6", "8", "10", "12", "36", "38", "40", "42", "44")
# "Must start on" and "start no earlier than".
_OPENING_CONSTRAINTS = ("2", "4")
# "Must finish on" and "finish no later than".
_DUE_CONSTRAINTS = ("3", "7")
_UNUSED_CONSTRAINTS = {"5": "start no later than", "6": "finish no earlier than"}
_HOURS_A_DAY = 8
_YES = ("1", "true")
_NO = ("0", "false")
# "PT8H30M0S".
_SPAN = re.compile(r"PT(\d{1,9}(?:\.\d{1,9})?)H(\d{1,9})M(\d{1,9}(?:\.\d{1,9})?)S", re.ASCII)


class _Record(dict[str, str]):
    """The texts of an element's children, by tag. One that is missing is empty."""

    def __init__(self, element: Element) -> None:
        super().__init__((child.tag, child.text.strip()) for child in element.children)
        self.element = element

    def __missing__(self, tag: str) -> str:
        return ""


def read(root: Element, choices: Choices, report: Report) -> RawGraph | TaskList:
    """The project's own active tasks, with their links, deadlines and constraints."""
    report.format = "Microsoft Project XML"
    stated = [_Record(task) for part in root.all("Tasks") for task in part.all("Task")]
    records = _own_tasks(stated, report)
    if not records:
        raise InputError("this XML holds a project with no tasks of Microsoft Project or GanttProject")
    # People know a task by its ID, and links name it by its UID. A task that is left out has none.
    all_have_ids = len({record["ID"] for record in records} - {""}) == len(records)
    id_tag = "ID" if all_have_ids else "UID"
    ids = {record["UID"]: "" for record in stated}
    ids |= {record["UID"]: record[id_tag] for record in records}
    tasks = [_planned_task(record, ids) for record in records]
    _fill_in_durations(tasks, records, report)
    note_lags((lag.text for record in records for lag in record.element.descendants("LinkLag")), report)
    without_work = []
    if isinstance(choices, ScheduleChoices):
        without_work = _fill_in_work(tasks)
        _note_unused_constraints(records, report)

    project = _Record(root)
    start = day_of(project["StartDate"])
    finish = day_of(project["FinishDate"])
    listed = read_plan(tasks, project["Title"] or project["Name"], choices, report, start, finish)
    if without_work and isinstance(listed, TaskList) and listed.effort_column == "Work":
        subject = some(len(without_work), "task has no Work, so its", "tasks have no Work, so their")
        report.note(f"{subject} Duration counts: {listing(without_work, 4)}", "weight")
    return listed


def _own_tasks(records: list[_Record], report: Report) -> list[_Record]:
    """The tasks but for empty rows, inactive tasks, and those that stand in for another project's."""
    kept = []
    left_out: dict[str, list[str]] = {}
    for record in records:
        if record["IsNull"] in _YES:
            continue
        if record["ExternalTask"] in _YES:
            left_out.setdefault("external", []).append(record["Name"])
        elif record["Active"] in _NO:
            left_out.setdefault("inactive", []).append(record["Name"])
        else:
            kept.append(record)
    for kind, names in left_out.items():
        subject = some(len(names), f"{kind} task is", f"{kind} tasks are")
        report.note(f"{subject} left out, with any links: {listing(names, 4)}")
    return kept


def _planned_task(record: _Record, ids: dict[str, str]) -> PlannedTask:
    due_dates = [record["Deadline"]]
    opens = None
    if record["ConstraintType"] in _DUE_CONSTRAINTS:
        due_dates.append(record["ConstraintDate"])
    elif record["ConstraintType"] in _OPENING_CONSTRAINTS:
        opens = day_of(record["ConstraintDate"])
    cells = {
        "ID": ids[record["UID"]],
        "Name": record["Name"],
        "Duration": _length(record["Duration"], elapsed=record["DurationFormat"] in _ELAPSED),
        "Work": _length(record["Work"], elapsed=False),
        "Predecessors": _predecessors(record.element, ids),
        "Outline level": record["OutlineLevel"] or "1",
        DEADLINE: min(filter(None, due_dates), default=""),
        OPENS: str(opens or ""),
    }
    return PlannedTask(record.element.line, cells, day_of(record["Start"]), day_of(record["Finish"]))


def _predecessors(task: Element, ids: dict[str, str]) -> str:
    """A task's links as Project's own table writes them: "2;3SS"."""
    links = []
    for link in map(_Record, task.all("PredecessorLink")):
        uid = link["PredecessorUID"]
        earlier = ids.get(uid, f"UID {uid}")
        if uid and earlier:
            links.append(earlier + _LINK_KINDS.get(link["Type"], ""))
    return ";".join(links)


def _fill_in_durations(tasks: list[PlannedTask], records: list[_Record], report: Report) -> None:
    """Give a task that has only its dates the working days between them."""
    filled = []
    for task, record in zip(tasks, records, strict=True):
        if task.cells["Duration"] or task.start is None or task.finish is None:
            continue
        days = 0 if record["Milestone"] in _YES else WorkingDays().count(task.start, task.finish)
        task.cells["Duration"] = f"{days * _HOURS_A_DAY} hours"
        filled.append(task.cells["Name"])
    if filled:
        subject = some(len(filled), "task has", "tasks have")
        names = listing(filled, 4)
        report.note(f"{subject} no Duration, so the weekdays from Start to Finish count: {names}")


def _fill_in_work(tasks: list[PlannedTask]) -> list[str]:
    """Where some tasks have Work, give the others their Duration as Work, and return their names.

    Project counts only the work of those who are assigned, so a task that has nobody yet has Work 0.
    """
    if not any(_is_positive(task.cells["Work"]) for task in tasks):
        return []
    levels = [_level(task) for task in tasks]
    filled = []
    for task, (level, next_level) in zip(tasks, pairwise([*levels, 0]), strict=True):
        is_summary = next_level > level
        if not is_summary and not _is_positive(task.cells["Work"]) and _is_positive(task.cells["Duration"]):
            task.cells["Work"] = task.cells["Duration"]
            filled.append(task.cells["Name"] or task.cells["ID"])
    return filled


def _level(task: PlannedTask) -> int:
    level = task.cells["Outline level"]
    return int(level) if re.fullmatch("[0-9]{1,3}", level) else 1


def _is_positive(length: str) -> bool:
    return bool(re.search("[1-9]", length))


def _note_unused_constraints(records: list[_Record], report: Report) -> None:
    for number, constraint in _UNUSED_CONSTRAINTS.items():
        names = [record["Name"] for record in records if record["ConstraintType"] == number]
        if names:
            text = f'"{constraint}" is neither an opening nor a due date, and is left out'
            report.note(f"{text}: {listing(names, 4)}", kind="unused-dates")


def _length(text: str, *, elapsed: bool) -> str:
    """Project's "PT8H0M0S" as "8 hours", or in elapsed days."""
    span = _SPAN.fullmatch(text)
    if not span:
        return text
    hours = Fraction(span[1]) + Fraction(span[2]) / 60 + Fraction(span[3]) / 3600
    if elapsed:
        return f"{format_number(hours / 24)} edays"
    return f"{format_number(hours)} hours"
