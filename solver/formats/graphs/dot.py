"""Graphviz's DOT files."""

import re
from collections import Counter
from typing import Any

from solver.formats import native
from solver.formats.choices import Report, some
from solver.formats.graphs import drawings
from solver.formats.graphs.dot_syntax import DotParser, Html
from solver.formats.meaning import cells
from solver.formats.own import restore
from solver.formats.own.flat import Flattened, caption
from solver.formats.raw import Fields, RawGraph
from solver.model.instance import Instance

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
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_ENTITY = re.compile(r"&(?=#?\w+;)")
_BARE = re.compile(r"-?\d+(?:\.\d+)?|true", re.ASCII)
# Graphviz adds the weights up in 32 bits, and crashes when they overflow.
_MOST_WEIGHT = 10**7
_LONGEST_STRING = 3000


def read(text: str, report: Report) -> RawGraph:
    parser = DotParser(text)
    raw = parser.raw
    raw.weight_is_layout_hint = True
    for fields in raw.vertices.values():
        _take_position(fields)
    for arc in raw.arcs:
        arc.invisible = "invis" in arc.fields.get("style", "")
    heads = Counter(arc.fields.get("dir") or ("forward" if parser.directed else "none") for arc in raw.arcs)
    raw.undirected, raw.two_headed = heads["none"], heads["both"]
    if backward := heads["back"]:
        arrows = some(backward, "arc is", "arcs are")
        report.note(f"{arrows} drawn backwards (dir=back), but read as written", "reverse")
    if restore.claims(raw):
        _read_own(raw)
    else:
        _take_outer_labels(raw, report)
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

    def listed(fields: Fields) -> str:
        texts = {k: v for k, v in fields.items() if isinstance(v, str) and k != "name" and k[:1] != "_"}
        return "[" + ", ".join(f"{spelled(k)}={spelled(v)}" for k, v in texts.items() if v) + "]"

    def spelled(text: str) -> str:
        return '"' + text.replace('"', '\\"') + '"'

    try:
        vertices = [row for row in data.get("objects", []) if "nodes" not in row]
        names = {row["_gvid"]: spelled(row["name"]) for row in vertices}
        lines = [f"{names[row['_gvid']]} {listed(row)}" for row in vertices]
        lines += [
            f"{names[row['tail']]} -> {names[row['head']]} {listed(row)}" for row in data.get("edges", [])
        ]
    except (AttributeError, KeyError, TypeError):
        return None
    return "\n".join(["digraph {", f"graph {listed(data)}", *lines, "}"])


def dumps(instance: Instance) -> str:
    flat = Flattened(instance)
    total = sum(abs(float(arc.weight)) for arc in instance.arcs)
    weight_name = "weight" if total <= _MOST_WEIGHT else "cost"
    lines = ["digraph {", f"  graph {_list(flat.graph().attributes() | {'rankdir': 'LR'})};"]
    # pygraphviz blanks the names of the other vertices as soon as one has a label.
    lines.append(r'  node [label="\N"];')
    for vertex, item in zip(instance.vertices, flat.vertices(), strict=True):
        name = str(item.plain.pop("id"))
        if vertex.label is None and ("\\" in name or _ENTITY.search(name)):
            # Graphviz would show such a name wrongly, unless it is repeated as a label.
            item.plain["label"], item.rest["label"] = name, None
        fields = item.attributes()
        if "label" in fields:
            fields["label"] = _ENTITY.sub("&amp;", fields["label"])
        if "x" in fields:
            fields["pos"] = f"{fields.pop('x')},{-fields.pop('y')}"
        if vertex.id == instance.goal:
            fields["peripheries"] = 2
        lines.append(f"  {_quoted(name)}{' ' + _list(fields) if fields else ''};")
    for arc, item in zip(instance.arcs, flat.arcs(numeric=False), strict=True):
        fields = item.attributes()
        ends = f"{_quoted(fields.pop('source'))} -> {_quoted(fields.pop('target'))}"
        fields = {weight_name if name == "weight" else name: value for name, value in fields.items()}
        fields["label"] = _ENTITY.sub("&amp;", caption(fields.get("label"), fields[weight_name]))
        if arc.auxiliary or arc.critical:
            fields["style"] = "dashed" if arc.auxiliary else "bold"
        lines.append(f"  {ends} {_list(fields)};")
    return "\n".join([*lines, "}\n"])


def _take_position(fields: Fields) -> None:
    try:
        x, y = map(float, fields.get("pos", "").rstrip("! ").split(",")[:2])
    except ValueError:
        return
    fields["x"], fields["y"] = x, -y or 0.0


