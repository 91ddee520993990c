"""The set of walks that take some given arcs."""

from dataclasses import dataclass
from functools import cached_property

from solver.engines.problem import Problem, VertexArcs


@dataclass(slots=True)
class Stretch:
    """The part between two stops in a row where the walks differ. `forks` divide them: each takes just one.

    It is `leaky` if a vertex inside it has an arc that leaves the corridor.
    """

    first: int
    forks: list[int]
    leaky: bool = False


class Corridor:
    """Every walk that has the arcs of `route`; there must be one.

    `stops` are the vertices on all of those walks and `forced` the arcs on all of them. `choices` gives the
    arcs by which a walk may leave each vertex, the last vertex first.
    """

    def __init__(self, problem: Problem, route: tuple[int, ...] = ()) -> None:
        self.route = route
        head = problem.head
        given = {problem.tail[e]: e for e in route}
        onward: dict[int, list[int]] = {problem.goal: []}
        limit = problem.goal
        for u, ways in problem.ways_backwards:
            if u in given:
                onward[u], limit = [given[u]], u
            elif found := [e for e in ways if head[e] <= limit and head[e] in onward]:
                onward[u] = found

        self.stops: set[int] = set()
        self.forced: list[int] = []
        self.stretches: list[Stretch] = []
        entering: dict[int, list[int]] = {0: []}
        reach, stretch = 0, None
        for u in reversed(onward):
            if u not in entering:
                continue
            ways = onward[u]
            if u == reach:
                self.stops.add(u)
                # Settling the end of the walk first gives the tighter bounds.
                if stretch is not None and len(entering[u]) <= 2 * len(stretch.forks):
                    stretch.forks = entering[u]
                stretch = Stretch(u, ways) if len(ways) > 1 else None
                if stretch is None:
                    self.forced += ways
                else:
                    self.stretches.append(stretch)
            elif stretch is not None and len(ways) < len(problem.out[u]):
                stretch.leaky = True
            for e in ways:
                entering.setdefault(head[e], []).append(e)
                reach = max(reach, head[e])
        self.choices = {u: ways for u, ways in onward.items() if ways and u in entering}
        self._problem = problem
        self.work = len(head) + 50 * len(self.choices) + 300
        """Of one pass over the graph that reasons about this corridor, in the units of `Ledger.work`."""

    @cached_property
    def passages(self) -> list[VertexArcs]:
        """The vertices that are not stops, the last one first."""
        return [row for row in self._problem.backwards if row[0] not in self.stops]
