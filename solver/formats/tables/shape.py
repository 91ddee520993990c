"""Finding the table among a file's rows: its header, and what is above, between and below."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise, zip_longest

from solver.errors import InputError
from solver.formats import limits
from solver.formats.choices import Choices, Report, some
from solver.formats.meaning import cells, vocabulary
from solver.formats.meaning.cells import Numeral
from solver.formats.meaning.roles import EFFORT, NAMING, ColumnRole, role
from solver.formats.meaning.vocabulary import matching, plain
from solver.formats.raw import Fields
from solver.formats.tables.headers import (
    HEADER_WITHIN,
    NumberedRow,
    find_header,
    known_roles,
    lies_on_its_side,
)
from solver.model.numbers import quote

# Only so many columns are searched for what they hold. Any can be chosen by its name.
MOST_COLUMNS = 200
TOTALS = frozenset(
    "total totals sum subtotal grandtotal summe gesamt totale totaal somme suma итого всего 合计".split()  # noqa: SIM905
)
_KNOWN_WORDS = (*vocabulary.WEIGHT, *vocabulary.SOURCE, *vocabulary.TARGET, "id", "name", "label", "task")
_NOTES = re.compile("(?i)not[aei]|comm?ent|remar|descri|detail|merkung|kommentar|beschreibung|observa")
_TITLES = ("curriculum", "title", "project", "projectname", "course")


@dataclass
class Table:
    """`unit` is what the rows' numbers count, and `marks` is `RawGraph.decimal_marks`.

    `unnamed` has the columns without a name. By row number, `blanks` counts the empty rows just above, and
    `padded` has the cells with their leading spaces.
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
        return {name: "" if name in self.unnamed else role(name) for name in self.names}

    def playing(self, *roles: ColumnRole) -> list[str]:
        """The columns with these roles, in the order of the roles."""
        return [name for wanted in roles for name in self.names if self.roles[name] == wanted]

    def records(self) -> list[tuple[int, Fields]]:
        return [
            (number, {name: cell for name, cell in zip(self.names, row, strict=False) if cell})
            for number, row in self.rows
        ]

    def cells(self, name: str, most: int | None = None) -> list[str]:
        index = self._places[name]
        return [row[index] if index < len(row) else "" for _, row in self.rows[:most]]

    @cached_property
    def _places(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.names)}

    def fit_widths(self, report: Report) -> None:
        """A last column of notes may run on, unless the row looks shifted by a separator further left."""
        last = len(self.names) - 1
        long = [(number, row) for number, row in self.rows if len(row) > last + 1]
        others = {cell for _, row in self.rows for cell in row[:last]} if long else set()
        efforts = [self._places[name] for name in self.playing(*EFFORT)]
        for number, row in long:
            prose = _NOTES.search(self.names[last]) and cells.is_wordy(row[last]) and row[last] not in others
            if not (row[last] and prose) or any(row[i] and cells.is_wordy(row[i]) for i in efforts):
                raise InputError(
                    f"{self.unit} {number} has {len(row)} cells, but the header has {len(self.names)}; "
                    "name every column, and put quotes around a cell that holds the separator"
                )
            row[last:] = [", ".join(row[last:])]
        if long:
            report.note(f"extra cells are read as more of {quote(self.names[-1])} ({self.unit} {long[0][0]})")

    def widen(self, width: int) -> None:
        """Add columns without a name."""
        added = [f"column {number}" for number in range(len(self.names) + 1, width + 1)]
        self.names += added
        self.unnamed.update(added)
        for cached in ("roles", "_places") if added else ():
            vars(self).pop(cached, None)


