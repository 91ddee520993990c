"""A constraint model of the reduced problem, solved by CP-SAT's core-guided search."""

import math
from concurrent.futures import ThreadPoolExecutor, wait

from ortools.sat.python import cp_model

from solver.errors import GaveUp
from solver.problem import Problem
from solver.search import Search

# CP-SAT wants room for sums in 64 bits, and reports the objective's bound as a double.
_LARGEST_SUM = 2**61
_LARGEST_COST = 2**52


def run(problem: Problem, search: Search) -> None:
    model, toggles = build_model(problem, search)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.optimize_with_core = True
    solver.parameters.linearization_level = 0
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.max_presolve_iterations = 1
    solver.parameters.symmetry_level = 0
    solver.parameters.catch_sigint_signal = False
    bounds = [0.0]
    solver.best_bound_callback = bounds.append
    search.describe("searching")
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model)
        try:
            while not search.finished and not wait([solving], 0.02).done:
                search.prove(math.ceil(bounds[-1] - 1e-6))
                search.check()
        finally:
            # A stop that comes before the search has begun is lost, so repeat it.
            while not solving.done():
                solver.stop_search()
                wait([solving], 0.005)
            status = solving.result()
            if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
                search.offer(e for e, toggled in toggles.items() if solver.boolean_value(toggled))
    if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE) and not search.finished:
        raise GaveUp(f"CP-SAT stopped with the status {solver.status_name(status)}")


def build_model(problem: Problem, search: Search) -> tuple[cp_model.CpModel, dict[int, cp_model.IntVar]]:
    p, q, head, weight = problem.p, problem.q, problem.head, problem.weight
    widest = max(map(len, problem.out))
    largest = widest * (q * max(weight) + p * (max(problem.horizon) + 2) + max(problem.ceiling))
    if 2 * problem.size * largest > _LARGEST_SUM or problem.cost(range(len(head))) > _LARGEST_COST:
        raise GaveUp("the numbers do not fit the 64-bit arithmetic of CP-SAT; use another engine")
    model = cp_model.CpModel()
    toggles = {e: model.new_bool_var("") for e, price in enumerate(problem.price) if price is not None}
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
        search.check()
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
    return model, toggles
