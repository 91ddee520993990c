"""GML, as networkx, igraph, Gephi and yEd write it."""

import re
from collections.abc import Iterator
from typing import Any

from solver.errors import InputError
from solver.formats import exact_json, limits
from solver.formats.choices import Report
from solver.formats.graphs import drawings
from solver.formats.raw import Fields, RawGraph
from solver.model.numbers import quote

# Any spaces and comments, and then a quoted text, a bracket, a stray quotation mark, a word or the end.
_TOKEN = re.compile(r'(?>\s++|#[^\n]*+)*+("[^"]*+"|[\[\]"]|[^\s\[\]"]++|\Z)')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_INTEGER = re.compile(r"[+-]?\d{1,100}", re.ASCII)
_REAL = re.compile(r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?", re.ASCII)


class _Block(list[tuple[str, Any]]):
    """The pairs between two brackets. A key may repeat."""

    line = 0

    def blocks(self, key: str) -> list["_Block"]:
        """The blocks that have this key."""
        return [value for name, value in self if name == key and isinstance(value, _Block)]

    def fields(self) -> Fields:
        """The pairs as a dict, in which a key that repeats has the list of its values."""
        values: dict[str, list[Any]] = {}
        for name, value in self:
            if isinstance(value, _Block):
                value = value.fields()
            values.setdefault(name, []).append(value)
        return {name: found[0] if len(found) == 1 else found for name, found in values.items()}


def read(text: str, report: Report) -> RawGraph:
    """What the first graph of a GML file says."""
    graphs = _parse(text).blocks("graph")
    if not graphs:
        raise InputError('the GML file holds no "graph [ … ]"')
    if len(graphs) > 1:
        report.note(f"the file holds {len(graphs):,} graphs, and only the first is read")
    graph = graphs[0]
    raw = RawGraph()
    raw.fields = _Block(pair for pair in graph if pair[0] not in ("node", "edge")).fields()
    groups = []
    for node in graph.blocks("node"):
        fields = _without_graphics(node.fields())
        id_key = "label" if "label" in fields and "id" not in fields else "id"
        name = _take_id(fields, id_key, node, raw)
        raw.declare(name, fields, node.line)
        if fields.pop("isGroup", 0):
            groups.append(name)
    for edge in graph.blocks("edge"):
        fields = _without_graphics(edge.fields())
        source = _take_id(fields, "source", edge, raw)
        target = _take_id(fields, "target", edge, raw)
        raw.connect(source, target, fields, edge.line)
    raw.check_ends()
    if raw.fields.pop("directed", 0) not in (1, "1", "true"):
        raw.undirected = len(raw.arcs)
    drawings.drop_groups(raw, groups, report)
    for name in ("multigraph", "hierarchic"):
        raw.fields.pop(name, None)
    _find_ends_by_label(raw)
    return raw


def _find_ends_by_label(raw: RawGraph) -> None:
    """Look up a start or a goal among the labels, where networkx puts the names as it numbers vertices."""
    for end in ("start", "goal"):
        label = raw.fields.get(end)
        if isinstance(label, str):
            labelled = (name for name, fields in raw.vertices.items() if fields.get("label") == label)
            raw.fields[end] = next(labelled, label)


def _take_id(fields: Fields, key: str, block: _Block, raw: RawGraph) -> str:
    value = fields.pop(key, None)
    if value is None or isinstance(value, list | dict):
        raise InputError(f"line {block.line}: this block needs one {quote(key)}")
    if type(value) is int:
        raw.integer_ids.add(str(value))
    return str(value)


def _without_graphics(fields: Fields) -> Fields:
    """The fields, with the position and the label taken out of the graphics."""
    graphics = fields.pop("graphics", None)
    text = fields.pop("LabelGraphics", None)
    if isinstance(graphics, dict) and "x" in graphics and "y" in graphics:
        fields |= {"x": graphics["x"], "y": graphics["y"]}
    if isinstance(text, dict) and "text" in text:
        fields.setdefault("label", text["text"])
    return fields


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    """Each token with its line. The empty token is the end."""
    line = 1
    counted_to = 0
    for match in _TOKEN.finditer(text):
        token = match[1]
        line += text.count("\n", counted_to, match.start(1))
        counted_to = match.start(1)
        if token == '"':
            raise InputError(f"line {line}: this quotation mark is never closed")
        yield token, line


def _parse(text: str) -> _Block:
    """The whole file as a block."""
    open_blocks = [_Block()]
    edges = 0
    tokens = _tokens(text)
    for key, line in tokens:
        if not key:
            break
        if key == "]" and len(open_blocks) > 1:
            open_blocks.pop()
            continue
        if not _KEY.fullmatch(key):
            raise InputError(f"line {line}: broken GML: expected a key, but found {quote(key)}")
        value, line = next(tokens)
        if value in ("]", ""):
            raise InputError(f"line {line}: broken GML: {quote(key)} has no value")
        if value != "[":
            open_blocks[-1].append((key, _value(value)))
            continue
        if len(open_blocks) >= limits.MAX_NESTING:
            raise limits.too_deep(line)
        if key == "edge":
            edges += 1
            limits.check_counts(edges)
        block = _Block()
        block.line = line
        open_blocks[-1].append((key, block))
        open_blocks.append(block)
    if len(open_blocks) > 1:
        raise InputError(f"line {open_blocks[-1].line}: this bracket is never closed")
    return open_blocks[0]


def _value(token: str) -> object:
    if token.startswith('"'):
        return drawings.decode_entities(token[1:-1])
    if _INTEGER.fullmatch(token):
        return int(token)
    return exact_json.real(token) if _REAL.fullmatch(token) else token
