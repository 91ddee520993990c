"""Solve a coarse relaxation in which each series-parallel piece is one elastic arc, and refine it.

A piece may take any length between the least and the greatest that its edits' cost can buy, and the agent
goes where it likes at vertices that have only walkable arcs. So the optimum is a lower bound. If the edits
behind it fail on the real graph, their surroundings are spelled out and the model is solved again.
"""

from collections.abc import Generator
from contextlib import closing
from typing import Any

from solver.engines import cp_sat, replay
from solver.engines.auto.pieces import Piece, contract, flattened, shrinks, stretches
from solver.engines.cp_sat.model import Slack
from solver.problem import Problem
from solver.search import Search, Steps

_LEAST_SHRINKAGE = 3


def steps(problem: Problem, search: Search, leads: list[list[int]]) -> Steps:
    """Ends with the bounds met, or as soon as the coarse model is not much smaller than the real one.

    Edits that fail go to `leads`, since a small change often mends them.
    """
    deciding = {
        u
        for u, walkable in zip(problem.tail, problem.walkable, strict=True)
        if not walkable and problem.ceiling[u] >= 0
    }
    kept: set[int] = set()
    while not search.finished:
        pieces, outside = contract(problem, deciding, kept)
        if _LEAST_SHRINKAGE * (len(pieces) + len(outside)) > len(problem.head):
            return
        model = _Model(problem)
        for e in outside:
            model.add_arc(e)
        for piece in pieces:
            model.add_piece(piece, search.cutoff)
            yield None
        plan = yield from model.solve(search, deciding)
        if plan is None:
            return
        present = replay.edited(problem, plan)
        stray = replay.failure(problem, present, replay.distances(problem, present))
        if stray is None:
            search.offer(plan)
            return
        leads.append(plan)
        yield None
        passed = [0, *(problem.head[e] for e in stray if problem.walkable[e])]
        fork = max(i for i, u in enumerate(passed) if u in problem.unavoidable)
        skeleton = {piece.tail for piece in pieces}
        ends = {v for e in plan for v in (problem.tail[e], problem.head[e])} - kept
        careless = (skeleton & {*passed[fork:]}) - deciding
        if not (ends or careless or (careless := {*passed} - deciding)):
            return
        kept |= ends
        deciding |= careless


class _Model:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.arcs: list[tuple[int, int, int, int, int | None, bool, int | None, bool]] = []
        self.edits: list[tuple[Any, object]] = []

    def add_arc(self, e: int) -> None:
        problem = self.problem
        weight = problem.weight[e]
        self.arcs.append(
            (
                e,
                problem.tail[e],
                problem.head[e],
                weight,
                weight,
                problem.present[e],
                problem.price[e],
                problem.walkable[e],
            )
        )
        self.edits.append((e, e))

    def add_piece(self, piece: Piece, cutoff: int) -> None:
        """A ladder of parallel arcs: deleting the lightest ones stretches it, and adding one shrinks it."""
        if not piece.halves:
            self.add_arc(piece.arc)
            return
        problem = self.problem
        ends = (len(problem.head), piece.tail, piece.head)
        walkable = problem.ceiling[piece.tail] >= 0
        longer = stretches(problem, piece, cutoff)
        for (paid, length, _), (cost, _, edits) in zip(longer, longer[1:], strict=False):
            self.arcs.append((*ends, length, None, True, cost - paid, False))
            self.edits.append(((piece, "longer"), edits))
        self.arcs.append((*ends, longer[-1][1], longer[0][1], True, None, walkable))
        self.edits.append((None, ()))
        shorter = shrinks(problem, piece, cutoff)[1:] if piece.shortcuts else []
        for cost, length, edits in shorter:
            self.arcs.append((*ends, problem.far, length, False, cost, False))
            self.edits.append(((piece, "shorter"), edits))

    def solve(self, search: Search, deciding: set[int]) -> Generator[bool | None, None, list[int] | None]:
        """The real edits behind the optimum; None if nothing is cheaper than the cutoff."""
        problem = self.problem
        order = sorted(range(len(self.arcs)), key=lambda i: self.arcs[i][0])
        _, tail, head, weight, least, present, price, walkable = map(
            list, zip(*(self.arcs[i] for i in order), strict=True)
        )
        vertices = sorted({*tail, *head})
        number = {v: i for i, v in enumerate(vertices)}
        coarse = Problem(
            size=len(vertices),
            tail=[number[v] for v in tail],
            head=[number[v] for v in head],
            weight=weight,
            present=present,
            price=price,
            walkable=walkable,
            p=problem.p,
            q=problem.q,
            reward=problem.reward,
            ordered=problem.ordered,
            nearest=[problem.nearest[v] for v in vertices],
            horizon=[problem.horizon[v] for v in vertices],
            ceiling=[problem.ceiling[v] for v in vertices],
            origin=order,
        )
        part = search.part(coarse)
        part.cutoff = min(part.cutoff, search.cutoff)
        slack = Slack(least, {i for v, i in number.items() if v not in deciding})
        with closing(cp_sat.steps(coarse, part, slack)) as solving:
            for step in solving:
                search.prove(part.lower_bound)
                yield step
        search.prove(search.cutoff if part.best is None else part.cutoff)
        if part.best is None:
            return None
        highest = dict(self.edits[order[e]] for e in part.best)
        return list({e for edits in highest.values() for e in flattened(edits)})
