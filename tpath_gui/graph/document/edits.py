"""Edits of the graph, as pure functions. Untouched vertices and arcs are shared with the old instance."""

from collections.abc import Callable, Collection, Container, Iterable, Iterator, Mapping
from dataclasses import fields, replace
from itertools import chain, count
from operator import attrgetter
from string import ascii_lowercase
from types import SimpleNamespace
from typing import Any, Literal

from solver import Arc, InputError, Instance, Vertex
from solver.editing.repairs import turned
from solver.model.instance import Point
from solver.model.numbers import Number, format_number, parse_typed, quote
from solver.model.validation import Fault, faults
from tpath_gui.graph.document.cycles import refuse_cycle
from tpath_gui.graph.document.walks import with_id_changed

Mark = Literal["critical", "auxiliary", "locked"]
MARKS: dict[Mark, str] = {
    "critical": "The agent must cross it",
    "auxiliary": "Absent until the solver adds it",
    "locked": "The solver may not edit it",
}
"""The marks that an arc can have, and what each means."""

_ARC_FIELDS = [field.name for field in fields(Arc)]
_read_fields = attrgetter(*_ARC_FIELDS)
_FIELD_SETTERS = [getattr(Arc, name).__set__ for name in _ARC_FIELDS]


def altered(arc: Arc, **values: Any) -> Arc:
    """A copy of an arc with other values. `dataclasses.replace` is too slow for a selection of thousands."""
    copy = object.__new__(Arc)
    for set_field, value in zip(_FIELD_SETTERS, _read_fields(arc), strict=False):
        set_field(copy, value)
    for name, value in values.items():
        object.__setattr__(copy, name, value)
    copy.__post_init__()
    return copy


def add_vertex(instance: Instance, x: float, y: float, name: str | None = None) -> tuple[Instance, str]:
    """Add a vertex, and also return its id: `name` if that is free, else the first free one of a, b, c …"""
    label = None
    if not name:
        new_id = next(fresh_ids(instance))
    elif name in instance.vertex:
        new_id = next(fresh_ids(instance))
        label = name
    else:
        new_id = name
    vertex = Vertex(new_id, label, round(x, 2), round(y, 2))
    return replace(instance, vertices=(*instance.vertices, vertex)), new_id


def add_arc(
    instance: Instance,
    source: str,
    target: str,
    weight: Number = 1,
    *,
    auxiliary: bool = False,
    critical: bool = False,
) -> tuple[Instance, str]:
    """Add an arc, last in the tie order, and also return its key. Raises InputError on a cycle."""
    refuse_cycle(instance, source, target)
    arc = Arc(source, target, next(fresh_keys(instance)), weight, auxiliary=auxiliary, critical=critical)
    return replace(instance, arcs=(*instance.arcs, arc)), arc.key


def remove(instance: Instance, vertices: Iterable[str] = (), arcs: Iterable[str] = ()) -> Instance:
    """Remove vertices and arcs. A removed vertex takes its arcs with it."""
    ids = set(vertices)
    keys = set(arcs)
    kept_arcs = (
        arc for arc in instance.arcs if not (arc.key in keys or arc.source in ids or arc.target in ids)
    )
    return replace(
        instance,
        vertices=tuple(vertex for vertex in instance.vertices if vertex.id not in ids),
        arcs=tuple(kept_arcs),
        start=_unless_among(instance.start, ids),
        goal=_unless_among(instance.goal, ids),
    )


def place(instance: Instance, positions: Mapping[str, Point]) -> Instance:
    """Put vertices at these positions, to two decimals."""

    def placed(vertex: Vertex) -> Vertex:
        x, y = positions[vertex.id]
        return replace(vertex, x=round(x, 2), y=round(y, 2))

    return _map_vertices(instance, positions, placed)


def move(instance: Instance, vertices: Iterable[str], dx: float, dy: float) -> Instance:
    """Shift vertices, all by the same amount."""
    old = positions(instance, vertices)
    return place(instance, {vertex: (x + dx, y + dy) for vertex, (x, y) in old.items()})


