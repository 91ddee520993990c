"""A table with a row for each task, as a list of tasks. The package's docstring lists the steps."""

from solver.formats.choices import NO_COLUMN, Ambiguous, Choices, Report, ScheduleChoices, listing
from solver.formats.meaning.roles import ColumnRole
from solver.formats.tables import links, task_columns
from solver.formats.tables.effort import read_effort
from solver.formats.tables.grid import Table
from solver.formats.tables.links import TaskRow
from solver.formats.tables.outline import dissolve_summaries
from solver.formats.tables.references import TaskFinder, mentions
from solver.formats.tables.task_rows import TaskRowReader
from solver.formats.tables.tasks import TaskList


def read(table: Table, told: dict[str, str], choices: Choices, report: Report) -> TaskList:
    """The table's tasks. `told` has the columns that the user chose for the task and its predecessors."""
    report.task_list = True
    scheduling = isinstance(choices, ScheduleChoices)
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
    key = told.get("task") or task_columns.key_column(table, link_columns, mentioned)
    report.chosen["task"] = key
    label = task_columns.label_column(table, key, link_columns, by_content=scheduling)

    listed = TaskList(table.unit, table.roles, title=table.title)
    rows, finder = TaskRowReader(listed, table, key, label, link_columns, mentioned).read(report)
    if wants_links:
        _link(listed, table, rows, link_columns, finder, report, required=not scheduling)
    # Of several rows for one task, the first has the last word.
    for row in reversed(rows):
        listed.tasks[row.task].fields |= row.fields

    if not table.headed:
        due = task_columns.unnamed_due_column(table)
        if due:
            table.roles[due] = "when"
    read_effort(listed, table, choices, report)
    dissolve_summaries(listed, table, [label or key, key], finder, report)
    has_terms = bool(table.with_role("term", "alongside")) and not table.with_role("due")
    listed.courses = listed.effort_unit == "credits" or has_terms
    return listed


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
