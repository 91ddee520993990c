"""The agent on a reduced problem: the quick evaluation that searching engines repeat."""

from collections.abc import Iterable, Sequence

from solver.problem import Problem


def edited(problem: Problem, toggled: Iterable[int]) -> list[bool]:
    """Which arcs are present after a plan."""
    present = list(problem.present)
    for e in toggled:
        present[e] = not present[e]
    return present


def distances(problem: Problem, present: Sequence[bool]) -> list[int]:
    """Each vertex's distance to the goal, or `problem.far`."""
    far = problem.far
    distance = [0] * problem.size
    for u, arcs in problem.backwards:
        least = far
        for e, v, w in arcs:
            if present[e] and w + distance[v] < least:
                least = w + distance[v]
        distance[u] = least
    return distance


def favourites(problem: Problem, present: Sequence[bool], distance: Sequence[int], u: int) -> list[int]:
    """The arcs that the agent may take at u, in tie order; none if it abandons."""
    p, q = problem.p, problem.q
    least = p * problem.reward
    tied: list[int] = []
    for e, v, w in problem.steps[u]:
        if present[e] and (perceived := q * w + p * distance[v]) <= least:
            if perceived < least:
                least, tied = perceived, []
            tied.append(e)
    return tied[:1] if problem.ordered else tied


def failure(
    problem: Problem, present: Sequence[bool], distance: Sequence[int], start: int = 0
) -> list[int] | None:
    """The arcs of a walk that ends by abandoning or on an unwalkable arc; None if the agent succeeds."""
    came_by: dict[int, int] = {}
    waiting = [start]
    while waiting:
        u = waiting.pop()
        if u == problem.goal:
            continue
        choices = favourites(problem, present, distance, u)
        walk = [e for e in choices if not problem.walkable[e]][:1]
        if walk or not choices:
            while u != start:
                walk.append(came_by[u])
                u = problem.tail[came_by[u]]
            return walk[::-1]
        for e in choices:
            if problem.head[e] not in came_by:
                came_by[problem.head[e]] = e
                waiting.append(problem.head[e])
    return None


def works(problem: Problem, present: Sequence[bool]) -> bool:
    return failure(problem, present, distances(problem, present)) is None


def intention(problem: Problem, present: Sequence[bool], distance: Sequence[int], arc: int) -> list[int]:
    """An arc, and a shortest path from its head to the goal, which must be in reach."""
    path = [arc]
    while (u := problem.head[path[-1]]) != problem.goal:
        path.append(next(e for e, v, w in problem.steps[u] if present[e] and w + distance[v] == distance[u]))
    return path
