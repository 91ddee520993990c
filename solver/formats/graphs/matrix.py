"""Adjacency matrices: the cell in row a and column b is the weight of the arc from a to b."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from solver.formats import limits
from solver.formats.choices import Report, listing
from solver.formats.meaning import cells
from solver.formats.meaning.roles import EFFORT, LINKS, role
from solver.formats.meaning.vocabulary import plain
from solver.formats.raw import RawGraph
from solver.formats.tables import table
from solver.formats.tables.shape import TOTALS
from solver.formats.tables.table import NumberedRow
from solver.model.numbers import quote

# With one of these for "no arc", 0 is free to be a weight.
_ENDLESS = frozenset({"inf", "+inf", "infinity", "∞", "null", "-1", "-1.0"})
_TICKS = frozenset({"x", "true", "yes", "✓", "✔", "•", "●"})
_ZERO = re.compile(r"-?0+(?:[.,]0*)?(?:e[+-]?0+)?|false|no|\.")
_RULER = re.compile(r"[-=:]{3,}|")
_MOST_TITLES = 5

# The names of the rows, those of the columns, and the rows without their names.
_Matrix = tuple[list[str], list[str], list[NumberedRow]]


def as_tasks(rows: list[NumberedRow], report: Report) -> list[NumberedRow] | None:
    """A matrix of dependencies beside a column of effort, with a column of links in its place."""
    (top, head), *body = _trimmed(rows) or [(0, [])]
    body = [(number, row + [""] * (len(head) - len(row))) for number, row in body]
    for names in ([row[key] for _, row in body] for key in range(len(head[:2]))):
        order = {name: index for index, name in enumerate(names)}
        grid = [place for place, name in enumerate(head) if name in order]
        rest = [place for place, name in enumerate(head) if name not in order]
        found = {role(head[place]) for place in rest}
        if not len(grid) == len(names) > 1 or found.isdisjoint(EFFORT) or not found.isdisjoint(LINKS):
            continue
        marked = [[head[place] for place in grid if not _is_nothing(_word(row[place]))] for _, row in body]
        steps = [order[name] - index for index, each in enumerate(marked) for name in each]
        # A Gantt chart has the weeks 1, 2, 3 above the tasks 1, 2, 3, and marks on its diagonal.
        if any(len(row) > len(head) for _, row in body) or (0 in steps and names[0].isdigit()):
            continue
        forward = sum(step > 0 for step in steps) > sum(step < 0 for step in steps)
        report.note(f"a mark in the matrix puts its row {'before' if forward else 'after'} its column")
        links = ["\n".join(name for name in each if name != names[i]) for i, each in enumerate(marked)]
        header = [*(head[place] or "Task" for place in rest), "Successors" if forward else "Predecessors"]
        return [(top, header), *((n, [*(row[p] for p in rest), links[i]]) for i, (n, row) in enumerate(body))]
    return None


def read(rows: list[NumberedRow], report: Report, *, unit: str = "row", marks: str = ".") -> RawGraph | None:
    """None if the rows are no matrix."""
    rows = _trimmed(rows)
    found = _named(rows) or _named(rows[1:], cornered=False) or _bare(rows, report)
    if not found:
        return None
    sources, targets, body = found
    limits.check_cells(len(sources) * len(targets))
    sums = {side[-1] for side in (sources, targets) if plain(side[-1]) in TOTALS}
    absent = _absent(Counter(_word(cell) for _, row in body for cell in row), len(sources))
    raw = RawGraph(unit=unit, decimal_marks=marks)
    for name in (*sources, *targets):
        if name not in sums:
            raw.mention(name, body[0][0])
    for source, (number, row) in zip(sources, body, strict=True):
        for target, cell in zip(targets, row, strict=False):
            word = _word(cell)
            if word not in absent and (source != target or _is_weight(word)) and not sums & {source, target}:
                raw.connect(source, target, {"weight": 1 if word in _TICKS else cell}, number)
    zero = "0 is no arc" if "0" in absent else f"{quote(min(absent & _ENDLESS))} is no arc, and 0 is a weight"
    report.note(f"this is read as a matrix, with arcs from each row to the columns; {zero}", "reverse")
    if sums:
        report.note(f"the matrix's {listing(sorted(sums))} is skipped")
    if lone := sorted((set(sources) ^ set(targets)) - sums):
        report.note(f"only one side of the matrix has {listing(lone, 4)}")
    return raw


def _absent(words: Counter[str], size: int) -> set[str]:
    """The cells that stand for no arc: 0, unless a word such as "inf" does that more often."""
    endless = words.keys() & _ENDLESS
    if endless and sum(words[word] for word in endless) >= words["0"] - size:
        return endless | set(filter(cells.is_blank, words))
    return {"0", *filter(_is_nothing, words)} - {"-1", "-1.0"}


def _trimmed(rows: list[NumberedRow]) -> list[NumberedRow]:
    """Without rulers, titles, a leading count of vertices, and empty columns on either side."""
    if len(rows) > 2 * max((len(row) for _, row in rows), default=0) + _MOST_TITLES:
        return []
    rows = [(n, [c if c == c.strip() else c.strip() for c in row]) for n, row in rows]
    rows = [(number, row) for number, row in rows if not all(map(_RULER.fullmatch, row))]
    for _ in range(_MOST_TITLES):
        if rows and (sum(map(bool, rows[0][1])) == 1 or rows[0][1][0].startswith("# ")):
            del rows[0]
    filled = [[place for place, cell in enumerate(row) if cell] for _, row in rows]
    left = min((places[0] for places in filled), default=0)
    return [(number, row[left : places[-1] + 1]) for (number, row), places in zip(rows, filled, strict=True)]


def _named(rows: list[NumberedRow], *, cornered: bool = True) -> _Matrix | None:
    """The same names are along the top and the side. The start or the goal may be on one only."""
    if len(rows) < 2 or (rows[0][1][0] and not cornered):
        return None
    head, sources = rows[0][1], [cells.name_in(row[0]) for _, row in rows[1:]]
    body = [(number, row[1:]) for number, row in rows[1:]]
    # Where spaces separate the cells, nothing stands in the corner.
    cornerless = head[0] in sources and max(len(row) for _, row in body) == len(head)
    spelled = {name.casefold(): name for name in sources if not head[0]} | {name: name for name in sources}
    named = map(cells.name_in, head if cornerless else head[1:])
    targets = [spelled.get(name) or spelled.get(name.casefold(), name) for name in named]
    shared, sizes = len(set(sources) & set(targets)), (len(sources), len(targets))
    if (len(set(sources) - {""}), len(set(targets) - {""})) != sizes or shared < 1 + bool(head[0]):
        return None
    numbered = all(map(cells.is_number, targets))
    if numbered and (sizes != (shared, shared) or (cells.is_number(head[0]) and not cornerless)):
        return None
    # Beside a corner such as "Task", a name may be on both sides by chance, as the estimates a and b are.
    if head[0] and sizes != (shared, shared) and table.is_header(head):
        return None
    fits = 2 * shared >= max(sizes) and all(len(row) <= len(targets) for _, row in body)
    values = [
        c for s, (_, r) in zip(sources, body, strict=True) for t, c in zip(targets, r, strict=False) if s != t
    ]
    # A cell that is no number is left to be reported with its place.
    plainly = not head[0] and shared > 1
    return (sources, targets, body) if fits and (plainly or 5 * _strangers(values) < len(values)) else None


def _bare(rows: list[NumberedRow], report: Report) -> _Matrix | None:
    """A square of numbers, with names on one side at most. It could be a list of arcs, so more must fit."""
    names, head = [], rows[0][1] if rows else []
    if len(head) == len(rows) - 1 and _strangers(head) and not table.is_header(head):
        names, rows = head, rows[1:]
    elif len(head) == len(rows) + 1 and _strangers([row[0] for _, row in rows]):
        names, rows = [row[0] for _, row in rows], [(number, row[1:]) for number, row in rows]
    square, size = [row for _, row in rows], len(rows)
    if size < 2 or len(set(names)) < len(names) or any(len(row) != size or _strangers(row) for row in square):
        return None
    hollow = all(_is_nothing(_word(row[place])) for place, row in enumerate(square))
    binary = all(cell in ("0", "1") for row in square for cell in row)
    pairs = {(row[0], row[1]) for row in square}
    # As a list of arcs, it would have a loop, two arcs that undo each other, or an end that is no name.
    no_list = any((end, start) in pairs or not (start + end).isdigit() for start, end in pairs)
    if not (hollow and (size > 3 or no_list or names)) and not (no_list and size > 2 and binary):
        if hollow or (no_list and size > 2):
            report.note("this is read as a list of arcs; if it is a matrix, name its rows and columns")
        return None
    names = names or [str(place) for place in range(size)]
    return names, names, rows


def _word(cell: str) -> str:
    word = unicodedata.normalize("NFKC", cell).casefold()
    return "0" if _ZERO.fullmatch(word) else word


def _is_nothing(word: str) -> bool:
    return word == "0" or word in _ENDLESS or cells.is_blank(word)


def _is_weight(word: str) -> bool:
    return cells.is_number(word) and not _is_nothing(word)


def _strangers(values: Sequence[str]) -> int:
    """How many of the cells no matrix would hold."""
    words = list(map(_word, values))
    strange = {word for word in set(words) if not (word in _TICKS or _is_nothing(word) or _is_weight(word))}
    return sum(word in strange for word in words)
