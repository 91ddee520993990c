"""From a list of tasks as people lay it out, to one in which each row is a task and says all about it.

Rows that are commented out go, links become their text, and a module that is named once, in a heading row
or beside its first task, is written into the row of each of its tasks.
"""

import re
from itertools import pairwise

from solver.formats.choices import Report, listing, some
from solver.formats.meaning.assessment_words import names_dates, names_modules, names_weeks
from solver.formats.meaning.date_cells import parse
from solver.formats.meaning.roles import LINKS, NAMING
from solver.formats.meaning.vocabulary import find_name
from solver.formats.tables import headings, markup
from solver.formats.tables.grid import Table, first_filled
from solver.formats.tables.references import mentions, spelling
from solver.model.numbers import quote

# "#3" numbers a task and "#REF!" is a spreadsheet's error, but "#2025-05-02" begins a comment.
_COMMENT = re.compile(r"//|#(?! ?\d++(?![-/.]\d)|[A-Z/0]++[!?]|N/A)")
# "3b" is the second class of week 3.
_LETTERED_WEEK = re.compile(r"(?i)(\d\d?)[a-e]")


def tidy(table: Table, report: Report, *, scheduling: bool) -> None:
    """Change the table in place. Only a schedule has modules."""
    for _, row in table.rows:
        row[:] = map(markup.without_links, row)
    if table.unit != "row":
        return
    link_cells = {cell for name in table.with_role(*LINKS) for cell in table.filled_cells(name)}
    mentioned = {name for cell in link_cells for name in mentions(cell)}
    # Links by number may count the rows, so that none can be taken out.
    if not table.with_role("id") and any(map(str.isdigit, mentioned)):
        return
    _drop_comments(table, mentioned, report)
    if scheduling and table.headed:
        _join_days_and_months(table)
        _drop_letters_of_weeks(table)
        _fill_modules_down(table, report)
        _take_heading_rows(table, mentioned, report)


def _drop_comments(table: Table, mentioned: set[str], report: Report) -> None:
    """Drop the rows that begin with # or //, unless all do or a link names them."""
    comments = {
        number: row[0]
        for number, row in table.rows
        if _COMMENT.match(row[0]) and spelling(row[0]) not in mentioned
    }
    if not 0 < len(comments) < len(table.rows):
        return
    table.rows = [(number, row) for number, row in table.rows if number not in comments]
    first = min(comments)
    rows = some(len(comments), "row is", "rows are")
    report.note(f"{rows} commented out, and skipped (row {first}: {quote(comments[first])})")


def _join_days_and_months(table: Table) -> None:
    """Add a column of dates, if the only ones are written in two columns, "Day" and "Month"."""
    day = find_name(table.names, "day")
    month = find_name(table.names, "month")
    if not day or not month or table.longest_row > len(table.names) or any(map(names_dates, table.names)):
        return
    year = find_name(table.names, "year")
    written = []
    for _, fields in table.records():
        parts = [fields.get(name, "") for name in (day, month, year) if name]
        # Points say that the day comes first.
        text = ".".join(parts) + "." if fields.get(month, "").isdigit() else " ".join(parts)
        written.append(text if fields.get(day, "").isdigit() and parse(text).days else "")
    if 2 * sum(map(bool, written)) > len(written):
        for (_, row), text in zip(table.rows, written, strict=True):
            row += [*[""] * (len(table.names) - len(row)), text]
        table.add_column("Date")


def _drop_letters_of_weeks(table: Table) -> None:
    """Write "3b" as "3" in each column of weeks."""
    for index, name in enumerate(table.names):
        if not names_weeks(name) or table.roles[name] != "when":
            continue
        for _, row in table.rows:
            if index < len(row) and (lettered := _LETTERED_WEEK.fullmatch(row[index])):
                row[index] = lettered[1]


def _fill_modules_down(table: Table, report: Report) -> None:
    """Repeat each module under itself, in a column that names it only where it begins."""
    for index, name in enumerate(table.names):
        if not names_modules(name) or not _is_named_once(table, name):
            continue
        module = ""
        rows = []
        for number, row in table.rows:
            row += [""] * (index + 1 - len(row))
            module = row[index] or module
            row[index] = module
            if sum(map(bool, row)) > 1:
                rows.append((number, row))
        table.rows = rows
        report.note(f"an empty cell in {quote(name)} is read as the one above it")


def _is_named_once(table: Table, name: str) -> bool:
    """Whether the column begins with a module, repeats none, and leaves gaps beside the names of tasks."""
    column = table.cells(name)
    modules = table.filled_cells(name)
    if len(set(modules)) < len(modules) or len(modules) == len(column) or not column[0]:
        return False
    others = [other for other in table.with_role("name") if not names_modules(other)]
    return any(len(table.filled_cells(other)) > len(modules) for other in others)


def _take_heading_rows(table: Table, mentioned: set[str], report: Report) -> None:
    found = _heading_rows(table, mentioned)
    name = headings.heading_column(found.values(), table.names)
    if name is None or table.longest_row > len(table.names):
        return
    heading = ""
    rows = []
    for number, row in table.rows:
        if number in found:
            heading = found[number]
        else:
            padding = [""] * (len(table.names) - len(row))
            rows.append((number, [*row, *padding, heading]))
    table.rows = rows
    table.add_column(name)
    titles = listing(list(found.values()), 4)
    report.note(f"the rows with only a name are headings, and fill the column {quote(name)}: {titles}")


def _heading_rows(table: Table, mentioned: set[str]) -> dict[int, str]:
    """The headings by row number. One has a single cell and stands above a fuller row.

    A task without hours or a date looks the same, so the table must also begin with such a row.
    """
    bare = {number for number, row in table.rows if sum(map(bool, row)) == 1}
    if not bare or table.rows[0][0] not in bare or not table.with_role(*NAMING):
        return {}
    found = {
        number: first_filled(row).rstrip(":")
        for (number, row), (below, _) in pairwise(table.rows)
        if number in bare and below not in bare
    }
    if any(spelling(heading) in mentioned for heading in found.values()):
        return {}
    if table.with_role("due", "when"):
        return found
    # Without dates, linked tasks are a project in phases, and lone tasks may just lack their hours.
    has_several_each = len(table.rows) - len(bare) >= 2 * len(found)
    return found if has_several_each and not mentioned else {}
