"""The cells of a workbook's sheets, as text.

openpyxl reads xlsx, since calamine turns #DIV/0! into an empty cell and 007 into 7. calamine reads the rest.
"""

import datetime
import io
import re
import time
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

from solver.errors import Cancelled, GaveUp, InputError
from solver.formats import limits
from solver.formats.choices import Report
from solver.formats.meaning.cells import Numeral
from solver.formats.tables import merged_cells, ods_layout, stale_formulas
from solver.formats.tables.headers import HEADER_WITHIN, NumberedRow
from solver.formats.tables.merged_cells import MergedRange
from solver.formats.tables.stale_formulas import StaleFormulas
from solver.runtime import worker

_LAST_ROW = 2**20
_MOST_MEMORY = 2 * 10**9
_MOST_SECONDS = 120
# <row …>, any empty cells such as <c r="A1"/>, and then a cell with content.
_FILLED_ROW = re.compile(rb"<(?:\w+:)?row\b[^<>]*+>(?><[^<>]*+(?<=/)>)*+<(?:\w+:)?c\b")
# <c r="B2"><f>A2*2</f><v/></c>, unless the formula gives text, which may be empty.
_FORMULA_WITHOUT_VALUE = re.compile(
    rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f\b[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>'
)
_MERGED_RANGE = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')


@dataclass(frozen=True)
class Sheet:
    """A sheet whose rows are read on demand.

    A `fault` is why it cannot be read, which matters only if it is the one that is wanted.
    """

    name: str
    visible: bool
    rows: Callable[[], Iterator[NumberedRow]]
    fault: str = ""
    merged: list[MergedRange] = field(default_factory=list)
    stale: StaleFormulas = field(default_factory=StaleFormulas)

    def whole(self, report: Report) -> list[NumberedRow]:
        """All rows that are not empty, with the merged cells filled in."""
        if self.fault:
            raise InputError(self.fault)
        rows = list(self.rows())
        merged_cells.fill(rows, self.merged, report)
        stale_formulas.check(self.stale, rows, report)
        return rows


class _Survey(NamedTuple):
    """What a search of a sheet's XML shows. That is far quicker than parsing it."""

    filled_rows: int
    fault: str
    merged: list[MergedRange]
    stale: StaleFormulas


def _of_xlsx(data: bytes) -> list[Sheet]:
    surveys = _surveys(data)
    import openpyxl

    book: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    found = []
    for sheet in book.worksheets:
        _, fault, merged, stale = surveys[sheet._worksheet_path]
        visible = sheet.sheet_state == "visible"
        found.append(Sheet(sheet.title, visible, partial(_xlsx_rows, sheet), fault, merged, stale))
    return found


def _of_ods(data: bytes) -> list[Sheet]:
    merged = ods_layout.merged_ranges(data)
    return [replace(sheet, merged=merged.get(sheet.name, [])) for sheet in _in_child(data)]


def _in_child(data: bytes) -> list[Sheet]:
    """The sheets, read in a child: a small file can make calamine ask for any amount of memory, and abort."""
    # Here a library that fails to load can be told from a file that it fails on.
    import python_calamine  # noqa: F401

    end = time.monotonic() + _MOST_SECONDS
    try:
        return worker.run(_by_calamine, data, memory_limit=_MOST_MEMORY, stop=lambda: time.monotonic() > end)
    except (GaveUp, Cancelled, MemoryError):
        limit = f"{_MOST_MEMORY // 10**9} GB of memory or {_MOST_SECONDS} seconds"
        raise InputError(f"the workbook is damaged, or past the limit of {limit}") from None


READERS: dict[str, Callable[[bytes], list[Sheet]]] = {
    "xlsx": _of_xlsx,
    "ods": _of_ods,
    "xls": _in_child,
    "xlsb": _in_child,
}
"""For each format, the function that gives a file's sheets."""


def _surveys(data: bytes) -> dict[str, _Survey]:
    """A survey of each part of an xlsx archive, by its name."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        books = (archive.read(name) for name in names if name.startswith("xl/workbook"))
        distrusted = any(map(stale_formulas.asks_for_recalculation, books))
        surveys = {name: _survey(archive.read(name), distrusted) for name in names}
    filled = [survey for survey in surveys.values() if survey.filled_rows]
    if filled and all(_too_long(survey.filled_rows) for survey in filled):
        raise InputError(filled[0].fault)
    return surveys


def _survey(content: bytes, distrusted: bool) -> _Survey:
    """`distrusted` says that the workbook asks for its formulas to be recalculated."""
    if b"<!ENTITY" in content.replace(b"\0", b""):
        raise InputError("the workbook defines an XML entity; the limit is 0 entities")
    filled_rows = sum(1 for _ in _FILLED_ROW.finditer(content))
    if fault := _too_long(filled_rows):
        return _Survey(filled_rows, fault, [], StaleFormulas())
    if cell := _uncalculated_cell(content):
        fault = f"cell {cell} holds a formula that has never been worked out; {stale_formulas.ADVICE}"
    merged = [_xlsx_range(cells.decode()) for cells in _MERGED_RANGE.findall(content)]
    stale = stale_formulas.find(content) if distrusted else StaleFormulas()
    return _Survey(filled_rows, fault, merged, stale)


def _xlsx_range(cells: str) -> MergedRange:
    """A range such as "A2:B3"."""
    from openpyxl.worksheet.cell_range import CellRange

    bounds: Any = CellRange(cells)
    return MergedRange(bounds.min_row, bounds.max_row, bounds.min_col - 1, bounds.max_col - 1)


def _uncalculated_cell(content: bytes) -> str | None:
    """The address of a sheet's first formula that has no stored value."""
    if b"<f" not in content:
        return None
    formula = _FORMULA_WITHOUT_VALUE.search(content)
    return formula[1].decode() if formula else None


def _too_long(rows: int) -> str:
    """The fault of a sheet with so many rows, or ""."""
    if rows > limits.MAX_ARCS + HEADER_WITHIN:
        return f"the sheet is past the limit of {limits.MAX_ARCS:,} arcs or tasks"
    return ""


def _xlsx_rows(sheet: Any) -> Iterator[NumberedRow]:
    # The size that a sheet claims is often wrong.
    sheet.reset_dimensions()
    count = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        count += len(row)
        limits.check_cells(count)
        if number > _LAST_ROW:
            raise InputError(f"the sheet is past the limit of {_LAST_ROW:,} rows")
        texts = [_xlsx_text(cell) for cell in row]
        if any(texts):
            yield number, texts


def _xlsx_text(cell: Any) -> str:
    """A cell's text, with the leading zeros that a format such as "000" shows."""
    text = _text(cell.value)
    if type(text) is Numeral and re.fullmatch("00+", cell.number_format):
        return Numeral(text.zfill(len(cell.number_format)))
    return text


def _by_calamine(data: bytes) -> list[Sheet]:
    """The sheets, with their rows already read, so that a child can send them back."""
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    found = []
    count = 0
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name)
                count += sheet.height * (sheet.total_width + 1)
                limits.check_cells(count)
                rows = list(_calamine_rows(sheet))
                fault = _too_long(len(rows))
                visible = about.visible == SheetVisibleEnum.Visible
                kept = rows[:HEADER_WITHIN] if fault else rows
                found.append(Sheet(about.name, visible, partial(iter, kept), fault, _calamine_ranges(sheet)))
    except PasswordError:
        raise InputError("the workbook is protected by a password; save it as plain xlsx or CSV") from None
    except (InputError, MemoryError):
        raise
    except BaseException as error:
        # A panic in Rust is no Exception, and neither it nor calamine's own errors can be sent to the parent.
        raise RuntimeError(str(error)) from None
    return found


def _calamine_rows(sheet: Any) -> Iterator[NumberedRow]:
    rows_above, margin = sheet.start or (0, 0)
    for number, row in enumerate(sheet.to_python(), rows_above + 1):
        if row.count("") < len(row):
            yield number, [*[""] * margin, *map(_text, row)]


def _calamine_ranges(sheet: Any) -> list[MergedRange]:
    return [
        MergedRange(top + 1, bottom + 1, left, right)
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or []
    ]


def _text(value: object) -> str:
    if value is None or value == "":
        return ""
    if isinstance(value, str):
        return re.sub(r"(?:_x000D_|\r)\n?", "\n", value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return Numeral(value)
    if isinstance(value, float):
        # A spreadsheet keeps 15 digits; the rest is the noise of binary arithmetic.
        return Numeral(f"{value:.15g}")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value).removesuffix(" 00:00:00")
