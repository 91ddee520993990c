"""A second proof of a result, on the whole instance. docs/verify.md has the method.

It shares no code with the engines, the reductions or the simulator, and keeps its own copy of the agent's
rule on purpose: a fault in one proof must not be able to hide in the other.
"""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from solver.errors import Cancelled
from solver.model.instance import Arc, Edits, Instance, Plan
from solver.model.numbers import Number
from solver.model.result import Result, Status, Verification
from solver.model.settings import BetaRange
from solver.model.support import Feature, Support, features_of
from solver.model.validation import faults, refusal
from solver.verification.counting import model_within
from solver.verification.formula import SatFormula
from solver.verification.graph import PlainGraph
from solver.verification.rules import PlanClauses

_SUPPORT = Support("second", "proof", frozenset({Feature.BETA_RANGE}))


@dataclass(frozen=True)
class Check:
    """What `verify` found. `plan` works at `cost`, though the result said that no such plan exists.

    A result whose own plan fails, or does not cost what it says, is contradicted without a `plan`.
    """

    outcome: Verification
    seconds: float
    finding: str
    plan: Plan | None = None
    cost: int | None = None

    def summary(self) -> str:
        """One line in plain words."""
        heading = {"confirmed": "Confirmed", "contradicted": "Contradicted", "out-of-time": "Not verified"}
        return f"{heading[self.outcome]}: {self.finding}"

    def amend(self, result: Result) -> Result:
        """The result with this outcome. A contradicted one loses its claims, and takes the counter-plan."""
        if self.outcome == "contradicted":
            status: Status = "unknown" if self.plan is None else "feasible"
            result = replace(result, status=status, plan=self.plan, cost=self.cost, lower_bound=0, betas=())
        return replace(result, verification=self.outcome)


def verify(
    instance: Instance,
    result: Result,
    *,
    edits: Edits = "both",
    time_limit: float | None = None,
    stop: Callable[[], bool] | None = None,
) -> Check:
    """Check the result's plan, and prove again its lower bound, or that there is no plan within its budget.

    The tie rule is the instance's. The agents are those of the result's range, or else the instance's β.
    """
    began = time.perf_counter()

    def elapsed() -> float:
        return time.perf_counter() - began

    def should_stop() -> bool:
        if time_limit is not None and elapsed() >= time_limit:
            return True
        return stop is not None and stop()

    _SUPPORT.require(features_of(instance))
    if faults(instance):
        raise refusal(instance)
    graph = PlainGraph(instance, edits)
    served = replace(instance.agent_settings, beta_range=result.beta_range).served
    if result.plan is not None and not _plan_holds(graph, served, result.plan, result.cost):
        return Check("contradicted", elapsed(), "the plan fails, or does not cost what is stated")
    greatest_cost, claim = _claim(result)
    try:
        edited = _find_plan(graph, served, result.betas, greatest_cost, should_stop)
    except Cancelled:
        return Check("out-of-time", elapsed(), "the second proof was stopped before it finished")
    if edited is None:
        return Check("confirmed", elapsed(), f"a second, independent proof shows that {claim}")
    cost = _cost_of(edited)
    return Check("contradicted", elapsed(), f"a plan that costs {cost} works", _plan_of(edited), cost)


def _claim(result: Result) -> tuple[int | None, str]:
    """The greatest cost that the result rules out, or None for any cost; and the same in words."""
    if result.status == "infeasible":
        if result.budget is None:
            return None, "no plan exists"
        return result.budget, f"no plan exists within the budget of {result.budget}"
    if result.status == "optimal":
        return (result.cost or 0) - 1, "the plan works, and that none is cheaper"
    bound = result.lower_bound or 0
    words = f"any plan costs at least {bound}"
    if result.plan is not None:
        words = f"the plan works, and that {words}"
    return bound - 1, words


def _find_plan(
    graph: PlainGraph,
    served: BetaRange,
    hinted_betas: Sequence[Number],
    greatest_cost: int | None,
    stop: Callable[[], bool],
) -> list[Arc] | None:
    """The arcs that some working plan edits, within a cost if one is given. None if there is no such plan."""
    lowest, highest = served
    first_betas = [beta for beta in hinted_betas if lowest <= beta <= highest]
    formula = SatFormula(stop)
    rules = PlanClauses(graph, formula, served, first_betas or served)
    if greatest_cost is None:
        holds = model_within(formula, {}, 0, rules.refute)
    else:
        prices = {literal: arc.edit_cost for literal, arc in rules.edits.items()}
        holds = model_within(formula, prices, greatest_cost, rules.refute)
    if holds is None:
        return None
    return [arc for literal, arc in rules.edits.items() if holds(literal)]


def _plan_of(edited: list[Arc]) -> Plan:
    return Plan(
        delete=tuple(arc.key for arc in edited if not arc.auxiliary),
        add=tuple(arc.key for arc in edited if arc.auxiliary),
    )


def _cost_of(edited: list[Arc]) -> int:
    return sum(arc.edit_cost for arc in edited)


def _plan_holds(graph: PlainGraph, served: BetaRange, plan: Plan, cost: int | None) -> bool:
    """Whether the plan makes only edits that are allowed, has this cost, and works for every β served."""
    keys = set(plan.edits)
    edited = [arc for e, arc in enumerate(graph.arcs) if graph.editable[e] and arc.key in keys]
    allowed = _plan_of(edited)
    if set(allowed.delete) != set(plan.delete) or set(allowed.add) != set(plan.add):
        return False
    if _cost_of(edited) != cost:
        return False
    added_or_kept = [arc.auxiliary == (arc.key in keys) for arc in graph.arcs]
    return graph.failing_beta(added_or_kept, served) is None
