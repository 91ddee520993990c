"""Why no plan exists, and the least that would have to give.

If one path from the start to the goal holds every critical arc, deleting everything else is a plan for an
agent that never abandons, whatever its β. So the cause is either the graph's shape, or one or more of four
limits: the reward, the locks, the allowed kinds of edit, and the budget. To *lift* a limit is to solve
without it. The limits are lifted one at a time, then in pairs, and so on, until some group lets a plan exist.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, pairwise
from typing import Literal

from solver.analysis.intervals import brief_beta
from solver.analysis.probing import Prober, why_cut_short, with_locks
from solver.analysis.reward import LeastReward, least_reward
from solver.analysis.words import cite_arc, cite_arcs, cite_vertex, listed, name_number
from solver.errors import Cancelled, GaveUp
from solver.model.indexed import IndexedGraph
from solver.model.instance import Edits, Instance
from solver.model.numbers import Number, format_number
from solver.model.result import Result
from solver.model.support import Feature, Support, features_of
from solver.solving import check_options

_SUPPORT = Support("diagnose", "analysis", frozenset({Feature.BETA_RANGE}))

InfeasibilityCause = Literal["no-path", "unreachable", "dead-end", "exclusive", "limits", "none"]
_Limit = Literal["kinds", "locks", "budget", "reward"]


@dataclass(frozen=True, kw_only=True)
class Remedy:
    """Changes that together are proved to let a plan exist. No arc can be left out of `unlock`.

    If `least`, no smaller `reward` or `budget` would do beside the other changes.
    """

    reward: Number | None = None
    unlock: tuple[str, ...] = ()
    both_kinds: bool = False
    budget: int | None = None
    least: bool = True

    def applied(self, instance: Instance) -> Instance:
        """The instance with the new reward and locks. The other two changes are options of `solve`."""
        if self.unlock:
            instance = with_locks(instance, self.unlock, False)
        if self.reward is not None:
            instance = replace(instance, reward=Fraction(self.reward))
        return instance

    def action(self, instance: Instance) -> str:
        """The changes in words, such as "raise the reward to 36"."""
        parts = []
        if self.both_kinds:
            parts.append("allow both kinds of edit")
        if self.unlock:
            parts.append(f"unlock {cite_arcs(instance, self.unlock)}")
        if self.budget is not None:
            parts.append(f"raise the budget to {self.budget}")
        if self.reward is not None:
            parts.append(f"raise the reward to {format_number(self.reward)}")
        return listed(parts)

    def obstacles(self, edits: Edits) -> list[str]:
        """What the changes overcome, as clauses such as "the reward is too small"."""
        found = []
        if self.reward is not None:
            found.append("the reward is too small")
        if self.both_kinds:
            kind = "deletions" if edits == "delete" else "additions"
            found.append(f"only {kind} are allowed")
        if len(self.unlock) > 1:
            found.append("locks are in the way")
        elif self.unlock:
            found.append("a lock is in the way")
        if self.budget is not None:
            found.append("the budget is too small")
        return found


@dataclass(frozen=True, kw_only=True)
class Diagnosis:
    """Why no plan exists: a `cause`, with the critical `arcs` it is about or `remedies` that each suffice.

    The cause "none" says that a plan exists after all. Unless `complete`, there may be more remedies, and
    `message` says why the search was cut short. For a range, no one plan serves all of `betas`.
    """

    cause: InfeasibilityCause
    arcs: tuple[str, ...] = ()
    remedies: tuple[Remedy, ...] = ()
    edits: Edits = "both"
    complete: bool = True
    message: str = ""
    betas: tuple[Number, ...] = ()

    def sentence(self, instance: Instance) -> str:
        """The cause in plain words, with the instance's present names."""
        if self.cause == "none":
            return "A plan exists."
        if self.cause != "limits":
            return self._shape_sentence(instance)
        if self.betas:
            return f"{self._conflict_sentence()} {self._obstacles_sentence()}"
        return self._obstacles_sentence()

    def _shape_sentence(self, instance: Instance) -> str:
        start = cite_vertex(instance, instance.start or "")
        goal = cite_vertex(instance, instance.goal or "")
        arcs = " and ".join(cite_arc(instance, key) for key in self.arcs)
        even = ""
        if any(arc.auxiliary for arc in instance.arcs):
            even = ", even with every auxiliary arc"
        return {
            "no-path": f"No path leads from {start} to {goal}{even}.",
            "unreachable": f"The critical arc {arcs} cannot be reached from {start}{even}.",
            "dead-end": f"No path leads from the critical arc {arcs} to {goal}{even}.",
            "exclusive": f"No path joins the critical arcs {arcs}{even}, so the agent cannot take both.",
        }[self.cause]

    def _conflict_sentence(self) -> str:
        named = listed([f"β = {brief_beta(beta)}" for beta in self.betas])
        if len(self.betas) == 1:
            return f"No plan serves even {named} alone."
        if len(self.betas) == 2:
            return f"No one plan serves both {named}."
        return f"No one plan serves all of {named}."

    def _obstacles_sentence(self) -> str:
        if not self.remedies:
            return "One path holds every critical arc, so the cause is the reward, a lock or an option."
        clauses = ", or ".join(listed(remedy.obstacles(self.edits)) for remedy in self.remedies)
        text = f"{clauses[0].upper()}{clauses[1:]}."
        first = self.remedies[0]
        if first.reward is not None and first == Remedy(reward=first.reward):
            text += f" The least reward that works is {name_number(first.reward)}."
        return text


