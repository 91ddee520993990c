"""Make a plan work by choosing a walk and deleting what tempts the agent off it."""

from collections.abc import Callable, Container, Sequence

from solver.engines import replay
from solver.problem import Problem


def promising_walk(
    problem: Problem, present: Sequence[bool], thrift: int, avoid: Container[int] = ()
) -> list[int] | None:
    """A walk that looks cheap to enforce, from the goal backwards; None if the sweep finds none affordable.

    Each vertex keeps the one way on with the least `estimated edits · reward + thrift · distance`, so a
    large `thrift` favours short walks, which a tight reward needs.
    """
    p, q, far, price = problem.p, problem.q, problem.far, problem.price
    walkable, limit, unavoidable = problem.walkable, p * problem.reward, problem.unavoidable
    distance = [0] * problem.size
    ahead = {problem.goal: (0, 0, -1)}  # Edits, distance once they are made, and the arc to take.
    for u, arcs in problem.backwards:
        least = far
        for e, v, w in arcs:
            if present[e] and w + distance[v] < least:
                least = w + distance[v]
        distance[u] = least
        if problem.ceiling[u] < 0:
            continue
        ways = [
            (perceived, e, w + ahead[v][1], ahead[v][0])
            for e, v, w in arcs
            if walkable[e]
            and v in ahead
            and e not in avoid
            and (perceived := q * w + p * ahead[v][1]) <= limit
        ]
        rivals = [(q * w + p * distance[v], e, w + distance[v]) for e, v, w in arcs if present[e]]
        best = None
        if len(ways) > _MOST_WAYS:
            ways = sorted(ways, key=lambda way: (way[3], way[0]))[:_MOST_WAYS]
        for perceived, taken, rest, edits in ways:
            if not present[taken]:
                edits += (price[taken] or 0) * (-1 if problem.present[taken] else 1)
            for theirs, e, length in rivals:
                if e != taken:
                    if theirs < perceived or (theirs == perceived and not (problem.ordered and taken < e)):
                        edits += price[e] or 2
                    elif length < rest:
                        rest = length
            score = (edits * far + thrift * rest, rest)
            if best is None or score < best:
                best, ahead[u] = score, (edits, rest, taken)
        if u in ahead and u in unavoidable:
            distance[u] = ahead[u][1]
    if 0 not in ahead:
        return None
    walk = [ahead[0][2]]
    while (u := problem.head[walk[-1]]) != problem.goal:
        walk.append(ahead[u][2])
    return walk[::-1]


_MOST_WAYS = 8


def enforce(problem: Problem, present: list[bool], walk: Sequence[int], check: Callable[[], None]) -> bool:
    """Edit `present` until the agent takes this walk; False if the reward or the locks defeat that."""
    p, q, far, price = problem.p, problem.q, problem.far, problem.price
    taken_at = {problem.tail[e]: e for e in walk}
    for e in walk:
        present[e] = True
    distance = [0] * problem.size
    u = problem.goal
    while (u := u - 1) >= 0:
        arcs = problem.steps[u]
        if (taken := taken_at.get(u)) is not None:
            perceived = q * problem.weight[taken] + p * distance[problem.head[taken]]
            if perceived > p * problem.reward:
                return False
            stubborn = None
            for e, v, w in arcs:
                if (
                    present[e]
                    and e != taken
                    and q * w + p * distance[v] < perceived + (e < taken or not problem.ordered)
                ):
                    if price[e] is None:
                        stubborn = e
                    else:
                        present[e] = False
            if stubborn is not None:
                path = replay.intention(problem, present, distance, stubborn)
                deletable = [e for e in path if price[e] and taken_at.get(problem.tail[e]) != e]
                if not deletable:
                    return False
                check()
                cut = min(deletable, key=problem.deletion_price.__getitem__)
                present[cut] = False
                u = problem.tail[cut] + 1
                continue
        least = far
        for e, v, w in arcs:
            if present[e] and w + distance[v] < least:
                least = w + distance[v]
        distance[u] = least
    return True
