"""The native file: node-link JSON that networkx opens as it is.

A *row* is the JSON object of the graph, of a vertex or of an arc. The other formats that T-Path writes are
made from these rows and read back through them, so a field is spelled here alone.
"""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any, TypeVar

from solver.errors import InputError
from solver.formats import exact_json, limits
from solver.model.instance import Arc, Instance, Point, Vertex, fresh_keys
from solver.model.numbers import MAX_EXPONENT, Number, exact, format_ratio, quote, to_json
from solver.model.settings import AGENT_SETTINGS, AgentSettings, BetaRange, exact_range
from solver.runtime.collector import collector_paused

FORMAT = "tpath"
VERSION = 1
RANGE = "beta_range"
PLAIN_SETTINGS = tuple(name for name in AGENT_SETTINGS if name != RANGE)
"""The agent's settings that are one value each. For the range of β, see `take_range`."""

# Any other field is unknown, and is kept in `extra`.
FILE_FIELDS = frozenset({"directed", "multigraph", "graph", "nodes", "edges"})
GRAPH_FIELDS = frozenset({"format", "version", "start", "goal", "title", "notes", *PLAIN_SETTINGS})
VERTEX_FIELDS = frozenset({"id", "label", "x", "y"})
ARC_FIELDS = frozenset(
    {"source", "target", "key", "weight", "auxiliary", "critical", "locked", "edit_cost", "label"}
)
MARKS = ("auxiliary", "critical", "locked")

JsonObject = dict[str, Any]
T = TypeVar("T")
_COORDINATE_LIMIT = 10.0 ** (MAX_EXPONENT + 1)
# Any other setting is written only if it is not the default, so that a new one changes no saved file.
_ALWAYS_WRITTEN = ("beta", "reward", "ties")
_DEFAULT_SETTINGS = AgentSettings()


def loads(text: str) -> Instance:
    """The instance in the text of a native file. Raises InputError, with the place, for any other text."""
    with collector_paused():
        return from_data(exact_json.parse(text))


def dumps(instance: Instance) -> str:
    """The text of the native file, with a line for each vertex and arc. An instance has only one."""
    limits.check_counts(len(instance.arcs), len(instance.vertices))
    encode = exact_json.encode
    ids = written_ids(instance)
    fields = ['"directed": true', '"multigraph": true', f'"graph": {encode(graph_row(instance))}']
    for name, value in instance.file_extra.items():
        if name not in FILE_FIELDS:
            fields.append(f"{encode(name)}: {encode(value)}")
    fields.append(_written_list("nodes", map(vertex_row, instance.vertices)))
    fields.append(_written_list("edges", (arc_row(arc, ids) for arc in instance.arcs)))
    return "{\n  " + ",\n  ".join(fields) + "\n}\n"


def is_native(data: object) -> bool:
    """Whether parsed JSON says that it is a T-Path graph."""
    if not isinstance(data, dict):
        return False
    graph = data.get("graph")
    return isinstance(graph, dict) and graph.get("format") == FORMAT


def refuse_schedule(data: object) -> None:
    """Raise InputError if parsed JSON is a T-Path schedule."""
    if isinstance(data, dict) and data.get("format") == "tpath-schedule":
        raise InputError("this is a schedule, not a graph; open it with `tpath schedule`, or in the window")


def check_version(version: object) -> None:
    """Raise InputError unless this T-Path reads that version of the format."""
    number = _field("version", exact, version)
    if number > VERSION:
        raise InputError(
            f"the file has version {number} of the format, and this T-Path reads up to version {VERSION}; "
            "open it with a newer T-Path"
        )
    if number != VERSION:
        raise InputError(f"there is no version {number} of the format")


