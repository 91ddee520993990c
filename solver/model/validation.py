"""What keeps a drawing from being an instance that can be simulated and solved."""

from dataclasses import dataclass
from typing import Literal

from solver.errors import InputError
from solver.model.instance import Instance
from solver.model.numbers import format_number, quote


@dataclass(frozen=True)
class Fault:
    """One thing to mend. Removing a cycle fault's `arcs` leaves the graph acyclic."""

    kind: Literal["no-start", "no-goal", "cycle", "negative-weight"]
    message: str
    arcs: tuple[str, ...] = ()


def faults(instance: Instance) -> list[Fault]:
    """Every kind of fault that the instance has, in linear time."""
    found = []
    closing, cycle = _closing_arcs(instance)
    if closing:
        names = [" ".join(instance.vertex[v].name.splitlines()) for v in cycle]
        shown = names if len(names) <= 10 else [*names[:5], "…", *names[-3:]]
        more = f" ({len(closing):,} arcs close cycles)" if len(closing) > 1 else ""
        found.append(Fault("cycle", f"the graph has a cycle: {' → '.join(shown)}{more}", tuple(closing)))
    if negative := [arc for arc in instance.arcs if arc.weight < 0]:
        first = negative[0]
        more = f" ({len(negative):,} arcs are negative)" if len(negative) > 1 else ""
        message = (
            f"arc {quote(first.key)} ({' '.join(instance.arc_name(first.key).splitlines())}) "
            f"has the negative weight {format_number(first.weight)}{more}"
        )
        found.append(Fault("negative-weight", message, tuple(arc.key for arc in negative)))
    if instance.start is None:
        found.append(Fault("no-start", "no start vertex is set"))
    if instance.goal is None:
        found.append(Fault("no-goal", "no goal vertex is set"))
    return found


def refusal(instance: Instance) -> InputError:
    """The error that names the faults of an instance that has some."""
    return InputError("; ".join(fault.message for fault in faults(instance)))


def _closing_arcs(instance: Instance) -> tuple[list[str], list[str]]:
    """The back arcs of a depth-first search, and the vertices of the first cycle."""
    leaving: dict[str, list[tuple[str, str]]] = {vertex.id: [] for vertex in instance.vertices}
    for arc in instance.arcs:
        leaving[arc.source].append((arc.key, arc.target))
    entered = {arc.target for arc in instance.arcs}
    closing: list[str] = []
    cycle: list[str] = []
    on_path: dict[str, bool] = {}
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
                on_path[stack.pop()[0]] = False
    return closing, cycle
