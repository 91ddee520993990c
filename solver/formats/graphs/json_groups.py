"""Tasks that JSON keeps in groups, such as terms and phases, or under other tasks, as one list."""

import re
from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any

from solver.formats.meaning import roles
from solver.formats.meaning.roles import role
from solver.formats.meaning.vocabulary import plain
from solver.formats.raw import Fields
from solver.formats.tables.headers import Heads, heads, known_roles

_LEVEL = "outline level"
_COURSE = re.compile("(?i)course|credit|ects$")


def names_of(records: Iterable[Fields]) -> list[str]:
    return list({name: None for row in records for name in row})


def as_groups(value: Any) -> list[Fields]:
    """A list of records as it is. Lists of them, side by side or by key, get a record each."""
    if isinstance(value, list) and all(isinstance(row, dict) for row in value):
        return value
    if not isinstance(value, list | dict):
        return []
    lists = {}
    for key, part in value.items() if isinstance(value, dict) else enumerate(value):
        if tasks := as_groups(part):
            lists[str(key)] = tasks
        elif part != []:
            return []
    alike = len(lists) > 1 and _are_alike(lists)
    # A program that sorts its keys puts "10" before "2".
    keys = sorted(lists, key=lambda key: (len(key), key)) if all(map(str.isdigit, lists)) else lists
    return [{"group": key, "tasks": lists[key]} for key in keys] if alike else []


def _are_alike(lists: dict[str, list[Fields]]) -> bool:
    """Tasks and staff are no two groups of one list."""
    kinds = {frozenset(known_roles(names_of(records))) for records in lists.values()}
    numbered = all(role(key) == "term" or any(map(str.isdigit, key)) for key in lists)
    return numbered or len(kinds) == 1 or all("credits" in kind for kind in kinds)


def only_wrap(records: list[Fields]) -> bool:
    """Whether one holds the tasks, and the others only say something about the file."""
    rest = [record for record in records if not _inner(record)]
    return len(rest) + 1 == len(records) and not _has(names_of(rest), (*roles.LINKS, *roles.EFFORT))


def ungrouped(records: list[Fields], name: str) -> list[Fields]:
    """A group that is like its tasks stays as their summary row. A term gives them its number."""
    rows = list(_walk(records, [name], 1, {}, count(1)))
    outlined = any(level > 1 for level, _ in rows)
    return [row | {_LEVEL: level} if outlined else row for level, row in rows]


def _walk(
    records: list[Fields], called: list[str], level: int, shared: Fields, terms: Iterator[int]
) -> Iterator[tuple[int, Fields]]:
    inner = list(map(_inner, records))
    nesting = {name for lists in inner for name in lists}
    among_tasks = not all(inner) or _has(set(names_of(records)) - nesting, roles.LINKS)
    for record, lists in zip(records, inner, strict=True):
        if not lists:
            yield level, record | shared if shared and not _has(record, ("term",)) else record
            continue
        own = {name: value for name, value in record.items() if name not in lists}
        tasks = [task for part in lists.values() for task in part]
        summary = among_tasks and _has(own.keys() & tasks[0].keys(), roles.NAMING)
        if summary:
            yield level, own
        words = [*called, *own, *(value for value in own.values() if isinstance(value, str))]
        numbered = any(word.isdigit() and len(word) < 3 for word in words)
        termed = _has(words, ("term",)) or (numbered and any(map(_COURSE.search, [*lists, *tasks[0]])))
        given = {"term": next(terms)} if termed and not summary and not any(map(_inner, tasks)) else shared
        yield from _walk(tasks, list(lists), level + summary, given, terms)


def _inner(record: Fields) -> dict[str, list[Fields]]:
    """The lists of tasks that the record stands for. One with links and effort is a task itself."""
    lists = {name: tasks for name, value in record.items() if (tasks := as_groups(value))}
    own = [name for name in record if lists and (name not in lists or role(name) == "before")]
    linked, worked = _has(own, roles.LINKS), _has(own, roles.EFFORT)
    found = {}
    for name, tasks in lists.items():
        names, below = names_of(tasks), plain(name).startswith(("children", "sub"))
        if role(name) in ("other", *roles.LINKS) and not below:
            continue
        if linked and (worked or not _has(names, roles.EFFORT)):
            continue
        # Under a task, a list of names and hours may be its staff.
        if worked and not (_has(names, (*roles.LINKS, "credits")) or (below and _has(names, roles.EFFORT))):
            continue
        named = role(name) == "name" and _has(names, roles.NAMING) and not worked
        if named or heads(names) in (Heads.TASKS, Heads.LINKED_TASKS) or any(map(_inner, tasks)):
            found[name] = tasks
    if len(found) > 1 and not _are_alike(found):
        best = max(heads(names_of(tasks)) for tasks in found.values())
        return {name: tasks for name, tasks in found.items() if heads(names_of(tasks)) == best}
    return found


def _has(names: Iterable[str], wanted: tuple[roles.ColumnRole, ...]) -> bool:
    return any(role(name) in wanted for name in names)
