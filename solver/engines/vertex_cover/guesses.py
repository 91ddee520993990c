"""The guesses at one vertex: the first arc of its shortest path, and the arc that the agent takes.

A label is twice a distance to the goal, plus 1 if the agent succeeds from there. A vertex outside the cover
has a menu of labels. Its cheap ways out clash with the arcs into it that they would make tempting, and those
clashes nest, so the paper's bipartite cover (a minimum cut, with edit costs) is one label from the menu.
"""

from collections.abc import Iterator, Mapping
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from solver.engines.common import tie_ranks
from solver.engines.problem import Problem
from solver.engines.search import Search


class Menu(NamedTuple):
    """The labels that a vertex can have, each with its cost and its edits as a bit for each arc."""

    labels: tuple[int, ...]
    costs: tuple[int, ...]
    edits: tuple[int, ...]


class Hop(NamedTuple):
    """An arc together with one label of its head."""

    arc: int
    head: int
    choice: int
    """The label's place in the head's menu."""
    distance: int
    appeal: int
    """Twice the perceived cost with its tie rank, plus 1 if taking the hop succeeds. The least wins."""


class Guess(NamedTuple):
    label: int
    cost: int
    """Of the edits here, with each head at its cheapest label."""
    kept: tuple[Hop, ...]


class Guesser:
    """Lists the guesses at a vertex. `costs` and `edits` hold the heads' menus under the latest guess."""

    def __init__(self, problem: Problem, search: Search) -> None:
        self._problem, self._search = problem, search
        self._ranks, self._rank = tie_ranks(problem)
        self.costs: dict[int, list[int]] = {}
        self.edits: dict[int, list[int]] = {}
        self.room = 0
        """Guesses that cost this much are skipped. The caller may lower it between guesses."""
        self._least: dict[int, int] = {}
        self._cost = 0

    def guesses(self, u: int, menus: Mapping[int, Menu]) -> Iterator[Guess]:
        problem = self._problem
        far, hops = problem.horizon[u] + 1, self._hops(u, menus)
        hops.sort(key=attrgetter("appeal"))
        at: dict[int, list[Hop]] = {}
        for hop in hops:
            at.setdefault(min(hop.distance, far), []).append(hop)
        self.costs = {problem.head[e]: list(menus[problem.head[e]].costs) for e in problem.out[u]}
        self.edits = {v: list(menus[v].edits) for v in self.costs}
        self._least = {v: min(costs) for v, costs in self.costs.items()}
        self._cost = sum(self._least.values())
        for distance in sorted({*at, far}):
            self._search.check()
            if self._cost >= self.room:
                return
            # A distance past the horizon needs no path to bear it out.
            shortest: list[tuple[Hop, ...]] = [(hop,) for hop in at[distance]] if distance < far else [()]
            if u not in problem.unavoidable:
                yield from self._keeping(2 * distance, shortest)
            if problem.ceiling[u] >= 0 and (distance < far or not u):
                yield from self._moves(u, distance, shortest, hops)
            for hop in at.get(distance, ()):
                self._cut(hop)

    def menu(self, u: int, menus: Mapping[int, Menu]) -> Menu:
        """The cheapest way to each label of a vertex whose heads are all settled."""
        best: dict[int, tuple[int, int]] = {}
        for guess in self.guesses(u, menus):
            if guess.label not in best or guess.cost < best[guess.label][0]:
                edits = self.additions(guess)
                for (deletions,) in self.edits.values():
                    edits |= deletions
                best[guess.label] = guess.cost, edits
        # Success at no extra cost leaves no use for failure.
        labels = [x for x in sorted(best) if x & 1 or x + 1 not in best or best[x][0] < best[x + 1][0]]
        return Menu(tuple(labels), tuple(best[x][0] for x in labels), tuple(best[x][1] for x in labels))

    def additions(self, guess: Guess) -> int:
        return sum({1 << hop.arc for hop in guess.kept if not self._problem.present[hop.arc]})

    def _hops(self, u: int, menus: Mapping[int, Menu]) -> list[Hop]:
        problem, ranks = self._problem, self._ranks[u]
        hops = []
        for e, v, weight in problem.leaving[u]:
            for choice, label in enumerate(menus[v].labels):
                if (rest := label >> 1) <= problem.horizon[v]:
                    perceived = problem.q * weight + problem.p * rest
                    succeeds = label & 1 and problem.walkable[e] and perceived <= problem.ceiling[u]
                    appeal = 2 * (ranks * perceived + self._rank[e]) + succeeds
                    hops.append(Hop(e, v, choice, weight + rest, appeal))
        return hops

    def _moves(
        self, u: int, distance: int, shortest: list[tuple[Hop, ...]], hops: list[Hop]
    ) -> Iterator[Guess]:
        """The agent takes each hop in turn, once all that look better are cut."""
        last = max((path[0].appeal for path in shortest if path), default=hops[-1].appeal if hops else 0)
        cost, undo = self._cost, []
        for appeal, group in groupby((hop for hop in hops if hop.distance >= distance), attrgetter("appeal")):
            if self._cost >= self.room or appeal > last:
                break
            tied = list(group)
            if appeal & 1:
                paths = [path for path in shortest if not path or path[0].appeal >= appeal]
                for hop in tied:
                    self._search.check()
                    yield from self._keeping(2 * distance + 1, [(*path, hop) for path in paths])
            for hop in tied:
                v, choice = hop.head, hop.choice
                undo.append((v, choice, self.costs[v][choice], self.edits[v][choice], self._least[v]))
                self._cut(hop)
        for v, choice, *before in reversed(undo):
            self.costs[v][choice], self.edits[v][choice], self._least[v] = before
        self._cost = cost

    def _keeping(self, label: int, choices: list[tuple[Hop, ...]]) -> Iterator[Guess]:
        problem = self._problem
        for kept in choices:
            cost = self._cost
            for i, hop in enumerate(kept):
                if not i or hop.head != kept[0].head:
                    cost += self.costs[hop.head][hop.choice] - self._least[hop.head]
                elif hop.choice != kept[0].choice:
                    break
                if not problem.present[hop.arc] and not (i and hop.arc == kept[0].arc):
                    cost += problem.price[hop.arc] or 0
            else:
                if cost < self.room:
                    yield Guess(label, cost, kept)

    def _cut(self, hop: Hop) -> None:
        """From now on the arc must go if its head has this label. An auxiliary arc just stays out."""
        if price := self._problem.deletion_price[hop.arc]:
            v = hop.head
            self.costs[v][hop.choice] += price
            self.edits[v][hop.choice] |= 1 << hop.arc
            least = min(self.costs[v])
            self._cost += least - self._least[v]
            self._least[v] = least
