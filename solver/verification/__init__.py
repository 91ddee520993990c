"""A second proof of a result, on the whole instance, that shares no code with the engines or reductions."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from solver.errors import Cancelled
from solver.model.instance import Arc, Edits, Instance, Plan
from solver.model.result import Result, Status, Verification
from solver.model.settings import BetaRange
from solver.model.validation import faults, refusal
from solver.verification.counting import model_within
from solver.verification.formula import SatFormula
from solver.verification.graph import PlainGraph
from solver.verification.rules import Rules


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
        return (time_limit is not None and elapsed() >= time_limit) or (stop is not None and stop())

    if faults(instance):
        raise refusal(instance)
    graph = PlainGraph(instance, edits)
    served = result.beta_range or (instance.beta, instance.beta)
    if result.plan is not None and not _plan_holds(graph, served, result.plan, result.cost):
        return Check("contradicted", elapsed(), "the plan fails, or does not cost what is stated")
    most, claim = _claim(result)
    # The agents that the result names are only a hint.
    betas = [beta for beta in result.betas if served[0] <= beta <= served[1]] or served
    try:
        formula = SatFormula(should_stop)
        rules = Rules(graph, formula, served, betas)
        prices = {} if most is None else {edit: arc.edit_cost for edit, arc in rules.edits.items()}
        holds = model_within(formula, prices, most or 0, rules.refute)
    except Cancelled:
        return Check("out-of-time", elapsed(), "the second proof was stopped before it finished")
    if holds is None:
        return Check("confirmed", elapsed(), f"a second, independent proof shows that {claim}")
    plan, cost = _priced([arc for edit, arc in rules.edits.items() if holds(edit)])
    return Check("contradicted", elapsed(), f"a plan that costs {cost} works", plan, cost)


def _claim(result: Result) -> tuple[int | None, str]:
    """The greatest cost that the result rules out, or None for any cost; and the same in words."""
    if result.status == "infeasible":
        within = "" if result.budget is None else f" within the budget of {result.budget}"
        return result.budget, f"no plan exists{within}"
    if result.status == "optimal":
        return (result.cost or 0) - 1, "the plan works, and that none is cheaper"
    works = "" if result.plan is None else "the plan works, and that "
    bound = result.lower_bound or 0
    return bound - 1, f"{works}any plan costs at least {bound}"


def _priced(arcs: list[Arc]) -> tuple[Plan, int]:
    delete, add = (tuple(arc.key for arc in arcs if arc.auxiliary == kind) for kind in (False, True))
    return Plan(delete, add), sum(arc.edit_cost for arc in arcs)


def _plan_holds(graph: PlainGraph, served: BetaRange, plan: Plan, cost: int | None) -> bool:
    keys = set(plan.edits)
    allowed, price = _priced([a for e, a in enumerate(graph.arcs) if graph.editable[e] and a.key in keys])
    return (set(allowed.delete), set(allowed.add), price) == (
        set(plan.delete),
        set(plan.add),
        cost,
    ) and graph.failing_beta([arc.auxiliary == (arc.key in keys) for arc in graph.arcs], served) is None
