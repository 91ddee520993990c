"""Edits of the graph, as pure functions. Untouched vertices and arcs are shared with the old instance."""

from collections import deque
from collections.abc import Callable, Collection, Container, Iterable, Iterator, Mapping
from dataclasses import fields, replace
from itertools import count
from operator import attrgetter
from string import ascii_lowercase
from types import SimpleNamespace
from typing import Any, Literal

from solver import Arc, InputError, Instance, Vertex
from solver.editing.repairs import turned
from solver.model.instance import Point
from solver.model.numbers import Number, format_number, parse_typed, quote
from solver.model.validation import faults

Mark = Literal["critical", "auxiliary", "locked"]
MARKS: dict[Mark, str] = {
    "critical": "The agent must cross it",
    "auxiliary": "Absent until the solver adds it",
    "locked": "The solver may not edit it",
}
_FIELDS = [field.name for field in fields(Arc)]
_read_fields = attrgetter(*_FIELDS)
_FIELD_SETTERS = [getattr(Arc, name).__set__ for name in _FIELDS]


def altered(arc: Arc, **values: Any) -> Arc:
    """Does what `dataclasses.replace` does, which is too slow for a selection of thousands."""
    copy = object.__new__(Arc)
    for put, value in zip(_FIELD_SETTERS, _read_fields(arc), strict=False):
        put(copy, value)
    for name, value in values.items():
        object.__setattr__(copy, name, value)
    copy.__post_init__()
    return copy


def add_vertex(instance: Instance, x: float, y: float, name: str | None = None) -> tuple[Instance, str]:
    """Also returns the new id: `name` if that is free, else the first free one of a, b, c …"""
    free = name if name and name not in instance.vertex else next(fresh_ids(instance))
    vertex = Vertex(free, name if name and name != free else None, round(x, 2), round(y, 2))
    return replace(instance, vertices=(*instance.vertices, vertex)), free


def add_arc(
    instance: Instance,
    source: str,
    target: str,
    weight: Number = 1,
    *,
    auxiliary: bool = False,
    critical: bool = False,
) -> tuple[Instance, str]:
    """Also returns the new key. Raises InputError if the arc would close a cycle."""
    _refuse_cycle(instance, source, target)
    arc = Arc(source, target, next(fresh_keys(instance)), weight, auxiliary=auxiliary, critical=critical)
    return replace(instance, arcs=(*instance.arcs, arc)), arc.key


def remove(instance: Instance, vertices: Iterable[str] = (), arcs: Iterable[str] = ()) -> Instance:
    """A removed vertex takes its arcs with it."""
    ids, keys = set(vertices), set(arcs)
    return replace(
        instance,
        vertices=tuple(v for v in instance.vertices if v.id not in ids),
        arcs=tuple(a for a in instance.arcs if not (a.key in keys or a.source in ids or a.target in ids)),
        start=None if instance.start in ids else instance.start,
        goal=None if instance.goal in ids else instance.goal,
    )


def place(instance: Instance, positions: Mapping[str, Point]) -> Instance:
    def placed(vertex: Vertex) -> Vertex:
        x, y = positions[vertex.id]
        return replace(vertex, x=round(x, 2), y=round(y, 2))

    return replace(instance, vertices=tuple(placed(v) if v.id in positions else v for v in instance.vertices))


def move(instance: Instance, vertices: Iterable[str], dx: float, dy: float) -> Instance:
    return place(instance, {v: (x + dx, y + dy) for v, (x, y) in positions(instance, vertices).items()})


def positions(instance: Instance, vertices: Iterable[str]) -> dict[str, Point]:
    return {v: (instance.vertex[v].x or 0.0, instance.vertex[v].y or 0.0) for v in vertices}


def rename(instance: Instance, vertex: str, name: str) -> Instance:
    """Set the label. The id stays, and an empty name shows it again."""
    label = None if name.strip() in ("", vertex) else name.strip()
    vertices = tuple(replace(v, label=label) if v.id == vertex else v for v in instance.vertices)
    return replace(instance, vertices=vertices)


