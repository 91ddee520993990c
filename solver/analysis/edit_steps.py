"""The least cost of edits as a function of β.

The function may rise as well as fall, so two solves prove nothing about the β between them. Instead the
solver is asked once in each cell of `beta_cells`, outwards from the instance's own β. Three facts settle many
cells at a stroke: the agents that complete unedited need nothing, those below the floor have no plan, and a
plan that costs as little as any one edit is the cheapest for all the others that it serves.
"""

import heapq
import time
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from solver.agent import ranges
from solver.agent.ranges import EXACTLY, JUST_ABOVE, JUST_BELOW, Endpoint, Endpoints
from solver.analysis.beta_cells import Breakpoints
from solver.analysis.intervals import Interval
from solver.analysis.probing import Prober
from solver.analysis.walk_changes import walks_by_beta
from solver.errors import Cancelled, GaveUp
from solver.model.indexed import IndexedGraph
from solver.model.instance import Edits, Instance, Plan
from solver.model.numbers import Number
from solver.model.support import Support, features_of

_SUPPORT = Support("edit_steps", "analysis")

_FIRST: Endpoint = (0, JUST_ABOVE)
_LAST: Endpoint = (1, EXACTLY)
_REPORT_SECONDS = 0.25


@dataclass(frozen=True)
class EditStep(Interval):
    """An interval of β throughout which the cheapest plan is proved to cost this much. None is no plan."""

    cost: int | None


def edit_steps(
    instance: Instance,
    *,
    edits: Edits = "both",
    known: Iterable[EditStep] = (),
    time_limit: float | None = None,
    progress: Callable[[tuple[EditStep, ...]], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> tuple[EditStep, ...]:
    """The least cost of edits for each single β, at the instance's reward, by rising β.

    The steps partition (0, 1], unless `time_limit` or `stop()` ends the work: what is not proved by then is
    left out. `progress` gets the steps so far, from time to time. To go on, pass those of an earlier call
    as `known`.
    """
    instance = instance.without_range()
    _SUPPORT.require(features_of(instance))
    staircase = _Staircase(instance, edits, Prober(time_limit, stop))
    for step in known:
        staircase.prove(step.cost, [step.ends])
    next_report = time.perf_counter() + _REPORT_SECONDS
    with suppress(Cancelled, GaveUp):
        for cell in staircase.open_cells():
            if progress is not None and time.perf_counter() >= next_report:
                progress(staircase.steps())
                next_report = time.perf_counter() + _REPORT_SECONDS
            staircase.settle(cell)
    return staircase.steps()


class _Staircase:
    """The steps while they are worked out.

    For each cost, `_served` has the β for which a plan of that cost is known, and `_proved` those for which
    it is the least. Both hold intervals that neither overlap nor touch, in rising order.
    """

    def __init__(self, instance: Instance, edits: Edits, prober: Prober) -> None:
        self._instance = instance
        self._edits: Edits = edits
        self._prober = prober
        self._cheapest_edit = min((arc.edit_cost for arc in instance.arcs if arc.editable(edits)), default=0)
        self._served: dict[int, list[Endpoints]] = {}
        self._proved: dict[int | None, list[Endpoints]] = {}

    def steps(self) -> tuple[EditStep, ...]:
        """What is proved so far."""
        steps = [
            EditStep(**vars(Interval.of(ends)), cost=cost)
            for cost, intervals in self._proved.items()
            for ends in intervals
        ]
        return tuple(sorted(steps, key=lambda step: step.ends))

    def open_cells(self) -> Iterator[Endpoints]:
        """Settle what needs no solver, and then give each cell that is still open, the nearest first."""
        self._add_plan(Plan(), 0)
        breakpoints = Breakpoints(IndexedGraph(self._instance), self._edits, self._prober.check)
        if breakpoints.floor is None:
            self.prove(None, _without([(_FIRST, _LAST)], self._served[0]))
            return
        if breakpoints.floor > 0:
            self.prove(None, [(_FIRST, (breakpoints.floor, JUST_BELOW))])
        beta = self._instance.beta
        own_cell = ((beta, EXACTLY), (beta, EXACTLY))
        if self._proved_around(own_cell) is None:
            yield own_cell
        upwards = self._cells_from(beta, breakpoints.above, rising=True)
        downwards = self._cells_from(beta, breakpoints.below, rising=False)
        yield from heapq.merge(upwards, downwards, key=lambda cell: abs(Fraction(cell[0][0] - beta)))

    def settle(self, cell: Endpoints) -> None:
        """Prove the least cost in a cell, by asking for a plan that beats the best one known there."""
        if self._proved_around(cell) is not None:
            return
        costs = [cost for cost, served in self._served.items() if _holder(served, cell)]
        best = min(costs, default=None)
        budget = None if best is None else best - 1
        agent = self._instance.without_range(ranges.short_member(*cell))
        result = self._prober.solve(agent, self._edits, budget)
        if result.status == "infeasible":
            self.prove(best, [cell])
        elif result.status == "optimal" and result.plan is not None and result.cost is not None:
            self.prove(result.cost, [cell])
            self._add_plan(result.plan, result.cost)

    def prove(self, cost: int | None, intervals: list[Endpoints]) -> None:
        """Record that this is the least cost throughout the intervals."""
        self._proved[cost] = ranges.joined(self._proved.get(cost, []) + intervals)

    def _cells_from(
        self, beta: Number, beyond: Callable[[Number], Iterator[Number]], rising: bool
    ) -> Iterator[Endpoints]:
        """The cells on one side of β. A stretch that is proved already is crossed in one leap."""
        breakpoints = beyond(beta)
        while 0 < beta < 1 or (beta == 1 and not rising):
            self._prober.check()
            following = next(breakpoints)
            low, high = sorted((beta, following))
            cell = ((low, JUST_ABOVE), (high, JUST_BELOW))
            proved = self._proved_around(cell)
            if proved is None:
                yield cell
                beta = following
            else:
                (first, _), (last, _) = proved
                beta = last if rising else first
                if beta not in (following, 0):
                    breakpoints = beyond(beta)
            if beta > 0:
                yield (beta, EXACTLY), (beta, EXACTLY)

    def _add_plan(self, plan: Plan, cost: int) -> None:
        walks = walks_by_beta(self._instance, plan, stop=self._prober.stopped)
        served = [span.ends for span in walks if span.outcome == "complete"]
        self._served[cost] = ranges.joined(self._served.get(cost, []) + served)
        if cost == 0:
            self.prove(0, served)
        elif cost == self._cheapest_edit:
            self.prove(cost, _without(served, self._served[0]))

    def _proved_around(self, cell: Endpoints) -> Endpoints | None:
        """The proved interval that holds a cell, if there is one."""
        holders = (_holder(intervals, cell) for intervals in self._proved.values())
        return next(filter(None, holders), None)


def _holder(intervals: list[Endpoints], cell: Endpoints) -> Endpoints | None:
    """The one of these rising intervals that holds the whole cell, if any does."""
    first, last = cell
    place = bisect_right(intervals, first, key=lambda interval: interval[0]) - 1
    if place >= 0 and last <= intervals[place][1]:
        return intervals[place]
    return None


def _without(intervals: Iterable[Endpoints], holes: list[Endpoints]) -> list[Endpoints]:
    """What is left of the intervals outside the holes, which must be in rising order."""
    pieces = []
    for first, last in intervals:
        for (low, low_side), (high, high_side) in holes:
            pieces.append((first, min(last, (low, low_side - 1))))
            first = max(first, (high, high_side + 1))
        pieces.append((first, last))
    return [(first, last) for first, last in pieces if first <= last]
