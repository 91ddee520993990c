"""Branch and bound: on the agent's walk, then on its lures, then on the arcs to edit.

The bound packs paths that would tempt the agent off the walk, and minimum cuts through them give plans.
"""

import heapq
from collections.abc import Generator
from dataclasses import dataclass, field

from solver.engines.branch.corridor import Corridor
from solver.engines.branch.draft import Draft
from solver.engines.branch.packing import Core, claimed, pack_lightest, unclaimed
from solver.engines.branch.polishing import Polisher
from solver.engines.branch.temptation import Temptation
from solver.engines.branch.tree import Tree
from solver.engines.problem import Problem
from solver.engines.search import Routine, Search
from solver.errors import GaveUp

_BYTES_FOR_A_CORRIDOR = 300
_MOST_WORK = 4


def run(problem: Problem, search: Search) -> None:
    search.follow(routine(problem, search))


@dataclass(order=True, slots=True)
class _Open:
    """A corridor that may still hold a better plan. `nodes` and `stride` describe its last search."""

    bound: int
    nodes: int
    rank: int
    route: tuple[int, ...] = field(compare=False)
    stride: int = field(default=0, compare=False)


def routine(problem: Problem, search: Search) -> Routine:
    """Always works on the corridor with the lowest bound, which is then a bound on every plan."""
    frontier = [_Open(0, 0, 0, ())]
    polisher = Polisher(problem, search)
    tree = Tree(problem, search, polisher)
    search.ledger.betas.add(problem.beta)
    while frontier and frontier[0].bound < search.cutoff:
        search.prove(frontier[0].bound)
        search.describe(f"{len(frontier):,} sets of walks are open")
        entry = heapq.heappop(frontier)
        if len(frontier) * (_BYTES_FOR_A_CORRIDOR + 8 * len(entry.route)) > search.ledger.memory_limit // 2:
            raise GaveUp(f"the open walks need more than {search.ledger.memory_limit / 1e9:g} GB of memory")
        corridor = Corridor(problem, entry.route)
        bound, draft, temptation, cores = _pack(problem, search, corridor, [])
        if bound < search.cutoff:
            if not (entry.route and any(stretch.leaky for stretch in corridor.stretches)):
                cores = polisher.cut(temptation, draft, cores, search.cutoff)
                doubtful = temptation.gains or problem.betas
                if doubtful and not entry.nodes and draft.cost + claimed(cores) < search.cutoff:
                    polisher.guess(corridor, draft)
            cores = polisher.extend(temptation, draft, cores, search.cutoff)
            cores = polisher.repack(temptation, draft, cores, search.cutoff)
            bound = draft.cost + claimed(cores)
        if not entry.route:
            search.prove(bound)
        yield None
        if (
            not entry.nodes
            and bound <= entry.bound
            and (children := (yield from _split(polisher, corridor, cores, entry.bound)))
        ):
            for child in children:
                if child.bound < search.cutoff:
                    heapq.heappush(frontier, child)
            continue
        if bound > entry.bound:
            entry.bound = bound
        elif entry.bound < search.cutoff:
            yield from tree.explore(corridor, cores, entry.bound + entry.stride)
            # With varied prices, a bound can creep up in steps that each repeat the same search.
            entry.stride = 2 * entry.stride + 1 if tree.nodes < 2 * entry.nodes else entry.stride // 2
            entry.bound, entry.nodes = tree.bound, tree.nodes
        if entry.bound < search.cutoff:
            heapq.heappush(frontier, entry)


def _split(
    polisher: Polisher, corridor: Corridor, cores: list[Core], bound: int
) -> Generator[None, None, list[_Open]]:
    """Narrower corridors that together make up this one; none if searching it whole looks quicker."""
    problem, search = polisher.problem, polisher.search
    for stretch in sorted(corridor.stretches, key=lambda stretch: (not stretch.leaky, -stretch.first)):
        children, work = [], 0.0
        for fork in stretch.forks:
            route = (*corridor.route, fork)
            child, draft, temptation, packed = _pack(problem, search, Corridor(problem, route), cores)
            if child < search.cutoff:
                child = max(
                    bound, draft.cost + claimed(polisher.extend(temptation, draft, packed, search.cutoff))
                )
            children.append(_Open(child, 0, -len(route), route))
            # Each edit's worth of bound that is gained saves most of the search.
            work += child < search.cutoff and 3.0 ** -min(9, (child - bound) / problem.least_price)
            yield None
            if work > _MOST_WORK and not stretch.leaky:
                break
        else:
            return children
    return []


def _pack(
    problem: Problem, search: Search, corridor: Corridor, cores: list[Core]
) -> tuple[int, Draft, Temptation, list[Core]]:
    """A bound for the corridor, from the cores of a wider one and as many more as fit."""
    search.check(0)
    draft = Draft(problem, corridor.forced)
    temptation = Temptation(problem, corridor, draft.usable, {})
    if not temptation.possible:
        return problem.dear, draft, temptation, []
    enough = search.cutoff - draft.cost - claimed(cores)
    cores = cores + pack_lightest(temptation, unclaimed(draft.room, cores), enough, search.check)
    return draft.cost + claimed(cores), draft, temptation, cores
