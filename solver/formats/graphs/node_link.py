"""JSON graphs: networkx, d3, Cytoscape, graphology, vis, graphlib, Graphviz and the JSON Graph Format.

Each has a list of vertices and a list of arcs. They differ in what the lists and the ids are called, in
whether fields are *bundled* in an object such as "data", and in whether an arc gives its ends by id or by
their index in the list of vertices. `json_search` finds the object that holds the lists.
"""

import re
from typing import Any, NamedTuple

from solver.errors import InputError
from solver.formats import exact_json, limits, native
from solver.formats.choices import Choices, Report, listing
from solver.formats.meaning import vocabulary
from solver.formats.meaning.vocabulary import matching, plain
from solver.formats.raw import Fields, RawGraph, flipped
from solver.model.instance import Point
from solver.model.numbers import quote

VERTEX_LISTS = ("nodes", "vertices", "objects")
_ARC_LISTS = ("edges", "links", "arcs", "adjacency")
_BUNDLES = ("data", "attributes", "metadata", "properties", "value")
_USUAL_ID_FIELDS = ("id", "key", "gvid", "v", "name", "label")
_ID_LIKE = re.compile(r"(?:id|code|number|no|nr|node|vertex)$")
_MOST_FIELDS = 30


class _JsonArc(NamedTuple):
    """An arc whose ends are still JSON values, which may be ids or indices."""

    source: Any
    target: Any
    fields: Fields


def read(graph: Fields, choices: Choices, report: Report) -> RawGraph:
    """What an object with lists of vertices and arcs says."""
    is_own = native.is_native(graph)
    arcs_name = arc_list_name(graph) or ""
    nodes = _vertex_list(graph)
    edges = graph.get(arcs_name, [])
    if isinstance(edges, dict):
        edges = [{"id": key, **row} if isinstance(row, dict) else row for key, row in edges.items()]
    limits.check_counts(len(edges), len(nodes))
    if "_subgraph_cnt" in graph:
        # Graphviz lists its subgraphs among the vertices.
        nodes = [row for row in nodes if isinstance(row, dict) and "nodes" not in row]
    vertices = [_fields(row, is_own) if isinstance(row, dict) else {"id": row} for row in nodes]
    if arcs_name == "adjacency":
        edges = _from_adjacency(vertices, edges, directed=graph.get("directed") is not False)
    arcs = [_arc(row, number, is_own, choices) for number, row in enumerate(edges, 1)]

    raw = RawGraph(unit="arc")
    ids_by_index = _declare_vertices(raw, vertices, arcs, report)
    id_of = ids_by_index.__getitem__ if ids_by_index else as_id
    directed = _is_directed(graph)
    for number, (source, target, fields) in enumerate(arcs, 1):
        raw.connect(id_of(source), id_of(target), fields, number)
        if is_own:
            continue
        if fields.pop("undirected", False) is True or not fields.pop("directed", directed):
            raw.undirected += 1
    raw.check_ends()
    _take_graph_fields(raw, graph, arcs_name, is_own)
    return raw


def arc_list_name(graph: Fields) -> str | None:
    """The name of the object's list of arcs, if it has one. Two that differ are refused."""
    names = [name for name in matching(graph, _ARC_LISTS) if isinstance(graph[name], list | dict)]
    filled = [name for name in names if graph[name]]
    if len(filled) > 1 and graph[filled[0]] != graph[filled[1]]:
        raise InputError(f"the file has two lists of arcs, {listing(filled)}; keep one")
    return next(iter(filled or names), None)


def field_used_by_arcs(vertices: list[Fields], candidates: list[str], ends: set[str]) -> str | None:
    """The field that tells the vertices apart and holds most of the arcs' ends, if any holds over half."""
    best = None
    most = len(ends) // 2
    for name in candidates[:_MOST_FIELDS]:
        values = {as_id(vertex[name]) for vertex in vertices if name in vertex}
        held = len(values & ends)
        if len(values) == len(vertices) and held > most:
            best = name
            most = held
    return best


