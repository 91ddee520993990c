"""The constraints: exact distances, and the agent's choice wherever it stands."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from itertools import chain

from ortools.sat.python import cp_model

from solver.errors import GaveUp
from solver.problem import Problem
from solver.search import Steps

# CP-SAT wants room for sums in 64 bits, and reports the objective's bound as a double.
_LARGEST_SUM = 2**61
_LARGEST_COST = 2**52


@dataclass(frozen=True)
class Slack:
    """Turns the model into a relaxation.

    An arc may account for its tail's distance at any weight from `least` up, or not at all if that is None.
    At a `careless` vertex the agent takes whichever walkable arc suits the plan.
    """

    least: Sequence[int | None]
    careless: Container[int] = ()


class Model:
    """After `build`, the solutions of `sat` are the plans, as values of `toggles`.

    `cuts` are sets of arcs of which every plan must edit one, and the agent must take those of `route`.
    """

    def __init__(
        self, problem: Problem, slack: Slack, cuts: Sequence[Sequence[int]] = (), route: Sequence[int] = ()
    ) -> None:
        widest = max(map(len, problem.out))
        largest = problem.q * max(problem.weight) + problem.p * (max(problem.horizon) + 2)
        if (
            2 * problem.size * widest * (largest + max(problem.ceiling)) > _LARGEST_SUM
            or problem.dear > _LARGEST_COST
        ):
            raise GaveUp("the numbers do not fit the 64-bit arithmetic of CP-SAT; use another engine")
        self.problem, self.slack, self.sat = problem, slack, cp_model.CpModel()
        self.cuts, self.route = cuts, route
        self.toggles: dict[int, cp_model.IntVar] = {}
        self._always = self.sat.new_constant(1)
        self._far = [
            max(horizon + 1, near) for horizon, near in zip(problem.horizon, problem.nearest, strict=True)
        ]
        self._distance = {problem.goal: self.sat.new_constant(0)}
        self._visited = {problem.goal: self._always}
        self._present: dict[int, cp_model.LiteralT] = {}
        self._taken: dict[int, cp_model.IntVar] = {}

    def build(self) -> Steps:
        problem, sat = self.problem, self.sat
        # CP-SAT looks for cores in this order, and from the start onwards is the fastest that we have found.
        for e in chain.from_iterable(problem.out):
            self._present[e] = self._always
            if problem.price[e] is not None:
                toggled = self.toggles[e] = sat.new_bool_var("")
                self._present[e] = ~toggled if problem.present[e] else toggled
        for u in reversed(range(problem.goal)):
            self._define_distance(u)
            if problem.ceiling[u] >= 0:
                self._walk_on(u)
                if u not in self.slack.careless:
                    self._choose(u)
            yield None
        for v, visited in self._visited.items():
            if v:
                sat.add_bool_or([~visited, *(self._taken[e] for e in problem.into[v] if problem.walkable[e])])
            yield None
        prices = [problem.price[e] or 0 for e in self.toggles]
        cost = cp_model.LinearExpr.weighted_sum(list(self.toggles.values()), prices)
        # No constraint holds the cost below the cutoff, since one slows the core-guided search manyfold.
        sat.minimize(cost)
        sat.add_bool_and([self._taken[e] for e in self.route])
        for arcs in self.cuts:
            sat.add_bool_or([self.toggles[e] for e in arcs if e in self.toggles])

    def _define_distance(self, u: int) -> None:
        """No present arc gives less, and one gives as much, unless the distance is too far to matter."""
        sat, nearest, far = self.sat, self.problem.nearest, self._far[u]
        distance = self._distance[u] = sat.new_int_var(nearest[u], far, "")
        witnesses = [sat.new_bool_var("")]
        sat.add(distance == far).only_enforce_if(witnesses[0])
        for e, v, weight in self.problem.steps[u]:
            if weight + nearest[v] < far:
                sat.add(distance <= weight + self._distance[v]).only_enforce_if(self._present[e])
            if (least := self.slack.least[e]) is not None and least + nearest[v] < far:
                witnesses.append(tight := sat.new_bool_var(""))
                sat.add(distance >= least + self._distance[v]).only_enforce_if(tight)
                sat.add_implication(tight, self._present[e])
        sat.add_bool_or(witnesses)

    def _walk_on(self, u: int) -> None:
        problem, sat = self.problem, self.sat
        visited = self._visited[u] = self._always if u in problem.unavoidable else sat.new_bool_var("")
        ways = []
        for e, v, _ in problem.steps[u]:
            if problem.walkable[e]:
                ways.append(self._taken.setdefault(e, sat.new_bool_var("")))
                sat.add_bool_and([self._present[e], visited, self._visited[v]]).only_enforce_if(ways[-1])
        sat.add_bool_or([~visited, *ways])
        if problem.ordered and len(ways) > 1:
            sat.add_at_most_one(ways)

    def _choose(self, u: int) -> None:
        """The taken arcs look cheapest. Under the ordered rule, an arc's rank is its cost's last digit."""
        problem, sat, visited = self.problem, self.sat, self._visited[u]
        p, q, arcs, distance = problem.p, problem.q, problem.steps[u], self._distance
        ranks = len(arcs) if problem.ordered else 1
        chosen = sat.new_int_var(0, ranks * (problem.ceiling[u] + 1) - 1, "")
        heaviest = max(weight for _, _, weight in arcs)
        for rank, (e, v, weight) in enumerate(arcs):
            perceived = ranks * (q * weight + p * distance[v]) + rank % ranks
            passed_over: list[cp_model.LiteralT] = [visited, self._present[e]]
            if problem.walkable[e]:
                sat.add(perceived == chosen).only_enforce_if(self._taken[e])
                passed_over.append(~self._taken[e])
            sat.add(perceived > chosen).only_enforce_if(passed_over)
        if u:
            # Implied, but slow to derive: a lure can undercut the walk only by being the heavier first step.
            sat.add(ranks * (p * distance[u] + (q - p) * heaviest + 1) > chosen).only_enforce_if(visited)
            for e, v, weight in arcs:
                if problem.walkable[e]:
                    step = heaviest - q * (heaviest - weight) // p
                    sat.add(distance[u] >= distance[v] + step).only_enforce_if(self._taken[e])
