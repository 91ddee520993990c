"""The paper's algorithm for a small vertex cover.

From the goal backwards, guess for each cover vertex the first arcs of its shortest path and of the agent's
path, up to the next cover vertex. Every other vertex has neighbours only in the cover, so it is then settled
on its own. `guesses` has that step, and explains *labels* and *menus*.

A *state* is what the guesses so far leave behind: a menu for each vertex that an earlier one still has an arc
to. Of guesses that leave the same state, only the cheapest matters. A *pass* follows only the cheapest few
states, and proves that a better plan costs at least as much as the cheapest that it dropped. Passes get more
room until the bounds meet.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from solver.engines.common import SUCCEEDS, bytes_in_words
from solver.engines.problem import Problem
from solver.engines.search import Search
from solver.engines.vertex_cover.guesses import Guess, Guesser, Menu, arcs_in, settled_menu
from solver.errors import GaveUp
from solver.parameters.effort import allowance
from solver.parameters.elimination import remove, undirected
from solver.parameters.vertex_cover import vertex_cover

_WORK_ON_COVER = 1_000_000
_FIRST_CAPACITY = 8
_GROWTH = 8
# Estimates that err high, since states share some of their menus.
_BYTES_PER_LABEL = 150
_BYTES_PER_STATE = 500
_ARCS_PER_BYTE = 16

_Key = tuple[tuple[tuple[int, ...], tuple[int, ...]], ...]
"""What makes two states the same: the labels and costs of each menu."""
_KnownMenus = dict[tuple[int, ...], Menu]
"""The menus of vertices outside the cover, by the vertex and the labels of its heads."""


class _State(NamedTuple):
    """The guesses so far."""

    cost: int
    edits: int
    """A bit for each arc."""
    menus: dict[int, Menu]
    """The cheapest label of each menu costs 0, since that much is already in `cost`."""


def run(problem: Problem, search: Search) -> None:
    """Solve the problem with this engine."""
    search.describe("finding a vertex cover")
    search.check()
    cover = _small_cover(problem, search)
    capacity = _FIRST_CAPACITY
    while not search.finished:
        _Pass(problem, search, cover, capacity).run()
        capacity *= _GROWTH


def _small_cover(problem: Problem, search: Search) -> set[int]:
    """The start, the goal, and a small vertex cover of the rest."""
    spend = allowance(math.inf, search.check)
    graph = undirected(problem.size, zip(problem.tail, problem.head, strict=True), spend)
    remove(graph, problem.start)
    remove(graph, problem.goal)
    _, cover = vertex_cover(graph, allowance(_WORK_ON_COVER, search.check), spend)
    return {problem.start, problem.goal} | cover


class _Pass:
    """One run through the cover, from the goal backwards, that keeps at most `capacity` states at a time."""

    def __init__(self, problem: Problem, search: Search, cover: set[int], capacity: int) -> None:
        self._problem = problem
        self._search = search
        self._cover = cover
        self._capacity = capacity
        search.check()
        self._guesser = Guesser(problem, search)
        self._limit = search.cutoff
        """At the current cover vertex, there is no use for a state that costs this much."""
        self._least_dropped = search.cutoff
        """The least cost of a state that was dropped for lack of room."""
        self._bytes = 0
        # A vertex outside the cover has its turn with the first cover vertex that needs its menu.
        turn = [
            u if u in cover else max(problem.tail[e] for e in problem.into[u]) for u in range(problem.size)
        ]
        search.check()
        self._needed_until = [min((turn[problem.tail[e]] for e in arcs), default=-1) for arcs in problem.into]
        """For each vertex, the last turn that has an arc into it."""
        search.check()
        self._enterable_until = [
            min((turn[problem.tail[e]] for e in arcs if problem.walkable[e]), default=problem.size)
            for arcs in problem.into
        ]
        """The same for walkable arcs."""

    def run(self) -> None:
        """Offer the best plan that the pass finds, and prove what it proves."""
        search = self._search
        states = [_State(cost=0, edits=0, menus={self._problem.goal: settled_menu(SUCCEEDS)})]
        turns = sorted(self._cover, reverse=True)[1:]
        for done, u in enumerate(turns, 1):
            states = self._take_turn(u, states, f"cover vertex {done:,} of {len(turns):,}")
            if not states:
                break
            search.prove(min(self._least_dropped, states[0].cost, search.cutoff))
        search.prove(min(self._least_dropped, search.cutoff))

    def _take_turn(self, u: int, states: list[_State], activity: str) -> list[_State]:
        """The states after the guesses at u. They are by rising cost, as the given ones must be."""
        search = self._search
        self._limit = search.cutoff
        bytes_of_old_states = self._bytes
        found: dict[_Key, _State] = {}
        known_menus: _KnownMenus = {}
        for number, state in enumerate(states, 1):
            if state.cost >= self._limit:
                break
            search.describe(f"{activity}, guess {number:,} of {len(states):,}")
            for key, child in self._children(u, state, known_menus, found):
                if key not in found:
                    self._reserve(_BYTES_PER_STATE + self._bytes_of(child.menus))
                found[key] = child
                if u == self._problem.start:
                    search.offer(arcs_in(child.edits))
                    self._limit = search.cutoff
                elif len(found) > 2 * self._capacity:
                    self._trim(found)
        self._trim(found)
        self._bytes -= bytes_of_old_states
        return sorted(found.values(), key=lambda state: state.cost)

    def _children(
        self, u: int, state: _State, known_menus: _KnownMenus, found: dict[_Key, _State]
    ) -> Iterator[tuple[_Key, _State]]:
        """The states after each guess at u that beat what has been found."""
        guesser = self._guesser
        menus = self._with_heads(u, state.menus, known_menus)
        if menus is None:
            return
        staying = [v for v in menus if self._needed_until[v] < u]
        enterable = [v for v in staying if self._enterable_until[v] < u]
        guesser.cost_limit = self._limit - state.cost
        for guess in guesser.guesses(u, menus):
            chosen = {hop.head: hop.choice for hop in guess.kept}
            left = {v: self._menu_after_guess(v, menus[v], chosen.get(v)) for v in staying}
            left[u] = settled_menu(guess.label)
            if not guess.label & SUCCEEDS and not any(
                label & SUCCEEDS for v in enterable for label in left[v].labels
            ):
                continue  # The agent has no way left to get past u.
            key = tuple((menu.labels, menu.costs) for menu in left.values())
            cost = state.cost + guess.cost
            if key not in found or cost < found[key].cost:
                yield key, _State(cost, state.edits | self._final_edits(u, guess, chosen), left)
                guesser.cost_limit = self._limit - state.cost

    def _with_heads(self, u: int, menus: dict[int, Menu], known_menus: _KnownMenus) -> dict[int, Menu] | None:
        """These menus, and one for each head of u that has none yet. None if one of those would be empty."""
        leaving = self._problem.leaving
        menus = dict(menus)
        for _, v, _ in leaving[u]:
            if v in menus:
                continue
            situation = (v, *(menus[head].labels[0] for _, head, _ in leaving[v]))
            if situation not in known_menus:
                self._guesser.cost_limit = self._search.cutoff
                known_menus[situation] = self._guesser.menu(v, menus)
                self._reserve(self._bytes_of({v: known_menus[situation]}))
            menus[v] = known_menus[situation]
            if not menus[v].labels:
                return None
        return menus

    def _menu_after_guess(self, v: int, menu: Menu, choice: int | None) -> Menu:
        """What is left of a vertex's menu. `choice` is the place of its label, if the guess fixes that."""
        if v not in self._guesser.costs:
            return menu
        costs = self._guesser.costs[v]
        if choice is not None:
            return settled_menu(menu.labels[choice])
        if len(costs) == 1:
            return settled_menu(menu.labels[0])
        least = min(costs)
        return Menu(menu.labels, tuple([cost - least for cost in costs]), tuple(self._guesser.edits[v]))

    def _final_edits(self, u: int, guess: Guess, chosen: dict[int, int]) -> int:
        """The edits that the guess makes for good: its additions, and those of the heads that it settles.

        A head that no earlier vertex needs is settled at its cheapest label.
        """
        guesser = self._guesser
        edits = guesser.additions(guess)
        for v, costs in guesser.costs.items():
            if v in chosen:
                edits |= guesser.edits[v][chosen[v]]
            elif self._needed_until[v] == u or len(costs) == 1:
                edits |= guesser.edits[v][costs.index(min(costs))]
        return edits

    def _trim(self, found: dict[_Key, _State]) -> None:
        """Drop all but the cheapest `capacity` states."""
        if len(found) <= self._capacity:
            return
        dropped = sorted(found.items(), key=lambda item: item[1].cost)[self._capacity :]
        _, cheapest = dropped[0]
        self._limit = min(self._limit, cheapest.cost)
        self._least_dropped = min(self._least_dropped, self._limit)
        for key, state in dropped:
            self._search.check()
            self._bytes -= _BYTES_PER_STATE + self._bytes_of(state.menus)
            del found[key]

    def _bytes_of(self, menus: dict[int, Menu]) -> int:
        labels = sum(1 + len(menu.labels) for menu in menus.values())
        return labels * (_BYTES_PER_LABEL + len(self._problem.tail) // _ARCS_PER_BYTE)

    def _reserve(self, size: int) -> None:
        """Count so many more bytes, and raise GaveUp if they pass the memory limit."""
        self._bytes += size
        limit = self._search.context.memory_limit
        if self._bytes > limit:
            raise GaveUp(
                f"the vertex-cover engine reached its memory cap of {bytes_in_words(limit)}: "
                f"after reductions the cover has {len(self._cover):,} vertices"
            )
