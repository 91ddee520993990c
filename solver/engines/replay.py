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
    """Each vertex's distance to the goal, or `problem.infinite_distance`."""
    distance = [0] * problem.size
    relax(problem.backwards, present, distance, problem.infinite_distance)
    return distance


def relax(vertices: Iterable[VertexArcs], present: Sequence[int], distance: list[int], cap: int) -> None:
    """Set the distances of these vertices, in this order, from those of their heads, and to at most `cap`."""
    for u, arcs in vertices:
        least = cap
        for e, v, w in arcs:
            if w + distance[v] < least and present[e]:
                least = w + distance[v]
        distance[u] = least


def choices(problem: Problem, present: Sequence[bool], distance: Sequence[int], u: int) -> list[int]:
    """The arcs that the agent may take at u, in tie order; none if it abandons."""
    rule = problem.rule
    return rule.choices([(rule.perceived(w, distance[v]), e) for e, v, w in problem.leaving[u] if present[e]])


def failing_walk(problem: Problem, present: Sequence[bool], distance: Sequence[int]) -> list[int] | None:
    """The arcs of a walk that ends by abandoning or on an unwalkable arc; None if the agent succeeds."""
    came_by: dict[int, int] = {}

    def walk_to(v: int) -> list[int]:
        arcs = []
        while v != problem.start:
            arcs.append(came_by[v])
            v = problem.tail[came_by[v]]
        return arcs[::-1]

    goal = problem.goal
    waiting = [problem.start]
    while waiting:
        u = waiting.pop()
        if u == goal:
            continue
        allowed = choices(problem, present, distance, u)
        if not allowed:
            return walk_to(u)
        for e in allowed:
            if not problem.walkable[e]:
                return [*walk_to(u), e]
            if problem.head[e] not in came_by:
                came_by[problem.head[e]] = e
                waiting.append(problem.head[e])
    return None


def failing_beta(problem: Problem, present: Sequence[bool]) -> Number | None:
    """An agent that fails over these arcs: the problem's own, or else one in its range. None if none does."""
    distance = distances(problem, present)
    if failing_walk(problem, present, distance) is not None:
        return problem.beta
    return failing_beta_in_range(problem, present, distance)


def failing_beta_in_range(
    problem: Problem, present: Sequence[bool], distance: Sequence[int]
) -> Number | None:
    """An agent of the range that fails; None if none does, or if there is no range."""
    if problem.betas is None:
        return None
    infinite = problem.infinite_distance
    rest = [d if d < infinite else None for d in distance]
    intervals = list(failures(problem, present, rest, problem.skips, problem.betas))
    return example_beta(intervals, problem.betas)


def works(problem: Problem, present: Sequence[bool]) -> bool:
    """Whether every agent of the problem succeeds over these arcs."""
    return failing_beta(problem, present) is None


def intention(problem: Problem, present: Sequence[bool], distance: Sequence[int], arc: int) -> list[int]:
    """An arc, and a shortest path from its head to the goal, which must be in reach."""
    path = [arc]
    u = problem.head[arc]
    while u != problem.goal:
        step = next(e for e, v, w in problem.leaving[u] if present[e] and w + distance[v] == distance[u])
        path.append(step)
        u = problem.head[step]
    return path
