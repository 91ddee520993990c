"""Rows of cells, from CSV, a workbook, JSON or pasted text: find the table, then read arcs or tasks."""

import re
from itertools import chain, combinations

from solver.errors import InputError
from solver.formats.choices import (
    NO_COLUMN,
    PREVIEW_ROWS,
    Ambiguous,
    Choices,
    Report,
    ScheduleChoices,
    listing,
)
from solver.formats.meaning import cells, dates, roles, vocabulary
from solver.formats.meaning.vocabulary import matching, plain
from solver.formats.own import table as own_table
from solver.formats.raw import RawGraph
from solver.formats.tables import arc_table, task_table
from solver.formats.tables.headers import NumberedRow, is_header
from solver.formats.tables.links import link_columns
from solver.formats.tables.shape import Table, shaped
from solver.formats.tables.tasks import TaskList
from solver.model.numbers import quote

__all__ = ["NumberedRow", "is_header", "read"]

_ENDS = ("source", "target", "task", "predecessors")
_SAMPLE = 2000


def read(
    rows: list[NumberedRow], choices: Choices, report: Report, *, unit: str = "row", marks: str = "."
) -> RawGraph | TaskList:
    """`marks` is `RawGraph.decimal_marks`."""
    table = shaped(rows, choices, report, unit, marks)
    report.columns = table.names
    report.rows = [[cell[:200] for cell in row[:200]] for _, row in table.rows[:PREVIEW_ROWS]]
    report.offers |= dict.fromkeys(_ENDS, table.names) | {"header": []}
    report.chosen["header"] = table.headed
    named = {end: getattr(choices, end) for end in _ENDS}
    scheduling = isinstance(choices, ScheduleChoices)
    if scheduling and choices.predecessors == NO_COLUMN:
        del named["predecessors"]
    told = {end: vocabulary.column(table.names, str(name)) for end, name in named.items() if name is not None}
    if told.keys() & {"source", "target"} and told.keys() & {"task", "predecessors"}:
        raise InputError(
            "choose a source and a target for a list of arcs, or a task and its predecessors; not both"
        )
    if len(set(told.values())) < len(told):
        raise InputError(
            f"the column {quote(next(iter(told.values())))} cannot serve as both ends of the arcs"
        )
    if not told and not table.headed and (found := _ids_names_and_links(table)):
        table.roles.update(found)
        report.note(
            "no header was found, so each row is a task's id, its name, and then its predecessors", "task"
        )
        return task_table.read(table, told, choices, report)
    if not told and not table.headed and _names_and_amounts(table):
        report.task_list = True
        if scheduling or _lists_own_rows(table):
            return task_table.read(table, told, choices, report)
    elif _lists_tasks(table, told):
        return task_table.read(table, told, choices, report)
    raw = RawGraph(unit=unit, decimal_marks=marks)
    if not told and arc_table.lists_neighbours(table):
        return arc_table.read_neighbours(raw, table, report)
    try:
        source, target = _ends(table, told, report)
    except Ambiguous:
        if scheduling:
            raise task_table.unnamed_tasks(table.names) from None
        raise
    report.chosen |= {"source": source, "target": target}
    table.fit_widths(report)
    if own_table.claims(table.names):
        return own_table.read(raw, table.records(), source, target, report)
    return arc_table.read(raw, table, source, target, report)


def _lists_tasks(table: Table, told: dict[str, str]) -> bool:
    if told:
        return "task" in told or "predecessors" in told
    if not table.headed or own_table.claims(table.names):
        return False
    named = table.playing(*roles.NAMING)
    pair = _end_pair(table)
    if pair and named and _holds_days(table.cells(pair[0], _SAMPLE)):
        pair = None
    if pair and vocabulary.end_pair(table.names, loosely=False):
        return False
    if link := next(iter(link_columns(table, told)), None):
        # "Predecessor" beside "Successor" lists arcs, unless rows lack one of them as the first task's does.
        return link not in (pair or ()) or (bool(named) and not all(table.cells(link)))
    if named and table.playing("due", *(() if pair else ("credits",))):
        return True
    if pair:
        return False
    columns = {name: table.cells(name, _SAMPLE) for name in table.names[:50]}
    columns = {name: column for name, column in columns.items() if not _holds_days(column)}
    worded = [name for name, column in columns.items() if not all(map(cells.is_amount, filter(None, column)))]
    full = [name for name, column in columns.items() if not any(map(cells.is_blank, column))]
    words = [columns[name] for name in full if name in worded]
    numbers = [columns[name] for name in full if name not in worded and table.roles[name] in ("", "id")]
    if words and numbers and len(set(numbers[0])) == len(numbers[0]):
        # The tasks' own numbers meet any other small numbers.
        del numbers[0]
    # A priority and a risk are both "High" or "Low".
    free = [columns[name] for name in full if name in worded and table.roles[name] != "other"]
    if any(_meet(*two) for group in (free, numbers) for two in combinations(group, 2)):
        return False
    if table.playing("name") or (named and not words and table.playing(*roles.EFFORT) and len(numbers) < 2):
        return True
    # Two full columns of words may yet be the ends of arcs.
    return len(words) == 1 or (len(words) < len(worded) and bool(words))


