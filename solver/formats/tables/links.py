"""The links of a table of tasks, from however many columns hold them."""

import re
from collections import defaultdict

from solver.formats import limits
from solver.formats.choices import Report, listing, some
from solver.formats.meaning import cells, roles, vocabulary
from solver.formats.meaning.roles import ColumnRole
from solver.formats.meaning.vocabulary import matching, plain
from solver.formats.tables.references import Finder
from solver.formats.tables.shape import MOST_COLUMNS, Table
from solver.formats.tables.tasks import LinkKind, TaskLink, TaskList
from solver.model.numbers import quote

# A row's number, its task, and its cells.
LinkEntry = tuple[int, str, dict[str, str]]

_SAMPLE = 200
_EVENTS = re.compile(r"\(?([0-9]{1,4}) ?[-–,→] ?([0-9]{1,4})\)?")
_KINDS: dict[ColumnRole, LinkKind] = {"alongside": "alongside", "together": "together"}


def link_columns(table: Table, told: dict[str, str]) -> dict[str, ColumnRole]:
    """The columns that are named for links, the surest first. A chosen one brings its namesakes."""
    if chosen := told.get("predecessors"):
        names = [
            chosen,
            *(name for name in table.names if name not in table.unnamed and _stem(name) == _stem(chosen)),
        ]
        return {name: "before" for name in names if name != told.get("task")}
    named = [name for name in table.playing(*roles.LINKS) if name != told.get("task")]
    named = [name for name in named if not _holds_flags(table.cells(name, _SAMPLE))]
    surest = matching(named, vocabulary.PREDECESSORS + vocabulary.SUCCESSORS)
    # Microsoft Project repeats its links by other numbers, under "Unique ID Predecessors".
    rest = [name for name in named if not surest or not plain(name).startswith(("unique", "wbs"))]
    return {name: table.roles[name] for name in (*surest, *rest)}


def read_links(
    listed: TaskList,
    table: Table,
    entries: list[LinkEntry],
    columns: dict[str, ColumnRole],
    finder: Finder,
    report: Report,
) -> list[tuple[str, int]]:
    """Add the links, and take their cells out of the entries. Returns the strangers, each with its row."""
    links: dict[tuple[str, str], TaskLink] = {}
    strangers: dict[str, int] = {}
    remarks: dict[str, str] = {}
    unread: list[tuple[int, str]] = []
    first = _stem(next(iter(columns), ""))
    for name, role in _with_continuations(table, columns).items():
        # Only the main column is trusted to name tasks that have no row.
        main = name in columns and _stem(name) == first
        if not main and _is_measure(name, entries):
            continue
        found = [(row, task, finder.find(own[name], row)) for row, task, own in entries if name in own]
        if not main and table.roles[name] and not any(each.tasks for *_, each in found):
            unread += [(row, text) for row, _, each in found for text in (*each.strangers, *each.unread)]
            continue
        for row, task, each in found:
            if name in table.unnamed and not main and (each.strangers or each.unread):
                unread.append((row, (each.strangers or each.unread)[0]))
                continue
            unread += [(row, text) for text in (each.unread if main else each.strangers + each.unread)]
            for remark, text in each.remarks.items():
                remarks.setdefault(remark, f"{remark} ({table.unit} {row}: {quote(text)})")
            for other, overlaps in (
                each.tasks | dict.fromkeys(each.strangers if main else (), False)
            ).items():
                if other not in listed.tasks:
                    strangers.setdefault(other, row)
                ends = (task, other) if role == "after" else (other, task)
                kind = _KINDS.get(role, "alongside" if overlaps else "before")
                if other != task or kind == "before":
                    links.setdefault(ends, TaskLink(*ends, kind, row))
            limits.check_counts(len(links))
        for *_, own in entries:
            own.pop(name, None)
    listed.links = list(links.values())
    for remark in remarks.values():
        report.note(remark)
    if unread:
        texts = list(dict.fromkeys(text for _, text in unread))
        entry = some(
            len(texts),
            "entry among the links names no task and is",
            "entries among the links name no task and are",
        )
        report.note(f"{entry} left out: {listing(texts, 4)} (see {table.unit} {unread[0][0]})")
    return list(strangers.items())


def link_by_events(listed: TaskList, report: Report) -> None:
    """Textbooks name an activity by its two events, so that 2-4 follows 1-2."""
    events = [found for task in listed.tasks if (found := _EVENTS.fullmatch(task))]
    # 1-1, 1-2, 2-1 would number the parts of chapters.
    if len(events) < len(listed.tasks) or any(int(found[1]) >= int(found[2]) for found in events):
        return
    ending = defaultdict[str, list[str]](list)
    for found in events:
        ending[found[2]].append(found.string)
    for found in events:
        later = listed.tasks[found.string]
        listed.links += [TaskLink(task, later.id, "before", later.place) for task in ending[found[1]]]
        limits.check_counts(len(listed.links))
    if listed.links:
        example = f"{quote(listed.links[0].later)} follows {quote(listed.links[0].earlier)}"
        report.note(f"the tasks are named by their events, so {example}", "predecessors")


def linking(table: Table, entries: list[LinkEntry], finder: Finder, *, numbers: bool) -> list[str]:
    """The columns, of those that the entries still have, whose cells mostly name other tasks.

    Any small number is the number of some task, so plain `numbers` count only if asked for.
    """
    found = []
    for name in table.names[:MOST_COLUMNS]:
        filled = [(row, task, own[name]) for row, task, own in entries[:_SAMPLE] if name in own]
        filled = [(row, task, cell) for row, task, cell in filled if not cells.is_blank(cell)]
        if table.headed and name in table.unnamed:
            continue
        if table.roles[name] not in ("", "other", "name", *roles.LINKS) or _is_measure(name, entries):
            continue
        counted = table.roles[name] in roles.LINKS or (numbers and not table.roles[name])
        if counted or not all(cells.is_amount(cell) and "," not in cell for *_, cell in filled):
            each = [(task, finder.find(cell, row)) for row, task, cell in filled]
            whole = sum(bool(one.tasks) and not one.unread for _, one in each)
            if 3 * whole > 2 * len(each) and not any(task in one.tasks for task, one in each):
                found.append(name)
    return found


def _holds_flags(column: list[str]) -> bool:
    """Whether it says only if the task is blocked, and not by what."""
    return {cell.casefold() for cell in column} - {"no", "false", ""} in ({"yes"}, {"true"})


def _is_measure(name: str, entries: list[LinkEntry]) -> bool:
    """Whether every task has one number there. In a column of links, some task has none."""
    return all(cells.is_number(own.get(name, "")) for *_, own in entries)


def _with_continuations(table: Table, columns: dict[str, ColumnRole]) -> dict[str, ColumnRole]:
    """A list without quotation marks runs on into the columns without a name."""
    every, role = dict(columns), None
    for name in table.names:
        role = columns.get(name) or (role if name in table.unnamed and table.headed else None)
        if role:
            every[name] = role
    return every


def _stem(name: str) -> str:
    """Without the number that tells it from its namesakes."""
    return re.sub(r"[\W\d_]+", "", name.casefold()).removesuffix("s")
