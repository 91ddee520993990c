"""Files of walks as people keep them: a walk in each row or column, or a log with a row for each step.

The graph's own names tell the cells that hold vertices from those that hold people, times and titles.
"""

import os
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from functools import cache
from itertools import zip_longest

from solver.analysis.observations import Observation, Stop, Vertices, ending_in
from solver.errors import InputError
from solver.formats.choices import Ambiguous, Choices, Report, some
from solver.formats.decoding import decode
from solver.formats.disk import PathLike, read_bytes
from solver.formats.meaning.cells import is_blank, name_in
from solver.formats.meaning.vocabulary import end_pair, plain
from solver.formats.tables import delimited, workbook
from solver.model.indexed import IndexedGraph
from solver.model.instance import Instance
from solver.model.numbers import quote

_Row = tuple[int, list[str]]
_Walks = list[tuple[str, list[Stop]]]

_ARROW = r"-+>|=+>|>+|[→⟶⇒➔➜]"
_SEPARATORS = (_ARROW, ";", r"\|", ",", r"\s-\s|–", r"\s+", "-")
_PERSON = re.compile(
    r"(first|last|full|sur)?(person|student|user|participant|learner|agent|subject|case|employee|who|name|"
    r"email|session|attempt)?(id|name|no|number)?"
)
_ORDER = re.compile(
    r"(step|order|seq|sequence|position|index|time|timestamp|date|datetime|when|week|day)(no|number)?"
)
_VERTEX = re.compile(r"(vertex|node|state|task|activity|milestone|event|location|page)(id|name)?")
_WHOLE = re.compile(r"walks?|paths?|routes?|traces?|trajectory|steps|vertices|nodes")
_SAMPLE_SIZE, _SAMPLE_ROWS = 20_000, 1_000
_MOST_NAME_CELLS = 3


def read_walks(path: PathLike, instance: Instance, choices: Choices, report: Report) -> list[Observation]:
    """Errors begin with the file's name. `report` notes how the file was understood."""
    data, reader = read_bytes(path), _Reader(instance, report)
    try:
        if workbook.is_workbook(data):
            return reader.read(workbook.rows_of(data, choices, report))
        return reader.read(reader.split(decode(data, choices, report)))
    except Ambiguous as error:
        raise Ambiguous(f"{os.fspath(path)}: {error}", *error.choices) from None
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None


def read_noting(path: PathLike, instance: Instance) -> tuple[list[Observation], str]:
    """The walks, and one message that says how many they are and how the file was understood."""
    walks = read_walks(path, instance, Choices(), report := Report())
    count = some(len(walks), "walk", "walks")
    return walks, f"{count}: {'; '.join(note.text for note in report.notes)}"


def _cell(row: Sequence[str], column: int) -> str:
    return row[column] if column < len(row) else ""


def _moment(text: str) -> tuple[int, float] | None:
    """A number, perhaps after a word, or a date that begins with its year."""
    if number := re.fullmatch(r"[^\W\d]* ?(\d{1,20}(?:[.,]\d+)?)", text):
        return 0, float(number[1].replace(",", "."))
    try:
        return 1, datetime.fromisoformat(text.replace("/", "-")).timestamp()
    except (ValueError, OverflowError, OSError):
        return None


