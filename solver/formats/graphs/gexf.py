"""GEXF, Gephi's format."""

import contextlib

from solver.errors import InputError
from solver.formats.choices import Report, some
from solver.formats.raw import Fields, RawGraph, flipped
from solver.formats.xml_tree import Element, typed


def read(root: Element, report: Report) -> RawGraph:
    """What a GEXF file says."""
    graphs = root.all("graph")
    if not graphs:
        raise InputError("the GEXF file holds no <graph>")
    graph = graphs[0]
    raw = RawGraph()
    for meta in root.all("meta"):
        for element in meta.children:
            if element.tag.lower() in ("title", "description") and element.text.strip():
                raw.fields[element.tag.lower()] = element.text
    node_attributes = _Attributes(graph, "node")
    edge_attributes = _Attributes(graph, "edge")
    groups = _add_nodes(raw, graph, node_attributes)
    _add_edges(raw, graph, edge_attributes)
    raw.check_ends()
    if groups:
        subject = some(len(groups), "group is", "groups are")
        report.note(f"{subject} kept as vertices, not joined to what is inside")
    if graph.attributes.get("mode") == "dynamic":
        report.note(
            "the graph changes over time; all of it is read at once, with each attribute's last value"
        )
    return raw


class _Attributes:
    """The attributes declared for nodes or for edges."""

    def __init__(self, graph: Element, owner: str) -> None:
        self._declared: dict[str, tuple[str, str]] = {}
        self._defaults: Fields = {}
        for group in graph.all("attributes"):
            if group.attributes.get("class") != owner:
                continue
            for attribute in group.all("attribute"):
                name = attribute.attributes.get("title", attribute.required("id"))
                kind = attribute.attributes.get("type", "string")
                self._declared[attribute.required("id")] = name, kind
                for default in attribute.all("default"):
                    self._defaults[name] = typed(default.text, kind)

    def of(self, element: Element) -> Fields:
        """The fields of a node or an edge: the defaults, its own values, and its label."""
        fields = dict(self._defaults)
        for group in element.all("attvalues"):
            for value in group.all("attvalue"):
                # GEXF 1.0 says "id" where later versions say "for".
                key = value.attributes.get("id") or value.required("for")
                name, kind = self._declared.get(key, (key, "string"))
                fields[name] = typed(value.required("value"), kind)
        if "label" in element.attributes:
            fields["label"] = element.attributes["label"]
        return fields


def _add_nodes(raw: RawGraph, graph: Element, attributes: _Attributes) -> set[str]:
    """Declare the vertices. Returns the ids of those that hold others."""
    groups = set()
    for node in graph.descendants("node"):
        fields = attributes.of(node)
        for position in node.all("position"):
            with contextlib.suppress(KeyError, ValueError):
                x = float(position.attributes["x"])
                y = float(position.attributes["y"])
                fields |= {"x": x, "y": flipped(y)}
        raw.declare(node.required("id"), fields, node.line)
        if node.all("nodes"):
            groups.add(node.required("id"))
        if "pid" in node.attributes:
            groups.add(node.attributes["pid"])
    return groups


def _add_edges(raw: RawGraph, graph: Element, attributes: _Attributes) -> None:
    default_type = graph.attributes.get("defaultedgetype", "undirected")
    for edge in graph.descendants("edge"):
        fields = attributes.of(edge)
        if "id" in edge.attributes:
            fields.setdefault("id", edge.attributes["id"])
        if "weight" in edge.attributes:
            fields["weight"] = typed(edge.attributes["weight"], "double")
        fields.pop("networkx_key", None)
        raw.connect(edge.required("source"), edge.required("target"), fields, edge.line)
        if edge.attributes.get("type", default_type) != "directed":
            raw.undirected += 1
