"""The native file: node-link JSON that networkx opens as it is."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any, TypeVar

from solver.errors import InputError
from solver.formats import exact_json, limits
from solver.model.instance import Arc, Instance, Point, Vertex, fresh_keys
from solver.model.numbers import MAX_EXPONENT, Number, exact, format_ratio, quote, to_json
from solver.model.settings import BetaRange, exact_range
from solver.runtime.collector import collector_paused

FORMAT, VERSION = "tpath", 1
RANGE = "beta_range"

FILE_FIELDS = frozenset({"directed", "multigraph", "graph", "nodes", "edges"})
GRAPH_FIELDS = frozenset({"format", "version", "start", "goal", "beta", "reward", "ties", "title", "notes"})
VERTEX_FIELDS = frozenset({"id", "label", "x", "y"})
ARC_FIELDS = frozenset(
    {"source", "target", "key", "weight", "auxiliary", "critical", "locked", "edit_cost", "label"}
)
MARKS = ("auxiliary", "critical", "locked")

JsonObject = dict[str, Any]
T = TypeVar("T")
_FARTHEST = 10.0 ** (MAX_EXPONENT + 1)


def loads(text: str) -> Instance:
    """Raises InputError, with the place, unless the text is a native file."""
    with collector_paused():
        return from_data(exact_json.parse(text))


def dumps(instance: Instance) -> str:
    """The same instance always gives the same text, with a line for each vertex and arc."""
    limits.check_counts(len(instance.arcs), len(instance.vertices))
    encode, ids = exact_json.encode, written_ids(instance)
    lines = ['"directed": true', '"multigraph": true', f'"graph": {encode(graph_row(instance))}']
    lines += [f"{encode(k)}: {encode(v)}" for k, v in instance.file_extra.items() if k not in FILE_FIELDS]
    for name, rows in (
        ("nodes", map(vertex_row, instance.vertices)),
        ("edges", (arc_row(arc, ids) for arc in instance.arcs)),
    ):
        body = ",\n    ".join(map(encode, rows))
        lines.append(f'"{name}": [\n    {body}\n  ]' if body else f'"{name}": []')
    return "{\n  " + ",\n  ".join(lines) + "\n}\n"


def is_native(data: object) -> bool:
    graph = data.get("graph") if isinstance(data, dict) else None
    return isinstance(graph, dict) and graph.get("format") == FORMAT


def refuse_schedule(data: object) -> None:
    if isinstance(data, dict) and data.get("format") == "tpath-schedule":
        raise InputError("this is a schedule, not a graph; open it with `tpath schedule`, or in the window")


def check_version(version: object) -> None:
    number = _field("version", exact, version)
    if number > VERSION:
        raise InputError(
            f"the file has version {number} of the format, and this T-Path reads up to version {VERSION}; "
            "open it with a newer T-Path"
        )
    if number != VERSION:
        raise InputError(f"there is no version {number} of the format")


def from_data(data: Any, arc_place: Callable[[int], str] | None = None) -> Instance:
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
    nodes, edges = data["nodes"], data[arcs_name]
    limits.check_counts(len(edges), len(nodes))
    _give_keys(edges)
    numbers: dict[object, Number] = {}
    settings = {name: graph[name] for name in ("beta", "reward", "ties") if graph.get(name) is not None}
    for name, convert in (("start", _id), ("goal", _id), ("title", _text), ("notes", _text)):
        if graph.get(name) is not None:
            settings[name] = _field(name, convert, graph[name])
    extra = _unknown(graph, GRAPH_FIELDS)
    return Instance(
        _each(nodes, _vertex, "nodes"),
        _each(edges, lambda row: _arc(row, numbers), arcs_name, arc_place),
        **settings,
        beta_range=take_range(extra),
        extra=extra,
        file_extra=_unknown(data, FILE_FIELDS | {arcs_name}),
    )


def written_ids(instance: Instance) -> dict[str, str | int]:
    return {vertex.id: _written_id(vertex) for vertex in instance.vertices}


def graph_row(instance: Instance) -> JsonObject:
    ends = {"start": instance.start, "goal": instance.goal}
    row: JsonObject = {
        "format": FORMAT,
        "version": VERSION,
        **{end: None if v is None else _written_id(instance.vertex[v]) for end, v in ends.items()},
        "beta": _written_beta(instance.beta),
        "reward": None if instance.reward is None else _written_number(instance.reward),
        "ties": instance.ties,
    } | {name: text for name, text in (("title", instance.title), ("notes", instance.notes)) if text}
    if instance.beta_range:
        row[RANGE] = list(map(_written_beta, instance.beta_range))
        if instance.extra.get(RANGE) is not None:
            row[f"imported_{RANGE}"] = instance.extra[RANGE]
    return _with_extra(row, instance.extra, GRAPH_FIELDS)


def vertex_row(vertex: Vertex) -> JsonObject:
    row: JsonObject = {"id": _written_id(vertex)}
    if vertex.label is not None:
        row["label"] = vertex.label
    if vertex.x is not None:
        row["x"] = _written_coordinate(vertex.x)
    if vertex.y is not None:
        row["y"] = _written_coordinate(vertex.y)
    return _with_extra(row, vertex.extra, VERTEX_FIELDS)


def arc_row(arc: Arc, ids: Mapping[str, str | int]) -> JsonObject:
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


def coordinate(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        value = exact(value)
    # NaN fails the comparison too.
    if not -_FARTHEST < value < _FARTHEST:
        exact(value)
    return float(value)


def edit_cost(value: object) -> int:
    number = exact(value)
    if not isinstance(number, int) or number < 1:
        raise InputError(f"{quote(value)} is not a positive whole number")
    return number


def take_shape(extra: JsonObject) -> tuple[float, tuple[Point, ...]]:
    """Move an arc's bend and route out of `extra`. A field of that name and another form stays there."""
    bend, route = 0.0, list[Point]()
    if _is_coordinate(extra.get("bend")):
        bend = float(extra.pop("bend"))
    points = extra.get("route")
    if (
        isinstance(points, list | tuple)
        and len(points) >= 4
        and len(points) % 3 == 1
        and all(isinstance(p, list | tuple) and len(p) == 2 and all(map(_is_coordinate, p)) for p in points)
    ):
        route = [(float(x), float(y)) for x, y in extra.pop("route")]
    return bend, tuple(route)


