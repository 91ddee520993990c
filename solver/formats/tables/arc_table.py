"""A table with a row for each arc, or for each vertex and its neighbours."""

import re
import unicodedata
from collections import Counter

from solver.errors import InputError
from solver.formats.choices import Report, listing, some
from solver.formats.meaning import cells, vocabulary
from solver.formats.meaning.fields import SAMPLE_SIZE
from solver.formats.meaning.settings import AGENT_NUMBER_WORDS
from solver.formats.raw import Fields, RawGraph
from solver.formats.tables.grid import MOST_COLUMNS, Table
from solver.model.numbers import quote


def read(raw: RawGraph, table: Table, source: str, target: str, report: Report) -> RawGraph:
    """Add an arc for each row, between the vertices in the columns `source` and `target`."""
    records = table.records()
    filled_columns = dict.fromkeys(name for _, fields in records[:100] for name in fields)
    attributes = [name for name in filled_columns if name not in (source, target)]
    _move_agent_columns(raw, [fields for _, fields in records], attributes)
    kinds = vocabulary.matching(attributes, vocabulary.KIND)
    lone_cells = []
    for number, fields in records:
        u = cells.name_in(fields.pop(source, ""))
        v = cells.name_in(fields.pop(target, ""))
        if not u or not v:
            filled = [cell for cell in (u, v, *fields.values()) if cell]
            if len(filled) > 1:
                empty = target if u else source
                raise InputError(
                    f"{raw.unit} {number}: the column {quote(empty)} is empty, and an arc needs both ends"
                )
            lone_cells += [(number, cell) for cell in filled]
            continue
        for kind in kinds:
            # Gephi gives each arc's direction as its "Type".
            direction = fields.get(kind, "").casefold()
            if direction == "undirected":
                raw.undirected += 1
            if direction in ("directed", "undirected"):
                del fields[kind]
        raw.mention(u, number)
        raw.mention(v, number)
        raw.connect(u, v, fields, number)
    if lone_cells:
        number, cell = lone_cells[0]
        rows = some(len(lone_cells), "row with a single cell is", "rows with a single cell are")
        report.note(f"{rows} skipped ({raw.unit} {number}: {quote(cell)})")
    others = [name for name in table.names[:MOST_COLUMNS] if name not in (source, target)]
    if unused := [name for name in others if _names_vertices(table, name, (source, target), raw)]:
        report.note(f"no arcs are made from {listing(unused, 4)}, where vertices seem to be named", "target")
    _note_odd_names(raw, report)
    return raw


def _move_agent_columns(raw: RawGraph, rows: list[Fields], names: list[str]) -> None:
    """A column such as "beta" with a single value speaks of the agent, so it becomes a field of the graph."""
    for name in vocabulary.matching(names, AGENT_NUMBER_WORDS):
        values = {row[name] for row in rows if name in row}
        if len(values) == 1:
            raw.fields[name] = values.pop()
            for row in rows:
                row.pop(name, None)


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
    has_loops = any(row[0] in row[1:] for row in rows)
    return not has_loops and 2 * sum(cell in named for cell in further) > len(further)


def read_neighbours(raw: RawGraph, table: Table, report: Report) -> RawGraph:
    """Add an arc from each row's first vertex to each of its others."""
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
    rows = zip(*(table.cells(column, SAMPLE_SIZE) for column in (name, *ends)), strict=True)
    filled = [(cell, own) for cell, *own in rows if cell]
    numbers_are_amounts = vocabulary.plain(name).rstrip("0123456789") not in vocabulary.TARGET
    others = [
        cell
        for cell, own in filled
        if cell not in own and not (numbers_are_amounts and cells.is_number(cell))
    ]
    return 2 * sum(cell in raw.vertices for cell in others) > len(filled)


def _note_odd_names(raw: RawGraph, report: Report) -> None:
    """Point out the first of each kind of name that may be a mistake."""
    spellings = Counter(map(_loose_spelling, raw.vertices))
    repeated = [spelling for spelling, count in spellings.items() if count > 1]
    if repeated and repeated[0]:
        names = [name for name in raw.vertices if _loose_spelling(name) == repeated[0]]
        report.note(f"{listing(names)} are spelled almost alike, and are kept as different vertices")
    for name in raw.vertices:
        if "\n" in name:
            place = f"{raw.unit} {raw.vertex_places[name]}"
            report.note(f"{place}: the name {quote(name)} runs over several lines; check its quotation marks")
            break
    for name in raw.vertices:
        parts = re.split(r" ?[,;|] ?", name)
        if len(parts) > 1 and all(part in raw.vertices for part in parts):
            report.note(
                f"{quote(name)} looks like a list of vertices, and is read as one name", "predecessors"
            )
            break


def _loose_spelling(name: str) -> str:
    words = unicodedata.normalize("NFKC", name).casefold().split()
    return " ".join(words).removesuffix(".0")
