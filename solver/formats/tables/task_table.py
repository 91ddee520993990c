"""A table with a row for each task, as a list of tasks. The package's docstring lists the steps."""

from solver.formats.choices import (
    NO_COLUMN,
    ROLE_CHOICES,
    Ambiguous,
    Choices,
    Report,
    ScheduleChoices,
    listing,
)
from solver.formats.meaning import assessment_words, cells
from solver.formats.meaning.roles import ColumnRole
from solver.formats.meaning.roles import role as role_of
from solver.formats.meaning.vocabulary import plain
from solver.formats.tables import assessment_columns, classes, date_columns, links, picking, task_columns
from solver.formats.tables.effort import read_effort
from solver.formats.tables.grid import Table
from solver.formats.tables.links import TaskRow
from solver.formats.tables.outline import dissolve_summaries
from solver.formats.tables.references import TaskFinder, mentions
from solver.formats.tables.task_rows import TaskRowReader
from solver.formats.tables.tasks import ClassDay, TaskList
from solver.model.numbers import quote

_NAMES_OF_ANY_EVENT = ("event", "events", "activity", "activities", "item", "what")


def read(table: Table, told: dict[str, str], choices: Choices, report: Report) -> TaskList:
    """The table's tasks. `told` has the columns that the user chose for the task and its predecessors."""
    report.task_list = True
    scheduling = isinstance(choices, ScheduleChoices)
    used = assessment_columns.take_choices(table, choices) if isinstance(choices, ScheduleChoices) else {}
    wants_links = not (scheduling and choices.predecessors == NO_COLUMN)
    link_columns = links.link_columns(table, told) if wants_links else {}
    if table.names and table.names[-1] in link_columns:
        # A list of links without quotation marks runs on past the header.
        table.widen(table.longest_row)
    table.fit_widths(report)
    if link_columns:
        report.chosen["predecessors"] = next(iter(link_columns))
    link_cells = {cell for column in link_columns for cell in table.cells(column)}
    mentioned = {name for cell in link_cells for name in mentions(cell)}

    key = told.get("task")
    class_days: list[ClassDay] = []
    if isinstance(choices, ScheduleChoices) and table.headed:
        work = None if link_columns else classes.with_work_as_rows(table, key, report)
        if work is not None:
            table, key, class_days = work
        assessment_columns.settle(table, used, choices, mentioned, key)
    key, label = task_columns.naming_columns(table, key, link_columns, mentioned, scheduling=scheduling)
    report.chosen["task"] = key

    listed = TaskList(table.unit, table.roles, title=table.title, used=used, class_days=class_days)
    rows, finder = TaskRowReader(listed, table, key, label, link_columns, mentioned).read(report)
    if wants_links:
        _link(listed, table, rows, link_columns, finder, report, required=not scheduling)
    # Of several rows for one task, the first has the last word.
    for row in reversed(rows):
        listed.tasks[row.task].fields |= row.fields

    if isinstance(choices, ScheduleChoices):
        _settle_times(listed, table, label or key, choices, report)
        _report_roles(listed, [label or key, key], list(link_columns), report)
    read_effort(listed, table, choices, report)
    dissolve_summaries(listed, table, [label or key, key], finder, report)
    if isinstance(choices, ScheduleChoices):
        if not class_days:
            _note_rows_taken(listed, table, label or key, choices, report)
        assessment_columns.read(listed, label or key, choices, report)
        date_columns.note_unused(listed, report)
        listed.courses = _lists_courses(listed)
        if choices.task is None:
            _note_modules_as_tasks(listed, table, label or key, report)
        _report_roles(listed, [label or key, key], list(link_columns), report)
    return listed


def _settle_times(
    listed: TaskList, table: Table, naming: str, choices: ScheduleChoices, report: Report
) -> None:
    """Choose the columns of times. `naming` is the column that the tasks have their names from."""
    if not table.headed:
        due = task_columns.unnamed_due_column(table)
        if due:
            table.roles[due] = "when"
    has_marks = "share" in listed.used or "credits" in listed.used
    listed.is_assessed = has_marks or bool(listed.class_days) or assessment_words.names_assessments(naming)
    date_columns.settle(listed, choices, report)


