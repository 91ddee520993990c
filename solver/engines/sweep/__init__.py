"""A sweep from the goal to the start that keeps every distinct state of its frontier. It suits narrow graphs.

The *frontier* holds the visited vertices that have an arc from an unvisited one. The rest of the graph sees
only their distances, and whether the agent succeeds from each: that is a *state*. So of all ways to edit the
visited part that end in one state, only the cheapest matters. `table` holds the states.

A *pass* is one sweep that allows edits up to some cost, its *cap*. It finds the cheapest plan within that, or
proves that there is none. The cap rises from pass to pass, since a low one leaves far fewer states.
"""

from solver.engines.frontier import frontier_order
from solver.engines.problem import Problem
from solver.engines.search import Routine, Search
from solver.engines.sweep.beam import Beam
from solver.engines.sweep.table import WIDEST, StateTable
from solver.errors import GaveUp

_WORTH_A_BEAM = 10_000
"""After a pass with more states than this, a thinned pass precedes the next."""
_THINNING = 40
"""A thinned pass keeps this many times fewer states than the last full one had."""
# The factors by which the states grow from pass to pass, at which the cap begins to rise faster or slower.
_SLOW_GROWTH = 2.5
_FAST_GROWTH = 6


def run(problem: Problem, search: Search) -> None:
    """Solve the problem with this engine."""
    order = frontier_order(problem, WIDEST)
    if order is None:
        raise GaveUp(f"the graph is too wide for the sweep: its frontier passes {WIDEST} vertices")
    search.follow(routine(problem, search, order))


def routine(problem: Problem, search: Search, order: list[int]) -> Routine:
    """The engine as a routine, which visits the vertices in this order."""
    memory_limit = search.context.memory_limit
    stride = 0
    last_peak = 0
    while not search.finished:
        cap = search.lower_bound + stride  # With no stride, each pass raises the bound by just 1.
        if last_peak > _WORTH_A_BEAM:
            # The next pass is many times the work of the last, and a thinned one often finds its plan.
            beam = Beam(problem, last_peak // _THINNING)
            yield from _run_pass(StateTable(problem, cap, memory_limit, beam), search, order)
        table = StateTable(problem, cap, memory_limit)
        yield from _run_pass(table, search, order)
        # Where one more edit hardly adds states, a pass for each cost would repeat the same work.
        if table.peak < _SLOW_GROWTH * last_peak:
            stride = 4 * stride + 3
        elif table.peak > _FAST_GROWTH * last_peak:
            stride //= 2
        last_peak = table.peak


def _run_pass(table: StateTable, search: Search, order: list[int]) -> Routine:
    """Offer the cheapest plan that the table finds. Unless it was thinned, prove that none is cheaper."""
    for done, u in enumerate(order[1:]):
        table.cap = min(table.cap, search.cutoff - 1)
        if not len(table) or table.cap < search.lower_bound:
            break
        search.describe(f"plans up to cost {table.cap}: vertex {done:,} of {len(order):,}")
        work_before = table.work
        yield from table.visit(u)
        search.check(table.work - work_before)
    else:
        if len(table):
            search.offer(table.cheapest_plan())
            table.cap = min(table.cap, search.cutoff - 1)
    if not table.thinned:
        search.prove(table.cap + 1)
