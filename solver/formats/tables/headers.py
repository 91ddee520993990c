"""Telling a row of column names from a row of data."""

from enum import IntEnum

from solver.formats.meaning import assessment_words as words
from solver.formats.meaning import cells, roles, vocabulary
from solver.formats.meaning.roles import ColumnRole, role
from solver.formats.meaning.vocabulary import matching, plain

# A row's number in the file, and its cells.
NumberedRow = tuple[int, list[str]]

# A header is looked for in so many rows, and known by so many of its cells.
HEADER_WITHIN = 30
_MOST_NAMES = 200
_LONGEST_NAME = 79
# The rows that are looked at to tell whether a header's names are vertices.
_SAMPLE_ROWS = 1000


class HeaderKind(IntEnum):
    """What a row's names promise, from the least to the most telling."""

    NOTHING = 0
    COLUMNS = 1
    TASKS = 2
    LINKED_TASKS = 3
    ARCS = 4


def header_kind(row: list[str]) -> HeaderKind:
    """What the row would be the header of."""
    names = [cell for cell in row[:_MOST_NAMES] if cell.strip()]
    found = known_roles(names)
    has_names = any(each in roles.NAMING for each in found)
    efforts = sum(each in roles.EFFORT for each in found)
    has_links = any(each in roles.LINKS for each in found) and (has_names or efforts or "cost" in found)
    if vocabulary.end_pair(names):
        plain_ends = vocabulary.end_pair(names, loosely=False)
        # "u,v,3" is an arc, but a longer header may have a column for a year.
        if (plain_ends and len(names) > 3) or not any(map(cells.is_number, names)):
            if has_links and has_names and not plain_ends:
                return HeaderKind.LINKED_TASKS
            return HeaderKind.ARCS
        if len(found) < 4:
            return HeaderKind.NOTHING
    if len(names) > 1 and (has_links or {"before", "after"} <= set(found) or _surely_has_links(names)):
        return HeaderKind.LINKED_TASKS
    # A Gantt chart's header goes on with the numbers of the weeks.
    if (
        has_names
        and (efforts or {"due", "when"} & set(found))
        and (len(found) > 2 or not any(map(cells.is_number, names)))
    ):
        return HeaderKind.TASKS
    if names_calendar_of_classes(names) and not any(map(cells.is_number, names)):
        return HeaderKind.TASKS
    if (len(found) > 2 and (has_names or efforts)) or efforts > 1:
        return HeaderKind.COLUMNS
    return HeaderKind.NOTHING


def names_calendar_of_classes(names: list[str]) -> bool:
    """Whether a column of dates or weeks stands beside one of lectures, or beside several of weekdays."""
    names = [name for name in names[:_MOST_NAMES] if not any(map(str.isdigit, name))]
    if "when" not in known_roles(names):
        return False
    return any(map(words.names_classes, names)) or sum(map(words.names_weekday, names)) > 1


def _surely_has_links(names: list[str]) -> bool:
    """Whether a name can only be a column of links. "Next" or "After" alone may be a vertex."""
    links = matching(names, vocabulary.PREDECESSORS + vocabulary.SUCCESSORS)
    return any(plain(name).startswith(("pre", "depend", "succ", "immediate")) for name in links)


def known_roles(names: list[str]) -> list[ColumnRole]:
    """The roles of the cells that read like a column's name: "Predecessor 2", not "Task 2" or "5 hours"."""
    known = []
    for name in names[:_MOST_NAMES]:
        if not 0 < len(name) <= _LONGEST_NAME or not role(name):
            continue
        may_be_numbered = role(name) in roles.LINKS and name[0].isalpha()
        if may_be_numbered or not any(map(str.isdigit, plain(name))):
            known.append(role(name))
    return known


def is_header(row: list[str]) -> bool:
    """Whether the cells name the columns of an arc list or of a task list."""
    return header_kind(row) > HeaderKind.COLUMNS


def find_header(rows: list[NumberedRow]) -> tuple[int | None, HeaderKind]:
    """The index and the kind of the first header with links or ends, or else of the most telling one."""
    without_links: dict[int, HeaderKind] = {}
    for index, (_, row) in enumerate(rows[:HEADER_WITHIN]):
        kind = header_kind(row)
        if kind == HeaderKind.NOTHING or _names_vertices(row, kind, rows):
            continue
        if kind <= HeaderKind.TASKS:
            without_links[index] = kind
        elif index + 1 < len(rows) and _is_second_header(row, rows[index + 1][1]):
            return index + 1, kind
        else:
            return index, kind
    if not without_links:
        return None, HeaderKind.NOTHING
    best = max(without_links, key=lambda index: (without_links[index], len(known_roles(rows[index][1]))))
    return best, without_links[best]


def lies_on_its_side(rows: list[NumberedRow]) -> bool:
    """Whether the first column is the header, as in a textbook's row of activities above one of times."""
    _, first_row = rows[0]
    if len(set(known_roles(first_row)) - {"other"}) > 1:
        return False
    first_column = [row[0] for _, row in rows[:10]]
    found = known_roles(first_column)
    if len(set(found)) < 2 or len(found) + 1 < len(rows):
        return False
    return (
        header_kind(first_column) in (HeaderKind.TASKS, HeaderKind.LINKED_TASKS)
        and role(first_column[0]) in roles.NAMING
    )


def _is_second_header(header: list[str], row: list[str]) -> bool:
    """Whether the row names the columns again. Primavera puts its database's names above the known ones."""
    pairs = zip(header[:_MOST_NAMES], row, strict=False)
    same_roles = sum(role(above) == role(below) != "" for above, below in pairs)
    return same_roles > 3 and header != row and header_kind(row) > HeaderKind.TASKS


def _names_vertices(row: list[str], kind: HeaderKind, rows: list[NumberedRow]) -> bool:
    """Whether a seeming header is an arc such as "start,end", as it is if other rows name those vertices."""
    if vocabulary.end_pair(row, loosely=False) or (kind != HeaderKind.ARCS and len(known_roles(row)) > 3):
        return False
    names = list(vocabulary.end_pair(row) or ())
    if not names and kind <= HeaderKind.TASKS:
        names = [name for name in row if name and not name.isdigit()]
    for _, other in rows[:_SAMPLE_ROWS]:
        shares_a_name = other != row and any(name in other for name in names)
        if shares_a_name and (kind == HeaderKind.ARCS or header_kind(other) != kind):
            return True
    return False
