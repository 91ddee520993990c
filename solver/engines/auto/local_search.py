"""A quick first plan, and better ones by simulated annealing for as long as it runs. It proves nothing."""

import math
import random
from collections.abc import Generator, Sequence

from solver.engines import replay
from solver.engines.auto.repair import ChosenArcs, Repair, promising_walk, repair, secluded_walk
from solver.engines.branch.corridor import Corridor
from solver.engines.branch.draft import Draft
from solver.engines.branch.polishing import plain_cut
from solver.engines.problem import Problem
from solver.engines.search import Routine, Search

_TEMPERATURE = 0.4
"""In typical edit prices."""
_THRIFTS = (8, 128)
_WORK_OF_A_MOVE = 3
"""In passes over the graph."""
_PATIENCE = 2000
"""Moves without a new best, after which the search goes back to the best or starts afresh."""


def first_plan(problem: Problem, search: Search) -> None:
    """Two passes over the graph, which find a plan unless locks or a tight reward are in the way."""
    for thrift in (0, problem.dear * problem.size):
        if walk := promising_walk(problem, problem.present, thrift, search.check):
            search.check()
            found = repair(problem, walk, [], search.check)
            if not found.fault:
                search.offer(found.plan)
                return


def routine(problem: Problem, search: Search, leads: list[list[int]]) -> Routine:
    """Others may add sets of edits to `leads` at any time, for the search to go on from."""
    return _Annealing(problem, search).routine(leads)