def shaped(given: list[NumberedRow], choices: Choices, report: Report, unit: str, marks: str) -> Table:
    rows = [(number, cleaned) for number, row in given if (cleaned := _cleaned(row))]
    if not rows:
        raise InputError("the table is empty")
    table = Table([], [], unit=unit, marks=marks)
    if choices.header is not False and lies_on_its_side(rows):
        report.note("each column is read as a task, since the first one names the rows")
        rows = given = list(enumerate(map(_cleaned, zip_longest(*(row for _, row in rows), fillvalue="")), 1))
        rows, table.unit = [row for row in rows if row[1]], "column"
    found = None if choices.header is False else find_header(rows)[0]
    first = _first_full_row(rows) if found is None else found
    if first:
        above = some(first, "row above the table is", "rows above the table are")
        report.note(f"{above} skipped: {quote(next(filter(None, rows[0][1])))}")
        table.title = _title(rows[0][1])
    rows = rows[first:]
    told = choices.header
    table.headed = found is not None or (_looks_headed(rows, choices) if told is None else told)
    width = max(len(row) for _, row in rows)
    limits.check_cells(width * len(rows))
    # A table that begins further right has empty columns before it.
    margin = min(next(i for i, cell in enumerate(row) if cell) for _, row in rows)
    if margin:
        rows = [(number, row[margin:]) for number, row in rows]
    table.blanks = {b[0]: gap for a, b in pairwise(rows) if (gap := b[0] - a[0] - 1) > 0}
    table.padded = {n: row[margin:] for n, row in given if any(cell[:1].isspace() for cell in row[:8])}
    if table.headed:
        (number, header), *rows = rows
        if period := _side_by_side(header):
            report.note(f"{-(-len(header) // period)} tables side by side are read as one")
            header = _cleaned(header[:period])
            parts = ((n, row[at : at + period]) for n, row in rows for at in range(0, len(row), period))
            rows = [(n, cleaned) for n, part in parts if (cleaned := _cleaned(part))]
        _name_columns(table, header)
        rows = _without_other_tables(rows, header, table, report)
        table.rows = _without_asides(rows, header, report)
        # A spreadsheet pads the header with empty cells as far as any row goes.
        padding = next(len(row) for place, row in given if place == number) - margin
        table.widen(min(padding, max((len(row) for _, row in table.rows), default=0)))
    else:
        table.rows = _without_asides(rows, None, report)
        table.widen(width - margin)
    return table


def _side_by_side(header: list[str]) -> int | None:
    """The width of each, if the header repeats a task's name and effort, as for two terms of a year."""
    found = [role(name) if name else None for name in header[:200]]
    efforts = [index for index, each in enumerate(found) if each in EFFORT]
    period = next((i - efforts[0] for i in efforts[1:] if header[i] == header[efforts[0]]), 0)
    named = any(each in (*NAMING, "", "term") for each in found[:period])
    repeats = all(each == found[index % period] for index, each in enumerate(found)) if period else False
    return period if named and repeats else None


def _name_columns(table: Table, header: list[str]) -> None:
    seen = set()
    for number, cell in enumerate(header, 1):
        name = " ".join(cell.split()) or f"column {number}"
        table.names.append(f"{name} ({number})" if name in seen else name)
        seen.add(name)
        if not cell:
            table.unnamed.add(name)
    if header[0] in ("", "Unnamed: 0") and "index" not in seen:
        # pandas numbers the rows in a first column with no name.
        table.names[0] = "index"


def _cleaned(row: Iterable[str]) -> list[str]:
    cleaned = [cell if type(cell) is Numeral else cell.strip() for cell in row]
    while cleaned and not cleaned[-1]:
        cleaned.pop()
    return cleaned


def _title(row: list[str]) -> str:
    lead, *rest = filter(None, row)
    title = rest[0] if len(rest) == 1 and plain(lead) in _TITLES else "" if rest else lead
    return "" if title.startswith(("#", "%")) else " ".join(title.split())[:200]


def _first_full_row(rows: list[NumberedRow]) -> int:
    """Titles and comments above a table fill one cell, or begin with "# "."""
    for index, (_, row) in enumerate(rows[:HEADER_WITHIN]):
        if sum(map(bool, row)) > 1 and not row[0].startswith(("# ", "% ")):
            return index
    return 0


def _looks_headed(rows: list[NumberedRow], choices: Choices) -> bool:
    head, body = rows[0][1], [row for _, row in rows[1:200]]
    named = (choices.source, choices.target, choices.task, choices.predecessors, choices.weight)
    if any(
        str(name).casefold() in map(str.casefold, head) for name in named if name and not str(name).isdigit()
    ):
        return True
    below = {cell for row in body for cell in row}
    if not body or any(cell in below for cell in head if cell) or any(map(cells.is_number, head)):
        return False
    if matching(head, _KNOWN_WORDS) or list(map(role, head)) == ["name"]:
        return True
    for index, cell in enumerate(head[:200]):
        column = [row[index] for row in body if index < len(row) and row[index]]
        if column and cell and not cells.is_amount(cell) and all(map(cells.is_number, column)):
            return True
    return False


