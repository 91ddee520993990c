"""JSON that is a table at heart: a matrix, or records in a list, by their key or by column."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from solver.formats import exact_json, limits
from solver.formats.choices import Report, listing
from solver.formats.graphs.json_groups import as_groups, names_of, only_wrap, ungrouped
from solver.formats.graphs.json_search import levels
from solver.formats.meaning import vocabulary
from solver.formats.meaning.cells import Numeral
from solver.formats.meaning.roles import LINKS, role
from solver.formats.meaning.vocabulary import matching, plain
from solver.formats.raw import Fields, RawGraph
from solver.formats.tables import table
from solver.formats.tables.table import NumberedRow

_LINK_NAMES = vocabulary.PREDECESSORS + vocabulary.SUCCESSORS
# The words of an object that offers alternatives, such as {"or": ["a", "b"]}.
_ALTERNATIVE_WORDS = ("or", "any", "anyof", "oneof")
# The fields of an object that is one quantity, such as {"value": 2, "unit": "h"}.
_QUANTITY_FIELDS = ({"value", "unit"}, {"value", "units"})
_SAMPLED_RECORDS = 2000
_MOST_COLUMNS = 200
_LONGEST_PREFIX = 200


def of_matrix(data: Any) -> list[NumberedRow] | None:
    """The rows of a square of numbers and perhaps their names, or of a value for each pair of keys."""
    # A list of lists is taken for arcs, unless one of them would have an end that is null.
    if isinstance(data, list) and any(isinstance(row, list) and None in row[:2] for row in data):
        data = {"matrix": data}
    if not isinstance(data, dict) or matching(data, ("edges", "links", "arcs")):
        return None
    names, square = _names_and_square(data)
    if not square or any(isinstance(value, list | dict) for row in square for value in row):
        return None
    rows: list[NumberedRow] = [(0, ["", *map(_cell, names)])]
    for number, (name, values) in enumerate(zip(names, square, strict=True), 1):
        cells = ["null" if value is None else _cell(value) for value in values]
        rows.append((number, [_cell(name), *cells]))
    return rows


def of_records(data: Any, report: Report) -> list[NumberedRow] | None:
    """The rows of the outermost table in the data, or None if there is none."""
    exact_json.check_nesting({"": data})
    if isinstance(data, list):
        if records := _records(data, ""):
            return _rows(records)
        if data and all(isinstance(row, list) for row in data):
            limits.check_counts(len(data))
            return [(number, list(map(_cell, row))) for number, row in enumerate(data, 1)]
    # The key under which each value of a level stands, by the value's identity.
    keys: dict[int, str] = {}
    for level in levels(data):
        tables = []
        for value in level:
            records = _records(value, keys.get(id(value), ""))
            if records and _is_table(records):
                tables.append((value, records))
        if tables:
            return _rows(_best_table(tables, report))
        objects = [value for value in level if isinstance(value, dict)]
        keys = {id(inner): key for value in objects for key, inner in value.items()}
    return None


def of_linked_tasks(tasks: list[Any], raw: RawGraph) -> list[NumberedRow] | None:
    """The rows of tasks whose links are in a list apart, once both have been read as the graph `raw`."""
    if not all(isinstance(task, dict) for task in tasks) or not table.is_header(["id", *names_of(tasks)]):
        return None
    predecessors: dict[str, list[str]] = {name: [] for name in raw.vertices}
    for arc in raw.arcs:
        predecessors[arc.target].append(arc.source)
    records = [
        {"id": name, **fields, "linked predecessors": predecessors[name]}
        for name, fields in raw.vertices.items()
    ]
    return _rows(records)


def _names_and_square(data: Fields) -> tuple[list[Any], list[Any]]:
    """The names of a matrix's vertices, and its rows. Both are empty if the object holds no matrix."""
    if len(data) > 1 and all(isinstance(row, dict) and row.keys() == data.keys() for row in data.values()):
        return list(data), [[row[name] for name in data] for row in data.values()]
    lists = [value for value in data.values() if isinstance(value, list) and len(value) > 1]
    square: list[Any] = next(filter(_is_square, lists), [])
    for names in lists:
        if len(names) == len(square) and isinstance(names[0], str | dict):
            return names, square
    return list(range(len(square))), square


def _is_square(rows: list[Any]) -> bool:
    return all(isinstance(row, list) and len(row) == len(rows) for row in rows)


def _best_table(tables: list[tuple[Any, list[Fields]]], report: Report) -> list[Fields]:
    """The records to read, among tables that each come with the JSON value that holds them."""
    # Staff have names and hours too, so a table with links comes first.
    linked = [(holder, records) for holder, records in tables if matching(names_of(records), _LINK_NAMES)]
    holder, records = (linked or tables)[0]
    if len(tables) > 1:
        columns = listing(names_of(records), 4)
        report.note(f"the file holds {len(tables):,} tables, and one is read: {columns}")
    is_by_key = isinstance(holder, dict) and not as_groups(holder) and not _is_by_column(holder)
    if is_by_key:
        skipped = [key for key, value in holder.items() if not isinstance(value, dict)]
        if skipped:
            report.note(f"what is not a task is skipped: {listing(skipped, 3)}")
    return records


