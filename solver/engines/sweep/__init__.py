"""A sweep from the goal to the start that keeps every distinct state of its frontier. It suits narrow graphs.

Each pass allows edits up to some cost. It finds the cheapest plan within that, or proves that there is none.
"""

from solver.engines.order import narrow_order
from solver.engines.sweep.table import WIDEST, Table
from solver.errors import GaveUp
from solver.problem import Problem
from solver.search import Search, Steps


def run(problem: Problem, search: Search) -> None:
    if (order := narrow_order(problem, WIDEST)) is None:
        raise GaveUp(f"the graph is too wide for the sweep: its frontier passes {WIDEST} vertices")
    search.follow(steps(problem, search, order))


def steps(problem: Problem, search: Search, order: list[int]) -> Steps:
    stride, effort = 0, 0
    while not search.finished:
        table = Table(problem, min(search.lower_bound + stride, search.cutoff - 1), search.memory_limit)
        for done, u in enumerate(order[1:]):
            yield from table.visit(u)
            if not len(table) or table.cap < search.lower_bound:
                break
            table.cap = min(table.cap, search.cutoff - 1)
            search.describe(f"plans up to cost {table.cap}: vertex {done:,} of {len(order):,}")
        else:
            search.offer(table.cheapest_plan())
        search.prove(table.cap + 1)
        # Where one more edit hardly adds states, a pass for each cost would repeat the same work.
        stride = (
            4 * stride + 3
            if table.effort < 2 * effort
            else stride
            if table.effort < 4 * effort
            else stride // 2
        )
        effort = table.effort
