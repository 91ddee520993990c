"""The tables that a page writes in HTML, as rows of the text that a browser would show."""

import re
from html.parser import HTMLParser
from typing import NamedTuple

from solver.formats import limits
from solver.formats.tables import markup
from solver.formats.tables.grid import MOST_COLUMNS
from solver.formats.tables.headers import NumberedRow

# The end of a line is only a space, unless Markdown's next paragraph or bullet follows.
_WRAPPED_LINE = re.compile(r"\n(?!\n| *+[-*] )")
_BREAKING_LINES = ("br", "p", "div", "li", "tr")
_WITHDRAWN_OR_UNSEEN = ("del", "s", "strike", "script", "style")


class HtmlTable(NamedTuple):
    """The first and last line of a table, and its rows. A row's number is its line, if it has its own."""

    first_line: int
    last_line: int
    rows: list[NumberedRow]


class _Cell(NamedTuple):
    """The pieces of a cell's text, and how many rows and columns it spans."""

    pieces: list[str]
    height: int
    width: int


def tables_in(text: str) -> list[HtmlTable]:
    """The page's tables. One inside another is text in its cell."""
    parser = _TableParser()
    try:
        parser.feed(text)
    except AssertionError:
        # The library's way to reject a declaration such as "<![x". The tables above it still count.
        return parser.tables
    parser.end_table()
    return parser.tables


class _TableParser(HTMLParser):
    """Gathers the `tables`. As in a browser, a cell or a row ends where the next begins."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[HtmlTable] = []
        self._depth = 0
        self._first_line = 0
        self._rows: list[tuple[int, list[_Cell]]] = []
        self._last_number = 0
        self._pieces: list[str] = []
        self._is_hidden = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self._depth += 1
            if self._depth == 1:
                self._first_line, _ = self.getpos()
        elif self._depth == 1 and tag == "tr":
            self._begin_row()
        elif self._depth == 1 and tag in ("td", "th"):
            self._begin_cell(dict(attrs))
        elif tag in _BREAKING_LINES:
            self._pieces.append("\n")
        elif tag in _WITHDRAWN_OR_UNSEEN:
            self._is_hidden = True

    def handle_endtag(self, tag: str) -> None:
        if tag == "table" and self._depth == 1:
            self.end_table()
        elif tag == "table" and self._depth:
            self._depth -= 1
        elif tag in ("td", "th") and self._depth == 1:
            self._pieces = []
        elif tag in _BREAKING_LINES:
            self._pieces.append("\n")
        elif tag in _WITHDRAWN_OR_UNSEEN:
            self._is_hidden = False

    def handle_data(self, data: str) -> None:
        if self._depth and not self._is_hidden:
            self._pieces.append(_WRAPPED_LINE.sub(" ", data))

    def end_table(self) -> None:
        """Keep the table that is open, if there is one."""
        if self._rows:
            last_line, _ = self.getpos()
            self.tables.append(HtmlTable(self._first_line, last_line, _laid_out(self._rows)))
        self._rows = []
        self._depth = 0

    def _begin_row(self) -> None:
        line, _ = self.getpos()
        self._last_number = max(line, self._last_number + 1)
        self._rows.append((self._last_number, []))

    def _begin_cell(self, attributes: dict[str, str | None]) -> None:
        if not self._rows:
            self._begin_row()
        self._pieces = []
        self._is_hidden = False
        _, cells = self._rows[-1]
        cells.append(_Cell(self._pieces, _span(attributes.get("rowspan")), _span(attributes.get("colspan"))))


def _span(attribute: str | None) -> int:
    digits = (attribute or "").strip()[:4]
    return min(max(int(digits), 1), MOST_COLUMNS) if digits.isdecimal() else 1


def _laid_out(rows: list[tuple[int, list[_Cell]]]) -> list[NumberedRow]:
    """The rows with each cell in its column. A tall cell holds in each of its rows, and a wide one once."""
    grid: list[dict[int, str]] = [{} for _ in rows]
    cell_count = 0
    for index, (_, cells) in enumerate(rows):
        column = 0
        for cell in cells:
            while column in grid[index]:
                column += 1
            cell_count += cell.height * cell.width
            limits.check_cells(cell_count)
            texts = dict.fromkeys(range(column, column + cell.width), "") | {column: _text(cell)}
            for spanned in grid[index : index + cell.height]:
                spanned.update(texts)
    width = max(max(row, default=0) for row in grid) + 1
    limits.check_cells(width * len(rows))
    return [
        (number, [row.get(column, "") for column in range(width)])
        for (number, _), row in zip(rows, grid, strict=True)
    ]


def _text(cell: _Cell) -> str:
    lines = (" ".join(line.split()) for line in "".join(cell.pieces).split("\n"))
    return markup.shown_text("\n".join(filter(None, lines)))