def _records(value: Any, name: str) -> list[Fields]:
    """The records that a list or an object holds, if any. `name` is the key under which it stands."""
    groups = as_groups(value)
    records = ungrouped(groups, name)
    if groups is value or records != groups:
        return records
    if isinstance(value, list):
        return []
    if _is_by_column(value):
        rows = _transposed(value)
        by_key = {key: row for key, row in rows.items() if isinstance(key, str)}
        keys_are_needless = matching(value, vocabulary.TASK_ID) or vocabulary.end_pair(list(value))
        if not by_key or keys_are_needless:
            return list(rows.values())
    else:
        by_key = {key: row for key, row in value.items() if isinstance(row, dict)}
        fields = names_of(by_key.values())
        # In {"a": {"next": 3}, "next": {}}, the inner names are vertices.
        fields_are_keys = 2 * sum(field in value for field in fields) >= len(fields)
        if 2 * len(by_key) < len(value) or fields_are_keys:
            return []
    key_field = "key" if any("id" in row for row in by_key.values()) else "id"
    records = [{key_field: key} | row for key, row in by_key.items()]
    if only_wrap(records):
        return []
    return ungrouped(records, name)


def _transposed(columns: Fields) -> dict[str | int, Fields]:
    """The rows of a table that is given by column, by their key or their index."""
    rows: dict[Any, Fields] = {}
    for name, column in columns.items():
        cells = column.items() if isinstance(column, dict) else enumerate(column)
        for key, cell in cells:
            rows.setdefault(key, {})[name] = cell
    return rows


def _is_by_column(data: Fields) -> bool:
    """Whether an object's fields are columns, as in {"duration": {"a": 1, "b": 2}, "after": {"b": ["a"]}}."""
    columns = list(data.values())
    if len(columns) > _MOST_COLUMNS or len(set(map(type, columns))) != 1:
        return False
    if not isinstance(columns[0], list | dict):
        return False
    if isinstance(columns[0], list) and len(set(map(len, columns))) > 1:
        return False
    if not table.is_header(["id", *data]):
        return False
    items = (item for column in columns for item in column)
    return not any(isinstance(item, dict) or str(item) in data for item in items)


def _is_table(records: list[Fields]) -> bool:
    """Whether the records have the fields of tasks or arcs, or a field that lists other records' names."""
    unbundled = [name for name, _ in _cells(records[0]) if "." not in name]
    if table.is_header(names_of(records)) or table.is_header(unbundled):
        return True
    values = [value for record in records[:_SAMPLED_RECORDS] for value in record.values()]
    texts = {value for value in values if isinstance(value, str)}
    first_items = (value[0] for value in values if isinstance(value, list) and value)
    return any(isinstance(item, str) and item in texts for item in first_items)


def _rows(records: list[Fields]) -> list[NumberedRow]:
    """A header, and a row for each record."""
    limits.check_counts(len(records))
    cells_by_record = [dict(_cells(record)) for record in records]
    header = names_of(cells_by_record)
    limits.check_cells(len(header) * len(records))
    rows = [(0, header)]
    for number, cells in enumerate(cells_by_record, 1):
        rows.append((number, [cells.get(name, "") for name in header]))
    return rows


def _cells(record: Fields, prefix: str = "") -> Iterator[tuple[str, str]]:
    """Each column of a record with its cell. An object inside gives columns such as "estimate.likely"."""
    for name, value in record.items():
        if isinstance(value, dict) and value.keys() in _QUANTITY_FIELDS:
            unit = value.get("unit", value.get("units"))
            yield prefix + name, f"{_cell(value['value'])} {_cell(unit)}"
        elif not isinstance(value, dict) or role(name) in LINKS:
            yield prefix + name, _cell(value)
        elif name == "fields" and record.keys().isdisjoint(value):
            yield from _cells(value, prefix)
        else:
            yield from _cells(value, f"{prefix}{name}."[-_LONGEST_PREFIX:])


def _cell(value: Any) -> str:
    """Any JSON value as the text of a cell. A list has a line for each item."""
    if isinstance(value, dict):
        return _object_cell(value)
    if isinstance(value, list):
        return "\n".join(map(_cell, value))
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        return Numeral(value)
    return "" if value is None else str(value)


def _object_cell(value: Fields) -> str:
    """The tasks that an object stands for: its alternatives, the one it names, its lists, or its keys."""
    lists = [inner for inner in value.values() if isinstance(inner, list)]
    words = (word for pair in value.items() for word in pair if type(word) is str)
    if lists and any(plain(word) in _ALTERNATIVE_WORDS for word in words):
        return " or ".join(_cell(lists).split("\n"))
    naming = matching(value, vocabulary.TASK_ID + vocabulary.TASK_NAME + vocabulary.SOURCE + _LINK_NAMES)
    if naming:
        return _cell(value[naming[0]])
    return _cell(lists or list(value))
