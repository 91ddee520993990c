"""A corridor: the set of walks that take some required arcs.

Its *stops* are the vertices that all of those walks visit. Between two stops in a row, either all walks take
the same arc, which is then *forced*, or they differ, and that part is a *stretch*.
"""

from dataclasses import dataclass
from functools import cached_property

from solver.engines.problem import Problem, VertexArcs

# In the units of `SearchContext.work`.
_WORK_PER_VERTEX = 50
_WORK_PER_PASS = 300


@dataclass(slots=True)
class Stretch:
    """The part of a corridor between two stops in a row, where the walks differ."""

    first: int
    """The stop at which it begins."""
    forks: list[int]
    """Arcs that divide the walks: each walk takes exactly one of them."""
    has_exit: bool = False
    """Whether a vertex inside it has an arc that leaves the corridor."""


class Corridor:
    """Every walk that has all of the `required` arcs. There must be at least one."""

    def __init__(self, problem: Problem, required: tuple[int, ...] = ()) -> None:
        self._problem = problem
        self.required = required
        self.stops: set[int] = set()
        self.forced: list[int] = []
        self.stretches: list[Stretch] = []
        onward = self._ways_to_goal()
        reached = self._trace_from_start(onward)
        self.ways = {u: arcs for u, arcs in onward.items() if arcs and u in reached}
        """The arcs by which a walk may leave each vertex, the last vertex first."""
        self.work = len(problem.head) + _WORK_PER_VERTEX * len(self.ways) + _WORK_PER_PASS
        """What one pass over the graph costs, if it reasons about this corridor."""

    @cached_property
    def non_stops(self) -> list[VertexArcs]:
        """All other vertices of the graph with their arcs, the last one first."""
        return [(u, arcs) for u, arcs in self._problem.backwards if u not in self.stops]

    def _ways_to_goal(self) -> dict[int, list[int]]:
        """For each vertex, the last first, the arcs that lead to the goal over all later required ones."""
        problem = self._problem
        head = problem.head
        required_at = {problem.tail[e]: e for e in self.required}
        onward: dict[int, list[int]] = {problem.goal: []}
        next_required = problem.goal
        for u, ways in problem.ways_backwards:
            if u in required_at:
                onward[u] = [required_at[u]]
                next_required = u
                continue
            arcs = [e for e in ways if head[e] <= next_required and head[e] in onward]
            if arcs:
                onward[u] = arcs
        return onward

    def _trace_from_start(self, onward: dict[int, list[int]]) -> dict[int, list[int]]:
        """Find the stops, forced arcs and stretches. Gives each vertex that is reached, with its ways in."""
        problem = self._problem
        head = problem.head
        entering: dict[int, list[int]] = {problem.start: []}
        furthest_head = problem.start
        stretch = None
        for u in reversed(onward):
            if u not in entering:
                continue
            ways = onward[u]
            if u == furthest_head:
                self.stops.add(u)
                # Settling the end of the walk first gives the tighter bounds.
                if stretch is not None and len(entering[u]) <= 2 * len(stretch.forks):
                    stretch.forks = entering[u]
                if len(ways) > 1:
                    stretch = Stretch(u, ways)
                    self.stretches.append(stretch)
                else:
                    stretch = None
                    self.forced += ways
            elif stretch is not None and len(ways) < len(problem.out[u]):
                stretch.has_exit = True
            for e in ways:
                entering.setdefault(head[e], []).append(e)
                furthest_head = max(furthest_head, head[e])
        return entering
