"""What keeps a drawing from being an instance that can be simulated and solved."""

from dataclasses import dataclass
from typing import Literal

from solver.errors import InputError
from solver.model.instance import Instance
from solver.model.numbers import format_number, quote

_MOST_NAMED = 10


@dataclass(frozen=True)
class Fault:
    """One thing to mend. Removing a cycle fault's `arcs` leaves the graph acyclic."""

    kind: Literal["no-start", "no-goal", "cycle", "negative-weight"]
    message: str
    arcs: tuple[str, ...] = ()


def faults(instance: Instance) -> list[Fault]:
    """Every kind of fault that the instance has, in linear time."""
    found = [fault for fault in (_cycle_fault(instance), _negative_fault(instance)) if fault is not None]
    if instance.start is None:
        found.append(Fault("no-start", "no start vertex is set"))
    if instance.goal is None:
        found.append(Fault("no-goal", "no goal vertex is set"))
    return found


def refusal(instance: Instance) -> InputError:
    """The error that names the faults of an instance that has some."""
    return InputError("; ".join(fault.message for fault in faults(instance)))


def _cycle_fault(instance: Instance) -> Fault | None:
    closing, cycle = _closing_arcs(instance)
    if not closing:
        return None
    names = [_on_one_line(instance.vertex[v].name) for v in cycle]
    if len(names) > _MOST_NAMED:
        names = [*names[:5], "…", *names[-3:]]
    message = f"the graph has a cycle: {' → '.join(names)}"
    if len(closing) > 1:
        message += f" ({len(closing):,} arcs close cycles)"
    return Fault("cycle", message, tuple(closing))


def _negative_fault(instance: Instance) -> Fault | None:
    negative = [arc for arc in instance.arcs if arc.weight < 0]
    if not negative:
        return None
    first = negative[0]
    name = _on_one_line(instance.arc_name(first.key))
    message = f"arc {quote(first.key)} ({name}) has the negative weight {format_number(first.weight)}"
    if len(negative) > 1:
        message += f" ({len(negative):,} arcs are negative)"
    return Fault("negative-weight", message, tuple(arc.key for arc in negative))


def _on_one_line(name: str) -> str:
    return " ".join(name.splitlines())


def _closing_arcs(instance: Instance) -> tuple[list[str], list[str]]:
    """The back arcs of a depth-first search, and the vertices of the first cycle."""
    leaving: dict[str, list[tuple[str, str]]] = {vertex.id: [] for vertex in instance.vertices}
    for arc in instance.arcs:
        leaving[arc.source].append((arc.key, arc.target))
    entered = {arc.target for arc in instance.arcs}
    closing: list[str] = []
    cycle: list[str] = []
    on_path: dict[str, bool] = {}  # For each vertex that has been reached.
    # Searching from the start and the sources first blames the arcs that people see as going back.
    for root in sorted(leaving, key=lambda v: (v != instance.start, v in entered)):
        if root in on_path:
            continue
        on_path[root] = True
        stack = [(root, iter(leaving[root]))]
        while stack:
            for key, target in stack[-1][1]:
                if target not in on_path:
                    on_path[target] = True
                    stack.append((target, iter(leaving[target])))
                    break
                if on_path[target]:
                    closing.append(key)
                    if not cycle:
                        path = [vertex for vertex, _ in stack]
                        cycle = [*path[path.index(target) :], target]
            else:
                finished, _ = stack.pop()
                on_path[finished] = False
    return closing, cycle
