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
from solver.engines.search import MEMORY_LIMIT, Search, SearchContext
from solver.engines.supervision import supervise
from solver.errors import GaveUp, InputError, Unsupported
from solver.model.indexed import IndexedGraph
from solver.model.instance import Edits, Instance, Plan
from solver.model.numbers import Number, quote
from solver.model.result import Result, Status
from solver.model.rounding import warn_if_rounded
from solver.model.settings import Ties, exact_range
from solver.runtime.collector import collector_slowed

_REPORT_INTERVAL = 0.05
"""The least time between two reports of progress, in seconds."""
_SEARCH_PER_REPORT = 10
"""The search gets at least this many times as long as a report took, before the next one."""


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
        warn_if_rounded(beta_range, "beta_range")
        instance = replace(instance, beta_range=exact_range(beta_range))
    with suppress(GaveUp):
        load_engine(engine)  # Before the clock starts.
    began = time.perf_counter()
    if budget is not None:
        budget = int(budget)
    with collector_slowed():
        run = _SolverRun(IndexedGraph(instance), engine, budget, began, progress)
        result = run.find(edits, time_limit, stop, SearchContext(memory_limit, reproducible=reproducible))
    if not verify:
        return result
    from solver import verification

    second_proof = verification.verify(instance, result, edits=edits, time_limit=time_limit, stop=stop)
    return second_proof.amend(result)


def check_options(engine: str, edits: Edits, budget: int | None, time_limit: float | None) -> None:
    """Raise InputError unless `solve` can use these options."""
    if engine not in ENGINES:
        raise InputError(f"there is no engine {quote(engine)}; choose from {', '.join(ENGINES)}")
    if edits not in get_args(Edits):
        raise InputError(f'edits must be "both", "delete" or "add", not {quote(edits)}')
    if budget is not None and (not isinstance(budget, Integral) or budget < 0):
        raise InputError(f"the budget must be a whole number of at least 0, not {quote(budget)}")
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit must be at least 0 seconds, not {quote(time_limit)}")


class _SolverRun:
    """One call of `solve`. It runs the search, and turns its state into results with checked plans."""

    def __init__(
        self,
        graph: IndexedGraph,
        engine: str,
        budget: int | None,
        began: float,
        progress: Callable[[Result], None] | None,
    ) -> None:
        self._graph = graph
        self._engine = engine
        self._budget = budget
        self._began = began
        self._progress = progress
        self._checked: dict[tuple[int, ...], Plan] = {}
        """The latest plan that the simulator has accepted, by its arcs in the reduced problem."""
        self._reported: tuple[int, int, str] | None = None
        self._next_report = 0.0
        self._clock: Callable[[], float] = time.perf_counter

    def find(
        self, edits: Edits, time_limit: float | None, stop: Callable[[], bool] | None, context: SearchContext
    ) -> Result:
        """The final result."""
        graph = self._graph
        failing = self._failing_beta(graph.present)
        if failing is None:
            return self._result("optimal", plan=Plan(), cost=0, bound=0)
        if stop is not None and stop():
            return self._result("unknown", bound=1)
        betas = graph.instance.beta_range
        try:
            problem = reduce(graph, edits, betas)
        except Unsupported as refusal:
            return self._result("unknown", bound=1, message=str(refusal))
        if problem is None:
            # The lowest β is the first to give up.
            return self._result("infeasible", betas=betas[:1] if betas else ())

        def report_and_ask_to_stop() -> bool:
            self._report(search)
            if time_limit is not None and time.perf_counter() - self._began >= time_limit:
                return True
            return stop is not None and stop()

        budget = None if self._budget is None else self._budget // problem.price_unit
        search = Search(problem, budget, report_and_ask_to_stop, self._report, context)
        self._clock = search.clock
        context.betas.add(failing)  # Some edit is needed for its sake.
        message = supervise(self._engine, problem, search)
        return self._result_of(search, message)

    def _result(
        self,
        status: Status,
        *,
        plan: Plan | None = None,
        cost: int | None = None,
        bound: int | None = None,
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

    def _result_of(self, search: Search, message: str) -> Result:
        """What the search has found so far, in the instance's own arcs and prices."""
        problem = search.problem
        betas = self._bounding_betas(search)
        bound = search.lower_bound * problem.price_unit
        if search.best is None:
            if search.finished:
                return self._result("infeasible", message=message, betas=betas)
            return self._result("unknown", bound=bound, message=message, betas=betas)
        if search.best not in self._checked:
            self._checked = {search.best: self._checked_plan([problem.origin[e] for e in search.best])}
        return self._result(
            "optimal" if search.finished else "feasible",
            plan=self._checked[search.best],
            cost=search.cutoff * problem.price_unit,
            bound=bound,
            message=message,
            betas=betas,
        )

    def _bounding_betas(self, search: Search) -> tuple[Number, ...]:
        """In a range, the agents that account for the bound."""
        if self._graph.instance.beta_range is None:
            return ()
        if search.bounding_beta is not None:
            return (search.bounding_beta,)
        return tuple(sorted(search.context.betas))

    def _report(self, search: Search) -> None:
        """Pass on the result so far, if it is new and a report is due."""
        state = (search.cutoff, search.lower_bound, search.activity)
        # A proof is announced only at the end, once it has stood up to the search for a counter-plan.
        if self._progress is None or state == self._reported or search.finished:
            return
        now = time.perf_counter()
        first_plan = search.best is not None and not self._checked
        if now < self._next_report and not first_plan:
            return
        self._reported = state
        self._progress(self._result_of(search, search.activity))
        # Replaying a plan on a huge graph must not eat the search's time.
        self._next_report = now + max(_REPORT_INTERVAL, _SEARCH_PER_REPORT * (time.perf_counter() - now))

    def _failing_beta(self, present: list[bool]) -> Number | None:
        """The β of an agent that does not complete over these arcs."""
        instance = self._graph.instance
        if instance.beta_range:
            return failing_beta(self._graph, present, instance.beta_range)
        return None if succeeds(self._graph, present) else instance.beta

    def _checked_plan(self, toggled: list[int]) -> Plan:
        """The plan that toggles these arcs of the instance, once the plain simulator has accepted it."""
        present = list(self._graph.present)
        for e in toggled:
            present[e] = not present[e]
        if self._failing_beta(present) is not None:
            raise AssertionError(f"the {self._engine} engine gave a plan that the simulator rejects")
        arcs = [self._graph.instance.arcs[e] for e in toggled]
        deletions = tuple(arc.key for arc in arcs if not arc.auxiliary)
        additions = tuple(arc.key for arc in arcs if arc.auxiliary)
        return Plan(deletions, additions)
