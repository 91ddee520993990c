"""Choosing the lane of each branch, once every vertex has its x.

A *branch* is a run of arcs that meets the earlier ones only at its ends. Branches choose one by one, and each
takes the free lane that costs least in crossings and in distance. Short ones go first, and so lie inside the
long ones. The main line is in lane 0.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from solver import Arc

TURN_ROOM = 22.0
"""The room beyond a vertex's side for an arc to turn into its lane, and for an arrowhead."""

# What a lane costs, against the distance from where its branch belongs.
_CROSSING_COST = 2.5
_NEW_LANE_COST = 1.5

Branch = list[Arc]


class _Turn(NamedTuple):
    """Where an arc crosses from one lane to another."""

    x: float
    low_lane: int
    high_lane: int


def branches_of(lines: Iterable[Sequence[Arc]]) -> list[Branch]:
    """The lines, cut wherever they have a gap or touch an earlier one."""
    known: set[str] = set()
    branches: list[Branch] = []
    for line in lines:
        end = None
        for arc in line:
            if arc.source != end or end in known:
                branches.append([])
            branches[-1].append(arc)
            end = arc.target
        known.update(vertex for arc in line for vertex in (arc.source, arc.target))
    return branches


class LaneChoice:
    """The lane `of_vertex` by id, and `of_arc` by key, for vertices with this x and this half width."""

    def __init__(
        self, branches: list[Branch], x: Mapping[str, float], half_width: Mapping[str, float]
    ) -> None:
        self.of_vertex: dict[str, int] = {}
        self.of_arc: dict[str, int] = {}
        self._x = x
        self._half_width = half_width
        self._taken: dict[int, list[tuple[float, float]]] = {}  # The left and right of what is in each lane.
        self._turns: list[_Turn] = []
        self._place_branches(branches)
        for vertex in half_width:
            if vertex not in self.of_vertex:  # It has no arc, so it gets a lane to itself.
                lane = max(self._taken, default=-1) + 1
                self.of_vertex[vertex] = lane
                self._taken[lane] = []

    def _place_branches(self, branches: list[Branch]) -> None:
        """A vertex belongs to the first branch that has it. Others wait until it has its lane."""
        owner: dict[str, int] = {}
        for number, branch in enumerate(branches):
            for arc in branch:
                owner.setdefault(arc.source, number)
                owner.setdefault(arc.target, number)

        def is_ready(number: int) -> bool:
            return all(end in self.of_vertex or owner[end] == number for end in _ends(branches[number]))

        def main_then_shortest(number: int) -> tuple[bool, float]:
            first, last = _ends(branches[number])
            return number > 0, self._x[last] - self._x[first]

        waiting = list(range(len(branches)))
        while waiting:
            number = min(filter(is_ready, waiting), key=main_then_shortest)
            waiting.remove(number)
            self._place(branches[number])

    def _place(self, branch: Branch) -> None:
        first, last = _ends(branch)
        joined = [end for end in (first, last) if end in self.of_vertex]
        left = self._x[first] + self._inset(first)
        right = self._x[last] - self._inset(last)
        lanes = range(min(self._taken, default=1) - 1, max(self._taken, default=-1) + 2)
        free = (lane for lane in lanes if self._is_free(lane, left, right))
        lane = min(free, key=lambda lane: self._cost(lane, left, right, joined))

        self._taken.setdefault(lane, []).append((left, right))
        for end in joined:
            self._turns.append(_Turn(self._x[end], *sorted((self.of_vertex[end], lane))))
        for arc in branch:
            self.of_arc[arc.key] = lane
            self.of_vertex.setdefault(arc.source, lane)
            self.of_vertex.setdefault(arc.target, lane)

    def _inset(self, end: str) -> float:
        """A branch takes its lane from beside a vertex that it joins, and from around one of its own."""
        if end in self.of_vertex:
            return self._half_width[end] + 1
        return -self._half_width[end] - TURN_ROOM

    def _is_free(self, lane: int, left: float, right: float) -> bool:
        return all(end <= left or right <= start for start, end in self._taken.get(lane, ()))

    def _cost(self, lane: int, left: float, right: float, joined: list[str]) -> float:
        """The cost of a branch that runs in a lane from left to right, and turns off to the `joined`."""
        crossings = sum(left < x < right and low < lane < high for x, low, high in self._turns)
        for vertex in joined:
            low, high = sorted((lane, self.of_vertex[vertex]))
            for passed in range(low + 1, high):
                crossings += sum(start < self._x[vertex] < end for start, end in self._taken.get(passed, ()))
        cost = _CROSSING_COST * crossings
        if lane not in self._taken:
            cost += _NEW_LANE_COST
        distance = sum(abs(lane - self.of_vertex[vertex]) for vertex in joined)
        return cost + distance / 4 + abs(lane) / 8


def _ends(branch: Branch) -> tuple[str, str]:
    return branch[0].source, branch[-1].target
