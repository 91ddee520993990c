"""Clauses that every working plan satisfies.

At first they say little more than that the arcs which an agent *takes* form a walk over the critical arcs.
`refute` then compares a model with what the agent really does, and adds a clause for each difference.

Every clause holds for the true values under any plan that works, which is why the proof is sound. The agent's
rule is written out here on purpose, and not taken from `solver.agent`.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from solver.model.instance import Arc
from solver.model.numbers import Number
from solver.model.settings import BetaRange
from solver.verification.formula import FALSE, TRUE, Assignment, SatFormula
from solver.verification.graph import Distances, PlainGraph
from solver.verification.lengths import Lengths


class PlanClauses:
    """The clauses about the edits and the agents, in one formula.

    The agents of `betas` are there from the start, and another from `served` joins when a model fails it.
    `edits` maps a literal to each arc that may be edited.
    """

    def __init__(
        self, graph: PlainGraph, formula: SatFormula, served: BetaRange, betas: Iterable[Number]
    ) -> None:
        self._graph = graph
        self._formula = formula
        self._served = served
        self.edits: dict[int, Arc] = {}
        self._present: list[int] = []
        for arc, editable in zip(graph.arcs, graph.editable, strict=True):
            edited = FALSE
            if editable:
                edited = formula.variable()
                self.edits[edited] = arc
            self._present.append(edited if arc.auxiliary else -edited)
        formula.prefer([-edited for edited in self.edits])
        self._lengths = Lengths(graph, formula, self._present)
        self._takes = {beta: self._add_agent(beta) for beta in dict.fromkeys(betas)}

    def refute(self, holds: Assignment) -> bool:
        """Add clauses that the model breaks. False if there are none: its plan works."""
        known = len(self._formula)
        present = [holds(literal) for literal in self._present]
        distance = self._graph.distances(present)
        for beta, takes in self._takes.items():
            for e, literal in takes.items():
                if holds(literal):
                    self._check_choice(beta, e, holds, present, distance)
        if len(self._formula) > known:
            return True

        failing = self._graph.failing_beta(present, self._served)
        if failing is None:
            return False
        if failing in self._takes:
            raise AssertionError("the verifier's clauses and its agent disagree")
        self._takes[failing] = self._add_agent(failing)
        return True

    def _add_agent(self, beta: Number) -> dict[int, int]:
        """Require a walk of this agent. Returns, by arc, the literal for its taking the arc, if it can."""
        graph, formula = self._graph, self._formula
        if not graph.spans_critical or graph.start > graph.goal:
            formula.add(FALSE)
        takes: dict[int, int] = {}
        arrivals: defaultdict[int, list[int]] = defaultdict(list, {graph.start: [TRUE]})
        for u in range(graph.start, graph.goal):
            if u not in arrivals:
                continue
            visits = formula.variable()
            formula.add(-visits, *arrivals[u])
            for arrival in arrivals[u]:
                formula.add(-arrival, visits)
            onward = [e for e in graph.out[u] if not graph.skips[e]]
            for e in onward:
                takes[e] = formula.variable()
                arrivals[graph.head[e]].append(takes[e])
                formula.add(-takes[e], visits)
                formula.add(-takes[e], self._present[e])
                limit = self._greatest_affordable_rest(beta, e)
                if limit is not None:
                    formula.add(-takes[e], self._lengths.within(graph.head[e], graph.goal, limit))
            formula.add(-visits, *(takes[e] for e in onward))
        return takes

    def _greatest_affordable_rest(self, beta: Number, e: int) -> int | None:
        """The greatest distance beyond the arc at which the agent does not give up. None if it never does."""
        reward = self._graph.reward
        if reward is None:
            return None
        return (beta * reward - self._graph.weight[e]) // beta

    def _may_tie(self, beta: Number, e: int, rival: int) -> int:
        """The literal for a tie between the taken arc e and a rival being harmless."""
        if self._graph.any_tie:
            return self._takes[beta].get(rival, FALSE)
        if e <= rival:
            return TRUE
        return FALSE

    def _check_choice(
        self, beta: Number, e: int, holds: Assignment, present: Sequence[bool], distance: Distances
    ) -> None:
        """Add a clause for each reason why the agent would not take arc e, as the model has it do."""
        graph, lengths = self._graph, self._lengths
        p, q = beta.as_integer_ratio()
        v = graph.head[e]
        rest = distance[v] or 0  # The model's walk goes on to the goal.
        limit = self._greatest_affordable_rest(beta, e)
        if limit is not None and rest > limit:
            lengths.challenge(v, graph.goal, limit, holds)

        for rival, rival_rest in graph.options(graph.tail[e], present, distance):
            # The two arcs tie where p·rest equals this. With less, arc e looks cheaper.
            break_even = q * (graph.weight[rival] - graph.weight[e]) + p * rival_rest
            if p * rest < break_even:
                continue
            if p * rest > break_even:
                harmless_tie = FALSE
                greatest_rest = break_even // p
            else:
                harmless_tie = self._may_tie(beta, e, rival)
                if holds(harmless_tie):
                    continue
                greatest_rest = rest - 1

            # What lies beyond the vertex where the two ways meet adds to both alike.
            end = lengths.meeting(v, graph.head[rival])
            longest = greatest_rest - (distance[end] or 0)
            rival_is_short = lengths.witness(graph.head[rival], end, present, distance)
            is_short_enough = lengths.within(v, end, longest)
            takes = self._takes[beta][e]
            self._formula.add(-takes, -self._present[rival], -rival_is_short, harmless_tie, is_short_enough)
            lengths.challenge(v, end, longest, holds)
