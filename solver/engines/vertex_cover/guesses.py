"""The guesses at one vertex: the first arc of its shortest path, and the arc that the agent takes.

A *label* is twice a distance to the goal, plus 1 if the agent succeeds from there. A vertex outside the cover
has a *menu*: the labels that edits can give it, each at a cost. Its cheap ways out clash with the arcs into
it that they would make tempting, and those clashes nest. So the paper's bipartite cover (a minimum cut, with
edit costs) is the choice of one label from the menu.

A *hop* is an arc together with one label of its head. A hop that beats a guess is *cut*: its arc must go if
its head has that label, so the arc's price is added to that label's cost. The guesses are listed from the
best hop to the worst, so each needs only a few more cuts than the one before.
"""

from collections.abc import Iterator, Mapping
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from solver.engines.common import SUCCEEDS, tie_ranks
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
    """The length of the path to the goal that begins with the hop."""
    key: int
    """Twice the perceived cost with its tie rank, plus 1 if taking the hop succeeds. The least wins."""


class Guess(NamedTuple):
    """One way to give a vertex a label."""

    label: int
    cost: int
    """That of the edits here, with each head at its cheapest label."""
    kept: tuple[Hop, ...]
    """The first hop of the shortest path and the agent's hop, as far as the label needs them."""


def settled_menu(label: int) -> Menu:
    """The menu of a vertex whose label is fixed and paid for."""
    return Menu((label,), (0,), (0,))


def arcs_in(edits: int) -> list[int]:
    """The arcs whose bits are set."""
    return [e for e, bit in enumerate(reversed(f"{edits:b}")) if bit == "1"]


