"""Telling a row of column names from a row of data."""

from enum import IntEnum

from solver.formats.meaning import cells, roles, vocabulary
from solver.formats.meaning.roles import ColumnRole, role
from solver.formats.meaning.vocabulary import matching, plain

# A row's number in the file, and its cells.
NumberedRow = tuple[int, list[str]]

HEADER_WITHIN = 30


class Heads(IntEnum):
    """What a row's names promise, from the least to the most telling."""

    NOTHING = 0
    COLUMNS = 1
    TASKS = 2
    LINKED_TASKS = 3
    ARCS = 4


def heads(row: list[str]) -> Heads:
    names = [cell for cell in row[:200] if cell.strip()]
    found = known_roles(names)
    named, worked = (any(each in found for each in group) for group in (roles.NAMING, roles.EFFORT))
    lists = matching(names, vocabulary.PREDECESSORS + vocabulary.SUCCESSORS)
    # "Next" or "After" alone may be the name of a vertex.
    surely = any(plain(name).startswith(("pre", "depend", "succ", "immediate")) for name in lists)
    linked = any(each in found for each in roles.LINKS) and (named or worked or "cost" in found)
    if vocabulary.end_pair(names):
        # "u,v,3" is an arc, but a longer header may have a column for a year.
        plainly = len(names) > 3 and vocabulary.end_pair(names, loosely=False)
        if plainly or not any(map(cells.is_number, names)):
            loosely = not vocabulary.end_pair(names, loosely=False)
            return Heads.LINKED_TASKS if loosely and linked and named else Heads.ARCS
        if len(found) < 4:
            return Heads.NOTHING
    if len(names) > 1 and (surely or linked or {"before", "after"} <= {*found}):
        return Heads.LINKED_TASKS
    # A Gantt chart's header goes on with the numbers of the weeks.
    wordy = len(found) > 2 or not any(map(cells.is_number, names))
    if named and (worked or "due" in found) and wordy:
        return Heads.TASKS
    telling = (len(found) > 2 and (named or worked)) or sum(each in roles.EFFORT for each in found) > 1
    return Heads.COLUMNS if telling else Heads.NOTHING


def known_roles(names: list[str]) -> list[ColumnRole]:
    """Of the cells that read like a column's name. "5 hours" and "Task 2" do not; "Predecessor 2" does."""
    found = [(role(name), name) for name in names[:200] if 0 < len(name) < 80]
    return [
        each
        for each, name in found
        if each and (not any(map(str.isdigit, plain(name))) or (each in roles.LINKS and name[0].isalpha()))
    ]


def is_header(row: list[str]) -> bool:
    """Whether the cells name the columns of an arc list or of a task list."""
    return heads(row) > Heads.COLUMNS


def find_header(rows: list[NumberedRow]) -> tuple[int | None, Heads]:
    """The first header with links or ends, or else the most telling one."""
    unlinked: dict[int, Heads] = {}
    for index, (_, row) in enumerate(rows[:HEADER_WITHIN]):
        kind = heads(row)
        if kind and not _names_vertices(row, kind, rows):
            if kind > Heads.TASKS:
                # Primavera puts the names in its database above those that people know.
                again = any(_heads_again(row, below) for _, below in rows[index + 1 : index + 2])
                return index + again, kind
            unlinked[index] = kind
    best = max(unlinked, key=lambda i: (unlinked[i], len(known_roles(rows[i][1]))), default=None)
    return best, Heads.NOTHING if best is None else unlinked[best]


def lies_on_its_side(rows: list[NumberedRow]) -> bool:
    """Whether the first column is the header, as in a textbook's row of activities above one of times."""
    names = [row[0] for _, row in rows[:10]]
    found = known_roles(names)
    across = (
        len({*known_roles(rows[0][1])} - {"other"}) < 2
        and len(set(found)) > 1
        and len(found) + 1 >= len(rows)
    )
    return across and heads(names) in (Heads.TASKS, Heads.LINKED_TASKS) and role(names[0]) in roles.NAMING


def _heads_again(header: list[str], row: list[str]) -> bool:
    return sum(role(one) == role(two) != "" for one, two in zip(header[:200], row, strict=False)) > 3 and (
        header != row and heads(row) > Heads.TASKS
    )


def _names_vertices(row: list[str], kind: Heads, rows: list[NumberedRow]) -> bool:
    """Whether it is an arc such as "start,end", as it is if other rows name those vertices too."""
    if vocabulary.end_pair(row, loosely=False) or (kind != Heads.ARCS and len(known_roles(row)) > 3):
        return False
    names = vocabulary.end_pair(row) or [n for n in row if kind <= Heads.TASKS and not n.isdigit()]
    sharing = (other for _, other in rows[:1000] if other != row and any(n in other for n in names if n))
    return any(kind == Heads.ARCS or heads(other) != kind for other in sharing)
