"""Finding the graph in JSON: the object that holds a list of arcs, wherever it is and whatever it is called.

What is found is given in the usual shape, with "nodes" and "edges", for `node_link` to read.
"""

from collections.abc import Iterator
from itertools import permutations
from typing import Any

from solver.errors import InputError
from solver.formats.choices import Report
from solver.formats.graphs.node_link import VERTEX_LISTS, arc_list_name, as_id, field_used_by_arcs
from solver.formats.meaning import vocabulary
from solver.formats.meaning.vocabulary import matching
from solver.formats.raw import Fields
from solver.model.numbers import quote

_DEEPEST_WRAPPER = 3
_MOST_LISTS = 30


def levels(data: Any) -> Iterator[list[Any]]:
    """The data, then the lists and objects in it, then those in them, as deep as files wrap their content."""
    values = [data]
    for _ in range(_DEEPEST_WRAPPER + 1):
        level = [value for value in values if isinstance(value, dict | list)]
        yield level
        values = []
        for outer in level:
            values += outer.values() if isinstance(outer, dict) else outer


def find_graph(data: Any, report: Report) -> Fields | None:
    """The outermost object that holds a list of arcs, or None."""
    for level in levels(data):
        graphs = []
        for value in level:
            candidate = _from_cytoscape(value) or value
            if isinstance(candidate, dict):
                graph = _with_usual_names(candidate)
                if arc_list_name(graph):
                    graphs.append(graph)
        if len(graphs) > 1:
            report.note(f"the file holds {len(graphs):,} graphs, and only the first is read")
        if graphs:
            return graphs[0]
    return None


def names_vertices(data: Any) -> bool:
    """Whether the file itself speaks of nodes or vertices."""
    objects = (value for level in levels(data) for value in level if type(value) is dict)
    return any(matching(value, VERTEX_LISTS) for value in objects)


def without_arc_list(data: Any, report: Report) -> Fields:
    """The graph in JSON that has no list of arcs. Raises InputError if there is none.

    It may have only vertices, or be {"a": ["b"]}, {"a": {"b": 3}} or {"a": {"b": {"weight": 3}}}.
    """
    if isinstance(data, dict) and isinstance(data.get("nodes"), list):
        return data
    while _is_wrapper(data):
        (data,) = data.values()
    edges = _arcs_to_neighbours(data)
    targets = [edge["target"] for edge in edges]
    are_names = all(isinstance(target, str | int) for target in targets)
    if not are_names or not any(str(target) in data for target in targets):
        raise InputError(
            'this JSON holds no graph: it needs a list called "edges" or "links", tasks with a field such as '
            '"depends_on", or a matrix'
        )
    example = f"{quote(edges[0]['source'])} → {quote(targets[0])}"
    report.note(f"each key is read as a vertex with arcs to those that it lists: {example}", "reverse")
    return {"nodes": list(dict.fromkeys([*data, *map(str, targets)])), "edges": edges}


def _is_wrapper(data: Any) -> bool:
    """Whether the data only give a name to one object, as in {"plan": {…}}."""
    if not isinstance(data, dict) or len(data) != 1:
        return False
    ((name, inner),) = data.items()
    return isinstance(inner, dict) and name not in inner


def _arcs_to_neighbours(data: Any) -> list[Fields]:
    """An arc from each key to each neighbour that it lists. There are none if the data have another form."""
    if not isinstance(data, dict) or not all(isinstance(value, list | dict) for value in data.values()):
        return []
    edges: list[Fields] = []
    for source, neighbours in data.items():
        if isinstance(neighbours, list):
            edges += [{"source": source, "target": target} for target in neighbours]
            continue
        for target, value in neighbours.items():
            fields = value if isinstance(value, dict) else {"weight": value}
            edges.append(fields | {"source": source, "target": target})
    return edges


def _with_usual_names(graph: Fields) -> Fields:
    """The object with "nodes" and "edges" for lists under other names, such as "tasks" and "dependencies".

    Two lists are taken for those if the rows of one refer to the rows of the other.
    """
    lists = {name: value for name, value in graph.items() if _is_list_of_objects(value)}
    known_arcs = arc_list_name(graph)
    known_vertices = matching(graph, VERTEX_LISTS)
    if (known_arcs and known_vertices) or not 1 < len(lists) <= _MOST_LISTS:
        return graph
    for arcs_name, vertices_name in permutations(lists, 2):
        if known_arcs not in (None, arcs_name) or known_vertices not in ([], [vertices_name]):
            continue
        arcs = lists[arcs_name]
        vertices = lists[vertices_name]
        end_fields = vocabulary.end_pair(list(arcs[0]))
        if not end_fields:
            continue
        ends = {as_id(arc.get(field)) for arc in arcs for field in end_fields}
        if field_used_by_arcs(vertices, list(vertices[0]), ends):
            rest = {name: value for name, value in graph.items() if name not in (arcs_name, vertices_name)}
            return rest | {"nodes": vertices, "edges": arcs}
    return graph


def _is_list_of_objects(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(type(row) is dict for row in value)


def _from_cytoscape(value: Any) -> Fields | None:
    """The graph in one of Cytoscape's forms, where "elements" holds the two lists or one list of both."""
    elements = value
    rest = {}
    if isinstance(value, dict):
        rest = dict(value)
        elements = rest.pop("elements", None)
    if isinstance(elements, dict) and arc_list_name(elements):
        return rest | elements
    if not isinstance(elements, list):
        return None
    if not all(isinstance(row, dict) and isinstance(row.get("data"), dict) for row in elements):
        return None
    edges = [row for row in elements if "source" in row["data"]]
    if not edges:
        return None
    nodes = [row for row in elements if "source" not in row["data"]]
    return rest | {"nodes": nodes, "edges": edges}
