"""Rows of cells, from CSV, a workbook, JSON or pasted text: find the table, then read arcs or tasks."""

from itertools import combinations

from solver.errors import InputError
from solver.formats.choices import (
    NO_COLUMN,
    PREVIEW_LENGTH,
    PREVIEW_ROWS,
    Ambiguous,
    Choices,
    Report,
    ScheduleChoices,
    listing,
)
from solver.formats.meaning import cells, vocabulary
from solver.formats.meaning.vocabulary import matching
from solver.formats.own import table as own_table
from solver.formats.raw import RawGraph
from solver.formats.tables import arc_table, table_kind, task_layout, task_table
from solver.formats.tables.grid import Table
from solver.formats.tables.headers import NumberedRow, is_header
from solver.formats.tables.shape import find_table
from solver.formats.tables.task_columns import unnamed_tasks
from solver.formats.tables.tasks import TaskList
from solver.model.numbers import quote

__all__ = ["NumberedRow", "is_header", "read", "read_found"]

_COLUMN_CHOICES = ("source", "target", "task", "predecessors")
_END_WORDS = {"source": vocabulary.SOURCE, "target": vocabulary.TARGET}


def read(
    rows: list[NumberedRow], choices: Choices, report: Report, *, unit: str = "row", marks: str = "."
) -> RawGraph | TaskList:
    """The arcs or tasks in these rows. `unit` is what their numbers count, and `marks` the decimal marks."""
    return read_found(find_table(rows, choices, report, unit, marks), choices, report)


def read_found(table: Table, choices: Choices, report: Report) -> RawGraph | TaskList:
    """The arcs or tasks in a table whose header and rows are already known."""
    _preview(table, report)
    told = _told_columns(table, choices)
    if "task" in told or "predecessors" in told or (not told and _settle_as_tasks(table, choices, report)):
        task_layout.tidy(table, report, scheduling=isinstance(choices, ScheduleChoices))
        _preview(table, report)
        return task_table.read(table, told, choices, report)
    raw = RawGraph(unit=table.unit, decimal_marks=table.marks)
    if not told and arc_table.lists_neighbours(table):
        return arc_table.read_neighbours(raw, table, report)
    try:
        source, target = _ends(table, told, report)
    except Ambiguous:
        if isinstance(choices, ScheduleChoices):
            raise unnamed_tasks(table.names) from None
        raise
    report.chosen |= {"source": source, "target": target}
    table.fit_widths(report)
    if own_table.is_own_table(table.names):
        return own_table.read(raw, table.records(), source, target, report)
    return arc_table.read(raw, table, source, target, report)


def _preview(table: Table, report: Report) -> None:
    report.columns = table.names
    report.rows = [
        [cell[:PREVIEW_LENGTH] for cell in row[:PREVIEW_LENGTH]] for _, row in table.rows[:PREVIEW_ROWS]
    ]
    report.offers |= dict.fromkeys(_COLUMN_CHOICES, table.names)
    report.offers["header"] = []
    report.chosen["header"] = table.headed


def _told_columns(table: Table, choices: Choices) -> dict[str, str]:
    """The columns that the user named, by field of `Choices`."""
    wanted = {choice: getattr(choices, choice) for choice in _COLUMN_CHOICES}
    if isinstance(choices, ScheduleChoices) and choices.predecessors == NO_COLUMN:
        del wanted["predecessors"]
    told = {
        choice: vocabulary.column(table.names, str(name))
        for choice, name in wanted.items()
        if name is not None
    }
    if told.keys() & {"source", "target"} and told.keys() & {"task", "predecessors"}:
        raise InputError(
            "choose a source and a target for a list of arcs, or a task and its predecessors; not both"
        )
    names = list(told.values())
    if len(set(names)) < len(names):
        raise InputError(f"the column {quote(names[0])} cannot serve as both ends of the arcs")
    return told


def _settle_as_tasks(table: Table, choices: Choices, report: Report) -> bool:
    """Decide whether the rows are read as tasks. Without a header, that may give the columns their roles."""
    if table.headed:
        scheduling = isinstance(choices, ScheduleChoices)
        return table_kind.lists_tasks(table) or (scheduling and table_kind.has_names_and_days(table))
    if found := table_kind.roles_without_header(table):
        table.roles.update(found)
        report.note(
            "no header was found, so each row is a task's id, its name, and then its predecessors", "task"
        )
        return True
    if table_kind.has_names_and_amounts(table):
        report.task_list = True
        return isinstance(choices, ScheduleChoices) or table_kind.names_other_rows(table)
    return False


def _ends(table: Table, told: dict[str, str], report: Report) -> tuple[str, str]:
    """The columns of the arcs' sources and targets."""
    names = table.names
    if len(names) < 2:
        raise InputError("the table has one column, and arcs need two: where each starts and where it ends")
    found = _known_ends(table, told)
    if len(found) == 2:
        return found["source"], found["target"]
    if table.headed or told or not _first_two_are_ends(table):
        report.chosen |= found
        question = f"it is unclear which columns hold the ends of the arcs; the columns are {listing(names)}"
        raise Ambiguous(question, *(end for end in _END_WORDS if end not in found))
    example = " → ".join(map(quote, table.rows[0][1][:2])) if table.rows else ""
    report.note(f"no header was found, so each row is an arc from column 1 to column 2: {example}", "reverse")
    return names[0], names[1]


def _known_ends(table: Table, told: dict[str, str]) -> dict[str, str]:
    """The column of each end that the user or the header names, or that is the only one left."""
    pair = table_kind.end_columns(table) if table.headed else None
    free = [name for name in table.names if name not in told.values()]
    free_of_first_two = [name for name in table.names[:2] if name in free]
    found = {}
    for index, (end, words) in enumerate(_END_WORDS.items()):
        # "Source" beside "From" is a question, but not beside a rarer name.
        rivals = matching(free, words[:2])
        if end in told:
            found[end] = told[end]
        elif len(rivals) > 1:
            raise Ambiguous(f"the arcs' {end} could be any of the columns {listing(rivals)}", end)
        elif pair and pair[index] in free:
            found[end] = pair[index]
        elif told and not table.headed and len(free_of_first_two) == 1:
            found[end] = free_of_first_two[0]
        elif told and len(free) == 1:
            found[end] = free[0]
    return found


def _first_two_are_ends(table: Table) -> bool:
    """Whether the first two columns share names, as the ends of arcs do, or else no other two do."""
    columns = [set(table.filled_cells(name, 5000)) for name in table.names[:8]]
    if columns[0] & columns[1]:
        return True
    worded = [column for column in columns if not all(map(cells.is_number, column))]
    return not any(one & other for one, other in combinations(worded, 2))
