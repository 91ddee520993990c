"""Formulas that were never worked out, though the workbook stores a value for them.

A program that writes xlsx without calculating, as XlsxWriter does, stores 0 for each formula and asks for
the workbook to be recalculated when it is opened.
"""

import re
from typing import NamedTuple

from solver.errors import InputError
from solver.formats.choices import Report, listing, some
from solver.formats.meaning import cells
from solver.formats.meaning.roles import role
from solver.formats.meaning.vocabulary import folded, words_in
from solver.formats.tables.asides import TOTALS
from solver.formats.tables.headers import NumberedRow, find_header

ADVICE = "open the workbook in a spreadsheet program, recalculate it and save it"

_RECALCULATE = re.compile(rb'<(?:\w+:)?calcPr\b[^<>]*fullCalcOnLoad="(?:1|true)"')
# <c r="B2"><f>2*3</f><v>0</v></c>
_FORMULA = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^<>]*+><f\b[^<]*+(?:</f>)?<v>([^<]*+)</v>')


class StaleCell(NamedTuple):
    """A formula that is stored as 0. `column` counts from 0."""

    address: str
    row: int
    column: int


class StaleFormulas(NamedTuple):
    """The cells of one sheet. They are `certain` to be stale if no other formula has a real value."""

    cells: tuple[StaleCell, ...] = ()
    certain: bool = False


def asks_for_recalculation(workbook_xml: bytes) -> bool:
    """Whether the workbook says that its stored values are not to be trusted."""
    return _RECALCULATE.search(workbook_xml) is not None


def find(sheet_xml: bytes) -> StaleFormulas:
    """The formulas stored as 0, in a sheet of a workbook that asks for recalculation."""
    from openpyxl.utils import column_index_from_string

    formulas = _FORMULA.findall(sheet_xml)
    zeros = tuple(
        StaleCell((letters + row).decode(), int(row), column_index_from_string(letters.decode()) - 1)
        for letters, row, value in formulas
        if value == b"0"
    )
    return StaleFormulas(zeros, certain=len(zeros) == len(formulas))


def check(stale: StaleFormulas, rows: list[NumberedRow], report: Report) -> None:
    """Refuse the sheet if a stale cell would be used. Any other, such as a total, gets a note."""
    if not stale.cells:
        return
    index, _ = find_header(rows)
    header = [] if index is None else rows[index][1]
    by_number = dict(rows)
    used = [cell for cell in stale.cells if _is_used(cell, header, by_number.get(cell.row, []))]
    if used and stale.certain:
        raise InputError(f"{_described(used)} and never worked out; {ADVICE}")
    report.note(f"{_described(list(stale.cells))}, perhaps without being worked out; to be sure, {ADVICE}")


def _is_used(cell: StaleCell, header: list[str], row: list[str]) -> bool:
    if not header:
        return True
    name = header[cell.column] if cell.column < len(header) else ""
    if role(name) in ("", "other", "spare"):
        return False
    texts = [text for text in row if text and not cells.is_number(text)]
    return bool(texts) and TOTALS.isdisjoint(words_in(folded(texts[0])))


def _described(stale: list[StaleCell]) -> str:
    addresses = listing([cell.address for cell in stale], 6)
    return f"in {addresses}, {some(len(stale), 'formula is', 'formulas are')} stored as 0"
