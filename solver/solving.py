"""`solve`: reduce the instance, run an engine, and check what it found."""

import time
from collections.abc import Callable
from dataclasses import replace
from numbers import Integral
from typing import get_args

from solver.agent import succeeds
from solver.engines import ENGINES, load_engine
from solver.errors import Cancelled, GaveUp, InputError
from solver.indexed import Indexed
from solver.instance import Edits, Instance, Plan, Ties
from solver.numbers import quote
from solver.reductions import reduce
from solver.result import Result, Status
from solver.search import MEMORY_LIMIT, Search

_REPORT_INTERVAL = 0.05


def solve(
    instance: Instance,
    *,
    engine: str = "auto",
    ties: Ties | None = None,
    edits: Edits = "both",
    budget: int | None = None,
    time_limit: float | None = None,
    memory_limit: int = MEMORY_LIMIT,
    progress: Callable[[Result], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Result:
    """Find the cheapest deletions and additions after which the agent completes.

    To complete is to reach the goal over every critical arc. `ties` overrides the instance's rule, `edits`
    limits the kind of edit, and `budget` their total cost. The search ends early, with the best plan so far,
    after `time_limit` seconds, at `memory_limit` bytes, or once `stop()` is true. `progress` gets the best
    result so far from time to time. Raises InputError if the instance is unfinished.
    """
    check_options(engine, edits, budget, time_limit)
    if not isinstance(instance, Instance):
        raise TypeError(f"solve takes an Instance, such as `load` returns, not {type(instance).__name__}")
    budget = None if budget is None else int(budget)
    run = load_engine(engine)
    began = time.perf_counter()
    graph = Indexed(instance if ties is None else replace(instance, ties=ties))
    answers = _Answers(graph, engine, budget, began, progress)
    if succeeds(graph, graph.present):
        return answers.result("optimal", Plan(), 0, 0)
    if stop is not None and stop():
        return answers.result("unknown", None, None, 1)
    problem = reduce(graph, edits)
    if problem is None:
        return answers.result("infeasible", None, None, None)

    def should_stop() -> bool:
        answers.report(search)
        out_of_time = time_limit is not None and time.perf_counter() - began >= time_limit
        return out_of_time or (stop is not None and stop())

    search = Search(problem, budget, should_stop, answers.report, memory_limit)
    answers.clock = search.clock
    search.prove(problem.least_price)
    message = ""
    try:
        if not search.finished:
            search.check()
            run(problem, search)
        search.lower_bound = search.cutoff
    except Cancelled:
        pass
    except GaveUp as limit:
        message = str(limit)
    return answers.of(search, message)


def check_options(engine: str, edits: Edits, budget: int | None, time_limit: float | None) -> None:
    if engine not in ENGINES:
        raise InputError(f"there is no engine {quote(engine)}; choose from {', '.join(ENGINES)}")
    if edits not in get_args(Edits):
        raise InputError(f'edits must be "both", "delete" or "add", not {quote(edits)}')
    if budget is not None and (not isinstance(budget, Integral) or budget < 0):
        raise InputError(f"the budget must be a whole number of at least 0, not {quote(budget)}")
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit must be at least 0 seconds, not {quote(time_limit)}")


class _Answers:
    """Turns the state of a search into checked results."""

    def __init__(
        self,
        graph: Indexed,
        engine: str,
        budget: int | None,
        began: float,
        progress: Callable[[Result], None] | None,
    ) -> None:
        self._graph, self._engine, self._budget = graph, engine, budget
        self._began, self._progress = began, progress
        self._checked: dict[tuple[int, ...], Plan] = {}
        self._reported: object = None
        self._next_report = 0.0
        self.clock: Callable[[], float] = time.perf_counter

    def result(
        self, status: Status, plan: Plan | None, cost: int | None, bound: int | None, message: str = ""
    ) -> Result:
        return Result(
            status=status,
            plan=plan,
            cost=cost,
            lower_bound=bound,
            engine=self._engine,
            seconds=self.clock() - self._began,
            budget=self._budget,
            message=message,
        )

    def of(self, search: Search, message: str) -> Result:
        if search.best is not None:
            if search.best not in self._checked:
                self._checked = {search.best: self._replay([search.problem.origin[e] for e in search.best])}
            status: Status = "optimal" if search.finished else "feasible"
            return self.result(status, self._checked[search.best], search.cutoff, search.lower_bound, message)
        if search.finished:
            return self.result("infeasible", None, None, None, message)
        return self.result("unknown", None, None, search.lower_bound, message)

    def report(self, search: Search) -> None:
        state = (search.cutoff, search.lower_bound, search.activity)
        if self._progress is None or state == self._reported:
            return
        now = time.perf_counter()
        first_plan = search.best is not None and not self._checked
        if now < self._next_report and not first_plan:
            return
        self._reported = state
        self._progress(self.of(search, search.activity))
        # Replaying a plan on a huge graph must not eat the search's time.
        self._next_report = now + max(_REPORT_INTERVAL, 10 * (time.perf_counter() - now))

    def _replay(self, toggled: list[int]) -> Plan:
        present = list(self._graph.present)
        for e in toggled:
            present[e] = not present[e]
        if not succeeds(self._graph, present):
            raise AssertionError(f"the {self._engine} engine gave a plan that the simulator rejects")
        arcs = [self._graph.instance.arcs[e] for e in toggled]
        return Plan(tuple(a.key for a in arcs if not a.auxiliary), tuple(a.key for a in arcs if a.auxiliary))
