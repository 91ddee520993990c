"""Workbooks, as the rows of the sheet that holds the table."""

import io
import warnings
import zipfile
from itertools import islice

from solver.errors import InputError
from solver.formats import limits
from solver.formats.choices import Ambiguous, Choices, Report, ScheduleChoices, listing
from solver.formats.meaning.roles import role
from solver.formats.tables import sheets
from solver.formats.tables.headers import HEADER_WITHIN, Heads, NumberedRow, find_header
from solver.formats.tables.sheets import Sheet
from solver.model.numbers import quote

_ZIP, _OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# A workbook's XML is several times the size of the same table as text.
_MOST_UNPACKED = 3 * limits.MAX_BYTES
_NO_WORKBOOKS = {
    "word/": "a Word document; copy its table and paste it, or save that as CSV",
    "ppt/": "a PowerPoint presentation; copy its table and paste it, or save that as CSV",
    "visio/": "a Visio drawing; open it in draw.io and save it there",
    "Index/": "a Numbers document; export it as xlsx or CSV",
}


def is_workbook(data: bytes) -> bool:
    """Or any other archive or Office file, which `rows_of` refuses by its name."""
    return data.startswith((_ZIP, _OFFICE))


def rows_of(data: bytes, choices: Choices, report: Report) -> list[NumberedRow]:
    try:
        report.format = _archived(data) if data.startswith(_ZIP) else _old_office(data)
        with warnings.catch_warnings():
            # They are about styles and extensions, which play no part here.
            warnings.simplefilter("ignore")
            found = sheets.of_xlsx(data) if report.format == "xlsx" else sheets.of_other(data)
            return _choose(found, choices, report).whole()
    except (InputError, MemoryError):
        raise
    except Exception as error:
        # A damaged workbook surfaces as almost any exception, from zipfile, zlib, expat or its reader.
        raise InputError(f"the workbook is damaged: {quote(error)}") from None


def _archived(data: bytes) -> str:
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
    """Such a file lists its parts by their names in UTF-16."""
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
        known = {str(n): sheet for n, sheet in enumerate(found, 1)} | {s.name.casefold(): s for s in found}
        if (chosen := known.get(str(choices.sheet).casefold())) is None:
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


def _promise(name: str, top: list[NumberedRow], choices: Choices) -> tuple[int, bool]:
    """Links count most for a graph, and tasks for a schedule. A header alone is a blank form."""
    index, kind = find_header(top)
    if kind < Heads.TASKS or index == len(top) - 1:
        return 0, any(sum(map(bool, row)) > 1 for _, row in top[1:])
    if kind == Heads.TASKS:
        return 2, role(name) == "name"
    return 1 if kind == Heads.ARCS and isinstance(choices, ScheduleChoices) else 3, False
