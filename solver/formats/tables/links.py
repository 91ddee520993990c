"""The links of a table of tasks, from however many columns hold them."""

import re
from collections import defaultdict
from typing import NamedTuple

from solver.formats import limits
from solver.formats.choices import Report, listing, some
from solver.formats.meaning import cells, roles, vocabulary
from solver.formats.meaning.roles import ColumnRole
from solver.formats.meaning.vocabulary import matching, plain
from solver.formats.tables.grid import MOST_COLUMNS, Table
from solver.formats.tables.references import References, TaskFinder
from solver.formats.tables.tasks import LinkKind, ListedTask, TaskLink, TaskList
from solver.model.numbers import quote

_SAMPLE = 200
# "2-4" or "(2, 4)".
_EVENTS = re.compile(r"\(?([0-9]{1,4}) ?[-–,→] ?([0-9]{1,4})\)?")
_KINDS: dict[ColumnRole, LinkKind] = {"alongside": "alongside", "together": "together"}


class TaskRow(NamedTuple):
    """A row's number, the id of its task, and the cells that have not been read yet."""

    place: int
    task: str
    fields: dict[str, str]


def link_columns(table: Table, told: dict[str, str]) -> dict[str, ColumnRole]:
    """The columns that are named for links, the surest first. A chosen one brings its namesakes."""
    if chosen := told.get("predecessors"):
        namesakes = [
            name for name in table.names if name not in table.unnamed and _stem(name) == _stem(chosen)
        ]
        return {name: "before" for name in (chosen, *namesakes) if name != told.get("task")}
    named = [name for name in table.with_role(*roles.LINKS) if name != told.get("task")]
    named = [name for name in named if not _holds_flags(table.cells(name, _SAMPLE))]
    surest = matching(named, vocabulary.PREDECESSORS + vocabulary.SUCCESSORS)
    if surest:
        # Microsoft Project repeats its links by other numbers, under "Unique ID Predecessors".
        named = [name for name in named if not plain(name).startswith(("unique", "wbs"))]
    return {name: table.roles[name] for name in (*surest, *named)}


def read_links(
    listed: TaskList,
    table: Table,
    rows: list[TaskRow],
    columns: dict[str, ColumnRole],
    finder: TaskFinder,
    report: Report,
) -> None:
    """Add the links in these columns, and the tasks that only they mention. Their cells leave the rows."""
    found = _FoundLinks(listed)
    main_stem = _stem(next(iter(columns), ""))
    for name, role in _with_continuations(table, columns).items():
        is_main = name in columns and _stem(name) == main_stem
        if not is_main and _is_measure(name, rows):
            continue
        read = [(row, finder.find(row.fields[name], row.place)) for row in rows if name in row.fields]
        if not is_main and table.roles[name] and not any(references.tasks for _, references in read):
            for row, references in read:
                found.leave_out(row, references.unresolved)
            continue
        for row, references in read:
            if is_main:
                # Only the main column is trusted to name tasks that have no row.
                found.leave_out(row, references.unread)
                found.add(row, role, references, references.rowless)
            elif name in table.unnamed and references.unresolved:
                found.leave_out(row, references.unresolved[:1])
            else:
                found.leave_out(row, references.unresolved)
                found.add(row, role, references, [])
        for row in rows:
            row.fields.pop(name, None)
    listed.links = list(found.links.values())
    listed.tasks |= found.rowless
    found.note(report)


