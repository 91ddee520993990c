"""A quick first plan, and better ones by simulated annealing for as long as it runs. It proves nothing.

A state is a `Repair`: a walk, and some chosen edits away from it. The deletions along the walk follow from
those. A move changes the walk or the chosen edits. A state's *energy* is its cost, plus a penalty if it does
not work, so the search can pass through states that fail. The random numbers are the same on every run.
"""

import math
import random
from collections.abc import Generator, Sequence

from solver.engines import replay
from solver.engines.auto.repair import ChosenArcs, Repair, isolated_walk, promising_walk, repair
from solver.engines.branch.corridor import Corridor
from solver.engines.branch.partial_plan import PartialPlan
from solver.engines.branch.polishing import plain_cut
from solver.engines.problem import Problem
from solver.engines.search import Routine, Search

Seeds = list[list[int]]
"""Sets of edits for the annealing to go on from. Other methods may add to the list at any time."""

_WORK_OF_A_MOVE = 3
"""In passes over the graph."""
_PATIENCE = 2000
"""Moves without a new best, after which the search goes back to the best or starts afresh."""
_GREATEST_VIOLATION = 10**9
"""In edits. It keeps the energy within a float."""

# In typical edit prices.
_TEMPERATURE = 0.4
_FAILURE_PENALTY = 2
_ISOLATION_LENGTH_PENALTIES = (8, 128)
_REROUTING_LENGTH_PENALTIES = (0, 0, 2, 8, 32, 1000)

# A random number picks the first of these moves that it is below. Otherwise the edits vary.
_DETOUR_AND_CUT = 0.03
_DETOUR = 0.18
_REROUTE = 0.33
# When they vary, one is dropped below the first and one is gained above the second. Between them, both.
_DROP_BELOW = 0.6
_GAIN_ABOVE = 0.3

_CHANCE_OF_ADDITION = 0.1
_CHANCE_OF_HINT = 0.7
_CHANCE_TO_AVOID = 0.7
_CHANCE_TO_REJOIN = 0.8
_EVEN_CHANCE = 0.5


def first_plan(problem: Problem, search: Search) -> None:
    """Offer a plan from two passes over the graph. Only locks or a tight reward can defeat this."""
    shortest_at_any_cost = problem.infinite_cost * problem.size
    for length_penalty in (0, shortest_at_any_cost):
        walk = promising_walk(problem, problem.present, length_penalty, search.check)
        if not walk:
            continue
        search.check()
        found = repair(problem, walk, [], search.check)
        if not found.violation:
            search.offer(found.plan)
            return


def routine(problem: Problem, search: Search, seeds: Seeds) -> Routine:
    """The annealing, which offers ever better plans and never ends."""
    return _Annealing(problem, search).routine(seeds)


