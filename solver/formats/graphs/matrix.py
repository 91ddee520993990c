"""Adjacency matrices: the cell in row a and column b is the weight of the arc from a to b.

Any table is tried as a matrix first, so most of this module is about not mistaking a list of arcs or of
tasks for one. A *word* is a cell in the form in which cells are compared; see `_word`.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from solver.formats import limits
from solver.formats.choices import Report, listing
from solver.formats.meaning import cells
from solver.formats.meaning.roles import EFFORT, LINKS, role
from solver.formats.meaning.vocabulary import plain
from solver.formats.raw import RawGraph
from solver.formats.tables import table
from solver.formats.tables.asides import TOTALS
from solver.formats.tables.table import NumberedRow
from solver.model.numbers import quote

# With one of these for "no arc", 0 is free to be a weight.
_INFINITIES = frozenset({"inf", "+inf", "infinity", "∞", "null", "-1", "-1.0"})
_TICKS = frozenset({"x", "true", "yes", "✓", "✔", "•", "●"})
# 0, 0.00, 0e+00, false, no, or a dot.
_ZERO = re.compile(r"-?0+(?:[.,]0*)?(?:e[+-]?0+)?|false|no|\.")
# A cell of a line such as the one under a Markdown table's header.
_RULER = re.compile(r"[-=:]{3,}|")
_MOST_TITLES = 5


class _Matrix(NamedTuple):
    """The names of the rows, those of the columns, and the rows without their names."""

    sources: list[str]
    targets: list[str]
    body: list[NumberedRow]


def as_tasks(rows: list[NumberedRow], report: Report) -> list[NumberedRow] | None:
    """The rows of tasks that have an effort and a matrix of links, with one column in the matrix's place.

    None if the rows are no such list.
    """
    rows = _trimmed(rows)
    if not rows:
        return None
    header_number, header = rows[0]
    if any(len(row) > len(header) for _, row in rows):
        return None
    body = [(number, row + [""] * (len(header) - len(row))) for number, row in rows[1:]]
    # The matrix is headed by what the first or the second column holds.
    for name_column in range(min(len(header), 2)):
        names = [row[name_column] for _, row in body]
        row_of = {name: index for index, name in enumerate(names)}
        matrix_columns = [column for column, title in enumerate(header) if title in row_of]
        other_columns = [column for column, title in enumerate(header) if title not in row_of]
        other_roles = {role(header[column]) for column in other_columns}
        if len(names) < 2 or len(matrix_columns) != len(names):
            continue
        if other_roles.isdisjoint(EFFORT) or not other_roles.isdisjoint(LINKS):
            continue
        marked_by_row = [
            [header[column] for column in matrix_columns if not _is_nothing(_word(row[column]))]
            for _, row in body
        ]
        # How far above the diagonal each mark is.
        offsets = [row_of[name] - index for index, marked in enumerate(marked_by_row) for name in marked]
        # A Gantt chart has the weeks 1, 2, 3 above the tasks 1, 2, 3, and marks on its diagonal.
        if 0 in offsets and names[0].isdigit():
            continue
        mostly_above = sum(offset > 0 for offset in offsets) > sum(offset < 0 for offset in offsets)
        order, links_title = ("before", "Successors") if mostly_above else ("after", "Predecessors")
        report.note(f"a mark in the matrix puts its row {order} its column")
        tasks = [(header_number, [*(header[column] or "Task" for column in other_columns), links_title])]
        for (number, row), name, marked in zip(body, names, marked_by_row, strict=True):
            links = "\n".join(other for other in marked if other != name)
            tasks.append((number, [*(row[column] for column in other_columns), links]))
        return tasks
    return None


def read(rows: list[NumberedRow], report: Report, *, unit: str = "row", marks: str = ".") -> RawGraph | None:
    """What a matrix says, or None if the rows are no matrix. `marks` are the possible decimal marks."""
    matrix = _find_matrix(_trimmed(rows), report)
    if matrix is None:
        return None
    sources, targets, body = matrix
    limits.check_cells(len(sources) * len(targets))
    totals = {names[-1] for names in (sources, targets) if plain(names[-1]) in TOTALS}
    no_arc = _words_for_no_arc(Counter(_word(cell) for _, row in body for cell in row), len(sources))
    raw = RawGraph(unit=unit, decimal_marks=marks)
    first_number, _ = body[0]
    for name in (*sources, *targets):
        if name not in totals:
            raw.mention(name, first_number)
    for source, (number, row) in zip(sources, body, strict=True):
        for target, cell in zip(targets, row, strict=False):
            word = _word(cell)
            if word in no_arc or source in totals or target in totals:
                continue
            # People cross out the diagonal, so only a number there is a loop.
            if source != target or _is_weight(word):
                raw.connect(source, target, {"weight": 1 if word in _TICKS else cell}, number)
    if "0" in no_arc:
        about_zero = "0 is no arc"
    else:
        about_zero = f"{quote(min(no_arc & _INFINITIES))} is no arc, and 0 is a weight"
    report.note(f"this is read as a matrix, with arcs from each row to the columns; {about_zero}", "reverse")
    if totals:
        report.note(f"the matrix's {listing(sorted(totals))} is skipped")
    if one_sided := sorted((set(sources) ^ set(targets)) - totals):
        report.note(f"only one side of the matrix has {listing(one_sided, 4)}")
    return raw


def _words_for_no_arc(words: Counter[str], size: int) -> set[str]:
    """The words that stand for no arc: 0, unless one such as "inf" does that more often."""
    infinities = words.keys() & _INFINITIES
    zeros_off_diagonal = words["0"] - size
    if infinities and sum(words[word] for word in infinities) >= zeros_off_diagonal:
        return infinities | set(filter(cells.is_blank, words))
    return {"0", *filter(_is_nothing, words)} - {"-1", "-1.0"}


def _trimmed(rows: list[NumberedRow]) -> list[NumberedRow]:
    """The rows without rulers, titles, a leading count of vertices, and empty columns on either side.

    There are none if the table is far too tall to be a matrix.
    """
    width = max((len(row) for _, row in rows), default=0)
    if len(rows) > 2 * width + _MOST_TITLES:
        return []
    rows = [(number, list(map(_stripped, row))) for number, row in rows]
    rows = [(number, row) for number, row in rows if not all(map(_RULER.fullmatch, row))]
    for _ in range(_MOST_TITLES):
        if rows and _is_title(rows[0][1]):
            del rows[0]
    filled_by_row = [[column for column, cell in enumerate(row) if cell] for _, row in rows]
    left = min((filled[0] for filled in filled_by_row), default=0)
    return [
        (number, row[left : filled[-1] + 1])
        for (number, row), filled in zip(rows, filled_by_row, strict=True)
    ]


def _stripped(cell: str) -> str:
    # `strip` would make a plain text even of a `cells.Numeral`, which has no spaces.
    return cell if cell == cell.strip() else cell.strip()


def _is_title(row: list[str]) -> bool:
    return sum(map(bool, row)) == 1 or row[0].startswith("# ")


def _find_matrix(rows: list[NumberedRow], report: Report) -> _Matrix | None:
    if matrix := _named_on_both_sides(rows):
        return matrix
    # There may be a row of captions above the names, if the corner below it is empty.
    if len(rows) > 1:
        _, second_row = rows[1]
        if not second_row[0]:
            matrix = _named_on_both_sides(rows[1:])
    return matrix or _bare_square(rows, report)


def _named_on_both_sides(rows: list[NumberedRow]) -> _Matrix | None:
    """The matrix that has the same names along its top and its side. The start or goal may be on one only."""
    if len(rows) < 2:
        return None
    _, header = rows[0]
    corner = header[0]
    sources = [cells.name_in(row[0]) for _, row in rows[1:]]
    body = [(number, row[1:]) for number, row in rows[1:]]
    width = max(len(row) for _, row in body)
    # Where spaces separate the cells, nothing stands in the corner.
    lacks_corner = corner in sources and width == len(header)
    targets = [cells.name_in(cell) for cell in (header if lacks_corner else header[1:])]
    targets = _spelled_like(targets, sources, any_case=not corner)
    if not _are_distinct_names(sources) or not _are_distinct_names(targets):
        return None

    shared = len(set(sources) & set(targets))
    sides_agree = len(sources) == len(targets) == shared
    least_shared = 2 if corner else 1
    if shared < least_shared or 2 * shared < max(len(sources), len(targets)) or width > len(targets):
        return None
    if all(map(cells.is_number, targets)):
        corner_is_data = cells.is_number(corner) and not lacks_corner
        if corner_is_data or not sides_agree:
            return None
    # Beside a corner such as "Task", a name may be on both sides by chance, as the estimates a and b are.
    if corner and not sides_agree and table.is_header(header):
        return None

    matrix = _Matrix(sources, targets, body)
    # This can only be a matrix, so a cell that is no number is left to be reported with its place.
    if not corner and shared > 1:
        return matrix
    values = _off_diagonal(matrix)
    return matrix if 5 * _count_misfits(values) < len(values) else None


def _spelled_like(targets: list[str], sources: list[str], *, any_case: bool) -> list[str]:
    """The names of the columns, each spelled like the row that has the same name in lower case.

    With `any_case`, the row may have the name in any letter case.
    """
    spellings = {name.casefold(): name for name in sources} if any_case else {}
    spellings |= {name: name for name in sources}
    return [spellings.get(name) or spellings.get(name.casefold(), name) for name in targets]


def _are_distinct_names(names: list[str]) -> bool:
    return "" not in names and len(set(names)) == len(names)


def _off_diagonal(matrix: _Matrix) -> list[str]:
    values = []
    for source, (_, row) in zip(matrix.sources, matrix.body, strict=True):
        values += [cell for target, cell in zip(matrix.targets, row, strict=False) if target != source]
    return values


def _bare_square(rows: list[NumberedRow], report: Report) -> _Matrix | None:
    """A square of numbers, with names on one side at most. It could be a list of arcs, so more must fit."""
    if not rows:
        return None
    _, first_row = rows[0]
    first_column = [row[0] for _, row in rows]
    names = []
    if len(first_row) == len(rows) - 1 and _count_misfits(first_row) and not table.is_header(first_row):
        names = first_row
        rows = rows[1:]
    elif len(first_row) == len(rows) + 1 and _count_misfits(first_column):
        names = first_column
        rows = [(number, row[1:]) for number, row in rows]
    square = [row for _, row in rows]
    size = len(square)
    if size < 2 or len(set(names)) < len(names):
        return None
    if any(len(row) != size or _count_misfits(row) for row in square):
        return None

    empty_diagonal = all(_is_nothing(_word(row[index])) for index, row in enumerate(square))
    binary = all(cell in ("0", "1") for row in square for cell in row)
    odd_as_arcs = _is_odd_as_arcs(square)
    if empty_diagonal:
        is_matrix = size > 3 or odd_as_arcs or bool(names)
    else:
        is_matrix = size > 2 and odd_as_arcs and binary
    if not is_matrix:
        if empty_diagonal or (size > 2 and odd_as_arcs):
            report.note("this is read as a list of arcs; if it is a matrix, name its rows and columns")
        return None
    names = names or [str(index) for index in range(size)]
    return _Matrix(names, names, rows)


def _is_odd_as_arcs(square: list[list[str]]) -> bool:
    """Whether a list of these arcs would have a loop, two that undo each other, or an end that is no id."""
    pairs = {(row[0], row[1]) for row in square}
    return any((target, source) in pairs or not (source + target).isdigit() for source, target in pairs)


def _word(cell: str) -> str:
    """A cell in lower case and with plain characters, and "0" for any way of writing zero."""
    word = unicodedata.normalize("NFKC", cell).casefold()
    return "0" if _ZERO.fullmatch(word) else word


def _is_nothing(word: str) -> bool:
    return word == "0" or word in _INFINITIES or cells.is_blank(word)


def _is_weight(word: str) -> bool:
    return cells.is_number(word) and not _is_nothing(word)


def _count_misfits(values: Sequence[str]) -> int:
    """How many of the cells no matrix would hold."""
    words = list(map(_word, values))
    misfits = {word for word in set(words) if not (word in _TICKS or _is_nothing(word) or _is_weight(word))}
    return sum(word in misfits for word in words)
