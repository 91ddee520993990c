"""When a path is sure to tempt the agent off a corridor."""

from collections.abc import Mapping, Sequence
from copy import copy
from functools import cached_property

from solver.engines.branch.corridor import Corridor
from solver.engines.problem import Problem
from solver.engines.replay import relax

Lures = Mapping[int, tuple[int, ...]]
"""For some stops, how a shortest path that beats the walk begins; empty if there is no such path."""

_MOST_WAYS = 8


class Temptation:
    """What holds for every plan that keeps the agent on a corridor, with these lures and only `usable` arcs.

    For a vertex v of the walk and a later stop m, `d(v) − d(m)` lies between the differences of `low` and of
    `high`. It can be less than the walk's own cost only through a lure: an arc heavier than the one taken,
    and so passed over, that starts a shorter path.

    A path that leaves a stop by the arc of an `(arc, allowance)` in `exits` must be cut if its further
    weight, plus `low` at the next stop that it meets, is within the allowance. With `firm` margins that is
    more than a proof may assume, but cutting those paths serves all agents of a range on one walk.
    """

    def __init__(
        self, problem: Problem, corridor: Corridor, usable: Sequence[bool], lures: Lures, firm: bool = False
    ) -> None:
        self._firm = firm
        self.problem, self.corridor, self.stops, self.usable = problem, corridor, corridor.stops, usable
        self.low, self.high = [0] * problem.size, [0] * problem.size
        self.exits: list[tuple[int, int]] = []
        self.gains: dict[int, int] = {}
        """By how much a lure might undercut the walk, at each stop where that is undecided."""
        self.possible = True
        self._reward_in_doubt = False
        self._closed = set(corridor.stops)  # Where `low` holds whether or not the agent comes by.
        rest = self._rest = [0] * problem.size  # The shortest way to a stop, plus `high` there.
        far, choices, stops = problem.far, corridor.choices, corridor.stops
        done = problem.goal
        for u, ways in choices.items():
            relax(problem.between(u + 1, done), usable, rest, far)
            if u in stops and len(ways) == 1:
                self._follow(u, ways[0], lures.get(u))
            else:
                self._fork(u, ways, u not in lures)
            rest[u], done = self.high[u], u + (u not in stops)
        if self._reward_in_doubt and self.possible:
            self.possible = self.floors[0] < far

    def lure_arcs(self, u: int, lure: tuple[int, ...]) -> list[int]:
        """The arcs by which a lure from u can go on, so as to end up shorter than the walk and not tempt."""
        problem, usable, (taken,) = self.problem, self.usable, self.corridor.choices[u]
        onward, weight = problem.head[taken], problem.weight
        longest = [self.low[v] if v in self.stops else 0 for v in range(problem.size)]
        for x, arcs in problem.backwards[: problem.goal - u - 1]:
            if x not in self.stops:
                for e, v, w in arcs:
                    if usable[e] and w + longest[v] > longest[x]:
                        longest[x] = w + longest[v]
        length = sum(map(weight.__getitem__, lure))
        found = []
        for e, v, w in problem.leaving[problem.head[lure[-1]] if lure else u]:
            first = lure[0] if lure else e
            least = weight[first] + problem.margin(taken, first)
            long_enough = length + w + longest[v] - self.low[onward] >= least
            short_enough = max(least, length + w + self._rest[v] - self.high[onward]) < weight[taken]
            if usable[e] and first != taken and long_enough and short_enough:
                found.append(e)
        return found

    def _follow(self, u: int, taken: int, lure: tuple[int, ...] | None) -> None:
        """A stop with one way on."""
        problem, low, high, rest = self.problem, self.low, self.high, self._rest
        onward = problem.head[taken]
        least = most = problem.weight[taken]  # Bounds on d(u) − d(onward).
        if lure is None:
            for e, v, w, margin in problem.rivals(taken, self._firm):
                if w > most and self.usable[e] and (seen := w + rest[v] - high[onward]) < least:
                    least = min(least, max(seen, w + margin))
            if least < most and u:
                self.gains[u] = most - least
        elif lure:
            length, end = sum(map(problem.weight.__getitem__, lure)), problem.head[lure[-1]]
            untempting = problem.weight[lure[0]] + problem.margin(taken, lure[0])
            least = max(untempting, length + rest[end] - high[onward])
            most = min(most - 1, length + low[end] - low[onward]) if end in self.stops else most - 1
            self.possible &= least <= most
        low[u], high[u] = least + low[onward], most + high[onward]
        self._note_exits(taken, None if lure is None or not u else least)

    def _fork(self, u: int, choices: list[int], lures: bool) -> None:
        """A vertex that the agent may not visit, or may leave in several ways."""
        problem, low, high, closed, usable = self.problem, self.low, self.high, self._closed, self.usable
        p, q, head, weight = problem.p, problem.q, problem.head, problem.weight
        ways = [e for e in choices if usable[e]]
        own = set(ways)
        rivals = [
            (w, w + self._rest[v])
            for e, v, w in problem.leaving[u]
            if usable[e] and not (e in own and v in closed)
        ]
        if not rivals:
            closed.add(u)
        if not ways:
            low[u] = high[u] = problem.far
            self.possible &= u not in self.stops
            return
        high[u] = max(weight[e] + high[head[e]] for e in ways)
        low[u] = plain = min(weight[e] + low[head[e]] for e in ways)
        if lures and rivals:
            heaviest, shortest = max(rivals)[0], min(length for _, length in rivals)
            for e in ways:
                drop = max(shortest - high[head[e]], heaviest - q * (heaviest - weight[e]) // p)
                low[u] = min(low[u], drop + low[head[e]])
        if u in self.stops:
            if low[u] < plain and u:
                self.gains[u] = plain - low[u]
            self._note_exits(self._most_inviting(ways, low), None)

    def _note_exits(self, taken: int, drop: int | None) -> None:
        """Where `drop` is known to bound d(u) − d(onward), a path that is shorter must be cut as well."""
        problem = self.problem
        onward = problem.head[taken]
        spare = problem.limit - problem.q * problem.weight[taken]
        self.possible &= problem.p * self.low[onward] <= spare
        self._reward_in_doubt |= problem.p * self.high[onward] > spare
        self._add_exits(taken, self.low[onward], drop)

    @cached_property
    def floors(self) -> list[int]:
        """A lower bound on d(v) where the agent comes by, or `far` if it would abandon on the way from there.

        `low` grants each stop its best lure in turn, so it can sink below any path that the graph has.
        """
        problem, usable, far = self.problem, self.usable, self.problem.far
        p, q, head, weight = problem.p, problem.q, problem.head, problem.weight
        anyhow, floor = [0] * problem.size, [0] * problem.size
        done = stop = problem.goal
        for u, ways in self.corridor.choices.items():
            relax(problem.between(u, done), usable, anyhow, far)
            least, done = anyhow[u], u
            if len(ways) <= _MOST_WAYS:
                least = far
                for taken in ways:
                    rest = floor[head[taken]]
                    if usable[taken] and q * weight[taken] + p * rest <= problem.limit:
                        least = min(least, weight[taken] + rest)
                        for e, v, w, margin in problem.rivals(taken):
                            if usable[e] and w + anyhow[v] < least and w + rest + margin < least:
                                least = w + max(anyhow[v], rest + margin)
            floor[u] = least
            if u in self.stops:
                anyhow[u] = floor[u] = min(far, max(least, floor[stop] + self.low[u] - self.low[stop]))
                stop = u
        return floor

    @cached_property
    def from_the_goal(self) -> "Temptation":
        """Other paths that must be cut: those that tempt however short the agent's own way turns out to be.

        Such a path is measured with `high` where it meets a stop, against `floors` where it leaves.
        """
        problem, floor = self.problem, self.floors
        view = copy(self)
        view.low, view.exits = self.high, []
        for u, ways in self.corridor.choices.items():
            if u in self.stops:
                taken = self._most_inviting(ways, floor)
                view._add_exits(taken, floor[problem.head[taken]], None)
        return view

    def _most_inviting(self, ways: list[int], distance: list[int]) -> int:
        problem = self.problem
        p, q, head, weight = problem.p, problem.q, problem.head, problem.weight
        return min((q * weight[e] + p * distance[head[e]], e) for e in ways)[1]

    def _add_exits(self, taken: int, onward: int, drop: int | None) -> None:
        problem = self.problem
        ways = self.corridor.choices[problem.tail[taken]]
        own, usable = set(ways), self.usable
        self.exits += [
            (e, onward + (margin if drop is None else max(margin, drop - w)) - 1)
            for e, _, w, margin in problem.rivals(taken, self._firm)
            if usable[e] and e not in own
        ]
        if len(ways) > 1:
            # Whichever way the agent goes, no path can look cheaper than the most inviting way does at best.
            p, q, weight = problem.p, problem.q, problem.weight
            self.exits += [
                (e, onward + (q * (weight[taken] - weight[e]) - 1) // p) for e in ways if usable[e]
            ]
