"""JSON that is a table at heart: a matrix, or records in a list, by their key or by column."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from solver.formats import exact_json, limits
from solver.formats.choices import Report, listing
from solver.formats.graphs.json_groups import as_groups, names_of, only_wrap, ungrouped
from solver.formats.graphs.node_link import levels
from solver.formats.meaning import vocabulary
from solver.formats.meaning.cells import Numeral
from solver.formats.meaning.roles import LINKS, role
from solver.formats.meaning.vocabulary import matching, plain
from solver.formats.raw import Fields, RawGraph
from solver.formats.tables import table
from solver.formats.tables.table import NumberedRow

_LINKS = vocabulary.PREDECESSORS + vocabulary.SUCCESSORS
_EITHER = ("or", "any", "anyof", "oneof")
_MEASURES = ({"value", "unit"}, {"value", "units"})
_SAMPLE = 2000


def of_matrix(data: Any) -> list[NumberedRow] | None:
    """An object with a square of numbers and perhaps their names, or with a value for each pair of keys."""
    # A list of arcs would have an end that is null.
    if isinstance(data, list) and any(isinstance(row, list) and None in row[:2] for row in data):
        data = {"matrix": data}
    if not isinstance(data, dict) or matching(data, ("edges", "links", "arcs")):
        return None
    names: list[Any] = list(data)
    if len(data) > 1 and all(isinstance(row, dict) and row.keys() == data.keys() for row in data.values()):
        square = [[row[name] for name in names] for row in data.values()]
    else:
        lists = [value for value in data.values() if isinstance(value, list) and len(value) > 1]
        square = next((v for v in lists if all(isinstance(r, list) and len(r) == len(v) for r in v)), [])
        named = (v for v in lists if len(v) == len(square) and isinstance(v[0], str | dict))
        names = next(named, list(range(len(square))))
    if not square or any(isinstance(value, list | dict) for row in square for value in row):
        return None
    rows = enumerate(zip(names, square, strict=True), 1)
    body = [(n, [_cell(name), *("null" if v is None else _cell(v) for v in row)]) for n, (name, row) in rows]
    return [(0, ["", *map(_cell, names)]), *body]


def of_records(data: Any, report: Report) -> list[NumberedRow] | None:
    exact_json.check_nesting({"": data})
    if isinstance(data, list) and (records := _records(data, "")):
        return _rows(records)
    if isinstance(data, list) and data and all(isinstance(row, list) for row in data):
        limits.check_counts(len(data))
        return [(number, list(map(_cell, row))) for number, row in enumerate(data, 1)]
    called: dict[int, str] = {}
    for level in levels(data):
        listed = ((value, _records(value, called.get(id(value), ""))) for value in level)
        found = [(value, records) for value, records in listed if records and _is_table(records)]
        # Staff have names and hours too, so a table with links comes first.
        found.sort(key=lambda each: not matching(names_of(each[1]), _LINKS))
        if found:
            holder, records = found[0]
            if len(found) > 1:
                report.note(
                    f"the file holds {len(found):,} tables, and one is read: {listing(names_of(records), 4)}"
                )
            keyed = isinstance(holder, dict) and not (as_groups(holder) or _is_by_column(holder))
            if keyed and (odd := [key for key, value in holder.items() if not isinstance(value, dict)]):
                report.note(f"what is not a task is skipped: {listing(odd, 3)}")
            return _rows(records)
        called = {id(part): key for value in level if isinstance(value, dict) for key, part in value.items()}
    return None


def of_linked_tasks(tasks: list[Any], raw: RawGraph) -> list[NumberedRow] | None:
    """A list of tasks with a separate list of their links, which has been read as the graph."""
    if not all(isinstance(task, dict) for task in tasks) or not table.is_header(["id", *names_of(tasks)]):
        return None
    before: dict[str, list[str]] = {name: [] for name in raw.vertices}
    for arc in raw.arcs:
        before[arc.target].append(arc.source)
    return _rows(
        [{"id": name, **own, "linked predecessors": before[name]} for name, own in raw.vertices.items()]
    )


def _records(value: Any, called: str) -> list[Fields]:
    groups = as_groups(value)
    if (records := ungrouped(groups, called)) != groups or groups is value:
        return records
    if isinstance(value, list):
        return []
    if _is_by_column(value):
        rows: dict[Any, Fields] = {}
        for name, column in value.items():
            for key, cell in column.items() if isinstance(column, dict) else enumerate(column):
                rows.setdefault(key, {})[name] = cell
        keyed = {key: row for key, row in rows.items() if isinstance(key, str)}
        if not keyed or matching(value, vocabulary.TASK_ID) or vocabulary.end_pair(list(value)):
            return list(rows.values())
    else:
        keyed = {key: row for key, row in value.items() if isinstance(row, dict)}
        names = names_of(list(keyed.values()))
        # In {"a": {"next": 3}, "next": {}}, the inner names are vertices.
        if 2 * len(keyed) < len(value) or 2 * sum(name in value for name in names) >= len(names):
            return []
    key_name = "key" if any("id" in row for row in keyed.values()) else "id"
    records = [{key_name: key} | row for key, row in keyed.items()]
    return [] if only_wrap(records) else ungrouped(records, called)


def _is_by_column(data: Fields) -> bool:
    """As in {"duration": {"a": 1, "b": 2}, "after": {"b": ["a"]}}."""
    columns = list(data.values())
    if (
        len(columns) > 200
        or len({type(column) for column in columns}) != 1
        or not isinstance(columns[0], list | dict)
    ):
        return False
    if isinstance(columns[0], list) and len(set(map(len, columns))) > 1:
        return False
    items = (item for column in columns for item in column)
    return table.is_header(["id", *data]) and not any(isinstance(i, dict) or str(i) in data for i in items)


def _is_table(records: list[Fields]) -> bool:
    """Under a name that T-Path does not know, a list of other records' names still shows itself."""
    bundled = [name for name, _ in _flat(records[0]) if "." not in name]
    if table.is_header(names_of(records)) or table.is_header(bundled):
        return True
    values = [value for row in records[:_SAMPLE] for value in row.values()]
    named = {value for value in values if isinstance(value, str)}
    return any(isinstance(v, list) and v and isinstance(v[0], str) and v[0] in named for v in values)