def diagnose(
    instance: Instance,
    *,
    first: Result | None = None,
    edits: Edits = "both",
    budget: int | None = None,
    time_limit: float | None = None,
    progress: Callable[[Diagnosis], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Diagnosis:
    """Say why `solve` finds no plan with these options, and find the remedies that lift the fewest limits.

    `first` saves one solve, if it is what `solve` gave for the same instance and options. After `time_limit`
    seconds, or once `stop()` is true, the remedies found so far are returned.
    """
    check_options("auto", edits, budget, time_limit)
    _SUPPORT.require(features_of(instance))
    fault = _fault_of_shape(IndexedGraph(instance))
    if fault is not None:
        return fault

    proof = None
    if first is not None and first.status == "infeasible":
        proof = first
        instance = replace(instance, beta_range=first.beta_range)
    prober = Prober(time_limit, stop)
    search = _RemedySearch(instance, edits, budget, prober, progress)
    try:
        if proof is None:
            proof = prober.solve(instance, edits, budget, any_plan=True)
        if proof.plan is not None:
            return Diagnosis(cause="none")
        return search.run(proof.betas)
    except _PlanExists:
        return Diagnosis(cause="none")
    except (Cancelled, GaveUp) as error:
        return replace(search.so_far, message=why_cut_short(error))


def _fault_of_shape(graph: IndexedGraph) -> Diagnosis | None:
    """Why no path from the start to the goal holds every critical arc; None if one does."""
    arcs = graph.instance.arcs
    from_start = _reachable(graph, graph.start, len(graph.ids))
    if graph.goal not in from_start:
        return Diagnosis(cause="no-path")
    to_goal = graph.distances([True] * len(arcs))
    critical = [e for e, arc in enumerate(arcs) if arc.critical]
    critical.sort(key=lambda e: graph.tail[e])
    for e in critical:
        if graph.tail[e] not in from_start:
            return Diagnosis(cause="unreachable", arcs=(arcs[e].key,))
        if to_goal[graph.head[e]] is None:
            return Diagnosis(cause="dead-end", arcs=(arcs[e].key,))
    for earlier, later in pairwise(critical):
        if graph.tail[later] not in _reachable(graph, graph.head[earlier], graph.tail[later]):
            return Diagnosis(cause="exclusive", arcs=(arcs[earlier].key, arcs[later].key))
    return None


def _reachable(graph: IndexedGraph, source: int, last: int) -> set[int]:
    """Vertices that paths from `source` reach, auxiliary arcs included. It is all of those up to `last`."""
    found = {source}
    for u in range(source, last):
        if u in found:
            found.update(graph.head[e] for e in graph.out[u])
    return found


class _PlanExists(Exception):
    """A remedy turns out to change nothing, so the proof that there is no plan was wrong."""


class _RemedySearch:
    """The search over groups of limits to lift. `so_far` is the answer to give if it is cut short."""

    def __init__(
        self,
        instance: Instance,
        edits: Edits,
        budget: int | None,
        prober: Prober,
        progress: Callable[[Diagnosis], None] | None,
    ) -> None:
        self._instance = instance
        self._edits: Edits = edits
        self._budget = budget
        self._prober = prober
        self._progress = progress
        self._locks = {arc.key for arc in instance.arcs if arc.locked and not arc.critical}
        self.so_far = Diagnosis(cause="limits", edits=edits, complete=False)

    def run(self, betas: tuple[Number, ...]) -> Diagnosis:
        """Find the remedies that lift the fewest limits. For a range, no one plan serves all of `betas`."""
        self.so_far = replace(self.so_far, betas=betas)
        limits = self._limits_in_force()
        for size in range(1, len(limits) + 1):
            for lifted in combinations(limits, size):
                self._lift(lifted)
            if self.so_far.remedies:
                break
        return replace(self.so_far, complete=True, betas=self._betas_to_blame(betas))

    def _limits_in_force(self) -> list[_Limit]:
        in_force: dict[_Limit, bool] = {
            "reward": self._instance.reward is not None,
            "kinds": self._edits != "both",
            "locks": bool(self._locks),
            "budget": self._budget is not None,
        }
        return [limit for limit, holds in in_force.items() if holds]

    def _betas_to_blame(self, betas: tuple[Number, ...]) -> tuple[Number, ...]:
        """One of these β that no plan serves even alone, or else all of them."""
        if len(betas) > 1:
            for beta in betas:
                if not self._prober.has_plan(self._instance.without_range(beta), self._edits, self._budget):
                    return (beta,)
        return betas

    def _lift(self, lifted: Collection[_Limit]) -> None:
        """Record a remedy if a plan exists without these limits, and then make it as small as it can be."""
        edits: Edits = "both" if "kinds" in lifted else self._edits
        budget = self._budget
        if "budget" in lifted:
            budget = None
        instance = self._instance
        if "reward" in lifted:
            instance = replace(instance, reward=None)
        remedy = Remedy(both_kinds="kinds" in lifted)

        if "locks" in lifted:
            unlock = self._fewest_locks(instance, edits, budget)
            if unlock is None:
                return
            instance = with_locks(instance, unlock, False)
            remedy = replace(remedy, unlock=tuple(unlock))
        if "budget" in lifted:
            cheapest = self._prober.solve(instance, edits, None)
            if cheapest.cost is None:
                return
            budget = cheapest.cost
            remedy = replace(remedy, budget=budget, least=cheapest.status == "optimal")

        plan_was_found = "locks" in lifted or "budget" in lifted
        if "reward" in lifted:
            self._record_with_least_reward(remedy, instance, edits, budget)
        elif plan_was_found or self._prober.has_plan(instance, edits, budget):
            self._record(remedy, after=self.so_far.remedies)
        if not remedy.least:
            raise Cancelled

    def _record_with_least_reward(
        self, remedy: Remedy, instance: Instance, edits: Edits, budget: int | None
    ) -> None:
        """Add a reward to a remedy, if any is enough. Each better one takes the place of the last."""
        earlier = self.so_far.remedies

        def record(found: LeastReward) -> None:
            if found.reward is not None:
                least = remedy.least and found.proved
                self._record(replace(remedy, reward=found.reward, least=least), after=earlier)

        found = least_reward(instance, edits=edits, budget=budget, progress=record, stop=self._prober.stopped)
        record(found)
        if not found.proved:
            raise GaveUp(found.message)

    def _record(self, remedy: Remedy, after: tuple[Remedy, ...]) -> None:
        raises_reward = (remedy.reward or 0) > (self._instance.reward or 0)
        raises_budget = (remedy.budget or 0) > (self._budget or 0)
        if not (remedy.unlock or remedy.both_kinds or raises_reward or raises_budget):
            raise _PlanExists
        self.so_far = replace(self.so_far, remedies=(*after, remedy))
        if self._progress is not None:
            self._progress(self.so_far)

    def _fewest_locks(self, instance: Instance, edits: Edits, budget: int | None) -> list[str] | None:
        """Locks to open, of which none can be spared; None if opening them all is not enough."""
        plan = self._prober.any_plan(with_locks(instance, self._locks, False), edits, budget)
        if plan is None:
            return None
        unlock = [key for key in plan.edits if instance.arc[key].locked]
        for key in list(unlock):
            fewer = [other for other in unlock if other != key]
            if fewer and self._prober.has_plan(with_locks(instance, fewer, False), edits, budget):
                unlock = fewer
        return unlock
