"""GraphML, as yEd, Gephi, networkx and igraph write it."""

import html
from collections.abc import Iterator
from dataclasses import dataclass

from solver.errors import InputError
from solver.formats.choices import Report, some
from solver.formats.graphs import drawings
from solver.formats.own import restore
from solver.formats.own.flat import Flattened
from solver.formats.raw import Fields, RawGraph
from solver.formats.xml_tree import Element, typed
from solver.model.instance import Instance
from solver.model.settings import AGENT_SETTINGS


@dataclass(frozen=True)
class _Key:
    """What a <key> declares: the name of an attribute, and its type."""

    name: str
    kind: str


def read(root: Element, report: Report) -> RawGraph:
    """What the first graph of a GraphML file says."""
    graphs = root.all("graph")
    if not graphs:
        raise InputError("the GraphML file holds no <graph>")
    if len(graphs) > 1:
        report.note(f"the file holds {len(graphs):,} graphs, and only the first is read")
    reader = _Reader(root)
    raw = reader.raw
    raw.fields = reader.fields(graphs[0], "graph")
    reader.add_graph(graphs[0], directed=True)
    raw.check_ends()
    drawings.drop_groups(raw, reader.groups, report)
    if reader.hyperedges:
        report.note(f"{some(reader.hyperedges, 'hyperedge is', 'hyperedges are')} left out")
    if reader.backward:
        arrows = some(reader.backward, "arc has its arrow", "arcs have their arrows")
        report.note(f"{arrows} drawn at the source, but the direction is read as stored")
    if restore.is_own_file(raw):
        for arc in raw.arcs:
            if "id" in arc.fields:
                arc.fields.setdefault("key", arc.fields.pop("id"))
    return raw


def dumps(instance: Instance) -> str:
    """The text of a GraphML file that opens again as the same instance."""
    flat = Flattened(instance)
    graph = flat.graph().attributes()
    # A setting may be a ratio, so it is text whatever its value.
    graph |= {name: str(graph[name]) for name in AGENT_SETTINGS if name in graph}
    nodes = [item.attributes() for item in flat.vertices()]
    edges = [item.attributes() for item in flat.arcs(numeric=True)]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *_key_lines("graph", [graph]),
        *_key_lines("node", nodes),
        *_key_lines("edge", edges),
        '  <graph edgedefault="directed">',
        f"    {_data('graph', graph)}",
    ]
    for row in nodes:
        lines.append(f'    <node id="{_escaped(row.pop("id"))}">{_data("node", row)}</node>')
    for row in edges:
        # yEd drops parallel arcs that share an id, and renumbers the ids, so the key is also a datum.
        key, source, target = map(_escaped, (row["key"], row.pop("source"), row.pop("target")))
        lines.append(f'    <edge id="{key}" source="{source}" target="{target}">{_data("edge", row)}</edge>')
    return "\n".join([*lines, "  </graph>", "</graphml>\n"])


