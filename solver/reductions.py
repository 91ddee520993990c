"""Shrink an instance to the arcs and distances that can matter. Every least-cost plan survives."""

from collections.abc import Container
from dataclasses import replace
from itertools import accumulate

from solver.indexed import Indexed
from solver.instance import Edits
from solver.problem import Problem


def reduce(graph: Indexed, edits: Edits = "both") -> Problem | None:
    """The problem for the engines, or None with a proof that no plan exists.

    The start must differ from the goal.
    """
    arcs, tail, head, weight = graph.instance.arcs, graph.tail, graph.head, graph.weight
    p, q, start, goal = graph.p, graph.q, graph.start, graph.goal
    price = [arc.edit_cost if arc.editable(edits) else None for arc in arcs]
    usable = [present or cost is not None for present, cost in zip(graph.present, price, strict=True)]
    # No path is longer than all weights together, so this reward never binds.
    ample = q * sum(weight) // p + 1
    reward = ample if graph.reward is None else min(graph.reward, ample)
    far = reward + 1
    nearest = [far if d is None else d for d in graph.distances(usable)]
    least = [q * w + p * nearest[v] for w, v in zip(weight, head, strict=True)]
    walkable = [
        ok and not skips and cost <= p * reward
        for ok, skips, cost in zip(usable, skipping_arcs(graph), least, strict=True)
    ]

    ceiling = _ceilings(graph, walkable, reward, start)
    if start >= goal or ceiling[start] < 0:
        return None
    horizon, kept = _horizons(graph, walkable, ceiling, usable, nearest, start)
    kept.sort()
    vertices = [v for v in range(start, goal + 1) if v == start or horizon[v] >= 0]
    number = {v: i for i, v in enumerate(vertices)}
    return Problem(
        size=len(vertices),
        tail=[number[tail[e]] for e in kept],
        head=[number[head[e]] for e in kept],
        weight=[weight[e] for e in kept],
        present=[graph.present[e] for e in kept],
        price=[price[e] for e in kept],
        walkable=[walkable[e] for e in kept],
        p=p,
        q=q,
        reward=reward,
        ordered=graph.instance.ties == "order",
        nearest=[nearest[v] for v in vertices],
        horizon=[horizon[v] for v in vertices],
        ceiling=[ceiling[v] for v in vertices],
        origin=kept,
    )


def confined(problem: Problem, arcs: Container[int]) -> Problem:
    """The same vertices and arcs, with the agent held to these walkable arcs, which must include a walk."""
    walkable = [e in arcs for e in range(len(problem.head))]
    ceiling = _ceilings(problem, walkable, problem.reward, 0)
    horizon, _ = _horizons(problem, walkable, ceiling, [True] * len(walkable), problem.nearest, 0)
    return replace(problem, walkable=walkable, ceiling=ceiling, horizon=horizon)


def _ceilings(graph: Indexed | Problem, walkable: list[bool], reward: int, start: int) -> list[int]:
    """Also strikes the arcs from `walkable` that do not lead to the goal."""
    p, q, head, weight, goal = graph.p, graph.q, graph.head, graph.weight, graph.goal
    # d(v) is at most the cost of the agent's own walk from v, and at most the reward.
    longest = [-1] * len(graph.out)
    ceiling = [-1] * len(graph.out)
    longest[goal] = ceiling[goal] = 0
    for u in range(goal - 1, start - 1, -1):
        for e in graph.out[u]:
            if walkable[e]:
                rest = longest[head[e]]
                if rest < 0:
                    walkable[e] = False
                else:
                    longest[u] = max(longest[u], min(reward, weight[e] + rest))
                    ceiling[u] = max(ceiling[u], min(p * reward, q * weight[e] + p * rest))
    return ceiling


def _horizons(
    graph: Indexed | Problem,
    walkable: list[bool],
    ceiling: list[int],
    usable: list[bool],
    nearest: list[int],
    start: int,
) -> tuple[list[int], list[int]]:
    """The horizons, and the arcs within them. Also strikes the arcs and ceilings that no walk reaches."""
    p, q, head, weight = graph.p, graph.q, graph.head, graph.weight
    reached = [False] * len(graph.out)
    reached[start] = True
    horizon = [-1] * len(graph.out)
    kept = []
    for u in range(start, graph.goal):
        if not reached[u]:
            ceiling[u] = -1
        for e in graph.out[u]:
            v = head[e]
            walkable[e] = walkable[e] and reached[u]
            if walkable[e]:
                reached[v] = True
            matters = max(horizon[u] - weight[e], (ceiling[u] - q * weight[e]) // p)
            if usable[e] and nearest[v] <= matters:
                kept.append(e)
                horizon[v] = max(horizon[v], matters)
    return horizon, kept


def skipping_arcs(graph: Indexed) -> list[bool]:
    """Whether each arc u → v jumps another, critical arc x → y: pos(u) ≤ pos(x) < pos(v).

    A start-goal path has every critical arc exactly when none of its arcs skips.
    """
    arcs = graph.instance.arcs
    starting = [0] * len(graph.ids)
    for arc, u in zip(arcs, graph.tail, strict=True):
        if arc.critical:
            if not graph.start <= u < graph.goal:
                return [True] * len(arcs)
            starting[u] += 1
    before = [0, *accumulate(starting)]
    return [
        before[v] - before[u] > arc.critical for arc, u, v in zip(arcs, graph.tail, graph.head, strict=True)
    ]
