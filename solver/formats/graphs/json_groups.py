"""Tasks that JSON keeps in groups, such as terms and phases, or under other tasks, as one list.

A *record* is a JSON object that becomes a row. One that holds lists of tasks is a *group*, and those tasks
take its place. A group that stands among tasks and is named like them stays above them, as a summary row. A
group that is a term of a programme gives its tasks the term's number.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any

from solver.formats.meaning import roles
from solver.formats.meaning.roles import role
from solver.formats.meaning.vocabulary import plain
from solver.formats.raw import Fields
from solver.formats.tables.headers import HeaderKind, header_kind, known_roles

_LEVEL = "outline level"
_COURSE_WORD = re.compile("(?i)course|credit|ects$")


def names_of(records: Iterable[Fields]) -> list[str]:
    """The names of all the records' fields, in the order in which they first appear."""
    return list({name: None for record in records for name in record})


def as_groups(value: Any) -> list[Fields]:
    """A list of records as it is, or a group for each of several like lists, side by side or by key.

    Any other value gives no records.
    """
    if isinstance(value, list) and all(isinstance(row, dict) for row in value):
        return value
    if not isinstance(value, list | dict):
        return []
    parts = value.items() if isinstance(value, dict) else enumerate(value)
    lists = {}
    for key, part in parts:
        if tasks := as_groups(part):
            lists[str(key)] = tasks
        elif part != []:
            return []
    if len(lists) < 2 or not _are_alike(lists):
        return []
    keys = list(lists)
    if all(map(str.isdigit, keys)):
        # A program that sorts its keys puts "10" before "2".
        keys.sort(key=lambda key: (len(key), key))
    return [{"group": key, "tasks": lists[key]} for key in keys]


def only_wrap(records: list[Fields]) -> bool:
    """Whether one record holds the tasks, and the others only say something about the file."""
    others = [record for record in records if not _task_lists(record)]
    return len(others) == len(records) - 1 and not _has_role(names_of(others), (*roles.LINKS, *roles.EFFORT))


def ungrouped(records: list[Fields], list_name: str) -> list[Fields]:
    """The tasks in the records and in all their groups. With summary rows, each gets its outline level."""
    rows = list(_outline(records, [list_name], level=1, term_field={}, terms=count(1)))
    if all(level == 1 for level, _ in rows):
        return [row for _, row in rows]
    return [row | {_LEVEL: level} for level, row in rows]


def _outline(
    records: list[Fields], list_names: list[str], level: int, term_field: Fields, terms: Iterator[int]
) -> Iterator[tuple[int, Fields]]:
    """Each task and summary row with its level, in the file's order.

    `list_names` are what the lists of these records are called. `term_field` holds the number of the term
    that they are in, if any, and `terms` gives the next number.
    """
    lists_by_record = [_task_lists(record) for record in records]
    nesting_names = {name for lists in lists_by_record for name in lists}
    among_tasks = not all(lists_by_record) or _has_role(set(names_of(records)) - nesting_names, roles.LINKS)
    for record, lists in zip(records, lists_by_record, strict=True):
        if not lists:
            if term_field and not _has_role(record, ("term",)):
                record = record | term_field
            yield level, record
            continue
        own = {name: value for name, value in record.items() if name not in lists}
        tasks = [task for part in lists.values() for task in part]
        is_summary = among_tasks and _has_role(own.keys() & tasks[0].keys(), roles.NAMING)
        if is_summary:
            yield level, own
            yield from _outline(tasks, list(lists), level + 1, term_field, terms)
        elif _is_term(own, list_names, [*lists, *tasks[0]]) and not any(map(_task_lists, tasks)):
            yield from _outline(tasks, list(lists), level, {"term": next(terms)}, terms)
        else:
            yield from _outline(tasks, list(lists), level, term_field, terms)


def _is_term(group: Fields, list_names: list[str], inner_names: list[str]) -> bool:
    """Whether a group is called a term, or has a small number and holds courses."""
    words = [*list_names, *group, *(value for value in group.values() if isinstance(value, str))]
    if _has_role(words, ("term",)):
        return True
    is_numbered = any(word.isdigit() and len(word) < 3 for word in words)
    return is_numbered and any(map(_COURSE_WORD.search, inner_names))


def _task_lists(record: Fields) -> dict[str, list[Fields]]:
    """The lists of tasks that the record stands for, by name. There are none if it is a task itself."""
    lists = {}
    for name, value in record.items():
        if inner := as_groups(value):
            lists[name] = inner
    if not lists:
        return {}
    own_names = [name for name in record if name not in lists or role(name) == "before"]
    has_links = _has_role(own_names, roles.LINKS)
    has_effort = _has_role(own_names, roles.EFFORT)
    found = {name: inner for name, inner in lists.items() if _holds_tasks(name, inner, has_links, has_effort)}
    if len(found) > 1 and not _are_alike(found):
        likeness = {name: header_kind(names_of(tasks)) for name, tasks in found.items()}
        best = max(likeness.values())
        return {name: tasks for name, tasks in found.items() if likeness[name] == best}
    return found


def _holds_tasks(name: str, records: list[Fields], owner_has_links: bool, owner_has_effort: bool) -> bool:
    """Whether a list inside a record holds tasks, rather than that record's links or staff."""
    fields = names_of(records)
    named_as_subtasks = plain(name).startswith(("children", "sub"))
    if role(name) in ("other", *roles.LINKS) and not named_as_subtasks:
        return False
    if owner_has_links and (owner_has_effort or not _has_role(fields, roles.EFFORT)):
        return False
    if owner_has_effort:
        # Under a task, a list of names and hours may be its staff.
        are_subtasks = named_as_subtasks and _has_role(fields, roles.EFFORT)
        if not are_subtasks and not _has_role(fields, (*roles.LINKS, "credits")):
            return False
    elif role(name) == "name" and _has_role(fields, roles.NAMING):
        return True
    return header_kind(fields) in (HeaderKind.TASKS, HeaderKind.LINKED_TASKS) or any(
        map(_task_lists, records)
    )


def _are_alike(lists: dict[str, list[Fields]]) -> bool:
    """Whether the lists are groups of one kind of record, as terms are, and tasks and staff are not."""
    if all(role(key) == "term" or any(map(str.isdigit, key)) for key in lists):
        return True
    role_sets = {frozenset(known_roles(names_of(records))) for records in lists.values()}
    return len(role_sets) == 1 or all("credits" in found for found in role_sets)


def _has_role(names: Iterable[str], wanted: tuple[roles.ColumnRole, ...]) -> bool:
    return any(role(name) in wanted for name in names)
