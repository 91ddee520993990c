"""A schedule in fixed order, in whole numbers.

With one list of tasks, how far someone has got is a single number. The terms of this folder:

- A *place* is an amount of work done at which one can pause. Places are numbered from 0 upwards.
- *Boundary* p is the end of period p, and boundary 0 is the start. The period after it has the index p.
- A *way* is a place for each boundary.
- The *floor* of a boundary is the least place there from which every deadline can still be met.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import accumulate
from math import lcm

import numpy as np

from solver.model.numbers import Number, simplest
from solver.schedules.arrays import Array, integers
from solver.schedules.model import Schedule
from solver.schedules.steps import own_step, round_steps_above

MOST_STATES = 160_000
"""Periods times places. Up to here, following everyone in the range keeps up with a dragged deadline."""


def count_places(schedule: Schedule, step: Number) -> int:
    """How many places the schedule has at this step."""
    places = 1
    for task in schedule.tasks:
        if task.hours:
            places += 1 if task.whole else -(-task.hours // step)
    return places


def coarser_steps(schedule: Schedule) -> Iterator[Number]:
    """The schedule's own step, then ever larger round ones, until each task is a single step."""
    longest = max((task.hours for task in schedule.tasks if not task.whole), default=0)
    step = own_step(schedule)
    larger_steps = round_steps_above(step)
    yield step
    while step < longest:
        step = next(larger_steps)
        yield step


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
    """The places of a schedule at one step, and how far each period can take someone.

    Each task is worked on in steps from its start, of which the last may be shorter. All hours are multiplied
    by `scale`, which makes them whole.
    """

    def __init__(self, schedule: Schedule, step: Number) -> None:
        self.schedule = schedule
        self.step = step
        self.periods = len(schedule.periods)
        amounts = [step, *(task.hours for task in schedule.tasks), *(p.busy for p in schedule.periods)]
        self.scale = lcm(*(amount.denominator for amount in amounts))
        self.busy = [int(period.busy * self.scale) for period in schedule.periods]
        self.reward = None if schedule.reward is None else Fraction(schedule.reward * self.scale**2)

        self.done = [0]
        """The scaled hours done at each place, as Python's own integers."""
        self.ends = [0]
        """The place at which 0, 1, 2, … tasks are finished."""
        self._lay_out_tasks()
        self.last = len(self.done) - 1
        """The place at which everything is finished."""

        total = self.done[-1]
        self.greatest_cost = sum(busy**2 for busy in self.busy) + total * (total + 2 * max(self.busy))
        """No way from any place to the end costs more."""
        self.no_way = self.greatest_cost + 1
        """The cost that stands for there being no way on."""
        self.hours: Array = np.array(self.done, integers(max(self.no_way, 2**31)))
        """`done` as an array of at least 64 bits, in which costs can be summed."""
        self.furthest = self._furthest_places()
        """[period][place]: the furthest place within reach. It never falls with the place."""

    def amount(self, scaled: int) -> Number:
        """Scaled hours in the schedule's own unit."""
        if self.scale == 1:
            return int(scaled)
        return simplest(Fraction(int(scaled), self.scale))

    def floors(self, deadlines: Iterable[tuple[int, int]] = ()) -> list[int]:
        """The floor of each boundary, under the due dates and these new deadlines."""
        required = [0] * self.periods + [self.last]
        for task, period in (*self.schedule.due_dates, *deadlines):
            if period < self.periods:
                required[period] = max(required[period], self.ends[task])
        floors = list(accumulate(required, max))
        for p in reversed(range(self.periods)):
            in_time_for_the_next = bisect_left(self.furthest[p], floors[p + 1])
            floors[p] = max(floors[p], in_time_for_the_next)
        return floors

    def _lay_out_tasks(self) -> None:
        stride = int(self.step * self.scale)
        for task in self.schedule.tasks:
            if task.hours:
                start = self.done[-1]
                end = start + int(task.hours * self.scale)
                if not task.whole:
                    self.done += range(start + stride, end, stride)
                self.done.append(end)
            self.ends.append(len(self.done) - 1)

    def _furthest_places(self) -> list[Array]:
        """Work stops at the first task that has not opened, or that waits for one that is unfinished."""
        first_waiting = np.full(self.last + 1, self.last)  # By place.
        first_unopened = [self.last] * self.periods  # By period.
        for task, start in reversed(list(zip(self.schedule.tasks, self.ends, strict=False))):
            if task.waits_for:
                first_waiting[: self.ends[max(task.waits_for)]] = start
            periods_before = min(task.opens - 1, self.periods)
            first_unopened[:periods_before] = [start] * periods_before

        places = np.arange(self.last + 1)
        # Periods with the same unopened task share one array.
        up_to = {stop: np.maximum(places, np.minimum(first_waiting, stop)) for stop in set(first_unopened)}
        return [
            places if period.closed else up_to[stop]
            for period, stop in zip(self.schedule.periods, first_unopened, strict=True)
        ]
