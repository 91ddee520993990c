"""A schedule in whole numbers: the places at which work can pause, and the moves between them.

Boundary p is the end of period p, and period p + 1 has the index p. A place is an index into `hours`.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import accumulate, count
from math import lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.model.numbers import Number, simplest
from solver.schedules.model import Schedule

Array = NDArray[Any]

MOST_STATES = 160_000
"""Periods times places. Up to here, following everyone in the range keeps up with a dragged deadline."""


def integers(largest: int) -> Any:
    """The fastest type of array that holds whole numbers up to this size."""
    return np.int32 if largest < 2**31 else np.int64 if largest < 2**63 else object


def own_step(schedule: Schedule) -> Number:
    """The schedule's step, or else the largest part of one unit that divides every task."""
    return schedule.step or simplest(Fraction(1, lcm(*(task.hours.denominator for task in schedule.tasks))))


def count_places(schedule: Schedule, step: Number) -> int:
    return 1 + sum(1 if task.whole else -(-task.hours // step) for task in schedule.tasks if task.hours)


def coarser_steps(schedule: Schedule) -> Iterator[Number]:
    """The schedule's own step, then ever larger round ones, until each task is a single step."""
    step = own_step(schedule)
    yield step
    longest = max((task.hours for task in schedule.tasks if not task.whole), default=0)
    sizes = (n * 10**power for power in count() for n in (1, 2, 3, 5))
    small = (Fraction(1, parts) for parts in (10**6, 10**5, 10**4, 1000, 100, 50, 20, 10, 4, 2))
    for larger in (size for group in (small, sizes) for size in group if size > step):
        if step >= longest:
            return
        yield (step := larger)


def step_for(schedule: Schedule, places: int) -> Number:
    """The finest step that gives at most so many places, besides the ends of the tasks."""
    for step in coarser_steps(schedule):
        if count_places(schedule, step) <= places + len(schedule.tasks):
            break
    return step


def working_step(schedule: Schedule) -> Number:
    """The step for which all figures are given: the schedule's own, unless that is too fine."""
    return step_for(schedule, MOST_STATES // len(schedule.periods))


class WorkGrid:
    """Each task is worked on in steps from its start, of which the last may be shorter."""

    def __init__(self, schedule: Schedule, step: Number) -> None:
        self.schedule, self.step = schedule, step
        tasks, periods = schedule.tasks, schedule.periods
        amounts = [step, *(task.hours for task in tasks), *(period.busy for period in periods)]
        self.scale = scale = lcm(*(amount.denominator for amount in amounts))
        marks, self.ends = [0], [0]
        """The place at which 0, 1, 2, … tasks are finished."""
        for task in tasks:
            if task.hours:
                end, stride = marks[-1] + int(task.hours * scale), int(step * scale)
                marks += [end] if task.whole else [*range(marks[-1] + stride, end, stride), end]
            self.ends.append(len(marks) - 1)
        self.marks, self.last, self.periods = marks, len(marks) - 1, len(periods)
        self.busy = [int(period.busy * scale) for period in periods]
        self.dearest = sum(busy**2 for busy in self.busy) + marks[-1] * (marks[-1] + 2 * max(self.busy))
        """No way from any place to the end costs more."""
        self.never = self.dearest + 1
        self.hours: Array = np.array(marks, integers(max(self.never, 2**31)))
        self.reward = None if schedule.reward is None else Fraction(schedule.reward * scale**2)
        self.top = self._tops()
        """For each period and place, the furthest place within reach. It never falls with the place."""

    def amount(self, scaled: int) -> Number:
        """In the schedule's unit."""
        return int(scaled) if self.scale == 1 else simplest(Fraction(int(scaled), self.scale))

    def floors(self, deadlines: Iterable[tuple[int, int]] = ()) -> list[int]:
        """For each boundary, the least place from which the due dates and these deadlines can be met."""
        floors = [0] * self.periods + [self.last]
        for task, period in (*self.schedule.due_dates, *deadlines):
            if period < self.periods:
                floors[period] = max(floors[period], self.ends[task])
        floors = list(accumulate(floors, max))
        for p in reversed(range(self.periods)):
            floors[p] = max(floors[p], bisect_left(self.top[p], floors[p + 1]))
        return floors

    def _tops(self) -> list[Array]:
        places = np.arange(self.last + 1)
        waiting = np.full(self.last + 1, self.last)
        opening = [self.last] * self.periods
        for task, start in reversed(list(zip(self.schedule.tasks, self.ends, strict=False))):
            if task.waits_for:
                waiting[: self.ends[max(task.waits_for)]] = start
            closed = min(task.opens - 1, self.periods)
            opening[:closed] = [start] * closed
        tops = {bar: np.maximum(places, np.minimum(waiting, bar)) for bar in set(opening)}
        return [
            places if p.closed else tops[bar] for p, bar in zip(self.schedule.periods, opening, strict=True)
        ]
