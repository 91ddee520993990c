"""T-Path's CSV: a row for each arc, with the vertices and the agent in the last column."""

import csv
import io
from collections.abc import Iterator
from typing import Any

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
_NAMES = ("source", "target", "key", "label", *_END_LABELS)


def claims(names: list[str]) -> bool:
    return REST in map(str.casefold, names)


def read(
    raw: RawGraph, records: list[tuple[int, Fields]], source: str, target: str, report: Report
) -> RawGraph:
    records = [(number, _fields(row)) for number, row in records]
    # Vertices come in the order of their first mention, so sorted rows are put back first.
    records.sort(key=lambda record: tie_rank(record[1].get(TIE_ORDER)))
    described = _declare(raw, records, report)
    columns = [name.casefold() if name.casefold() in _COLUMNS else name for name in (source, target)]
    for number, fields in records:
        ends = [fields.pop(name, "") for name in columns]
        if all(ends):
            for end in ends:
                if end not in raw.vertices:
                    raw.declare(end, described.get(end, {}), number)
            raw.connect(ends[0], ends[1], fields, number)
        elif len(filled := [cell for cell in (*ends, *fields.values()) if cell]) > 1:
            empty = quote(target if ends[0] else source)
            raise InputError(f"{raw.unit} {number}: the column {empty} is empty, and an arc needs both ends")
        elif filled:
            report.note(f"{raw.unit} {number} has a single cell and is skipped: {quote(filled[0])}")
    raw.fields["format"] = native.FORMAT
    return raw


def dumps(instance: Instance, delimiter: str = ",") -> str:
    """Exactly a row for each arc, so that any reader of edge lists gets the graph."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    labelled = any(vertex.label for vertex in instance.vertices)
    columns = (*_COLUMNS[:3], *_END_LABELS, *_COLUMNS[3:]) if labelled else _COLUMNS
    writer.writerow(columns)
    for row in _rows(instance):
        writer.writerow(_cell(name, row.get(name)) for name in columns)
    # Without a byte-order mark, Excel takes the text for a legacy code page.
    return text.getvalue() if text.getvalue().isascii() else "\ufeff" + text.getvalue()


def _rows(instance: Instance) -> Iterator[Fields]:
    """A vertex is described in the first row that names it. Those without arcs are spread over the rows."""
    flat = Flattened(instance)
    arcs = list(flat.arcs(numeric=True))
    named = dict.fromkeys(arc.plain[end] for arc in arcs for end in ("source", "target"))
    in_order = list(named) == [vertex.id for vertex in instance.vertices]
    described, labels, lone = {}, {}, []
    for place, vertex in enumerate(flat.vertices()):
        name = vertex.plain.pop("id")
        labels[name] = " ".join(str(vertex.plain.get("label", name)).split())
        details = vertex.nested() | ({} if in_order else {"place": place})
        if name not in named:
            lone.append({"id": name} | details)
        elif details:
            described[name] = details
    for index, arc in enumerate(arcs or [FlatItem({}, {})]):
        parts = {
            "graph": None if index else flat.graph().nested(),
            "source": described.pop(arc.plain.get("source"), None),
            "target": described.pop(arc.plain.get("target"), None),
            "vertices": lone[index :: len(arcs) or 1],
            "arc": arc.rest,
        }
        rest = {name: part for name, part in parts.items() if part}
        ends = {f"{end}_label": labels.get(arc.plain.get(end)) for end in ("source", "target")}
        yield arc.plain | ends | ({REST: pack(rest)} if rest else {})


def _cell(column: str, value: object) -> object:
    if column in _NAMES and isinstance(value, str):
        return f"'{value}" if value.startswith("'") or cells.RISKY_IN_SPREADSHEET.match(value) else value
    if column in native.MARKS:
        return "true" if value else "false"
    return 1 if value is None and column == "edit_cost" else value


def _fields(row: Fields) -> Fields:
    named = {name.casefold() if name.casefold() in _COLUMNS else name: cell for name, cell in row.items()}
    return {k: v.removeprefix("'") if k in _NAMES else v for k, v in named.items() if k not in _END_LABELS}


def _declare(raw: RawGraph, records: list[tuple[int, Fields]], report: Report) -> dict[str, Fields]:
    """Read the last column. Declare the vertices that have a place of their own, and describe all."""
    found: dict[str, tuple[int, Fields]] = {}
    for number, fields in records:
        if REST not in fields:
            continue
        place = f"{raw.unit} {number}"
        rest = unpack(fields.pop(REST), place)
        lone: Any = rest.pop("vertices", [])
        if not isinstance(lone, list) or not all(isinstance(part, dict) for part in (*rest.values(), *lone)):
            raise InputError(f"{place}: the {quote(REST)} column is damaged")
        raw.fields |= rest.get("graph", {})
        named = [(fields[end], rest[end]) for end in ("source", "target") if end in rest and end in fields]
        for name, details in (*named, *((str(details.pop("id", "")), details) for details in lone)):
            found.setdefault(name, (number, details))
        if "source" not in fields and "target" not in fields:
            fields.clear()
        elif "arc" in rest:
            fields[REST] = rest["arc"]
    if not raw.fields:
        report.note("the row that held the start, the goal, β and the reward is gone, so they are not set")
    places = {name: details.pop("place", None) for name, (_, details) in found.items()}
    for _, name in sorted((place, name) for name, place in places.items() if type(place) is int):
        raw.declare(name, found[name][1], found[name][0])
    return {name: details for name, (_, details) in found.items()}
