"""Rows under a header that are no part of its table: other tables, comments, rulers and totals."""

import re
from collections import Counter

from solver.formats.choices import Report, some
from solver.formats.meaning import cells, vocabulary
from solver.formats.meaning.roles import EFFORT, role
from solver.formats.meaning.vocabulary import matching, plain
from solver.formats.tables.grid import Table, first_filled, trimmed
from solver.formats.tables.headers import NumberedRow, known_roles
from solver.model.numbers import quote

TOTALS = frozenset(
    "total totals sum subtotal grandtotal summe gesamt totale totaal somme suma итого всего 合计".split()  # noqa: SIM905
)
_TOTALS_WITHIN = 3
# The rows and columns that are looked at to tell which columns hold numbers.
_SAMPLE = 50
# A cell of a line such as Markdown's |---|:--:|.
_RULER = re.compile(r"[-=:]{3,}|")

_ColumnOrder = list[int | None]
"""For each column of the first header, where a later header has it."""


def without_other_tables(
    rows: list[NumberedRow], header: list[str], table: Table, report: Report
) -> list[NumberedRow]:
    """The rows under this header, or under a later one with the same columns."""
    kept: list[NumberedRow] = []
    skipped: list[NumberedRow] = []
    titles: list[NumberedRow] = []
    seen_cells: set[str] = set()
    # By column, how many more numbers than other cells it has.
    numeric_lead = Counter[int]()
    numeric: list[int] = []
    order: _ColumnOrder | None = None
    in_our_table = True
    after_title = False
    for number, row in rows:
        # What was a cell of the table above is no column's name.
        all_new = bool(seen_cells) and seen_cells.isdisjoint(row)
        set_apart = after_title or number in table.blanks
        if row == header or (all_new and _is_other_header(row, numeric, set_apart)):
            if after_title and in_our_table and kept and len(header) > 2:
                titles.append(kept.pop())
            order = None if row == header else _same_columns(header, row)
            in_our_table = row == header or order is not None
            if not in_our_table:
                skipped.append((number, row))
        elif not in_our_table:
            skipped.append((number, row))
        elif ordered := _reordered(row, order):
            kept.append((number, ordered))
            seen_cells.update(filter(None, ordered))
            if len(kept) < _SAMPLE:
                numeric = _count_numbers(ordered, numeric_lead)
        filled = len(row) - row.count("")
        after_title = filled == 1 or (filled == 2 and 0 in numeric and cells.is_wordy(row[0]))
    _note_other_tables(titles, skipped, table.unit, report)
    return kept


def _count_numbers(row: list[str], numeric_lead: Counter[int]) -> list[int]:
    """Add a row to the count, and return the columns that have mostly numbers so far."""
    for index, cell in enumerate(row[:_SAMPLE]):
        if cell:
            numeric_lead[index] += 1 if cells.is_number(cell) else -1
    return [index for index, lead in numeric_lead.items() if lead > 0]


def _reordered(row: list[str], order: _ColumnOrder | None) -> list[str]:
    if not order:
        return row
    return trimmed(row[index] if index is not None and index < len(row) else "" for index in order)


def _note_other_tables(
    titles: list[NumberedRow], skipped: list[NumberedRow], unit: str, report: Report
) -> None:
    if titles:
        number, row = titles[0]
        report.note(
            f"{quote(first_filled(row))} is taken for the title of the table under it ({unit} {number})"
        )
    if skipped:
        number, row = skipped[0]
        size = some(len(skipped), "row of another table is", "rows of another table are")
        report.note(f"{size} skipped ({unit} {number}: {quote(', '.join(filter(None, row)))})")


def _is_other_header(row: list[str], numeric: list[int], set_apart: bool) -> bool:
    """Whether a row heads another table.

    The signs are a gap or a title above, words in the `numeric` columns, and names that columns often have.
    """
    words = [row[i] for i in numeric if i < len(row) and row[i] and cells.is_wordy(row[i])]
    words_for_numbers = bool(words) and not any(map(cells.is_unknown, words))
    if not (set_apart or words_for_numbers) or sum(map(bool, row)) < 2 or any(map(cells.is_number, row)):
        return False
    if vocabulary.end_pair(row, loosely=False):
        return True
    known = [each for each in known_roles(row) if each not in ("start", "finish")]
    if set_apart and words_for_numbers:
        return bool(known) or cells.is_wordy("".join(row))
    if len(known) < 2:
        return False
    return words_for_numbers or len(known) > 2 or bool(matching(row, ("id", "name", "resource")))


def _same_columns(header: list[str], other: list[str]) -> _ColumnOrder | None:
    """Where the other header has each column, if it has all that say what a task or an arc is."""
    same_roles = all(role(one) in ("", role(two)) for one, two in zip(header, other, strict=False))
    if same_roles and len(header) == len(other) and any(role(name) in EFFORT for name in header):
        return list(range(len(header)))
    indices: dict[str, int] = {}
    for index, name in enumerate(other):
        if name:
            indices.setdefault(plain(name), index)
    of_tasks = [name for name in header if role(name) in ("name", "credits", "work", "duration")]
    essential = vocabulary.end_pair(header, loosely=False) or of_tasks
    if len(essential) < 2 or any(plain(name) not in indices for name in essential):
        return None
    return [indices.get(plain(name)) for name in header]


def without_comments_and_totals(
    rows: list[NumberedRow], header: list[str] | None, report: Report
) -> list[NumberedRow]:
    """The rows without comments, rulers, and closing rows of totals."""
    kept = []
    skipped = []
    for number, row in rows:
        lead = row[0] or first_filled(row)
        if lead[0] in "-:=" and all(map(_RULER.fullmatch, row)):
            continue
        if lead.startswith("# ") and not any(row[1:]):
            skipped.append((number, lead))
        else:
            kept.append((number, row))
    for index in reversed(range(1, len(kept))[-_TOTALS_WITHIN:]):
        number, row = kept[index]
        if _is_total(row, kept, width=len(header or kept[0][1])):
            del kept[index]
            skipped.append((number, first_filled(row)))
    if skipped:
        number, lead = skipped[0]
        size = some(len(skipped), "row of comments or totals is", "rows of comments or totals are")
        report.note(f"{size} skipped (row {number}: {quote(lead)})")
    return kept


def _is_total(row: list[str], rows: list[NumberedRow], width: int) -> bool:
    """Whether it is a word such as "Total", which no other row has, and too few numbers to fill a row."""
    lead, *rest = filter(None, row)
    if plain(lead) not in TOTALS or not all(map(cells.is_number, rest)):
        return False
    return sum(lead in other for _, other in rows) == 1 and len(rest) + 1 < width
