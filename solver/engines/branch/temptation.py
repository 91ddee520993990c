"""When a path is sure to tempt the agent off a corridor, whatever else a plan does.

Whether a path tempts depends on the distance along the agent's own way, and the edits that set that distance
are not known yet. So it is bounded, from the goal backwards.

- The *drop* at a stop u is d(u) − d(v), for the walk's arc u → v. It is at most that arc's weight.
- It is less only through a *lure*: an arc that is heavier than the one taken, and so is passed over, but
  starts a shorter path. A lure must not tempt, which limits its *gain*: how far it undercuts the walk.
- `low` sums the least drops, and `high` the greatest. The invariant: for a vertex v of the walk and a later
  stop m, `low[v] − low[m] ≤ d(v) − d(m) ≤ high[v] − high[m]`.

Now take a path that leaves a stop by another arc, an *exit*, and next meets the corridor's stops at m. It and
the walk both end in d(m), which cancels. So it tempts, and must be cut, if its weight after the exit plus
`low[m]` is small enough. The greatest such value is the exit's *allowance*.
"""

from collections.abc import Mapping, Sequence
from copy import copy
from functools import cached_property

from solver.engines.branch.corridor import Corridor
from solver.engines.problem import Problem
from solver.engines.replay import relax

Lures = Mapping[int, tuple[int, ...]]
"""For some stops, the first arcs of a shortest path that beats the walk, or none if there is no such path.

A stop that is left out is undecided, and is granted the best lure that it could have.
"""

_MOST_WAYS = 8
"""At a vertex with more ways on, the floor is just the distance over all usable arcs."""