def _rows(records: list[Fields]) -> list[NumberedRow]:
    limits.check_counts(len(records))
    flat = [dict(_flat(row)) for row in records]
    names = names_of(flat)
    limits.check_cells(len(names) * len(flat))
    return [(0, names), *((n, [row.get(name, "") for name in names]) for n, row in enumerate(flat, 1))]


def _flat(record: Fields, prefix: str = "") -> Iterator[tuple[str, str]]:
    """An object inside a record gives columns such as "estimate.likely"."""
    for name, value in record.items():
        if isinstance(value, dict) and value.keys() in _MEASURES:
            yield prefix + name, " ".join(_cell(value[part]) for part in sorted(value, reverse=True))
        elif isinstance(value, dict) and role(name) not in LINKS:
            bundle = name == "fields" and record.keys().isdisjoint(value)
            yield from _flat(value, prefix if bundle else f"{prefix}{name}."[-200:])
        else:
            yield prefix + name, _cell(value)


def _cell(value: Any) -> str:
    """A list has a line for each item, and an object stands for the task that it names."""
    if isinstance(value, dict):
        named = matching(value, vocabulary.TASK_ID + vocabulary.TASK_NAME + vocabulary.SOURCE + _LINKS)
        lists = [inner for inner in value.values() if isinstance(inner, list)]
        if lists and any(
            plain(word) in _EITHER for pair in value.items() for word in pair if type(word) is str
        ):
            return " or ".join(_cell(lists).split("\n"))
        return _cell(value[named[0]] if named else lists or list(value))
    if isinstance(value, list):
        return "\n".join(map(_cell, value))
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        return Numeral(value)
    return "" if value is None else str(value)
