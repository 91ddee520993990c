"""JSON graphs: networkx, d3, Cytoscape, graphology, vis, graphlib, Graphviz and the JSON Graph Format."""

import contextlib
import re
from collections.abc import Iterator
from itertools import permutations
from typing import Any

from solver.errors import InputError
from solver.formats import exact_json, limits, native
from solver.formats.choices import Choices, Report, listing
from solver.formats.meaning import vocabulary
from solver.formats.meaning.vocabulary import matching, plain
from solver.formats.raw import Fields, RawGraph
from solver.model.numbers import quote

_VERTEX_LISTS = ("nodes", "vertices", "objects")
_ARC_LISTS = ("edges", "links", "arcs", "adjacency")
_BUNDLES = ("data", "attributes", "metadata", "properties", "value")
_IDS = ("id", "key", "gvid", "v", "name", "label")
_ID_LIKE = re.compile(r"(?:id|code|number|no|nr|node|vertex)$")
_DEEPEST_WRAPPER = 3
_MOST_LISTS = _MOST_FIELDS = 30


def read(graph: Fields, choices: Choices, report: Report) -> RawGraph:
    raw = RawGraph(unit="arc")
    own = native.is_native(graph)
    nodes: Any = next((graph[name] for name in matching(graph, _VERTEX_LISTS)), [])
    arcs_name = _arc_list(graph) or ""
    edges = graph.get(arcs_name, [])
    if isinstance(nodes, dict):
        nodes = [{**(row if isinstance(row, dict) else {}), "id": name} for name, row in nodes.items()]
    if isinstance(edges, dict):
        edges = [{"id": key, **row} if isinstance(row, dict) else row for key, row in edges.items()]
    if not isinstance(nodes, list):
        raise InputError('"nodes" must be a list')
    limits.check_counts(len(edges), len(nodes))
    if "_subgraph_cnt" in graph:
        nodes = [row for row in nodes if isinstance(row, dict) and "nodes" not in row]
    rows = [_flat(row, own) if isinstance(row, dict) else {"id": row} for row in nodes]
    if arcs_name == "adjacency":
        edges = _from_adjacency(rows, edges, directed=graph.get("directed") is not False)
    stated = [_ends(row, number, own, choices) for number, row in enumerate(edges, 1)]
    by_place = _declare(raw, rows, [end for source, target, _ in stated for end in (source, target)], report)
    options = graph["options"] if isinstance(graph.get("options"), dict) else {}
    directed = graph.get("directed", options.get("directed", options.get("type") != "undirected"))
    for number, (source, target, fields) in enumerate(stated, 1):
        names = (by_place[source], by_place[target]) if by_place else (_name(source), _name(target))
        raw.connect(names[0], names[1], fields, number)
        if not own:
            raw.undirected += fields.pop("undirected", False) is True or not fields.pop("directed", directed)
    raw.check_ends()
    _take_settings(raw, graph, arcs_name, own)
    return raw


def _arc_list(graph: Fields) -> str | None:
    names = [name for name in matching(graph, _ARC_LISTS) if isinstance(graph[name], list | dict)]
    filled = [name for name in names if graph[name]]
    if len(filled) > 1 and graph[filled[0]] != graph[filled[1]]:
        raise InputError(f"the file has two lists of arcs, {listing(filled)}; keep one")
    return next(iter(filled or names), None)


def levels(data: Any) -> Iterator[list[Any]]:
    """The data, then the lists and objects in it, then those in them, as deep as files wrap their content."""
    level = [data]
    for _ in range(_DEEPEST_WRAPPER + 1):
        yield (level := [value for value in level if isinstance(value, dict | list)])
        level = [inner for outer in level for inner in (outer.values() if isinstance(outer, dict) else outer)]


def find(data: Any, report: Report) -> Fields | None:
    """The object that holds the lists of vertices and arcs."""
    for level in levels(data):
        objects = [_from_elements(value) or value for value in level]
        named = (_with_usual_names(value) for value in objects if isinstance(value, dict))
        if found := [graph for graph in named if _arc_list(graph)]:
            if len(found) > 1:
                report.note(f"the file holds {len(found):,} graphs, and only the first is read")
            return found[0]
    return None


def names_vertices(data: Any) -> bool:
    """Whether the file itself speaks of nodes or vertices."""
    return any(
        matching(each, _VERTEX_LISTS) for level in levels(data) for each in level if type(each) is dict
    )


