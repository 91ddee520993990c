"""The Trivial Graph Format: a line for each vertex, a line with "#", and a line for each arc."""

import re

from solver.errors import InputError
from solver.formats.raw import RawGraph
from solver.model.numbers import quote

_DIVIDER = re.compile(r"^[ \t]*+#[ \t]*+$", re.MULTILINE)


def looks_like(text: str) -> bool:
    """An edge list may have an empty comment too, but what is above that declares no vertices."""
    if "#" not in text or len(parts := _DIVIDER.split(text, 2)) != 2:
        return False
    ids = re.findall(r"(?m)^[ \t]*+(\S+)", parts[0])
    ends = [end for pair in re.findall(r"(?m)^[ \t]*+(\S++)[ \t]++(\S+)", parts[1]) for end in pair]
    known = set(ids)
    return len(known) == len(ids) and "#" not in known and 4 * sum(e in known for e in ends) > 3 * len(ends)


def read(text: str) -> RawGraph:
    raw, in_arcs = RawGraph(), False
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line == "#":
            in_arcs = True
        elif line and not in_arcs:
            name, *label = line.split(None, 1)
            raw.declare(name, {"label": label[0]} if label else {}, number)
        elif line:
            source, *rest = line.split(None, 2)
            if not rest:
                raise InputError(f"line {number}: an arc in TGF needs two ends, not only {quote(source)}")
            raw.connect(source, rest[0], {"label": rest[1]} if rest[1:] else {}, number)
    raw.check_ends()
    return raw
