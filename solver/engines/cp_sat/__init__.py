"""The reduced problem, solved by CP-SAT's core-guided search on a thread of its own."""

import math
import threading
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager

import psutil
from ortools.sat.python import cp_model

from solver.engines import replay
from solver.engines.branch.corridor import Corridor
from solver.engines.branch.draft import Draft
from solver.engines.branch.packing import pack_shortest
from solver.engines.branch.temptation import Temptation
from solver.engines.cp_sat.model import ConstraintModel, Walker
from solver.engines.problem import Problem
from solver.engines.reductions import led_by
from solver.engines.search import WAITING, RefutedBound, Routine, Search
from solver.errors import GaveUp

_WORK_OF_A_VERTEX = 700
_FIRST_SLICE = 0.25
_SLICE_GROWTH = 4
_WORK_OF_A_SLICE = 10_000_000
"""For each unit of CP-SAT's deterministic time."""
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
    search.follow(routine(problem, search))


def routine(problem: Problem, search: Search) -> Routine:
    plan = yield from _working_plan(problem, search, cheapest=True)
    if plan is not None:
        search.offer(plan)


def any_plan(problem: Problem, search: Search, leads: list[list[int]]) -> Routine:
    """Find some plan, or prove that there is none. Under a tight reward that is far quicker."""
    plan = yield from _working_plan(problem, search, cheapest=False)
    if plan is not None:
        search.offer(plan)
        leads.append(plan)


def _working_plan(
    problem: Problem, search: Search, cheapest: bool
) -> Generator[bool | None, None, list[int] | None]:
    """For a range, the model gains each agent that its plan fails."""
    agents = [problem]
    while not search.finished:
        search.ledger.betas.update(agent.beta for agent in agents)
        walkers = [_walker(agent, search) for agent in agents]
        if (
            plan := (yield from solve(ConstraintModel(walkers, cheapest=cheapest), search.prove, search))
        ) is None:
            search.prove(problem.dear)
            break
        if cheapest:
            search.prove(problem.cost(plan))
        present = replay.edited(problem, plan)
        failing = replay.failing_beta(problem, present, replay.distances(problem, present))
        if failing is None:
            return plan
        if any(agent.beta == failing for agent in agents):
            raise RefutedBound("cp-sat")
        agents.append(led_by(problem, failing))
    return None


def _walker(problem: Problem, search: Search) -> Walker:
    """With what the branching engine sees at once, and CP-SAT would be slow to find."""
    corridor = Corridor(problem)
    search.check()
    draft = Draft(problem, corridor.forced)
    temptation = Temptation(problem, corridor, draft.usable, {})
    cores = pack_shortest(temptation, draft, problem.dear, search.check)
    return Walker(problem, [[e for e in path if draft.open[e]] for _, path in cores], temptation.floors)


def solve(
    model: ConstraintModel, prove: Callable[[int], None], search: Search
) -> Generator[bool | None, None, list[int] | None]:
    """The model's plan, or None if it has none. Its bounds go to `prove` on the way."""
    check_memory = _memory_guard(search.ledger.memory_limit)
    for _ in model.build():
        search.check(_WORK_OF_A_VERTEX)
        check_memory()
        yield None
    solver = cp_model.CpSolver()
    for name, value in _SETTINGS.items():
        setattr(solver.parameters, name, value)
    search.describe("searching")
    search.ledger.outside_help = True
    # To be reproducible it works alone, for a time on its own clock that is the same on every run.
    allowed = _FIRST_SLICE if search.ledger.reproducible else math.inf
    while True:
        solver.parameters.max_deterministic_time = allowed
        bounds = [0.0]
        solver.best_bound_callback = bounds.append
        with _running(solver, model) as statuses:
            while not statuses:
                check_memory()
                if search.ledger.reproducible:
                    search.check(0)
                    time.sleep(0.002)
                else:
                    prove(math.floor(bounds[-1]))
                    yield WAITING
        if statuses == [cp_model.OPTIMAL]:
            return [e for e, toggled in model.toggles.items() if solver.boolean_value(toggled)]
        if statuses == [cp_model.INFEASIBLE]:
            return None
        if allowed == math.inf or statuses[0] not in (cp_model.UNKNOWN, cp_model.FEASIBLE):
            raise GaveUp("CP-SAT stopped without an answer")
        prove(math.floor(bounds[-1]))
        search.check(round(allowed * _WORK_OF_A_SLICE))
        allowed *= _SLICE_GROWTH
        yield None


@contextmanager
def _running(solver: cp_model.CpSolver, model: ConstraintModel) -> Iterator[list[object]]:
    """Solve on another thread. The list gains the status when that ends."""
    statuses: list[object] = []

    def work() -> None:
        try:
            statuses.append(solver.solve(model.sat))
        finally:
            statuses[:] = statuses or [None]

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
