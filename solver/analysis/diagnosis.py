"""Why no plan exists, and the least that would have to give.

If one path from the start to the goal holds every critical arc, deleting everything else is a plan for an
agent that never abandons, whatever its β. So the cause is either the graph's shape, or one or more of four
limits: the reward, the locks, the allowed kinds of edit, and the budget.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, pairwise
from typing import Literal

from solver.analysis.intervals import brief_beta
from solver.analysis.probing import Prober, why_cut, with_locks
from solver.analysis.reward import LeastReward, least_reward
from solver.analysis.words import cite_arc, cite_arcs, cite_vertex, listed, name_number
from solver.errors import Cancelled, GaveUp
from solver.model.indexed import IndexedGraph
from solver.model.instance import Edits, Instance
from solver.model.numbers import Number, format_number
from solver.model.result import Result
from solver.solving import check_options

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
        unlocked = with_locks(instance, self.unlock, False) if self.unlock else instance
        return unlocked if self.reward is None else replace(unlocked, reward=Fraction(self.reward))

    def action(self, instance: Instance) -> str:
        """Such as "raise the reward to 36"."""
        parts = ["allow both kinds of edit"] * self.both_kinds
        if self.unlock:
            parts.append(f"unlock {cite_arcs(instance, self.unlock)}")
        if self.budget is not None:
            parts.append(f"raise the budget to {self.budget}")
        if self.reward is not None:
            parts.append(f"raise the reward to {format_number(self.reward)}")
        return listed(parts)

    def obstacles(self, edits: Edits) -> list[str]:
        kinds = f"only {'deletions' if edits == 'delete' else 'additions'} are allowed"
        found = [
            (self.reward is not None, "the reward is too small"),
            (self.both_kinds, kinds),
            (bool(self.unlock), "locks are in the way" if len(self.unlock) > 1 else "a lock is in the way"),
            (self.budget is not None, "the budget is too small"),
        ]
        return [words for holds, words in found if holds]


@dataclass(frozen=True, kw_only=True)
class Diagnosis:
    """The cause, with the critical `arcs` that it is about, or with `remedies` of which any one is enough.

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
        """In plain words, with the instance's present names."""
        start, goal = (cite_vertex(instance, v or "") for v in (instance.start, instance.goal))
        even = ", even with every auxiliary arc" * any(arc.auxiliary for arc in instance.arcs)
        arcs = " and ".join(cite_arc(instance, key) for key in self.arcs)
        if self.cause != "limits":
            return {
                "none": "A plan exists.",
                "no-path": f"No path leads from {start} to {goal}{even}.",
                "unreachable": f"The critical arc {arcs} cannot be reached from {start}{even}.",
                "dead-end": f"No path leads from the critical arc {arcs} to {goal}{even}.",
                "exclusive": f"No path joins the critical arcs {arcs}{even}, so the agent cannot take both.",
            }[self.cause]
        return " ".join(filter(None, (self._conflict(), self._obstacles())))

    def _conflict(self) -> str:
        named = listed([f"β = {brief_beta(beta)}" for beta in self.betas])
        if len(self.betas) > 1:
            return f"No one plan serves {'both' if len(self.betas) == 2 else 'all of'} {named}."
        return named and f"No plan serves even {named} alone."

    def _obstacles(self) -> str:
        if not self.remedies:
            return "One path holds every critical arc, so the cause is the reward, a lock or an option."
        text = ", or ".join(listed(remedy.obstacles(self.edits)) for remedy in self.remedies)
        text, first = f"{text[0].upper()}{text[1:]}.", self.remedies[0]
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
    if shape := _fault_of_shape(IndexedGraph(instance)):
        return shape
    prober = Prober(time_limit, stop)
    proved = first if first is not None and first.status == "infeasible" else None
    if proved:
        instance = replace(instance, beta_range=proved.beta_range)
    inquiry = _Inquiry(instance, edits, budget, prober, progress)
    try:
        proved = proved or prober.solve(instance, edits, budget, any_plan=True)
        return inquiry.run(proved.betas) if proved.plan is None else Diagnosis(cause="none")
    except _PlanExists:
        return Diagnosis(cause="none")
    except (Cancelled, GaveUp) as error:
        return replace(inquiry.so_far, message=why_cut(error))


