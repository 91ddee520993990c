"""The header of a file of walks: the words that name its columns, and the row that holds them."""

import re

from solver.analysis.walk_files.cells import SAMPLE_ROWS, WalkCells, WalkRow
from solver.errors import InputError
from solver.formats.choices import Report, some
from solver.formats.meaning.vocabulary import plain
from solver.model.numbers import quote

PERSON_HEADING = re.compile(
    r"(first|last|full|sur)?(person|student|user|participant|learner|agent|subject|case|employee|who|name|"
    r"email|session|attempt)?(id|name|no|number)?"
)
TIME_HEADING = re.compile(
    r"(step|order|seq|sequence|position|index|time|timestamp|date|datetime|when|week|day)(no|number)?"
)
VERTEX_HEADING = re.compile(r"(vertex|node|state|task|activity|milestone|event|location|page)(id|name)?")
WALK_HEADING = re.compile(r"walks?|paths?|routes?|traces?|trajectory|steps|vertices|nodes")
_HEADINGS = (PERSON_HEADING, TIME_HEADING, VERTEX_HEADING, WALK_HEADING)


def split_off_header(
    rows: list[WalkRow], cells: WalkCells, report: Report
) -> tuple[list[str], list[WalkRow]]:
    """The header, which is empty if there is none, and the rows that hold walks.

    Of the rows above the first walk, the header is the likeliest to name the columns.
    """
    first_walk = _first_walk(rows, cells)
    if first_walk == 0:
        return [], rows

    def likelihood(i: int) -> tuple[bool, int]:
        return len(rows[i].filled()) > 1, _count_headings(rows[i], cells)

    best = max(range(first_walk), key=likelihood)
    header = rows[best]
    if _count_headings(header, cells) == 0 and _recurs(header, rows[first_walk : first_walk + SAMPLE_ROWS]):
        return [], rows[best:]  # It is a walk with a misspelt vertex.

    has_one_cell = len(header.filled()) == 1
    body = first_walk if has_one_cell else best + 1
    if body > 1 or _count_headings(rows[0], cells) == 0:
        above = some(body, "row above the walks is", "rows above the walks are")
        report.note(f"{above} taken as a heading: {quote(', '.join(rows[0].filled()))}")
    is_title = has_one_cell and len(rows[first_walk].filled()) > 1
    if is_title:
        return [], rows[body:]
    return header.cells, rows[body:]


def _first_walk(rows: list[WalkRow], cells: WalkCells) -> int:
    """The index of the first row that holds a walk, or that has an arrow and so is meant to."""
    first = next((i for i, row in enumerate(rows) if _holds_walk(row, cells)), None)
    if first is None:
        example = rows[min(1, len(rows) - 1)]  # The top row may well be a header.
        raise InputError(
            f"row {example.number}: no vertex of the graph is in {quote(', '.join(example.filled()))}"
        )
    for i in range(first):
        if re.search("->|→", "".join(rows[i].cells)):
            return i
    return first


def _holds_walk(row: WalkRow, cells: WalkCells) -> bool:
    """Whether a row has a vertex and no heading. Beside the start, one heading may be a person's name."""
    if not any(cells.has_vertex(cell) for cell in row.cells):
        return False
    headings = _count_headings(row, cells)
    return headings == 0 or (headings == 1 and any(cells.is_start(cell) for cell in row.cells))


def _count_headings(row: WalkRow, cells: WalkCells) -> int:
    """How many of a row's cells are the usual words for a column."""
    words = (plain(cell) for cell in row.filled() if not cells.is_vertex(cell))
    return sum(any(heading.fullmatch(word) for heading in _HEADINGS) for word in words)


def _recurs(row: WalkRow, below: list[WalkRow]) -> bool:
    """Whether one of a row's cells comes again in a different row below it."""
    cells_below = {cell for other in below if other.cells != row.cells for cell in other.cells}
    return not cells_below.isdisjoint(row.filled())