def from_data(data: Any, arc_place: Callable[[int], str] | None = None) -> Instance:
    """The instance in parsed JSON. For messages, `arc_place` says where the arc with an index is."""
    if not is_native(data):
        refuse_schedule(data)
        raise InputError('not a T-Path file: it has no "graph" with "format": "tpath"')
    graph = data["graph"]
    check_version(graph.get("version", VERSION))
    if data.get("directed", True) is not True:
        raise InputError('"directed" must be true in a T-Path file')
    # networkx before 3.6 writes the arcs under "links".
    arcs_name = "links" if "links" in data and "edges" not in data else "edges"
    for name in ("nodes", arcs_name):
        if not isinstance(data.get(name), list):
            raise InputError(f'the file needs a list called "{name}"')
    nodes = data["nodes"]
    edges = data[arcs_name]
    limits.check_counts(len(edges), len(nodes))
    _give_keys(edges)
    known_weights: dict[object, Number] = {}
    given = {name: as_written(graph[name]) for name in PLAIN_SETTINGS if graph.get(name) is not None}
    for name, convert in (("start", _id), ("goal", _id), ("title", _text), ("notes", _text)):
        if graph.get(name) is not None:
            given[name] = _field(name, convert, graph[name])
    extra = _unknown_fields(graph, GRAPH_FIELDS)
    return Instance(
        _read_rows(nodes, _vertex, "nodes"),
        _read_rows(edges, lambda row: _arc(row, known_weights), arcs_name, arc_place),
        **given,
        beta_range=take_range(extra),
        extra=extra,
        file_extra=_unknown_fields(data, FILE_FIELDS | {arcs_name}),
    )


def written_ids(instance: Instance) -> dict[str, str | int]:
    """How each vertex's id is written: as a number if it was read as one."""
    return {vertex.id: _written_id(vertex) for vertex in instance.vertices}


def graph_row(instance: Instance) -> JsonObject:
    """The row of the graph itself: its ends, its agent, its texts and its unknown fields."""
    row: JsonObject = {"format": FORMAT, "version": VERSION}
    for end, name in (("start", instance.start), ("goal", instance.goal)):
        row[end] = None if name is None else _written_id(instance.vertex[name])
    row |= _written_settings(instance.agent_settings)
    if instance.title:
        row["title"] = instance.title
    if instance.notes:
        row["notes"] = instance.notes
    if instance.beta_range:
        row[RANGE] = list(map(_written_beta, instance.beta_range))
        if instance.extra.get(RANGE) is not None:
            row[f"imported_{RANGE}"] = instance.extra[RANGE]
    return _with_extra(row, instance.extra, GRAPH_FIELDS)


def vertex_row(vertex: Vertex) -> JsonObject:
    """The row of a vertex, without the fields that are not set."""
    row: JsonObject = {"id": _written_id(vertex)}
    if vertex.label is not None:
        row["label"] = vertex.label
    if vertex.x is not None:
        row["x"] = _written_coordinate(vertex.x)
    if vertex.y is not None:
        row["y"] = _written_coordinate(vertex.y)
    return _with_extra(row, vertex.extra, VERTEX_FIELDS)


def arc_row(arc: Arc, ids: Mapping[str, str | int]) -> JsonObject:
    """The row of an arc, without the fields that have their default. `ids` gives each id as written."""
    weight = _written_number(arc.weight)
    row: JsonObject = {"source": ids[arc.source], "target": ids[arc.target], "key": arc.key, "weight": weight}
    for mark in MARKS:
        if getattr(arc, mark):
            row[mark] = True
    if arc.edit_cost != 1:
        row["edit_cost"] = _written_number(arc.edit_cost)
    if arc.label is not None:
        row["label"] = arc.label
    if arc.bend:
        row["bend"] = _written_coordinate(arc.bend)
    if arc.route:
        row["route"] = [[_written_coordinate(x), _written_coordinate(y)] for x, y in arc.route]
    return _with_extra(row, arc.extra, ARC_FIELDS)


def as_written(value: Any) -> Any:
    """A setting from a file. A float becomes its digits, which are meant as they stand and get no warning."""
    return str(value) if isinstance(value, float) else value


def coordinate(value: object) -> float:
    """A coordinate, from any number or its text. Raises InputError."""
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        value = exact(value)
    if not -_COORDINATE_LIMIT < value < _COORDINATE_LIMIT:
        # This raises the error that names the limit. NaN gets here too.
        exact(value)
    return float(value)