def _with_usual_names(graph: Fields) -> Fields:
    """Lists under other names, such as "tasks" and "dependencies", are known by their references."""
    lists = {k: v for k, v in graph.items() if isinstance(v, list) and v and all(type(r) is dict for r in v)}
    arcs_name, vertex_names = _arc_list(graph), matching(graph, _VERTEX_LISTS)
    if (arcs_name and vertex_names) or not 1 < len(lists) <= _MOST_LISTS:
        return graph
    for arcs, vertices in permutations(lists, 2):
        pair = vocabulary.end_pair(list(lists[arcs][0]))
        if pair and arcs_name in (None, arcs) and vertex_names in ([], [vertices]):
            ends = {_name(row.get(end)) for row in lists[arcs] for end in pair}
            if _used_field(lists[vertices], list(lists[vertices][0]), ends):
                rest = {name: value for name, value in graph.items() if name not in (arcs, vertices)}
                return rest | {"nodes": lists[vertices], "edges": lists[arcs]}
    return graph


def _from_elements(value: Any) -> Fields | None:
    """Cytoscape's forms: "elements" holds the two lists, or one list of both kinds."""
    elements = value.get("elements") if isinstance(value, dict) else value
    rest = (
        {name: field for name, field in value.items() if name != "elements"}
        if isinstance(value, dict)
        else {}
    )
    if isinstance(elements, dict) and _arc_list(elements):
        return rest | elements
    if not isinstance(elements, list) or not all(
        isinstance(row, dict) and isinstance(row.get("data"), dict) for row in elements
    ):
        return None
    edges = [row for row in elements if "source" in row["data"]]
    nodes = [row for row in elements if "source" not in row["data"]]
    return rest | {"nodes": nodes, "edges": edges} if edges else None


def without_arc_list(data: Any, report: Report) -> Fields:
    """Only vertices, or {"a": ["b"]}, {"a": {"b": 3}} or {"a": {"b": {"weight": 3}}}."""
    if isinstance(data, dict) and isinstance(data.get("nodes"), list):
        return data
    while (
        isinstance(data, dict)
        and len(data) == 1
        and isinstance(inner := next(iter(data.values())), dict)
        and data.keys().isdisjoint(inner)
    ):
        data = inner
    edges: list[Fields] = []
    if isinstance(data, dict) and all(isinstance(near, list | dict) for near in data.values()):
        for source, near in data.items():
            pairs: list[tuple[Any, Any]] = (
                list(near.items()) if isinstance(near, dict) else [(v, {}) for v in near]
            )
            for target, value in pairs:
                fields = value if isinstance(value, dict) else {"weight": value}
                edges.append(fields | {"source": source, "target": target})
    names = [edge["target"] for edge in edges]
    if not all(isinstance(name, str | int) for name in names) or not any(str(name) in data for name in names):
        raise InputError(
            'this JSON holds no graph: it needs a list called "edges" or "links", tasks with a field such as '
            '"depends_on", or a matrix'
        )
    example = f"{quote(edges[0]['source'])} → {quote(names[0])}"
    report.note(f"each key is read as a vertex with arcs to those that it lists: {example}", "reverse")
    return {"nodes": list(dict.fromkeys([*data, *map(str, names)])), "edges": edges}


def _from_adjacency(nodes: list[Fields], adjacency: list[Any], *, directed: bool) -> list[Any]:
    """networkx's adjacency_data, which lists an undirected edge at both of its ends."""
    edges, done = [], set()
    for node, near in zip(nodes, adjacency, strict=False):
        for row in near if isinstance(near, list) else [near]:
            if not isinstance(row, dict) or "id" not in row:
                raise InputError(f'a neighbour of {quote(node.get("id"))} in "adjacency" has no "id"')
            if directed or _name(row["id"]) not in done:
                fields = {name: value for name, value in row.items() if name != "id"}
                edges.append(fields | {"source": node.get("id"), "target": row["id"]})
        done.add(_name(node.get("id")))
    return edges


def _flat(row: Fields, own: bool) -> Fields:
    """The fields, out of the bundles that some dialects put them in."""
    fields = dict(row)
    if own:
        return fields
    for name in _BUNDLES:
        if isinstance(fields.get(name), dict):
            bundle = fields.pop(name)
            fields = bundle | fields
    for name in ("position", "pos"):
        point = fields.get(name)
        if isinstance(point, dict):
            point = [point.get("x"), point.get("y")]
        elif isinstance(point, str):
            point = point.rstrip("!").split(",")
        if isinstance(point, list | tuple) and len(point) == 2 and "x" not in fields:
            with contextlib.suppress(InputError):
                x, y = map(native.coordinate, point)
                # "pos" comes from Graphviz and matplotlib, whose y grows upwards.
                fields |= {"x": x, "y": (-y or 0.0) if name == "pos" else y}
                del fields[name]
    return fields


