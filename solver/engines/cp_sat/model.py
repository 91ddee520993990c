"""The constraints: distances, and each agent's choice wherever it stands.

There is a variable for each edit and each distance. Each agent has one more for each vertex that it may
visit and each arc that it may take.

A distance's variable is never above the true distance, so no rival is made to look dearer than it is. Where
an agent comes by, the variable must also be *exact*: a present arc to another exact vertex attains it. So the
agent's own way is not made to look cheaper than it is. Elsewhere nothing needs to be proved about distances.
"""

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
_LARGEST_SUM_OF_RANGES = 2**60
"""The sizes of all variables' ranges must add up within 64 bits, too."""
_MOST_PAIRS = 400
"""At a vertex with more pairs of a way and a rival, they are not compared one by one."""
_TOGGLES_PER_PAUSE = 1000


@dataclass(frozen=True)
class ModelRelaxation:
    """Freedoms that turn the model into a relaxation of the problem."""

    least_weight: Sequence[int | None]
    """Each arc may attain its tail's distance at any weight from this one up, or not at all if it is None."""
    free_choice: Container[int] = ()
    """The vertices at which the agent takes whichever walkable arc suits the plan."""


@dataclass
class ModelledAgent:
    """An agent, what is known to hold for it, and its variables once the model is built."""

    problem: Problem
    tempting_paths: Sequence[Sequence[int]] = ()
    """Sets of arcs of which every plan edits one."""
    floors: Sequence[int] = ()
    """The least distance from each vertex if the agent comes by."""
    visited: dict[int, cp_model.IntVar] = field(default_factory=dict)
    taken: dict[int, cp_model.IntVar] = field(default_factory=dict)


