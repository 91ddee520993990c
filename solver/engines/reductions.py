"""Shrink an instance to the arcs, distances and digits that can matter. Every least-cost plan survives.

1. An arc is *walkable* if it skips no critical arc, the agent could afford it with every arc present, and it
   lies on a start-goal path of such arcs.
2. A successful agent's distance is at most the longest walkable path. That bounds what it perceives at each
   vertex: the vertex's *ceiling*.
3. An arc that looks dearer than its tail's ceiling cannot tempt. So each vertex has a *horizon*, beyond which
   its distance changes no decision, and an arc that can only lead beyond a horizon is dropped.

Weights and prices are also divided by their greatest common divisors, and `shortening` shortens β.
"""

import math
from dataclasses import replace
from fractions import Fraction

from solver.agent.rule import Rule
from solver.engines.methods import REDUCTIONS
from solver.engines.problem import Problem
from solver.engines.shortening import short_rule
from solver.model.indexed import IndexedGraph, skipping_arcs
from solver.model.instance import Edits
from solver.model.numbers import Number
from solver.model.settings import BetaRange
from solver.model.support import Feature, features_of


def reduce(graph: IndexedGraph, edits: Edits = "both", betas: BetaRange | None = None) -> Problem | None:
    """The problem for the engines, or None with a proof that no plan exists.

    It is for the instance's single β, unless a range is given. The start must differ from the goal.
    Raises Unsupported if the reductions do not hold for a feature of the instance.
    """
    REDUCTIONS.require(features_of(graph.instance))
    whole = _unreduced(graph, edits)
    if whole is None:
        return None
    lowest, highest = betas or (whole.beta, whole.beta)
    problem = for_one_agent(whole, lowest) if lowest == highest else _for_range(whole, (lowest, highest))
    if problem is None:
        return None
    problem.origin = [whole.origin[e] for e in problem.origin]
    problem.price_unit = math.gcd(*(price for price in problem.price if price)) or 1
    if problem.price_unit > 1:
        problem.price = [None if price is None else price // problem.price_unit for price in problem.price]
    return problem


def for_one_agent(problem: Problem, beta: Number) -> Problem | None:
    """The problem for this one agent, or None if it has no plan. `origin` refers to the given one's arcs."""
    agent = replace(problem, betas=None, features=problem.features - {Feature.BETA_RANGE})
    relevant = _set_agent(agent, beta)
    if relevant is None:
        return None
    return _restricted(agent, relevant)


def with_agent(problem: Problem, beta: Number) -> Problem:
    """The same vertices, arcs and range, with this agent of it as the one that the engines reason about."""
    agent = replace(problem)
    relevant = _set_agent(agent, beta)
    assert relevant is not None, "the lowest β abandons first, and it has a walk"
    return agent


def _unreduced(graph: IndexedGraph, edits: Edits) -> Problem | None:
    """The arcs from the start onwards that can lead to the goal; None if no path does. No agent is set."""
    start = graph.start
    price = [arc.edit_cost if arc.editable(edits) else None for arc in graph.instance.arcs]
    usable = [present or cost is not None for present, cost in zip(graph.present, price, strict=True)]
    distance = graph.distances(usable)
    if start >= graph.goal or distance[start] is None:
        return None
    skips = skipping_arcs(graph)
    kept = [
        e
        for e, v in enumerate(graph.head)
        if usable[e] and graph.tail[e] >= start and distance[v] is not None
    ]
    weight = [graph.weight[e] for e in kept]
    reward: Number | None = graph.reward
    unit = math.gcd(*weight) or 1
    if unit > 1:
        weight = [w // unit for w in weight]
        if reward is not None:
            reward = Fraction(reward, unit)
    return Problem(
        size=graph.goal - start + 1,
        tail=[graph.tail[e] - start for e in kept],
        head=[graph.head[e] - start for e in kept],
        weight=weight,
        present=[graph.present[e] for e in kept],
        price=[price[e] for e in kept],
        skips=[skips[e] for e in kept],
        origin=kept,
        least_distance=[(d or 0) // unit for d in distance[start : graph.goal + 1]],
        rule=Rule.of(graph),
        beta=graph.instance.beta,
        reward=reward,
        features=features_of(graph.instance),
        weight_unit=unit,
    )


def _for_range(whole: Problem, betas: BetaRange) -> Problem | None:
    """The problem for all agents in the range, with the lowest β as its own; None if it has no plan."""
    # With no reward each horizon is convex in 1/β, so what neither end of the range needs, nobody does.
    relevant: set[int] = set()
    for beta in betas:
        needed = _set_agent(replace(whole, reward=None), beta)
        if needed is None:
            return None
        relevant.update(needed)
    lowest, _ = betas
    ranged = replace(whole, betas=betas, features=whole.features | {Feature.BETA_RANGE})
    if _set_agent(ranged, lowest) is None:
        return None
    return _restricted(ranged, sorted(relevant))


def _set_agent(problem: Problem, beta: Number) -> list[int] | None:
    """Fill in all that depends on the agent. Gives the arcs that matter to it, or None if it has no walk."""
    problem.beta = beta
    problem.rule = short_rule(problem.weight, beta, problem.reward, ordered=problem.ordered)
    perceived = problem.rule.perceived
    limit = problem.limit
    problem.walkable = [
        not skips and perceived(w, problem.least_distance[v]) <= limit
        for skips, w, v in zip(problem.skips, problem.weight, problem.head, strict=True)
    ]
    _find_ceilings(problem)
    if problem.ceiling[problem.start] < 0:
        return None
    return _find_horizons(problem)


def _restricted(problem: Problem, arcs: list[int]) -> Problem:
    """The problem on these arcs, without the vertices that none of them touches."""
    vertices = sorted({problem.start, *(problem.head[e] for e in arcs)})
    number = {v: i for i, v in enumerate(vertices)}
    return problem.subproblem(
        arcs,
        vertices,
        tail=[number[problem.tail[e]] for e in arcs],
        head=[number[problem.head[e]] for e in arcs],
    )


def _find_ceilings(problem: Problem) -> None:
    """Set the ceilings from the goal backwards. Arcs that do not lead there cease to be walkable."""
    walkable = problem.walkable
    perceived = problem.rule.perceived
    limit = problem.limit
    affordable = problem.affordable_rest(weight=0)
    # d(v) is at most the cost of the agent's own walk from v, and at most the reward.
    greatest_distance = [-1] * problem.size
    greatest_distance[problem.goal] = 0
    problem.ceiling = [-1] * problem.size
    problem.ceiling[problem.goal] = 0
    for u in reversed(range(problem.goal)):
        longest = dearest = -1
        for e in problem.out[u]:
            if not walkable[e]:
                continue
            rest = greatest_distance[problem.head[e]]
            if rest < 0:
                walkable[e] = False
                continue
            w = problem.weight[e]
            if w + rest > longest:
                longest = w + rest
            cost = perceived(w, rest)
            if cost > dearest:
                dearest = cost
        if longest >= 0:
            greatest_distance[u] = min(affordable, longest)
            problem.ceiling[u] = min(limit, dearest)


def _find_horizons(problem: Problem) -> list[int]:
    """Set the horizons from the start onwards, and give the arcs that lie within them.

    A vertex that no walk reaches loses its ceiling, and its arcs cease to be walkable.
    """
    walkable = problem.walkable
    greatest_rest = problem.rule.greatest_rest
    reached = [False] * problem.size
    reached[problem.start] = True
    horizon = problem.horizon = [-1] * problem.size
    relevant = []
    for u in range(problem.goal):
        if not reached[u]:
            problem.ceiling[u] = -1
        ceiling = problem.ceiling[u]
        for e in problem.out[u]:
            v = problem.head[e]
            w = problem.weight[e]
            # d(v) matters as far as it can set d(u), or make the arc look no dearer than u's ceiling.
            relevant_rest = horizon[u] - w
            if ceiling < 0:
                walkable[e] = False
            else:
                reached[v] |= walkable[e]
                relevant_rest = max(relevant_rest, greatest_rest(w, ceiling))
            if problem.least_distance[v] <= relevant_rest:
                relevant.append(e)
                if relevant_rest > horizon[v]:
                    horizon[v] = relevant_rest
    relevant.sort()
    return relevant