def edit_cost(value: object) -> int:
    """An edit cost, from any number or its text. Raises InputError."""
    number = exact(value)
    if not isinstance(number, int) or number < 1:
        raise InputError(f"{quote(value)} is not a positive whole number")
    return number


def take_shape(extra: JsonObject) -> tuple[float, tuple[Point, ...]]:
    """Move an arc's bend and route out of `extra`. A field of that name and another form stays there."""
    bend = 0.0
    if _is_coordinate(extra.get("bend")):
        bend = float(extra.pop("bend"))
    if not _is_route(extra.get("route")):
        return bend, ()
    return bend, tuple((float(x), float(y)) for x, y in extra.pop("route"))


def take_range(extra: JsonObject) -> BetaRange | None:
    """Move the range of β out of `extra`. Older files may hold anything there, and that stays."""
    try:
        ends = exact_range(extra.get(RANGE))
    except InputError:
        return None
    del extra[RANGE]
    return ends


def _read_rows(
    rows: list[Any],
    convert: Callable[[JsonObject], T],
    list_name: str,
    place: Callable[[int], str] | None = None,
) -> tuple[T, ...]:
    """Convert each row of a list. An error is given the place of its row."""
    done: list[T] = []
    for row in rows:
        try:
            if not isinstance(row, dict):
                raise InputError(f"{quote(exact_json.encode(row))} is not an object in braces")
            done.append(convert(row))
        except (InputError, KeyError) as error:
            cause = f'"{error.args[0]}" is missing' if isinstance(error, KeyError) else error
            where = place(len(done)) if place else _name_entry(row, len(done), list_name)
            raise InputError(f"{where}: {cause}") from None
    return tuple(done)


def _name_entry(row: object, index: int, list_name: str) -> str:
    """A row's place in words, such as: entry 3 of "edges" (arc "exam")."""
    entry = f'entry {index + 1} of "{list_name}"'
    kind, field = ("vertex", "id") if list_name == "nodes" else ("arc", "key")
    if isinstance(row, dict) and field in row:
        return f"{entry} ({kind} {quote(row[field])})"
    return entry


def _vertex(row: JsonObject) -> Vertex:
    name = row["id"]
    if len(row) == 1 and type(name) is str:
        return Vertex(name)
    return Vertex(
        _field("id", _id, name),
        _optional_field(row, "label", _text),
        _optional_field(row, "x", coordinate),
        _optional_field(row, "y", coordinate),
        integer_id=type(name) is int,
        extra=_unknown_fields(row, VERTEX_FIELDS),
    )


def _arc(row: JsonObject, known_weights: dict[object, Number]) -> Arc:
    """The arc in a row. There may be half a million, so the usual row skips every step that it can."""
    source = row["source"]
    target = row["target"]
    key = row["key"]
    weight = row["weight"]
    if not (type(source) is type(target) is type(key) is str):
        source = _field("source", _id, source)
        target = _field("target", _id, target)
        key = _field("key", _id, key)
    if type(weight) in (float, str):
        if weight not in known_weights:
            known_weights[weight] = _field("weight", exact, weight)
        weight = known_weights[weight]
    else:
        weight = _field("weight", exact, weight)
    if len(row) == 4:
        return Arc(source, target, key, weight)
    given: JsonObject = {}
    for name, convert in _OPTIONAL_ARC_FIELDS:
        if row.get(name) is not None:
            given[name] = _field(name, convert, row[name])
    extra = _unknown_fields(row, ARC_FIELDS)
    if extra:
        given["bend"], given["route"] = take_shape(extra)
    return Arc(source, target, key, weight, **given, extra=extra)


def _give_keys(edges: list[Any]) -> None:
    """Name the arcs that a script added: they have no key, or networkx's 0, 1, … for each pair of ends."""
    unnamed = [row for row in edges if type(row) is dict and type(row.get("key", 0)) is int]
    if not unnamed:
        return
    taken = {row["key"] for row in edges if type(row) is dict and type(row.get("key")) is str}
    numbers = {str(row["key"]) for row in unnamed if "key" in row}
    numbers_will_do = len(numbers) == len(unnamed) and numbers.isdisjoint(taken)
    if not numbers_will_do:
        for row, key in zip(unnamed, fresh_keys(taken), strict=False):
            row["key"] = key


