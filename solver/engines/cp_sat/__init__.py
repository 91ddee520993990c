"""The reduced problem, solved by CP-SAT's core-guided search on a thread of its own."""

import math
import threading
import time
from collections.abc import Callable
from contextlib import closing

import psutil
from ortools.sat.python import cp_model

from solver.engines.branch.course import Course
from solver.engines.cp_sat.model import Model, Slack
from solver.engines.cp_sat.unary import UnaryModel, clause_count
from solver.errors import GaveUp
from solver.problem import Problem
from solver.reductions import confined
from solver.search import WAITING, Search, Steps

_MOST_CLAUSES = 400_000
_SECONDS_FOR_A_CLAUSE = 1e-5
_SETTINGS: dict[str, object] = {
    "num_workers": 1,
    "optimize_with_core": True,
    "linearization_level": 0,
    "cp_model_probing_level": 0,
    "max_presolve_iterations": 1,
    "symmetry_level": 0,
    "catch_sigint_signal": False,
}


def run(problem: Problem, search: Search) -> None:
    search.follow(steps(problem, search))


def steps(problem: Problem, search: Search) -> Steps:
    """The integer model, and then the unary one if that is small and the first has not soon finished."""
    clauses = clause_count(problem)
    patience = 0.7 + clauses * _SECONDS_FOR_A_CLAUSE if clauses <= _MOST_CLAUSES else math.inf
    end = search.clock() + patience
    with closing(minimise(Model(problem, Slack(problem.weight)), search)) as solving:
        for step in solving:
            if search.clock() > end:
                break
            yield step
        else:
            return
    yield from minimise(UnaryModel(problem), search, cp_model_presolve=False)


def finish(problem: Problem, search: Search, course: Course, cuts: list[list[int]]) -> Steps:
    """Offer the cheapest plan that keeps the agent on a course, given paths that it must cut."""
    # Under "any", only one of the agent's walks need be on the course: a tie may lead elsewhere.
    ways = {e for choices in course.choices.values() for e in choices}
    part = search.part(confined(problem, ways) if problem.ordered else problem)
    part.cutoff = search.cutoff
    model = Model(part.problem, Slack(problem.weight), cuts, course.forced)
    # The cuts are small cores already, so there is little to gain by polishing cores.
    with closing(minimise(model, part, core_minimization_level=1, cover_optimization=False)) as solving:
        for step in solving:
            if part.lower_bound >= search.cutoff:
                return
            yield step
    if part.best is not None:
        search.offer(part.best)


def minimise(model: Model, search: Search, **settings: object) -> Steps:
    check_memory = _memory_guard(search.memory_limit)
    for _ in model.build():
        check_memory()
        yield None
    solver = cp_model.CpSolver()
    for name, value in (_SETTINGS | settings).items():
        setattr(solver.parameters, name, value)
    bounds = [0.0]
    solver.best_bound_callback = bounds.append
    statuses = []
    solving = threading.Thread(target=lambda: statuses.append(solver.solve(model.sat)))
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
            search.offer(e for e, toggled in model.toggles.items() if solver.boolean_value(toggled))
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
