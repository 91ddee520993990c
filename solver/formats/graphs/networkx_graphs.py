"""Conversion to and from networkx."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

from solver.errors import InputError
from solver.formats import limits, native
from solver.formats.raw import TIE_ORDER, Fields, RawGraph
from solver.model.instance import Instance
from solver.model.numbers import quote
from solver.model.settings import AGENT_SETTINGS

if TYPE_CHECKING:
    import networkx as nx


def write(instance: Instance) -> "nx.MultiDiGraph[Any]":
    """The instance as a graph with the fields of the native file, and with its numbers exact."""
    import networkx as nx

    graph: nx.MultiDiGraph[Any] = nx.MultiDiGraph()
    for name, value in native.graph_row(instance).items():
        if name in AGENT_SETTINGS and getattr(instance, name) is not None:
            value = getattr(instance, name)
        # networkx's own writers refuse None.
        if value is not None or name in instance.extra:
            graph.graph[name] = value
    graph.add_nodes_from((row.pop("id"), row) for row in map(native.vertex_row, instance.vertices))
    ids = native.written_ids(instance)
    for place, arc in enumerate(instance.arcs):
        row = native.arc_row(arc, ids) | {"weight": arc.weight, TIE_ORDER: place}
        edge = row.pop("source"), row.pop("target"), row.pop("key")
        graph.add_edge(*edge)
        graph.edges[edge].update(row)
    return graph


def read(graph: "nx.Graph[Any]") -> RawGraph:
    """What any kind of networkx graph says, as if it were a file."""
    limits.check_counts(graph.number_of_edges(), len(graph))
    raw = RawGraph(unit="edge", fields=_fields(graph.graph))
    for place, (node, data) in enumerate(graph.nodes(data=True), 1):
        if str(node) in raw.vertices:
            raise InputError(f"two nodes are both written {quote(node)}")
        raw.declare(str(node), _fields(data), place)
        if isinstance(node, Integral) and not isinstance(node, bool):
            raw.integer_ids.add(str(node))
    edges: Any = graph.edges
    listed = edges(data=True, keys=True) if graph.is_multigraph() else edges(data=True)
    for place, (source, target, *key, data) in enumerate(listed, 1):
        fields = _fields(data)
        if key:
            fields["key"] = _python_value(key[0])
        raw.connect(str(source), str(target), fields, place)
    if not graph.is_directed():
        raw.undirected = len(raw.arcs)
    return raw


def _fields(data: Mapping[Any, Any]) -> Fields:
    return {str(name): _python_value(value) for name, value in data.items()}


def _python_value(value: Any) -> Any:
    """numpy's scalars and arrays as Python's own."""
    if isinstance(value, Real) and not isinstance(value, Integral | Fraction | Decimal):
        # The text of a float32 is the number that was meant; its value as a double is not.
        return float(str(value))
    return value.tolist() if hasattr(value, "tolist") else value
