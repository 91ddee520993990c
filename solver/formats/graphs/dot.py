"""Graphviz's DOT files: what their attributes mean, and how T-Path writes them. `dot_syntax` parses them."""

import re
from collections import Counter
from typing import Any

from solver.formats import native
from solver.formats.choices import Report, some
from solver.formats.graphs import drawings
from solver.formats.graphs.dot_syntax import ESCAPE, DotParser, Html
from solver.formats.meaning import cells
from solver.formats.own import restore
from solver.formats.own.flat import FlatItem, Flattened, caption
from solver.formats.raw import Fields, RawGraph, flipped
from solver.model.instance import Arc, Instance, Vertex

# The attributes that only style or lay out a drawing.
_COSMETIC = frozenset(
    re.findall(
        r"\w+",
        """_background _draw_ _hdraw_ _hldraw_ _ldraw_ _tdraw_ _tldraw_ arrowhead arrowsize arrowtail bb
        bgcolor center charset color colorscheme compound concentrate constraint decorate dir
        distortion dpi fillcolor fixedsize fontcolor fontname fontsize gradientangle group head_lp
        headclip headport height labelangle labeldistance labelfloat labelfontcolor labelfontname
        labelfontsize labeljust labelloc layer layout len lhead lheight lp ltail lwidth margin minlen
        newrank nodesep nojustify ordering orientation outputorder overlap pad page penwidth
        peripheries pin pos rank rankdir ranksep ratio rects regular rotate samehead sametail shape
        sides skew splines style tail_lp tailclip tailport width xdotversion xlp""",
    )
)
_ENTITY_START = re.compile(r"&(?=#?\w+;)")
_NEEDS_NO_QUOTES = re.compile(r"-?\d+(?:\.\d+)?|true", re.ASCII)
# The values that Graphviz's own attribute "start" takes.
_LAYOUT_SEED = re.compile(r"(regular|self|random)?\d*")
# The label with which Graphviz shows a vertex's name.
_OWN_NAME = "\\N"
# Graphviz adds the weights up in 32 bits, and crashes when they overflow.
_MOST_WEIGHT = 10**7
_LONGEST_STRING = 3000


def read(text: str, report: Report) -> RawGraph:
    """What a DOT file says, with each label as Graphviz would draw it."""
    parser = DotParser(text)
    raw = parser.raw
    raw.weight_is_layout_hint = True
    for fields in raw.vertices.values():
        _take_position(fields)
    for arc in raw.arcs:
        arc.invisible = "invis" in arc.fields.get("style", "")
    _count_arrowheads(raw, parser.directed, report)
    if restore.is_own_file(raw):
        _read_own(raw)
    else:
        _take_xlabels(raw, report)
        _read_foreign(raw, parser.name)
    if parser.clusters:
        clusters = some(len(parser.clusters), "cluster is", "clusters are")
        report.note(f"{clusters} left out as groups; the vertices and arcs inside are kept")
    if parser.merged:
        report.note(f"{some(parser.merged, 'repeated arc is', 'repeated arcs are')} merged, as in Graphviz")
    if parser.more_graphs:
        report.note("the file holds several graphs, and only the first is read")
    return raw


def source_of(data: Any) -> str | None:
    """The DOT text, if this is the JSON that Graphviz makes of a file that T-Path wrote."""
    if not (isinstance(data, dict) and "_subgraph_cnt" in data and data.get("format") == native.FORMAT):
        return None

    def quoted(text: str) -> str:
        # The JSON keeps DOT's other escapes as they were written.
        return '"' + text.replace('"', '\\"') + '"'

    def attributes(row: Fields) -> str:
        pairs = [
            f"{quoted(name)}={quoted(value)}"
            for name, value in row.items()
            if isinstance(value, str) and value and name != "name" and not name.startswith("_")
        ]
        return f"[{', '.join(pairs)}]"

    try:
        vertices = [row for row in data.get("objects", []) if "nodes" not in row]
        names = {row["_gvid"]: quoted(row["name"]) for row in vertices}
        lines = [f"{names[row['_gvid']]} {attributes(row)}" for row in vertices]
        for row in data.get("edges", []):
            lines.append(f"{names[row['tail']]} -> {names[row['head']]} {attributes(row)}")
    except (AttributeError, KeyError, TypeError):
        return None
    return "\n".join(["digraph {", f"graph {attributes(data)}", *lines, "}"])


