"""A constraint model of the reduced problem, solved by CP-SAT's core-guided search."""

import math
import threading
import time
from collections.abc import Callable

import psutil
from ortools.sat.python import cp_model

from solver.errors import GaveUp
from solver.problem import Problem
from solver.search import WAITING, Search, Steps

# CP-SAT wants room for sums in 64 bits, and reports the objective's bound as a double.
_LARGEST_SUM = 2**61
_LARGEST_COST = 2**52
_SETTINGS = {
    "num_workers": 1,
    "optimize_with_core": True,
    "linearization_level": 0,
    "cp_model_probing_level": 0,
    "max_presolve_iterations": 1,
    "symmetry_level": 0,
    "catch_sigint_signal": False,
}

Toggles = dict[int, cp_model.IntVar]


def run(problem: Problem, search: Search) -> None:
    search.follow(steps(problem, search))


def steps(problem: Problem, search: Search) -> Steps:
    check_memory = _memory_guard(search.memory_limit)
    model = cp_model.CpModel()
    toggles: Toggles = {}
    for _ in _build(problem, search, model, toggles):
        check_memory()
        yield None
    solver = cp_model.CpSolver()
    for name, value in _SETTINGS.items():
        setattr(solver.parameters, name, value)
    bounds = [0.0]
    solver.best_bound_callback = bounds.append
    statuses = []
    solving = threading.Thread(target=lambda: statuses.append(solver.solve(model)))
    search.describe("searching")
    solving.start()
    try:
        while solving.is_alive():
            search.prove(math.ceil(bounds[-1] - 1e-6))
            check_memory()
            yield WAITING
    finally:
        if solving.is_alive():
            threading.Thread(target=_halt, args=(solver, solving)).start()
            solving.join(0.05)
        if statuses and statuses[0] in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            search.offer(e for e, toggled in toggles.items() if solver.boolean_value(toggled))
    if not statuses or statuses[0] not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        raise GaveUp("CP-SAT stopped without an answer")


def _halt(solver: cp_model.CpSolver, solving: threading.Thread) -> None:
    # A stop that comes before the search has begun is lost, so repeat it.
    while solving.is_alive():
        solver.stop_search()
        solving.join(0.005)


def _memory_guard(limit: int) -> Callable[[], None]:
    process = psutil.Process()
    # What the caller's program already holds is not ours to count, but leave room for the interpreter.
    most = process.memory_info().rss + 0.7 * limit
    due = 0.0

    def check() -> None:
        nonlocal due
        if (now := time.monotonic()) > due:
            due = now + 0.05
            if process.memory_info().rss > most:
                raise GaveUp(f"CP-SAT needs more than {limit / 1e9:g} GB of memory")

    return check


def build_model(problem: Problem, search: Search) -> tuple[cp_model.CpModel, Toggles]:
    """The model, whose solutions are the plans below the cutoff, and each editable arc's variable."""
    model = cp_model.CpModel()
    toggles: Toggles = {}
    for _ in _build(problem, search, model, toggles):
        search.check()
    return model, toggles


def _build(problem: Problem, search: Search, model: cp_model.CpModel, toggles: Toggles) -> Steps:
    p, q, head, weight = problem.p, problem.q, problem.head, problem.weight
    widest = max(map(len, problem.out))
    largest = widest * (q * max(weight) + p * (max(problem.horizon) + 2) + max(problem.ceiling))
    if 2 * problem.size * largest > _LARGEST_SUM or problem.cost(range(len(head))) > _LARGEST_COST:
        raise GaveUp("the numbers do not fit the 64-bit arithmetic of CP-SAT; use another engine")
    toggles.update((e, model.new_bool_var("")) for e, price in enumerate(problem.price) if price is not None)
    present = [
        model.new_constant(1) if e not in toggles else ~toggles[e] if problem.present[e] else toggles[e]
        for e in range(len(head))
    ]
    far = [
        max(horizon + 1, nearest) for horizon, nearest in zip(problem.horizon, problem.nearest, strict=True)
    ]
    distance = [model.new_int_var(low, high, "") for low, high in zip(problem.nearest, far, strict=True)]
    visited = [model.new_bool_var("") for _ in far]
    model.add(distance[problem.goal] == 0)
    model.add(visited[0] == 1)
    for u in range(problem.goal):
        yield None
        arcs = problem.out[u]
        lost = model.new_bool_var("")
        model.add(distance[u] == far[u]).only_enforce_if(lost)
        witnesses = [lost]
        for e in arcs:
            if weight[e] + problem.nearest[head[e]] < far[u]:
                witnesses.append(tight := model.new_bool_var(""))
                model.add(distance[u] <= weight[e] + distance[head[e]]).only_enforce_if(present[e])
                model.add(distance[u] >= weight[e] + distance[head[e]]).only_enforce_if(tight)
                model.add_implication(tight, present[e])
        model.add_bool_or(witnesses)
        if problem.ceiling[u] < 0:
            continue
        ranks = len(arcs) if problem.ordered else 1
        chosen = model.new_int_var(0, ranks * (problem.ceiling[u] + 1) - 1, "")
        takes = []
        for rank, e in enumerate(arcs):
            perceived = ranks * (q * weight[e] + p * distance[head[e]]) + rank % ranks
            passed_over = [visited[u], present[e]]
            if problem.walkable[e]:
                takes.append(take := model.new_bool_var(""))
                model.add(perceived == chosen).only_enforce_if(take)
                model.add_bool_and([present[e], visited[u], visited[head[e]]]).only_enforce_if(take)
                passed_over.append(~take)
            model.add(perceived > chosen).only_enforce_if(passed_over)
        model.add_bool_or([~visited[u], *takes])
    cost = cp_model.LinearExpr.weighted_sum(list(toggles.values()), [problem.price[e] or 0 for e in toggles])
    model.add(cost < search.cutoff)
    model.minimize(cost)