def _take_outer_labels(raw: RawGraph, report: Report) -> None:
    """An xlabel names a vertex that has no label, unless it is a number or a remark that others share."""
    uses = Counter(fields.get("xlabel") for fields in raw.vertices.values())
    named = 0
    for fields in raw.vertices.values():
        outer, label = fields.get("xlabel"), fields.get("label", "\\N").strip()
        if outer and label in ("", "\\N") and not cells.is_number(outer) and (uses[outer] == 1 or not label):
            fields["label"], named = fields.pop("xlabel"), named + 1
            fields.pop("shape", None)
    if named:
        report.note(f'{some(named, "vertex is named by its", "vertices are named by their")} "xlabel"')


def _read_foreign(raw: RawGraph, graph_name: str) -> None:
    raw.cosmetic = _COSMETIC
    raw.fields.pop("size", None)
    # For Graphviz, "start" is the seed of a layout.
    if raw.fields.get("start") not in raw.vertices and re.fullmatch(
        r"(regular|self|random)?\d*", raw.fields.get("start", "")
    ):
        raw.fields.pop("start", None)
    if "label" in raw.fields:
        raw.fields["label"] = _shown(raw.fields["label"], {"G": graph_name})
    for name, fields in raw.vertices.items():
        label = fields.get("label", name if "\\" in name else None)
        if label is not None:
            if "record" in fields.get("shape", "").lower() and not isinstance(label, Html):
                label = _record_text(label)
            fields["label"] = _shown(label, {"N": name, "G": graph_name})
    for arc in raw.arcs:
        if "label" not in arc.fields and "xlabel" in arc.fields:
            arc.fields["label"] = arc.fields.pop("xlabel")
        if "label" in arc.fields:
            names = {"T": arc.source, "H": arc.target, "E": f"{arc.source}->{arc.target}", "G": graph_name}
            arc.fields["label"] = _shown(arc.fields["label"], names)


def _read_own(raw: RawGraph) -> None:
    def plain(fields: Fields) -> Fields:
        return {
            k: _unescaped(v) if isinstance(v, str) else v for k, v in fields.items() if k not in _COSMETIC
        }

    raw.fields = plain(raw.fields)
    raw.rename(_unescaped)
    for name, fields in raw.vertices.items():
        if fields.get("label") == "\\N":
            del fields["label"]
        raw.vertices[name] = plain(fields)
    for arc in raw.arcs:
        arc.fields = plain(arc.fields)
        if "cost" in arc.fields:
            arc.fields["weight"] = arc.fields.pop("cost")
        restore.take_caption(arc.fields)
    for fields in (*raw.vertices.values(), *(arc.fields for arc in raw.arcs)):
        if "label" in fields:
            fields["label"] = fields["label"].replace("&amp;", "&")


def _shown(label: str, names: dict[str, str]) -> str:
    """The text that Graphviz would draw."""
    if isinstance(label, Html):
        broken = re.sub(r"(?i)<br\b[^<>]*>|</tr>", "\n", " ".join(label.split()))
        text = re.sub(r"<[^<>]*>", "", re.sub(r"(?i)</td>", " ", broken))
    else:
        breaks = names | dict.fromkeys("nlr", "\n")
        text = _ESCAPE.sub(lambda escape: breaks.get(escape[1], escape[1]), label) if "\\" in label else label
    return "\n".join(line.strip() for line in drawings.entities(text).split("\n") if line.strip())


def _record_text(label: str) -> str:
    """A record's fields, without its ports and braces."""
    bare = re.sub(r"(\\.)|<[^<>]*>|[{}]", lambda part: part[1] or "", label)
    return " | ".join(field.strip() for field in re.split(r"(?<!\\)\|", bare) if field.strip())


def _unescaped(text: str) -> str:
    if "\\" not in text:
        return text
    return _ESCAPE.sub(lambda escape: {"n": "\n", "\\": "\\"}.get(escape[1], escape[0]), text)


def _quoted(text: str) -> str:
    if len(text) > _LONGEST_STRING:
        # Older versions of Graphviz refuse a string of more than 16 kB.
        return " + ".join(
            _quoted(text[i : i + _LONGEST_STRING]) for i in range(0, len(text), _LONGEST_STRING)
        )
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def _list(fields: Fields) -> str:
    texts = {name: "true" if value is True else str(value) for name, value in fields.items()}
    return f"[{', '.join(f'{k}={v if _BARE.fullmatch(v) else _quoted(v)}' for k, v in texts.items())}]"
