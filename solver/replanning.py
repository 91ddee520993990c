"""Solving again after a change, with the last plan in hand.

The plan is *replayed* first. If it still works, the search only asks whether anything is cheaper, so a plan
that is still cheapest stays the answer.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Protocol

from solver.agent import succeeds
from solver.agent.ranges import failing_beta
from solver.model.indexed import IndexedGraph
from solver.model.instance import Edits, Instance, Plan
from solver.model.result import Result


@dataclass(frozen=True)
class SolveOptions:
    """The options of a solve, which are keywords of `solver.solve`. The tie rule is part of the instance."""

    engine: str = "auto"
    edits: Edits = "both"
    budget: int | None = None
    time_limit: float | None = None


class SolveFunction(Protocol):
    """`solver.solve`, with all its options given but these."""

    def __call__(
        self, instance: Instance, *, budget: int | None, progress: Callable[[Result], None]
    ) -> Result: ...


def replay(instance: Instance, plan: Plan, options: SolveOptions) -> Result | None:
    """The plan as an answer to this instance, or None if it fails or is over the budget.

    Edits that the instance or the options no longer allow are left out. Raises InputError if the instance is
    unfinished.
    """
    graph = IndexedGraph(instance)
    allowed = _allowed_part(instance, plan, options.edits)
    cost = sum(instance.arc[key].edit_cost for key in allowed.edits)
    if options.budget is not None and cost > options.budget:
        return None
    if not _works(graph, allowed):
        return None
    return Result(
        status="feasible" if cost else "optimal",
        plan=allowed,
        cost=cost,
        lower_bound=0,
        engine=options.engine,
        seconds=0.0,
        budget=options.budget,
        beta_range=instance.beta_range,
    )


def prove_or_replace(
    solve: SolveFunction,
    instance: Instance,
    plan: Plan,
    options: SolveOptions,
    progress: Callable[[Result], None],
) -> Result:
    """Solve the instance, and answer with the plan in hand unless it fails or another is cheaper."""
    held = replay(instance, plan, options) if plan.edits else None
    if held is None or not held.cost:
        return solve(instance, budget=options.budget, progress=progress)
    progress(held)
    cheaper = solve(instance, budget=held.cost - 1, progress=lambda found: progress(_best_of(held, found)))
    return _best_of(held, cheaper)


def _best_of(held: Result, cheaper: Result) -> Result:
    """The answer that follows from a plan that works, and a search for a cheaper one."""
    if cheaper.plan is not None:
        return replace(cheaper, budget=held.budget)
    kept = replace(cheaper, plan=held.plan, cost=held.cost, budget=held.budget)
    if cheaper.status == "infeasible":
        return replace(kept, status="optimal", lower_bound=held.cost)
    return replace(kept, status="feasible")


def _allowed_part(instance: Instance, plan: Plan, edits: Edits) -> Plan:
    """The edits of a plan that can still be made."""

    def allowed(key: str, auxiliary: bool) -> bool:
        arc = instance.arc.get(key)
        return arc is not None and arc.auxiliary == auxiliary and arc.editable(edits)

    return Plan(
        tuple(key for key in plan.delete if allowed(key, auxiliary=False)),
        tuple(key for key in plan.add if allowed(key, auxiliary=True)),
    )


def _works(graph: IndexedGraph, plan: Plan) -> bool:
    """Whether every agent that the instance serves completes after the plan."""
    instance = graph.instance
    edited = set(plan.edits)
    present = [was != (arc.key in edited) for arc, was in zip(instance.arcs, graph.present, strict=True)]
    if instance.beta_range:
        return failing_beta(graph, present, instance.beta_range) is None
    return succeeds(graph, present)
