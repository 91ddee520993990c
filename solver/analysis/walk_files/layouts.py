"""How the walks are laid out in a table: one in each row, one in each column, or as a log."""

import re
from collections import Counter
from collections.abc import Sequence

from solver.analysis.walk_files.cells import (
    SAMPLE_ROWS,
    UNREADABLE,
    WalkCells,
    WalkRow,
    WrittenWalk,
    cell_at,
    time_in,
)
from solver.analysis.walk_files.header import PERSON_HEADING, TIME_HEADING, VERTEX_HEADING, WALK_HEADING
from solver.analysis.walk_files.logs import WalkLog
from solver.formats.choices import Report
from solver.formats.meaning.vocabulary import end_pair, plain

_MOST_PIECES_OF_A_NAME = 3


class WalkTable:
    """The rows under a header, which may be empty, and what their columns seem to hold."""

    def __init__(self, header: list[str], rows: list[WalkRow], cells: WalkCells, report: Report) -> None:
        self._header = header
        self._rows = rows
        self._cells = cells
        self._report = report
        self._words = [plain(heading) for heading in header]
        self._columns = range(max(len(row.cells) for row in rows))
        self._time_columns = self._headed(TIME_HEADING)
        self._vertex_columns = self._find_vertex_columns()
        self._person_columns = [c for c in self._headed(PERSON_HEADING) if c not in self._vertex_columns]

    def walks(self) -> tuple[list[WrittenWalk], str]:
        """The walks, and their layout in words."""
        if self._has_walk_in_each_column():
            return self._walks_by_column(), "a walk in each column"
        ends = self._columns_of_arc_ends()
        if ends:
            return self._walks_in_log(ends), "a log of the arcs taken"

        walk_columns = self._columns_named_alike()
        if walk_columns is None:
            column = self._single_vertex_column()
            if column is None:
                walk_columns = self._columns_from_first_vertex()
            elif self._holds_whole_walks(column):
                walk_columns = self._with_overflow(column)
            else:
                return self._walks_in_log([column]), "a log with a row for each step"
        return self._walks_by_row(walk_columns), "a walk in each row"

    def _headed(self, heading: re.Pattern[str]) -> list[int]:
        """The columns that have this kind of heading."""
        return [c for c in self._columns if cell_at(self._words, c) and heading.fullmatch(self._words[c])]

    def _sample(self, column: int) -> list[str]:
        """The filled cells near the top of a column."""
        cells = (row.cell(column) for row in self._rows[:SAMPLE_ROWS])
        return [cell for cell in cells if cell]

    def _is_mostly_vertices(self, column: int) -> bool:
        sample = self._sample(column)
        return bool(sample) and 2 * sum(map(self._cells.has_vertex, sample)) >= len(sample)

    def _find_vertex_columns(self) -> list[int]:
        """The columns that hold vertices: by their cells, or else by their headings, or else all."""
        by_cells = [c for c in self._columns if self._is_mostly_vertices(c)]
        people = self._headed(PERSON_HEADING)
        not_people = [c for c in by_cells if c not in people]
        for columns in (not_people, by_cells, self._headed(VERTEX_HEADING)):
            if columns:
                return columns
        return list(self._columns)

    def _has_walk_in_each_column(self) -> bool:
        top = self._rows[0].filled()
        if len(self._rows) < 2 or len(top) < 2 or self._person_columns:
            return False
        return all(self._cells.is_start(cell) for cell in top)

    def _columns_of_arc_ends(self) -> list[int]:
        """Two columns of vertices with headings such as "from" and "to", if there are such."""
        pair = end_pair(self._header)
        if pair:
            ends = [self._header.index(heading) for heading in pair]
            if all(c in self._vertex_columns for c in ends):
                return ends
        return []

    def _columns_named_alike(self) -> list[int] | None:
        """The walk's columns under a header such as "step 1, step 2, grade", by their numbers; or None."""
        stems = [re.sub(r"\d", "", word) for word in self._words]
        [(stem, _)] = Counter(cell_at(stems, c) for c in self._vertex_columns).most_common(1)
        if stems.count(stem) < 2:
            return None
        columns = []
        for c in self._columns:
            is_unnamed_overflow = c > self._vertex_columns[0] and not cell_at(stems, c)
            if (cell_at(stems, c) == stem or is_unnamed_overflow) and c not in self._person_columns:
                columns.append(c)
        return sorted(columns, key=lambda c: time_in(cell_at(self._words, c)) or (UNREADABLE, c))

    def _single_vertex_column(self) -> int | None:
        """The one column that holds the walks or their steps, if headings or cells single one out."""
        not_times = [c for c in self._vertex_columns if c not in self._time_columns]
        for likely in (
            self._headed(VERTEX_HEADING),
            self._headed(WALK_HEADING),
            not_times,
            self._vertex_columns,
        ):
            found = [c for c in self._vertex_columns if c in likely]
            if len(found) == 1:
                only_begins_walks = not self._header and all(
                    map(self._cells.is_start, self._sample(found[0]))
                )
                if only_begins_walks:
                    return None
                return found[0]
        return None

    def _columns_from_first_vertex(self) -> list[int]:
        """The walk's columns when it is spread over several. Without a header, any may be one."""
        first = self._vertex_columns[0] if self._header else 0
        return [c for c in self._columns[first:] if c not in self._person_columns]

    def _holds_whole_walks(self, column: int) -> bool:
        if column in self._headed(WALK_HEADING):
            return True
        return any(self._cells.count_vertices(cell) > 1 for cell in self._sample(column))

    def _with_overflow(self, column: int) -> list[int]:
        """A column of whole walks, and those past the header, into which a walk with commas has spilled."""
        if not self._header:
            return list(self._columns)
        return [column, *self._columns[len(self._header) :]]

    def _walks_in_log(self, vertex_columns: list[int]) -> list[WrittenWalk]:
        log = WalkLog(self._rows, vertex_columns, self._cells)
        return log.walks(self._person_columns, self._time_columns, has_header=bool(self._header))

    def _walks_by_column(self) -> list[WrittenWalk]:
        walks = []
        for c in self._columns:
            mentions = [row.mention(row.cell(c)) for row in self._rows if row.cell(c)]
            if mentions:
                walks.append((cell_at(self._header, c) or f"column {c + 1}", mentions))
        return walks

    def _walks_by_row(self, walk_columns: list[int]) -> list[WrittenWalk]:
        name_columns: Sequence[int] = self._person_columns
        if not name_columns:
            name_columns = self._columns[: min(walk_columns)]
        first_cells = (row.filled()[0] for row in self._rows)
        all_named = len(self._rows) > 1 and not any(map(self._cells.has_vertex, first_cells))

        walks = []
        for row in self._rows:
            pieces = [piece for c in walk_columns for piece in self._cells.pieces(row.cell(c))]
            if name_columns:
                name_parts = [row.cell(c) for c in name_columns]
            else:
                length = self._length_of_name(pieces, all_named)
                if length > _MOST_PIECES_OF_A_NAME:
                    length = 0
                name_parts = pieces[:length]
                pieces = pieces[length:]
            if not pieces:
                self._report.note(f"row {row.number} has no walk, and is skipped")
                continue
            name = " ".join(part for part in name_parts if part).removesuffix(":")
            walks.append((name or f"row {row.number}", [row.mention(piece) for piece in pieces]))
        return walks

    def _length_of_name(self, pieces: list[str], all_named: bool) -> int:
        """How many of a row's first pieces name the person: those up to a colon, or before the start."""
        for i, piece in enumerate(pieces):
            if piece.endswith(":"):
                return i + 1
            if self._cells.is_start(piece):
                return i
        return 1 if all_named else 0
