"""`solve`: reduce the instance, run an engine, and check what it found."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from numbers import Integral
from typing import get_args

from solver.agent import succeeds
from solver.agent.ranges import failing_beta
from solver.engines import ENGINES, load_engine
from solver.engines.reductions import reduce
from solver.engines.search import MEMORY_LIMIT, Ledger, Search
from solver.engines.supervision import supervise
from solver.errors import GaveUp, InputError
from solver.model.indexed import IndexedGraph
from solver.model.instance import Edits, Instance, Plan
from solver.model.numbers import Number, quote
from solver.model.result import Result, Status
from solver.model.settings import Ties, exact_range
from solver.runtime.collector import collector_calmed

_REPORT_INTERVAL = 0.05


def solve(
    instance: Instance,
    *,
    engine: str = "auto",
    ties: Ties | None = None,
    beta_range: tuple[object, object] | None = None,
    edits: Edits = "both",
    budget: int | None = None,
    time_limit: float | None = None,
    memory_limit: int = MEMORY_LIMIT,
    progress: Callable[[Result], None] | None = None,
    stop: Callable[[], bool] | None = None,
    verify: bool = False,
    reproducible: bool = False,
) -> Result:
    """Find the cheapest deletions and additions after which the agent completes.

    To complete is to reach the goal over every critical arc. With a range of β, every agent in it must.
    `ties` and `beta_range` override the instance's own, `edits` limits the kind of edit, and `budget` their
    total cost. The search ends early, with the best plan so far, after `time_limit` seconds, at
    `memory_limit` bytes, or once `stop()` is true. `progress` gets the best result so far from time to time.
    `verify` then proves the answer again by an independent method, which gets the same time limit afresh.
    `reproducible` makes a proved answer the same plan on every run, at some cost in speed on hard graphs.
    Raises InputError if the instance is unfinished.
    """
    check_options(engine, edits, budget, time_limit)
    if not isinstance(instance, Instance):
        raise TypeError(f"solve takes an Instance, such as `load` returns, not {type(instance).__name__}")
    if ties is not None:
        instance = replace(instance, ties=ties)
    if beta_range is not None:
        instance = replace(instance, beta_range=exact_range(beta_range))
    with suppress(GaveUp):
        load_engine(engine)  # Before the clock starts.
    began = time.perf_counter()

    def should_stop() -> bool:
        out_of_time = time_limit is not None and time.perf_counter() - began >= time_limit
        return out_of_time or (stop is not None and stop())

    with collector_calmed():
        answers = _Answers(
            IndexedGraph(instance), engine, None if budget is None else int(budget), began, progress
        )
        result = answers.find(edits, should_stop, stop, Ledger(memory_limit, reproducible=reproducible))
    if verify:
        from solver import verification

        return verification.verify(instance, result, edits=edits, time_limit=time_limit, stop=stop).amend(
            result
        )
    return result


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
        graph: IndexedGraph,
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
        self._clock: Callable[[], float] = time.perf_counter

    def find(
        self, edits: Edits, should_stop: Callable[[], bool], stop: Callable[[], bool] | None, ledger: Ledger
    ) -> Result:
        graph, budget = self._graph, self._budget
        betas = graph.instance.beta_range
        if (failing := self._failing(graph.present)) is None:
            return self._result("optimal", Plan(), 0, 0)
        if stop is not None and stop():
            return self._result("unknown", None, None, 1)
        if (problem := reduce(graph, edits, betas)) is None:
            return self._result("infeasible", None, None, None, betas=betas[:1] if betas else ())

        def look_up() -> bool:
            self._report(search)
            return should_stop()

        allowed = None if budget is None else budget // problem.price_unit
        search = Search(problem, allowed, look_up, self._report, ledger)
        self._clock = search.clock
        ledger.betas.add(failing)  # Some edit is needed for its sake.
        return self._of(search, supervise(self._engine, problem, search))

    def _result(
        self,
        status: Status,
        plan: Plan | None,
        cost: int | None,
        bound: int | None,
        message: str = "",
        betas: tuple[Number, ...] = (),
    ) -> Result:
        return Result(
            status=status,
            plan=plan,
            cost=cost,
            lower_bound=bound,
            engine=self._engine,
            seconds=self._clock() - self._began,
            budget=self._budget,
            message=message,
            beta_range=self._graph.instance.beta_range,
            betas=betas,
        )

    def _of(self, search: Search, message: str) -> Result:
        problem = search.problem
        betas: tuple[Number, ...] = ()
        if self._graph.instance.beta_range:
            betas = tuple(sorted(search.ledger.betas if search.witness is None else [search.witness]))
        bound = search.lower_bound * problem.price_unit
        if search.best is not None:
            if search.best not in self._checked:
                self._checked = {search.best: self._replay([problem.origin[e] for e in search.best])}
            status: Status = "optimal" if search.finished else "feasible"
            cost = search.cutoff * problem.price_unit
            return self._result(status, self._checked[search.best], cost, bound, message, betas)
        if search.finished:
            return self._result("infeasible", None, None, None, message, betas)
        return self._result("unknown", None, None, bound, message, betas)

    def _report(self, search: Search) -> None:
        state = (search.cutoff, search.lower_bound, search.activity)
        # A proof is announced only at the end, once it has stood up to the search for a counter-plan.
        if self._progress is None or state == self._reported or search.finished:
            return
        now = time.perf_counter()
        first_plan = search.best is not None and not self._checked
        if now < self._next_report and not first_plan:
            return
        self._reported = state
        self._progress(self._of(search, search.activity))
        # Replaying a plan on a huge graph must not eat the search's time.
        self._next_report = now + max(_REPORT_INTERVAL, 10 * (time.perf_counter() - now))

    def _failing(self, present: list[bool]) -> Number | None:
        """The β of an agent that does not complete over these arcs."""
        instance = self._graph.instance
        if instance.beta_range:
            return failing_beta(self._graph, present, instance.beta_range)
        return None if succeeds(self._graph, present) else instance.beta

    def _replay(self, toggled: list[int]) -> Plan:
        present = list(self._graph.present)
        for e in toggled:
            present[e] = not present[e]
        if self._failing(present) is not None:
            raise AssertionError(f"the {self._engine} engine gave a plan that the simulator rejects")
        arcs = [self._graph.instance.arcs[e] for e in toggled]
        return Plan(tuple(a.key for a in arcs if not a.auxiliary), tuple(a.key for a in arcs if a.auxiliary))