def _end_pair(table: Table) -> tuple[str, str] | None:
    """Where no column names a task, one of predecessors and one of successors are the ends of arcs."""
    before, after = table.playing("before"), table.playing("after")
    linked = (
        before and after and not table.playing("name") and all(table.cells(before[0]) + table.cells(after[0]))
    )
    return vocabulary.end_pair(table.names) or ((before[0], after[0]) if linked else None)


def _holds_days(column: list[str]) -> bool:
    filled = list(filter(None, column[:50]))
    return 2 * sum(map(dates.is_day, filled)) > len(filled)


def _meet(one: list[str], other: list[str]) -> bool:
    """Whether two columns can be the ends of arcs: they share many names, though never within a row."""
    shared, fewer = len(set(one) & set(other)), min(len(set(one)), len(set(other)))
    many = 2 * shared >= fewer > 1 if all(map(str.isdigit, one)) else shared > 0
    return many and not any(a == b for a, b in zip(one, other, strict=True))


def _ids_names_and_links(table: Table) -> dict[str, roles.ColumnRole]:
    """The roles, if rows such as "CS2, Data Structures, CS1" name others after a name that none repeats."""
    columns = {name: table.cells(name) for name in table.names[:20]}
    if len(columns) < 3:
        return {}
    ids, names = (set(column) for column in list(columns.values())[:2])
    if len(ids) < len(table.rows) or "" in names or ids & names or any(map(cells.is_amount, names)):
        return {}
    found: dict[str, roles.ColumnRole] = {}
    for name, column in list(columns.items())[2:]:
        firsts = [
            re.split("[,;| ]", cell)[0] if cell not in ids else cell
            for cell in column
            if not cells.is_blank(cell)
        ]
        if len(firsts) < len(column) and 3 * sum(first in ids for first in firsts) > 2 * len(firsts):
            found[name] = "before"
    labelled = sum(map(len, names)) > sum(map(len, ids)) and names.isdisjoint(
        chain(*map(columns.__getitem__, found))
    )
    return found | {table.names[0]: "id", table.names[1]: "name"} if found and labelled else {}


def _lists_own_rows(table: Table) -> bool:
    """Whether rows such as "B, 3, A" name other rows, so that they are surely tasks."""
    rows = [row for _, row in table.rows[:_SAMPLE]]
    names = {row[0] for row in rows if not cells.is_number(row[0])}
    return any(part.strip() in names for row in rows for cell in row[2:] for part in cell.split(","))


def _names_and_amounts(table: Table) -> bool:
    """Whether the rows begin with a name and then a number or a date, perhaps after a number of their own."""
    columns = [table.cells(name, _SAMPLE) for name in table.names[:3]]
    if len(columns) == 3 and all(map(str.isdigit, columns[0])) and len(set(columns[0])) == len(columns[0]):
        del columns[0]
    if (
        len(columns) < 2
        or any(map(cells.is_number, columns[0]))
        or 2 * len(set(columns[0])) <= len(columns[0])
    ):
        return False
    amounts = [cell for cell in columns[1] if not cells.is_unknown(cell)]
    return bool(amounts) and all(cells.is_amount(cell) or dates.is_day(cell) for cell in amounts)


def _ends(table: Table, told: dict[str, str], report: Report) -> tuple[str, str]:
    names = table.names
    if len(names) < 2:
        raise InputError("the table has one column, and arcs need two: where each starts and where it ends")
    pair = _end_pair(table) if table.headed else None
    free = [name for name in names if name not in told.values()]
    found = {}
    for index, (end, words) in enumerate((("source", vocabulary.SOURCE), ("target", vocabulary.TARGET))):
        rivals = [name for name in matching(free, words) if plain(name) in words[:2]]
        if end in told:
            found[end] = told[end]
        elif len(rivals) > 1:
            raise Ambiguous(f"the arcs' {end} could be any of the columns {listing(rivals)}", end)
        elif pair and pair[index] in free:
            found[end] = pair[index]
        elif told and len(rest := [name for name in names[:2] if name in free]) == 1 and not table.headed:
            found[end] = rest[0]
        elif told and len(free) == 1:
            found[end] = free[0]
    if len(found) == 2:
        return found["source"], found["target"]
    if table.headed or told or not _first_two_are_ends(table):
        report.chosen |= found
        question = f"it is unclear which columns hold the ends of the arcs; the columns are {listing(names)}"
        raise Ambiguous(question, *(end for end in ("source", "target") if end not in found))
    example = " → ".join(map(quote, table.rows[0][1][:2])) if table.rows else ""
    report.note(f"no header was found, so each row is an arc from column 1 to column 2: {example}", "reverse")
    return names[0], names[1]


def _first_two_are_ends(table: Table) -> bool:
    """Arcs meet at vertices, so the columns of their ends share names."""
    columns = [
        {row[i] for _, row in table.rows[:5000] if i < len(row)} - {""} for i in range(len(table.names[:8]))
    ]
    named = [column for column in columns if not all(map(cells.is_number, column))]
    return bool(columns[0] & columns[1]) or not any(one & other for one, other in combinations(named, 2))
