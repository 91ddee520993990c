"""Split a problem at the vertices that every path passes. A *stage* is the part between two of them.

Within a stage, all perceived costs shift alike with the distance from its end, so only the reward ties the
stages together. Their optima add up to a lower bound, and their plans to a plan unless the agent abandons.
"""

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from itertools import islice, pairwise

from solver.engines import replay
from solver.engines.problem import Problem
from solver.engines.search import Routine, Search

_FIRST_LOOK = 200
"""How many steps of its routine each stage gets before any is finished."""
_LARGEST_SHARE = 0.75
"""Splitting gains little if one stage has this share of the vertices."""


def stages(problem: Problem) -> list[range]:
    """The tails of each stage that may need edits; none if splitting would gain little."""
    may_need_edits = bytearray(problem.size)
    for u, walkable, present in zip(problem.tail, problem.walkable, problem.present, strict=True):
        if not (walkable and present):
            may_need_edits[u] = True
    bounds = pairwise(_cut_vertices(problem))
    spans = [range(first, last) for first, last in bounds if any(may_need_edits[first:last])]
    if any(len(span) >= _LARGEST_SHARE * problem.size for span in spans):
        return []
    return spans


def routine(
    problem: Problem, search: Search, spans: list[range], engine: Callable[[Problem, Search], Routine]
) -> Routine:
    """Look briefly at every stage, so that there is a bound and a plan early; then finish them in turn."""
    parts = []
    bound = 0
    for span in spans:
        stage = _stage(problem, span)
        failing = replay.failing_beta(stage, stage.present)
        if failing is not None:
            search.context.betas.add(failing)
            part = search.subsearch(stage)
            parts.append(part)
            part.prove(stage.least_price)
            with closing(engine(stage, part)) as running:
                yield from islice(running, _FIRST_LOOK)
            bound += part.bound_or(problem.infinite_cost)
            search.prove(bound)
        yield None
    _offer_combined(problem, search, parts)

    unfinished = [part for part in parts if not part.finished]
    for part in sorted(unfinished, key=lambda part: part.problem.size):
        bound_of_others = bound - part.bound_or(problem.infinite_cost)
        cutoff = part.cutoff
        with closing(engine(part.problem, part)) as running:
            for pause in running:
                search.prove(bound_of_others + part.bound_or(problem.infinite_cost))
                if part.cutoff < cutoff:
                    cutoff = part.cutoff
                    _offer_combined(problem, search, parts)
                yield pause
        bound = bound_of_others + part.bound_or(problem.infinite_cost)
        search.prove(bound)
        _offer_combined(problem, search, parts)


def _cut_vertices(problem: Problem) -> list[int]:
    """The vertices that every path passes, the start and the goal included."""
    found = []
    furthest_head = problem.start
    for u, arcs in enumerate(problem.leaving):
        if u == furthest_head:
            found.append(u)
        for _, v, _ in arcs:
            if v > furthest_head:
                furthest_head = v
    return found


def _offer_combined(problem: Problem, search: Search, parts: list[Search]) -> None:
    """Offer the stages' best plans together, if each has one and they work as a whole."""
    plan: list[int] = []
    for part in parts:
        if part.best is None:
            return
        plan += (part.problem.origin[e] for e in part.best)
    if problem.cost(plan) < search.cutoff and replay.works(problem, replay.edited(problem, plan)):
        search.offer(plan)


def _stage(problem: Problem, span: range) -> Problem:
    """The stage on its own, as if its end were as near to the goal as it can be."""
    first, last = span.start, span.stop
    arcs = sorted(e for u in span for e in problem.out[u])
    vertices = range(first, last + 1)
    rest = problem.least_distance[last]
    perceived_rest = problem.rule.perceived(weight=0, rest=rest)
    ceilings = [max(-1, problem.ceiling[u] - perceived_rest) for u in span]
    return problem.subproblem(
        arcs,
        vertices,
        tail=[problem.tail[e] - first for e in arcs],
        head=[problem.head[e] - first for e in arcs],
        reward=None if problem.reward is None else problem.reward - rest,
        rule=replace(problem.rule, limit=problem.limit - perceived_rest),
        least_distance=[problem.least_distance[v] - rest for v in vertices],
        horizon=[problem.horizon[v] - rest for v in vertices],
        ceiling=[*ceilings, 0],
    )
