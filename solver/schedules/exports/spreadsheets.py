"""Tables as CSV and as Excel workbooks. In both, a name stays text and is never run as a formula."""

import csv
import io
from collections.abc import Sequence
from datetime import date, time
from fractions import Fraction
from typing import Any

from solver.formats.meaning.cells import RISKY_IN_SPREADSHEET
from solver.schedules.exports.dues import clock, decimal, printable
from solver.schedules.exports.table import ExportedTable, TableValue

_DAY_FORMAT = "ddd d mmm yyyy"
_TIME_FORMAT = "hh:mm"
# The widths of columns are in characters.
_NARROWEST_COLUMN = 8
_DAY_WIDTH = len("Wed 10 Feb 2027")
_WIDEST_COLUMN = 50
_PADDING = 3


def delimited(tables: Sequence[ExportedTable], delimiter: str) -> bytes:
    """The tables one below the other, with an empty row between them."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    for place, table in enumerate(tables):
        if place:
            writer.writerow([])
        writer.writerow(map(_as_text, table.headings))
        writer.writerows(map(_as_text, row) for row in table.rows)
    # Without the byte-order mark, Excel reads the names in a legacy code page.
    return text.getvalue().encode("utf-8-sig")


def workbook(tables: Sequence[ExportedTable]) -> bytes:
    """An .xlsx file with a sheet for each table, in which dates and numbers are real ones."""
    from openpyxl import Workbook

    book: Any = Workbook()
    book.remove(book.active)
    book.properties.creator = "T-Path"
    for table in tables:
        _fill_sheet(book.create_sheet(table.name), table)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _as_text(value: TableValue) -> str:
    """A spreadsheet runs text that begins like a formula, unless an apostrophe goes first."""
    if value is None:
        return ""
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, time):
        return clock(value)
    if not isinstance(value, str):
        return decimal(value)
    text = printable(value)
    return f"'{text}" if RISKY_IN_SPREADSHEET.match(text.lstrip()) else text


def _fill_sheet(sheet: Any, table: ExportedTable) -> None:
    from openpyxl.styles import Font

    for column, heading in enumerate(table.headings, 1):
        values = [row[column - 1] for row in table.rows]
        head = sheet.cell(1, column)
        _fill_cell(head, heading)
        head.font = Font(name=head.font.name, size=head.font.size, bold=True)
        for row, value in enumerate(values, 2):
            _fill_cell(sheet.cell(row, column), value)
        sheet.column_dimensions[head.column_letter].width = _column_width([heading, *values])
    sheet.freeze_panes = "B2"
    sheet.auto_filter.ref = sheet.dimensions


def _fill_cell(cell: Any, value: TableValue) -> None:
    if value is None or value == "":
        return
    if isinstance(value, str):
        cell.value = printable(value)
        # openpyxl takes "=1+1" for a formula and "#N/A" for an error, and so would Excel after an edit.
        cell.data_type = "s"
        cell.quotePrefix = bool(RISKY_IN_SPREADSHEET.match(value.lstrip()))
    elif isinstance(value, date):
        cell.value = value
        cell.number_format = _DAY_FORMAT
    elif isinstance(value, time):
        cell.value = value.replace(tzinfo=None)
        cell.number_format = _TIME_FORMAT
    elif isinstance(value, Fraction):
        cell.value = float(value)
    else:
        cell.value = value


def _column_width(values: Sequence[TableValue]) -> int:
    widths = [_DAY_WIDTH if isinstance(value, date) else len(_as_text(value)) for value in values]
    return min(max(_NARROWEST_COLUMN, *widths) + _PADDING, _WIDEST_COLUMN)