def take_range(extra: JsonObject) -> BetaRange | None:
    """Move the range of β out of `extra`. Older files may hold anything there, and that stays."""
    try:
        ends = exact_range(extra.get(RANGE))
    except InputError:
        return None
    del extra[RANGE]
    return ends


def _each(
    rows: list[Any], convert: Callable[[JsonObject], T], name: str, place: Callable[[int], str] | None = None
) -> tuple[T, ...]:
    done: list[T] = []
    for row in rows:
        try:
            if not isinstance(row, dict):
                raise InputError(f"{quote(exact_json.encode(row))} is not an object in braces")
            done.append(convert(row))
        except (InputError, KeyError) as error:
            kind, field = ("vertex", "id") if name == "nodes" else ("arc", "key")
            which = f" ({kind} {quote(row[field])})" if isinstance(row, dict) and field in row else ""
            cause = f'"{error.args[0]}" is missing' if isinstance(error, KeyError) else error
            where = place(len(done)) if place else f'entry {len(done) + 1} of "{name}"{which}'
            raise InputError(f"{where}: {cause}") from None
    return tuple(done)


def _vertex(row: JsonObject) -> Vertex:
    name = row["id"]
    if len(row) == 1 and type(name) is str:
        return Vertex(name)
    label, x, y = row.get("label"), row.get("x"), row.get("y")
    return Vertex(
        _field("id", _id, name),
        None if label is None else _field("label", _text, label),
        None if x is None else _field("x", coordinate, x),
        None if y is None else _field("y", coordinate, y),
        integer_id=type(name) is int,
        extra=_unknown(row, VERTEX_FIELDS),
    )


def _arc(row: JsonObject, numbers: dict[object, Number]) -> Arc:
    source, target, key, weight = row["source"], row["target"], row["key"], row["weight"]
    if not (type(source) is type(target) is type(key) is str):
        source, target, key = (_field(name, _id, row[name]) for name in ("source", "target", "key"))
    if type(weight) in (float, str):
        if weight not in numbers:
            numbers[weight] = _field("weight", exact, weight)
        weight = numbers[weight]
    else:
        weight = _field("weight", exact, weight)
    if len(row) == 4:
        return Arc(source, target, key, weight)
    given: JsonObject = {
        name: _field(name, convert, row[name]) for name, convert in _OPTIONAL if row.get(name) is not None
    }
    extra = _unknown(row, ARC_FIELDS)
    if extra:
        given["bend"], given["route"] = take_shape(extra)
    return Arc(source, target, key, weight, **given, extra=extra)


def _give_keys(edges: list[Any]) -> None:
    """Name the arcs that a script added: they have no key, or networkx's 0, 1, … for each pair of ends."""
    unnamed = [row for row in edges if type(row) is dict and type(row.get("key", 0)) is int]
    if unnamed:
        taken = {row["key"] for row in edges if type(row) is dict and type(row.get("key")) is str}
        numbered = {str(row["key"]) for row in unnamed if "key" in row}
        if len(numbered) < len(unnamed) or numbered & taken:
            for row, key in zip(unnamed, fresh_keys(taken), strict=False):
                row["key"] = key


def _field(name: str, convert: Callable[[Any], T], value: object) -> T:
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


_OPTIONAL: list[tuple[str, Callable[[Any], Any]]] = [
    *((mark, _flag) for mark in MARKS),
    ("edit_cost", edit_cost),
    ("label", _text),
]


def _is_coordinate(value: Any) -> bool:
    return type(value) in (int, float, Decimal) and -_FARTHEST < value < _FARTHEST


def _unknown(row: JsonObject, known: frozenset[str]) -> JsonObject:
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
    number = _written_number(beta)
    return ratio if "/" in (ratio := format_ratio(beta)) else number


def _written_coordinate(value: float) -> int | float:
    number = coordinate(value)
    return int(number) if number.is_integer() and abs(number) < 2**53 else number