def _ends(row: Any, number: int, own: bool, choices: Choices) -> tuple[Any, Any, Fields]:
    if isinstance(row, list) and len(row) in (2, 3):
        third = row[2] if len(row) == 3 else {}
        return row[0], row[1], dict(third) if isinstance(third, dict) else {"weight": third}
    if not isinstance(row, dict):
        raise InputError(f"arc {number}: {quote(exact_json.encode(row))} is not an arc")
    fields = _flat(row, own)
    names = choices.source or "source", choices.target or "target"
    if not all(name in fields for name in names):
        pair = None if choices.source or choices.target else vocabulary.end_pair(list(fields))
        if pair is None:
            missing = next(name for name in names if name not in fields)
            raise InputError(f"arc {number} has no {quote(missing)}; its fields are {listing(list(fields))}")
        names = pair
    if names[0] == names[1]:
        raise InputError(f"{quote(names[0])} cannot be both the source and the target")
    ends = []
    for name in names:
        end = fields.pop(name)
        if isinstance(end, dict):
            # d3's force layout replaces each end by the vertex itself.
            end = next((end[key] for key in ("id", "index", "name") if key in end), None)
        if end is None:
            raise InputError(f"arc {number} has no {quote(name)}")
        ends.append(end)
    fields.pop("_gvid", None)
    return ends[0], ends[1], fields


def _declare(raw: RawGraph, rows: list[Fields], ends: list[Any], report: Report) -> list[str]:
    """Add the vertices. If the arcs give their ends by place, as d3's do, return the ids by place."""
    places = bool(ends) and all(type(end) is int and 0 <= end < len(rows) for end in ends)
    shared = matching({name: None for row in rows[:1] + rows[-1:] for name in row}, _IDS)
    wanted = set(map(_name, ends))
    # A field is the id if the arcs use it. "id" is one anyway.
    id_field = "id" if "id" in shared else None
    if not wanted <= {_name(row.get("id")) for row in rows} or not wanted:
        used = [name for name in shared if wanted <= {_name(row.get(name)) for row in rows}]
        others = [name for name in (rows[0] if rows else ()) if not places or _ID_LIKE.search(plain(name))]
        if not used and (other := _used_field(rows, others, wanted)):
            in_place = all(row[other] == place for place, row in enumerate(rows))
            used = [] if in_place or (places and other in shared) else [other]
        id_field = next(iter(used), id_field if places else next(iter(shared), None))
    numbered = id_field is not None and all(type(row.get(id_field)) is int for row in rows)
    for place, row in enumerate(rows):
        if id_field is not None and row.get(id_field) is None:
            raise InputError(f"vertex {place + 1} has no {quote(id_field)}")
        value = place if id_field is None else row.pop(id_field)
        if _name(value) in raw.vertices:
            raise InputError(f"vertex {place + 1}: two vertices have the id {quote(_name(value))}")
        raw.declare(_name(value), row, place + 1)
        if type(value) is int:
            raw.integer_ids.add(str(value))
    unknown = wanted - raw.vertices.keys()
    # Among numbered vertices, an unknown number or two is more likely a slip.
    if not places or not unknown or (numbered and 2 * len(unknown) <= len(wanted)):
        return []
    report.note("the arcs give their ends as places in the list of vertices, counted from 0")
    return list(raw.vertices)


def _used_field(rows: list[Fields], names: list[str], ends: set[str]) -> str | None:
    """The field that tells the vertices apart and holds most of the arcs' ends."""
    best, most = None, len(ends) // 2
    for name in names[:_MOST_FIELDS]:
        values = {_name(row[name]) for row in rows if name in row}
        if len(values) == len(rows) and len(values & ends) > most:
            best, most = name, len(values & ends)
    return best


def _name(value: Any) -> str:
    return exact_json.encode(value) if isinstance(value, list | dict) else str(value)


def _take_settings(raw: RawGraph, graph: Fields, arcs_name: str, own: bool) -> None:
    structure = {"directed", "multigraph", "options", arcs_name, *matching(graph, _VERTEX_LISTS)}
    for name, value in graph.items():
        if isinstance(value, dict) and (name == "graph" or (name in _BUNDLES and not own)):
            raw.fields |= value
        elif name not in structure and name != "graph":
            (raw.file_extra if own or isinstance(value, list | dict) else raw.fields)[name] = value
    exact_json.check_nesting(raw.file_extra)
