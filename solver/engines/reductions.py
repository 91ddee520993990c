"""Shrink an instance to the arcs, distances and digits that can matter. Every least-cost plan survives."""

import math
from dataclasses import replace

from solver.engines.problem import Problem
from solver.engines.shortening import in_units, short_bias
from solver.model.indexed import IndexedGraph, skipping_arcs
from solver.model.instance import Edits
from solver.model.numbers import Number
from solver.model.settings import BetaRange


def reduce(graph: IndexedGraph, edits: Edits = "both", betas: BetaRange | None = None) -> Problem | None:
    """The problem for the engines, or None with a proof that no plan exists.

    It is for the instance's single β, unless a range is given. The start must differ from the goal.
    """
    start, goal, arcs = graph.start, graph.goal, graph.instance.arcs
    price = [arc.edit_cost if arc.editable(edits) else None for arc in arcs]
    usable = [present or cost is not None for present, cost in zip(graph.present, price, strict=True)]
    nearest = graph.distances(usable)
    if start >= goal or nearest[start] is None:
        return None
    tail, head, skips = graph.tail, graph.head, skipping_arcs(graph)
    kept = [e for e, v in enumerate(head) if usable[e] and tail[e] >= start and nearest[v] is not None]
    weight = [graph.weight[e] for e in kept]
    unit = math.gcd(*weight) or 1
    whole = Problem(
        size=goal - start + 1,
        tail=[tail[e] - start for e in kept],
        head=[head[e] - start for e in kept],
        weight=[w // unit for w in weight] if unit > 1 else weight,
        present=[graph.present[e] for e in kept],
        price=[price[e] for e in kept],
        skips=[skips[e] for e in kept],
        ordered=graph.ordered,
        beta=graph.instance.beta,
        reward=in_units(graph.reward, unit),
        nearest=[(d or 0) // unit for d in nearest[start : goal + 1]],
        origin=kept,
    )
    if betas is None or betas[0] == betas[1]:
        problem = for_one_agent(whole, whole.beta if betas is None else betas[0])
    else:
        problem = _for_range(whole, betas)
    if problem is not None:
        problem.origin = [kept[e] for e in problem.origin]
        problem.weight_unit = unit
        problem.price_unit = math.gcd(*(cost for cost in problem.price if cost)) or 1
        if problem.price_unit > 1:
            problem.price = [cost and cost // problem.price_unit for cost in problem.price]
    return problem


def for_one_agent(problem: Problem, beta: Number) -> Problem | None:
    """The problem for this one agent. Its `origin` refers to the arcs of the given one."""
    agent = replace(problem, betas=None)
    kept = _seat(agent, beta)
    return None if kept is None else _restricted(agent, kept)


def led_by(problem: Problem, beta: Number) -> Problem:
    """The same vertices, arcs and range, with this agent of it as the one that the engines reason about."""
    agent = replace(problem)
    kept = _seat(agent, beta)
    assert kept is not None, "the lowest β abandons first, and it has a walk"
    return agent


def _for_range(whole: Problem, betas: BetaRange) -> Problem | None:
    # With no reward each horizon is convex in 1/β, so what neither end of the range needs, nobody does.
    ends = [_seat(replace(whole, reward=None), beta) for beta in betas]
    if ends[0] is None or ends[1] is None:
        return None
    whole.betas = betas
    if _seat(whole, betas[0]) is None:
        return None
    return _restricted(whole, sorted({*ends[0], *ends[1]}))


def _seat(problem: Problem, beta: Number) -> list[int] | None:
    """Fill in all that depends on the agent. Gives the arcs that matter to it, or None if it has no walk."""
    problem.beta = beta
    p, q, limit = problem.p, problem.q, problem.limit = short_bias(problem.weight, beta, problem.reward)
    nearest = problem.nearest
    problem.walkable = [
        not skips and q * w + p * nearest[v] <= limit
        for skips, w, v in zip(problem.skips, problem.weight, problem.head, strict=True)
    ]
    _find_ceilings(problem)
    return None if problem.ceiling[0] < 0 else _find_horizons(problem)


def _restricted(problem: Problem, kept: list[int]) -> Problem:
    vertices = sorted({0, *map(problem.head.__getitem__, kept)})
    number = {v: i for i, v in enumerate(vertices)}
    return problem.excerpt(
        kept,
        vertices,
        tail=[number[problem.tail[e]] for e in kept],
        head=[number[problem.head[e]] for e in kept],
    )


def _find_ceilings(problem: Problem) -> None:
    """Also strikes the arcs from `walkable` that do not lead to the goal."""
    p, q, limit, goal = problem.p, problem.q, problem.limit, problem.goal
    head, weight, walkable, out = problem.head, problem.weight, problem.walkable, problem.out
    # d(v) is at most the cost of the agent's own walk from v, and at most the reward.
    longest, farthest = [-1] * problem.size, limit // p
    ceiling = problem.ceiling = [-1] * problem.size
    longest[goal] = ceiling[goal] = 0
    for u in range(goal - 1, -1, -1):
        length = perceived = -1
        for e in out[u]:
            if walkable[e]:
                w, rest = weight[e], longest[head[e]]
                if rest < 0:
                    walkable[e] = False
                    continue
                if w + rest > length:
                    length = w + rest
                if q * w + p * rest > perceived:
                    perceived = q * w + p * rest
        if length >= 0:
            longest[u], ceiling[u] = min(farthest, length), min(limit, perceived)


def _find_horizons(problem: Problem) -> list[int]:
    """Gives the arcs within them. Also strikes the arcs and ceilings that no walk reaches."""
    p, q, head, weight, out = problem.p, problem.q, problem.head, problem.weight, problem.out
    walkable, ceiling, nearest = problem.walkable, problem.ceiling, problem.nearest
    reached = [False] * problem.size
    reached[0] = True
    horizon = problem.horizon = [-1] * problem.size
    kept = []
    for u in range(problem.goal):
        if not reached[u]:
            ceiling[u] = -1
        most, farthest = ceiling[u], horizon[u]
        for e in out[u]:
            v, w = head[e], weight[e]
            matters = farthest - w
            if most < 0:
                walkable[e] = False
            else:
                reached[v] |= walkable[e]
                matters = max(matters, (most - q * w) // p)
            if nearest[v] <= matters:
                kept.append(e)
                if matters > horizon[v]:
                    horizon[v] = matters
    kept.sort()
    return kept
