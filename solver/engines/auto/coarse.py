"""Solve a coarse relaxation in which each series-parallel piece is one elastic arc, and refine it.

A piece may take any length between the least and the greatest that its edits' cost can buy, and the agent
goes where it likes, except at the *deciding* vertices. At first those are the ones with an unwalkable arc.
Every real plan is a coarse one too, so the coarse optimum is a lower bound. If the edits behind it fail on
the real graph, their surroundings are spelled out and the model is solved again.
"""

from collections.abc import Generator, Hashable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from solver.engines import cp_sat, replay
from solver.engines.auto.lengths import NestedArcs, Stretcher, flattened, shrinking_front
from solver.engines.auto.local_search import Seeds
from solver.engines.auto.pieces import Piece, Pieces
from solver.engines.branch.corridor import Corridor
from solver.engines.branch.temptation import Temptation
from solver.engines.cp_sat.model import ConstraintModel, ModelledAgent, ModelRelaxation
from solver.engines.problem import Problem
from solver.engines.search import Routine, Search

_LEAST_SHRINKAGE = 3
"""The coarse model is used only while it has this many times fewer arcs than the real one."""


@dataclass(slots=True, kw_only=True)
class _CoarseArc:
    """An arc of the coarse problem."""

    tie_rank: int
    tail: int
    head: int
    weight: int
    least_weight: int | None
    """See `ModelRelaxation`."""
    present: bool = True
    price: int | None = None
    walkable: bool = False
    edits: NestedArcs = ()
    """The real edits that toggling this arc stands for."""
    front: Hashable = None
    """Of the toggled arcs that come from one front, only the last one's edits are made."""


def routine(problem: Problem, search: Search, seeds: Seeds) -> Routine:
    """Solve and refine until the bounds meet, or the coarse model is not much smaller than the real one.

    Edits that fail become `seeds`, since a small change often mends them.
    """
    deciding = {
        u
        for u, walkable in zip(problem.tail, problem.walkable, strict=True)
        if not walkable and problem.ceiling[u] >= 0
    }
    pieces = Pieces(problem, search.check)
    pieces.reveal(set(), deciding)
    floors = Temptation(problem, Corridor(problem), [True] * len(problem.head), {}).floors
    stretcher = Stretcher(problem, search.check)
    elastic_arcs: dict[tuple[Piece, tuple[int, ...]], list[_CoarseArc]] = {}
    while not search.finished:
        cutoff = search.cutoff
        outside_pieces = pieces.shortcuts[None]
        if _LEAST_SHRINKAGE * (len(pieces.largest) + len(outside_pieces)) > len(problem.head):
            return
        arcs = [_real_arc(problem, e) for e in outside_pieces]
        for piece in pieces.largest:
            shortcuts = pieces.shortcuts[piece]
            key = (piece, tuple(shortcuts))
            if key not in elastic_arcs:
                elastic_arcs[key] = list(_elastic_arc(problem, piece, shortcuts, cutoff, stretcher))
                yield None
            arcs += elastic_arcs[key]
        plan = yield from _solve(problem, search, arcs, pieces.deciding, cutoff, floors)
        if plan is None:
            return
        present = replay.edited(problem, plan)
        failing_walk = replay.failing_walk(problem, present, replay.distances(problem, present))
        if failing_walk is None:
            search.offer(plan)
            return
        seeds.append(plan)
        yield None
        if not _refine(problem, pieces, plan, failing_walk):
            return


def _refine(problem: Problem, pieces: Pieces, plan: list[int], failing_walk: list[int]) -> bool:
    """Spell out the edited arcs, and the choices on the walk that failed. False if nothing is left to add."""
    edited_ends = {v for e in plan for v in (problem.tail[e], problem.head[e])} - pieces.kept
    visited = {problem.start, *(problem.head[e] for e in failing_walk if problem.walkable[e])}
    unmodelled = visited - pieces.deciding
    deciding = unmodelled & {piece.tail for piece in pieces.largest}
    if not edited_ends and not deciding:
        # Only as a last resort are the choices inside the pieces modelled.
        deciding = unmodelled
        if not deciding:
            return False
    pieces.reveal(edited_ends, deciding)
    return True


def _real_arc(problem: Problem, e: int) -> _CoarseArc:
    """An arc of the real graph, as it is."""
    return _CoarseArc(
        tie_rank=e,
        tail=problem.tail[e],
        head=problem.head[e],
        weight=problem.weight[e],
        least_weight=problem.weight[e],
        present=problem.present[e],
        price=problem.price[e],
        walkable=problem.walkable[e],
        edits=e,
        front=e,
    )


def _elastic_arc(
    problem: Problem, piece: Piece, shortcuts: list[int], cutoff: int, stretcher: Stretcher
) -> Iterator[_CoarseArc]:
    """The piece as parallel arcs: deleting the lightest ones stretches it, and adding one shrinks it."""
    if not piece.halves:
        yield _real_arc(problem, piece.arc)
        return
    arc = partial(_CoarseArc, tie_rank=len(problem.head), tail=piece.tail, head=piece.head)
    longer = stretcher.front(piece, cutoff)
    for (paid, length, _), (cost, _, edits) in pairwise(longer):
        yield arc(weight=length, least_weight=None, price=cost - paid, edits=edits, front=(piece, "longer"))
    _, unedited_length, _ = longer[0]
    _, greatest_length, _ = longer[-1]
    yield arc(weight=greatest_length, least_weight=unedited_length, walkable=problem.ceiling[piece.tail] >= 0)
    if not shortcuts:
        return
    for cost, length, edits in shrinking_front(problem, piece, shortcuts, cutoff)[1:]:
        yield arc(
            weight=problem.infinite_distance,
            least_weight=length,
            present=False,
            price=cost,
            edits=edits,
            front=(piece, "shorter"),
        )


def _solve(
    problem: Problem,
    search: Search,
    arcs: list[_CoarseArc],
    deciding: set[int],
    cutoff: int,
    floors: list[int],
) -> Generator[bool | None, None, list[int] | None]:
    """The real edits behind the coarse optimum; None if nothing is cheaper than the cutoff."""
    arcs.sort(key=lambda arc: arc.tie_rank)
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
        least_distance=[problem.least_distance[v] for v in vertices],
        horizon=[problem.horizon[v] for v in vertices],
        ceiling=[problem.ceiling[v] for v in vertices],
        origin=[],
    )
    relaxation = ModelRelaxation(
        least_weight=[arc.least_weight for arc in arcs],
        free_choice={number[v] for v in vertices if v not in deciding},
    )
    model = ConstraintModel([ModelledAgent(coarse, floors=[floors[v] for v in vertices])], relaxation)

    def prove(bound: int) -> None:
        # The pieces' fronts end below the cutoff that they were made for.
        search.prove(min(bound, cutoff))

    plan = yield from cp_sat.solve(model, prove, search)
    if plan is None:
        prove(cutoff)
        return None
    prove(coarse.cost(plan))
    if search.finished:
        return None
    last_of_each_front = {arcs[e].front: arcs[e].edits for e in plan}
    return list({e for edits in last_of_each_front.values() for e in flattened(edits)})
