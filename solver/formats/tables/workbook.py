"""Workbooks, as the rows of the sheet that holds the table."""

import io
import warnings
import zipfile
from enum import IntEnum, auto
from itertools import islice

from solver.errors import InputError
from solver.formats import limits, refusals
from solver.formats.choices import Ambiguous, Choices, Report, ScheduleChoices, listing
from solver.formats.meaning.roles import role
from solver.formats.signatures import WORKBOOK_STARTS, ZIP_START
from solver.formats.tables import sheets
from solver.formats.tables.double_header import with_header_joined
from solver.formats.tables.grid import trimmed
from solver.formats.tables.headers import HEADER_WITHIN, HeaderKind, NumberedRow, find_header
from solver.formats.tables.sheets import Sheet
from solver.model.numbers import quote

# A workbook's XML is several times the size of the same table as text.
_MOST_UNPACKED = 3 * limits.MAX_BYTES
_NO_WORKBOOKS = {
    "word/": "a Word document; copy its table and paste it, or save that as CSV",
    "ppt/": "a PowerPoint presentation; copy its table and paste it, or save that as CSV",
    "visio/": "a Visio drawing; open it in draw.io and save it there",
    "Index/": "a Numbers document; export it as xlsx or CSV",
}


class _Promise(IntEnum):
    """How likely a sheet is to hold the table, from the least to the most."""

    NOTHING = auto()
    SOME_TABLE = auto()
    ARCS_FOR_A_SCHEDULE = auto()
    TASKS = auto()
    TASKS_ON_A_SHEET_NAMED_FOR_THEM = auto()
    LINKS = auto()


def is_workbook(data: bytes) -> bool:
    """Whether the data is a workbook, or another archive or Office file that `rows_of` refuses by name."""
    return data.startswith(WORKBOOK_STARTS)


def rows_of(data: bytes, choices: Choices, report: Report) -> list[NumberedRow]:
    """The rows of the sheet that the user chose, or else of the likeliest."""
    try:
        report.format = _archived(data) if data.startswith(ZIP_START) else _old_office(data)
        with warnings.catch_warnings():
            # They are about styles and extensions, which play no part here.
            warnings.simplefilter("ignore")
            found = sheets.READERS[report.format](data)
            return _choose(found, choices, report).whole(report)
    except (InputError, MemoryError):
        raise
    except ImportError as error:
        raise refusals.missing_library(report.format, error) from None
    except Exception as error:
        # A damaged workbook surfaces as almost any exception, from zipfile, zlib, expat or its reader.
        raise InputError(f"the workbook is damaged: {quote(error)}") from None


def _archived(data: bytes) -> str:
    """The format of a workbook that is a zip archive."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if sum(entry.file_size for entry in archive.infolist()) > _MOST_UNPACKED:
            raise InputError(f"unpacked, the workbook is past the limit of {_MOST_UNPACKED // 10**6} MB")
        if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
            return "ods"
    if "xl/workbook.bin" in names:
        return "xlsb"
    if any(name.startswith("xl/workbook") and name.endswith(".xml") for name in names):
        return "xlsx"
    for folder, what in _NO_WORKBOOKS.items():
        if any(name.startswith(folder) for name in names):
            raise InputError(f"this is {what}")
    raise InputError("this archive is not a workbook (xlsx or ods); unpack it first")


def _old_office(data: bytes) -> str:
    """The format of an old Office file that is a workbook. It lists its parts by their names in UTF-16."""
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError("the file is protected by a password; save it as plain xlsx or CSV")
    if b"MSProject" in data:
        raise InputError("this is a Microsoft Project file; save it there as XML")
    if "Book\0".encode("utf-16-le")[2:] not in data and "WORKBOOK".encode("utf-16-le") not in data:
        raise InputError("this Office file is no workbook; copy its table, and save it as plain xlsx or CSV")
    return "xls"


def _choose(found: list[Sheet], choices: Choices, report: Report) -> Sheet:
    tops = {sheet.name: list(islice(sheet.rows(), HEADER_WITHIN + 1)) for sheet in found}
    filled = [sheet for sheet in found if tops[sheet.name]]
    if len(filled) > 1:
        report.offers["sheet"] = [sheet.name for sheet in filled]
    if choices.sheet is not None:
        by_number = {str(number): sheet for number, sheet in enumerate(found, 1)}
        by_name = {sheet.name.casefold(): sheet for sheet in found}
        chosen = (by_number | by_name).get(str(choices.sheet).casefold())
        if chosen is None:
            raise InputError(
                f"there is no sheet {quote(choices.sheet)}; the sheets are {listing(list(tops))}"
            )
    else:
        shown = [sheet for sheet in filled if sheet.visible] or filled
        if not shown:
            raise InputError("the workbook is empty")
        promise = {sheet.name: _promise(sheet.name, tops[sheet.name], choices) for sheet in shown}
        chosen, *rivals = (sheet for sheet in shown if promise[sheet.name] == max(promise.values()))
        if rivals:
            names = listing([sheet.name for sheet in (chosen, *rivals)])
            raise Ambiguous(f"the table could be on any of the sheets {names}", "sheet")
        if others := [sheet.name for sheet in filled if sheet is not chosen]:
            report.note(f"the sheet {quote(chosen.name)} is read, and not {listing(others, 4)}", "sheet")
    report.chosen["sheet"] = chosen.name
    return chosen


def _promise(name: str, top: list[NumberedRow], choices: Choices) -> _Promise:
    top = with_header_joined([(number, trimmed(row)) for number, row in top])
    index, kind = find_header(top)
    is_blank_form = index == len(top) - 1
    if kind < HeaderKind.TASKS or is_blank_form:
        has_columns = any(sum(map(bool, row)) > 1 for _, row in top[1:])
        return _Promise.SOME_TABLE if has_columns else _Promise.NOTHING
    if kind == HeaderKind.TASKS:
        return _Promise.TASKS_ON_A_SHEET_NAMED_FOR_THEM if role(name) == "name" else _Promise.TASKS
    if kind == HeaderKind.ARCS and isinstance(choices, ScheduleChoices):
        return _Promise.ARCS_FOR_A_SCHEDULE
    return _Promise.LINKS
