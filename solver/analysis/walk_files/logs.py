"""A log of steps, with a row for each person and step, sorted into walks."""

from solver.analysis.walk_files.cells import WalkCells, WalkRow, WrittenWalk, time_in


class WalkLog:
    """The rows of a log. `vertex_columns` is the column of the vertex, or the two of an arc's ends."""

    def __init__(self, rows: list[WalkRow], vertex_columns: list[int], cells: WalkCells) -> None:
        self._rows = rows
        self._vertex_columns = vertex_columns
        self._cells = cells
        self._values: dict[int, list[str]] = {}
        """The filled cells of each of the other columns."""
        for c in range(max(len(row.cells) for row in rows)):
            if c not in vertex_columns:
                self._values[c] = [row.cell(c) for row in rows if row.cell(c)]

    def walks(self, headed_person: list[int], headed_time: list[int], has_header: bool) -> list[WrittenWalk]:
        """Each person's walks, given the columns whose headings speak of a person and of a time."""
        time_columns = [c for c in headed_time if self._values.get(c)]
        person_columns = self._person_columns(headed_person, time_columns)
        if not has_header:
            filled = [c for c, values in self._values.items() if values and c not in person_columns]
            time_columns = [c for c in filled if self._holds_times(c)]

        walks = []
        for name, rows in self._rows_by_person(person_columns).items():
            for walk in self._sorted_into_walks(rows, time_columns):
                mentions = [
                    row.mention(row.cell(c)) for row in walk for c in self._vertex_columns if row.cell(c)
                ]
                walks.append((name, mentions))
        return walks

    def _holds_times(self, column: int) -> bool:
        """Whether a column holds nothing but numbers and dates."""
        return all(time_in(value) for value in self._values.get(column, ()))

    def _groups_rows(self, column: int) -> bool:
        """Whether a column repeats a value or has gaps. If not, it numbers the rows and not people."""
        values = self._values.get(column, [])
        return len(set(values)) < len(values) or 0 < len(values) < len(self._rows)

    def _person_columns(self, headed: list[int], time_columns: list[int]) -> list[int]:
        """The columns that say whose step a row is, by the best evidence that there is."""
        unheaded = [c for c in self._values if self._groups_rows(c) and c not in time_columns]
        by_falling_likelihood = (
            [c for c in headed if self._groups_rows(c)],
            [c for c in headed if not self._holds_times(c)],
            [c for c in unheaded if not self._holds_times(c)][:1],
            [c for c in unheaded if len(set(self._values[c])) > 1][:1],
        )
        return next((columns for columns in by_falling_likelihood if columns), headed)

    def _rows_by_person(self, person_columns: list[int]) -> dict[str, list[WalkRow]]:
        """Each person's rows, under the first spelling of their name."""
        rows_of: dict[str, list[WalkRow]] = {}
        spellings: dict[str, str] = {}
        name = "walk"
        for row in self._rows:
            written = " ".join(row.cell(c) for c in person_columns if row.cell(c))
            if written:  # Under merged cells, only the first row has the name.
                name = spellings.setdefault(written.casefold(), written)
            if any(row.cell(c) for c in self._vertex_columns):
                rows_of.setdefault(name, []).append(row)
        return rows_of

    def _sorted_into_walks(self, rows: list[WalkRow], time_columns: list[int]) -> list[list[WalkRow]]:
        """One person's walks. The graph orders the rows whose times are equal or unreadable."""
        if not time_columns:
            return self._cut_at_start(rows)
        readable = [c for c in time_columns if all(time_in(row.cell(c)) for row in rows)]
        # Step numbers begin again with each walk, so sorting them all together would shuffle the walks.
        parts = [rows]
        if self._is_at_start(rows[0]):
            parts = self._cut_at_start(rows)
        walks = []
        for part in parts:
            in_turn = sorted(
                part, key=lambda row: ([time_in(row.cell(c)) for c in readable], self._place(row))
            )
            walks += self._cut_at_start(in_turn)
        return walks

    def _cut_at_start(self, rows: list[WalkRow]) -> list[list[WalkRow]]:
        """The rows as walks, with a new one wherever they come back to the start."""
        walks = [[rows[0]]]
        for row in rows[1:]:
            if self._is_at_start(row) and self._place(walks[-1][-1]) != self._place(row):
                walks.append([])
            walks[-1].append(row)
        return walks

    def _is_at_start(self, row: WalkRow) -> bool:
        return self._cells.is_start(row.cell(self._vertex_columns[0]))

    def _place(self, row: WalkRow) -> int:
        """The place of a row's vertex in topological order."""
        return self._cells.place_in_order(row.cell(self._vertex_columns[0]))
