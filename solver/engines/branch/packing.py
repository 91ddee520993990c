"""Greedy packings of tempting paths, which give the lower bound.

Each arc has a *capacity*: what cutting it costs. A *core* is a tempting path that has claimed a *share* of
the capacity of each of its arcs. The shares on an arc never exceed its capacity, and a plan cuts every core.
So a plan costs at least the sum of the shares.
"""

import heapq
from collections.abc import Callable, Iterable, Sequence

from solver.engines.branch.partial_plan import PartialPlan
from solver.engines.branch.temptation import Temptation
from solver.engines.replay import relax

Core = tuple[int, list[int]]
"""A share, and the arcs of the path that has claimed it."""
_Trail = tuple[int, "_Trail"] | None
"""A path as a linked list, the last arc first."""

_WORK_OF_A_VISIT = 10
_PASSES_PER_REFRESH = 4
"""After this many passes' worth of searching, it pays to work out all lengths afresh."""


def claimed(cores: Iterable[Core]) -> int:
    """The sum of the shares: the least that it costs to cut all of these paths."""
    return sum(share for share, _ in cores)


def unclaimed(capacity: Sequence[int], cores: Iterable[Core]) -> list[int]:
    """The capacity that these cores leave on each arc."""
    left = list(capacity)
    for share, path in cores:
        for e in path:
            left[e] -= share
    return left


def least_lengths(temptation: Temptation, capacity: Sequence[int]) -> list[int]:
    """The least weight from each vertex to a stop, plus `low` there, over arcs that have capacity."""
    length = list(temptation.low)
    relax(temptation.corridor.non_stops, capacity, length, temptation.greatest_allowance() + 1)
    return length


def pack_lightest(
    temptation: Temptation, capacity: list[int], enough: int, check: Callable[[int], None]
) -> list[Core]:
    """Take the lightest paths out of `capacity`, exit by exit, until none is left or they claim `enough`."""
    check(temptation.corridor.work)
    leaving = temptation.problem.leaving
    head = temptation.problem.head
    weight = temptation.problem.weight
    stops = temptation.stops
    length = least_lengths(temptation, capacity)
    too_long = temptation.greatest_allowance() + 1
    cores: list[Core] = []
    effort = 0
    refresh_effort = _PASSES_PER_REFRESH * len(head)
    for first, full_allowance in temptation.exits:
        # A depth-first search, in which `allowance` is what the path so far leaves.
        path = [first]
        allowance = full_allowance
        while len(path) > 1 or (capacity[first] and length[head[first]] <= allowance):
            u = head[path[-1]]
            if u in stops:
                enough -= _claim(path, capacity, cores)
                if enough <= 0:
                    return cores
                path = [first]
                allowance = full_allowance
                continue
            # Lengths go stale as arcs fill up. Each is mended when the search meets it.
            least = too_long
            for e, v, w in leaving[u]:
                if capacity[e] and w + length[v] < least:
                    least = w + length[v]
                    best = e
            length[u] = least
            if least <= allowance:
                path.append(best)
                allowance -= weight[best]
            elif len(path) > 1:
                allowance += weight[path.pop()]
            effort += len(leaving[u])
            if effort > refresh_effort:
                check(refresh_effort)
                length = least_lengths(temptation, capacity)
                effort = 0
    return cores


def pack_shortest(
    temptation: Temptation, partial: PartialPlan, enough: int, check: Callable[[int], None]
) -> list[Core]:
    """A packing from scratch that takes the paths with the fewest open arcs first.

    It is slower and better than `pack_lightest`, and also takes paths that are measured from the goal.
    """
    capacity = list(partial.capacity)
    cores = _pack_shortest(temptation, capacity, enough, partial.open, check)
    missing = enough - claimed(cores)
    if missing > 0:
        cores += _pack_shortest(temptation.from_the_goal, capacity, missing, partial.open, check)
    return cores


def _pack_shortest(
    temptation: Temptation,
    capacity: list[int],
    enough: int,
    is_open: Sequence[bool],
    check: Callable[[int], None],
) -> list[Core]:
    leaving = temptation.problem.leaving
    head = temptation.problem.head
    stops = temptation.stops
    check(temptation.corridor.work)
    length = least_lengths(temptation, capacity)

    def shortest(first: int, allowance: int) -> tuple[int, list[int]] | None:
        """The fewest open arcs on a tempting path from this exit, and that path: a breadth-first search."""
        level: list[tuple[int, int, _Trail]] = [(head[first], allowance, (first, None))]
        most_left: dict[int, int] = {}
        open_arcs = 1 if is_open[first] else 0
        while level:
            next_level: list[tuple[int, int, _Trail]] = []
            for u, left, trail in level:
                if u in stops:
                    return open_arcs, _path_of(trail)
                for e, v, w in leaving[u]:
                    if not capacity[e]:
                        continue
                    spare = left - w
                    if length[v] <= spare and (v not in most_left or spare > most_left[v]):
                        most_left[v] = spare
                        if is_open[e]:
                            next_level.append((v, spare, (e, trail)))
                        else:
                            level.append((v, spare, (e, trail)))
            check(_WORK_OF_A_VISIT * len(level))
            level = next_level
            open_arcs += 1
        return None

    # For each exit: its count of open arcs, its number, and its path. The count is a lower bound until the
    # path has been looked for, and again once another core has filled one of the path's arcs.
    queue: list[tuple[int, int, list[int]]] = [(0, i, []) for i in range(len(temptation.exits))]
    cores: list[Core] = []
    while queue and enough > 0:
        _, i, path = heapq.heappop(queue)
        if path and all(map(capacity.__getitem__, path)):
            enough -= _claim(path, capacity, cores)
        first, allowance = temptation.exits[i]
        if capacity[first] and length[head[first]] <= allowance:
            found = shortest(first, allowance)
            if found is not None:
                open_arcs, path = found
                heapq.heappush(queue, (open_arcs, i, path))
    return cores


def _path_of(trail: _Trail) -> list[int]:
    path = []
    while trail is not None:
        e, trail = trail
        path.append(e)
    return path[::-1]


def _claim(path: list[int], capacity: list[int], cores: list[Core]) -> int:
    """Add the path to the cores with the greatest share that fits, and give that share."""
    share = min(map(capacity.__getitem__, path))
    cores.append((share, path))
    for e in path:
        capacity[e] -= share
    return share