def change_id(instance: Instance, old: str, new: str) -> Instance:
    if new == old:
        return instance
    if not new:
        raise InputError("an id cannot be empty")
    if new in instance.vertex:
        raise InputError(f"another vertex has the id {quote(new)}")

    def now(vertex: Any) -> Any:
        return new if vertex == old else vertex

    return replace(
        instance,
        vertices=tuple(replace(v, id=new, integer_id=False) if v.id == old else v for v in instance.vertices),
        arcs=tuple(
            replace(a, source=now(a.source), target=now(a.target)) if old in (a.source, a.target) else a
            for a in instance.arcs
        ),
        start=now(instance.start),
        goal=now(instance.goal),
    )


def set_start(instance: Instance, vertex: str | None) -> Instance:
    """The vertex stops being the goal, if it was."""
    return replace(instance, start=vertex, goal=None if instance.goal == vertex else instance.goal)


def set_goal(instance: Instance, vertex: str | None) -> Instance:
    """The vertex stops being the start, if it was."""
    return replace(instance, goal=vertex, start=None if instance.start == vertex else instance.start)


def alter_arcs(instance: Instance, arcs: Iterable[str], **values: Any) -> Instance:
    """Set fields of arcs, such as `label`, `edit_cost`, `bend` or `route`."""
    read = attrgetter(*values)
    wanted = read(SimpleNamespace(**values))
    return _map_arcs(instance, arcs, lambda arc: arc if read(arc) == wanted else altered(arc, **values))


def set_weight(instance: Instance, arcs: Iterable[str], weight: Number | str) -> Instance:
    """The weight may be typed text. Raises InputError unless it is a number of at least 0."""
    value = parse_typed(weight) if isinstance(weight, str) else weight
    if value < 0:
        raise InputError(f"a weight must be at least 0, not {format_number(value)}")
    return alter_arcs(instance, arcs, weight=value)


def set_label(instance: Instance, arcs: Iterable[str], text: str) -> Instance:
    return alter_arcs(instance, arcs, label=text.strip() or None)


def set_edit_cost(instance: Instance, arcs: Iterable[str], text: str) -> Instance:
    cost = parse_typed(text)
    if not isinstance(cost, int) or cost < 1:
        raise InputError(f"an edit cost must be a positive whole number, not {format_number(cost)}")
    return alter_arcs(instance, arcs, edit_cost=cost)


def mark_step(mark: Mark, on: bool) -> str:
    """The name of the undo step that sets or clears a mark."""
    return f"{'Mark' if on else 'Unmark'} {mark.capitalize()}"


def set_mark(instance: Instance, arcs: Iterable[str], mark: Mark, on: bool) -> Instance:
    """Critical and auxiliary exclude each other, so setting one clears the other."""
    cleared = {"critical": False, "auxiliary": False} if on and mark != "locked" else {}
    return alter_arcs(instance, arcs, **(cleared | {mark: on}))


def toggle_mark(instance: Instance, arcs: Collection[str], mark: Mark) -> Instance:
    """Clear the mark if all of the arcs have it, and otherwise give it to all."""
    return set_mark(instance, arcs, mark, not all(getattr(instance.arc[key], mark) for key in arcs))


def straighten(instance: Instance, arcs: Iterable[str]) -> Instance:
    return alter_arcs(instance, arcs, bend=0.0, route=())


def reverse(instance: Instance, arcs: Collection[str]) -> Instance:
    """Raises InputError if that would give an acyclic graph a cycle."""
    result = _map_arcs(instance, arcs, turned)
    cycle = next((fault for fault in faults(result) if fault.kind == "cycle"), None)
    if cycle and not any(fault.kind == "cycle" for fault in faults(instance)):
        raise InputError(f"cannot reverse, since then {cycle.message}")
    return result


def reconnect(instance: Instance, arc: str, source: str, target: str) -> Instance:
    """Give an arc new ends; it keeps its place in the tie order. Raises InputError on a cycle."""
    if (source, target) == (instance.arc[arc].source, instance.arc[arc].target):
        return instance
    _refuse_cycle(instance, source, target, ignoring=arc)
    return alter_arcs(instance, [arc], source=source, target=target, route=(), bend=0.0)