class Temptation:
    """What holds for every plan that keeps the agent on a corridor, with these lures and only `usable` arcs.

    With `strict` margins the exits are more than a proof may assume, but cutting their paths serves all
    agents of a range on one walk.
    """

    def __init__(
        self, problem: Problem, corridor: Corridor, usable: Sequence[bool], lures: Lures, strict: bool = False
    ) -> None:
        self.problem = problem
        self.corridor = corridor
        self.stops = corridor.stops
        self.low = [0] * problem.size
        self.high = [0] * problem.size
        self.exits: list[tuple[int, int]] = []
        """Each exit's arc and allowance."""
        self.gains: dict[int, int] = {}
        """The most that a lure might gain, at each stop where that is undecided, the last stop first."""
        self.possible = True
        """False if there is no such plan."""
        self._usable = usable
        self._strict = strict
        self._limit = problem.limit
        self._may_abandon = False
        self._low_always_holds = set(corridor.stops)
        """The vertices at which `low` holds whether or not the agent comes by."""
        self._to_stop = [0] * problem.size
        """The least weight from each vertex to a stop, plus `high` there."""

        infinite = problem.infinite_distance
        known_from = problem.goal
        for u, ways in corridor.ways.items():
            relax(problem.between(u + 1, known_from), usable, self._to_stop, infinite)
            is_stop = u in self.stops
            if is_stop and len(ways) == 1:
                self._bound_forced_arc(u, ways[0], lures.get(u))
            else:
                self._bound_fork(u, ways, may_lure=u not in lures)
            self._to_stop[u] = self.high[u]
            known_from = u if is_stop else u + 1
        if self._may_abandon and self.possible:
            self.possible = self.floors[problem.start] < infinite

    def greatest_allowance(self) -> int:
        """The allowance of the most generous exit. No longer path matters."""
        return max((allowance for _, allowance in self.exits), default=0)

    @cached_property
    def floors(self) -> list[int]:
        """A lower bound on d(v) where the agent comes by; infinite if it would abandon on the way from there.

        `low` grants each stop its best lure in turn, so it can sink below any path that the graph has. A
        floor is also held up by the real distances over the usable arcs.
        """
        problem = self.problem
        infinite = problem.infinite_distance
        floor = [0] * problem.size
        unvisited_floor = [0] * problem.size  # A lower bound on d(v) even if the agent does not come by.
        known_from = next_stop = problem.goal
        for u, ways in self.corridor.ways.items():
            relax(problem.between(u, known_from), self._usable, unvisited_floor, infinite)
            known_from = u
            if len(ways) > _MOST_WAYS:
                floor[u] = unvisited_floor[u]
            else:
                floor[u] = self._floor_over(ways, floor, unvisited_floor, infinite)
            if u in self.stops:
                by_least_drops = floor[next_stop] + self.low[u] - self.low[next_stop]
                unvisited_floor[u] = floor[u] = min(infinite, max(floor[u], by_least_drops))
                next_stop = u
        return floor

    @cached_property
    def from_the_goal(self) -> "Temptation":
        """Other paths that must be cut: those that tempt however short the agent's own way turns out to be.

        Such a path is measured with `high` where it meets a stop, against `floors` where it leaves. The view
        has `high` in the place of `low`, so that the same packing routines serve.
        """
        floor = self.floors
        view = copy(self)
        view.low = self.high
        view.exits = []
        for u, ways in self.corridor.ways.items():
            if u in self.stops:
                taken = self._cheapest_looking(ways, floor)
                view._add_exits(taken, floor[self.problem.head[taken]], None)
        return view

    def lure_arcs(self, u: int, lure: tuple[int, ...]) -> list[int]:
        """The arcs by which a lure from u can go on, so as to end up shorter than the walk and not tempt."""
        problem = self.problem
        weight = problem.weight
        (taken,) = self.corridor.ways[u]
        onward = problem.head[taken]
        longest = self._longest_to_stop(after=u)
        length = sum(weight[e] for e in lure)
        end = problem.head[lure[-1]] if lure else u
        found = []
        for e, v, w in problem.leaving[end]:
            first = lure[0] if lure else e
            untempting_drop = weight[first] + problem.margin(taken, first)
            greatest_drop = length + w + longest[v] - self.low[onward]
            least_drop = max(untempting_drop, length + w + self._to_stop[v] - self.high[onward])
            can_lure = greatest_drop >= untempting_drop and least_drop < weight[taken]
            if self._usable[e] and first != taken and can_lure:
                found.append(e)
        return found

    def _longest_to_stop(self, after: int) -> list[int]:
        """The greatest weight from each vertex after this one to a stop, plus `low` there."""
        problem = self.problem
        usable = self._usable
        longest = [0] * problem.size
        for v in self.stops:
            longest[v] = self.low[v]
        for u, arcs in problem.between(after + 1, problem.goal):
            if u not in self.stops:
                for e, v, w in arcs:
                    if usable[e] and w + longest[v] > longest[u]:
                        longest[u] = w + longest[v]
        return longest

    def _bound_forced_arc(self, u: int, taken: int, lure: tuple[int, ...] | None) -> None:
        """Set the bounds and exits of a stop with one way on. `lure` is None where that is undecided."""
        problem = self.problem
        onward = problem.head[taken]
        weight = problem.weight[taken]
        least_drop = greatest_drop = weight
        if lure is None:
            for e, v, w, margin in problem.rivals(taken, self._strict):
                if w > weight and self._usable[e]:
                    shortest_drop = w + self._to_stop[v] - self.high[onward]
                    if shortest_drop < least_drop:
                        least_drop = min(least_drop, max(shortest_drop, w + margin))
            # The start's own distance decides nothing, so a lure there is of no interest.
            if least_drop < weight and u != problem.start:
                self.gains[u] = weight - least_drop
        elif lure:
            least_drop, greatest_drop = self._drops_by_lure(taken, lure)
            self.possible &= least_drop <= greatest_drop
        self.low[u] = least_drop + self.low[onward]
        self.high[u] = greatest_drop + self.high[onward]
        drop_is_assumed = lure is not None and u != problem.start
        self._leave_stop(taken, least_drop if drop_is_assumed else None)

    def _drops_by_lure(self, taken: int, lure: tuple[int, ...]) -> tuple[int, int]:
        """The least and the greatest drop at a stop whose shortest path begins with these arcs."""
        problem = self.problem
        onward = problem.head[taken]
        length = sum(problem.weight[e] for e in lure)
        end = problem.head[lure[-1]]
        untempting = problem.weight[lure[0]] + problem.margin(taken, lure[0])
        least = max(untempting, length + self._to_stop[end] - self.high[onward])
        greatest = problem.weight[taken] - 1
        if end in self.stops:
            greatest = min(greatest, length + self.low[end] - self.low[onward])
        return least, greatest

    def _bound_fork(self, u: int, corridor_ways: list[int], may_lure: bool) -> None:
        """Set the bounds of a vertex that the agent may not visit, or may leave in several ways."""
        problem = self.problem
        head = problem.head
        weight = problem.weight
        low = self.low
        high = self.high
        usable = self._usable
        ways = [e for e in corridor_ways if usable[e]]
        own = set(ways)
        # The arcs that might start a path below `low`, as their weight and that path's least length.
        rivals = [
            (w, w + self._to_stop[v])
            for e, v, w in problem.leaving[u]
            if usable[e] and not (e in own and v in self._low_always_holds)
        ]
        if not rivals:
            self._low_always_holds.add(u)
        if not ways:
            low[u] = high[u] = problem.infinite_distance
            self.possible &= u not in self.stops
            return
        high[u] = max(weight[e] + high[head[e]] for e in ways)
        low[u] = without_lure = min(weight[e] + low[head[e]] for e in ways)
        if may_lure and rivals:
            # No lure is better than one that is both the heaviest and the shortest.
            heaviest, _ = max(rivals)
            shortest = min(length for _, length in rivals)
            # This is an inner loop, so `Rule.margin(weight[e], heaviest, may_tie=True)` is written out.
            p, q = problem.rule.p, problem.rule.q
            for e in ways:
                untempting_drop = heaviest - q * (heaviest - weight[e]) // p
                drop = max(shortest - high[head[e]], untempting_drop)
                low[u] = min(low[u], drop + low[head[e]])
        if u in self.stops:
            if low[u] < without_lure and u != problem.start:
                self.gains[u] = without_lure - low[u]
            self._leave_stop(self._cheapest_looking(ways, low), None)

    def _leave_stop(self, taken: int, drop: int | None) -> None:
        """See whether the agent can afford its way on from a stop, and add the stop's exits."""
        problem = self.problem
        onward = problem.head[taken]
        affordable = problem.rule.greatest_rest(problem.weight[taken], self._limit)
        self.possible &= self.low[onward] <= affordable
        self._may_abandon |= self.high[onward] > affordable
        self._add_exits(taken, self.low[onward], drop)

    def _add_exits(self, taken: int, rest: int, drop: int | None) -> None:
        """Add the exits of the stop that `taken` leaves, given a lower bound on the `rest` after that arc.

        Where the stop is assumed to have at least some `drop`, a path that is shorter must be cut as well.
        """
        problem = self.problem
        usable = self._usable
        ways = self.corridor.ways[problem.tail[taken]]
        own = set(ways)
        rivals = problem.rivals(taken, self._strict)
        if drop is not None:
            rivals = [(e, v, w, max(margin, drop - w)) for e, v, w, margin in rivals]
        self.exits += [(e, rest + margin - 1) for e, _, _, margin in rivals if usable[e] and e not in own]
        if len(ways) > 1:
            # Whichever way the agent goes, no path can look cheaper than the cheapest way does at best.
            rule = problem.rule
            cheaper = rule.perceived(problem.weight[taken], rest) - 1
            self.exits += [(e, rule.greatest_rest(problem.weight[e], cheaper)) for e in ways if usable[e]]

    def _floor_over(
        self, ways: list[int], floor: list[int], unvisited_floor: list[int], infinite: int
    ) -> int:
        """The least distance at a vertex: by an affordable way on, or by a lure that does not tempt."""
        problem = self.problem
        usable = self._usable
        least = infinite
        for taken in ways:
            weight = problem.weight[taken]
            rest = floor[problem.head[taken]]
            if usable[taken] and problem.rule.perceived(weight, rest) <= self._limit:
                least = min(least, weight + rest)
                for e, v, w, margin in problem.rivals(taken):
                    if usable[e] and w + unvisited_floor[v] < least and w + rest + margin < least:
                        least = w + max(unvisited_floor[v], rest + margin)
        return least

    def _cheapest_looking(self, ways: list[int], distance: list[int]) -> int:
        """The way that the agent would take with these distances."""
        if len(ways) == 1:
            return ways[0]
        problem = self.problem
        perceived = problem.rule.perceived
        _, arc = min((perceived(problem.weight[e], distance[problem.head[e]]), e) for e in ways)
        return arc