class _Reader:
    def __init__(self, instance: Instance, report: Report) -> None:
        self._rank = {name: v for v, name in enumerate(IndexedGraph(instance).ids)}
        self._vertices, self._report = Vertices(instance), report
        self._named: Callable[[str], list[str]] = self._vertices.named
        self._pieces: Callable[[str], list[str]] = cache(self._cut)

    def split(self, text: str) -> list[_Row]:
        """At the delimiter that lays bare the most vertices."""

        def score(delimiter: str) -> tuple[int, int]:
            try:
                cells = [cell.strip() for _, row in delimited.split(sample, delimiter) for cell in row]
            except InputError:
                return -1, 0
            return sum(map(self._count, cells)), sum(bool(self._named(cell)) for cell in cells)

        sample = text[: text.find("\n", _SAMPLE_SIZE) + 1 or None]
        # Names and remarks have spaces too, so those only count where most lines have nothing else.
        lines = list(filter(str.strip, sample.splitlines()))
        spaced = 2 * sum(bool(re.search("[\t;,|>→]", line)) for line in lines) < len(lines)
        usual = (delimited.delimiter_of(text) or "").strip(" ") or "\t"
        return delimited.split(text, max(f"{usual}\t;,|{' ' * spaced}", key=score))

    def read(self, rows: list[_Row]) -> list[Observation]:
        rows = [(number, list(map(self._cleaned, row))) for number, row in rows]
        rows = [(number, row) for number, row in rows if self._says_something(row)]
        if not rows:
            raise InputError("the file holds no walk")
        header, rows = self._header(rows)
        self._vertices.suit(
            piece for _, row in rows[:_SAMPLE_ROWS] for cell in row for piece in self._pieces(cell)
        )
        walks, layout = self._walks(header, [(n, row) for n, row in rows if row != header])
        if not walks:
            raise InputError("the file holds no walk")
        self._report.note(f"read as {layout}")
        seen: Counter[str] = Counter()
        observed = []
        for name, stops in walks:
            seen[name] += 1
            observed.append(self._vertices.observation(name + f" ({seen[name]})" * (seen[name] > 1), stops))
        return observed

    def _cleaned(self, cell: str) -> str:
        cell = name_in(cell.strip())
        return "" if not self._named(cell) and (is_blank(cell) or re.fullmatch(_ARROW, cell)) else cell

    def _says_something(self, row: list[str]) -> bool:
        lead = next(filter(None, row), "")
        return bool(lead) and (not re.match(r"# |//|[-=:#]{3,}", lead) or bool(self._named(lead)))

    def _cut(self, cell: str) -> list[str]:
        """The vertices that one cell lists, after any "name:"."""
        if not cell or self._named(cell):
            return [cell] if cell else []
        cell = cell.strip("[] ")
        # The colon in a time of day follows no name.
        if (named := re.match(r"([^:>→]*)(?:(?<!\d):|: )\s*(.+)", cell)) and self._count(named[2]):
            return [f"{named[1]}:", *self._pieces(named[2])]
        for separator in _SEPARATORS:
            pieces = [piece for part in re.split(separator, cell) if (piece := part.strip(" '\""))]
            strange = sum(not self._named(piece) and not ending_in(piece) for piece in pieces)
            if len(pieces) > 1 and (
                strange < len(pieces) if separator == _ARROW else 2 * strange < len(pieces)
            ):
                return pieces
        return [cell]

    def _count(self, cell: str) -> int:
        return sum(bool(self._named(piece)) for piece in self._pieces(cell))

    def _starts(self, text: str) -> bool:
        return self._vertices.start in self._named(text)

    def _header(self, rows: list[_Row]) -> tuple[list[str], list[_Row]]:
        """Of the rows above the first walk, the likeliest to name the columns; and the rows under it."""

        def known(row: list[str]) -> int:
            words = (plain(cell) for cell in row if cell and not self._named(cell))
            return sum(
                any(kind.fullmatch(word) for kind in (_PERSON, _ORDER, _VERTEX, _WHOLE)) for word in words
            )

        def walks(row: list[str]) -> bool:
            return any(map(self._count, row)) and known(row) <= any(map(self._starts, row))

        first = next((i for i, (_, row) in enumerate(rows) if walks(row)), None)
        if first is None:
            number, row = rows[min(1, len(rows) - 1)]
            raise InputError(
                f"row {number}: no vertex of the graph is in {quote(', '.join(filter(None, row)))}"
            )
        first = next((i for i in range(first) if re.search("->|→", "".join(rows[i][1]))), first)
        if not first:
            return [], rows
        widths = [sum(map(bool, row)) for _, row in rows[: first + 1]]
        best = max(range(first), key=lambda i: (widths[i] > 1, known(rows[i][1])))
        # A row with a misspelt vertex is no header, though: its other cells come again below.
        below = {
            cell for _, row in rows[first : first + _SAMPLE_ROWS] if row != rows[best][1] for cell in row
        }
        if not known(rows[best][1]) and below.intersection(filter(None, rows[best][1])):
            return [], rows[best:]
        is_title = widths[best] == 1 < widths[first]
        first = best + 1 if widths[best] > 1 else first
        if first > 1 or not known(rows[0][1]):
            above = some(first, "row above the walks is", "rows above the walks are")
            self._report.note(f"{above} taken as a heading: {quote(', '.join(filter(None, rows[0][1])))}")
        return [] if is_title else rows[best][1], rows[first:]

    def _walks(self, header: list[str], rows: list[_Row]) -> tuple[_Walks, str]:
        words, columns = list(map(plain, header)), range(max(len(row) for _, row in rows))

        def headed(kind: re.Pattern[str]) -> list[int]:
            return [c for c in columns if _cell(words, c) and kind.fullmatch(words[c])]

        def cells(column: int) -> list[str]:
            return [cell for _, row in rows[:_SAMPLE_ROWS] if (cell := _cell(row, column))]

        people, orders = headed(_PERSON), headed(_ORDER)
        held = [c for c in columns if 2 * sum(map(bool, map(self._count, cells(c)))) >= max(1, len(cells(c)))]
        held = [c for c in held if c not in people] or held or headed(_VERTEX) or list(columns)
        people = [c for c in people if c not in held]
        top = [cell for cell in rows[0][1] if cell]
        if len(rows) > 1 and len(top) > 1 and all(map(self._starts, top)) and not people:
            return self._by_column(header, rows), "a walk in each column"
        if (pair := end_pair(header)) and set(ends := list(map(header.index, pair))) <= set(held):
            return self._log(header, rows, ends, people, orders), "a log of the arcs taken"
        # Under "step 1, step 2, …, grade", the walk is in the columns that are named alike.
        stems = [re.sub(r"\d", "", word) for word in words]
        stem = Counter(_cell(stems, c) for c in held).most_common(1)[0][0]
        narrowings = headed(_VERTEX), headed(_WHOLE), [c for c in held if c not in orders], held
        singles = (found[0] for only in narrowings if len(found := [c for c in held if c in only]) == 1)
        if stems.count(stem) > 1:
            walked = [c for c in columns if _cell(stems, c) == stem or (c > held[0] and not _cell(stems, c))]
            walked = sorted(set(walked) - set(people), key=lambda c: _moment(_cell(words, c)) or (2, c))
        elif (column := next(singles, None)) is None or (
            not header and all(map(self._starts, cells(column)))
        ):
            walked = [c for c in columns if c not in people and (c >= held[0] or not header)]
        elif column in headed(_WHOLE) or any(self._count(cell) > 1 for cell in cells(column)):
            walked = [column, *columns[len(header) :]] if header else list(columns)
        else:
            return self._log(header, rows, [column], people, orders), "a log with a row for each step"
        return list(self._by_row(rows, walked, people or columns[: min(walked)])), "a walk in each row"

    def _by_column(self, header: list[str], rows: list[_Row]) -> _Walks:
        columns = zip_longest(*([(f"row {n}", cell) for cell in row] for n, row in rows), fillvalue=("", ""))
        walks = [[stop for stop in column if stop[1]] for column in columns]
        return [(_cell(header, c) or f"column {c + 1}", walk) for c, walk in enumerate(walks) if walk]

    def _by_row(
        self, rows: list[_Row], walked: list[int], people: Sequence[int]
    ) -> Iterator[tuple[str, list[Stop]]]:
        leads = [next(filter(None, row)) for _, row in rows]
        all_named = len(rows) > 1 and not any(map(self._count, leads))
        for number, row in rows:
            names = [_cell(row, c) for c in people]
            pieces = [piece for c in walked for piece in self._pieces(_cell(row, c))]
            # Whatever comes before the start, or before a colon, is the person.
            marks = (i + p.endswith(":") for i, p in enumerate(pieces) if self._starts(p) or p.endswith(":"))
            lead = next(marks, int(all_named))
            lead = lead if lead <= _MOST_NAME_CELLS and not names else 0
            name = " ".join(filter(None, names + pieces[:lead])).removesuffix(":")
            if pieces[lead:]:
                yield name or f"row {number}", [(f"row {number}", piece) for piece in pieces[lead:]]
            else:
                self._report.note(f"row {number} has no walk, and is skipped")

    def _log(
        self, header: list[str], rows: list[_Row], held: list[int], people: list[int], orders: list[int]
    ) -> _Walks:
        others = [c for c in range(max(len(row) for _, row in rows)) if c not in held]
        filled = {c: [cell for _, row in rows if (cell := _cell(row, c))] for c in others}
        orders = [c for c in orders if filled.get(c)]
        # A column in which no value is repeated numbers the rows, not the people.
        repeating = [
            c for c in others if len(set(filled[c])) < len(filled[c]) or 0 < len(filled[c]) < len(rows)
        ]
        unordered = [c for c in repeating if c not in orders]
        wordy = [c for c in unordered if not all(map(_moment, filled[c]))]
        counting = [c for c in unordered if len(set(filled[c])) > 1]
        persons = [c for c in people if c in repeating or not all(map(_moment, filled.get(c, ())))]
        people = [c for c in persons if c in repeating] or persons or (wordy or counting)[:1] or people
        if not orders and not header:
            orders = [c for c in others if c not in people and filled[c] and all(map(_moment, filled[c]))]
        logs: dict[str, list[_Row]] = {}
        spellings: dict[str, str] = {}
        name = "walk"
        for number, row in rows:
            # Under merged cells, only the first row has the name.
            if written := " ".join(filter(None, (_cell(row, c) for c in people))):
                name = spellings.setdefault(written.casefold(), written)
            if any(_cell(row, c) for c in held):
                logs.setdefault(name, []).append((number, row))
        return [
            (name, [(f"row {n}", row[c]) for n, row in run for c in held if _cell(row, c)])
            for name, log in logs.items()
            for run in self._runs(log, held[0], orders)
        ]

    def _runs(self, log: list[_Row], column: int, orders: list[int]) -> list[list[_Row]]:
        """One person's walks. The graph orders the rows whose times are equal or unreadable."""

        def rank(row: _Row) -> int:
            return min(
                map(self._rank.__getitem__, self._named(_cell(row[1], column))), default=len(self._rank)
            )

        def cut(log: list[_Row]) -> list[list[_Row]]:
            runs: list[list[_Row]] = [[]]
            for row in log:
                if runs[-1] and self._starts(_cell(row[1], column)) and rank(runs[-1][-1]) != rank(row):
                    runs.append([])
                runs[-1].append(row)
            return runs

        if not orders:
            return cut(log)
        readable = [c for c in orders if all(_moment(_cell(row, c)) for _, row in log)]
        # Step numbers begin again with each walk, so sorting them all together would shuffle the walks.
        parts = cut(log) if self._starts(_cell(log[0][1], column)) else [log]
        return [
            run
            for part in parts
            for run in cut(sorted(part, key=lambda row: ([_moment(row[1][c]) for c in readable], rank(row))))
        ]
