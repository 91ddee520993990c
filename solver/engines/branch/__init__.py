"""Branch and bound: first on the agent's walk, from the goal backwards, then on the arcs to edit.

The bound packs paths that would tempt the agent off the walk; a minimum cut through them gives plans.
"""

import heapq
from collections.abc import Generator
from dataclasses import dataclass, field

from solver.engines import replay
from solver.engines.branch.course import Course
from solver.engines.branch.cuts import minimum_cut
from solver.engines.branch.draft import Draft
from solver.engines.branch.temptation import Core, Temptation
from solver.engines.branch.tree import Tree
from solver.errors import GaveUp
from solver.problem import Problem
from solver.search import Search, Steps

_BYTES_FOR_A_COURSE = 300


def run(problem: Problem, search: Search) -> None:
    search.follow(steps(problem, search))


@dataclass(order=True, slots=True)
class _Open:
    """A course that may still hold a better plan. `nodes` and `stride` describe its last search."""

    bound: int
    nodes: int
    rank: int
    ending: tuple[int, ...] = field(compare=False)
    stride: int = field(default=0, compare=False)


def steps(problem: Problem, search: Search) -> Steps:
    frontier = [_Open(0, 0, 0, ())]
    stored = 0
    while frontier and frontier[0].bound < search.cutoff:
        search.prove(frontier[0].bound)
        search.describe(f"{len(frontier):,} sets of walks are open")
        entry = heapq.heappop(frontier)
        course = Course(problem, entry.ending)
        if course.forks:
            for fork in course.forks:
                child = Course(problem, (*course.ending, fork))
                bound = max(entry.bound, _pack(search, child)[0])
                if bound < search.cutoff:
                    heapq.heappush(frontier, _Open(bound, 0, -len(child.ending), child.ending))
                    stored += _BYTES_FOR_A_COURSE + 8 * len(child.ending)
                yield
        elif (yield from _deepen(search, course, entry)):
            heapq.heappush(frontier, entry)
        if stored > search.memory_limit // 2:
            raise GaveUp(f"the open walks need more than {search.memory_limit / 1e9:g} GB of memory")


def _pack(search: Search, course: Course) -> tuple[int, Draft, Temptation, list[Core]]:
    problem = search.problem
    draft = Draft(problem, course.forced)
    temptation = Temptation(problem, course, draft.usable)
    if not temptation.affordable:
        return problem.dear, draft, temptation, []
    cores = temptation.pack(list(draft.room), search.cutoff - draft.cost, search.check)
    return draft.cost + _claimed(cores), draft, temptation, cores


def _deepen(search: Search, course: Course, entry: _Open) -> Generator[None, None, bool]:
    """Raise the bound of a single walk. True if it may still hold a better plan."""
    bound, draft, temptation, cores = _pack(search, course)
    if bound < search.cutoff and (cut := minimum_cut(temptation, draft.room, cores, search.check)):
        arcs, flow = cut
        if replay.works(search.problem, replay.edited(search.problem, draft.edits + arcs)):
            search.offer(draft.edits + arcs)
        if bound < search.cutoff:
            cores = max(cores, _repack(search, temptation, draft, flow), key=_claimed)
            bound = draft.cost + _claimed(cores)
    yield
    if bound > entry.bound:
        entry.bound = bound
    elif entry.bound < search.cutoff:
        tree = Tree(search, course, entry.bound + entry.stride)
        yield from tree.explore(cores)
        # With varied prices, a bound can creep up in steps that each repeat the same search.
        entry.stride = 2 * entry.stride + 1 if tree.nodes < 2 * entry.nodes else entry.stride // 2
        entry.bound, entry.nodes = tree.bound, tree.nodes
    return entry.bound < search.cutoff


def _repack(search: Search, temptation: Temptation, draft: Draft, flow: list[int]) -> list[Core]:
    """Pack along a maximum flow first, which undoes the greedy packing's bad choices."""
    unused = list(flow)
    cores = temptation.pack(unused, search.cutoff, search.check)
    room = [whole - used + left for whole, used, left in zip(draft.room, flow, unused, strict=True)]
    return cores + temptation.pack(room, search.cutoff, search.check)


def _claimed(cores: list[Core]) -> int:
    return sum(share for share, _ in cores)
