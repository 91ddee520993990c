"""The rows and cells of a file of walks, and the vertices that a cell mentions."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

from solver.analysis.observations import Mention, VertexFinder, ending_in
from solver.errors import InputError
from solver.formats.meaning.cells import is_blank, name_in
from solver.formats.tables import delimited
from solver.model.indexed import IndexedGraph
from solver.model.instance import Instance

SAMPLE_ROWS = 1_000
_SAMPLE_CHARACTERS = 20_000

_ARROW = r"-+>|=+>|>+|[→⟶⇒➔➜]"
_SEPARATORS = (_ARROW, ";", r"\|", ",", r"\s-\s|–", r"\s+", "-")
"""What may stand between the vertices within one cell. The first at which the cell reads as a walk wins."""
_COMMENT_OR_RULE = r"# |//|[-=:#]{3,}"
# The colon in a time of day follows no name.
_NAME_AND_WALK = r"([^:>→]*)(?:(?<!\d):|: )\s*(.+)"

WrittenWalk = tuple[str, list[Mention]]
"""Whose walk it is, and the vertices as the file mentions them."""
SortKey = tuple[int, float]
"""A kind of value and the value. Numbers sort before dates, and dates before anything else."""
NUMBER, DATE, UNREADABLE = range(3)


class WalkRow(NamedTuple):
    """A row's cells, and its number in the file."""

    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        """The text in a column, which is empty past the end of the row."""
        return cell_at(self.cells, column)

    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]

    def mention(self, text: str) -> Mention:
        """A vertex as this row mentions it."""
        return Mention(f"row {self.number}", text)


def cell_at(cells: Sequence[str], column: int) -> str:
    """The text in a column, which is empty past the last cell."""
    if column < len(cells):
        return cells[column]
    return ""


def time_in(text: str) -> SortKey | None:
    """The time that a text gives: a number, perhaps after a word, or a date that begins with its year."""
    number = re.fullmatch(r"[^\W\d]* ?(\d{1,20}(?:[.,]\d+)?)", text)
    if number:
        return NUMBER, float(number[1].replace(",", "."))
    try:
        return DATE, datetime.fromisoformat(text.replace("/", "-")).timestamp()
    except (ValueError, OverflowError, OSError):
        return None


class WalkCells:
    """What the cells of a file mean on one graph."""

    def __init__(self, instance: Instance) -> None:
        self._place_in_order = {name: v for v, name in enumerate(IndexedGraph(instance).ids)}
        self.finder = VertexFinder(instance)
        self._pieces: dict[str, list[str]] = {}

    def is_vertex(self, text: str) -> bool:
        """Whether the whole text names a vertex."""
        return bool(self.finder.named(text))

    def is_start(self, text: str) -> bool:
        """Whether the whole text names the start."""
        return self.finder.start in self.finder.named(text)

    def place_in_order(self, text: str) -> int:
        """The place of the named vertex in topological order. A text that names none comes last."""
        places = (self._place_in_order[vertex] for vertex in self.finder.named(text))
        return min(places, default=len(self._place_in_order))

    def pieces(self, cell: str) -> list[str]:
        """The things that one cell lists. A leading "name:" is the first, and keeps its colon."""
        if cell not in self._pieces:
            self._pieces[cell] = self._cut(cell)
        return self._pieces[cell]

    def count_vertices(self, cell: str) -> int:
        """How many of the cell's pieces name a vertex."""
        return sum(self.is_vertex(piece) for piece in self.pieces(cell))

    def has_vertex(self, cell: str) -> bool:
        """Whether one of the cell's pieces names a vertex."""
        return self.count_vertices(cell) > 0

    def split(self, text: str) -> list[tuple[int, list[str]]]:
        """The numbered rows of a text, split at the delimiter that reveals the most vertices."""
        end_of_sample = text.find("\n", _SAMPLE_CHARACTERS)
        sample = text if end_of_sample < 0 else text[: end_of_sample + 1]

        usual = (delimited.delimiter_of(text) or "").strip(" ")
        candidates = f"{usual}\t;,|"
        # Names and remarks have spaces too, so those only count where most lines have nothing else.
        lines = [line for line in sample.splitlines() if line.strip()]
        punctuated = [line for line in lines if re.search("[\t;,|>→]", line)]
        if 2 * len(punctuated) < len(lines):
            candidates += " "
        best = max(candidates, key=lambda delimiter: self._vertices_revealed(sample, delimiter))
        return delimited.split(text, best)

    def cleaned(self, rows: Iterable[tuple[int, list[str]]]) -> list[WalkRow]:
        """The rows without comments and rules, and with no cell that is just a filler or an arrow."""
        tidy = (WalkRow(number, [self._cleaned_cell(cell) for cell in cells]) for number, cells in rows)
        return [row for row in tidy if self._has_content(row)]

    def _vertices_revealed(self, sample: str, delimiter: str) -> tuple[int, int]:
        """How many vertices the cells list at this delimiter, and how many cells are just one vertex."""
        try:
            cells = [cell.strip() for _, row in delimited.split(sample, delimiter) for cell in row]
        except InputError:
            return -1, 0
        return sum(map(self.count_vertices, cells)), sum(map(self.is_vertex, cells))

    def _cleaned_cell(self, cell: str) -> str:
        cell = name_in(cell.strip())
        if not self.is_vertex(cell) and (is_blank(cell) or re.fullmatch(_ARROW, cell)):
            return ""
        return cell

    def _has_content(self, row: WalkRow) -> bool:
        filled = row.filled()
        if not filled:
            return False
        return not re.match(_COMMENT_OR_RULE, filled[0]) or self.is_vertex(filled[0])

    def _cut(self, cell: str) -> list[str]:
        """The `pieces` of a cell. One that reads as a walk at no separator is a single piece."""
        if not cell:
            return []
        if self.is_vertex(cell):
            return [cell]
        cell = cell.strip("[] ")
        named = re.match(_NAME_AND_WALK, cell)
        if named and self.has_vertex(named[2]):
            return [f"{named[1]}:", *self.pieces(named[2])]
        for separator in _SEPARATORS:
            stripped = (part.strip(" '\"") for part in re.split(separator, cell))
            pieces = [piece for piece in stripped if piece]
            if self._reads_as_walk(pieces, separator):
                return pieces
        return [cell]

    def _reads_as_walk(self, pieces: list[str], separator: str) -> bool:
        """Whether enough pieces are vertices or endings: one between arrows, and otherwise most."""
        if len(pieces) < 2:
            return False
        known = sum(self.is_vertex(piece) or ending_in(piece) is not None for piece in pieces)
        if separator == _ARROW:
            return known > 0
        return 2 * known > len(pieces)
