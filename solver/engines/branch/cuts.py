"""A minimum cut through all the tempting paths at once."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from solver.engines.branch.temptation import Core, Temptation

_SOURCE = -1


def minimum_cut(
    temptation: Temptation, room: Sequence[int], cores: list[Core], check: Callable[[], None]
) -> tuple[list[int], list[int]] | None:
    """The arcs of the cut, and the flow on every arc; None if locked arcs leave no cut.

    The flow starts from packed paths, so few augmentations remain.
    """
    problem, stops = temptation.problem, temptation.stops
    head = problem.head
    tail = [_SOURCE if u in stops else u for u in problem.tail]
    leaving = temptation.tempting_arcs(room)
    entering = defaultdict(list)
    for arcs in leaving.values():
        for e in arcs:
            entering[head[e]].append(e)
    flow = [0] * len(room)
    for share, path in cores:
        for e in path:
            flow[e] += share
    total = sum(share for share, _ in cores)
    while total < problem.dear:
        check()
        came_by = {_SOURCE: _SOURCE}
        queue, ends = [_SOURCE], []
        for u in queue:
            for e in leaving[u]:
                if flow[e] < room[e]:
                    if head[e] in stops:
                        ends.append(e)
                    elif head[e] not in came_by:
                        came_by[head[e]] = e
                        queue.append(head[e])
            for e in entering[u]:
                if flow[e] and tail[e] not in came_by:
                    came_by[tail[e]] = e
                    queue.append(tail[e])
        if not ends:
            return [e for u in queue for e in leaving[u] if head[e] not in came_by], flow
        for last in ends:
            forward, backward, u = [last], [], tail[last]
            while u != _SOURCE:
                e = came_by[u]
                (forward if head[e] == u else backward).append(e)
                u = tail[e] if head[e] == u else head[e]
            share = min([room[e] - flow[e] for e in forward] + [flow[e] for e in backward])
            total += share
            for e in forward:
                flow[e] += share
            for e in backward:
                flow[e] -= share
    return None
