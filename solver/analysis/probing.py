"""What the analyses that call `solve` many times share: one time limit, one stop rule, and plans as keys."""

import time
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace

from solver.agent import simulate
from solver.engines.problem import Problem
from solver.errors import Cancelled, GaveUp
from solver.model.instance import Edits, Instance, Plan
from solver.model.result import Result
from solver.solving import solve

CONTRADICTION = "a working plan contradicts one of the solver's proofs, so its claims are dropped"
STOPPED_EARLY = "stopped early"


class RefutedAnswer(GaveUp):
    """The simulator has accepted a plan that an earlier answer ruled out."""

    def __init__(self) -> None:
        super().__init__(CONTRADICTION)


class Prober:
    """The solver, under one time limit and one stop rule for a whole series of questions.

    Each question raises Cancelled when time is up, or GaveUp at an engine's limit.
    """

    def __init__(
        self, time_limit: float | None, stop: Callable[[], bool] | None, engine: str = "auto"
    ) -> None:
        self._deadline = None if time_limit is None else time.perf_counter() + time_limit
        self._stop = stop
        self._engine = engine

    def stopped(self) -> bool:
        """Whether time is up, or the caller has asked to stop."""
        if self._deadline is not None and time.perf_counter() >= self._deadline:
            return True
        return self._stop is not None and self._stop()

    def check(self) -> None:
        """Raise Cancelled if the work should stop."""
        if self.stopped():
            raise Cancelled

    def solve(
        self,
        instance: Instance,
        edits: Edits,
        budget: int | None,
        *,
        patience: float | None = None,
        any_plan: bool = False,
    ) -> Result:
        """The solver's result. It is unproved only after `patience` seconds, or if `any_plan` will do."""
        self.check()
        reports: list[Result] = []

        def should_stop() -> bool:
            has_plan = bool(reports) and reports[-1].plan is not None
            return has_plan or self.stopped()

        result = solve(
            instance,
            engine=self._engine,
            edits=edits,
            budget=budget,
            time_limit=patience,
            progress=reports.append if any_plan else None,
            stop=should_stop,
        )
        if result.status == "unknown" or (result.status == "feasible" and not any_plan):
            if result.message:
                raise GaveUp(result.message)
            if result.plan is None:
                self.check()
        return result

    def any_plan(self, instance: Instance, edits: Edits, budget: int | None) -> Plan | None:
        """Some plan within the budget, or None if there is proved to be none."""
        return self.solve(instance, edits, budget, any_plan=True).plan

    def has_plan(self, instance: Instance, edits: Edits, budget: int | None) -> bool:
        """Whether there is a plan within the budget."""
        return self.any_plan(instance, edits, budget) is not None


def checked_plan(instance: Instance, problem: Problem, toggled: Iterable[int]) -> Plan:
    """The plan that toggles these arcs of the reduced problem, replayed by the simulator."""
    plan = plan_of(instance, {instance.arcs[problem.origin[e]].key for e in toggled})
    if simulate(instance, plan).outcome != "complete":
        raise AssertionError("the search for the least reward gave a plan that the simulator rejects")
    return plan


def plan_of(instance: Instance, keys: Collection[str]) -> Plan:
    """The plan that edits these arcs."""
    arcs = [arc for arc in instance.arcs if arc.key in keys]
    return Plan(
        delete=tuple(arc.key for arc in arcs if not arc.auxiliary),
        add=tuple(arc.key for arc in arcs if arc.auxiliary),
    )


def with_locks(instance: Instance, keys: Collection[str], locked: bool) -> Instance:
    """The instance with these arcs locked, or unlocked."""
    arcs = tuple(replace(arc, locked=locked) if arc.key in keys else arc for arc in instance.arcs)
    return replace(instance, arcs=arcs)


def why_cut_short(error: Cancelled | GaveUp) -> str:
    """The `message` of an analysis that this error ended."""
    if isinstance(error, GaveUp):
        return str(error)
    return STOPPED_EARLY