class _Annealing:
    """The moves between states, and the loop that accepts or rejects them."""

    def __init__(self, problem: Problem, search: Search) -> None:
        self._problem = problem
        self._search = search
        self._random = random.Random(0)
        prices = sorted(price for price in problem.price if price)
        self._typical_price = prices[len(prices) // 2] if prices else 1
        typical_weight = sorted(problem.weight)[len(problem.weight) // 2]
        self._violation_per_edit = max(1, typical_weight // 10)
        """The violation that counts as much as one more edit."""
        self._auxiliary = [e for e, present in enumerate(problem.present) if not present]

    def routine(self, seeds: Seeds) -> Routine:
        """Anneal for ever, and jump to each seed that arrives."""
        current = yield from self._first_state()
        best = None
        stale_moves = 0
        while True:
            self._search.check(_WORK_OF_A_MOVE * len(self._problem.head))
            yield None
            if seeds:
                current = yield from self._offer(self._rerouted(seeds.pop()) or current)
                stale_moves = 0
            if best is None or self._energy(current) < self._energy(best):
                best = current = yield from self._offer(current)
                stale_moves = 0
                for allow_lures in (True, False):
                    current = self._better(current, self._cut_for(current.walk, allow_lures))
                    yield None
            else:
                stale_moves += 1
                if stale_moves > _PATIENCE:
                    current = self._restart(best)
                    stale_moves = 0
            neighbour = self._neighbour(current)
            if neighbour is not None and self._accepts(current, neighbour):
                current = neighbour

    def _first_state(self) -> Generator[None, None, Repair]:
        """The best of a greedy walk, a minimum cut for all walks, and some isolated walks."""
        problem = self._problem
        if self._search.best is None:
            first_plan(problem, self._search)
            yield None
        state = self._rerouted([])
        assert state is not None, "a reduced problem has a walk"
        yield None
        cut = self._minimum_cut(Corridor(problem), allow_lures=True)
        if cut is not None:
            state = self._better(state, self._rerouted(cut))
        for length_penalty in _ISOLATION_LENGTH_PENALTIES:
            yield None
            walk = isolated_walk(problem, length_penalty * self._typical_price)
            state = self._better(state, self._cut_for(walk, allow_lures=False))
        return state

    def _restart(self, best: Repair) -> Repair:
        """Either the best state, or a fresh one with no chosen edits."""
        if self._chance(_EVEN_CHANCE):
            return self._rerouted([], avoid=self._arcs_to_avoid(best.walk)) or best
        return best

    def _energy(self, state: Repair) -> float:
        if not state.violation:
            return state.cost
        violation = min(state.violation, _GREATEST_VIOLATION * self._violation_per_edit)
        return state.cost + self._typical_price * (_FAILURE_PENALTY + violation / self._violation_per_edit)

    def _better(self, state: Repair, other: Repair | None) -> Repair:
        if other is not None and self._energy(other) < self._energy(state):
            return other
        return state

    def _accepts(self, current: Repair, neighbour: Repair) -> bool:
        """The Metropolis rule."""
        rise = (self._energy(neighbour) - self._energy(current)) / self._typical_price
        return rise <= 0 or self._chance(math.exp(-rise / _TEMPERATURE))

    def _chance(self, probability: float) -> bool:
        return self._random.random() < probability

    def _neighbour(self, state: Repair) -> Repair | None:
        """The state after a random move; None if the move leads nowhere."""
        move = self._random.random()
        if move < _DETOUR_AND_CUT:
            return self._cut_for(self._detour(state.walk), allow_lures=self._chance(_EVEN_CHANCE))
        if move < _DETOUR:
            return repair(self._problem, self._detour(state.walk), state.chosen, self._search.check)
        if move < _REROUTE:
            hints = []
            if self._chance(_EVEN_CHANCE):
                hints = [e for e in state.forced if self._chance(_CHANCE_OF_HINT)]
            return self._rerouted(self._varied_edits(state), hints, self._arcs_to_avoid(state.walk))
        return repair(self._problem, state.walk, self._varied_edits(state), self._search.check)

    def _varied_edits(self, state: Repair) -> list[int]:
        """The chosen edits with one fewer, one more, or one exchanged."""
        edits = list(state.chosen)
        move = self._random.random()
        if move < _DROP_BELOW and edits:
            edits.pop(self._random.randrange(len(edits)))
        if move > _GAIN_ABOVE or not state.chosen:
            if self._auxiliary and self._chance(_CHANCE_OF_ADDITION):
                candidates = self._auxiliary
            else:
                candidates = self._arcs_behind_an_edit(state)
            if candidates:
                e = self._random.choice(candidates)
                if e not in edits:
                    edits.append(e)
        return edits

    def _arcs_to_avoid(self, walk: ChosenArcs) -> list[int]:
        """One random arc of the walk, or sometimes none."""
        if self._chance(_CHANCE_TO_AVOID):
            return [self._random.choice(list(walk.values()))]
        return []

    def _detour(self, walk: ChosenArcs) -> ChosenArcs:
        """A walk that leaves this one at a random vertex, and comes back to it soon."""
        problem = self._problem
        forks = [e for u, taken in walk.items() for e in problem.out[u] if e != taken and problem.walkable[e]]
        if not forks:
            return walk
        fork = self._random.choice(forks)
        arcs = [fork]
        u = problem.head[fork]
        while u not in walk and u != problem.goal:
            ways = [e for e in problem.out[u] if problem.walkable[e]]
            rejoining = [e for e in ways if problem.head[e] in walk and self._chance(_CHANCE_TO_REJOIN)]
            arcs.append(self._random.choice(rejoining or ways))
            u = problem.head[arcs[-1]]
        bypassed = range(problem.tail[fork], u)
        arcs += [e for v, e in walk.items() if v not in bypassed]
        return {problem.tail[e]: e for e in sorted(arcs, key=problem.tail.__getitem__, reverse=True)}

    def _arcs_behind_an_edit(self, state: Repair) -> list[int]:
        """The arcs on the tempting path behind some edited one. Deleting one may cut other paths too."""
        problem = self._problem
        if not state.plan:
            return []
        arc = self._random.choice(state.plan)
        if state.distance[problem.head[arc]] == problem.infinite_distance:
            return []
        path = replay.intention(problem, state.present, state.distance, arc)[1:]
        return [
            e for e in path if problem.price[e] and problem.present[e] and problem.tail[e] not in state.walk
        ]

    def _rerouted(
        self, edits: list[int], hints: Sequence[int] = (), avoid: Sequence[int] = ()
    ) -> Repair | None:
        """These edits with a new walk, which is chosen as if the hinted ones were made too."""
        problem = self._problem
        length_penalty = 0
        if avoid:
            length_penalty = self._typical_price * self._random.choice(_REROUTING_LENGTH_PENALTIES)
        present = replay.edited(problem, {*edits, *hints})
        walk = promising_walk(problem, present, length_penalty, self._search.check, avoid)
        if walk is None:
            return None
        return repair(problem, walk, edits, self._search.check)

    def _cut_for(self, walk: ChosenArcs, allow_lures: bool) -> Repair | None:
        """The walk, with a minimum cut through the paths that tempt the agent off it."""
        cut = self._minimum_cut(Corridor(self._problem, tuple(walk.values())), allow_lures)
        if cut is None:
            return None
        return repair(self._problem, walk, cut, self._search.check)

    def _minimum_cut(self, corridor: Corridor, allow_lures: bool) -> list[int] | None:
        partial = PartialPlan(self._problem, corridor.forced)
        return plain_cut(self._search, corridor, partial, allow_lures=allow_lures)

    def _offer(self, state: Repair) -> Generator[None, None, Repair]:
        """Offer the plan, less the edits that it can do without, and give the state that this leaves."""
        if state.violation:
            return state
        problem = self._problem
        search = self._search
        search.offer(state.plan)
        present = list(state.present)
        needed = list(state.plan)
        # Under "any", a forced deletion may only have broken a harmless tie.
        for e in state.chosen if problem.ordered else state.plan:
            present[e] = not present[e]
            if replay.works(problem, present):
                needed.remove(e)
            else:
                present[e] = not present[e]
            search.check()
            yield None
        search.offer(needed)
        new_walk = promising_walk(problem, present, 0, search.check) or state.walk
        for walk in (state.walk, new_walk):
            state = self._better(state, repair(problem, walk, needed, search.check))
        return state