def as_id(value: Any) -> str:
    """Any JSON value as the id of a vertex. networkx writes a tuple as a list."""
    return exact_json.encode(value) if isinstance(value, list | dict) else str(value)


def _vertex_list(graph: Fields) -> list[Any]:
    names = matching(graph, VERTEX_LISTS)
    if not names:
        return []
    nodes = graph[names[0]]
    if isinstance(nodes, list):
        return nodes
    if not isinstance(nodes, dict):
        raise InputError('"nodes" must be a list')
    rows = []
    for name, row in nodes.items():
        fields = row if isinstance(row, dict) else {}
        rows.append(fields | {"id": name})
    return rows


def _is_directed(graph: Fields) -> bool:
    """Whether the arcs are directed, unless one says otherwise. graphlib and graphology use "options"."""
    options = graph.get("options")
    if not isinstance(options, dict):
        options = {}
    by_options = options.get("directed", options.get("type") != "undirected")
    return bool(graph.get("directed", by_options))


def _from_adjacency(vertices: list[Fields], adjacency: list[Any], *, directed: bool) -> list[Any]:
    """The arcs in networkx's adjacency_data, which lists an undirected edge at both of its ends."""
    edges = []
    done = set()
    for vertex, neighbours in zip(vertices, adjacency, strict=False):
        if not isinstance(neighbours, list):
            neighbours = [neighbours]
        for row in neighbours:
            if not isinstance(row, dict) or "id" not in row:
                raise InputError(f'a neighbour of {quote(vertex.get("id"))} in "adjacency" has no "id"')
            if directed or as_id(row["id"]) not in done:
                fields = {name: value for name, value in row.items() if name != "id"}
                edges.append(fields | {"source": vertex.get("id"), "target": row["id"]})
        done.add(as_id(vertex.get("id")))
    return edges


def _fields(row: Fields, is_own: bool) -> Fields:
    """The fields of a vertex or an arc, out of their bundles and with a position as "x" and "y"."""
    fields = dict(row)
    if is_own:
        return fields
    for name in _BUNDLES:
        if isinstance(fields.get(name), dict):
            bundle = fields.pop(name)
            fields = bundle | fields
    for name in ("position", "pos"):
        if name not in fields or "x" in fields:
            continue
        if point := _point(fields[name]):
            x, y = point
            # "pos" comes from Graphviz and matplotlib, whose y grows upwards.
            fields |= {"x": x, "y": flipped(y) if name == "pos" else y}
            del fields[name]
    return fields


def _point(value: Any) -> Point | None:
    """The point in {"x": 1, "y": 2}, in [1, 2] or in "1,2"."""
    if isinstance(value, dict):
        value = [value.get("x"), value.get("y")]
    elif isinstance(value, str):
        value = value.rstrip("!").split(",")
    if not isinstance(value, list | tuple) or len(value) != 2:
        return None
    try:
        return native.coordinate(value[0]), native.coordinate(value[1])
    except InputError:
        return None


def _arc(row: Any, number: int, is_own: bool, choices: Choices) -> _JsonArc:
    """The arc in an object, or in a list of two ends and perhaps a weight or fields."""
    match row:
        case dict():
            fields = _fields(row, is_own)
        case [source, target]:
            return _JsonArc(source, target, {})
        case [source, target, dict(given)]:
            return _JsonArc(source, target, dict(given))
        case [source, target, weight]:
            return _JsonArc(source, target, {"weight": weight})
        case _:
            raise InputError(f"arc {number}: {quote(exact_json.encode(row))} is not an arc")
    source_field, target_field = _end_fields(fields, number, choices)
    if source_field == target_field:
        raise InputError(f"{quote(source_field)} cannot be both the source and the target")
    source = _take_end(fields, source_field, number)
    target = _take_end(fields, target_field, number)
    fields.pop("_gvid", None)
    return _JsonArc(source, target, fields)


