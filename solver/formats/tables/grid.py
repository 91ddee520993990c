"""A table: named columns, each with a role, over numbered rows of text."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from solver.errors import InputError
from solver.formats.choices import Report
from solver.formats.meaning import cells
from solver.formats.meaning.cells import Numeral
from solver.formats.meaning.roles import EFFORT, ColumnRole, role
from solver.formats.raw import Fields
from solver.formats.tables.headers import NumberedRow
from solver.model.numbers import quote

# Only so many columns are searched for what they hold. Any can be chosen by its name.
MOST_COLUMNS = 200
_NAME_OF_NOTES = re.compile(
    "(?i)not[aei]|comm?ent|remar|descri|detail|merkung|kommentar|beschreibung|observa"
)


@dataclass
class Table:
    """The names of the columns, and the rows under them. A row ends at its last filled cell.

    `unit` is what the rows' numbers count, and `marks` is `RawGraph.decimal_marks`. `unnamed` has the columns
    without a name. By row number, `blanks` counts the empty rows just above, and `padded` has the cells with
    their leading spaces.
    """

    names: list[str]
    rows: list[NumberedRow]
    headed: bool = True
    unit: str = "row"
    marks: str = "."
    title: str = ""
    unnamed: set[str] = field(default_factory=set)
    blanks: dict[int, int] = field(default_factory=dict)
    padded: dict[int, list[str]] = field(default_factory=dict)

    @cached_property
    def roles(self) -> dict[str, ColumnRole]:
        """Each column's role, at first by its name. Readers change it where the cells tell more."""
        return {name: "" if name in self.unnamed else role(name) for name in self.names}

    @cached_property
    def _indices(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.names)}

    @property
    def longest_row(self) -> int:
        """The most cells that any row has."""
        return max((len(row) for _, row in self.rows), default=0)

    def with_role(self, *roles: ColumnRole) -> list[str]:
        """The columns with these roles, in the order of the roles."""
        return [name for wanted in roles for name in self.names if self.roles[name] == wanted]

    def records(self) -> list[tuple[int, Fields]]:
        """Each row's number, and its filled cells by column."""
        return [
            (number, {name: cell for name, cell in zip(self.names, row, strict=False) if cell})
            for number, row in self.rows
        ]

    def cells(self, name: str, most: int | None = None) -> list[str]:
        """A column's cells, in all rows or in the first `most`."""
        index = self._indices[name]
        return [row[index] if index < len(row) else "" for _, row in self.rows[:most]]

    def filled_cells(self, name: str, most: int | None = None) -> list[str]:
        """Those of `cells` that are not empty."""
        return [cell for cell in self.cells(name, most) if cell]

    def fit_widths(self, report: Report) -> None:
        """Join a row's extra cells to a last column of notes, or refuse the row if it looks shifted."""
        last = len(self.names) - 1
        long_rows = [(number, row) for number, row in self.rows if len(row) > len(self.names)]
        if not long_rows:
            return
        ends_in_notes = _NAME_OF_NOTES.search(self.names[last])
        other_cells = {cell for _, row in self.rows for cell in row[:last]}
        efforts = [self._indices[name] for name in self.with_role(*EFFORT)]
        for number, row in long_rows:
            note = row[last]
            is_prose = ends_in_notes and note and cells.is_wordy(note) and note not in other_cells
            is_shifted = any(row[index] and cells.is_wordy(row[index]) for index in efforts)
            if is_shifted or not is_prose:
                raise InputError(
                    f"{self.unit} {number} has {len(row)} cells, but the header has {len(self.names)}; "
                    "name every column, and put quotes around a cell that holds the separator"
                )
            row[last:] = [", ".join(row[last:])]
        first, _ = long_rows[0]
        report.note(f"extra cells are read as more of {quote(self.names[last])} ({self.unit} {first})")

    def widen(self, width: int) -> None:
        """Add columns without a name, up to this width."""
        added = [f"column {number}" for number in range(len(self.names) + 1, width + 1)]
        self.unnamed.update(added)
        for name in added:
            self.add_column(name)

    def add_column(self, name: str) -> None:
        """Name one more column. The others keep their roles."""
        self.roles[name] = "" if name in self.unnamed else role(name)
        self._indices[name] = len(self.names)
        self.names.append(name)


def trimmed(row: Iterable[str]) -> list[str]:
    """A row without spaces around its cells, and without empty cells at its end."""
    kept = [cell if type(cell) is Numeral else cell.strip() for cell in row]
    while kept and not kept[-1]:
        kept.pop()
    return kept


def first_filled(row: list[str]) -> str:
    """The first cell that is not empty, of a row that has one."""
    return next(filter(None, row))
