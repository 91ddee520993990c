"""Split a problem at the vertices that every path passes.

Within a stage, all perceived costs shift alike with the distance from its end, so only the reward ties the
stages together. Their optima add up to a lower bound, and their plans to a plan unless the agent abandons.
"""

from collections.abc import Callable
from contextlib import closing
from itertools import islice, pairwise

from solver.engines import replay
from solver.engines.problem import Problem
from solver.engines.search import Routine, Search

_FIRST_LOOK = 200


def stages(problem: Problem) -> list[range]:
    """The tails of each stage that may need edits; none if splitting would gain little."""
    joints, reach = [], 0
    for u, arcs in enumerate(problem.leaving):
        if u == reach:
            joints.append(u)
        for _, v, _ in arcs:
            if v > reach:
                reach = v
    troubled = bytearray(problem.size)
    for u, walkable, present in zip(problem.tail, problem.walkable, problem.present, strict=True):
        if not (walkable and present):
            troubled[u] = True
    found = [range(first, last) for first, last in pairwise(joints) if any(troubled[first:last])]
    return found if 0 < max(map(len, found), default=0) < 0.75 * problem.size else []


def routine(
    problem: Problem, search: Search, spans: list[range], engine: Callable[[Problem, Search], Routine]
) -> Routine:
    """Look briefly at every stage, so that there is a bound and a plan early; then finish them in turn."""
    parts = []
    bound = 0
    for span in spans:
        stage = _stage(problem, span)
        part = search.part(stage)
        failing = replay.failing_beta(stage, stage.present, replay.distances(stage, stage.present))
        if failing is not None:
            search.ledger.betas.add(failing)
            parts.append(part)
            part.prove(stage.least_price)
            with closing(engine(stage, part)) as running:
                yield from islice(running, _FIRST_LOOK)
            bound += _bound(problem, part)
            search.prove(bound)
        yield None
    _combine(problem, search, parts)
    for part in sorted((part for part in parts if not part.finished), key=lambda part: part.problem.size):
        others, cutoff = bound - _bound(problem, part), part.cutoff
        with closing(engine(part.problem, part)) as running:
            for pause in running:
                search.prove(others + _bound(problem, part))
                if part.cutoff < cutoff:
                    cutoff = part.cutoff
                    _combine(problem, search, parts)
                yield pause
        bound = others + _bound(problem, part)
        search.prove(bound)
        _combine(problem, search, parts)


def _bound(problem: Problem, part: Search) -> int:
    return problem.dear if part.finished and part.best is None else part.lower_bound


def _combine(problem: Problem, search: Search, parts: list[Search]) -> None:
    if all(part.best is not None for part in parts):
        plan = [part.problem.origin[e] for part in parts for e in part.best or ()]
        if problem.cost(plan) < search.cutoff and replay.works(problem, replay.edited(problem, plan)):
            search.offer(plan)


def _stage(problem: Problem, span: range) -> Problem:
    """The stage on its own, as if its end were as near to the goal as it can be."""
    first, last = span.start, span.stop
    arcs = sorted(e for u in span for e in problem.out[u])
    base = problem.nearest[last]
    vertices = range(first, last + 1)
    return problem.excerpt(
        arcs,
        vertices,
        tail=[problem.tail[e] - first for e in arcs],
        head=[problem.head[e] - first for e in arcs],
        reward=None if problem.reward is None else problem.reward - base,
        limit=problem.limit - problem.p * base,
        nearest=[problem.nearest[v] - base for v in vertices],
        horizon=[problem.horizon[v] - base for v in vertices],
        ceiling=[max(-1, z - problem.p * base) for z in problem.ceiling[first:last]] + [0],
    )