def positions(instance: Instance, vertices: Iterable[str]) -> dict[str, Point]:
    """Where these vertices are. One that has no position counts as being at the origin."""
    return {v: (instance.vertex[v].x or 0.0, instance.vertex[v].y or 0.0) for v in vertices}


def rename(instance: Instance, vertex: str, name: str) -> Instance:
    """Set a vertex's label. The id stays, and an empty name shows it again."""
    label: str | None = name.strip()
    if label in ("", vertex):
        label = None
    return _map_vertices(instance, {vertex}, lambda old: replace(old, label=label))


def change_id(instance: Instance, old: str, new: str) -> Instance:
    """Give a vertex another id, wherever it is named. Raises InputError if the id is empty or taken."""
    if new == old:
        return instance
    if not new:
        raise InputError("an id cannot be empty")
    if new in instance.vertex:
        raise InputError(f"another vertex has the id {quote(new)}")

    def updated(vertex: Any) -> Any:
        return new if vertex == old else vertex

    vertices = []
    for vertex in instance.vertices:
        if vertex.id == old:
            vertex = replace(vertex, id=new, integer_id=False)
        vertices.append(vertex)
    arcs = []
    for arc in instance.arcs:
        if old in (arc.source, arc.target):
            arc = replace(arc, source=updated(arc.source), target=updated(arc.target))
        arcs.append(arc)
    return replace(
        with_id_changed(instance, old, new),
        vertices=tuple(vertices),
        arcs=tuple(arcs),
        start=updated(instance.start),
        goal=updated(instance.goal),
    )


def set_start(instance: Instance, vertex: str | None) -> Instance:
    """Make a vertex the start, or none. It stops being the goal, if it was."""
    return replace(instance, start=vertex, goal=_unless_among(instance.goal, {vertex}))


def set_goal(instance: Instance, vertex: str | None) -> Instance:
    """Make a vertex the goal, or none. It stops being the start, if it was."""
    return replace(instance, goal=vertex, start=_unless_among(instance.start, {vertex}))


def alter_arcs(instance: Instance, arcs: Iterable[str], **values: Any) -> Instance:
    """Set fields of arcs, such as `label`, `edit_cost`, `bend` or `route`."""
    read = attrgetter(*values)
    wanted = read(SimpleNamespace(**values))

    def with_values(arc: Arc) -> Arc:
        if read(arc) == wanted:
            return arc
        return altered(arc, **values)

    return _map_arcs(instance, arcs, with_values)


def set_weight(instance: Instance, arcs: Iterable[str], weight: Number | str) -> Instance:
    """Give arcs a weight, which may be typed text. Raises InputError unless it is a number of at least 0."""
    if isinstance(weight, str):
        weight = parse_typed(weight)
    if weight < 0:
        raise InputError(f"a weight must be at least 0, not {format_number(weight)}")
    return alter_arcs(instance, arcs, weight=weight)


def set_label(instance: Instance, arcs: Iterable[str], text: str) -> Instance:
    """Give arcs a label. Blank text takes it away."""
    return alter_arcs(instance, arcs, label=text.strip() or None)


def set_edit_cost(instance: Instance, arcs: Iterable[str], text: str) -> Instance:
    """Give arcs a typed edit cost. Raises InputError unless it is a positive whole number."""
    cost = parse_typed(text)
    if not isinstance(cost, int) or cost < 1:
        raise InputError(f"an edit cost must be a positive whole number, not {format_number(cost)}")
    return alter_arcs(instance, arcs, edit_cost=cost)


def mark_step_name(mark: Mark, on: bool) -> str:
    """The name of the undo step that sets or clears a mark."""
    verb = "Mark" if on else "Unmark"
    return f"{verb} {mark.capitalize()}"