def dumps(instance: Instance) -> str:
    """The text of a DOT file that Graphviz draws well, and that opens again as the same instance."""
    flat = Flattened(instance)
    total = sum(abs(float(arc.weight)) for arc in instance.arcs)
    weight_name = "weight" if total <= _MOST_WEIGHT else "cost"
    graph_fields = flat.graph().attributes() | {"rankdir": "LR"}
    lines = ["digraph {", f"  graph {_attribute_list(graph_fields)};"]
    # pygraphviz blanks the names of the other vertices as soon as one has a label.
    lines.append(f'  node [label="{_OWN_NAME}"];')
    for vertex, item in zip(instance.vertices, flat.vertices(), strict=True):
        lines.append(f"  {_vertex_statement(vertex, item, is_goal=vertex.id == instance.goal)};")
    for arc, item in zip(instance.arcs, flat.arcs(numeric=False), strict=True):
        lines.append(f"  {_arc_statement(arc, item, weight_name)};")
    return "\n".join([*lines, "}\n"])


def _vertex_statement(vertex: Vertex, item: FlatItem, *, is_goal: bool) -> str:
    name = str(item.plain.pop("id"))
    if vertex.label is None and ("\\" in name or _ENTITY_START.search(name)):
        # Graphviz would show such a name wrongly, unless it is repeated as a label.
        item.plain["label"] = name
        item.rest["label"] = None
    fields = item.attributes()
    if "label" in fields:
        fields["label"] = _ENTITY_START.sub("&amp;", fields["label"])
    if "x" in fields:
        fields["pos"] = f"{fields.pop('x')},{-fields.pop('y')}"
    if is_goal:
        fields["peripheries"] = 2
    if not fields:
        return _quoted(name)
    return f"{_quoted(name)} {_attribute_list(fields)}"


def _arc_statement(arc: Arc, item: FlatItem, weight_name: str) -> str:
    fields = item.attributes()
    ends = f"{_quoted(fields.pop('source'))} -> {_quoted(fields.pop('target'))}"
    fields = {weight_name if name == "weight" else name: value for name, value in fields.items()}
    fields["label"] = _ENTITY_START.sub("&amp;", caption(fields.get("label"), fields[weight_name]))
    if arc.auxiliary:
        fields["style"] = "dashed"
    elif arc.critical:
        fields["style"] = "bold"
    return f"{ends} {_attribute_list(fields)}"


def _attribute_list(fields: Fields) -> str:
    pairs = []
    for name, value in fields.items():
        text = "true" if value is True else str(value)
        if not _NEEDS_NO_QUOTES.fullmatch(text):
            text = _quoted(text)
        pairs.append(f"{name}={text}")
    return f"[{', '.join(pairs)}]"


def _quoted(text: str) -> str:
    if len(text) > _LONGEST_STRING:
        # Older versions of Graphviz refuse a string of more than 16 kB.
        starts = range(0, len(text), _LONGEST_STRING)
        return " + ".join(_quoted(text[start : start + _LONGEST_STRING]) for start in starts)
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def _unescaped(text: str) -> str:
    """Undo the escapes of `_quoted` that the parser has left."""
    if "\\" not in text:
        return text
    return ESCAPE.sub(lambda escape: {"n": "\n", "\\": "\\"}.get(escape[1], escape[0]), text)


def _take_position(fields: Fields) -> None:
    try:
        x, y = map(float, fields.get("pos", "").rstrip("! ").split(",")[:2])
    except ValueError:
        return
    fields["x"] = x
    fields["y"] = flipped(y)


def _count_arrowheads(raw: RawGraph, directed: bool, report: Report) -> None:
    default = "forward" if directed else "none"
    directions = Counter(arc.fields.get("dir") or default for arc in raw.arcs)
    raw.undirected = directions["none"]
    raw.two_headed = directions["both"]
    if directions["back"]:
        arcs = some(directions["back"], "arc is", "arcs are")
        report.note(f"{arcs} drawn backwards (dir=back), but read as written", "reverse")


