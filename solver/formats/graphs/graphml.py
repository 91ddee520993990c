"""GraphML, as yEd, Gephi, networkx and igraph write it."""

import contextlib
import html
from dataclasses import dataclass

from solver.errors import InputError
from solver.formats.choices import Report, some
from solver.formats.graphs import drawings
from solver.formats.own import restore
from solver.formats.own.flat import Flattened
from solver.formats.raw import Fields, RawGraph
from solver.formats.xml_tree import Element, typed
from solver.model.instance import Instance

_TEXTS = frozenset({"beta", "reward"})


@dataclass(frozen=True)
class _Key:
    name: str
    kind: str


def read(root: Element, report: Report) -> RawGraph:
    graphs = root.all("graph")
    if not graphs:
        raise InputError("the GraphML file holds no <graph>")
    if len(graphs) > 1:
        report.note(f"the file holds {len(graphs):,} graphs, and only the first is read")
    reader = _Reader(root)
    raw = reader.raw
    raw.fields = reader.fields(graphs[0], "graph")
    reader.add(graphs[0], directed=True)
    raw.check_ends()
    drawings.drop_groups(raw, reader.groups, report)
    if reader.hyperedges:
        report.note(f"{some(reader.hyperedges, 'hyperedge is', 'hyperedges are')} left out")
    if reader.backward:
        arrows = some(reader.backward, "arc has its arrow", "arcs have their arrows")
        report.note(f"{arrows} drawn at the source, but the direction is read as stored")
    if restore.claims(raw):
        for arc in raw.arcs:
            if "id" in arc.fields:
                arc.fields.setdefault("key", arc.fields.pop("id"))
    return raw


def dumps(instance: Instance) -> str:
    flat = Flattened(instance)
    rows = {
        "graph": [{k: str(v) if k in _TEXTS else v for k, v in flat.graph().attributes().items()}],
        "node": [item.attributes() for item in flat.vertices()],
        "edge": [item.attributes() for item in flat.arcs(numeric=True)],
    }
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    ]
    for owner, owned in rows.items():
        kinds: dict[str, set[type]] = {}
        for row in owned:
            for name, value in row.items():
                kinds.setdefault(name, set()).add(type(value))
        lines += [
            f'  <key id="{owner}_{name}" for="{owner}" attr.name="{name}" attr.type="{_type(name, found)}"/>'
            for name, found in kinds.items()
            if name not in ("id", "source", "target")
        ]
    lines += ['  <graph edgedefault="directed">', f"    {_data('graph', rows['graph'][0])}"]
    for row in rows["node"]:
        lines.append(f'    <node id="{_escaped(row.pop("id"))}">{_data("node", row)}</node>')
    for row in rows["edge"]:
        # yEd drops parallel arcs that share an id, and renumbers the ids, so the key is also a datum.
        key, source, target = map(_escaped, (row["key"], row.pop("source"), row.pop("target")))
        lines.append(f'    <edge id="{key}" source="{source}" target="{target}">{_data("edge", row)}</edge>')
    return "\n".join([*lines, "  </graph>", "</graphml>\n"])


class _Reader:
    def __init__(self, root: Element) -> None:
        self.raw = RawGraph()
        self.groups: list[str] = []
        self.hyperedges = self.backward = 0
        self._keys: dict[tuple[str, str], _Key] = {}
        self._defaults: dict[str, Fields] = {"graph": {}, "node": {}, "edge": {}}
        for element in root.all("key"):
            given = element.attributes
            key = _Key(given.get("attr.name", element.need("id")), given.get("attr.type", "string"))
            for owner in self._defaults:
                if given.get("for", "all") in (owner, "all"):
                    self._keys[owner, given["id"]] = key
                    for default in element.all("default"):
                        if default.text.strip() and not default.children:
                            self._defaults[owner][key.name] = typed(default.text, key.kind)

    def add(self, graph: Element, *, directed: bool) -> None:
        directed = graph.attributes.get("edgedefault", "directed" if directed else "") == "directed"
        for element in graph.children:
            if element.tag == "node":
                self.raw.declare(element.need("id"), self.fields(element, "node"), element.line)
                if inner := element.all("graph"):
                    self.groups.append(element.need("id"))
                    for each in inner:
                        self.add(each, directed=directed)
            elif element.tag == "edge":
                fields = self.fields(element, "edge")
                if "id" in element.attributes:
                    fields.setdefault("id", element.attributes["id"])
                self.raw.connect(element.need("source"), element.need("target"), fields, element.line)
                self.raw.undirected += element.attributes.get("directed", str(directed)).lower() in (
                    "false",
                    "0",
                )
                for each in element.all("graph"):
                    self.add(each, directed=directed)
            elif element.tag == "hyperedge":
                self.hyperedges += 1

    def fields(self, element: Element, owner: str) -> Fields:
        fields = dict(self._defaults[owner])
        for name, value in element.attributes.items():
            # Hand-written files put a weight or a label straight on the element.
            if name.lower() in ("weight", "cost", "label", "name"):
                fields[name] = value
        drawn: Fields = {}
        for data in element.all("data"):
            if data.children:
                drawn |= self._drawing(data, owner)
            elif data.text.strip():
                key = self._keys.get((owner, data.need("key"))) or _Key(data.need("key"), "string")
                fields[key.name] = typed(data.text, key.kind)
        return fields | drawn

    def _drawing(self, data: Element, owner: str) -> Fields:
        """The label and the position in yEd's graphics."""
        drawn: Fields = {}
        labels = [label.text for tag in ("NodeLabel", "EdgeLabel", "Label.Text") for label in data.below(tag)]
        labels += [label.attributes.get("Text", "") for label in data.below("Label")]
        if text := next((label.strip() for label in labels if label.strip()), ""):
            if text.lower().startswith("<html>"):
                text = drawings.html_text(text)
            drawn["label"] = text
        if owner == "node" and (box := next(data.below("Geometry"), None) or next(data.below("RectD"), None)):
            size = {name.lower(): value for name, value in box.attributes.items()}
            with contextlib.suppress(KeyError, ValueError):
                x, y = (
                    float(size[a]) + float(size.get(b, 0)) / 2 for a, b in (("x", "width"), ("y", "height"))
                )
                drawn |= {"x": round(x, 2), "y": round(y, 2)}
        for arrows in data.below("Arrows"):
            heads = arrows.attributes
            self.backward += heads.get("source", "none") != "none" and heads.get("target") == "none"
        return drawn


def _type(name: str, kinds: set[type]) -> str:
    if str in kinds or bool in kinds:
        return "string" if str in kinds else "boolean"
    return "double" if float in kinds or name in ("x", "y") else "long"


def _data(owner: str, row: Fields) -> str:
    texts = ("true" if value is True else html.escape(str(value), quote=False) for value in row.values())
    return "".join(f'<data key="{owner}_{name}">{text}</data>' for name, text in zip(row, texts, strict=True))


def _escaped(text: str) -> str:
    return html.escape(text, quote=False).replace('"', "&quot;")
