"""A table with a row for each arc, or for each vertex and its neighbours."""

import re
import unicodedata
from collections import Counter

from solver.errors import InputError
from solver.formats.choices import Report, listing, some
from solver.formats.meaning import cells, vocabulary
from solver.formats.raw import RawGraph
from solver.formats.tables.shape import MOST_COLUMNS, Table
from solver.model.numbers import quote

_SAMPLE = 2000


def read(raw: RawGraph, table: Table, source: str, target: str, report: Report) -> RawGraph:
    records = table.records()
    names = dict.fromkeys(
        name for _, fields in records[:100] for name in fields if name not in (source, target)
    )
    kinds = vocabulary.matching(names, vocabulary.KIND)
    for name in vocabulary.matching(names, ("beta", "β", "reward")):
        # A column with a single value speaks of the agent, not of the arcs.
        if len(values := {fields[name] for _, fields in records if name in fields}) == 1:
            raw.fields[name] = values.pop()
            for _, fields in records:
                fields.pop(name, None)
    strays = []
    for number, fields in records:
        ends = [cells.name_in(fields.pop(name, "")) for name in (source, target)]
        if not all(ends):
            filled = [cell for cell in (*ends, *fields.values()) if cell]
            if len(filled) > 1:
                empty = target if ends[0] else source
                raise InputError(
                    f"{raw.unit} {number}: the column {quote(empty)} is empty, and an arc needs both ends"
                )
            strays += [(number, cell) for cell in filled]
            continue
        for kind in kinds:
            if (direction := fields.get(kind, "").casefold()) in ("directed", "undirected"):
                raw.undirected += direction == "undirected"
                del fields[kind]
        for end in ends:
            raw.mention(end, number)
        raw.connect(ends[0], ends[1], fields, number)
    if strays:
        rows = some(len(strays), "row with a single cell is", "rows with a single cell are")
        report.note(f"{rows} skipped ({raw.unit} {strays[0][0]}: {quote(strays[0][1])})")
    others = [name for name in table.names[:MOST_COLUMNS] if name not in (source, target)]
    if unused := [name for name in others if _names_vertices(table, name, (source, target), raw)]:
        report.note(f"no arcs are made from {listing(unused, 4)}, where vertices seem to be named", "target")
    _note_odd_names(raw, report)
    return raw


def lists_neighbours(table: Table) -> bool:
    """Whether each row is a vertex and then all that it leads to, rather than an arc and its attributes."""
    rows = [row for _, row in table.rows]
    if table.headed or len({row[0] for row in rows}) < len(rows) or len(table.names) < 3:
        return False
    named = {cell for row in rows for cell in row[:2]}
    further = [cell for row in rows for cell in row[2:] if cell]
    if all(map(cells.is_number, further)):
        # A third number is a weight, and so are more if every row has as many.
        ragged = len(table.names) > 3 and len(set(map(len, rows))) > 2
        return ragged and all(map(str.isdigit, (*named, *further)))
    return 2 * sum(cell in named for cell in further) > len(further) and not any(
        row[0] in row[1:] for row in rows
    )


def read_neighbours(raw: RawGraph, table: Table, report: Report) -> RawGraph:
    for number, row in table.rows:
        source, *targets = (cells.name_in(cell) for cell in row if cell)
        for name in (source, *targets):
            raw.mention(name, number)
        for target in targets:
            raw.connect(source, target, {}, number)
    report.note("each row is read as a vertex, and then those that its arcs lead to", "reverse")
    _note_odd_names(raw, report)
    return raw


def _names_vertices(table: Table, name: str, ends: tuple[str, str], raw: RawGraph) -> bool:
    """Whether the column mostly names vertices other than its row's own two."""
    rows = zip(*(table.cells(column, _SAMPLE) for column in (name, *ends)), strict=True)
    filled = [(cell, own) for cell, *own in rows if cell]
    counts = vocabulary.plain(name).rstrip("0123456789") not in vocabulary.TARGET
    others = [cell for cell, own in filled if cell not in own and not (counts and cells.is_number(cell))]
    return 2 * sum(cell in raw.vertices for cell in others) > len(filled)


def _note_odd_names(raw: RawGraph, report: Report) -> None:
    def loosely(name: str) -> str:
        return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".0")

    counts = Counter(map(loosely, raw.vertices))
    if alike := next((name for name, count in counts.items() if count > 1), None):
        names = [name for name in raw.vertices if loosely(name) == alike]
        report.note(f"{listing(names)} are spelled almost alike, and are kept as different vertices")
    if broken := next((name for name in raw.vertices if "\n" in name), None):
        place = f"{raw.unit} {raw.vertex_places[broken]}"
        report.note(f"{place}: the name {quote(broken)} runs over several lines; check its quotation marks")
    lists = ((name, re.split(r" ?[,;|] ?", name)) for name in raw.vertices)
    if joint := next(
        (name for name, parts in lists if parts[1:] and all(map(raw.vertices.__contains__, parts))), None
    ):
        report.note(f"{quote(joint)} looks like a list of vertices, and is read as one name", "predecessors")