class ConstraintModel:
    """A CP-SAT model of the plans that serve all of some agents, whose problems share their arcs.

    After `build`, the solutions of `sat` are those plans, as values of `toggles`. With `cheapest`, the
    objective is their cost. Raises GaveUp if the numbers are too long.
    """

    def __init__(
        self,
        agents: Sequence[ModelledAgent],
        relaxation: ModelRelaxation | None = None,
        cheapest: bool = True,
    ) -> None:
        self._agents = agents
        problem = self._problem = agents[0].problem
        self._relaxation = relaxation or ModelRelaxation(problem.weight)
        self._cheapest = cheapest
        self._beyond_horizon = [
            max(least, *(agent.problem.horizon[v] + 1 for agent in agents))
            for v, least in enumerate(problem.least_distance)
        ]
        """The greatest value of each distance's variable. It stands for any greater one too."""
        self._check_magnitudes()
        self.sat = cp_model.CpModel()
        self.toggles: dict[int, cp_model.IntVar] = {}
        self._always = self.sat.new_constant(1)
        self._distance = {problem.goal: self.sat.new_constant(0)}
        self._exact = {problem.goal: self._always}
        self._present: dict[int, cp_model.LiteralT] = {}

    def build(self) -> Routine:
        """Add the variables and constraints, with many pauses."""
        problem = self._problem
        # CP-SAT looks for cores in this order, and from the start onwards is the fastest that we have found.
        for e in chain.from_iterable(problem.out):
            self._present[e] = self._always
            if problem.price[e] is not None:
                toggled = self.toggles[e] = self.sat.new_bool_var("")
                self._present[e] = ~toggled if problem.present[e] else toggled
                if len(self.toggles) % _TOGGLES_PER_PAUSE == 0:
                    yield None
        for u in reversed(range(problem.start + 1, problem.goal)):
            self._define_distance(u)
            yield None
        for agent in self._agents:
            yield from self._add_agent(agent)
        if self._cheapest:
            prices = [problem.price[e] or 0 for e in self.toggles]
            # No constraint holds the cost below the cutoff: one slows the core-guided search manyfold.
            self.sat.minimize(cp_model.LinearExpr.weighted_sum(list(self.toggles.values()), prices))

    def _check_magnitudes(self) -> None:
        problem = self._problem
        ranks = max(map(len, problem.out)) if problem.ordered else 1
        heaviest = max(problem.weight)
        longest = max(self._beyond_horizon) + 1
        largest = ranks * max(agent.problem.rule.perceived(heaviest, longest) for agent in self._agents)
        allowed = min(LARGEST_NUMBER, _LARGEST_SUM_OF_RANGES // (problem.size * len(self._agents)))
        if largest > allowed or problem.infinite_cost > LARGEST_COST:
            raise GaveUp(
                "the numbers are past the part of 64-bit arithmetic that CP-SAT is trusted with; "
                "use another engine"
            )

    def _define_distance(self, u: int) -> None:
        """d(u) is no more than any present arc makes it. If it is exact, one of them attains it."""
        sat = self.sat
        least_distance = self._problem.least_distance
        beyond = self._beyond_horizon[u]
        distance = self._distance[u] = sat.new_int_var(least_distance[u], beyond, "")
        self._exact[u] = sat.new_bool_var("")
        attaining = []
        for e, v, weight in self._problem.leaving[u]:
            if weight + least_distance[v] < beyond:
                sat.add(distance <= weight + self._distance[v]).only_enforce_if(self._present[e])
            least_weight = self._relaxation.least_weight[e]
            if least_weight is not None and least_weight + least_distance[v] < beyond:
                attains = sat.new_bool_var("")
                attaining.append(attains)
                sat.add(distance >= least_weight + self._distance[v]).only_enforce_if(attains)
                sat.add_bool_and([self._present[e], self._exact[v]]).only_enforce_if(attains)
        sat.add_bool_or([~self._exact[u], *attaining])

    def _add_agent(self, agent: ModelledAgent) -> Routine:
        problem = agent.problem
        agent.visited[problem.goal] = self._always
        for u, ways in problem.ways_backwards:
            self._add_visit(agent, u, ways)
            if u not in self._relaxation.free_choice:
                if len(ways) == 1 or len(ways) * len(problem.out[u]) <= _MOST_PAIRS:
                    self._compare_pairs(agent, ways)
                else:
                    self._compare_with_favourite(agent, u)
            yield None
        for v, visited in agent.visited.items():
            if v != problem.start:
                self.sat.add_bool_or(
                    [~visited, *(agent.taken[e] for e in problem.into[v] if e in agent.taken)]
                )
            yield None
        for arcs in agent.tempting_paths:
            self.sat.add_bool_or([self.toggles[e] for e in arcs])

    def _add_visit(self, agent: ModelledAgent, u: int, ways: list[int]) -> None:
        """If the agent visits u, it takes a present way on, and u's distance is exact."""
        sat = self.sat
        problem = agent.problem
        taken = agent.taken
        visited = agent.visited[u] = self._always if u in problem.unavoidable else sat.new_bool_var("")
        for e in ways:
            taken[e] = sat.new_bool_var("")
            visits_head = agent.visited[problem.head[e]]
            sat.add_bool_and([self._present[e], visited, visits_head]).only_enforce_if(taken[e])
        sat.add_bool_or([~visited, *(taken[e] for e in ways)])
        if problem.ordered and len(ways) > 1:
            sat.add_at_most_one(taken[e] for e in ways)
        if u != problem.start:
            sat.add_implication(visited, self._exact[u])
            if agent.floors and agent.floors[u] > problem.least_distance[u]:
                sat.add(self._distance[u] >= agent.floors[u]).only_enforce_if(visited)

    def _compare_pairs(self, agent: ModelledAgent, ways: list[int]) -> None:
        """Each taken arc is affordable, and no rival tempts. These are mere differences of two distances."""
        sat = self.sat
        problem = agent.problem
        rule = problem.rule
        distance = self._distance
        for e in ways:
            u = problem.tail[e]
            rest = distance[problem.head[e]]
            weight = problem.weight[e]
            taken = agent.taken[e]
            sat.add(rest <= rule.greatest_rest(weight, problem.ceiling[u])).only_enforce_if(taken)
            least_drop = weight
            for rival, v, rival_weight, margin in problem.rivals(e):
                compared = [taken, self._present[rival]]
                if not problem.ordered and problem.walkable[rival]:
                    # A walkable rival may tie, but then the agent may take it too.
                    clear = rule.margin(weight, rival_weight, may_tie=False)
                    sat.add(distance[v] >= rest + clear).only_enforce_if([*compared, ~agent.taken[rival]])
                    margin = rule.margin(weight, rival_weight, may_tie=True)
                sat.add(distance[v] >= rest + margin).only_enforce_if(compared)
                least_drop = min(least_drop, rival_weight + margin)
            if u != problem.start:
                # Implied, but slow to derive: a lure can undercut the walk only by its heavier first arc.
                sat.add(distance[u] >= rest + least_drop).only_enforce_if(taken)

    def _compare_with_favourite(self, agent: ModelledAgent, u: int) -> None:
        """The same in linear size, by a variable for the perceived cost of the choice.

        Under the ordered rule, an arc's rank is its cost's last digit.
        """
        sat = self.sat
        problem = agent.problem
        rule = problem.rule
        arcs = problem.leaving[u]
        ranks = len(arcs) if problem.ordered else 1
        chosen = sat.new_int_var(0, ranks * (problem.ceiling[u] + 1) - 1, "")
        for place, (e, v, weight) in enumerate(arcs):
            rank = place if problem.ordered else 0
            # `Rule.perceived`, as an expression in the model's variables.
            perceived = ranks * (rule.q * weight + rule.p * self._distance[v]) + rank
            passed_over: list[cp_model.LiteralT] = [agent.visited[u], self._present[e]]
            if problem.walkable[e]:
                sat.add(perceived == chosen).only_enforce_if(agent.taken[e])
                passed_over.append(~agent.taken[e])
            sat.add(perceived > chosen).only_enforce_if(passed_over)
