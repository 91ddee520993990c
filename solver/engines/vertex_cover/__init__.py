"""The paper's algorithm for a small vertex cover.

From the goal backwards, guess for each cover vertex the first arcs of its shortest path and of the agent's
path, up to the next cover vertex. Every other vertex is then settled on its own. Guesses that leave the same
problem behind are merged. A pass follows only the cheapest few, and passes get more room until none is lost.
"""

from collections.abc import Iterator
from typing import NamedTuple

from solver.engines.common import bytes_in_words
from solver.engines.problem import Problem
from solver.engines.search import Search
from solver.engines.vertex_cover.guesses import Guess, Guesser, Menu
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

_Key = tuple[tuple[tuple[int, ...], tuple[int, ...]], ...]


class _State(NamedTuple):
    """The guesses so far. `menus` has the vertices that earlier ones still look at, with least cost 0."""

    cost: int
    edits: int
    menus: dict[int, Menu]


def run(problem: Problem, search: Search) -> None:
    search.describe("finding a vertex cover")
    search.check()
    spend = allowance(float("inf"), search.check)
    graph = undirected(problem.size, zip(problem.tail, problem.head, strict=True), spend)
    remove(graph, 0)
    remove(graph, problem.goal)
    cover = {0, problem.goal} | vertex_cover(graph, allowance(_WORK_ON_COVER, search.check), spend)[1]
    capacity = _FIRST_CAPACITY
    while not search.finished:
        _Pass(problem, search, cover, capacity).run()
        capacity *= _GROWTH


class _Pass:
    def __init__(self, problem: Problem, search: Search, cover: set[int], capacity: int) -> None:
        self._problem, self._search, self._cover, self._capacity = problem, search, cover, capacity
        search.check()
        self._guesser = Guesser(problem, search)
        self._proved = self._limit = search.cutoff
        self._bytes = 0
        # A vertex outside the cover has its turn with the first cover vertex that looks at it.
        self._turn = [
            u if u in cover else max(problem.tail[e] for e in problem.into[u]) for u in range(problem.size)
        ]
        search.check()
        self._last_look = [
            min((self._turn[problem.tail[e]] for e in arcs), default=-1) for arcs in problem.into
        ]
        search.check()
        self._last_entry = [
            min((self._turn[problem.tail[e]] for e in arcs if problem.walkable[e]), default=problem.size)
            for arcs in problem.into
        ]

    def run(self) -> None:
        problem, search = self._problem, self._search
        states = [_State(0, 0, {problem.goal: Menu((1,), (0,), (0,))})]
        turns = sorted(self._cover, reverse=True)[1:]
        for done, u in enumerate(turns, 1):
            self._limit = search.cutoff
            held = self._bytes
            found: dict[_Key, _State] = {}
            known: dict[tuple[int, ...], Menu] = {}
            for i, state in enumerate(states):
                if state.cost >= self._limit:
                    break
                search.describe(
                    f"cover vertex {done:,} of {len(turns):,}, guess {i + 1:,} of {len(states):,}"
                )
                for key, child in self._children(u, state, known, found):
                    if key not in found:
                        self._reserve(_BYTES_PER_STATE + self._size(child.menus))
                    found[key] = child
                    if not u:
                        search.offer(e for e, bit in enumerate(reversed(f"{child.edits:b}")) if bit == "1")
                        self._limit = search.cutoff
                    elif len(found) > 2 * self._capacity:
                        self._trim(found)
            self._trim(found)
            self._bytes -= held
            states = sorted(found.values(), key=lambda state: state.cost)
            if not states:
                break
            search.prove(min(self._proved, states[0].cost, search.cutoff))
        search.prove(min(self._proved, search.cutoff))

    def _children(
        self, u: int, state: _State, known: dict[tuple[int, ...], Menu], found: dict[_Key, _State]
    ) -> Iterator[tuple[_Key, _State]]:
        """The states after each guess at u that beat what has been found."""
        problem, guesser = self._problem, self._guesser
        menus = dict(state.menus)
        for _, v, _ in problem.leaving[u]:
            if v not in menus:
                seen = (v, *(menus[y].labels[0] for _, y, _ in problem.leaving[v]))
                if seen not in known:
                    guesser.room = self._search.cutoff
                    known[seen] = guesser.menu(v, menus)
                    self._reserve(self._size({v: known[seen]}))
                if not known[seen].labels:
                    return
                menus[v] = known[seen]
        staying = [v for v in menus if self._last_look[v] < u]
        entries = [v for v in staying if self._last_entry[v] < u]
        guesser.room = self._limit - state.cost
        for guess in guesser.guesses(u, menus):
            chosen = {hop.head: hop.choice for hop in guess.kept}
            left = {v: self._remaining(v, menus[v], chosen.get(v)) for v in staying}
            left[u] = Menu((guess.label,), (0,), (0,))
            if not guess.label & 1 and not any(x & 1 for v in entries for x in left[v].labels):
                continue  # The agent has no way left to get past u.
            key = tuple(menu[:2] for menu in left.values())
            cost = state.cost + guess.cost
            if key not in found or cost < found[key].cost:
                yield key, _State(cost, state.edits | self._closing_edits(u, guess, chosen), left)
                guesser.room = self._limit - state.cost

    def _remaining(self, v: int, menu: Menu, choice: int | None) -> Menu:
        """A vertex's menu after the latest guess."""
        if v not in self._guesser.costs:
            return menu
        costs, edits = self._guesser.costs[v], self._guesser.edits[v]
        if choice is not None or len(costs) == 1:
            return Menu((menu.labels[choice or 0],), (0,), (0,))
        least = min(costs)
        return Menu(menu.labels, tuple([cost - least for cost in costs]), tuple(edits))

    def _closing_edits(self, u: int, guess: Guess, chosen: dict[int, int]) -> int:
        """Settle the heads that have one label left, and at their cheapest those that u sees last."""
        guesser = self._guesser
        edits = guesser.additions(guess)
        for v, costs in guesser.costs.items():
            if self._last_look[v] == u or v in chosen or len(costs) == 1:
                edits |= guesser.edits[v][chosen[v] if v in chosen else costs.index(min(costs))]
        return edits

    def _trim(self, found: dict[_Key, _State]) -> None:
        if len(found) > self._capacity:
            dropped = sorted(found.items(), key=lambda item: item[1].cost)[self._capacity :]
            self._limit = min(self._limit, dropped[0][1].cost)
            self._proved = min(self._proved, self._limit)
            for key, state in dropped:
                self._search.check()
                self._bytes -= _BYTES_PER_STATE + self._size(state.menus)
                del found[key]

    def _size(self, menus: dict[int, Menu]) -> int:
        labels = sum(1 + len(menu.labels) for menu in menus.values())
        return labels * (_BYTES_PER_LABEL + len(self._problem.tail) // 16)

    def _reserve(self, size: int) -> None:
        self._bytes += size
        if self._bytes > self._search.ledger.memory_limit:
            cap = bytes_in_words(self._search.ledger.memory_limit)
            raise GaveUp(
                f"the vertex-cover engine reached its memory cap of {cap}: "
                f"after reductions the cover has {len(self._cover):,} vertices"
            )
