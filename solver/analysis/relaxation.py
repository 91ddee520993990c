"""A quick proof that no plan works below some reward, for one β.

A plan must give each vertex one distance, whichever arc looks at it. The relaxation drops that: each vertex
may have its own best *lure*, which is a short way on that the agent counts on and then does not take. One
pass from the goal backwards then says whether a limit on the perceived costs can be kept. A limit that the
relaxation cannot keep, no plan can.
"""

from collections.abc import Callable

from solver.agent import Rule
from solver.model.indexed import IndexedGraph, skipping_arcs
from solver.model.instance import Edits


class LureRelaxation:
    """The relaxation on one graph. A *limit* is β times a reward, in the whole numbers of the `Rule`."""

    def __init__(self, graph: IndexedGraph, edits: Edits) -> None:
        self._graph = graph
        self._rule = Rule.of(graph)
        self._usable = [not arc.auxiliary or arc.editable(edits) for arc in graph.instance.arcs]
        self._walkable = self._find_walkable_arcs()
        self._unavoidable = self._find_unavoidable_vertices()

    def least_limit(self, check: Callable[[], None]) -> int | None:
        """The least limit that the relaxation can keep; None if it keeps none. `check` may raise to stop."""
        above_every_step = self._rule.perceived(sum(self._graph.weight), rest=0)
        high = self._limit_used(above_every_step)
        if high is None:
            return None
        # The upper end is often the answer already, so a try just below it alternates with bisection.
        low = 0
        bisecting = False
        while low < high:
            check()
            limit = (low + high) // 2 if bisecting else high - 1
            used = self._limit_used(limit)
            if used is None:
                low = limit + 1
            else:
                high = used
            bisecting = not bisecting
        return low

    def _find_walkable_arcs(self) -> list[bool]:
        """Whether each arc is on a path from the start to the goal over every critical arc."""
        graph = self._graph
        allowed = [
            usable and not skips for usable, skips in zip(self._usable, skipping_arcs(graph), strict=True)
        ]
        distance = graph.distances(allowed)
        reached = {graph.start}
        walkable = [False] * len(allowed)
        for u in range(graph.start, graph.goal):
            if u not in reached:
                continue
            for e in graph.out[u]:
                if allowed[e] and distance[graph.head[e]] is not None:
                    walkable[e] = True
                    reached.add(graph.head[e])
        return walkable

    def _find_unavoidable_vertices(self) -> set[int]:
        """The vertices that every successful walk visits: those that no walkable arc jumps over."""
        graph = self._graph
        unavoidable = set()
        furthest = graph.start
        for u in range(graph.start, graph.goal):
            if u == furthest:
                unavoidable.add(u)
            heads = [graph.head[e] for e in graph.out[u] if self._walkable[e]]
            furthest = max([furthest, *heads])
        return unavoidable

    def _limit_used(self, limit: int) -> int | None:
        """A limit, no higher than this one, that the relaxation keeps. None if it cannot keep this one."""
        graph = self._graph
        rule = self._rule
        head, weight = graph.head, graph.weight
        # Two lower bounds on a vertex's distance under a plan that works. The second holds if it is visited.
        rest = {graph.goal: 0}
        rest_if_visited = {graph.goal: 0}
        used = 0
        for u in reversed(range(graph.start, graph.goal)):
            arcs = [e for e in graph.out[u] if self._usable[e] and head[e] in rest]
            perceived_costs = []
            lengths = []
            for e in arcs:
                if self._walkable[e] and head[e] in rest_if_visited:
                    onward = rest_if_visited[head[e]]
                    perceived = rule.perceived(weight[e], onward)
                    if perceived <= limit:
                        perceived_costs.append(perceived)
                        lengths.append(weight[e] + onward)

            if perceived_costs:
                used = max(used, *perceived_costs)
                # A lure may shorten the distance, but must not look cheaper than the arc that is taken.
                taken = min(perceived_costs)
                lures = (weight[e] + max(rest[head[e]], rule.least_rest(weight[e], taken)) for e in arcs)
                rest_if_visited[u] = min(*lengths, *lures)

            if u in self._unavoidable:
                if not perceived_costs:
                    return None
                rest[u] = rest_if_visited[u]
            elif arcs:
                rest[u] = min(weight[e] + rest[head[e]] for e in arcs)
        return used
