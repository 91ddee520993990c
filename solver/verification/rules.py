"""Clauses that every working plan satisfies. Most are added only once a model breaks them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from solver.model.instance import Arc
from solver.model.numbers import Number
from solver.model.settings import BetaRange
from solver.verification.formula import FALSE, TRUE, Assignment, SatFormula
from solver.verification.graph import Distances, PlainGraph
from solver.verification.lengths import Lengths


class Rules:
    """The agents of `betas` are there from the start; another from `served` joins when a model fails it.

    `edits` has a literal for each arc that may be edited.
    """

    def __init__(
        self, graph: PlainGraph, formula: SatFormula, served: BetaRange, betas: Iterable[Number]
    ) -> None:
        self._graph, self._formula, self._served = graph, formula, served
        self.edits: dict[int, Arc] = {}
        self._present: list[int] = []
        for arc, editable in zip(graph.arcs, graph.editable, strict=True):
            edited = formula.variable() if editable else FALSE
            self._present.append(edited if arc.auxiliary else -edited)
            if editable:
                self.edits[edited] = arc
        formula.prefer([-edited for edited in self.edits])
        self._lengths = Lengths(graph, formula, self._present)
        self._takes = {beta: self._walk(beta) for beta in dict.fromkeys(betas)}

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
        if failing in self._takes:
            raise AssertionError("the verifier's clauses and its agent disagree")
        if failing is not None:
            self._takes[failing] = self._walk(failing)
        return failing is not None

    def _walk(self, beta: Number) -> dict[int, int]:
        """A literal for each arc, which means that the agent may take it. An arc with none is never taken."""
        graph, formula = self._graph, self._formula
        formula.add(TRUE if graph.spans_critical else FALSE)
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
                if (limit := self._affordable(beta, e)) is not None:
                    formula.add(-takes[e], self._lengths.within(graph.head[e], graph.goal, limit))
            formula.add(-visits, *(takes[e] for e in onward))
        if graph.start > graph.goal:
            formula.add(FALSE)
        return takes

    def _affordable(self, beta: Number, e: int) -> int | None:
        """The greatest distance beyond the arc at which the agent does not give up."""
        reward = self._graph.reward
        return None if reward is None else (beta * reward - self._graph.weight[e]) // beta

    def _check_choice(
        self, beta: Number, e: int, holds: Assignment, present: Sequence[bool], distance: Distances
    ) -> None:
        """The model has the agent take arc e. Add a clause for each reason why it would not."""
        graph, lengths, takes = self._graph, self._lengths, self._takes[beta]
        p, q = beta.as_integer_ratio()
        v = graph.head[e]
        rest = distance[v] or 0  # The model's walk goes on to the goal.
        if (limit := self._affordable(beta, e)) is not None and rest > limit:
            lengths.challenge(v, graph.goal, limit, holds)
        for rival, rival_rest in graph.options(graph.tail[e], present, distance):
            may_tie = takes.get(rival, FALSE) if graph.any_tie else TRUE if e <= rival else FALSE
            # The arc looks no dearer than its rival while p·d(v) ≤ room, and cheaper while p·d(v) < room.
            room = q * (graph.weight[rival] - graph.weight[e]) + p * rival_rest
            if p * rest > room:
                most, excuse = room // p, FALSE
            elif p * rest == room and not holds(may_tie):
                most, excuse = rest - 1, may_tie
            else:
                continue
            # What lies beyond the vertex where the two ways meet adds to both alike.
            end = lengths.meeting(v, graph.head[rival])
            most -= distance[end] or 0
            tempts = lengths.witness(graph.head[rival], end, present, distance)
            self._formula.add(-takes[e], -self._present[rival], -tempts, excuse, lengths.within(v, end, most))
            lengths.challenge(v, end, most, holds)
