"""Mermaid flowcharts. What a flowchart cannot show is written in comments, which Mermaid skips.

Such a comment is "%% tpath", its *subject*, and JSON. The subject is empty for the graph, "a" for a vertex,
"a b" for the arc from a to b, and "a b 2" for the next arc beside that one.
"""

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
from solver.formats.raw import TIE_ORDER, Fields, RawArc, RawGraph
from solver.model.instance import Arc, Instance
from solver.model.numbers import quote

_COMMENT = re.compile(rf"^[ \t]*+%% {REST} (?P<subject>(?>\w++ )*+)(?P<json>\{{.*)", re.MULTILINE)
# An id that Mermaid takes as it is: a word that is no keyword, or a number.
_PLAIN_ID = re.compile(
    r"(?!(?:style|default|linkStyle|interpolate|classDef|class|click|call|href|graph|flowchart|subgraph|end|"
    r"direction|accTitle|accDescr|constructor)$)(?:[A-Za-z]\w*|\d+)",
    re.ASCII,
)
# Mermaid looks for HTML, Markdown, formulas, icons and its own keywords even between quotes.
_SPECIAL = re.compile(
    r"""["#$%&*;<>@\[\\\]_`|~]|:(?! )|(?<=direction) |^[-+=](?!\d)|(?<=\d)[.)](?= |$)""", re.M
)
# Markdown's *text*, **text** and _text_.
_EMPHASIS = re.compile(r"\*{1,3}(?=\S)([^*]++)(?<=\S)\*{1,3}|\b_([^_]++)_\b")
_ICON = re.compile(r"\bfa[bklrs]?:fa-[\w-]+")
# Mermaid writes the entities &#35; and &amp; as #35; and #amp;.
_ENTITY = re.compile(r"&?#(?:(?P<number>\d++)|(?P<name>\w++));")
# The fields of an arc that its line shows, so that they need no comment.
_DRAWN_FIELDS = frozenset({"source", "target", "weight", "label", "auxiliary", "critical", TIE_ORDER})


def read(text: str, report: Report) -> RawGraph:
    """What a flowchart says. One that is broken but has only arrows is read as typed arcs."""
    try:
        parser = MermaidParser(text)
    except InputError as error:
        if not arrows.is_plain(text):
            raise
        report.note(f"{error}; the lines are read as typed arcs instead")
        return arrows.read(text, report)
    raw = parser.raw
    if not parser.has_header:
        report.note('this is read as Mermaid, though it does not begin with "flowchart"')
    comments = {}
    for comment in _COMMENT.finditer(text):
        place = f"the comment {quote(comment[0].strip())}"
        comments[comment["subject"].strip()] = restore.unpack(comment["json"], place)
    raw.fields |= comments.pop("", {})
    is_own = restore.is_own_file(raw)
    text_of = _own_text if is_own else _drawn_text
    for name, title in parser.groups.items():
        raw.mention(name, 1)["label"] = title
    for fields in (*raw.vertices.values(), *(arc.fields for arc in raw.arcs)):
        if "label" in fields:
            fields["label"] = text_of(fields["label"])
    drawings.drop_groups(raw, parser.groups, report)
    for arc in raw.arcs:
        _read_link(raw, arc, is_own)
    if is_own:
        _add_comments(raw, comments)
    return raw


def dumps(instance: Instance) -> str:
    """The text of a flowchart that opens again as the same instance."""
    flat = Flattened(instance)
    lines = ["flowchart LR"]
    comments = [_comment("", flat.graph())]

    ids: dict[str, str] = {}
    spare_ids = (f"v{number}" for number in count(1) if f"v{number}" not in instance.vertex)
    for vertex, item in zip(instance.vertices, flat.vertices(), strict=True):
        name = str(item.plain["id"])
        ids[name] = item.plain.pop("id") if _PLAIN_ID.fullmatch(name) else next(spare_ids)
        shown = item.plain.get("label") or name
        # A label that repeats the name would look like no label, so it stays for the comment.
        if item.plain.get("label") != name:
            item.plain.pop("label", None)
        shape = f"[{_quoted(shown)}]"
        if vertex.id in (instance.start, instance.goal):
            shape = f"({shape})"
        lines.append(ids[name] + shape)
        comments.append(_comment(f"{ids[name]} ", item))

    implied = _DRAWN_FIELDS
    # Reading gives these keys to arcs that have none.
    if all(arc.key == f"e{place}" for place, arc in enumerate(instance.arcs, 1)):
        implied |= {"key"}
    seen = Counter[str]()
    for arc, item in zip(instance.arcs, flat.arcs(numeric=False), strict=True):
        source = ids[item.plain["source"]]
        target = ids[item.plain["target"]]
        text = caption(item.plain.get("label"), item.plain["weight"])
        lines.append(f"{source} {_stroke(arc)}|{_quoted(text)}| {target}")
        item.plain = {name: value for name, value in item.plain.items() if name not in implied}
        comments.append(_comment(f"{_arc_subject(source, target, seen)} ", item))
    return "\n  ".join([*lines, *filter(None, comments)]) + "\n"


