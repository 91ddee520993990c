"""What the formats of drawings share: groups of shapes, and labels in HTML."""

import html
import re
from collections.abc import Collection

from solver.formats.choices import Report, listing, some
from solver.formats.raw import RawGraph

_BREAK = re.compile(r"</?(?:br|div|p|li|tr|h\d|hr)\b[^<>]*+>", re.IGNORECASE)
_TAG = re.compile(r"</?[A-Za-z][^<>]*+>")


def drop_groups(raw: RawGraph, groups: Collection[str], report: Report) -> None:
    """Remove the groups that only hold other vertices. A group with arcs of its own stays a vertex."""
    touched = raw.vertices_with_arcs()
    dropped = []
    for group in groups:
        if group not in touched:
            dropped.append(raw.vertices.pop(group).get("label") or group)
    if dropped:
        subject = some(len(dropped), "group is", "groups are")
        report.note(f"{subject} left out ({listing(dropped, 3)}); what is inside is kept")
    if kept := len(groups) - len(dropped):
        subject = some(kept, "group has arcs of its own and is a vertex", "groups have arcs and are vertices")
        report.note(f"{subject}, not joined to what is inside")


def html_text(label: str) -> str:
    """The text that a browser would show."""
    without_tags = _TAG.sub("", _BREAK.sub("\n", label))
    lines = (" ".join(decode_entities(line).split()) for line in without_tags.split("\n"))
    return "\n".join(line for line in lines if line)


def decode_entities(text: str) -> str:
    """The text with characters for entities such as &amp;. Without its semicolon, &copy is left alone."""
    return re.sub(r"&#?\w{1,12};", lambda entity: html.unescape(entity[0]), text)
