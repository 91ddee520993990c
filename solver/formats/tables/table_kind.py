"""Whether the rows of a table are tasks or arcs, where the user has not said."""

import re
from itertools import combinations

from solver.formats.meaning import assessment_words, cells, dates, roles, vocabulary
from solver.formats.meaning.fields import SAMPLE_SIZE
from solver.formats.meaning.roles import ColumnRole
from solver.formats.own import table as own_table
from solver.formats.tables.grid import Table
from solver.formats.tables.headers import names_calendar_of_classes
from solver.formats.tables.links import link_columns


def lists_tasks(table: Table) -> bool:
    """Whether a table with a header has a row for each task."""
    if not table.headed or own_table.is_own_table(table.names):
        return False
    has_names = bool(table.with_role(*roles.NAMING))
    ends = end_columns(table)
    if ends and has_names and _holds_days(table.cells(ends[0], SAMPLE_SIZE)):
        ends = None
    if ends and vocabulary.end_pair(table.names, loosely=False):
        return False
    if links := list(link_columns(table, {})):
        if not ends or links[0] not in ends:
            return True
        # "Predecessor" beside "Successor" lists arcs, unless rows lack one of them as the first task's does.
        return has_names and not all(table.cells(links[0]))
    if has_names and table.with_role("due"):
        return True
    if ends:
        return False
    if names_calendar_of_classes(table.names):
        return True
    if has_names and table.with_role("credits"):
        return True
    if has_names and table.with_role("when") and any(map(assessment_words.names_assessments, table.names)):
        return True
    return _cells_suggest_tasks(table, has_names)


def has_names_and_days(table: Table) -> bool:
    """Whether columns are headed as names and days, and none as the ends of arcs."""
    has_days = any(_holds_days(table.cells(name, SAMPLE_SIZE)) for name in table.with_role("when"))
    return has_days and bool(table.with_role(*roles.NAMING)) and not end_columns(table)


def end_columns(table: Table) -> tuple[str, str] | None:
    """The columns that are named for the ends of arcs. With no task's name, full columns of links are too."""
    if pair := vocabulary.end_pair(table.names):
        return pair
    before = table.with_role("before")
    after = table.with_role("after")
    if not before or not after or table.with_role("name"):
        return None
    if all(table.cells(before[0])) and all(table.cells(after[0])):
        return before[0], after[0]
    return None


def _cells_suggest_tasks(table: Table, has_names: bool) -> bool:
    """Whether no two columns look like the ends of arcs, and one looks like the names of tasks."""
    columns = {name: table.cells(name, SAMPLE_SIZE) for name in table.names[:50]}
    columns = {name: column for name, column in columns.items() if not _holds_days(column)}
    worded = [name for name, column in columns.items() if not all(map(cells.is_amount, filter(None, column)))]
    full = [name for name, column in columns.items() if not any(map(cells.is_blank, column))]
    full_of_words = [name for name in full if name in worded]
    numbers = [columns[name] for name in full if name not in worded and table.roles[name] in ("", "id")]
    if full_of_words and numbers and _all_differ(numbers[0]):
        # The tasks' own numbers meet any other small numbers.
        del numbers[0]
    # A priority and a risk are both "High" or "Low".
    words = [columns[name] for name in full_of_words if table.roles[name] != "other"]
    if any(_could_be_ends(*pair) for group in (words, numbers) for pair in combinations(group, 2)):
        return False
    if table.with_role("name"):
        return True
    if not full_of_words:
        return has_names and bool(table.with_role(*roles.EFFORT)) and len(numbers) < 2
    # Two full columns of words may yet be the ends of arcs.
    return len(full_of_words) == 1 or len(full_of_words) < len(worded)


def _all_differ(column: list[str]) -> bool:
    return len(set(column)) == len(column)


def _holds_days(column: list[str]) -> bool:
    filled = list(filter(None, column[:50]))
    return 2 * sum(map(dates.is_day, filled)) > len(filled)


def _could_be_ends(one: list[str], other: list[str]) -> bool:
    """Whether two columns share names, though never within a row. Of numbers, they must share many."""
    if any(a == b for a, b in zip(one, other, strict=True)):
        return False
    shared = len(set(one) & set(other))
    if all(map(str.isdigit, one)):
        fewer = min(len(set(one)), len(set(other)))
        return 2 * shared >= fewer > 1
    return shared > 0


def roles_without_header(table: Table) -> dict[str, ColumnRole]:
    """The columns' roles, if rows such as "CS2, Data Structures, CS1" are an id, a name and predecessors."""
    if len(table.names) < 3:
        return {}
    id_column, name_column, *others = table.names[:20]
    ids = set(table.cells(id_column))
    names = set(table.cells(name_column))
    if len(ids) < len(table.rows) or "" in names or ids & names or any(map(cells.is_amount, names)):
        return {}
    links = [column for column in others if _lists_ids(table.cells(column), ids)]
    if not links or sum(map(len, names)) <= sum(map(len, ids)):
        return {}
    if any(names.intersection(table.cells(column)) for column in links):
        return {}
    found: dict[str, ColumnRole] = dict.fromkeys(links, "before")
    return found | {id_column: "id", name_column: "name"}


def _lists_ids(column: list[str], ids: set[str]) -> bool:
    """Whether some cells are blank, as the first task's is, and most others begin with an id."""
    filled = [cell for cell in column if not cells.is_blank(cell)]
    hits = sum(cell in ids or re.split("[,;| ]", cell)[0] in ids for cell in filled)
    return len(filled) < len(column) and 3 * hits > 2 * len(filled)


def has_names_and_amounts(table: Table) -> bool:
    """Whether the rows begin with a name and then a number or a date, perhaps after a number of their own."""
    columns = [table.cells(name, SAMPLE_SIZE) for name in table.names[:3]]
    if len(columns) == 3 and all(map(str.isdigit, columns[0])) and _all_differ(columns[0]):
        del columns[0]
    if len(columns) < 2:
        return False
    names = columns[0]
    if any(map(cells.is_number, names)) or 2 * len(set(names)) <= len(names):
        return False
    amounts = [cell for cell in columns[1] if not cells.is_unknown(cell)]
    return bool(amounts) and all(cells.is_amount(cell) or dates.is_day(cell) for cell in amounts)


def names_other_rows(table: Table) -> bool:
    """Whether rows such as "B, 3, A" name other rows, so that they are surely tasks."""
    rows = [row for _, row in table.rows[:SAMPLE_SIZE]]
    names = {row[0] for row in rows if not cells.is_number(row[0])}
    return any(part.strip() in names for row in rows for cell in row[2:] for part in cell.split(","))
