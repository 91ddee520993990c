"""Files of walks as people keep them: a walk in each row or column, or a log with a row for each step.

The graph's own names tell the cells that hold vertices from those that hold people, times and titles.
`cells` makes clean rows, `header` finds the row that names the columns, `layouts` works out how the walks are
laid out, and `logs` sorts the rows of a log into walks.
"""

import os
from collections import Counter

from solver.analysis.observations import Observation
from solver.analysis.walk_files.cells import SAMPLE_ROWS, WalkCells, WalkRow
from solver.analysis.walk_files.header import split_off_header
from solver.analysis.walk_files.layouts import WalkTable
from solver.errors import InputError
from solver.formats.choices import Ambiguous, Choices, Report, some
from solver.formats.decoding import decode
from solver.formats.disk import PathLike, read_bytes
from solver.formats.tables import workbook
from solver.model.instance import Instance


def read_walks(path: PathLike, instance: Instance, choices: Choices, report: Report) -> list[Observation]:
    """The walks in a file. `report` notes how it was understood, and errors begin with its name."""
    data = read_bytes(path)
    cells = WalkCells(instance)
    try:
        if workbook.is_workbook(data):
            rows = workbook.rows_of(data, choices, report)
        else:
            rows = cells.split(decode(data, choices, report))
        return _observations(cells.cleaned(rows), cells, report)
    except Ambiguous as error:
        raise Ambiguous(f"{os.fspath(path)}: {error}", *error.choices) from None
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None


def read_walks_with_note(path: PathLike, instance: Instance) -> tuple[list[Observation], str]:
    """The walks in a file, and one message that says how many they are and how it was understood."""
    report = Report()
    walks = read_walks(path, instance, Choices(), report)
    count = some(len(walks), "walk", "walks")
    return walks, f"{count}: {'; '.join(note.text for note in report.notes)}"


def _observations(rows: list[WalkRow], cells: WalkCells, report: Report) -> list[Observation]:
    if not rows:
        raise InputError("the file holds no walk")
    header, rows = split_off_header(rows, cells, report)
    sample = [cell for row in rows[:SAMPLE_ROWS] for cell in row.cells]
    cells.finder.prefer_kind_of([piece for cell in sample for piece in cells.pieces(cell)])

    body = [row for row in rows if row.cells != header]  # Files that were pasted together repeat it.
    walks, layout = WalkTable(header, body, cells, report).walks()
    if not walks:
        raise InputError("the file holds no walk")
    report.note(f"read as {layout}")

    times_seen: Counter[str] = Counter()
    observed = []
    for name, mentions in walks:
        times_seen[name] += 1
        if times_seen[name] > 1:
            name = f"{name} ({times_seen[name]})"
        observed.append(cells.finder.observation(name, mentions))
    return observed