class Guesser:
    """Lists the guesses at a vertex, and keeps its heads' menus up to date with the latest one."""

    def __init__(self, problem: Problem, search: Search) -> None:
        self._problem = problem
        self._search = search
        self._ties = tie_ranks(problem)
        self.costs: dict[int, list[int]] = {}
        self.edits: dict[int, list[int]] = {}
        """For each head, the costs and edits of its labels, with the cuts of the latest guess."""
        self.cost_limit = 0
        """Guesses that cost this much are skipped. The caller may lower it between guesses."""
        self._least_cost: dict[int, int] = {}
        """The cost of each head's cheapest label."""
        self._total = 0
        """The sum of those."""

    def guesses(self, u: int, menus: Mapping[int, Menu]) -> Iterator[Guess]:
        """All guesses at u, by rising distance. `menus` must have each of its heads."""
        problem = self._problem
        beyond_horizon = problem.horizon[u] + 1
        hops = sorted(self._hops(u, menus), key=attrgetter("key"))
        by_distance: dict[int, list[Hop]] = {beyond_horizon: []}
        for hop in hops:
            by_distance.setdefault(min(hop.distance, beyond_horizon), []).append(hop)
        self.costs = {v: list(menus[v].costs) for _, v, _ in problem.leaving[u]}
        self.edits = {v: list(menus[v].edits) for v in self.costs}
        self._least_cost = {v: min(costs) for v, costs in self.costs.items()}
        self._total = sum(self._least_cost.values())
        for distance in sorted(by_distance):
            self._search.check()
            if self._total >= self.cost_limit:
                return
            # A distance past the horizon needs no path to bear it out.
            shortest: list[tuple[Hop, ...]] = [()]
            if distance < beyond_horizon:
                shortest = [(hop,) for hop in by_distance[distance]]
            if u not in problem.unavoidable:
                yield from self._priced(2 * distance, shortest)
            if problem.ceiling[u] >= 0 and (distance < beyond_horizon or u == problem.start):
                yield from self._successful_guesses(distance, shortest, hops)
            for hop in by_distance[distance]:
                self._cut(hop)

    def menu(self, u: int, menus: Mapping[int, Menu]) -> Menu:
        """The cheapest way to each label of a vertex whose heads are all settled."""
        cost: dict[int, int] = {}
        edits: dict[int, int] = {}
        for guess in self.guesses(u, menus):
            if guess.label not in cost or guess.cost < cost[guess.label]:
                toggled = self.additions(guess)
                for (deletions,) in self.edits.values():
                    toggled |= deletions
                cost[guess.label] = guess.cost
                edits[guess.label] = toggled

        def is_useful(label: int) -> bool:
            # Success at no extra cost leaves no use for failure.
            success = label | SUCCEEDS
            return label == success or success not in cost or cost[label] < cost[success]

        labels = tuple(filter(is_useful, sorted(cost)))
        return Menu(labels, tuple(cost[label] for label in labels), tuple(edits[label] for label in labels))

    def additions(self, guess: Guess) -> int:
        """The arcs that the guess has to add, as bits."""
        return sum({1 << hop.arc for hop in guess.kept if not self._problem.present[hop.arc]})

    def _hops(self, u: int, menus: Mapping[int, Menu]) -> list[Hop]:
        problem = self._problem
        base = self._ties.base[u]
        hops = []
        for e, v, weight in problem.leaving[u]:
            for choice, label in enumerate(menus[v].labels):
                rest = label >> 1
                if rest > problem.horizon[v]:
                    continue
                perceived = problem.rule.perceived(weight, rest)
                key = 2 * (base * perceived + self._ties.rank[e])
                if label & SUCCEEDS and problem.walkable[e] and perceived <= problem.ceiling[u]:
                    key += SUCCEEDS
                hops.append(Hop(e, v, choice, weight + rest, key))
        return hops

    def _successful_guesses(
        self, distance: int, shortest: list[tuple[Hop, ...]], hops: list[Hop]
    ) -> Iterator[Guess]:
        """The guesses with this distance in which the agent succeeds.

        It takes each hop in turn, once all that look better are cut. Those cuts are undone at the end.
        """
        # A shortest path must stay, so the agent takes nothing that looks worse than all of them.
        worst_key = hops[-1].key if hops else 0
        worst_key = max((path[0].key for path in shortest if path), default=worst_key)
        total_before = self._total
        undo = []
        uncut = (hop for hop in hops if hop.distance >= distance)
        for key, group in groupby(uncut, attrgetter("key")):
            if self._total >= self.cost_limit or key > worst_key:
                break
            tied = list(group)
            if key & SUCCEEDS:
                paths = [path for path in shortest if not path or path[0].key >= key]
                for hop in tied:
                    self._search.check()
                    yield from self._priced(2 * distance + SUCCEEDS, [(*path, hop) for path in paths])
            for hop in tied:
                v = hop.head
                choice = hop.choice
                undo.append((v, choice, self.costs[v][choice], self.edits[v][choice], self._least_cost[v]))
                self._cut(hop)
        for v, choice, cost, edits, least_cost in reversed(undo):
            self.costs[v][choice] = cost
            self.edits[v][choice] = edits
            self._least_cost[v] = least_cost
        self._total = total_before

    def _priced(self, label: int, candidates: list[tuple[Hop, ...]]) -> Iterator[Guess]:
        """A guess for each of these sets of up to two hops that can be kept within the cost limit."""
        problem = self._problem
        for kept in candidates:
            cost = self._total
            previous = None
            for hop in kept:
                if previous is None or hop.head != previous.head:
                    cost += self.costs[hop.head][hop.choice] - self._least_cost[hop.head]
                elif hop.choice != previous.choice:
                    break  # One head cannot have two labels.
                if not problem.present[hop.arc] and (previous is None or hop.arc != previous.arc):
                    cost += problem.price[hop.arc] or 0
                previous = hop
            else:
                if cost < self.cost_limit:
                    yield Guess(label, cost, kept)

    def _cut(self, hop: Hop) -> None:
        """From now on the arc must go if its head has this label. An auxiliary arc just stays out."""
        price = self._problem.deletion_price[hop.arc]
        if not price:
            return
        v = hop.head
        self.costs[v][hop.choice] += price
        self.edits[v][hop.choice] |= 1 << hop.arc
        least = min(self.costs[v])
        self._total += least - self._least_cost[v]
        self._least_cost[v] = least