def _take_xlabels(raw: RawGraph, report: Report) -> None:
    """Name each vertex that has no label by its xlabel, unless that is a number or a remark others share."""
    uses = Counter(fields.get("xlabel") for fields in raw.vertices.values())
    named = 0
    for fields in raw.vertices.values():
        xlabel = fields.get("xlabel")
        if not xlabel or cells.is_number(xlabel):
            continue
        label = fields.get("label", _OWN_NAME).strip()
        if not label or (label == _OWN_NAME and uses[xlabel] == 1):
            fields["label"] = fields.pop("xlabel")
            fields.pop("shape", None)
            named += 1
    if named:
        report.note(f'{some(named, "vertex is named by its", "vertices are named by their")} "xlabel"')


def _read_foreign(raw: RawGraph, graph_name: str) -> None:
    """Set aside what only Graphviz needs, and make each label the text that it would draw."""
    raw.cosmetic = _COSMETIC
    raw.fields.pop("size", None)
    start = raw.fields.get("start")
    if start is not None and start not in raw.vertices and _LAYOUT_SEED.fullmatch(start):
        del raw.fields["start"]
    if "label" in raw.fields:
        raw.fields["label"] = _drawn_text(raw.fields["label"], {"G": graph_name})
    for name, fields in raw.vertices.items():
        if "label" not in fields and "\\" not in name:
            continue
        label = fields.get("label", name)
        if "record" in fields.get("shape", "").lower() and not isinstance(label, Html):
            label = _record_text(label)
        fields["label"] = _drawn_text(label, {"N": name, "G": graph_name})
    for arc in raw.arcs:
        if "label" not in arc.fields and "xlabel" in arc.fields:
            arc.fields["label"] = arc.fields.pop("xlabel")
        if "label" in arc.fields:
            names = {"T": arc.source, "H": arc.target, "E": f"{arc.source}->{arc.target}", "G": graph_name}
            arc.fields["label"] = _drawn_text(arc.fields["label"], names)


def _read_own(raw: RawGraph) -> None:
    """Undo what `dumps` did for Graphviz's sake."""
    raw.fields = _own_fields(raw.fields)
    raw.rename(_unescaped)
    for name, fields in raw.vertices.items():
        if fields.get("label") == _OWN_NAME:
            del fields["label"]
        raw.vertices[name] = _own_fields(fields)
    for arc in raw.arcs:
        arc.fields = _own_fields(arc.fields)
        if "cost" in arc.fields:
            arc.fields["weight"] = arc.fields.pop("cost")
        restore.take_caption(arc.fields)
    for fields in (*raw.vertices.values(), *(arc.fields for arc in raw.arcs)):
        if "label" in fields:
            fields["label"] = fields["label"].replace("&amp;", "&")


def _own_fields(fields: Fields) -> Fields:
    """The attributes without styles and without escapes."""
    own = {}
    for name, value in fields.items():
        if name not in _COSMETIC:
            own[name] = _unescaped(value) if isinstance(value, str) else value
    return own


def _drawn_text(label: str, names: dict[str, str]) -> str:
    """The text that Graphviz would draw. `names` gives what the letter of each escape stands for."""
    text = label
    if isinstance(label, Html):
        text = " ".join(label.split())
        text = re.sub(r"(?i)<br\b[^<>]*>|</tr>", "\n", text)
        text = re.sub(r"(?i)</td>", " ", text)
        text = re.sub(r"<[^<>]*>", "", text)
    elif "\\" in label:
        meanings = names | dict.fromkeys("nlr", "\n")
        text = ESCAPE.sub(lambda escape: meanings.get(escape[1], escape[1]), label)
    lines = drawings.decode_entities(text).split("\n")
    return "\n".join(line.strip() for line in lines if line.strip())


def _record_text(label: str) -> str:
    """A record's fields, without its ports and braces: "a | b" for "{<in> a|b}"."""
    bare = re.sub(r"(\\.)|<[^<>]*>|[{}]", lambda part: part[1] or "", label)
    return " | ".join(field.strip() for field in re.split(r"(?<!\\)\|", bare) if field.strip())
