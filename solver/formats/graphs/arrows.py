"""Arcs as people type them, one to a line: "a -> b 3", "read → write: 1/2 critical", "a -> b -> c"."""

import re
from dataclasses import dataclass
from itertools import pairwise

from solver.errors import InputError
from solver.formats import native
from solver.formats.choices import Report
from solver.formats.meaning import cells
from solver.formats.raw import Fields, RawGraph
from solver.model.numbers import quote

_ARROW = re.compile(r"(?:-{1,2} ?(\d[\d.,/]{0,60}) ?)?-{1,3}>(?:\|([^|]{0,200})\|)?|=>|[→⟶➔➜⇒]|( -- )")
_MARK = re.compile(rf"[ \t,;:(\[]({'|'.join(native.MARKS)})[)\]]?$", re.IGNORECASE)
# A number after a colon, a comma, "=", a tab or two spaces, or in brackets, is never part of a name.
_SET_APART = re.compile(r"[:=;\t]|(?<!\d),|, |  |[(\[](?=[^()\[\]]+[)\]]$)")
_LONGEST_WEIGHT = 80
_MERMAID_MARKS = re.compile(r"[\[\]{}&%]|\w\(|==|-\.|-- *[^\d\s>-]|---|<-|;.")
_BULLET = re.compile(r"[-*•] +")
_LONGEST_LINE = 2000


@dataclass
class _Line:
    number: int
    names: list[str]
    arrows: list[re.Match[str]]
    fields: Fields


def looks_like(text: str) -> bool:
    lines = [line for _, line in _lines(text[:20_000])]
    return 2 * sum(bool(_ARROW.search(line)) for line in lines) >= len(lines) > 0


def has_arrow(text: str) -> bool:
    return bool(_ARROW.search(text))


def is_plain(text: str) -> bool:
    """Whether there are only typed arcs below the first line, with nothing that Mermaid reads otherwise."""
    lines = [line for _, line in _lines(text)[1:]]
    return bool(lines) and all(has_arrow(line) and not _MERMAID_MARKS.search(line) for line in lines)


def read(text: str, report: Report) -> RawGraph:
    raw = RawGraph()
    lines: list[_Line] = []
    for number, line in _lines(text):
        if len(line) > _LONGEST_LINE:
            raise InputError(f"line {number} is past the limit of {_LONGEST_LINE:,} characters")
        if _ARROW.search(line):
            lines.append(_parse(number, line))
        elif lines:
            raise InputError(f"line {number} has no arrow: {quote(line)}")
        else:
            report.note(f"line {number} has no arrow and is skipped: {quote(line)}")
    _take_bare_weights(lines, report)
    for each in lines:
        names = [_unquoted(name) for name in each.names]
        if not all(names):
            raise InputError(f"line {each.number}: an arrow needs a name on each side")
        for (source, target), arrow in zip(pairwise(names), each.arrows, strict=True):
            fields = dict(each.fields)
            if on_arrow := arrow[1] or arrow[2]:
                fields["weight" if cells.is_number(on_arrow) else "label"] = on_arrow
            raw.mention(source, each.number)
            raw.mention(target, each.number)
            raw.connect(source, target, fields, each.number)
            raw.undirected += bool(arrow[3])
    if "-->" in text and (both := next((name for name in raw.vertices if " & " in name), None)):
        report.note(f'{quote(both)} is read as one name; for Mermaid, begin with the line "flowchart"')
    return raw


def _lines(text: str) -> list[tuple[int, str]]:
    stripped = enumerate((line.strip().rstrip(";") for line in text.split("\n")), 1)
    return [(number, line) for number, line in stripped if line and not line.startswith(("# ", "//"))]


def _parse(number: int, line: str) -> _Line:
    if bullet := _BULLET.match(line):
        line = line[bullet.end() :]
    arrows = list(_ARROW.finditer(line))
    starts, ends = [0, *(arrow.end() for arrow in arrows)], [*(arrow.start() for arrow in arrows), len(line)]
    *names, last = (line[start:end].strip() for start, end in zip(starts, ends, strict=True))
    fields: Fields = {}
    while mark := _MARK.search(last):
        fields[mark[1].lower()] = True
        last = last[: mark.start()].rstrip(" \t,;:")
    for apart in _SET_APART.finditer(last, max(len(last) - _LONGEST_WEIGHT, 1)):
        weight = last[apart.end() : -1 if apart[0] in "([" else None].strip()
        if cells.is_number(weight):
            last, fields["weight"] = last[: apart.start()].strip(), weight
            break
    return _Line(number, [*names, last], arrows, fields)


def _take_bare_weights(lines: list[_Line], report: Report) -> None:
    """The 3 in "a -> b 3" is a weight and the 2 in "week 1 -> week 2" is not. The other names tell which."""
    certain = {name for line in lines for name in line.names[: None if "weight" in line.fields else -1]}
    numbered = {stem for name in certain if (stem := _stem(name))}
    doubtful = [
        (line, stem)
        for line in lines
        if line.names[-1] not in certain and not line.arrows[-1][1] and (stem := _stem(line.names[-1]))
    ]
    for line, stem in doubtful:
        if stem in certain or not numbered or _stem(stem) in numbered or _stem(stem):
            line.fields["weight"], line.names[-1] = line.names[-1].rpartition(" ")[2], stem
    unsure = next(
        (line for line, stem in doubtful if "weight" not in line.fields and stem not in numbered), None
    )
    if unsure:
        name = quote(unsure.names[-1])
        report.note(f"line {unsure.number}: {name} is read as a name; put a colon before a weight")


def _stem(name: str) -> str:
    """What is left of a name that ends in a number; else nothing."""
    stem, _, last = name.rpartition(" ")
    return stem.strip() if cells.is_number(last) else ""


def _unquoted(name: str) -> str:
    return name[1:-1] if len(name) > 1 and name[0] + name[-1] in ('""', "“”") else cells.name_in(name)
