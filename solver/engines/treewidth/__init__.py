"""The dynamic program of the paper's main theorem, over a nice tree decomposition.

A pass keeps only the cheapest rows of each table, so it is quick, may find a plan, and proves that every
better plan costs at least as much as the cheapest row it dropped. Passes get more room until the bounds meet.
"""

import math
from dataclasses import dataclass

from solver.engines.common import bytes_in_words
from solver.engines.problem import Problem
from solver.engines.search import Routine, Search
from solver.engines.treewidth.decomposition import Decomposition, decompose
from solver.engines.treewidth.program import Program
from solver.engines.treewidth.rows import OutOfMemory, Store
from solver.errors import GaveUp
from solver.parameters.effort import allowance
from solver.parameters.path_costs import count_path_costs

_FIRST_CAPACITY = 256
_GROWTH = 6
_LEAD = 6
_NEARLY_AS_NARROW = 2
_WORK_ON_MESSAGE = 2_000_000


@dataclass
class _Attempt:
    decomposition: Decomposition
    capacity: int
    work: int = 0
    proved: int = 0


def run(problem: Problem, search: Search) -> None:
    search.follow(routine(problem, search))


def routine(problem: Problem, search: Search) -> Routine:
    search.describe("finding a tree decomposition")
    search.check()
    spend = allowance(math.inf, search.check)
    # The narrowest tree bounds the worst case. A wider one that guesses fewer labels is often faster, so they
    # take turns, and the one that has proved the most gets a larger share of the work.
    tree, hybrid, path = (decompose(problem, spend, *shape) for shape in ((2, problem.size), (2, 2), (0, 0)))
    shapes = [path, tree, hybrid] if path.width <= tree.width + _NEARLY_AS_NARROW else [tree, hybrid, path]
    attempts = [_Attempt(shape, _FIRST_CAPACITY) for i, shape in enumerate(shapes) if shape not in shapes[:i]]
    program = Program(problem, search)
    while not search.finished:
        if not attempts:
            raise GaveUp(_out_of_memory(problem, search, min(shape.width for shape in shapes)))
        leader = max(attempts, key=lambda attempt: attempt.proved)
        attempt = min(attempts, key=lambda attempt: attempt.work * (1 if attempt is leader else _LEAD))
        store = Store(search, program.largest, attempt.capacity)
        try:
            yield from program.run(attempt.decomposition, store)
        except (OutOfMemory, MemoryError):
            attempts.remove(attempt)
        attempt.capacity *= _GROWTH
        attempt.work += store.work
        attempt.proved = store.proved


def _out_of_memory(problem: Problem, search: Search, width: int) -> str:
    leaving = [[(problem.head[e], problem.weight[e]) for e in arcs] for arcs in problem.out]
    low, high = count_path_costs(leaving, problem.goal, allowance(_WORK_ON_MESSAGE, search.check))
    return (
        f"the treewidth engine reached its memory cap of {bytes_in_words(search.ledger.memory_limit)}: after "
        f"reductions the decomposition has width {width:,} "
        f"and |L| is {'' if low == high else 'at least '}{low:,}"
    )
