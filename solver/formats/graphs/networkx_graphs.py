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

if TYPE_CHECKING:
    import networkx as nx


def write(instance: Instance) -> "nx.MultiDiGraph[Any]":
    import networkx as nx

    settings = native.graph_row(instance) | {"beta": instance.beta, "reward": instance.reward}
    if instance.beta_range:
        settings[native.RANGE] = instance.beta_range
    graph: nx.MultiDiGraph[Any] = nx.MultiDiGraph()
    # networkx's own writers refuse None.
    graph.graph.update((k, v) for k, v in settings.items() if v is not None or k in instance.extra)
    graph.add_nodes_from((row.pop("id"), row) for row in map(native.vertex_row, instance.vertices))
    ids = native.written_ids(instance)
    for place, arc in enumerate(instance.arcs):
        row = native.arc_row(arc, ids) | {"weight": arc.weight, TIE_ORDER: place}
        edge = row.pop("source"), row.pop("target"), row.pop("key")
        graph.add_edge(*edge)
        graph.edges[edge].update(row)
    return graph


def read(graph: "nx.Graph[Any]") -> RawGraph:
    limits.check_counts(graph.number_of_edges(), len(graph))
    raw = RawGraph(unit="edge", fields=_plain(graph.graph))
    for place, (node, data) in enumerate(graph.nodes(data=True), 1):
        if str(node) in raw.vertices:
            raise InputError(f"two nodes are both written {quote(node)}")
        raw.declare(str(node), _plain(data), place)
        if isinstance(node, Integral) and not isinstance(node, bool):
            raw.integer_ids.add(str(node))
    edges: Any = graph.edges
    listed = edges(data=True, keys=True) if graph.is_multigraph() else edges(data=True)
    for place, (source, target, *key, data) in enumerate(listed, 1):
        fields = _plain(data) | ({"key": _value(key[0])} if key else {})
        raw.connect(str(source), str(target), fields, place)
    if not graph.is_directed():
        raw.undirected = len(raw.arcs)
    return raw


def _plain(data: Mapping[Any, Any]) -> Fields:
    return {str(name): _value(value) for name, value in data.items()}


def _value(value: Any) -> Any:
    """numpy's scalars and arrays as Python's own."""
    if isinstance(value, Real) and not isinstance(value, Integral | Fraction | Decimal):
        # The text of a float32 is the number that was meant; its value as a double is not.
        return float(str(value))
    return value.tolist() if hasattr(value, "tolist") else value
