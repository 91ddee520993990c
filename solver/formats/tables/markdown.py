"""A page in Markdown or HTML, as the rows of the table that holds its tasks or arcs.

Pages are written for lenient renderers, so a table is any run of lines with bars that has a ruler. Tables of
one shape are one table, and the headings that they stand under become a column of it. For a schedule,
the work that the other lines list counts as one more table.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, dropwhile
from typing import NamedTuple

from solver.errors import InputError
from solver.formats import limits
from solver.formats.choices import Choices, Report, ScheduleChoices, listing
from solver.formats.meaning import assessment_words as words
from solver.formats.meaning import dates
from solver.formats.meaning.roles import LINKS, role
from solver.formats.meaning.vocabulary import find_name, plain
from solver.formats.tables import dated_lines, headings, html_tables, markup, picking
from solver.formats.tables.headers import HeaderKind, NumberedRow, header_kind
from solver.formats.tables.html_tables import HtmlTable
from solver.model.numbers import quote

# |---|:--:|
_RULER = re.compile(r"(?m)^[ \t>]*+(?=.*\|)\|?(?>[ \t]*+:?-++:?[ \t]*+(?:\||$))++[ \t]*+$")
_BAR = re.compile(r"(?<!\\)\|")
_HEADING = re.compile(r" {0,3}#{1,6} ")
# "**Essay** - " and then a paragraph about it.
_NAME_AND_DESCRIPTION = re.compile(
    r"\s*+(\*\*[^*]++\*\*)(?:(?<=:\*\*)| ?[-–—:]) (?!.*(?i:<br|\bdue\b)).{150,}"
)
_BOLD_DEADLINE = re.compile(r"(?i)(?<=[\w)]) (\*\*(?!is |are )\w[^*]{1,80} due\b[^*]{0,80}+\*\*)")
_TERM = re.compile(r"(?i)\b(?:spring|summer|fall|autumn|winter)(?: semester| term| quarter)?,? 20\d\d\b")
_TITLE_WITHIN = 500
_NAMES_OF_LINKS = ("pdf", "link", "here", "html", "handout", "spec")
_TASK = "<task>"
_LISTED_WORK = "Dated lines"
_ROWS_OF_A_TEMPLATE = 4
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
    def keys(self) -> list[str]:
        """What each column is, in words that are alike for "Lab, Due" and "Exam, Date"."""
        keys = [plain(name) or str(index) for index, name in enumerate(self.names)]
        roles = list(map(role, self.names))
        of_work = [index for index, name in enumerate(self.names[:2]) if headings.is_kind_of_work(name)]
        if "due" not in roles and "when" in roles and of_work[:1] == [0]:
            roles[roles.index("when")] = "due"
        if "due" not in roles or "when" in roles or set(roles) & set(LINKS):
            return keys
        naming = [index for index, each in enumerate(roles) if each == "name"]
        naming = [index for index in naming if not words.names_modules(self.names[index])]
        naming += [index for index in [*of_work, 0] if roles[index] == ""]
        for index in naming[:1]:
            keys[index] = _TASK
        for each in ("due", "opens"):
            if each in roles:
                keys[roles.index(each)] = f"<{each}>"
        return keys

    @property
    def shape(self) -> tuple[str, ...]:
        """What is the same in tables that belong together. All that give tasks their due dates do."""
        keys = self.keys
        return (_TASK,) if _TASK in keys and len(set(keys)) == len(keys) else tuple(keys)


class _Page(NamedTuple):
    """A page's tables, and its numbered lines outside them."""

    tables: list[_PageTable]
    other_lines: list[tuple[int, str]]


class _Merit(NamedTuple):
    """How likely a table is to be the one that is wanted. Earlier fields count for more."""

    has_links: bool
    due_dates: int
    dates_of_work: int
    dates: int
    kind: HeaderKind


def has_table(text: str) -> bool:
    """Whether the text has the ruler of a Markdown table."""
    return "|" in text and _RULER.search(text) is not None


def has_html_table(text: str) -> bool:
    """Whether the text has the tag that begins a table in HTML."""
    return re.search(r"(?i)<table[\s>]", text) is not None


def term_named(text: str) -> str:
    """The term that the top of the page names, such as "Fall 2025", or ""."""
    term = _TERM.search(text[:_TITLE_WITHIN])
    return term[0] if term else ""


def lists_work(text: str) -> bool:
    """Whether several of the lines give a piece of work its date."""
    return _listed_work(_parts(text[: limits.SAMPLE_LENGTH])) is not None


