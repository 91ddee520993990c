"""GML, as networkx, igraph, Gephi and yEd write it."""

import re
from typing import Any

from solver.errors import InputError
from solver.formats import exact_json, limits
from solver.formats.choices import Report
from solver.formats.graphs import drawings
from solver.formats.raw import Fields, RawGraph
from solver.model.numbers import quote

_TOKEN = re.compile(r'(?>\s++|#[^\n]*+)*+("[^"]*+"|[\[\]"]|[^\s\[\]"]++|\Z)')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_INTEGER = re.compile(r"[+-]?\d{1,100}", re.ASCII)
_REAL = re.compile(r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?", re.ASCII)


class _Block(list[tuple[str, Any]]):
    """The pairs between two brackets. A key may repeat."""

    line = 0

    def blocks(self, key: str) -> list["_Block"]:
        return [value for name, value in self if name == key and isinstance(value, _Block)]

    def fields(self) -> Fields:
        values: dict[str, list[Any]] = {}
        for name, value in self:
            values.setdefault(name, []).append(value.fields() if isinstance(value, _Block) else value)
        return {name: found[0] if len(found) == 1 else found for name, found in values.items()}


def read(text: str, report: Report) -> RawGraph:
    graphs = _parse(text).blocks("graph")
    if not graphs:
        raise InputError('the GML file holds no "graph [ … ]"')
    if len(graphs) > 1:
        report.note(f"the file holds {len(graphs):,} graphs, and only the first is read")
    graph, raw = graphs[0], RawGraph()
    raw.fields = _Block(pair for pair in graph if pair[0] not in ("node", "edge")).fields()
    groups = []
    for node in graph.blocks("node"):
        fields = _drawn(node.fields())
        name = _take_id(fields, "id" if "id" in fields or "label" not in fields else "label", node, raw)
        raw.declare(name, fields, node.line)
        if fields.pop("isGroup", 0):
            groups.append(name)
    for edge in graph.blocks("edge"):
        fields = _drawn(edge.fields())
        raw.connect(
            _take_id(fields, "source", edge, raw), _take_id(fields, "target", edge, raw), fields, edge.line
        )
    raw.check_ends()
    if raw.fields.pop("directed", 0) not in (1, "1", "true"):
        raw.undirected = len(raw.arcs)
    drawings.drop_groups(raw, groups, report)
    for name in ("multigraph", "hierarchic"):
        raw.fields.pop(name, None)
    for end in ("start", "goal"):
        # networkx numbers the vertices afresh and keeps their names as labels.
        if isinstance(label := raw.fields.get(end), str):
            raw.fields[end] = next((v for v, row in raw.vertices.items() if row.get("label") == label), label)
    return raw


def _take_id(fields: Fields, key: str, block: _Block, raw: RawGraph) -> str:
    value = fields.pop(key, None)
    if value is None or isinstance(value, list | dict):
        raise InputError(f"line {block.line}: this block needs one {quote(key)}")
    if type(value) is int:
        raw.integer_ids.add(str(value))
    return str(value)


def _drawn(fields: Fields) -> Fields:
    """The fields, with the position and the label taken out of the graphics."""
    graphics, text = fields.pop("graphics", None), fields.pop("LabelGraphics", None)
    if isinstance(graphics, dict) and "x" in graphics and "y" in graphics:
        fields |= {"x": graphics["x"], "y": graphics["y"]}
    if isinstance(text, dict) and "text" in text:
        fields.setdefault("label", text["text"])
    return fields


def _parse(text: str) -> _Block:
    path = [_Block()]
    key: str | None = None
    line, counted, edges = 1, 0, 0
    for match in _TOKEN.finditer(text):
        token = match[1]
        line += text.count("\n", counted, match.start(1))
        counted = match.start(1)
        if token == '"':
            raise InputError(f"line {line}: this quotation mark is never closed")
        if key is None:
            if not token:
                break
            if token == "]" and len(path) > 1:
                path.pop()
            elif _KEY.fullmatch(token):
                key = token
            else:
                raise InputError(f"line {line}: broken GML: expected a key, but found {quote(token)}")
            continue
        if token in ("]", ""):
            raise InputError(f"line {line}: broken GML: {quote(key)} has no value")
        if token == "[":
            if len(path) >= limits.MAX_NESTING:
                raise limits.too_deep(line)
            edges += key == "edge"
            limits.check_counts(edges)
            path[-1].append((key, block := _Block()))
            block.line = line
            path.append(block)
        else:
            path[-1].append((key, _value(token)))
        key = None
    if len(path) > 1:
        raise InputError(f"line {path[-1].line}: this bracket is never closed")
    return path[0]


def _value(token: str) -> object:
    if token.startswith('"'):
        return drawings.entities(token[1:-1])
    if _INTEGER.fullmatch(token):
        return int(token)
    return exact_json.real(token) if _REAL.fullmatch(token) else token
