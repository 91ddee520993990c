"""Branch and bound: on the agent's walk, then on its lures, then on the arcs to edit.

Fix the agent's walk. A path that leaves it, and looks cheaper than the walk's own arc, *tempts*, and every
plan must cut it. Such paths that share no editable arc each need an edit of their own, so packing them gives
a lower bound. A minimum cut through all of them is a plan to try.

There are too many walks to list, so the bound is worked out for a whole set of them, a *corridor*. This
module keeps a queue of open corridors, which together hold the walk of every plan that could beat the best.
So their lowest bound is a bound on every plan. It takes the lowest, and splits it or searches it.

To read on: `corridor`, then `temptation` for which paths must be cut, `packing` and `cuts` for the bound and
the plans, and `tree` for the search within one corridor. A packed path is called a *core*.
"""

import heapq
from collections.abc import Generator
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.engines.branch.corridor import Corridor
from solver.engines.branch.packing import Core, claimed, pack_lightest, unclaimed
from solver.engines.branch.partial_plan import PartialPlan
from solver.engines.branch.polishing import Polisher
from solver.engines.branch.temptation import Temptation
from solver.engines.branch.tree import Tree
from solver.engines.problem import Problem
from solver.engines.search import Routine, Search
from solver.errors import GaveUp

_BYTES_PER_CORRIDOR = 300
_BYTES_PER_ARC = 8

_MOST_SPLIT_EFFORT = 4
"""A corridor is split only if its parts look at most this many times as hard to search as the whole."""
_SAVING_PER_EDIT = 3.0
"""The factor by which a search is guessed to shrink for each edit's worth of bound that is gained."""
_MOST_EDITS_COUNTED = 9


@dataclass(order=True, slots=True)
class _OpenCorridor:
    """A corridor that may still hold a better plan. The least in this order is worked on next."""

    bound: int
    nodes: int
    """The size of its last search; 0 if it has had none."""
    breadth: int
    """Minus the number of its required arcs, so that the narrowest goes first."""
    required: tuple[int, ...] = field(compare=False)
    stride: int = field(default=0, compare=False)
    """How far above the bound its next search aims."""


class _Packing(NamedTuple):
    """Tempting paths for a corridor, the bound that they give, and what they were found with."""

    bound: int
    partial: PartialPlan
    temptation: Temptation
    cores: list[Core]


def run(problem: Problem, search: Search) -> None:
    """Solve the problem with this engine."""
    search.follow(routine(problem, search))


def routine(problem: Problem, search: Search) -> Routine:
    """The engine as a routine."""
    queue = [_OpenCorridor(bound=0, nodes=0, breadth=0, required=())]
    polisher = Polisher(problem, search)
    tree = Tree(problem, search, polisher)
    search.context.betas.add(problem.beta)
    while queue and queue[0].bound < search.cutoff:
        search.prove(queue[0].bound)
        search.describe(f"{len(queue):,} sets of walks are open")
        entry = heapq.heappop(queue)
        _check_memory(search, len(queue), len(entry.required))
        corridor = Corridor(problem, entry.required)
        bound, cores = _polished_bound(polisher, corridor, first_visit=not entry.nodes)
        if not entry.required:
            search.prove(bound)
        yield None

        successors = []
        if bound > entry.bound:
            entry.bound = bound
        else:
            if not entry.nodes:
                successors = yield from _split(polisher, corridor, cores, entry.bound)
            if not successors and entry.bound < search.cutoff:
                yield from _explore(tree, entry, corridor, cores)
        for successor in successors or [entry]:
            if successor.bound < search.cutoff:
                heapq.heappush(queue, successor)


def _check_memory(search: Search, corridors: int, arcs_each: int) -> None:
    limit = search.context.memory_limit
    if corridors * (_BYTES_PER_CORRIDOR + _BYTES_PER_ARC * arcs_each) > limit // 2:
        raise GaveUp(f"the open walks need more than {limit / 1e9:g} GB of memory")


def _polished_bound(polisher: Polisher, corridor: Corridor, first_visit: bool) -> tuple[int, list[Core]]:
    """The best bound for a corridor short of searching it, and its cores. Plans are tried on the way."""
    problem = polisher.problem
    search = polisher.search
    bound, partial, temptation, cores = _pack(problem, search, corridor, [])
    if bound >= search.cutoff:
        return bound, cores
    # A cut closes only the exits at the stops, so it seldom works where the agent can leave between them.
    if not corridor.required or not any(stretch.has_exit for stretch in corridor.stretches):
        cores = polisher.cut(temptation, partial, cores, search.cutoff)
        too_hopeful = bool(temptation.gains) or problem.betas is not None
        if too_hopeful and first_visit and partial.cost + claimed(cores) < search.cutoff:
            polisher.cut_without_lures(corridor, partial)
    cores = polisher.extend(temptation, partial, cores, search.cutoff)
    cores = polisher.repack(temptation, partial, cores, search.cutoff)
    return partial.cost + claimed(cores), cores


def _explore(tree: Tree, entry: _OpenCorridor, corridor: Corridor, cores: list[Core]) -> Routine:
    """Search the corridor for plans that cost little more than its bound, and so raise that bound."""
    yield from tree.explore(corridor, cores, entry.bound + entry.stride)
    # With varied prices, a bound can creep up in steps that each repeat the same search.
    if tree.nodes < 2 * entry.nodes:
        entry.stride = 2 * entry.stride + 1
    else:
        entry.stride //= 2
    entry.bound = tree.bound
    entry.nodes = tree.nodes


def _split(
    polisher: Polisher, corridor: Corridor, cores: list[Core], bound: int
) -> Generator[None, None, list[_OpenCorridor]]:
    """Narrower corridors that together make up this one; none if searching it whole looks quicker.

    A stretch with an exit is split whatever that costs, since the bound cannot see the exit until then.
    """
    problem = polisher.problem
    search = polisher.search
    for stretch in sorted(corridor.stretches, key=lambda stretch: (not stretch.has_exit, -stretch.first)):
        children = []
        effort = 0.0
        for fork in stretch.forks:
            required = (*corridor.required, fork)
            child_bound, partial, temptation, packed = _pack(
                problem, search, Corridor(problem, required), cores
            )
            if child_bound < search.cutoff:
                packed = polisher.extend(temptation, partial, packed, search.cutoff)
                child_bound = max(bound, partial.cost + claimed(packed))
            children.append(_OpenCorridor(child_bound, nodes=0, breadth=-len(required), required=required))
            if child_bound < search.cutoff:
                edits_gained = (child_bound - bound) / problem.least_price
                effort += _SAVING_PER_EDIT ** -min(_MOST_EDITS_COUNTED, edits_gained)
            yield None
            if effort > _MOST_SPLIT_EFFORT and not stretch.has_exit:
                break
        else:
            return children
    return []


def _pack(problem: Problem, search: Search, corridor: Corridor, cores: list[Core]) -> _Packing:
    """A quick bound for the corridor, from the cores of a wider one and as many more as fit."""
    search.check(0)
    partial = PartialPlan(problem, corridor.forced)
    temptation = Temptation(problem, corridor, partial.usable, {})
    if not temptation.possible:
        return _Packing(problem.infinite_cost, partial, temptation, [])
    enough = search.cutoff - partial.cost - claimed(cores)
    cores = cores + pack_lightest(temptation, unclaimed(partial.capacity, cores), enough, search.check)
    return _Packing(partial.cost + claimed(cores), partial, temptation, cores)
