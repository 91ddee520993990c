"""The dynamic program of the paper's main theorem, over a nice tree decomposition.

A *pass* keeps only the cheapest rows of each table, so it is quick, may find a plan, and proves that every
better plan costs at least as much as the cheapest row it dropped. Passes get more room until the bounds meet.

`decomposition` builds the trees, `program` has the recurrence, and `rows` stores its tables.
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
_LEADER_SHARE = 6
"""The decomposition that has proved the most gets this many times the work of another."""
_NEARLY_AS_NARROW = 2
"""The path decomposition goes first if it is at most this much wider than the tree."""
_WORK_ON_MESSAGE = 2_000_000
"""The most work for counting the path costs, which the message about memory names."""


@dataclass
class _Attempt:
    """The passes over one decomposition."""

    decomposition: Decomposition
    capacity: int = _FIRST_CAPACITY
    """The rows that a table of the next pass may have."""
    work: int = 0
    proved: int = 0
    """The bound from the last pass."""


def run(problem: Problem, search: Search) -> None:
    """Solve the problem with this engine."""
    search.follow(routine(problem, search))


def routine(problem: Problem, search: Search) -> Routine:
    """The engine as a routine. Several decompositions take turns."""
    search.describe("finding a tree decomposition")
    search.check()
    decompositions = _decompositions(problem, search)
    attempts = [_Attempt(decomposition) for decomposition in decompositions]
    program = Program(problem, search)
    while not search.finished:
        if not attempts:
            width = min(decomposition.width for decomposition in decompositions)
            raise GaveUp(_out_of_memory_message(problem, search, width))
        attempt = _next_attempt(attempts)
        store = Store(search, program.largest, attempt.capacity)
        try:
            yield from program.run(attempt.decomposition, store)
        except (OutOfMemory, MemoryError):
            attempts.remove(attempt)
        attempt.capacity *= _GROWTH
        attempt.work += store.work
        attempt.proved = store.proved


def _decompositions(problem: Problem, search: Search) -> list[Decomposition]:
    """Up to three different ones, the most promising first.

    The narrowest tree bounds the worst case, but a wider one that guesses fewer labels is often faster.
    """
    spend = allowance(math.inf, search.check)
    tree = decompose(problem, spend, tied_degree=2, greatest_degree=problem.size)
    hybrid = decompose(problem, spend, tied_degree=2, greatest_degree=2)
    path = decompose(problem, spend, tied_degree=0, greatest_degree=0)
    ranked = [path, tree, hybrid] if path.width <= tree.width + _NEARLY_AS_NARROW else [tree, hybrid, path]
    return [one for i, one in enumerate(ranked) if one not in ranked[:i]]


def _next_attempt(attempts: list[_Attempt]) -> _Attempt:
    """The one that is furthest behind its share of the work."""
    leader = max(attempts, key=lambda attempt: attempt.proved)

    def weighted_work(attempt: _Attempt) -> int:
        return attempt.work if attempt is leader else _LEADER_SHARE * attempt.work

    return min(attempts, key=weighted_work)


def _out_of_memory_message(problem: Problem, search: Search, width: int) -> str:
    leaving = [[(v, w) for _, v, w in arcs] for arcs in problem.leaving]
    low, high = count_path_costs(leaving, problem.goal, allowance(_WORK_ON_MESSAGE, search.check))
    path_costs = f"{low:,}" if low == high else f"at least {low:,}"
    return (
        f"the treewidth engine reached its memory cap of {bytes_in_words(search.context.memory_limit)}: "
        f"after reductions the decomposition has width {width:,} and |L| is {path_costs}"
    )
