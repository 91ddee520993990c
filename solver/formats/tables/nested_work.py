"""The work in a course's data, however deep it lies: under courses, under weeks, or in a list for each kind.

An object is *work* if it has a due date, or has a date or an effort and stands under a key such as "exams".
Objects at the same place as work, such as the others of its list, are work too. A *place* is the keys that
lead to an object.
"""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from solver.formats.choices import Report, listing
from solver.formats.meaning.assessment_words import names_modules
from solver.formats.meaning.roles import EFFORT, LINKS, ColumnRole, role
from solver.formats.raw import Fields
from solver.formats.tables import headings

_ANY_KEY = "*"
_SHARED_ROLES: tuple[ColumnRole, ...] = ("name", "due", "opens")


class _Found(NamedTuple):
    """An object, its place, its own key if it has one, and the module that it stands under."""

    fields: Fields
    place: tuple[str, ...]
    key: str
    module: str

    @property
    def heading(self) -> str:
        """What its list is called."""
        return next((key for key in reversed(self.place) if key != _ANY_KEY), "")


def records(data: Any, report: Report) -> list[Fields]:
    """A record for each piece of work. Failing due dates, any dates will do, and then a list of names.

    There are no records if the tasks have links, since those are a plan with an outline of its own.
    """
    objects = list(_objects(data, (), "", ""))
    places = {found.place for found in objects if _is_work(found)}
    if not places:
        places = {found.place for found in objects if _has(found, "name") and _has(found, "when")}
    if not places and isinstance(data, list):
        places = {()} if all(_has(found, "name") for found in objects if not found.place) else set()
    work = [found for found in objects if found.place in places]
    if not work or any(role(name) in LINKS for found in work for name in found.fields):
        return []
    _note_other_lists(objects, places, report)
    rows = _with_shared_names(work)
    names = {name for row in rows for name in row}
    titles = [found.module for found in work]
    if not any(titles):
        titles = [found.heading for found in work]
    if added := headings.heading_column(titles, names):
        return [row | {added: title} for row, title in zip(rows, titles, strict=True)]
    return rows


def _objects(value: Any, place: tuple[str, ...], key: str, module: str) -> Iterator[_Found]:
    """Each object, before those inside it."""
    if isinstance(value, list):
        for item in value:
            yield from _objects(item, place, "", module)
    if not isinstance(value, dict):
        return
    found = _Found(value, place, key, module)
    yield found
    module = _module_of(found) or module
    # In {"lab1": {…}, "lab2": {…}} the keys name the objects, which are at one place.
    is_keyed = len(value) > 1 and all(isinstance(inner, dict) for inner in value.values())
    for name, inner in value.items():
        if is_keyed:
            yield from _objects(inner, (*place, _ANY_KEY), name, module)
        elif role(name) not in ("due", "opens", "when", *LINKS):
            yield from _objects(inner, (*place, name), name, module)


def _module_of(found: _Found) -> str:
    """The module that an object names or is, or ""."""
    for name, value in found.fields.items():
        if names_modules(name) and isinstance(value, str):
            return value
    is_named_by_key = found.place[-1:] == (_ANY_KEY,) and not headings.is_kind_of_work(found.key)
    lists = (name for name, inner in found.fields.items() if isinstance(inner, list))
    holds_work = any(map(headings.is_kind_of_work, lists))
    if not names_modules(found.heading) and not (holds_work and not _has(found, "when")):
        return ""
    own_name = _field(found.fields, "name") or _field(found.fields, "id")
    if own_name and isinstance(found.fields[own_name], str):
        return str(found.fields[own_name])
    return found.key if is_named_by_key else ""


def _field(fields: Fields, wanted: ColumnRole) -> str | None:
    """The name of the first field that has this role and a plain value, and is no module."""
    for name, value in fields.items():
        is_plain = value is not None and not isinstance(value, list | dict)
        if is_plain and role(name) == wanted and not names_modules(name):
            return name
    return None


def _has(found: _Found, *wanted: ColumnRole) -> bool:
    return any(_field(found.fields, each) for each in wanted)


def _is_work(found: _Found) -> bool:
    if any(value and role(name) == "due" and type(value) is not list for name, value in found.fields.items()):
        return True
    return headings.is_kind_of_work(found.heading) and _has(found, "when", *EFFORT)


def _with_shared_names(work: list[_Found]) -> list[Fields]:
    """The records, with one name for a field that lists call "title" and "name", or "due" and "date"."""
    usual = {}
    for each in _SHARED_ROLES:
        counts = Counter(filter(None, (_field(found.fields, each) for found in work)))
        usual[each] = max(counts, key=lambda name: counts[name], default=None)
    places_with_due = {found.place for found in work if _has(found, "due")}
    rows = []
    for found in work:
        row = {name: value for name, value in found.fields.items() if not _is_list_of_objects(value)}
        for each in _SHARED_ROLES:
            own = _field(row, each)
            if each == "due" and found.place not in places_with_due:
                own = _field(row, "when")
            shared = usual[each]
            if own and shared and shared not in row:
                row[shared] = row.pop(own)
        if found.key and not _field(row, "name"):
            row[usual["name"] or "name"] = found.key
        rows.append(row)
    return rows


def _is_list_of_objects(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(item, dict) for item in value)


def _note_other_lists(objects: list[_Found], places: set[tuple[str, ...]], report: Report) -> None:
    """Name the lists that neither are work, nor hold it, nor are part of it."""
    others = []
    for place, heading in {found.place: found.heading for found in objects}.items():
        if not any(place[: len(taken)] == taken[: len(place)] for taken in places):
            others.append(heading)
    if others:
        report.note(f"nothing is due under {listing(list(dict.fromkeys(others)), 4)}, so that is left out")