def has_dated_work(text: str) -> bool:
    """Whether a table or several lines give work its dates."""
    page = _parts(text)
    merits = (_merit([table], ScheduleChoices()) for table in page.tables)
    return any(merit.due_dates or merit.dates_of_work for merit in merits) or _listed_work(page) is not None


def rows_of(text: str, choices: Choices, report: Report) -> list[NumberedRow]:
    """The rows of the table that the user chose, or else of the likeliest. Their numbers are the lines."""
    by_shape: dict[tuple[str, ...], list[_PageTable]] = {}
    page = _parts(text)
    scheduling = isinstance(choices, ScheduleChoices)
    for table in page.tables:
        by_shape.setdefault(table.shape, []).append(table)
    listed = _listed_work(page) if scheduling else None
    if listed is not None:
        by_shape[(_LISTED_WORK,)] = [listed]
    if not by_shape:
        raise InputError("the page has no table with a header")
    by_name = {_name(alike[0]): alike for alike in by_shape.values()}
    chosen = _choose(by_name, choices, report)
    if by_name[chosen][0] is listed:
        work = dated_lines.work_in(page.other_lines)
        source = "the lines that name work and its date, and none from sentences"
        picking.note(report, len(work.rows), source, work.passed_over, work.guessed)
        return [listed.header, *listed.rows]
    return _joined(by_name[chosen], report, scheduling=scheduling)


def _parts(text: str) -> _Page:
    text = _without_comments(text)
    lines = text.split("\n")
    in_html = html_tables.tables_in(text) if has_html_table(text) else []
    html_by_line: dict[int, list[HtmlTable]] = {}
    for found in in_html:
        html_by_line.setdefault(found.first_line, []).append(found)
    page = _Page([], [])
    above: dict[int, str] = {}
    table = None
    end_of_html = 0
    cell_count = 0
    for number, line in enumerate(lines, 1):
        # A table's cell may hold a table in HTML.
        if table is None or "|" not in line:
            for found in html_by_line.get(number, []):
                page.tables.extend(_from_html(found, list(above.values())))
                end_of_html = found.last_line
        if number <= end_of_html or not line.strip() or _RULER.match(line):
            continue
        if "|" not in line or _HEADING.match(line):
            table = None
            above = _with_heading(above, line)
            page.other_lines.append((number, line))
            continue
        cell_count += line.count("|")
        limits.check_cells(cell_count)
        is_over_ruler = number < len(lines) and _RULER.match(lines[number])
        # Some tables have more rulers, between their rows or at their end.
        continues_table = table is not None and "|" in lines[number - 2]
        if is_over_ruler and not continues_table:
            table = _PageTable(list(above.values()), (number, _cells(line)))
            page.tables.append(table)
        elif table is not None:
            table.rows.append((number, _cells(line)))
        else:
            page.other_lines.append((number, line))
    return page


def _from_html(found: HtmlTable, under: list[str]) -> Iterator[_PageTable]:
    """The table under its first row of several cells, unless it is a template that a site fills in."""
    rows = list(dropwhile(lambda row: sum(map(bool, row[1])) < 2, found.rows))
    is_template = any("{{" in cell for _, row in rows for cell in row) and len(rows) <= _ROWS_OF_A_TEMPLATE
    if rows and not is_template:
        number, header = rows[0]
        # Further lines explain a column's name.
        yield _PageTable(under, (number, [_first_line(cell) for cell in header]), rows[1:])


def _first_line(cell: str) -> str:
    first, *others = cell.split("\n")
    return first if len(others) > 1 else cell


def _listed_work(page: _Page) -> _PageTable | None:
    """The work in the lines outside the tables, as one more table."""
    rows = dated_lines.work_in(page.other_lines).rows
    if len(rows) < 2:
        return None
    first_line, _ = rows[0]
    return _PageTable([_LISTED_WORK], (first_line - 1, ["Assessment", "Due"]), rows)


def _without_comments(text: str) -> str:
    """The page without its HTML comments. Lines keep their numbers."""
    shown, *rest = text.split("<!--")
    parts = [shown]
    for part in rest:
        comment, end, after = part.partition("-->")
        parts.append("\n" * comment.count("\n") + after if end else f"<!--{part}")
    return "".join(parts)


def _with_heading(above: dict[int, str], line: str) -> dict[int, str]:
    """The headings, by their depth, that hold after this line."""
    depth, title = markup.outline_entry(line)
    if depth > markup.BOLD_LINE_DEPTH:
        return above
    outer = {other: text for other, text in above.items() if other < depth}
    return outer | {depth: title.rstrip(":")}


