"""A header of two rows, in which a name such as "Dates" spans others such as "Released" and "Due"."""

from itertools import pairwise, zip_longest

from solver.formats.meaning import cells
from solver.formats.meaning.roles import role
from solver.formats.tables.headers import (
    HEADER_WITHIN,
    HeaderKind,
    NumberedRow,
    find_header,
    header_kind,
    known_roles,
)

_DAYS = ("opens", "due", "start", "finish")
_MOST_NAMES = 200


def with_header_joined(rows: list[NumberedRow]) -> list[NumberedRow]:
    """The rows with a header of two as one, which has the second's number. Cells are already trimmed."""
    single, _ = find_header(rows)
    last = HEADER_WITHIN if single is None else single + 1
    for index, ((above, upper), (number, lower)) in enumerate(pairwise(rows[: last + 1])):
        if number != above + 1 or not _could_span(upper, lower):
            continue
        names = _joined(upper, lower)
        if _says_more(names, upper, lower):
            return [*rows[:index], (number, names), *rows[index + 2 :]]
    return rows


def _could_span(upper: list[str], lower: list[str]) -> bool:
    """Whether both rows are words, and the upper one has a gap over a name in the lower."""
    if len(lower) > _MOST_NAMES or sum(map(bool, upper)) < 2 or sum(map(bool, lower)) < 2:
        return False
    if any(map(cells.is_number, upper)) or not all(map(cells.is_wordy, lower)):
        return False
    return any(role(below) and not over for over, below in zip_longest(upper, lower, fillvalue=""))


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    names = []
    spanning = ""
    for over, below in zip_longest(upper, lower, fillvalue=""):
        if not below or below == over:
            names.append(over)
            spanning = ""
            continue
        spanning = over or spanning
        both = f"{spanning} {below}".strip()
        # "Date" under "Due" needs both words, while "Start" under "Start and due dates" is clearer alone.
        is_clear = role(below) in _DAYS or role(both) in ("", "other")
        names.append(below if is_clear and lower.count(below) == 1 else both)
    return names


def _says_more(names: list[str], upper: list[str], lower: list[str]) -> bool:
    """Whether the joined names are a better header than either row, so that neither is a title or a task."""
    if header_kind(names) < max(header_kind(upper), header_kind(lower), HeaderKind.TASKS):
        return False
    if len(known_roles(names)) <= len(known_roles(upper)):
        return False
    pairs = zip_longest(upper, lower, fillvalue="")
    has_tall_name = any(over and below in ("", over) for over, below in pairs)
    return has_tall_name or (header_kind(names) > header_kind(lower) and len(known_roles(lower)) > 2)