class _Reader:
    """Gathers the nodes and edges of a graph, and of those nested in it, into `raw`.

    An *owner* is what a key is for: "graph", "node" or "edge". `groups` are the nodes that hold a graph, and
    `backward` counts the edges that yEd draws with their only arrowhead at the source.
    """

    def __init__(self, root: Element) -> None:
        self.raw = RawGraph()
        self.groups: list[str] = []
        self.hyperedges = 0
        self.backward = 0
        self._keys: dict[tuple[str, str], _Key] = {}
        self._defaults: dict[str, Fields] = {"graph": {}, "node": {}, "edge": {}}
        for element in root.all("key"):
            self._declare_key(element)

    def add_graph(self, graph: Element, *, directed: bool) -> None:
        """Add what a <graph> holds. `directed` is for its edges, unless it or they say otherwise."""
        if "edgedefault" in graph.attributes:
            directed = graph.attributes["edgedefault"] == "directed"
        for element in graph.children:
            if element.tag == "hyperedge":
                self.hyperedges += 1
            elif element.tag == "node":
                self._add_node(element, directed)
            elif element.tag == "edge":
                self._add_edge(element, directed)

    def fields(self, element: Element, owner: str) -> Fields:
        """The fields of a graph, a node or an edge: the defaults, its data, and what yEd draws."""
        fields = dict(self._defaults[owner])
        for name, value in element.attributes.items():
            # Hand-written files put a weight or a label straight on the element.
            if name.lower() in ("weight", "cost", "label", "name"):
                fields[name] = value
        drawn: Fields = {}
        for data in element.all("data"):
            if data.children:
                drawn |= self._read_graphics(data, owner)
            elif data.text.strip():
                key = self._keys.get((owner, data.required("key"))) or _Key(data.required("key"), "string")
                fields[key.name] = typed(data.text, key.kind)
        return fields | drawn

    def _declare_key(self, element: Element) -> None:
        given = element.attributes
        key = _Key(given.get("attr.name", element.required("id")), given.get("attr.type", "string"))
        for owner, defaults in self._defaults.items():
            if given.get("for", "all") not in (owner, "all"):
                continue
            self._keys[owner, given["id"]] = key
            for default in element.all("default"):
                if default.text.strip() and not default.children:
                    defaults[key.name] = typed(default.text, key.kind)

    def _add_node(self, node: Element, directed: bool) -> None:
        name = node.required("id")
        self.raw.declare(name, self.fields(node, "node"), node.line)
        nested = node.all("graph")
        if nested:
            self.groups.append(name)
        for graph in nested:
            self.add_graph(graph, directed=directed)

    def _add_edge(self, edge: Element, directed: bool) -> None:
        fields = self.fields(edge, "edge")
        if "id" in edge.attributes:
            fields.setdefault("id", edge.attributes["id"])
        self.raw.connect(edge.required("source"), edge.required("target"), fields, edge.line)
        if edge.attributes.get("directed", str(directed)).lower() in ("false", "0"):
            self.raw.undirected += 1
        for graph in edge.all("graph"):
            self.add_graph(graph, directed=directed)

    def _read_graphics(self, data: Element, owner: str) -> Fields:
        """The label and the position in yEd's graphics."""
        drawn: Fields = {}
        if label := _drawn_label(data):
            drawn["label"] = drawings.html_text(label) if label.lower().startswith("<html>") else label
        if owner == "node":
            drawn |= _drawn_centre(data)
        for arrows in data.descendants("Arrows"):
            heads = arrows.attributes
            if heads.get("source", "none") != "none" and heads.get("target") == "none":
                self.backward += 1
        return drawn


def _drawn_label(data: Element) -> str:
    """The first label that is not blank, in the graphics of any version of yEd."""
    labels = [
        label.text for tag in ("NodeLabel", "EdgeLabel", "Label.Text") for label in data.descendants(tag)
    ]
    labels += [label.attributes.get("Text", "") for label in data.descendants("Label")]
    return next((label.strip() for label in labels if label.strip()), "")


def _drawn_centre(data: Element) -> Fields:
    """The "x" and "y" of the middle of a node's box, or no fields."""
    box = next(data.descendants("Geometry"), None) or next(data.descendants("RectD"), None)
    if box is None:
        return {}
    measures = {name.lower(): value for name, value in box.attributes.items()}
    try:
        x = float(measures["x"]) + float(measures.get("width", 0)) / 2
        y = float(measures["y"]) + float(measures.get("height", 0)) / 2
    except (KeyError, ValueError):
        return {}
    return {"x": round(x, 2), "y": round(y, 2)}


def _key_lines(owner: str, rows: list[Fields]) -> Iterator[str]:
    """A <key> for each attribute that the rows have."""
    kinds: dict[str, set[type]] = {}
    for row in rows:
        for name, value in row.items():
            kinds.setdefault(name, set()).add(type(value))
    for name, found in kinds.items():
        if name not in ("id", "source", "target"):
            kind = _declared_type(name, found)
            yield f'  <key id="{owner}_{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>'


def _declared_type(name: str, kinds: set[type]) -> str:
    if str in kinds:
        return "string"
    if bool in kinds:
        return "boolean"
    if float in kinds or name in ("x", "y"):
        return "double"
    return "long"


def _data(owner: str, row: Fields) -> str:
    """A <data> for each attribute of the row."""
    elements = []
    for name, value in row.items():
        text = "true" if value is True else html.escape(str(value), quote=False)
        elements.append(f'<data key="{owner}_{name}">{text}</data>')
    return "".join(elements)


def _escaped(text: str) -> str:
    return html.escape(text, quote=False).replace('"', "&quot;")