def _cells(line: str) -> list[str]:
    cells = _BAR.split(line.strip().lstrip("> ").removeprefix("|"))
    if not cells[-1]:
        cells.pop()
    return [markup.shown_text(_by_bold_parts(cell)) for cell in cells]


def _by_bold_parts(cell: str) -> str:
    """A name in bold without the paragraph after it, and a deadline in bold on a line of its own."""
    if described := _NAME_AND_DESCRIPTION.match(cell):
        return described[1]
    return _BOLD_DEADLINE.sub(r"<br>\1", cell)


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
        return _Merit(False, 0, 0, 0, kind)
    if kind > HeaderKind.TASKS:
        return _Merit(True, 0, 0, 0, HeaderKind.LINKED_TASKS)
    rows = [row for table in alike for _, row in table.rows][:_SAMPLE_ROWS]
    timed = [
        role(name)
        for row in rows
        for name, cell in zip(names, row, strict=False)
        if (role(name) in ("due", "when") or words.names_dates(name)) and dates.is_time(cell.strip())
    ]
    if alike[0].under == [_LISTED_WORK]:
        # A table is surer than a list.
        return _Merit(False, 0, 1, len(rows), kind)
    has_tasks = kind == HeaderKind.TASKS and not any(map(words.names_classes, names))
    says_due = any(map(words.DUE.search, chain(names, *rows)))
    has_work = has_tasks or says_due or any(map(headings.is_kind_of_work, names))
    return _Merit(False, timed.count("due"), len(timed) if has_work else 0, len(timed), kind)


def _joined(alike: list[_PageTable], report: Report, *, scheduling: bool) -> list[NumberedRow]:
    """The tables as one, under the first header."""
    number, _ = alike[0].header
    columns = _columns_of_all(alike)
    header = list(columns.values()) if len(alike) > 1 and alike[0].shape == (_TASK,) else alike[0].header[1]
    titles = _telling_headings(alike)
    added = headings.heading_column(titles, header) if scheduling else None
    if len(alike) > 1:
        use = f", and their headings fill the column {quote(added)}" if added else ""
        report.note(f"{len(alike):,} tables of one shape are read as one{use}")
    # Without the ruler, its line would count as an empty row.
    rows = [(number, [*header, added] if added else header), (number + 1, ["---"])]
    if any(place == number + 1 for place, _ in alike[0].rows[:1]):
        rows.pop()
    for table, title in zip(alike, titles, strict=True):
        keys = table.keys
        has_other_columns = table.shape == (_TASK,) and keys != list(columns)
        for place, row in _with_numbers_named(table) if scheduling else table.rows:
            if has_other_columns:
                by_key = dict(zip(keys, row, strict=False))
                row = [by_key.get(key, "") for key in columns]
            if added and any(map(str.strip, row)):
                padding = [""] * (len(header) - len(row))
                row = [*row[: len(header)], *padding, title, *row[len(header) :]]
            rows.append((place, row))
    return rows


def _columns_of_all(alike: list[_PageTable]) -> dict[str, str]:
    """The name of each column that any of the tables has, by its key."""
    columns: dict[str, str] = {}
    for table in alike:
        for key, name in zip(table.keys, table.header[1], strict=True):
            columns.setdefault(key, name)
    return columns


def _with_numbers_named(table: _PageTable) -> list[NumberedRow]:
    """The rows with "Lab 2" in the column "Lab", where that has only the number or a link called "pdf"."""
    roles = list(map(role, table.names))
    columns = [index for index, name in enumerate(table.names[:2]) if headings.is_kind_of_work(name)]
    # Beside a date or a week, the rows are classes, and a number before the column is theirs.
    if "when" in roles or not columns or "due" not in roles:
        return table.rows
    if roles[columns[0]] == "due" or set(roles) & set(LINKS):
        return table.rows
    column = columns[0]
    rows = []
    for place, row in table.rows:
        cells = [cell.strip() for cell in row[: column + 1]]
        number = next(filter(str.isdigit, reversed(cells)), "")
        is_nameless = len(cells) > column and plain(cells[column]) in (number, "", *_NAMES_OF_LINKS)
        named = [*row[:column], f"{table.names[column]} {number}", *row[column + 1 :]]
        rows.append((place, named if number and is_nameless else row))
    return rows


def _telling_headings(alike: list[_PageTable]) -> list[str]:
    """Each table's heading, at the outermost level where they differ."""
    for level in range(markup.BOLD_LINE_DEPTH):
        titles = [table.under[level] if level < len(table.under) else "" for table in alike]
        if len(set(titles)) > 1:
            return titles
    return [""] * len(alike)
