"""Merged cells of a sheet. A workbook stores their text once, in the top left cell."""

from bisect import bisect_right
from typing import NamedTuple

from solver.formats import limits
from solver.formats.choices import Report
from solver.formats.meaning import dates
from solver.formats.tables.headers import NumberedRow


class MergedRange(NamedTuple):
    """The first and last row, numbered from 1, and the first and last column, counted from 0."""

    top: int
    bottom: int
    left: int
    right: int


def fill(rows: list[NumberedRow], ranges: list[MergedRange], report: Report) -> None:
    """Write each merged cell into every row that it spans, if that row has anything of its own.

    Only a day is also written across, as under "Opens" and "Due". Other wide cells are headings or remarks.
    """
    numbers = [number for number, _ in rows]
    by_number = dict(rows)
    filled_rows = set()
    cell_count = 0
    for merged in ranges:
        top_row = by_number.get(merged.top, [])
        text = top_row[merged.left] if merged.left < len(top_row) else ""
        if not text:
            continue
        is_wide_day = dates.is_day(text) and any(top_row[: merged.left])
        end = merged.right + 1 if is_wide_day else merged.left + 1
        spanned = rows[bisect_right(numbers, merged.top - 1) : bisect_right(numbers, merged.bottom)]
        cell_count += len(spanned) * end
        limits.check_cells(cell_count)
        for number, row in spanned:
            row += [""] * (end - len(row))
            row[merged.left : end] = [text] * (end - merged.left)
            if number > merged.top:
                filled_rows.add(number)
    if filled_rows:
        report.note(f"a merged cell holds for every row that it spans (see row {min(filled_rows)})")