def _stroke(arc: Arc) -> str:
    if arc.auxiliary:
        return "-.->"
    return "==>" if arc.critical else "-->"


def _read_link(raw: RawGraph, arc: RawArc, is_own: bool) -> None:
    """Give meaning to an arc's stroke, and to a number in its label."""
    stroke = arc.fields.pop("stroke")
    arc.invisible = "~" in stroke
    if stroke.endswith(("-", "=")):
        raw.undirected += 1
    if stroke[0] + stroke[-1] in ("<>", "xx", "oo"):
        raw.two_headed += 1
    if is_own:
        arc.fields |= {"auxiliary": "." in stroke, "critical": "=" in stroke}
        restore.take_caption(arc.fields)
    elif cells.is_number(arc.fields.get("label")):
        arc.fields["weight"] = arc.fields.pop("label")


def _add_comments(raw: RawGraph, comments: dict[str, Fields]) -> None:
    """Give each arc and vertex the fields in the comment about it, and each vertex its true id."""
    seen = Counter[str]()
    for arc in raw.arcs:
        arc.fields |= comments.get(_arc_subject(arc.source, arc.target, seen), {})
    true_ids = {}
    for name, fields in raw.vertices.items():
        comment = comments.get(name, {})
        true_ids[name] = str(comment.pop("id", name))
        if fields.get("label") == true_ids[name]:
            del fields["label"]
        fields.update(comment)
    raw.rename(true_ids.__getitem__)


def _arc_subject(source: str, target: str, seen: Counter[str]) -> str:
    """The subject of a comment about the next arc with these ends. `seen` counts the earlier ones."""
    ends = f"{source} {target}"
    seen[ends] += 1
    return ends if seen[ends] == 1 else f"{ends} {seen[ends]}"


def _comment(subject: str, item: FlatItem) -> str:
    """The comment that holds an item's fields, or the empty text if it has none."""
    fields = item.nested()
    if not fields:
        return ""
    # Mermaid finds a directive, which begins with %%{, even in a comment.
    return f"%% {REST} {subject}" + pack(fields).replace("%", "\\u0025")


def _quoted(text: str) -> str:
    escaped = _SPECIAL.sub(lambda special: f"#{ord(special[0])};", text)
    return '"' + escaped.replace("\n", "<br>") + '"'


def _own_text(label: str) -> str:
    """The text that `_quoted` was given."""
    return drawings.decode_entities(_as_html(label).replace("<br>", "\n"))


def _drawn_text(label: str) -> str:
    """The text that Mermaid would draw."""
    text = _as_html(label)
    if _is_between(text, "`"):
        text = _EMPHASIS.sub(lambda marked: marked[1] or marked[2], text[1:-1])
    return drawings.html_text(_ICON.sub("", text).replace("\\n", "\n"))


def _as_html(label: str) -> str:
    """A label without its quotes, and with its entities as HTML writes them."""
    text = label.strip()
    if _is_between(text, '"'):
        text = text[1:-1]
    return _ENTITY.sub(_html_entity, text)


def _html_entity(entity: re.Match[str]) -> str:
    if entity["number"]:
        return f"&#{entity['number']};"
    return f"&{entity['name']};"


def _is_between(text: str, mark: str) -> bool:
    return len(text) > 1 and text.startswith(mark) and text.endswith(mark)