class _Annealing:
    """A state is a walk and some edits away from it. The deletions along the walk follow from those."""

    def __init__(self, problem: Problem, search: Search) -> None:
        self.problem, self.search = problem, search
        self.random = random.Random(0)
        prices = sorted(price for price in problem.price if price)
        self.unit = prices[len(prices) // 2] if prices else 1
        self.fault_unit = max(1, sorted(problem.weight)[len(problem.weight) // 2] // 10)
        """A fault of about a tenth of a typical weight counts as one more edit."""
        self.auxiliary = [e for e, present in enumerate(problem.present) if not present]

    def routine(self, leads: list[list[int]]) -> Routine:
        problem, rng = self.problem, self.random
        if self.search.best is None:
            first_plan(problem, self.search)
            yield None
        current = self._rerouted([])
        assert current is not None
        yield None
        if (seed := self._cut(Corridor(problem), lures=True)) is not None:
            current = min(current, self._rerouted(seed) or current, key=self._energy)
        for thrift in _THRIFTS:
            yield None
            walled = self._recut(secluded_walk(problem, thrift * self.unit), lures=False)
            current = min(current, walled or current, key=self._energy)
        best, stale = None, 0
        while True:
            self.search.check(_WORK_OF_A_MOVE * len(problem.head))
            yield None
            if leads:
                current, stale = (yield from self._publish(self._rerouted(leads.pop()) or current)), 0
            if best is None or self._energy(current) < self._energy(best):
                best = current = yield from self._publish(current)
                stale = 0
                for lures in (True, False):
                    current = min(current, self._recut(current.walk, lures) or current, key=self._energy)
                    yield None
            elif (stale := stale + 1) > _PATIENCE:
                current, stale = best, 0
                if rng.random() < 0.5:
                    current = self._rerouted([], avoid=self._one_arc(best.walk)) or best
            if (found := self._neighbour(current)) is not None:
                rise = (self._energy(found) - self._energy(current)) / self.unit
                if rise <= 0 or rng.random() < math.exp(-rise / _TEMPERATURE):
                    current = found

    def _energy(self, state: Repair) -> float:
        if not state.fault:
            return state.cost
        return state.cost + self.unit * (2 + min(state.fault, 10**9 * self.fault_unit) / self.fault_unit)

    def _neighbour(self, state: Repair) -> Repair | None:
        rng, move = self.random, self.random.random()
        if move < 0.03:
            return self._recut(self._detour(state.walk), lures=rng.random() < 0.5)
        if move < 0.18:
            return repair(self.problem, self._detour(state.walk), state.chosen, self.search.check)
        if move < 0.33:
            hints = [e for e in state.forced if rng.random() < 0.7] if rng.random() < 0.5 else []
            return self._rerouted(self._varied(state), hints, self._one_arc(state.walk))
        return repair(self.problem, state.walk, self._varied(state), self.search.check)

    def _varied(self, state: Repair) -> list[int]:
        """The chosen edits with one fewer, one more, or one exchanged."""
        rng, edits, move = self.random, list(state.chosen), self.random.random()
        if move < 0.6 and edits:
            edits.pop(rng.randrange(len(edits)))
        if move > 0.3 or not state.chosen:
            adding = self.auxiliary and rng.random() < 0.1
            choices = self.auxiliary if adding else self._deeper(state)
            if choices and (e := rng.choice(choices)) not in edits:
                edits.append(e)
        return edits

    def _one_arc(self, walk: ChosenArcs) -> list[int]:
        return [self.random.choice(list(walk.values()))] if self.random.random() < 0.7 else []

    def _detour(self, walk: ChosenArcs) -> ChosenArcs:
        """Leave the walk at a random vertex, and come back to it soon."""
        problem, rng = self.problem, self.random
        forks = [e for u, taken in walk.items() for e in problem.out[u] if e != taken and problem.walkable[e]]
        if not forks:
            return walk
        arcs = [rng.choice(forks)]
        while (u := problem.head[arcs[-1]]) not in walk and u != problem.goal:
            ways = [e for e in problem.out[u] if problem.walkable[e]]
            arcs.append(
                rng.choice([e for e in ways if problem.head[e] in walk and rng.random() < 0.8] or ways)
            )
        left = problem.tail[arcs[0]]
        arcs += [e for v, e in walk.items() if not left <= v < u]
        return {problem.tail[e]: e for e in sorted(arcs, key=problem.tail.__getitem__, reverse=True)}

    def _deeper(self, state: Repair) -> list[int]:
        """The arcs on the tempting path behind some edited one. Deleting one may cut other paths too."""
        problem = self.problem
        if not state.plan:
            return []
        arc = self.random.choice(state.plan)
        if state.distance[problem.head[arc]] == problem.far:
            return []
        path = replay.intention(problem, state.present, state.distance, arc)[1:]
        return [
            e for e in path if problem.price[e] and problem.present[e] and problem.tail[e] not in state.walk
        ]

    def _rerouted(
        self, edits: list[int], hints: Sequence[int] = (), avoid: Sequence[int] = ()
    ) -> Repair | None:
        """A new walk for these edits, chosen as if the hinted ones were made too."""
        thrift = self.unit * self.random.choice([0, 0, 2, 8, 32, 1000]) if avoid else 0
        walk = promising_walk(
            self.problem, replay.edited(self.problem, {*edits, *hints}), thrift, self.search.check, avoid
        )
        return None if walk is None else repair(self.problem, walk, edits, self.search.check)

    def _recut(self, walk: ChosenArcs, lures: bool) -> Repair | None:
        cut = self._cut(Corridor(self.problem, tuple(walk.values())), lures)
        return None if cut is None else repair(self.problem, walk, cut, self.search.check)

    def _cut(self, corridor: Corridor, lures: bool) -> list[int] | None:
        draft = Draft(self.problem, corridor.forced)
        return plain_cut(self.search, corridor, draft, () if lures else corridor.stops)

    def _publish(self, state: Repair) -> Generator[None, None, Repair]:
        """Offer the plan, less the edits that it can do without, and give the state that this leaves."""
        if state.fault:
            return state
        problem = self.problem
        self.search.offer(state.plan)
        present, needed = list(state.present), list(state.plan)
        for e in state.chosen + ([] if problem.ordered else state.forced):
            present[e] = not present[e]
            if replay.works(problem, present):
                needed.remove(e)
            else:
                present[e] = not present[e]
            self.search.check()
            yield None
        self.search.offer(needed)
        walks = (state.walk, promising_walk(problem, present, 0, self.search.check) or state.walk)
        lean = [repair(problem, walk, needed, self.search.check) for walk in walks]
        return min(state, *lean, key=self._energy)