class _FoundLinks:
    """The links of a list while its columns are read, and what the user must be told about them."""

    def __init__(self, listed: TaskList) -> None:
        self._listed = listed
        self.links: dict[tuple[str, str], TaskLink] = {}
        self.rowless: dict[str, ListedTask] = {}
        self._remarks: dict[str, str] = {}
        # Each text that names no task, and the first row that has it.
        self._left_out: dict[str, int] = {}

    def add(self, row: TaskRow, role: ColumnRole, references: References, rowless: list[str]) -> None:
        """Link the row's task with those that one of its cells refers to, and with the `rowless` ones."""
        for remark, text in references.remarks.items():
            self._remarks.setdefault(remark, f"{remark} ({self._listed.unit} {row.place}: {quote(text)})")
        others = references.tasks | dict.fromkeys(rowless, False)
        for other, overlaps in others.items():
            if other not in self._listed.tasks:
                self.rowless.setdefault(other, ListedTask(other, row.place, has_row=False))
            ends = (row.task, other) if role == "after" else (other, row.task)
            kind = _KINDS.get(role, "alongside" if overlaps else "before")
            if other != row.task or kind == "before":
                self.links.setdefault(ends, TaskLink(*ends, kind, row.place))
        limits.check_counts(len(self.links))

    def leave_out(self, row: TaskRow, texts: list[str]) -> None:
        for text in texts:
            self._left_out.setdefault(text, row.place)

    def note(self, report: Report) -> None:
        for remark in self._remarks.values():
            report.note(remark)
        if texts := list(self._left_out):
            entries = some(
                len(texts),
                "entry among the links names no task and is",
                "entries among the links name no task and are",
            )
            place = f"{self._listed.unit} {self._left_out[texts[0]]}"
            report.note(f"{entries} left out: {listing(texts, 4)} (see {place})")


def link_by_events(listed: TaskList, report: Report) -> None:
    """Link tasks that are all named by two events, as in a textbook, so that 2-4 follows 1-2."""
    first_event = {}
    ending_at = defaultdict[str, list[str]](list)
    for name in listed.tasks:
        events = _EVENTS.fullmatch(name)
        # 1-1, 1-2, 2-1 would number the parts of chapters.
        if not events or int(events[1]) >= int(events[2]):
            return
        first_event[name] = events[1]
        ending_at[events[2]].append(name)
    for name, task in listed.tasks.items():
        listed.links += [
            TaskLink(earlier, name, "before", task.place) for earlier in ending_at[first_event[name]]
        ]
        limits.check_counts(len(listed.links))
    if listed.links:
        example = f"{quote(listed.links[0].later)} follows {quote(listed.links[0].earlier)}"
        report.note(f"the tasks are named by their events, so {example}", "predecessors")


def columns_naming_tasks(
    table: Table, rows: list[TaskRow], finder: TaskFinder, *, numbers: bool
) -> list[str]:
    """The columns, of those that the rows still have, whose cells mostly name other tasks.

    Any small number is the number of some task, so plain `numbers` count only if asked for.
    """
    found = []
    for name in table.names[:MOST_COLUMNS]:
        role = table.roles[name]
        if table.headed and name in table.unnamed:
            continue
        if role not in ("", "other", "name", *roles.LINKS) or _is_measure(name, rows):
            continue
        filled = [row for row in rows[:_SAMPLE] if not cells.is_blank(row.fields.get(name))]
        texts = [row.fields[name] for row in filled]
        numbers_count = role in roles.LINKS or (numbers and not role)
        if not numbers_count and all(cells.is_amount(text) and "," not in text for text in texts):
            continue
        read = [finder.find(row.fields[name], row.place) for row in filled]
        understood = sum(1 for references in read if references.tasks and not references.unread)
        names_itself = any(row.task in references.tasks for row, references in zip(filled, read, strict=True))
        if 3 * understood > 2 * len(read) and not names_itself:
            found.append(name)
    return found


def _holds_flags(column: list[str]) -> bool:
    """Whether a column says only if the task is blocked, and not by what."""
    return {cell.casefold() for cell in column} - {"no", "false", ""} in ({"yes"}, {"true"})


def _is_measure(name: str, rows: list[TaskRow]) -> bool:
    """Whether every task has one number in the column. In a column of links, some task has none."""
    return all(cells.is_number(row.fields.get(name, "")) for row in rows)


def _with_continuations(table: Table, columns: dict[str, ColumnRole]) -> dict[str, ColumnRole]:
    """The columns, and the unnamed ones after each, into which a list without quotation marks runs on."""
    extended = dict(columns)
    role = None
    for name in table.names:
        if name in columns:
            role = columns[name]
        elif role and table.headed and name in table.unnamed:
            extended[name] = role
        else:
            role = None
    return extended


def _stem(name: str) -> str:
    """A column's name without the number that tells it from its namesakes."""
    return re.sub(r"[\W\d_]+", "", name.casefold()).removesuffix("s")