def _without_other_tables(
    rows: list[NumberedRow], header: list[str], table: Table, report: Report
) -> list[NumberedRow]:
    """Rows go on under the same header again, also with other columns beside. Any other table is left out."""
    kept: list[NumberedRow] = []
    skipped: list[NumberedRow] = []
    titles: list[NumberedRow] = []
    balance, numeric, seen = Counter[int](), list[int](), set[str]()
    order: list[int | None] | None = None
    ours, titled = True, False
    for number, row in rows:
        # What was a cell of the table above is no column's name.
        fresh = seen and seen.isdisjoint(row)
        if row == header or (fresh and _is_other_header(row, numeric, titled or number in table.blanks)):
            order = None if row == header else _same_columns(header, row)
            if titled and ours and kept and len(header) > 2:
                titles.append(kept.pop())
            ours = row == header or order is not None
            if not ours:
                skipped.append((number, row))
        elif not ours:
            skipped.append((number, row))
        elif (
            own := _cleaned([row[i] if i is not None and i < len(row) else "" for i in order])
            if order
            else row
        ):
            kept.append((number, own))
            seen.update(filter(None, own))
            if len(kept) < 50:
                balance.update(
                    {i: 1 if cells.is_number(cell) else -1 for i, cell in enumerate(own[:50]) if cell}
                )
                numeric = list(+balance)
        filled = len(row) - row.count("")
        titled = filled == 1 or (filled == 2 and 0 in numeric and cells.is_wordy(row[0]))
    if titles:
        title = quote(next(filter(None, titles[0][1])))
        report.note(f"{title} is taken for the title of the table under it ({table.unit} {titles[0][0]})")
    if skipped:
        start = quote(", ".join(filter(None, skipped[0][1])))
        size = some(len(skipped), "row of another table is", "rows of another table are")
        report.note(f"{size} skipped ({table.unit} {skipped[0][0]}: {start})")
    return kept


def _is_other_header(row: list[str], numeric: list[int], apart: bool) -> bool:
    """Signs of one: a gap above, words where the table has numbers, and names that columns often have."""
    words = [row[i] for i in numeric if i < len(row) and row[i] and cells.is_wordy(row[i])]
    wordy = bool(words) and not any(map(cells.is_unknown, words))
    if not (apart or wordy) or sum(map(bool, row)) < 2 or any(map(cells.is_number, row)):
        return False
    if vocabulary.end_pair(row, loosely=False) or (apart and wordy and cells.is_wordy("".join(row))):
        return True
    known = [each for each in known_roles(row) if each not in ("start", "finish")]
    common = len(known) > 2 or bool(matching(row, ("id", "name", "resource")))
    return apart + wordy + min(len(known), 2) > 2 and (wordy or common)


def _same_columns(header: list[str], other: list[str]) -> list[int | None] | None:
    """Where the other header has each column, if it has all that say what a task or an arc is."""
    alike = all(role(one) in ("", role(two)) for one, two in zip(header, other, strict=False))
    if alike and len(header) == len(other) and any(role(name) in EFFORT for name in header):
        return list(range(len(header)))
    places = {plain(name): index for index, name in reversed(list(enumerate(other))) if name}
    vital = vocabulary.end_pair(header, loosely=False) or [
        name for name in header if role(name) in ("name", "credits", "work", "duration")
    ]
    if len(vital) < 2 or any(plain(name) not in places for name in vital):
        return None
    return [places.get(plain(name)) for name in header]


def _without_asides(rows: list[NumberedRow], header: list[str] | None, report: Report) -> list[NumberedRow]:
    """Leave out comments, rulers, and a closing row of totals."""
    kept, asides = [], []
    for number, row in rows:
        lead = row[0] or next(filter(None, row))
        if lead[0] in "-:=" and all(re.fullmatch(r"[-=:]{3,}|", cell) for cell in row):
            continue
        if lead.startswith("# ") and not any(row[1:]):
            asides.append((number, lead))
        else:
            kept.append((number, row))
    for index in range(len(kept) - 1, max(len(kept) - 4, 0), -1):
        lead, *rest = filter(None, kept[index][1])
        is_sum = plain(lead) in TOTALS and all(map(cells.is_number, rest))
        if is_sum and sum(lead in row for _, row in kept) == 1 and len(rest) + 1 < len(header or kept[0][1]):
            asides.append((kept.pop(index)[0], lead))
    if asides:
        skipped = some(len(asides), "row of comments or totals is", "rows of comments or totals are")
        report.note(f"{skipped} skipped (row {asides[0][0]}: {quote(asides[0][1])})")
    return kept