def reorder(instance: Instance, arcs: Iterable[str], before: int) -> Instance:
    """Move arcs in the tie order to just ahead of the place `before`, keeping their own order."""
    keys, before = set(arcs), max(before, 0)
    head, tail = (
        [a for a in part if a.key not in keys] for part in (instance.arcs[:before], instance.arcs[before:])
    )
    return replace(instance, arcs=(*head, *(a for a in instance.arcs if a.key in keys), *tail))


def cycle_closed_by(
    instance: Instance, source: str, target: str, ignoring: str | None = None
) -> tuple[str, ...] | None:
    """None if an arc source → target is safe; else the keys of a shortest path back (empty for a loop)."""
    return CycleGuard(instance, source, ignoring=ignoring).cycle(target)


class CycleGuard:
    """Answers `cycle_closed_by` at once for every place where the loose end of a dragged arc may land.

    `fixed` is the arc's source, or its target if `fixed_is_source` is false.
    """

    def __init__(
        self, instance: Instance, fixed: str, *, fixed_is_source: bool = True, ignoring: str | None = None
    ) -> None:
        self._fixed_is_source = fixed_is_source
        neighbours: dict[str, list[tuple[str, str]]] = {}
        for arc in instance.arcs:
            if arc.key != ignoring:
                near, far = (arc.target, arc.source) if fixed_is_source else (arc.source, arc.target)
                neighbours.setdefault(near, []).append((arc.key, far))
        self._towards_fixed: dict[str, tuple[str, str] | None] = {fixed: None}
        waiting = deque([fixed])
        while waiting:
            near = waiting.popleft()
            for key, far in neighbours.get(near, ()):
                if far not in self._towards_fixed:
                    self._towards_fixed[far] = key, near
                    waiting.append(far)

    def cycle(self, loose: str) -> tuple[str, ...] | None:
        if loose not in self._towards_fixed:
            return None
        keys = []
        while step := self._towards_fixed[loose]:
            key, loose = step
            keys.append(key)
        return tuple(keys if self._fixed_is_source else reversed(keys))


def describe_cycle(instance: Instance, source: str, path_back: Iterable[str]) -> str:
    """The sentence that refuses an arc from `source`, given what `cycle_closed_by` returned."""
    ids = [source, *(instance.arc[key].source for key in path_back), source]
    names = [instance.vertex[v].name for v in ids]
    shown = names if len(names) <= 8 else [*names[:4], "…", *names[-2:]]
    return f"That arc would close the cycle {' → '.join(shown)}"


def fresh_ids(instance: Instance) -> Iterator[str]:
    """a, b, c … a2, b2 …, without the names in use, and without s and t, which mean start and goal."""
    taken = {"s", "t", *instance.vertex, *(vertex.name for vertex in instance.vertices)}
    names = (f"{letter}{lap if lap > 1 else ''}" for lap in count(1) for letter in ascii_lowercase)
    return _unused(names, taken)


def free_name(name: str, taken: Container[str]) -> str:
    """Such as "Exam (2)"."""
    return next(_unused((f"{name} ({number})" for number in count(2)), taken))


def fresh_keys(instance: Instance) -> Iterator[str]:
    return _unused((f"e{number}" for number in count(len(instance.arcs) + 1)), instance.arc)


def _unused(names: Iterable[str], taken: Container[str]) -> Iterator[str]:
    return (name for name in names if name not in taken)


def _map_arcs(instance: Instance, arcs: Iterable[str], change: Callable[[Arc], Arc]) -> Instance:
    keys = set(arcs)
    return replace(instance, arcs=tuple(change(arc) if arc.key in keys else arc for arc in instance.arcs))


def _refuse_cycle(instance: Instance, source: str, target: str, ignoring: str | None = None) -> None:
    if (path_back := cycle_closed_by(instance, source, target, ignoring)) is not None:
        raise InputError(describe_cycle(instance, source, path_back))