def _note_rows_taken(
    listed: TaskList, table: Table, naming: str, choices: ScheduleChoices, report: Report
) -> None:
    """Where rows have only a date, which may be that of any event, drop the remarks and name the doubts."""
    is_only_dated = table.headed and role_of(listed.used.get("due", "")) == "when" and choices.due is None
    if not is_only_dated or listed.effort_column or "share" in listed.used or listed.links:
        return
    says_it_is_work = listed.is_assessed or assessment_words.names_work(naming)
    if says_it_is_work and plain(naming) not in _NAMES_OF_ANY_EVENT:
        return
    remarks = [task for task in listed.tasks.values() if picking.is_remark(task.name)]
    if choices.task is not None or len(remarks) == len(listed.tasks):
        remarks = []
    for task in remarks:
        del listed.tasks[task.id]
    names = [task.name for task in listed.tasks.values()]
    source = quote(naming)
    if not says_it_is_work:
        source += ", where nothing says that work is due, so each row is a task, even if it is a class"
    if remarks or not says_it_is_work or picking.doubtful_among(names):
        picking.note(report, len(names), source, [task.name for task in remarks], names)


def _note_modules_as_tasks(listed: TaskList, table: Table, naming: str, report: Report) -> None:
    """Where deadlines go by their module's name, point to the columns of words that may name them better."""
    if listed.courses or "due" not in listed.used or not assessment_words.names_modules(naming):
        return
    unknown = [name for name in table.with_role("") if name not in listed.used.values()]
    if worded := [name for name in unknown if all(map(cells.is_wordy, table.cells(name)))]:
        report.note(f"the tasks are named by {quote(naming)}, and not by {listing(worded, 3)}", "task")


def _lists_courses(listed: TaskList) -> bool:
    """Whether the tasks are the courses of a degree, rather than the work in some."""
    if "due" in listed.used and (listed.is_assessed or "module" in listed.used):
        return False
    has_terms = bool(listed.with_role("term") or listed.with_role("alongside")) and not listed.with_role(
        "due"
    )
    return listed.effort_unit == "credits" or has_terms


def _report_roles(listed: TaskList, naming: list[str], linking: list[str], report: Report) -> None:
    """Say what each column is used for. The first of `naming` has the names, and any other the ids."""
    by_role = listed.used | {"task": naming[0]}
    if listed.effort_column in report.columns:
        by_role["credits" if listed.effort_unit == "credits" else "hours"] = listed.effort_column
    structural = [*listed.with_role("level"), *listed.with_role("outline"), *listed.with_role("parent")]
    if listed.courses:
        structural += [*listed.with_role("term"), *listed.with_role("year")]
    report.roles = dict.fromkeys(naming + structural, "other") | dict.fromkeys(linking, "prerequisites")
    report.roles |= {column: role if role in ROLE_CHOICES else "other" for role, column in by_role.items()}
    filled = {name for task in listed.tasks.values() for name in task.fields}
    for role in assessment_columns.OWN_ROLES:
        report.offers[role] = [
            name for name in report.columns if name in filled and name != listed.effort_column
        ]
        report.chosen[role] = by_role.get(role, NO_COLUMN)


def _link(
    listed: TaskList,
    table: Table,
    rows: list[TaskRow],
    columns: dict[str, ColumnRole],
    finder: TaskFinder,
    report: Report,
    *,
    required: bool,
) -> None:
    """Link the tasks by these columns, or else by what the cells suggest. A graph requires some way to."""
    if not columns and not table.headed:
        columns = dict.fromkeys(links.columns_naming_tasks(table, rows, finder, numbers=False), "before")
    links.read_links(listed, table, rows, columns, finder, report)
    unused = links.columns_naming_tasks(table, rows, finder, numbers=not columns)
    table.roles.update(dict.fromkeys(unused, "other"))
    if not columns:
        links.link_by_events(listed, report)
        if required and not listed.links:
            raise _no_links(table, unused)
    if unused:
        report.note(
            f"no links are made from {listing(unused, 4)}, where tasks seem to be named", "predecessors"
        )


def _no_links(table: Table, likely: list[str]) -> Ambiguous:
    if likely:
        return Ambiguous(f"it is unclear whether {listing(likely, 4)} lists the predecessors", "predecessors")
    return Ambiguous(
        "this list of tasks opens as a schedule (tpath schedule), while a graph needs a column of "
        f"predecessors; the columns are {listing(table.names)}",
        "predecessors",
    )