def set_mark(instance: Instance, arcs: Iterable[str], mark: Mark, on: bool) -> Instance:
    """Set or clear a mark. Critical and auxiliary exclude each other, so setting one clears the other."""
    values: dict[str, bool] = {}
    if on and mark != "locked":
        values = {"critical": False, "auxiliary": False}
    values[mark] = on
    return alter_arcs(instance, arcs, **values)


def toggle_mark(instance: Instance, arcs: Collection[str], mark: Mark) -> Instance:
    """Clear the mark if all of the arcs have it, and otherwise give it to all."""
    all_marked = all(getattr(instance.arc[key], mark) for key in arcs)
    return set_mark(instance, arcs, mark, not all_marked)


def straighten(instance: Instance, arcs: Iterable[str]) -> Instance:
    """Take away the arcs' bends, and the routes that a layout gave them."""
    return alter_arcs(instance, arcs, bend=0.0, route=())


def reverse(instance: Instance, arcs: Collection[str]) -> Instance:
    """Turn arcs round. Raises InputError if that would give an acyclic graph a cycle."""
    result = _map_arcs(instance, arcs, turned)
    cycle = _cycle_fault(result)
    if cycle is not None and _cycle_fault(instance) is None:
        raise InputError(f"cannot reverse, since then {cycle.message}")
    return result


def reconnect(instance: Instance, arc: str, source: str, target: str) -> Instance:
    """Give an arc new ends; it keeps its place in the tie order. Raises InputError on a cycle."""
    old = instance.arc[arc]
    if source == old.source and target == old.target:
        return instance
    refuse_cycle(instance, source, target, ignoring=arc)
    return alter_arcs(instance, [arc], source=source, target=target, route=(), bend=0.0)


def reorder(instance: Instance, arcs: Iterable[str], before: int) -> Instance:
    """Move arcs in the tie order to just ahead of the place `before`, keeping their own order."""
    keys = set(arcs)
    before = max(before, 0)
    earlier = [arc for arc in instance.arcs[:before] if arc.key not in keys]
    moved = [arc for arc in instance.arcs if arc.key in keys]
    later = [arc for arc in instance.arcs[before:] if arc.key not in keys]
    return replace(instance, arcs=(*earlier, *moved, *later))


def fresh_ids(instance: Instance) -> Iterator[str]:
    """Unused ids for new vertices: a, b, c … a2, b2 …, but not s and t, which mean start and goal."""
    taken = {"s", "t", *instance.vertex, *(vertex.name for vertex in instance.vertices)}
    numbered = (f"{letter}{number}" for number in count(2) for letter in ascii_lowercase)
    return _unused(chain(ascii_lowercase, numbered), taken)


def free_name(name: str, taken: Container[str]) -> str:
    """The name with the first number that makes it free, such as "Exam (2)"."""
    numbered = (f"{name} ({number})" for number in count(2))
    return next(_unused(numbered, taken))


def fresh_keys(instance: Instance) -> Iterator[str]:
    """Unused keys for new arcs, such as e7, e8 …"""
    numbered = (f"e{number}" for number in count(len(instance.arcs) + 1))
    return _unused(numbered, instance.arc)


def _unused(names: Iterable[str], taken: Container[str]) -> Iterator[str]:
    return (name for name in names if name not in taken)


def _unless_among(vertex: str | None, others: Container[str | None]) -> str | None:
    return None if vertex in others else vertex


def _map_vertices(instance: Instance, ids: Container[str], change: Callable[[Vertex], Vertex]) -> Instance:
    vertices = (change(vertex) if vertex.id in ids else vertex for vertex in instance.vertices)
    return replace(instance, vertices=tuple(vertices))


def _map_arcs(instance: Instance, arcs: Iterable[str], change: Callable[[Arc], Arc]) -> Instance:
    keys = set(arcs)
    return replace(instance, arcs=tuple(change(arc) if arc.key in keys else arc for arc in instance.arcs))


def _cycle_fault(instance: Instance) -> Fault | None:
    return next((fault for fault in faults(instance) if fault.kind == "cycle"), None)
