"""The Trivial Graph Format: a line for each vertex, a line with "#", and a line for each arc."""

import re

from solver.errors import InputError
from solver.formats.raw import Fields, RawGraph
from solver.model.numbers import quote

_DIVIDER = re.compile(r"^[ \t]*+#[ \t]*+$", re.MULTILINE)
_FIRST_WORD = re.compile(r"^[ \t]*+(\S+)", re.MULTILINE)
_FIRST_TWO_WORDS = re.compile(r"^[ \t]*+(\S++)[ \t]++(\S+)", re.MULTILINE)


def looks_like(text: str) -> bool:
    """Whether one line with "#" divides the text, and the lines above declare most of the ends below.

    An edge list may have an empty comment too, but what is above that declares no vertices.
    """
    if "#" not in text:
        return False
    parts = _DIVIDER.split(text, 2)
    if len(parts) != 2:
        return False
    above, below = parts
    ids = _FIRST_WORD.findall(above)
    declared = set(ids)
    if len(declared) < len(ids) or "#" in declared:
        return False
    ends = [end for pair in _FIRST_TWO_WORDS.findall(below) for end in pair]
    return 4 * sum(end in declared for end in ends) > 3 * len(ends)


def read(text: str) -> RawGraph:
    """What a TGF file says. Whatever follows an id, or an arc's two ends, is a label."""
    raw = RawGraph()
    in_arcs = False
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line == "#":
            in_arcs = True
        elif line and not in_arcs:
            name, *rest = line.split(None, 1)
            raw.declare(name, _label_field(rest), number)
        elif line:
            words = line.split(None, 2)
            if len(words) < 2:
                raise InputError(f"line {number}: an arc in TGF needs two ends, not only {quote(line)}")
            source, target, *rest = words
            raw.connect(source, target, _label_field(rest), number)
    raw.check_ends()
    return raw


def _label_field(rest: list[str]) -> Fields:
    return {"label": rest[0]} if rest else {}
