"""The cells of a workbook's sheets, as text.

openpyxl reads xlsx, since calamine turns #DIV/0! into an empty cell and 007 into 7. calamine reads the rest.
"""

import datetime
import io
import re
import time
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from solver.errors import Cancelled, GaveUp, InputError
from solver.formats import limits
from solver.formats.meaning.cells import Numeral
from solver.formats.tables.headers import HEADER_WITHIN, NumberedRow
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


@dataclass(frozen=True)
class Sheet:
    """A sheet whose rows are read on demand.

    A `fault` is why it cannot be read, which matters only if it is the one that is wanted.
    """

    name: str
    visible: bool
    rows: Callable[[], Iterator[NumberedRow]]
    fault: str = ""

    def whole(self) -> list[NumberedRow]:
        """All rows that are not empty."""
        if self.fault:
            raise InputError(self.fault)
        return list(self.rows())


def of_xlsx(data: bytes) -> list[Sheet]:
    """The sheets of an xlsx file."""
    faults = _faults(data)
    import openpyxl

    book: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    return [
        Sheet(s.title, s.sheet_state == "visible", partial(_xlsx_rows, s), faults.get(s._worksheet_path, ""))
        for s in book.worksheets
    ]


def of_other(data: bytes) -> list[Sheet]:
    """The sheets of an xls, xlsb or ods file.

    They are read in a child, since a small file can make calamine ask for any amount of memory, and abort.
    """
    end = time.monotonic() + _MOST_SECONDS
    try:
        found = worker.run(_by_calamine, data, memory_limit=_MOST_MEMORY, stop=lambda: time.monotonic() > end)
    except (GaveUp, Cancelled, MemoryError):
        limit = f"{_MOST_MEMORY // 10**9} GB of memory or {_MOST_SECONDS} seconds"
        raise InputError(f"the workbook is damaged, or past the limit of {limit}") from None
    return [Sheet(name, visible, rows.__iter__, fault) for name, visible, rows, fault in found]


def _faults(data: bytes) -> dict[str, str]:
    """Why sheets cannot be read, by part of the archive. Searching the XML is far quicker than parsing it."""
    faults = {}
    sizes = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            content = archive.read(name)
            if b"<!ENTITY" in content.replace(b"\0", b""):
                raise InputError("the workbook defines an XML entity; the limit is 0 entities")
            sizes[name] = sum(1 for _ in _FILLED_ROW.finditer(content))
            if fault := _too_long(sizes[name]):
                faults[name] = fault
            elif cell := _uncalculated_cell(content):
                faults[name] = (
                    f"cell {cell} holds a formula that has never been worked out; "
                    "open the workbook in a spreadsheet program and save it"
                )
    filled = [name for name, size in sizes.items() if size]
    if filled and all(_too_long(sizes[name]) for name in filled):
        raise InputError(faults[filled[0]])
    return faults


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


def _by_calamine(data: bytes) -> list[tuple[str, bool, list[NumberedRow], str]]:
    """Each sheet's name, visibility, rows and fault, as plain values that a child can send back."""
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    found = []
    count = 0
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name)
                count += sheet.height * sheet.width
                limits.check_cells(count)
                rows = list(_calamine_rows(sheet))
                fault = _too_long(len(rows))
                visible = about.visible == SheetVisibleEnum.Visible
                found.append((about.name, visible, rows[:HEADER_WITHIN] if fault else rows, fault))
    except PasswordError:
        raise InputError("the workbook is protected by a password; save it as plain xlsx or CSV") from None
    except (InputError, MemoryError):
        raise
    except BaseException as error:
        # A panic in Rust is no Exception, and neither it nor calamine's own errors can be sent to the parent.
        raise RuntimeError(str(error)) from None
    return found


def _calamine_rows(sheet: Any) -> Iterator[NumberedRow]:
    rows_above, _ = sheet.start or (0, 0)
    for number, row in enumerate(sheet.to_python(), rows_above + 1):
        texts = list(map(_text, row))
        if any(texts):
            yield number, texts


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
