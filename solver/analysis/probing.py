"""Many calls of `solve` under one time limit and one stop rule."""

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


class RefutedAnswer(GaveUp):
    """The simulator has accepted a plan that an earlier answer ruled out."""

    def __init__(self) -> None:
        super().__init__(CONTRADICTION)


class Prober:
    """Asks the solver questions. Each raises Cancelled when time is up, or GaveUp at an engine's limit."""

    def __init__(
        self, time_limit: float | None, stop: Callable[[], bool] | None, engine: str = "auto"
    ) -> None:
        self._deadline = None if time_limit is None else time.perf_counter() + time_limit
        self._stop, self._engine = stop, engine

    def stopped(self) -> bool:
        out_of_time = self._deadline is not None and time.perf_counter() >= self._deadline
        return out_of_time or (self._stop is not None and self._stop())

    def check(self) -> None:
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
        """The result is unproved only after `patience` seconds or, with `any_plan`, once it has a plan."""
        self.check()
        seen: list[Result] = []
        result = solve(
            instance,
            engine=self._engine,
            edits=edits,
            budget=budget,
            time_limit=patience,
            progress=seen.append if any_plan else None,
            stop=lambda: (bool(seen) and seen[-1].plan is not None) or self.stopped(),
        )
        if result.status == "unknown" or (result.status == "feasible" and not any_plan):
            if result.message:
                raise GaveUp(result.message)
            if result.plan is None:
                self.check()
        return result

    def any_plan(self, instance: Instance, edits: Edits, budget: int | None) -> Plan | None:
        """Some plan within the budget, or None with a proof that there is none."""
        return self.solve(instance, edits, budget, any_plan=True).plan

    def decide(
        self, instance: Instance, edits: Edits, budget: int | None, patience: float
    ) -> tuple[bool, Plan | None]:
        """Like `any_plan`, with whether it was settled within `patience` seconds."""
        result = self.solve(instance, edits, budget, patience=patience, any_plan=True)
        return result.status != "unknown", result.plan


def checked_plan(instance: Instance, problem: Problem, toggled: Iterable[int]) -> Plan:
    """The plan that toggles these arcs of the reduced problem, replayed by the simulator."""
    plan = plan_of(instance, {instance.arcs[problem.origin[e]].key for e in toggled})
    if simulate(instance, plan).outcome != "complete":
        raise AssertionError("the search for the least reward gave a plan that the simulator rejects")
    return plan


def plan_of(instance: Instance, keys: Collection[str]) -> Plan:
    """The plan that edits these arcs."""
    arcs = [arc for arc in instance.arcs if arc.key in keys]
    return Plan(tuple(a.key for a in arcs if not a.auxiliary), tuple(a.key for a in arcs if a.auxiliary))


def with_locks(instance: Instance, keys: Collection[str], locked: bool) -> Instance:
    return replace(
        instance, arcs=tuple(replace(a, locked=locked) if a.key in keys else a for a in instance.arcs)
    )


def why_cut(error: Cancelled | GaveUp) -> str:
    """The `message` of an analysis that this error cut short."""
    return str(error) if isinstance(error, GaveUp) else "stopped early"
