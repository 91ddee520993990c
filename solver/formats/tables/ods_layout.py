"""What calamine does not tell of an ods file: its merged cells, and its size once repeats are written out.

The format lets a row or a cell say that it is repeated, so a tiny file can stand for millions of cells.
"""

import io
import zipfile
from xml.parsers import expat

from solver.errors import InputError
from solver.formats import limits
from solver.formats.tables.merged_cells import MergedRange

# As many as a schedule has tasks. Like rows beyond that say nothing, and take long to read.
_MOST_REPEATS = 10_000


def merged_ranges(data: bytes) -> dict[str, list[MergedRange]]:
    """The merged cells by the name of their sheet. Raises InputError if the file is past a limit."""
    layout = _Layout()
    parser = expat.ParserCreate()
    parser.StartElementHandler = layout.enter
    parser.EntityDeclHandler = _refuse_entity
    with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open("content.xml") as content:
        parser.ParseFile(content)
    return layout.merged


def _refuse_entity(*_: object) -> None:
    raise InputError("the workbook defines an XML entity; the limit is 0 entities")


class _Layout:
    """Follows the rows and cells of each sheet as the parser meets them."""

    def __init__(self) -> None:
        self.merged: dict[str, list[MergedRange]] = {}
        self._sheet = ""
        self._row = 0
        self._row_repeats = 1
        self._column = 0
        self._width = 0
        self._copies = 0
        self._repeats = 0
        self._last_filled_row = 0

    def enter(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._add_cell(attributes)
        elif tag == "table:table-row":
            self._row += self._row_repeats
            self._row_repeats = _count(attributes, "rows-repeated")
            self._column = 0
        elif tag == "table:table":
            self._sheet = attributes.get("table:name", "")
            self._row = 0
            self._row_repeats = 1
            self._width = 0
            self._last_filled_row = 0

    def _add_cell(self, attributes: dict[str, str]) -> None:
        left = self._column
        repeats = _count(attributes, "columns-repeated")
        self._column += repeats
        if "office:value-type" not in attributes:
            return
        self._width = max(self._width, self._column)
        if self._last_filled_row != self._row:
            self._last_filled_row = self._row
            self._repeats += self._row_repeats - 1
        if self._repeats > _MOST_REPEATS:
            raise InputError(f"row {self._row}: repeated rows are past the limit of {_MOST_REPEATS:,}")
        # A matrix has long runs of zeros within a row, but few rows that repeat.
        self._copies += (self._row_repeats - 1) * repeats
        limits.check_copies(self._copies, f"row {self._row}: repeated rows")
        limits.check_cells(self._width * self._row)
        height = _count(attributes, "rows-spanned")
        width = _count(attributes, "columns-spanned")
        if height > 1 or width > 1:
            merged = MergedRange(self._row, self._row + height - 1, left, left + width - 1)
            self.merged.setdefault(self._sheet, []).append(merged)


def _count(attributes: dict[str, str], what: str) -> int:
    return max(1, int(attributes.get(f"table:number-{what}", 1)))
