"""Paths that are sure to tempt the agent off a course, so that every plan must cut each of them."""

from collections.abc import Callable, Sequence

from solver.engines.branch.course import Course
from solver.problem import Problem

Core = tuple[int, list[int]]
"""A tempting path, with the share of its arcs' prices that it has claimed."""

_MOST_WAYS = 8


class Temptation:
    """What can be said of every plan that keeps the agent on a course and uses only `usable` arcs.

    Between a vertex v of the walk and a later stop m, `d(v) − d(m)` is at least `low[v] − low[m]`. It can be
    less than the walk's own cost only through a lure: an arc heavier than the one taken, and so passed over,
    that starts a shorter path. Without `lures`, `low` is the walk's own cost. That bounds nothing, but once
    every path that tempts by it is cut, the agent stays on the walk.

    A path that leaves a stop by the arc f of an `(f, allowance)` in `exits` tempts the agent if its further
    weight, plus `low` at the next stop that it meets, is within the allowance.
    """

    def __init__(self, problem: Problem, course: Course, usable: Sequence[bool], lures: bool = True) -> None:
        self.problem, self.stops = problem, course.stops
        self.low = [0] * problem.size
        self.exits: list[tuple[int, int]] = []
        self.affordable = True
        doubtful = False
        p, q, head, weight, far = problem.p, problem.q, problem.head, problem.weight, problem.far
        low, choices, stops = self.low, course.choices, course.stops
        high = [0] * problem.size
        rest = [0] * problem.size  # The shortest way to a stop, plus `high` there.
        for u, arcs in problem.backwards:
            if u not in stops:
                least = far
                for e, v, w in arcs:
                    if usable[e] and w + rest[v] < least:
                        least = w + rest[v]
                rest[u] = least
            if u not in choices:
                continue
            ways = choices[u]
            if len(ways) == 1:
                taken = ways[0]
                onward, step = head[taken], weight[taken]
                high[u] = step + high[onward]
                for e, v, w in arcs if lures else ():
                    if w > weight[taken] and usable[e] and (seen := w + rest[v] - high[onward]) < step:
                        step = min(step, max(seen, w + problem.margin(taken, e)))
                low[u] = step + low[onward]
            else:
                heaviest = max(w for _, _, w in arcs)
                high[u] = max(weight[e] + high[head[e]] for e in ways)
                low[u] = min(heaviest - q * (heaviest - weight[e]) // p + low[head[e]] for e in ways)
                taken = min((q * weight[e] + p * low[head[e]], e) for e in ways)[1]
            if u in stops:
                rest[u] = high[u]
                floor = low[head[taken]]
                self.affordable &= q * weight[taken] + p * floor <= p * problem.reward
                doubtful |= q * weight[taken] + p * high[head[taken]] > p * problem.reward
                if len(arcs) > len(ways):
                    own = set(ways)
                    self.exits += [
                        (e, floor + problem.margin(taken, e) - 1)
                        for e, _, _ in arcs
                        if usable[e] and e not in own
                    ]
        if lures and doubtful and self.affordable:
            self.affordable = _lures_may_suffice(problem, course, usable)

    def labels(self, room: Sequence[int]) -> list[int]:
        """The least weight from each vertex to a stop, plus `low` there, over arcs that have room."""
        label, stops, beyond = list(self.low), self.stops, self._beyond()
        for u, arcs in self.problem.backwards:
            if u not in stops:
                least = beyond
                for e, v, w in arcs:
                    if room[e] and w + label[v] < least:
                        least = w + label[v]
                label[u] = least
        return label

    def pack(self, room: list[int], enough: int, check: Callable[[], None]) -> list[Core]:
        """Tempting paths that share out the arcs' `room`, until none is left or they have claimed `enough`.

        A plan deletes an arc of each path, so it costs at least the sum of their shares.
        """
        steps, head, weight = self.problem.steps, self.problem.head, self.problem.weight
        label, stops, beyond = self.labels(room), self.stops, self._beyond()
        cores: list[Core] = []
        effort, patience = 0, 4 * len(head)
        for first, allowance in self.exits:
            path = [first]
            while (room[first] and label[head[first]] <= allowance) or len(path) > 1:
                u = head[path[-1]]
                if u in stops:
                    share = min(map(room.__getitem__, path))
                    cores.append((share, path))
                    for e in path:
                        room[e] -= share
                    if (enough := enough - share) <= 0:
                        return cores
                    allowance += sum(map(weight.__getitem__, path)) - weight[first]
                    path = [first]
                    continue
                # Labels go stale as arcs fill up. Each is mended when the search meets it.
                least = beyond
                for e, v, w in steps[u]:
                    if room[e] and w + label[v] < least:
                        least, best = w + label[v], e
                label[u] = least
                if least <= allowance:
                    path.append(best)
                    allowance -= weight[best]
                elif len(path) > 1:
                    allowance += weight[path.pop()]
                if (effort := effort + len(steps[u])) > patience:
                    check()
                    label, effort = self.labels(room), 0
        return cores

    def tempting_arcs(self, room: Sequence[int]) -> dict[int, list[int]]:
        """The arcs on tempting paths, by their tails; those that leave a stop are under −1."""
        label, head = self.labels(room), self.problem.head
        spare: dict[int, int] = {}
        leaving: dict[int, list[int]] = {-1: []}
        for e, allowance in self.exits:
            if room[e] and label[head[e]] <= allowance:
                leaving[-1].append(e)
                spare[head[e]] = max(allowance, spare.get(head[e], allowance))
        for u, arcs in enumerate(self.problem.steps):
            if u in spare and u not in self.stops:
                leaving[u] = []
                for e, v, w in arcs:
                    if room[e] and label[v] <= (left := spare[u] - w):
                        leaving[u].append(e)
                        spare[v] = max(left, spare.get(v, left))
        return leaving

    def _beyond(self) -> int:
        return 1 + max((allowance for _, allowance in self.exits), default=0)


def _lures_may_suffice(problem: Problem, course: Course, usable: Sequence[bool]) -> bool:
    """False if the agent abandons every walk of the course, even with the shortest lures that the arcs allow."""
    p, q, far = problem.p, problem.q, problem.far
    anyhow, visited = [0] * problem.size, [0] * problem.size  # Lower bounds on d.
    for u, arcs in problem.backwards:
        anyhow[u] = visited[u] = min([w + anyhow[v] for e, v, w in arcs if usable[e]], default=far)
        if 0 < len(ways := course.choices.get(u, ())) <= _MOST_WAYS:
            bounds = [far]
            for taken in ways:
                step, rest = problem.weight[taken], visited[problem.head[taken]]
                if q * step + p * rest <= p * problem.reward:
                    bounds.append(step + rest)
                    lures = ((e, v, w) for e, v, w in arcs if w > step and usable[e])
                    bounds += (w + max(anyhow[v], rest + problem.margin(taken, e)) for e, v, w in lures)
            visited[u] = min(bounds)
            if u in course.stops:
                anyhow[u] = visited[u]
    return visited[0] < far
