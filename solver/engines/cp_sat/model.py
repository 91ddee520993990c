"""The constraints: distances, and each agent's choice wherever it stands."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from itertools import chain

from ortools.sat.python import cp_model

from solver.engines.problem import Problem
from solver.engines.search import Routine
from solver.errors import GaveUp

# As far as it has been tested. CP-SAT itself accepts more, with no promise that it is right.
LARGEST_NUMBER = 10**15
LARGEST_COST = 10**12
_MOST_PAIRS = 400


@dataclass(frozen=True)
class Slack:
    """Turns the model into a relaxation.

    An arc may account for its tail's distance at any weight from `least` up, or not at all if that is None.
    At a `careless` vertex the agent takes whichever walkable arc suits the plan.
    """

    least: Sequence[int | None]
    careless: Container[int] = ()


@dataclass
class Walker:
    """An agent, what is known to hold for it, and its variables once the model is built."""

    problem: Problem
    cuts: Sequence[Sequence[int]] = ()
    """Sets of arcs of which every plan edits one."""
    floors: Sequence[int] = ()
    """The least distance from a vertex if it comes by."""
    visited: dict[int, cp_model.IntVar] = field(default_factory=dict)
    taken: dict[int, cp_model.IntVar] = field(default_factory=dict)


class ConstraintModel:
    """After `build`, the solutions of `sat` are the plans that serve all walkers, as values of `toggles`.

    The walkers' problems share their arcs. A vertex's variable is never above its distance, so no rival is
    made to look dearer than it is. Where an agent comes by, a path must also bear the variable out.
    """

    def __init__(self, walkers: Sequence[Walker], slack: Slack | None = None, cheapest: bool = True) -> None:
        agents = [walker.problem for walker in walkers]
        problem = self.problem = agents[0]
        horizons = map(max, zip(*(agent.horizon for agent in agents), strict=True))
        self._far = [max(near, horizon + 1) for near, horizon in zip(problem.nearest, horizons, strict=True)]
        ranks = max(map(len, problem.out)) if problem.ordered else 1
        largest = max(agent.q * max(agent.weight) + agent.p * (max(self._far) + 1) for agent in agents)
        # The sizes of all variables' ranges must add up within 64 bits, too.
        if (
            ranks * largest > min(LARGEST_NUMBER, 2**60 // (problem.size * len(agents)))
            or problem.dear > LARGEST_COST
        ):
            raise GaveUp(
                "the numbers are past the part of 64-bit arithmetic that CP-SAT is trusted with; "
                "use another engine"
            )
        self._walkers, self._slack, self.sat = walkers, slack or Slack(problem.weight), cp_model.CpModel()
        self._cheapest = cheapest
        self.toggles: dict[int, cp_model.IntVar] = {}
        self._always = self.sat.new_constant(1)
        self._distance = {problem.goal: self.sat.new_constant(0)}
        self._exact = {problem.goal: self._always}
        self._present: dict[int, cp_model.LiteralT] = {}

    def build(self) -> Routine:
        problem, sat = self.problem, self.sat
        # CP-SAT looks for cores in this order, and from the start onwards is the fastest that we have found.
        for e in chain.from_iterable(problem.out):
            self._present[e] = self._always
            if problem.price[e] is not None:
                toggled = self.toggles[e] = sat.new_bool_var("")
                self._present[e] = ~toggled if problem.present[e] else toggled
                if not len(self.toggles) % 1000:
                    yield None
        for u in reversed(range(1, problem.goal)):
            self._define_distance(u)
            yield None
        for walker in self._walkers:
            yield from self._add_walker(walker)
        if self._cheapest:
            prices = [problem.price[e] or 0 for e in self.toggles]
            # No constraint holds the cost below the cutoff: one slows the core-guided search manyfold.
            sat.minimize(cp_model.LinearExpr.weighted_sum(list(self.toggles.values()), prices))

    def _define_distance(self, u: int) -> None:
        sat, nearest, far = self.sat, self.problem.nearest, self._far[u]
        distance = self._distance[u] = sat.new_int_var(nearest[u], far, "")
        self._exact[u] = sat.new_bool_var("")
        witnesses: list[cp_model.LiteralT] = [~self._exact[u]]
        for e, v, weight in self.problem.leaving[u]:
            if weight + nearest[v] < far:
                sat.add(distance <= weight + self._distance[v]).only_enforce_if(self._present[e])
            if (least := self._slack.least[e]) is not None and least + nearest[v] < far:
                witnesses.append(tight := sat.new_bool_var(""))
                sat.add(distance >= least + self._distance[v]).only_enforce_if(tight)
                sat.add_bool_and([self._present[e], self._exact[v]]).only_enforce_if(tight)
        sat.add_bool_or(witnesses)

    def _add_walker(self, walker: Walker) -> Routine:
        problem, sat, taken = walker.problem, self.sat, walker.taken
        walker.visited[problem.goal] = self._always
        for u, ways in problem.ways_backwards:
            visited = walker.visited[u] = self._always if u in problem.unavoidable else sat.new_bool_var("")
            for e in ways:
                taken[e] = sat.new_bool_var("")
                onward = walker.visited[problem.head[e]]
                sat.add_bool_and([self._present[e], visited, onward]).only_enforce_if(taken[e])
            sat.add_bool_or([~visited, *(taken[e] for e in ways)])
            if problem.ordered and len(ways) > 1:
                sat.add_at_most_one(taken[e] for e in ways)
            if u:
                sat.add_implication(visited, self._exact[u])
                if walker.floors and walker.floors[u] > problem.nearest[u]:
                    sat.add(self._distance[u] >= walker.floors[u]).only_enforce_if(visited)
            if u not in self._slack.careless:
                few = len(ways) == 1 or len(ways) * len(problem.out[u]) <= _MOST_PAIRS
                self._compare_pairs(walker, ways) if few else self._compare_with_favourite(walker, u)
            yield None
        for v, visited in walker.visited.items():
            if v:
                sat.add_bool_or([~visited, *(taken[e] for e in problem.into[v] if e in taken)])
            yield None
        for arcs in walker.cuts:
            sat.add_bool_or([self.toggles[e] for e in arcs])

    def _compare_pairs(self, walker: Walker, ways: list[int]) -> None:
        """Each taken arc is affordable, and no rival tempts. These are mere differences of two distances."""
        problem, sat, distance = walker.problem, self.sat, self._distance
        p, q = problem.p, problem.q
        for e in ways:
            u, v, weight, taken = problem.tail[e], problem.head[e], problem.weight[e], walker.taken[e]
            sat.add(distance[v] <= (problem.ceiling[u] - q * weight) // p).only_enforce_if(taken)
            drop = weight
            for rival, x, theirs, margin in problem.rivals(e):
                both = [taken, self._present[rival]]
                if not problem.ordered and problem.walkable[rival]:
                    clear, margin = q * (weight - theirs) // p + 1, -(q * (theirs - weight) // p)
                    sat.add(distance[x] >= distance[v] + clear).only_enforce_if([*both, ~walker.taken[rival]])
                sat.add(distance[x] >= distance[v] + margin).only_enforce_if(both)
                drop = min(drop, theirs + margin)
            if u:
                # Implied, but slow to derive: a lure can undercut the walk only by its heavier first arc.
                sat.add(distance[u] >= distance[v] + drop).only_enforce_if(taken)

    def _compare_with_favourite(self, walker: Walker, u: int) -> None:
        """The same in linear size. Under the ordered rule, an arc's rank is its cost's last digit."""
        problem, sat, arcs = walker.problem, self.sat, walker.problem.leaving[u]
        ranks = len(arcs) if problem.ordered else 1
        chosen = sat.new_int_var(0, ranks * (problem.ceiling[u] + 1) - 1, "")
        for rank, (e, v, weight) in enumerate(arcs):
            perceived = ranks * (problem.q * weight + problem.p * self._distance[v]) + rank % ranks
            passed_over: list[cp_model.LiteralT] = [walker.visited[u], self._present[e]]
            if problem.walkable[e]:
                sat.add(perceived == chosen).only_enforce_if(walker.taken[e])
                passed_over.append(~walker.taken[e])
            sat.add(perceived > chosen).only_enforce_if(passed_over)
