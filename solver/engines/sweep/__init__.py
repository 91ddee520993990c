"""A sweep from the goal to the start that keeps every distinct state of its frontier. It suits narrow graphs.

Each pass allows edits up to some cost. It finds the cheapest plan within that, or proves that there is none.
"""

from solver.engines.frontier import frontier_order
from solver.engines.problem import Problem
from solver.engines.search import Routine, Search
from solver.engines.sweep.beam import Beam
from solver.engines.sweep.table import WIDEST, StateTable
from solver.errors import GaveUp

_WORTH_A_BEAM = 10_000
_THINNING = 40
_SLOW_GROWTH, _FAST_GROWTH = 2.5, 6


def run(problem: Problem, search: Search) -> None:
    if (order := frontier_order(problem, WIDEST)) is None:
        raise GaveUp(f"the graph is too wide for the sweep: its frontier passes {WIDEST} vertices")
    search.follow(routine(problem, search, order))


def routine(problem: Problem, search: Search, order: list[int]) -> Routine:
    stride = peak = 0
    while not search.finished:
        cap = search.lower_bound + stride
        if peak > _WORTH_A_BEAM:
            # The next pass is many times the work of the last, and a thinned one often finds its plan.
            beam = Beam(problem, peak // _THINNING)
            yield from _sweep(StateTable(problem, cap, search.ledger.memory_limit, beam), search, order)
        table = StateTable(problem, cap, search.ledger.memory_limit)
        yield from _sweep(table, search, order)
        # Where one more edit hardly adds states, a pass for each cost would repeat the same work.
        if table.peak < _SLOW_GROWTH * peak:
            stride = 4 * stride + 3
        elif table.peak > _FAST_GROWTH * peak:
            stride //= 2
        peak = table.peak


def _sweep(table: StateTable, search: Search, order: list[int]) -> Routine:
    for done, u in enumerate(order[1:]):
        table.cap = min(table.cap, search.cutoff - 1)
        if not len(table) or table.cap < search.lower_bound:
            break
        search.describe(f"plans up to cost {table.cap}: vertex {done:,} of {len(order):,}")
        effort = table.effort
        yield from table.visit(u)
        search.check(table.effort - effort)
    else:
        if len(table):
            search.offer(table.cheapest_plan())
            table.cap = min(table.cap, search.cutoff - 1)
    if table.complete:
        search.prove(table.cap + 1)
