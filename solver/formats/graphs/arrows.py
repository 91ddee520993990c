"""Arcs as people type them, one to a line: "a -> b 3", "read → write: 1/2 critical", "a -> b -> c"."""

import re
from dataclasses import dataclass
from itertools import pairwise

from solver.errors import InputError
from solver.formats import native
from solver.formats.choices import Report
from solver.formats.limits import SAMPLE_LENGTH
from solver.formats.meaning import cells
from solver.formats.raw import Fields, RawGraph
from solver.model.numbers import quote

_ARROW = re.compile(
    r"""(?: -{1,2} [ ]? (?P<weight>\d[\d.,/]{0,60}) [ ]? )?  # The "-3" of a -3-> b.
        -{1,3}>
        (?: \| (?P<caption>[^|]{0,200}) \| )?  # The "|3|" of a -->|3| b.
      | => | [→⟶➔➜⇒]
      | (?P<undirected>[ ]--[ ])""",
    re.VERBOSE,
)
# A mark at the end of a line: ", critical" or "(locked)".
_MARK = re.compile(rf"[ \t,;:(\[]({'|'.join(native.MARKS)})[)\]]?$", re.IGNORECASE)
# A number after a colon, a comma, "=", a tab or two spaces, or in brackets, is never part of a name.
_WEIGHT_SEPARATOR = re.compile(r"[:=;\t]|(?<!\d),|, |  |[(\[](?=[^()\[\]]+[)\]]$)")
# What has another meaning in Mermaid, as in a[text], a & b, a ==> b, a -.-> b and a -- text --> b.
_MERMAID_SYNTAX = re.compile(r"[\[\]{}&%]|\w\(|==|-\.|-- *[^\d\s>-]|---|<-|;.")
_BULLET = re.compile(r"[-*•] +")
_LONGEST_WEIGHT = 80
_LONGEST_LINE = 2000


@dataclass
class _Chain:
    """A line of names with an arrow between each two. `fields` are for each of its arcs."""

    line: int
    names: list[str]
    arrows: list[re.Match[str]]
    fields: Fields


def looks_like(text: str) -> bool:
    """Whether at least half of the lines have an arrow."""
    lines = [line for _, line in _numbered_lines(text[:SAMPLE_LENGTH])]
    return bool(lines) and 2 * sum(map(has_arrow, lines)) >= len(lines)


def has_arrow(text: str) -> bool:
    """Whether the text has an arrow of any kind that people type."""
    return bool(_ARROW.search(text))


def is_plain(text: str) -> bool:
    """Whether there are only typed arcs below the first line, with nothing that Mermaid reads otherwise."""
    lines = [line for _, line in _numbered_lines(text)[1:]]
    return bool(lines) and all(has_arrow(line) and not _MERMAID_SYNTAX.search(line) for line in lines)


def read(text: str, report: Report) -> RawGraph:
    """What typed arcs say. Lines above the first arrow are skipped, as a title."""
    chains: list[_Chain] = []
    for number, line in _numbered_lines(text):
        if len(line) > _LONGEST_LINE:
            raise InputError(f"line {number} is past the limit of {_LONGEST_LINE:,} characters")
        if has_arrow(line):
            chains.append(_parse_chain(number, line))
        elif chains:
            raise InputError(f"line {number} has no arrow: {quote(line)}")
        else:
            report.note(f"line {number} has no arrow and is skipped: {quote(line)}")
    _take_bare_weights(chains, report)
    raw = RawGraph()
    for chain in chains:
        _add_chain(raw, chain)
    if "-->" in text:
        joined = [name for name in raw.vertices if " & " in name]
        if joined:
            report.note(
                f'{quote(joined[0])} is read as one name; for Mermaid, begin with the line "flowchart"'
            )
    return raw


def _numbered_lines(text: str) -> list[tuple[int, str]]:
    """The lines that are neither blank nor comments."""
    stripped = (line.strip().rstrip(";") for line in text.split("\n"))
    return [(number, line) for number, line in enumerate(stripped, 1) if line and not _is_comment(line)]


def _is_comment(line: str) -> bool:
    return line.startswith(("# ", "//"))


def _parse_chain(number: int, line: str) -> _Chain:
    if bullet := _BULLET.match(line):
        line = line[bullet.end() :]
    arrows = list(_ARROW.finditer(line))
    names = []
    position = 0
    for arrow in arrows:
        names.append(line[position : arrow.start()].strip())
        position = arrow.end()
    last_name, fields = _split_off_fields(line[position:].strip())
    return _Chain(number, [*names, last_name], arrows, fields)


def _split_off_fields(text: str) -> tuple[str, Fields]:
    """Divide what follows the last arrow into a name, and the marks and weight that are set apart from it."""
    fields: Fields = {}
    while mark := _MARK.search(text):
        fields[mark[1].lower()] = True
        text = text[: mark.start()].rstrip(" \t,;:")
    for separator in _WEIGHT_SEPARATOR.finditer(text, max(len(text) - _LONGEST_WEIGHT, 1)):
        weight = text[separator.end() :]
        if separator[0] in ("(", "["):
            weight = weight[:-1]
        if cells.is_number(weight.strip()):
            fields["weight"] = weight.strip()
            return text[: separator.start()].strip(), fields
    return text, fields


def _take_bare_weights(chains: list[_Chain], report: Report) -> None:
    """Take the numbers that end a line after a mere space, where they are weights and not part of a name.

    The 3 in "a -> b 3" is a weight and the 2 in "week 1 -> week 2" is not. The *certain* names tell which:
    those that stand before an arrow, or before a weight that is set apart.
    """
    certain = set()
    for chain in chains:
        certain.update(chain.names[:-1])
        if "weight" in chain.fields:
            certain.add(chain.names[-1])
    numbered_stems = set(map(_stem, certain)) - {""}
    unsure = []
    for chain in chains:
        last = chain.names[-1]
        if last in certain or chain.arrows[-1]["weight"]:
            continue
        stem = _stem(last)
        if not stem:
            continue
        ends_in_two_numbers = bool(_stem(stem))
        if stem in certain or not numbered_stems or ends_in_two_numbers:
            chain.fields["weight"] = last.rpartition(" ")[2]
            chain.names[-1] = stem
        elif stem not in numbered_stems:
            unsure.append(chain)
    if unsure:
        name = quote(unsure[0].names[-1])
        report.note(f"line {unsure[0].line}: {name} is read as a name; put a colon before a weight")


def _add_chain(raw: RawGraph, chain: _Chain) -> None:
    names = [_unquoted(name) for name in chain.names]
    if not all(names):
        raise InputError(f"line {chain.line}: an arrow needs a name on each side")
    for (source, target), arrow in zip(pairwise(names), chain.arrows, strict=True):
        fields = dict(chain.fields)
        if on_arrow := arrow["weight"] or arrow["caption"]:
            field = "weight" if cells.is_number(on_arrow) else "label"
            fields[field] = on_arrow
        raw.mention(source, chain.line)
        raw.mention(target, chain.line)
        raw.connect(source, target, fields, chain.line)
        if arrow["undirected"]:
            raw.undirected += 1


def _stem(name: str) -> str:
    """A name without the number that it ends in: "week" for "week 2". Empty if it ends in no number."""
    stem, _, last = name.rpartition(" ")
    return stem.strip() if cells.is_number(last) else ""


def _unquoted(name: str) -> str:
    if len(name) > 1 and name[0] + name[-1] in ('""', "“”"):
        return name[1:-1]
    return cells.name_in(name)
