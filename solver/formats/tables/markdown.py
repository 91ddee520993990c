"""A Markdown page, as the rows of the table that holds its tasks or arcs.

Pages are written for lenient renderers, so a table is any run of lines with bars that has a ruler. Tables of
one shape are one table, and the headings that they stand under become a column of it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.errors import InputError
from solver.formats import limits
from solver.formats.choices import Choices, Report, ScheduleChoices, listing
from solver.formats.meaning import dates
from solver.formats.meaning.roles import role
from solver.formats.meaning.vocabulary import find_name, plain
from solver.formats.tables import headings, markup
from solver.formats.tables.headers import HeaderKind, NumberedRow, header_kind
from solver.model.numbers import quote

# |---|:--:|
_RULER = re.compile(r"(?m)^[ \t>]*+(?=.*\|)\|?(?>[ \t]*+:?-++:?[ \t]*+(?:\||$))++[ \t]*+$")
_BAR = re.compile(r"(?<!\\)\|")
_HEADING = re.compile(r" {0,3}(#{1,6}) (.+)")
_BOLD_LINE = re.compile(r"\s*+\*\*([^*]++)\*\*:?\s*+")
_BELOW_ALL_HEADINGS = 7
_SAMPLE_ROWS = 200


@dataclass
class _PageTable:
    """A table of the page. `under` has the headings above it, from the outermost."""

    under: list[str]
    header: NumberedRow
    rows: list[NumberedRow] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        return [cell.strip() for cell in self.header[1]]

    @property
    def shape(self) -> tuple[str, ...]:
        """What is the same in tables that belong together, such as "Lab, Due" and "Essay, Deadline"."""
        if "due" not in map(role, self.names[1:]):
            return tuple(map(plain, self.names))
        columns = [role(name) if role(name) not in ("", "other") else plain(name) for name in self.names]
        return (columns[0] if role(self.names[0]) not in ("", "name") else "name", *columns[1:])


class _Merit(NamedTuple):
    """How likely a table is to be the one that is wanted. Earlier fields count for more."""

    has_links: bool
    due_dates: int
    other_dates: int
    kind: HeaderKind


def has_table(text: str) -> bool:
    """Whether the text has the ruler of a Markdown table."""
    return "|" in text and _RULER.search(text) is not None


def rows_of(text: str, choices: Choices, report: Report) -> list[NumberedRow]:
    """The rows of the table that the user chose, or else of the likeliest. Their numbers are the lines."""
    by_shape: dict[tuple[str, ...], list[_PageTable]] = {}
    for table in _tables(text):
        by_shape.setdefault(table.shape, []).append(table)
    if not by_shape:
        raise InputError("the page has no table with a header")
    by_name = {_name(alike[0]): alike for alike in by_shape.values()}
    chosen = _choose(by_name, choices, report)
    return _joined(by_name[chosen], report, scheduling=isinstance(choices, ScheduleChoices))


def _tables(text: str) -> Iterator[_PageTable]:
    lines = _without_comments(text).split("\n")
    above: dict[int, str] = {}
    table = None
    cell_count = 0
    for number, line in enumerate(lines, 1):
        if not line.strip() or _RULER.match(line):
            continue
        if "|" not in line or _HEADING.match(line):
            table = None
            above = _with_heading(above, line)
            continue
        cell_count += line.count("|")
        limits.check_cells(cell_count)
        is_over_ruler = number < len(lines) and _RULER.match(lines[number])
        # Some tables have more rulers, between their rows or at their end.
        continues_table = table is not None and "|" in lines[number - 2]
        if is_over_ruler and not continues_table:
            table = _PageTable(list(above.values()), (number, _cells(line)))
            yield table
        elif table is not None:
            table.rows.append((number, _cells(line)))


def _without_comments(text: str) -> str:
    """The page without its HTML comments. Lines keep their numbers."""
    shown, *rest = text.split("<!--")
    parts = [shown]
    for part in rest:
        comment, end, after = part.partition("-->")
        parts.append("\n" * comment.count("\n") + after if end else f"<!--{part}")
    return "".join(parts)


def _with_heading(above: dict[int, str], line: str) -> dict[int, str]:
    """The headings, by their level, that hold after this line. A line in bold is a small heading."""
    if heading := _HEADING.match(line):
        level = len(heading[1])
        title = heading[2].strip("# ")
    elif bold := _BOLD_LINE.fullmatch(line):
        level = _BELOW_ALL_HEADINGS
        title = bold[1]
    else:
        return above
    outer = {other: text for other, text in above.items() if other < level}
    return outer | {level: markup.shown_text(title).rstrip(":")}


def _cells(line: str) -> list[str]:
    cells = _BAR.split(line.strip().lstrip("> ").removeprefix("|"))
    if not cells[-1]:
        cells.pop()
    return list(map(markup.shown_text, cells))


def _name(table: _PageTable) -> str:
    """What the user is told of a table: its heading, or else its columns, and its line."""
    title = table.under[-1] if table.under else ", ".join(table.names[:3])
    return f"{title} (line {table.header[0]})"


def _choose(by_name: dict[str, list[_PageTable]], choices: Choices, report: Report) -> str:
    names = list(by_name)
    if len(names) > 1:
        report.offers["sheet"] = names
    if choices.sheet is None:
        chosen = max(names, key=lambda name: _merit(by_name[name], choices))
        if others := [name for name in names if name != chosen]:
            report.note(f"the table {quote(chosen)} is read, and not {listing(others, 4)}", "sheet")
    else:
        by_number = {str(number): name for number, name in enumerate(names, 1)}
        chosen = by_number.get(str(choices.sheet)) or find_name(names, str(choices.sheet)) or ""
        if not chosen:
            raise InputError(f"there is no table {quote(choices.sheet)}; the tables are {listing(names)}")
    report.chosen["sheet"] = chosen
    return chosen


def _merit(alike: list[_PageTable], choices: Choices) -> _Merit:
    names = alike[0].names
    kind = header_kind(names)
    if kind == HeaderKind.ARCS and isinstance(choices, ScheduleChoices):
        # "From" and "To" may as well be the days of a break.
        return _Merit(False, 0, 0, kind)
    if kind > HeaderKind.TASKS:
        return _Merit(True, 0, 0, HeaderKind.LINKED_TASKS)
    rows = [row for table in alike for _, row in table.rows][:_SAMPLE_ROWS]
    timed = [
        role(name)
        for row in rows
        for name, cell in zip(names, row, strict=False)
        if role(name) in ("due", "when") and dates.is_time(cell.strip())
    ]
    has_work = kind == HeaderKind.TASKS or any(map(headings.is_kind_of_work, names))
    return _Merit(False, timed.count("due"), len(timed) if has_work else 0, kind)


def _joined(alike: list[_PageTable], report: Report, *, scheduling: bool) -> list[NumberedRow]:
    """The tables as one, under the first header."""
    number, header = alike[0].header
    titles = _telling_headings(alike)
    added = headings.heading_column(titles, alike[0].names) if scheduling else None
    if len(alike) > 1:
        use = f", and their headings fill the column {quote(added)}" if added else ""
        report.note(f"{len(alike):,} tables of one shape are read as one{use}")
    # Without the ruler, its line would count as an empty row.
    rows = [(number, [*header, added] if added else header), (number + 1, ["---"])]
    for table, title in zip(alike, titles, strict=True):
        for place, row in table.rows:
            if added and any(map(str.strip, row)):
                padding = [""] * (len(header) - len(row))
                row = [*row[: len(header)], *padding, title, *row[len(header) :]]
            rows.append((place, row))
    return rows


def _telling_headings(alike: list[_PageTable]) -> list[str]:
    """Each table's heading, at the outermost level where they differ."""
    for level in range(_BELOW_ALL_HEADINGS):
        titles = [table.under[level] if level < len(table.under) else "" for table in alike]
        if len(set(titles)) > 1:
            return titles
    return [""] * len(alike)
