"""Finding the table among a file's rows: where it begins, which way it lies, and whether it has a header."""

import math
from itertools import pairwise, zip_longest

from solver.errors import InputError
from solver.formats import limits
from solver.formats.choices import Choices, Report, some
from solver.formats.meaning import cells, vocabulary
from solver.formats.meaning.roles import EFFORT, NAMING, role
from solver.formats.meaning.vocabulary import matching, plain
from solver.formats.tables.asides import TOTALS, without_comments_and_totals, without_other_tables
from solver.formats.tables.double_header import with_header_joined
from solver.formats.tables.grid import MOST_COLUMNS, Table, first_filled, trimmed
from solver.formats.tables.headers import HEADER_WITHIN, NumberedRow, find_header, lies_on_its_side
from solver.model.numbers import quote

__all__ = ["TOTALS", "find_table"]

_USUAL_NAMES = (*vocabulary.WEIGHT, *vocabulary.SOURCE, *vocabulary.TARGET, "id", "name", "label", "task")
# What may stand before a title, as in "Curriculum, Physics".
_TITLE_CAPTIONS = ("curriculum", "title", "project", "projectname", "course")
_LONGEST_TITLE = 200
_SAMPLE_ROWS = 200
# Names that are indented to show subtasks are looked for in so many columns.
_INDENTED_WITHIN = 8


def find_table(given: list[NumberedRow], choices: Choices, report: Report, unit: str, marks: str) -> Table:
    """The table in a file's rows. `unit` and `marks` are those of `Table`."""
    rows = _filled(given)
    if not rows:
        raise InputError("the table is empty")
    table = Table([], [], unit=unit, marks=marks)
    if choices.header is not False and lies_on_its_side(rows):
        report.note("each column is read as a task, since the first one names the rows")
        columns = zip_longest(*(row for _, row in rows), fillvalue="")
        given = list(enumerate(map(trimmed, columns), 1))
        rows = _filled(given)
        table.unit = "column"
    if choices.header is not False:
        rows = with_header_joined(rows)
    rows = _from_first_row(rows, table, choices, report)
    width = max(len(row) for _, row in rows)
    limits.check_cells(width * len(rows))
    # A table that begins further right has empty columns before it.
    margin = min(row.index(first_filled(row)) for _, row in rows)
    if margin:
        rows = [(number, row[margin:]) for number, row in rows]
    _record_spacing(table, rows, given, margin)
    if table.headed:
        header_number, header = rows[0]
        _fill_under_header(table, header, rows[1:], report)
        # A spreadsheet pads the header with empty cells as far as any row goes.
        padded_header = next(row for number, row in given if number == header_number)
        table.widen(min(len(padded_header) - margin, table.longest_row))
    else:
        table.rows = without_comments_and_totals(rows, None, report)
        table.widen(width - margin)
    return table


def _filled(rows: list[NumberedRow]) -> list[NumberedRow]:
    """The rows trimmed, without the empty ones."""
    all_trimmed = ((number, trimmed(row)) for number, row in rows)
    return [(number, row) for number, row in all_trimmed if row]


def _from_first_row(
    rows: list[NumberedRow], table: Table, choices: Choices, report: Report
) -> list[NumberedRow]:
    """The rows from the table's first. This also settles its title, and whether that row is a header."""
    header_index = None
    if choices.header is not False:
        header_index, _ = find_header(rows)
    first = _first_full_row(rows) if header_index is None else header_index
    if first:
        _, top = rows[0]
        above = some(first, "row above the table is", "rows above the table are")
        report.note(f"{above} skipped: {quote(first_filled(top))}")
        table.title = _title(top)
    rows = rows[first:]
    if choices.header is None:
        table.headed = header_index is not None or _looks_headed(rows, choices)
    else:
        table.headed = choices.header
    return rows


def _record_spacing(table: Table, rows: list[NumberedRow], given: list[NumberedRow], margin: int) -> None:
    """Keep what trimming loses: the empty rows, and the spaces before a cell."""
    for (above, _), (number, _) in pairwise(rows):
        if number > above + 1:
            table.blanks[number] = number - above - 1
    for number, row in given:
        if any(cell[:1].isspace() for cell in row[:_INDENTED_WITHIN]):
            table.padded[number] = row[margin:]


def _fill_under_header(table: Table, header: list[str], rows: list[NumberedRow], report: Report) -> None:
    if width := _side_by_side_width(header):
        report.note(f"{math.ceil(len(header) / width)} tables side by side are read as one")
        header = trimmed(header[:width])
        rows = _filled([(n, row[at : at + width]) for n, row in rows for at in range(0, len(row), width)])
    _name_columns(table, header)
    rows = without_other_tables(rows, header, table, report)
    table.rows = without_comments_and_totals(rows, header, report)


def _side_by_side_width(header: list[str]) -> int | None:
    """The width of each table, if the header repeats a task's name and effort, as for two terms of a year."""
    found = [role(name) if name else None for name in header[:MOST_COLUMNS]]
    efforts = [index for index, each in enumerate(found) if each in EFFORT]
    repeats = [index for index in efforts[1:] if header[index] == header[efforts[0]]]
    if not repeats:
        return None
    width = repeats[0] - efforts[0]
    has_names = any(each in (*NAMING, "", "term") for each in found[:width])
    if has_names and all(each == found[index % width] for index, each in enumerate(found)):
        return width
    return None


def _name_columns(table: Table, header: list[str]) -> None:
    seen = set()
    for number, cell in enumerate(header, 1):
        name = " ".join(cell.split()) or f"column {number}"
        table.names.append(f"{name} ({number})" if name in seen else name)
        seen.add(name)
        if not cell:
            table.unnamed.add(name)
    if header[0] in ("", "Unnamed: 0") and "index" not in seen:
        # pandas numbers the rows in a first column with no name.
        table.names[0] = "index"


def _title(row: list[str]) -> str:
    """The title in a row above the table: its only cell, or the one after a caption. A comment is none."""
    title, *rest = filter(None, row)
    if len(rest) == 1 and plain(title) in _TITLE_CAPTIONS:
        title = rest.pop()
    if rest or title.startswith(("#", "%")):
        return ""
    return " ".join(title.split())[:_LONGEST_TITLE]


def _first_full_row(rows: list[NumberedRow]) -> int:
    """The index of the first row that is no title or comment. Those fill one cell, or begin with "# "."""
    for index, (_, row) in enumerate(rows[:HEADER_WITHIN]):
        if sum(map(bool, row)) > 1 and not row[0].startswith(("# ", "% ")):
            return index
    return 0


def _looks_headed(rows: list[NumberedRow], choices: Choices) -> bool:
    """Whether the first row is a header, though its names do not make a list of arcs or tasks."""
    head, *body = (row for _, row in rows[:_SAMPLE_ROWS])
    chosen = (choices.source, choices.target, choices.task, choices.predecessors, choices.weight)
    chosen_names = {str(name).casefold() for name in chosen if name and not str(name).isdigit()}
    if any(cell.casefold() in chosen_names for cell in head):
        return True
    below = {cell for row in body for cell in row}
    if not body or any(cell in below for cell in head if cell) or any(map(cells.is_number, head)):
        return False
    if matching(head, _USUAL_NAMES) or list(map(role, head)) == ["name"]:
        return True
    for index, cell in enumerate(head[:MOST_COLUMNS]):
        column = [row[index] for row in body if index < len(row) and row[index]]
        if column and cell and not cells.is_amount(cell) and all(map(cells.is_number, column)):
            return True
    return False