def _end_fields(fields: Fields, number: int, choices: Choices) -> tuple[str, str]:
    """The names of the fields that hold an arc's ends: those that the user chose, or any known pair."""
    source = choices.source or "source"
    target = choices.target or "target"
    if source in fields and target in fields:
        return source, target
    if not choices.source and not choices.target:
        pair = vocabulary.end_pair(list(fields))
        if pair is not None:
            return pair
    missing = target if source in fields else source
    raise InputError(f"arc {number} has no {quote(missing)}; its fields are {listing(list(fields))}")


def _take_end(fields: Fields, name: str, number: int) -> Any:
    end = fields.pop(name)
    if isinstance(end, dict):
        # d3's force layout replaces each end by the vertex itself.
        end = next((end[key] for key in ("id", "index", "name") if key in end), None)
    if end is None:
        raise InputError(f"arc {number} has no {quote(name)}")
    return end


def _declare_vertices(
    raw: RawGraph, vertices: list[Fields], arcs: list[_JsonArc], report: Report
) -> list[str]:
    """Add the vertices. If the arcs give their ends by index, as d3's do, return the ids in order."""
    stated_ends = [end for source, target, _ in arcs for end in (source, target)]
    may_be_indices = bool(arcs) and all(type(end) is int and 0 <= end < len(vertices) for end in stated_ends)
    ends = set(map(as_id, stated_ends))
    id_field = _id_field(vertices, ends, may_be_indices)
    has_numbers_as_ids = id_field is not None and all(type(row.get(id_field)) is int for row in vertices)
    for index, fields in enumerate(vertices):
        value = index if id_field is None else fields.pop(id_field, None)
        if value is None:
            raise InputError(f"vertex {index + 1} has no {quote(id_field)}")
        name = as_id(value)
        if name in raw.vertices:
            raise InputError(f"vertex {index + 1}: two vertices have the id {quote(name)}")
        raw.declare(name, fields, index + 1)
        if type(value) is int:
            raw.integer_ids.add(name)
    unknown = ends - raw.vertices.keys()
    if not may_be_indices or not unknown:
        return []
    # Among numbered vertices, an unknown number or two is more likely a slip.
    if has_numbers_as_ids and 2 * len(unknown) <= len(ends):
        return []
    report.note("the arcs give their ends as places in the list of vertices, counted from 0")
    return list(raw.vertices)


def _id_field(vertices: list[Fields], ends: set[str], may_be_indices: bool) -> str | None:
    """The field that holds the ids, which is the one that the arcs use. With None, indices are the ids."""
    first_and_last = vertices[:1] + vertices[-1:]
    usual = matching({name: None for vertex in first_and_last for name in vertex}, _USUAL_ID_FIELDS)
    plain_id = "id" if "id" in usual else None

    def holds_every_end(name: str) -> bool:
        return ends <= {as_id(vertex.get(name)) for vertex in vertices}

    if ends and holds_every_end("id"):
        return plain_id
    for name in usual:
        if holds_every_end(name):
            return name
    candidates = list(vertices[0]) if vertices else []
    if may_be_indices:
        # Any field of small numbers might match the ends by chance.
        candidates = [name for name in candidates if _ID_LIKE.search(plain(name))]
    if used := field_used_by_arcs(vertices, candidates, ends):
        repeats_index = all(vertex[used] == index for index, vertex in enumerate(vertices))
        if not repeats_index and not (may_be_indices and used in usual):
            return used
    if may_be_indices:
        return plain_id
    return next(iter(usual), None)


def _take_graph_fields(raw: RawGraph, graph: Fields, arcs_name: str, is_own: bool) -> None:
    """Sort what stands beside the lists into the graph's own fields and the file's extras."""
    structure = {"directed", "multigraph", "options", "graph", arcs_name, *matching(graph, VERTEX_LISTS)}
    for name, value in graph.items():
        is_bundle = name == "graph" or (name in _BUNDLES and not is_own)
        if is_bundle and isinstance(value, dict):
            raw.fields |= value
        elif name in structure:
            continue
        elif is_own or isinstance(value, list | dict):
            raw.file_extra[name] = value
        else:
            raw.fields[name] = value
    exact_json.check_nesting(raw.file_extra)
