"""Mermaid flowcharts. What a flowchart cannot show is written in comments, which Mermaid skips."""

import re
from collections import Counter
from itertools import count

from solver.errors import InputError
from solver.formats.choices import Report
from solver.formats.graphs import arrows, drawings
from solver.formats.graphs.mermaid_syntax import MermaidParser
from solver.formats.meaning import cells
from solver.formats.own import restore
from solver.formats.own.flat import REST, FlatItem, Flattened, caption, pack
from solver.formats.raw import TIE_ORDER, Fields, RawGraph
from solver.model.instance import Instance
from solver.model.numbers import quote

_COMMENT = re.compile(rf"^[ \t]*+%% {REST} ((?>\w++ )*+)(\{{.*)", re.MULTILINE)
_PLAIN_ID = re.compile(
    r"(?!(?:style|default|linkStyle|interpolate|classDef|class|click|call|href|graph|flowchart|subgraph|end|"
    r"direction|accTitle|accDescr|constructor)$)(?:[A-Za-z]\w*|\d+)",
    re.ASCII,
)
# Mermaid looks for HTML, Markdown, formulas, icons and its own keywords even between quotes.
_SPECIAL = re.compile(
    r"""["#$%&*;<>@\[\\\]_`|~]|:(?! )|(?<=direction) |^[-+=](?!\d)|(?<=\d)[.)](?= |$)""", re.M
)
_EMPHASIS = re.compile(r"\*{1,3}(?=\S)([^*]++)(?<=\S)\*{1,3}|\b_([^_]++)_\b")


def read(text: str, report: Report) -> RawGraph:
    try:
        parser = MermaidParser(text)
    except InputError as error:
        if not arrows.is_plain(text):
            raise
        report.note(f"{error}; the lines are read as typed arcs instead")
        return arrows.read(text, report)
    raw = parser.raw
    if not parser.headed:
        report.note('this is read as Mermaid, though it does not begin with "flowchart"')
    comments = {
        found[1].strip(): restore.unpack(found[2], f"the comment {quote(found[0].strip())}")
        for found in _COMMENT.finditer(text)
    }
    raw.fields |= comments.pop("", {})
    shown = _decoded if restore.claims(raw) else _shown
    for name, title in parser.groups.items():
        raw.mention(name, 1)["label"] = title
    for fields in (*raw.vertices.values(), *(arc.fields for arc in raw.arcs)):
        if "label" in fields:
            fields["label"] = shown(fields["label"])
    drawings.drop_groups(raw, parser.groups, report)
    for arc in raw.arcs:
        stroke = arc.fields.pop("stroke")
        arc.invisible = "~" in stroke
        raw.undirected += stroke[-1] in "-="
        raw.two_headed += stroke[0] + stroke[-1] in ("<>", "xx", "oo")
        if restore.claims(raw):
            arc.fields |= {"auxiliary": "." in stroke, "critical": "=" in stroke}
            restore.take_caption(arc.fields)
        elif cells.is_number(arc.fields.get("label")):
            arc.fields["weight"] = arc.fields.pop("label")
    if restore.claims(raw):
        _add_comments(raw, comments)
    return raw


def dumps(instance: Instance) -> str:
    flat = Flattened(instance)
    lines, comments = ["flowchart LR"], [_comment("", flat.graph())]
    ids: dict[str, str] = {}
    spare = (f"v{number}" for number in count(1) if f"v{number}" not in instance.vertex)
    for vertex, item in zip(instance.vertices, flat.vertices(), strict=True):
        name = str(item.plain["id"])
        ids[name] = item.plain.pop("id") if _PLAIN_ID.fullmatch(name) else next(spare)
        label = _quoted(name if item.plain.get("label") == name else item.plain.pop("label", "") or name)
        lines.append(
            ids[name] + (f"([{label}])" if vertex.id in (instance.start, instance.goal) else f"[{label}]")
        )
        comments.append(_comment(f"{ids[name]} ", item))
    numbered = all(arc.key == f"e{place}" for place, arc in enumerate(instance.arcs, 1))
    seen = Counter[str]()
    for arc, item in zip(instance.arcs, flat.arcs(numeric=False), strict=True):
        source, target = ids[item.plain["source"]], ids[item.plain["target"]]
        link = "-.->" if arc.auxiliary else "==>" if arc.critical else "-->"
        text = caption(item.plain.get("label"), item.plain["weight"])
        lines.append(f"{source} {link}|{_quoted(text)}| {target}")
        drawn = ("source", "target", "weight", "label", "auxiliary", "critical", TIE_ORDER, "key" * numbered)
        item.plain = {name: value for name, value in item.plain.items() if name not in drawn}
        comments.append(_comment(f"{_nth(source, target, seen)} ", item))
    return "\n  ".join([*lines, *filter(None, comments)]) + "\n"


def _add_comments(raw: RawGraph, comments: dict[str, Fields]) -> None:
    seen, names = Counter[str](), {}
    for arc in raw.arcs:
        arc.fields |= comments.get(_nth(arc.source, arc.target, seen), {})
    for name, fields in raw.vertices.items():
        comment = comments.get(name, {})
        names[name] = str(comment.pop("id", name))
        if fields.get("label") == names[name]:
            del fields["label"]
        fields |= comment
    raw.rename(names.__getitem__)


def _nth(source: str, target: str, seen: Counter[str]) -> str:
    """How a comment names an arc: "a b", and "a b 2" for the next one beside it."""
    seen[ends := f"{source} {target}"] += 1
    return ends if seen[ends] == 1 else f"{ends} {seen[ends]}"


def _comment(about: str, item: FlatItem) -> str:
    fields = item.nested()
    # Mermaid finds a directive, which begins with %%{, even in a comment.
    return f"%% {REST} {about}" + pack(fields).replace("%", "\\u0025") if fields else ""


def _quoted(text: str) -> str:
    return '"' + _SPECIAL.sub(lambda special: f"#{ord(special[0])};", text).replace("\n", "<br>") + '"'


def _decoded(label: str) -> str:
    return drawings.entities(_bare(label).replace("<br>", "\n"))


def _shown(label: str) -> str:
    """The text that Mermaid would draw."""
    text = _bare(label)
    if len(text) > 1 and text[0] == text[-1] == "`":
        text = _EMPHASIS.sub(lambda marked: marked[1] or marked[2], text[1:-1])
    return drawings.html_text(re.sub(r"\bfa[bklrs]?:fa-[\w-]+", "", text).replace("\\n", "\n"))


def _bare(label: str) -> str:
    """Without its quotes, and with Mermaid's #35; and #amp; as HTML has them."""
    text = label.strip()
    if len(text) > 1 and text[0] == text[-1] == '"':
        text = text[1:-1]
    return re.sub(r"&?#(?:(\d++)|(\w++));", lambda code: f"&#{code[1]};" if code[1] else f"&{code[2]};", text)
