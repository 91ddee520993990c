"""The reduced problem, solved by CP-SAT's core-guided search on a thread of its own.

That search raises the lower bound steadily, and finds a plan only at the end. `model` has the constraints.
"""

import math
import threading
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager

import psutil
from ortools.sat.python import cp_model

from solver.engines import methods, replay
from solver.engines.branch.corridor import Corridor
from solver.engines.branch.packing import pack_shortest
from solver.engines.branch.partial_plan import PartialPlan
from solver.engines.branch.temptation import Temptation
from solver.engines.cp_sat.model import ConstraintModel, ModelledAgent
from solver.engines.problem import Problem
from solver.engines.reductions import with_agent
from solver.engines.search import POLL_SECONDS, WAITING, RefutedBound, Routine, Search
from solver.errors import GaveUp

_PlanRoutine = Generator[bool | None, None, list[int] | None]
"""A routine that ends with a plan, or with None."""

_WORK_OF_A_VERTEX = 700
_FIRST_SLICE = 0.25
"""In a reproducible run, how long CP-SAT's first turn is on its own deterministic clock."""
_SLICE_GROWTH = 4
_WORK_OF_A_SLICE = 10_000_000
"""For each unit of CP-SAT's deterministic time."""
_SECONDS_PER_STOP = 0.005
_SECONDS_PER_MEMORY_CHECK = 0.05
_MEMORY_SHARE = 0.7
"""The part of the memory limit that CP-SAT may take. The rest is left for the interpreter."""
_SETTINGS: dict[str, object] = {
    # Each of the first two has given false "infeasible" and "optimal" on long numbers.
    "cp_model_presolve": False,
    "auto_detect_greater_than_at_least_one_of": False,
    "cp_model_probing_level": 0,
    "use_sat_inprocessing": False,
    "symmetry_level": 0,
    "linearization_level": 0,
    "new_linear_propagation": False,
    "num_workers": 1,
    "optimize_with_core": True,
    "core_minimization_level": 1,
    "find_multiple_cores": False,
    "catch_sigint_signal": False,
}


def run(problem: Problem, search: Search) -> None:
    """Solve the problem with this engine."""
    search.follow(routine(problem, search))


def routine(problem: Problem, search: Search) -> Routine:
    """The engine as a routine."""
    plan = yield from _working_plan(problem, search, cheapest=True)
    if plan is not None:
        search.offer(plan)


def any_plan(problem: Problem, search: Search, seeds: list[list[int]]) -> Routine:
    """Find some plan and add it to `seeds`, or prove that there is none.

    Under a tight reward that is far quicker than to find the cheapest.
    """
    plan = yield from _working_plan(problem, search, cheapest=False)
    if plan is not None:
        search.offer(plan)
        seeds.append(plan)


def _working_plan(problem: Problem, search: Search, cheapest: bool) -> _PlanRoutine:
    """A plan that serves every agent. The model starts with one, and gains each that its plan fails."""
    agents = [problem]
    while not search.finished:
        search.context.betas.update(agent.beta for agent in agents)
        model = ConstraintModel([_with_head_start(agent, search) for agent in agents], cheapest=cheapest)
        plan = yield from solve(model, search.prove, search)
        if plan is None:
            search.prove(problem.infinite_cost)
            break
        if cheapest:
            search.prove(problem.cost(plan))
        failing = replay.failing_beta(problem, replay.edited(problem, plan))
        if failing is None:
            return plan
        if any(agent.beta == failing for agent in agents):
            raise RefutedBound(methods.CP_SAT.name)
        agents.append(with_agent(problem, failing))
    return None


def _with_head_start(problem: Problem, search: Search) -> ModelledAgent:
    """The problem's agent, with what `branch` sees at once and CP-SAT would be slow to find."""
    corridor = Corridor(problem)
    search.check()
    partial = PartialPlan(problem, corridor.forced)
    temptation = Temptation(problem, corridor, partial.usable, {})
    cores = pack_shortest(temptation, partial, problem.infinite_cost, search.check)
    tempting_paths = [[e for e in path if partial.open[e]] for _, path in cores]
    return ModelledAgent(problem, tempting_paths, temptation.floors)


def solve(model: ConstraintModel, prove: Callable[[int], None], search: Search) -> _PlanRoutine:
    """The model's plan, or None if it has none. Its bounds go to `prove` on the way."""
    context = search.context
    check_memory = _memory_guard(context.memory_limit)
    for _ in model.build():
        search.check(_WORK_OF_A_VERTEX)
        check_memory()
        yield None
    solver = cp_model.CpSolver()
    for name, value in _SETTINGS.items():
        setattr(solver.parameters, name, value)
    search.describe("searching")
    context.used_outside_solver = True
    # To be reproducible it works alone, for a time on its own clock that is the same on every run.
    time_slice = _FIRST_SLICE if context.reproducible else math.inf
    while True:
        solver.parameters.max_deterministic_time = time_slice
        bounds = [0.0]
        solver.best_bound_callback = bounds.append
        with _running(solver, model) as statuses:
            while not statuses:
                check_memory()
                if context.reproducible:
                    search.check(0)
                    time.sleep(POLL_SECONDS)
                else:
                    prove(math.floor(bounds[-1]))
                    yield WAITING
        (status,) = statuses
        if status == cp_model.OPTIMAL:
            return [e for e, toggled in model.toggles.items() if solver.boolean_value(toggled)]
        if status == cp_model.INFEASIBLE:
            return None
        if time_slice == math.inf or status not in (cp_model.UNKNOWN, cp_model.FEASIBLE):
            raise GaveUp("CP-SAT stopped without an answer")
        prove(math.floor(bounds[-1]))
        search.check(round(time_slice * _WORK_OF_A_SLICE))
        time_slice *= _SLICE_GROWTH
        yield None


@contextmanager
def _running(solver: cp_model.CpSolver, model: ConstraintModel) -> Iterator[list[object]]:
    """Solve on another thread. When that ends, the list gains the status, or None after an error."""
    statuses: list[object] = []

    def work() -> None:
        status = None
        try:
            status = solver.solve(model.sat)
        finally:
            statuses.append(status)

    solving = threading.Thread(target=work)
    solving.start()
    try:
        yield statuses
    finally:
        if not statuses:
            threading.Thread(target=_halt, args=(solver, solving)).start()


def _halt(solver: cp_model.CpSolver, solving: threading.Thread) -> None:
    # A stop that comes before the search has begun is lost, so repeat it.
    while solving.is_alive():
        solver.stop_search()
        solving.join(_SECONDS_PER_STOP)


def _memory_guard(limit: int) -> Callable[[], None]:
    """A check that raises GaveUp once the process has grown by too much of `limit`. It is cheap to call."""
    process = psutil.Process()
    # What the caller's program already holds is not ours to count.
    most = process.memory_info().rss + _MEMORY_SHARE * limit
    due = 0.0

    def check() -> None:
        nonlocal due
        now = time.monotonic()
        if now > due:
            due = now + _SECONDS_PER_MEMORY_CHECK
            if process.memory_info().rss > most:
                raise GaveUp(f"CP-SAT needs more than {limit / 1e9:g} GB of memory")

    return check
