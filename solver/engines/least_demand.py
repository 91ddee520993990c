"""The least reward on a narrow graph, in one sweep from the goal, when edits are free.

A vertex's *demand* is the most that the agent perceives on its way from there to the goal, so it is what the
reward must cover. Its *label* is its distance and its demand. A *state* gives a label to each vertex of the
frontier, and the sweep keeps every state that some edits of the visited part can bring about.

With free edits a vertex needs at most two of its editable arcs: the one that the agent takes, and the first
of its shortest path. So a vertex has few settings, and no cost multiplies the states as it does for the
engines.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import combinations
from math import inf

from solver.engines.frontier import frontier_order
from solver.engines.methods import LEAST_DEMAND
from solver.engines.problem import Problem
from solver.engines.shortening import greatest_affordable
from solver.errors import GaveUp
from solver.model.numbers import Number

_WIDEST = 8
_WORK = 20_000
_WORK_PER_ARC = 100
"""The sweep may try `_WORK` settings, and this many more for each arc that it has passed."""

_Label = tuple[int | float, int | float]
"""A vertex's distance and its demand, which is infinite if the agent fails from there."""
_Trail = tuple[tuple[int, ...], "_Trail"] | None
"""The editable arcs that are present, as a linked list with one link for each visited vertex."""
_States = dict[tuple[_Label, ...], _Trail]
"""For each state, one way to bring it about."""


def least_demanding(problem: Problem, enough: Number | None, check: Callable[[], None]) -> list[int] | None:
    """The arcs to toggle so that the start's demand is least; None if no plan works.

    All that the reward `enough` allows counts as equal; it is in the indexed instance's units, and None
    stands for the problem's own. Raises GaveUp, after linear work, on an unsuitable graph.
    """
    LEAST_DEMAND.require(problem.features)
    order = frontier_order(problem, _WIDEST)
    if order is None:
        raise GaveUp("the graph is too wide")
    unvisited_arcs_into = [len(arcs) for arcs in problem.into]
    frontier = [problem.goal]
    goal_label = (0, _accepted_demand(problem, enough))
    states: _States = {(goal_label,): None}
    work_left = _WORK
    for u in order[1:]:
        fixed = [e for e in problem.out[u] if problem.price[e] is None]
        editable = [e for e in problem.out[u] if problem.price[e] is not None]
        setting_count = 1 + len(editable) * (len(editable) + 1) // 2
        work_left += _WORK_PER_ARC * len(problem.out[u]) - len(states) * setting_count
        if work_left < 0:
            raise GaveUp("the graph has too many states")

        place = {v: i for i, v in enumerate(frontier)}
        for e in problem.out[u]:
            unvisited_arcs_into[problem.head[e]] -= 1
        staying = [i for i, v in enumerate(frontier) if unvisited_arcs_into[v]]
        frontier = [*(frontier[i] for i in staying), u]

        following: _States = {}
        for labels, trail in states.items():
            check()
            head_labels = {e: labels[place[problem.head[e]]] for e in problem.out[u]}
            others = [labels[i] for i in staying]
            for kept in _settings(editable):
                distance, demand = _label(problem, (*fixed, *kept), head_labels)
                if demand < inf or u not in problem.unavoidable:
                    following.setdefault((*others, (distance, demand)), (kept, trail))
        states = _undominated(following) if len(frontier) == 1 else following
        if not states:
            return None
    return _toggled(problem, states[min(states, key=_demand)])


def _accepted_demand(problem: Problem, enough: Number | None) -> int:
    """The demand below which there is nothing more to gain."""
    if enough is None:
        return problem.limit
    reward = Fraction(enough, problem.weight_unit)
    return greatest_affordable(problem.weight, problem.beta, reward, problem.rule)


def _settings(editable: list[int]) -> Iterator[tuple[int, ...]]:
    """Each way to keep at most two of these arcs."""
    for count in range(3):
        yield from combinations(editable, count)


def _label(problem: Problem, arcs: tuple[int, ...], head_labels: dict[int, _Label]) -> _Label:
    """The label of a vertex whose present arcs are these.

    This is the inner loop, and it compares infinite values, so it has its own copy of `Rule`'s choice.
    """
    rule = problem.rule
    distance: int | float = inf
    choice: tuple[int | float, ...] = (inf, 0, inf)
    for e in arcs:
        rest, demand = head_labels[e]
        if rest < inf:
            distance = min(distance, problem.weight[e] + rest)
            perceived = rule.q * problem.weight[e] + rule.p * rest
            demand = max(demand, perceived) if problem.walkable[e] else inf
            # Under "any", the worst of the tied arcs decides.
            tie_break = e if rule.ordered else -demand
            choice = min(choice, (perceived, tie_break, demand))
    _, _, demand = choice
    return distance, demand


def _demand(labels: tuple[_Label, ...]) -> int | float:
    """The demand in a state of a frontier with a single vertex."""
    ((_, demand),) = labels
    return demand


def _undominated(states: _States) -> _States:
    """The Pareto front of distance and demand, for a frontier with a single vertex.

    Where all paths meet, the distance shifts every earlier option alike, so less is never worse.
    """
    front = {}
    least = inf
    for labels in sorted(states):
        if _demand(labels) < least:
            front[labels] = states[labels]
            least = _demand(labels)
    return front


def _toggled(problem: Problem, trail: _Trail) -> list[int]:
    """The edits after which, of the editable arcs, just those of the trail are present."""
    present: set[int] = set()
    while trail is not None:
        kept, trail = trail
        present.update(kept)
    editable = (e for e, price in enumerate(problem.price) if price is not None)
    return [e for e in editable if problem.present[e] != (e in present)]
