"""The least reward on a narrow graph, in one sweep from the goal, when edits are free.

Then a vertex needs at most two of its editable arcs: the one that the agent takes, and the first of its
shortest path. So a vertex has few settings, and no cost multiplies the states as it does for the engines.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import combinations
from math import inf
from typing import Any

from solver.engines.frontier import frontier_order
from solver.engines.problem import Problem
from solver.engines.shortening import greatest_affordable
from solver.errors import GaveUp
from solver.model.numbers import Number

_WIDEST = 8
_WORK = 20_000
_WORK_PER_ARC = 100

_Label = tuple[int | float, int | float]
"""A vertex's distance, and the most that the agent perceives on its way from there: infinite if it fails."""
_States = dict[tuple[_Label, ...], Any]
"""The frontier's labels, and the editable arcs that are present, as nested pairs."""


def least_demanding(problem: Problem, enough: Number | None, check: Callable[[], None]) -> list[int] | None:
    """The arcs to toggle so that the most that the agent perceives is least; None if no plan works.

    All that the reward `enough` allows counts as equal; it is in the indexed instance's units, and None
    stands for the problem's own. Raises GaveUp, after linear work, on an unsuitable graph.
    """
    if (order := frontier_order(problem, _WIDEST)) is None:
        raise GaveUp("the graph is too wide")
    unseen = [len(arcs) for arcs in problem.into]
    frontier = [problem.goal]
    allowed = problem.limit
    if enough is not None:
        reward = Fraction(enough, problem.weight_unit)
        allowed = greatest_affordable(problem.weight, problem.beta, reward, problem.p, problem.q)
    states: _States = {((0, allowed),): None}
    work = _WORK
    for u in order[1:]:
        fixed = [e for e in problem.out[u] if problem.price[e] is None]
        free = [e for e in problem.out[u] if problem.price[e] is not None]
        work += _WORK_PER_ARC * len(problem.out[u]) - len(states) * (1 + len(free) * (len(free) + 1) // 2)
        if work < 0:
            raise GaveUp("the graph has too many states")
        place = {v: i for i, v in enumerate(frontier)}
        for e in problem.out[u]:
            unseen[problem.head[e]] -= 1
        staying = [i for i, v in enumerate(frontier) if unseen[v]]
        frontier = [*(frontier[i] for i in staying), u]
        following: _States = {}
        for labels, trail in states.items():
            check()
            ahead = {e: labels[place[problem.head[e]]] for e in problem.out[u]}
            others = [labels[i] for i in staying]
            for kept in _settings(free):
                label = _label(problem, u, (*fixed, *kept), ahead)
                if label[1] < inf or u not in problem.unavoidable:
                    following.setdefault((*others, label), (kept, trail))
        states = _undominated(following) if len(frontier) == 1 else following
        if not states:
            return None
    trail, present = states[min(states, key=lambda labels: labels[0][1])], set()
    while trail is not None:
        kept, trail = trail
        present.update(kept)
    editable = (e for e, price in enumerate(problem.price) if price is not None)
    return [e for e in editable if problem.present[e] != (e in present)]


def _settings(free: list[int]) -> Iterator[tuple[int, ...]]:
    for count in range(3):
        yield from combinations(free, count)


def _label(problem: Problem, u: int, arcs: tuple[int, ...], ahead: dict[int, _Label]) -> _Label:
    distance: int | float = inf
    choice: tuple[int | float, ...] = (inf, 0, inf)
    for e in arcs:
        rest, need = ahead[e]
        if rest < inf:
            distance = min(distance, problem.weight[e] + rest)
            perceived = problem.q * problem.weight[e] + problem.p * rest
            need = max(need, perceived) if problem.walkable[e] else inf
            # Under "any", the worst of the tied arcs decides.
            choice = min(choice, (perceived, e if problem.ordered else -need, need))
    return distance, choice[2]


def _undominated(states: _States) -> _States:
    """Where all paths meet, the distance shifts every earlier option alike, so less is never worse."""
    front, least = {}, inf
    for labels in sorted(states):
        if labels[0][1] < least:
            front[labels], least = states[labels], labels[0][1]
    return front