def _optional_field(row: JsonObject, name: str, convert: Callable[[Any], T]) -> T | None:
    value = row.get(name)
    return None if value is None else _field(name, convert, value)


def _field(name: str, convert: Callable[[Any], T], value: object) -> T:
    """Convert a field's value. An error is given the field's name."""
    try:
        return convert(value)
    except InputError as error:
        if value is None or isinstance(value, bool | list | dict):
            raise InputError(f'"{name}" cannot be {quote(exact_json.encode(value))[1:-1]}') from None
        raise InputError(f'"{name}": {error}') from None


def _id(value: object) -> str:
    if type(value) not in (str, int):
        raise InputError(f"{quote(value)} is neither text nor a whole number")
    return str(value)


def _text(value: object) -> str:
    if type(value) not in (str, int, float, Decimal):
        raise InputError(f"{quote(value)} is not text")
    return str(value)


def _flag(value: object) -> bool:
    if value not in (True, False):
        raise InputError(f"{quote(value)} must be true or false, without quotes")
    return bool(value)


_OPTIONAL_ARC_FIELDS: list[tuple[str, Callable[[Any], Any]]] = [
    *((mark, _flag) for mark in MARKS),
    ("edit_cost", edit_cost),
    ("label", _text),
]


def _is_coordinate(value: Any) -> bool:
    return type(value) in (int, float, Decimal) and -_COORDINATE_LIMIT < value < _COORDINATE_LIMIT


def _is_point(value: object) -> bool:
    return isinstance(value, list | tuple) and len(value) == 2 and all(map(_is_coordinate, value))


def _is_route(value: object) -> bool:
    """Whether the value lists the 3n + 1 points of a spline."""
    if not isinstance(value, list | tuple):
        return False
    return len(value) >= 4 and len(value) % 3 == 1 and all(map(_is_point, value))


def _unknown_fields(row: JsonObject, known: frozenset[str]) -> JsonObject:
    if known.issuperset(row):
        return {}
    extra = {name: value for name, value in row.items() if name not in known}
    exact_json.check_nesting(extra)
    return extra


def _with_extra(row: JsonObject, extra: Mapping[str, Any], known: frozenset[str]) -> JsonObject:
    for name, value in extra.items():
        if name not in known:
            row.setdefault(name, value)
    return row


def _written_list(name: str, rows: Iterable[JsonObject]) -> str:
    lines = ",\n    ".join(map(exact_json.encode, rows))
    if not lines:
        return f'"{name}": []'
    return f'"{name}": [\n    {lines}\n  ]'


def _written_id(vertex: Vertex) -> str | int:
    digits = vertex.id.removeprefix("-")
    if vertex.integer_id and digits.isascii() and digits.isdigit() and str(int(vertex.id)) == vertex.id:
        return int(vertex.id)
    return vertex.id


def _written_number(value: Number) -> int | float | str:
    written = to_json(value)
    # What could not be opened again must not be written.
    if type(written) is not float or not 1e-30 <= abs(written) < 1e30:
        exact(written)
    return written


def _written_beta(beta: Number) -> int | float | str:
    """β as a fraction if people write it so, such as "1/2", or else as a number."""
    number = _written_number(beta)
    ratio = format_ratio(beta)
    return ratio if "/" in ratio else number


_SETTING_SPELLINGS: dict[str, Callable[[Any], object]] = {
    "beta": _written_beta,
    "reward": _written_number,
    "ties": str,
}
"""How each of `PLAIN_SETTINGS` is written. `AgentSettings` takes the written value as it is."""


def _written_settings(settings: AgentSettings) -> JsonObject:
    row: JsonObject = {}
    for name in PLAIN_SETTINGS:
        value = getattr(settings, name)
        if name in _ALWAYS_WRITTEN or value != getattr(_DEFAULT_SETTINGS, name):
            row[name] = None if value is None else _SETTING_SPELLINGS[name](value)
    return row


def _written_coordinate(value: float) -> int | float:
    number = coordinate(value)
    return int(number) if number.is_integer() and abs(number) < 2**53 else number
