"""The difference between two instances, which is what views are told."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import filterfalse
from typing import NamedTuple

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
        """The change that turns one instance into the other."""
        vertices = _Differences()
        if old.vertices is not new.vertices:
            vertices = _differences(old.vertex, new.vertex)
        arcs = _Differences()
        reordered = False
        if old.arcs is not new.arcs:
            arcs = _differences(old.arc, new.arc)
            reordered = _shared_keys(old, new) != _shared_keys(new, old)
        settings = frozenset(name for name in GRAPH_SETTINGS if getattr(old, name) != getattr(new, name))
        problem = (
            reordered
            or any((vertices.added, vertices.removed, arcs.added, arcs.removed))
            or not PROBLEM_SETTINGS.isdisjoint(settings)
            or not all(same_arc(old.arc[key], new.arc[key]) for key in arcs.altered)
        )
        renamed = any(old.vertex[v].label != new.vertex[v].label for v in vertices.altered)
        return GraphChange(*vertices, *arcs, settings, reordered, problem, renamed)

    def reversed(self) -> "GraphChange":
        """The change that takes this one back."""
        return replace(
            self,
            added_vertices=self.removed_vertices,
            removed_vertices=self.added_vertices,
            added_arcs=self.removed_arcs,
            removed_arcs=self.added_arcs,
        )

    def is_only_to(self, settings: Iterable[str]) -> bool:
        """Whether the problem has changed in some of these settings, and nothing else has changed."""
        return self == GraphChange(settings=self.settings.intersection(settings), problem=True)


class _Differences(NamedTuple):
    """The ids of the vertices that differ, or the keys of the arcs."""

    added: Names = frozenset()
    removed: Names = frozenset()
    altered: Names = frozenset()


def _differences(old: Mapping[str, object], new: Mapping[str, object]) -> _Differences:
    altered = []
    for name, now in new.items():
        before = old.get(name, now)
        # An edit shares what it leaves alone, and identity is far quicker to test than equality.
        if before is not now and before != now:
            altered.append(name)
    return _Differences(
        added=frozenset(filterfalse(old.__contains__, new)),
        removed=frozenset(filterfalse(new.__contains__, old)),
        altered=frozenset(altered),
    )


def _shared_keys(instance: Instance, other: Instance) -> list[str]:
    """The keys of the arcs that both instances have, in the tie order of the first."""
    return list(filter(other.arc.__contains__, instance.arc))
