"""Critical vertices. The model only has critical arcs, so one arc stands for the visit to a vertex."""

from collections.abc import Collection
from dataclasses import replace
from itertools import count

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
    return {
        vertex: arcs[0].key
        for side in (leaving, entering)
        for vertex, arcs in side.items()
        if len(arcs) == 1 and not arcs[0].auxiliary
    }


def with_critical_vertices(instance: Instance, vertices: Collection[str]) -> Instance:
    """The agent must visit these vertices, of which none may be the goal.

    A vertex with no visiting arc hands its outgoing arcs to a new vertex, which has no position yet, and a
    critical arc of weight 0 joins the two. No path costs more or less, so the agent decides as before.
    """
    visiting = visiting_arcs(instance, vertices)
    marked, taken = set(visiting.values()), set(instance.vertex)
    done: dict[str, Vertex] = {}
    for vertex in instance.vertices:
        if vertex.id in vertices and vertex.id not in visiting:
            ids = (f"{vertex.id} done{f' {number}' if number > 1 else ''}" for number in count(1))
            taken.add(new := next(each for each in ids if each not in taken))
            done[vertex.id] = Vertex(new, vertex.label and f"{vertex.label} done")

    def changed(arc: Arc) -> Arc:
        if arc.source in done:
            arc = replace(arc, source=done[arc.source].id, route=(), bend=0.0)
        return replace(arc, critical=True) if arc.key in marked else arc

    keys = fresh_keys(set(instance.arc), len(instance.arcs) + 1)
    joints = (Arc(old, new.id, next(keys), 0, critical=True) for old, new in done.items())
    return replace(
        instance, vertices=(*instance.vertices, *done.values()), arcs=(*map(changed, instance.arcs), *joints)
    )
