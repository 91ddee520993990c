"""T-Path's CSV: a row for each arc, with the vertices and the agent in the last column.

A cell of that column is a JSON object with any of these parts:

- "graph": the graph's own fields, in the first row;
- "source" and "target": the details of that vertex, in the first row that names it;
- "vertices": vertices that have no arc, spread over the rows;
- "arc": what the other columns cannot hold of the arc.

A vertex's details have its "place" in the order of vertices, unless that is the order of first mention.
"""

import csv
import io
from collections.abc import Iterator
from typing import Any, NamedTuple

from solver.errors import InputError
from solver.formats import native
from solver.formats.choices import Report
from solver.formats.meaning import cells
from solver.formats.own.flat import REST, FlatItem, Flattened, pack
from solver.formats.own.restore import unpack
from solver.formats.raw import TIE_ORDER, Fields, RawGraph, tie_rank
from solver.model.instance import Instance
from solver.model.numbers import quote

_COLUMNS = ("source", "target", "weight", "key", *native.MARKS, "edit_cost", "label", TIE_ORDER, REST)
# For people to read. The labels that count are in the last column.
_END_LABELS = ("source_label", "target_label")
_TEXT_COLUMNS = ("source", "target", "key", "label", *_END_LABELS)


class _VertexDetails(NamedTuple):
    """What the last column says of a vertex, and in which row."""

    row: int
    fields: Fields


def is_own_table(names: list[str]) -> bool:
    """Whether a table with these columns is one that T-Path wrote."""
    return REST in map(str.casefold, names)


def read(
    raw: RawGraph, records: list[tuple[int, Fields]], source: str, target: str, report: Report
) -> RawGraph:
    """Fill `raw` from the numbered rows, whose arcs have their ends in the columns `source` and `target`."""
    records = [(number, _row_fields(row)) for number, row in records]
    # Vertices come in the order of their first mention, so sorted rows are put back first.
    records.sort(key=lambda record: tie_rank(record[1].get(TIE_ORDER)))
    details = _read_last_column(raw, records)
    if not raw.fields:
        report.note("the row that held the start, the goal, β and the reward is gone, so they are not set")
    _declare_placed_vertices(raw, details)
    end_columns = [_column_name(source), _column_name(target)]
    for number, fields in records:
        ends = [fields.pop(column, "") for column in end_columns]
        if all(ends):
            for end in ends:
                if end not in raw.vertices:
                    raw.declare(end, details[end].fields if end in details else {}, number)
            raw.connect(ends[0], ends[1], fields, number)
            continue
        filled = [cell for cell in (*ends, *fields.values()) if cell]
        if len(filled) > 1:
            empty = quote(target if ends[0] else source)
            raise InputError(f"{raw.unit} {number}: the column {empty} is empty, and an arc needs both ends")
        if filled:
            report.note(f"{raw.unit} {number} has a single cell and is skipped: {quote(filled[0])}")
    raw.fields["format"] = native.FORMAT
    return raw


def dumps(instance: Instance, delimiter: str = ",") -> str:
    """The table's text. It has exactly a row for each arc, so any reader of edge lists gets the graph."""
    columns = list(_COLUMNS)
    if any(vertex.label for vertex in instance.vertices):
        after_weight = columns.index("weight") + 1
        columns[after_weight:after_weight] = _END_LABELS
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=delimiter, lineterminator="\n")
    writer.writerow(columns)
    for row in _rows(instance):
        writer.writerow(_cell(column, row.get(column)) for column in columns)
    text = buffer.getvalue()
    # Without a byte-order mark, Excel takes the text for a legacy code page.
    return text if text.isascii() else "\ufeff" + text


def _rows(instance: Instance) -> Iterator[Fields]:
    """The cells of each row, by column. A graph with no arcs has one row, with only the last column."""
    flat = Flattened(instance)
    arcs = list(flat.arcs(numeric=True))
    mentioned = dict.fromkeys(arc.plain[end] for arc in arcs for end in ("source", "target"))
    needs_places = list(mentioned) != [vertex.id for vertex in instance.vertices]
    labels = {}
    unwritten_details = {}
    isolated = []
    for place, vertex in enumerate(flat.vertices()):
        name = vertex.plain.pop("id")
        labels[name] = " ".join(str(vertex.plain.get("label", name)).split())
        details = dict(vertex.nested())
        if needs_places:
            details["place"] = place
        if name in mentioned:
            unwritten_details[name] = details
        else:
            isolated.append({"id": name} | details)

    arcs = arcs or [FlatItem({}, {})]
    for index, arc in enumerate(arcs):
        source = arc.plain.get("source")
        target = arc.plain.get("target")
        parts = {
            "graph": flat.graph().nested() if index == 0 else None,
            "source": unwritten_details.pop(source, None),
            "target": unwritten_details.pop(target, None),
            "vertices": isolated[index :: len(arcs)],
            "arc": arc.rest,
        }
        row = arc.plain | {"source_label": labels.get(source), "target_label": labels.get(target)}
        if rest := {name: part for name, part in parts.items() if part}:
            row[REST] = pack(rest)
        yield row


def _cell(column: str, value: object) -> object:
    if column in _TEXT_COLUMNS and isinstance(value, str):
        # An apostrophe tells a spreadsheet to leave the text alone.
        if value.startswith("'") or cells.RISKY_IN_SPREADSHEET.match(value):
            return f"'{value}"
        return value
    if column in native.MARKS:
        return "true" if value else "false"
    if column == "edit_cost" and value is None:
        return 1
    return value


def _column_name(header: str) -> str:
    """One of T-Path's own columns in any letter case, or else the header as it is."""
    folded = header.casefold()
    return folded if folded in _COLUMNS else header


def _row_fields(row: Fields) -> Fields:
    """The cells of a row that count, without the apostrophes that `_cell` put in."""
    fields = {}
    for header, cell in row.items():
        column = _column_name(header)
        if column not in _END_LABELS:
            fields[column] = cell.removeprefix("'") if column in _TEXT_COLUMNS else cell
    return fields


def _read_last_column(raw: RawGraph, records: list[tuple[int, Fields]]) -> dict[str, _VertexDetails]:
    """Give the graph and the arcs their parts of the last column. Returns the vertices' parts, by id."""
    details: dict[str, _VertexDetails] = {}
    for number, fields in records:
        if REST not in fields:
            continue
        place = f"{raw.unit} {number}"
        parts = unpack(fields.pop(REST), place)
        isolated: Any = parts.pop("vertices", [])
        is_whole = isinstance(isolated, list) and all(
            isinstance(part, dict) for part in (*parts.values(), *isolated)
        )
        if not is_whole:
            raise InputError(f"{place}: the {quote(REST)} column is damaged")
        raw.fields |= parts.get("graph", {})
        for end in ("source", "target"):
            if end in parts and end in fields:
                details.setdefault(fields[end], _VertexDetails(number, parts[end]))
        for vertex in isolated:
            name = str(vertex.pop("id", ""))
            details.setdefault(name, _VertexDetails(number, vertex))
        if "source" not in fields and "target" not in fields:
            fields.clear()
        elif "arc" in parts:
            fields[REST] = parts["arc"]
    return details


def _declare_placed_vertices(raw: RawGraph, details: dict[str, _VertexDetails]) -> None:
    placed = []
    for name, vertex in details.items():
        place = vertex.fields.pop("place", None)
        if type(place) is int:
            placed.append((place, name))
    for _, name in sorted(placed):
        raw.declare(name, details[name].fields, details[name].row)
