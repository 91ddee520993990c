"""The agent on a reduced problem: the quick evaluation that searching engines repeat."""

from collections.abc import Iterable, Sequence

from solver.agent.ranges import example_beta, failures
from solver.engines.problem import Problem, VertexArcs
from solver.model.numbers import Number


def edited(problem: Problem, toggled: Iterable[int]) -> list[bool]:
    """Which arcs are present after a plan."""
    present = list(problem.present)
    for e in toggled:
        present[e] = not present[e]
    return present


def distances(problem: Problem, present: Sequence[bool]) -> list[int]:
    """Each vertex's distance to the goal, or `problem.far`."""
    distance = [0] * problem.size
    relax(problem.backwards, present, distance, problem.far)
    return distance


def relax(rows: Iterable[VertexArcs], present: Sequence[int], distance: list[int], far: int) -> None:
    """Set the distances of these vertices, in this order, from those of their heads, and to at most `far`."""
    for u, arcs in rows:
        least = far
        for e, v, w in arcs:
            if w + distance[v] < least and present[e]:
                least = w + distance[v]
        distance[u] = least


def favourites(problem: Problem, present: Sequence[bool], distance: Sequence[int], u: int) -> list[int]:
    """The arcs that the agent may take at u, in tie order; none if it abandons."""
    p, q = problem.p, problem.q
    least = problem.limit
    tied: list[int] = []
    for e, v, w in problem.leaving[u]:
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


def failing_beta(problem: Problem, present: Sequence[bool], distance: Sequence[int]) -> Number | None:
    """An agent that fails: the problem's own, or else one in its range. None if the plan works."""
    if failure(problem, present, distance) is not None:
        return problem.beta
    if problem.betas is None:
        return None
    far = problem.far
    within_reach = [d if d < far else None for d in distance]
    return example_beta(
        list(failures(problem, present, within_reach, problem.skips, problem.betas)), problem.betas
    )


def works(problem: Problem, present: Sequence[bool]) -> bool:
    return failing_beta(problem, present, distances(problem, present)) is None


def intention(problem: Problem, present: Sequence[bool], distance: Sequence[int], arc: int) -> list[int]:
    """An arc, and a shortest path from its head to the goal, which must be in reach."""
    path = [arc]
    while (u := problem.head[path[-1]]) != problem.goal:
        path.append(
            next(e for e, v, w in problem.leaving[u] if present[e] and w + distance[v] == distance[u])
        )
    return path
