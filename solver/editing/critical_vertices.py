"""Critical vertices. The model only has critical arcs, so one arc stands for the visit to a vertex."""

from collections.abc import Collection
from dataclasses import replace

from solver.model.instance import Arc, Instance, Vertex, fresh_keys


def visiting_arcs(instance: Instance, vertices: Collection[str]) -> dict[str, str]:
    """The key of the only arc into each vertex or else the only arc out of it, for those that have one."""
    entering: dict[str, list[Arc]] = {vertex: [] for vertex in vertices}
    leaving: dict[str, list[Arc]] = {vertex: [] for vertex in vertices}
    for arc in instance.arcs:
        if arc.target in entering and arc.target != instance.start:
            entering[arc.target].append(arc)
        if arc.source in leaving and arc.source != instance.goal:
            leaving[arc.source].append(arc)
    visiting = {}
    for side in (leaving, entering):  # The later one wins.
        for vertex, arcs in side.items():
            if len(arcs) == 1 and not arcs[0].auxiliary:
                visiting[vertex] = arcs[0].key
    return visiting


def with_critical_vertices(instance: Instance, vertices: Collection[str]) -> Instance:
    """The instance in which the agent must visit these vertices, of which none may be the goal.

    A vertex with no visiting arc hands its outgoing arcs to a new vertex, which has no position yet, and a
    critical arc of weight 0 joins the two. No path costs more or less, so the agent decides as before.
    """
    visiting = visiting_arcs(instance, vertices)
    marked = set(visiting.values())
    taken_ids = set(instance.vertex)
    done: dict[str, Vertex] = {}
    for vertex in instance.vertices:
        if vertex.id in vertices and vertex.id not in visiting:
            done[vertex.id] = _done_vertex(vertex, taken_ids)
            taken_ids.add(done[vertex.id].id)

    arcs = []
    for arc in instance.arcs:
        if arc.source in done:
            arc = replace(arc, source=done[arc.source].id, route=(), bend=0.0)
        if arc.key in marked:
            arc = replace(arc, critical=True)
        arcs.append(arc)
    keys = fresh_keys(set(instance.arc), len(instance.arcs) + 1)
    arcs += [Arc(old, new.id, next(keys), 0, critical=True) for old, new in done.items()]
    return replace(instance, vertices=(*instance.vertices, *done.values()), arcs=tuple(arcs))


def _done_vertex(vertex: Vertex, taken_ids: set[str]) -> Vertex:
    """A new vertex that stands for having visited this one."""
    new_id = f"{vertex.id} done"
    number = 1
    while new_id in taken_ids:
        number += 1
        new_id = f"{vertex.id} done {number}"
    label = vertex.label
    if label:
        label += " done"
    return Vertex(new_id, label)
