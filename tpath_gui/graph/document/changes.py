"""The difference between two instances, which is what views are told."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import filterfalse

from solver import Instance
from solver.model.sameness import GRAPH_SETTINGS, PROBLEM_SETTINGS, same_arc

Names = frozenset[str]


@dataclass(frozen=True)
class GraphChange:
    """What one edit, undo or redo did, by vertex id and arc key.

    `settings` names the other fields of the instance that changed, such as "beta" or "title".
    `reordered` says that the surviving arcs are in another order. `problem` is false when the agent and the
    solver cannot tell the difference, as after a move, a new label or a new route.
    `renamed` says that a vertex has another label, so sentences about it are out of date.
    """

    added_vertices: Names = frozenset()
    removed_vertices: Names = frozenset()
    altered_vertices: Names = frozenset()
    added_arcs: Names = frozenset()
    removed_arcs: Names = frozenset()
    altered_arcs: Names = frozenset()
    settings: Names = frozenset()
    reordered: bool = False
    problem: bool = False
    renamed: bool = False

    @staticmethod
    def between(old: Instance, new: Instance) -> "GraphChange":
        vertices = _differences(old.vertex, new.vertex, old.vertices is new.vertices)
        arcs = _differences(old.arc, new.arc, same_arcs := old.arcs is new.arcs)
        settings = frozenset(name for name in GRAPH_SETTINGS if getattr(old, name) != getattr(new, name))
        reordered = not same_arcs and _order(old, new) != _order(new, old)
        problem = any((reordered, *vertices[:2], *arcs[:2], settings & PROBLEM_SETTINGS)) or any(
            not same_arc(old.arc[key], new.arc[key]) for key in arcs[2]
        )
        renamed = any(old.vertex[v].label != new.vertex[v].label for v in vertices[2])
        return GraphChange(*vertices, *arcs, settings, reordered, problem, renamed)

    def reversed(self) -> "GraphChange":
        return replace(
            self,
            added_vertices=self.removed_vertices,
            removed_vertices=self.added_vertices,
            added_arcs=self.removed_arcs,
            removed_arcs=self.added_arcs,
        )


def _differences(
    old: Mapping[str, object], new: Mapping[str, object], same: bool
) -> tuple[Names, Names, Names]:
    """What is added, removed and altered."""
    if same:
        return frozenset(), frozenset(), frozenset()
    altered = (name for name, now in new.items() if (was := old.get(name, now)) is not now and was != now)
    return (
        frozenset(filterfalse(old.__contains__, new)),
        frozenset(filterfalse(new.__contains__, old)),
        frozenset(altered),
    )


def _order(instance: Instance, other: Instance) -> list[str]:
    return list(filter(other.arc.__contains__, instance.arc))
