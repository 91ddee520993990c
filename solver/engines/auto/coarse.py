"""Solve a coarse relaxation in which each series-parallel piece is one elastic arc, and refine it.

A piece may take any length between the least and the greatest that its edits' cost can buy, and the agent
goes where it likes at vertices that have only walkable arcs. So the optimum is a lower bound. If the edits
behind it fail on the real graph, their surroundings are spelled out and the model is solved again.
"""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

from solver.engines import cp_sat, replay
from solver.engines.auto.pieces import Piece, Pieces, flattened, shrinks, stretches
from solver.engines.branch.corridor import Corridor
from solver.engines.branch.temptation import Temptation
from solver.engines.cp_sat.model import ConstraintModel, Slack, Walker
from solver.engines.problem import Problem
from solver.engines.search import Routine, Search

_LEAST_SHRINKAGE = 3


def routine(problem: Problem, search: Search, leads: list[list[int]]) -> Routine:
    """Ends with the bounds met, or as soon as the coarse model is not much smaller than the real one.

    Edits that fail go to `leads`, since a small change often mends them.
    """
    deciding = {
        u
        for u, walkable in zip(problem.tail, problem.walkable, strict=True)
        if not walkable and problem.ceiling[u] >= 0
    }
    pieces = Pieces(problem, search.check)
    pieces.reveal(set(), deciding)
    floors = Temptation(problem, Corridor(problem), [True] * len(problem.head), {}).floors
    made: dict[tuple[Piece, tuple[int, ...]], list[_Arc]] = {}
    while not search.finished:
        outside, known = pieces.shortcuts[None], search.cutoff
        if _LEAST_SHRINKAGE * (len(pieces.largest) + len(outside)) > len(problem.head):
            return
        arcs = [_plain(problem, e) for e in outside]
        for piece in pieces.largest:
            if (key := (piece, tuple(pieces.shortcuts[piece]))) not in made:
                made[key] = list(_elastic(problem, piece, pieces.shortcuts[piece], known, search.check))
                yield None
            arcs += made[key]
        plan = yield from _solve(problem, search, arcs, pieces.deciding, known, floors)
        if plan is None:
            return
        present = replay.edited(problem, plan)
        stray = replay.failure(problem, present, replay.distances(problem, present))
        if stray is None:
            search.offer(plan)
            return
        leads.append(plan)
        yield None
        passed = {0, *(problem.head[e] for e in stray if problem.walkable[e])} - pieces.deciding
        ends = {v for e in plan for v in (problem.tail[e], problem.head[e])} - pieces.kept
        careless = passed & {piece.tail for piece in pieces.largest}
        if not (ends or careless or (careless := passed)):
            return
        pieces.reveal(ends, careless)


class _Arc(NamedTuple):
    """A coarse arc. Editing it stands for `edits`, which replace those lower on its `ladder`."""

    rank: int
    tail: int
    head: int
    weight: int
    least: int | None
    present: bool
    price: int | None
    walkable: bool
    ladder: object
    edits: Any


def _plain(problem: Problem, e: int) -> _Arc:
    marks = problem.present[e], problem.price[e], problem.walkable[e]
    return _Arc(e, problem.tail[e], problem.head[e], problem.weight[e], problem.weight[e], *marks, e, e)


def _elastic(
    problem: Problem, piece: Piece, shortcuts: list[int], cutoff: int, check: Callable[[], None]
) -> Iterator[_Arc]:
    """Parallel arcs: deleting the lightest ones stretches the piece, and adding one shrinks it."""
    if not piece.halves:
        yield _plain(problem, piece.arc)
        return
    ends = (len(problem.head), piece.tail, piece.head)
    longer = stretches(problem, piece, cutoff, check)
    for (paid, length, _), (cost, _, edits) in pairwise(longer):
        yield _Arc(*ends, length, None, True, cost - paid, False, (piece, "longer"), edits)
    yield _Arc(*ends, longer[-1][1], longer[0][1], True, None, problem.ceiling[piece.tail] >= 0, None, ())
    for cost, length, edits in shrinks(problem, piece, shortcuts, cutoff)[1:] if shortcuts else ():
        yield _Arc(*ends, problem.far, length, False, cost, False, (piece, "shorter"), edits)


def _solve(
    problem: Problem, search: Search, arcs: list[_Arc], deciding: set[int], known: int, floors: list[int]
) -> Generator[bool | None, None, list[int] | None]:
    """The real edits behind the coarse optimum; None if nothing is cheaper than the cutoff."""
    arcs.sort(key=lambda arc: arc.rank)
    vertices = sorted({v for arc in arcs for v in (arc.tail, arc.head)})
    number = {v: i for i, v in enumerate(vertices)}
    coarse = replace(
        problem,
        size=len(vertices),
        tail=[number[arc.tail] for arc in arcs],
        head=[number[arc.head] for arc in arcs],
        weight=[arc.weight for arc in arcs],
        present=[arc.present for arc in arcs],
        price=[arc.price for arc in arcs],
        walkable=[arc.walkable for arc in arcs],
        nearest=[problem.nearest[v] for v in vertices],
        horizon=[problem.horizon[v] for v in vertices],
        ceiling=[problem.ceiling[v] for v in vertices],
        origin=[],
    )
    slack = Slack([arc.least for arc in arcs], {i for v, i in number.items() if v not in deciding})

    def prove(bound: int) -> None:
        # The pieces' ladders end below the cutoff that they were made for.
        search.prove(min(bound, known))

    plan = yield from cp_sat.solve(
        ConstraintModel([Walker(coarse, floors=[floors[v] for v in vertices])], slack), prove, search
    )
    prove(known if plan is None else coarse.cost(plan))
    if plan is None or search.finished:
        return None
    highest = {arcs[e].ladder: arcs[e].edits for e in plan}
    return list({e for edits in highest.values() for e in flattened(edits)})