def _fault_of_shape(graph: IndexedGraph) -> Diagnosis | None:
    arcs = graph.instance.arcs

    def reached(source: int, last: int) -> set[int]:
        found = {source}
        for u in range(source, last):
            if u in found:
                found.update(graph.head[e] for e in graph.out[u])
        return found

    from_start = reached(graph.start, len(graph.ids))
    if graph.goal not in from_start:
        return Diagnosis(cause="no-path")
    to_goal = graph.distances([True] * len(arcs))
    critical = sorted((e for e, arc in enumerate(arcs) if arc.critical), key=graph.tail.__getitem__)
    for e in critical:
        if graph.tail[e] not in from_start:
            return Diagnosis(cause="unreachable", arcs=(arcs[e].key,))
        if to_goal[graph.head[e]] is None:
            return Diagnosis(cause="dead-end", arcs=(arcs[e].key,))
    for e, f in pairwise(critical):
        if graph.tail[f] not in reached(graph.head[e], graph.tail[f]):
            return Diagnosis(cause="exclusive", arcs=(arcs[e].key, arcs[f].key))
    return None


class _PlanExists(Exception):
    """A remedy turns out to change nothing, so the proof that there is no plan was wrong."""


class _Inquiry:
    def __init__(
        self,
        instance: Instance,
        edits: Edits,
        budget: int | None,
        prober: Prober,
        progress: Callable[[Diagnosis], None] | None,
    ) -> None:
        self._instance, self._budget, self._prober, self._progress = instance, budget, prober, progress
        self._edits: Edits = edits
        self._locks = [arc.key for arc in instance.arcs if arc.locked and not arc.critical]
        self.so_far = Diagnosis(cause="limits", edits=edits, complete=False)

    def run(self, betas: tuple[Number, ...]) -> Diagnosis:
        self.so_far = replace(self.so_far, betas=betas)
        in_force: dict[_Limit, bool] = {
            "reward": self._instance.reward is not None,
            "kinds": self._edits != "both",
            "locks": bool(self._locks),
            "budget": self._budget is not None,
        }
        limits = [limit for limit, holds in in_force.items() if holds]
        for size in range(1, len(limits) + 1):
            for lifted in combinations(limits, size):
                self._lift(lifted)
            if self.so_far.remedies:
                break
        for beta in betas if len(betas) > 1 else ():
            alone = replace(self._instance, beta=beta, beta_range=None)
            if self._prober.any_plan(alone, self._edits, self._budget) is None:
                return replace(self.so_far, complete=True, betas=(beta,))
        return replace(self.so_far, complete=True)

    def _lift(self, lifted: Collection[_Limit]) -> None:
        """Record a remedy if a plan exists without these limits, and then make it as small as it can be."""
        edits: Edits = "both" if "kinds" in lifted else self._edits
        budget = None if "budget" in lifted else self._budget
        instance = replace(self._instance, reward=None) if "reward" in lifted else self._instance
        unlock = self._fewest_locks(instance, edits, budget) if "locks" in lifted else []
        if unlock is None:
            return
        instance = with_locks(instance, unlock, False)
        earlier = self.so_far.remedies
        remedy = Remedy(unlock=tuple(unlock), both_kinds="kinds" in lifted)

        def record(remedy: Remedy) -> None:
            raised = ((remedy.reward, self._instance.reward), (remedy.budget, self._budget))
            if not (
                remedy.unlock or remedy.both_kinds or any(new > (old or 0) for new, old in raised if new)
            ):
                raise _PlanExists
            self.so_far = replace(self.so_far, remedies=(*earlier, remedy))
            if self._progress is not None:
                self._progress(self.so_far)

        def record_reward(found: LeastReward) -> None:
            if found.reward is not None:
                record(replace(remedy, reward=found.reward, least=remedy.least and found.proved))

        if "budget" in lifted:
            cheapest = self._prober.solve(instance, edits, None)
            if (budget := cheapest.cost) is None:
                return
            remedy = replace(remedy, budget=budget, least=cheapest.status == "optimal")
        if "reward" in lifted:
            found = least_reward(
                instance, edits=edits, budget=budget, progress=record_reward, stop=self._prober.stopped
            )
            record_reward(found)
            if not found.proved:
                raise GaveUp(found.message)
        elif (
            "locks" in lifted
            or "budget" in lifted
            or self._prober.any_plan(instance, edits, budget) is not None
        ):
            record(remedy)
        if not remedy.least:
            raise Cancelled

    def _fewest_locks(self, instance: Instance, edits: Edits, budget: int | None) -> list[str] | None:
        """Locks to open, of which none can be spared; None if opening them all is not enough."""
        plan = self._prober.any_plan(with_locks(instance, set(self._locks), False), edits, budget)
        if plan is None:
            return None
        unlock = [key for key in plan.edits if instance.arc[key].locked]
        for key in list(unlock):
            fewer = [other for other in unlock if other != key]
            if fewer and self._prober.any_plan(with_locks(instance, fewer, False), edits, budget) is not None:
                unlock = fewer
        return unlock
