"""A schedule in free order, in whole numbers.

The terms of this folder:

- Work is counted in *steps*. A *load* or a *level* includes other commitments, which need not be whole steps,
  so it is counted in *ticks*: a step has a whole number of them, usually one.
- A task is cut into *pieces* wherever it has a milestone or could get one. Each piece has a *window*: from
  the period in which it is *released* to the one in which it is due. Periods are counted from 0 here.
- Prerequisites need no more than narrower windows. A piece is released no earlier than those that it comes
  after, and is due no later than those that come after it. Working on what is due first then keeps the order.
- A piece is *stranded* if its window has no open period. That alone can make a schedule impossible to keep.
"""

from fractions import Fraction
from itertools import accumulate, pairwise
from math import ceil, gcd, lcm
from typing import Any, NamedTuple

import numpy as np

from solver.model.numbers import Number, simplest
from solver.schedules.arrays import Array
from solver.schedules.model import Schedule, Task
from solver.schedules.steps import own_step, round_steps_above

_MOST_TICKS_IN_A_PERIOD = 250
_TICKS_ALWAYS_ALLOWED = 4000
_MOST_CELLS = 1_000_000
"""Ticks times periods, which is the size of the largest table."""


class TaskPiece(NamedTuple):
    """The part of a task that ends when so many of its steps are `done`."""

    task: int
    """Counted from 1."""
    size: int
    done: int
    release: int
    due: int
    """Its own due period, before the pieces that come after it have a say."""
    after: tuple[int, ...]
    """The pieces that come just before it."""


class Term:
    """The pieces of a schedule in free order, and the room for them in each period.

    If the work is too finely divided, the term is `coarse`: hours are rounded to a larger step.
    """

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.periods = len(schedule.periods)
        self.step, self.tick = _step_and_tick(schedule)
        self.coarse = self.step != _dividing_step(schedule) or not _divides_commitments(schedule, self.tick)
        self.step_ticks = int(self.step / self.tick)
        self.busy = np.array([round(period.busy / self.tick) for period in schedule.periods])
        """[period]: the other commitments, in ticks."""
        self.open = np.array([not period.closed for period in schedule.periods])

        self.pieces: list[TaskPiece] = []
        self.pieces_of: list[range] = []
        """For each task from the first, its pieces. The last of them carries the task's due period."""
        # Running totals are rounded, so that many small tasks keep their sum at a coarse step.
        totals = [round(hours / Fraction(self.step)) for hours in schedule.ends]
        for number, (before, after) in enumerate(pairwise(totals), 1):
            self._add_task(number, after - before)
        self.total = totals[-1]
        self.highest_load = int(self.busy.max()) + self.total * self.step_ticks
        self.step_type = _step_type(self.total * (self.periods + 2))

        self.size = np.array([piece.size for piece in self.pieces], self.step_type)
        self.at_stake = self.size.copy()
        """[piece]: its size, or 1 for a task that is rounded to nothing but still needs an open period."""
        for task, pieces in zip(schedule.tasks, self.pieces_of, strict=True):
            if task.hours and not self.pieces[pieces[-1]].done:
                self.at_stake[pieces[-1]] = 1
        self.release = np.array([piece.release for piece in self.pieces], np.int16)
        self.own_due = np.array([piece.due for piece in self.pieces], np.int16)
        self._links = [(i, before) for i, piece in enumerate(self.pieces) for before in piece.after][::-1]
        open_periods = (p if is_open else -1 for p, is_open in enumerate(self.open))
        self._last_open = np.array(list(accumulate(open_periods, max)), np.int16)
        self.due = self.narrowed(self.own_due[:, None].copy())[:, 0]
        """[piece]: the last open period of its window, as things stand."""

    def hours(self, ticks: int) -> Number:
        """A load in the schedule's unit."""
        return simplest(int(ticks) * self.tick)

    def work(self, steps: Array) -> tuple[Number, ...]:
        """Steps for each period, in the schedule's unit."""
        if self.step == 1:
            return tuple(steps.tolist())
        return tuple(simplest(count * self.step) for count in steps.tolist())

    def loads(self, work: Array) -> Array:
        """[period, person]: the loads that this work makes."""
        return np.asarray(self.busy[:, None] + self.step_ticks * work.astype(np.int64))

    def room(self, levels: Array) -> Array:
        """[period, level]: how many steps fit in the period without taking its load above the level."""
        steps = (levels - self.busy[:, None]) // self.step_ticks
        return np.asarray(np.clip(steps, 0, self.total) * self.open[:, None], self.step_type)

    def narrowed(self, own_dues: Array) -> Array:
        """[piece, variant]: the last open period of each window, or −1. `own_dues` is used up."""
        for piece, before in self._links:
            np.minimum(own_dues[before], own_dues[piece], out=own_dues[before])
        return own_dues if self.open.all() else self._last_open[own_dues]

    def stranded(self, dues: Array) -> Array:
        """[variant]: the steps of the stranded pieces, for these `narrowed` due periods."""
        too_early = dues < self.release[:, None]
        pieces = np.flatnonzero(too_early.any(axis=1))
        return np.asarray((self.at_stake[pieces, None] * too_early[pieces]).sum(axis=0))

    def _add_task(self, number: int, steps: int) -> None:
        task = self.schedule.tasks[number - 1]
        last = self.periods - 1
        due_by_cut = dict.fromkeys(milestone_cuts(task, steps), last)
        for part in task.milestones:
            cut = min(steps, ceil(part.hours / Fraction(self.step)))
            due_by_cut[cut] = min(due_by_cut.get(cut, last), part.period - 1)
        own_due = last if task.due is None else min(task.due - 1, last)

        after = tuple(self.pieces_of[earlier - 1][-1] for earlier in task.after)
        release = max([min(task.opens - 1, self.periods), *(self.pieces[i].release for i in after)])
        first = len(self.pieces)
        done = 0
        for cut, due in [*sorted(due_by_cut.items()), (steps, own_due)]:
            self.pieces.append(TaskPiece(number, cut - done, cut, release, due, after))
            after = (len(self.pieces) - 1,)
            done = cut
        self.pieces_of.append(range(first, len(self.pieces)))


def milestone_cuts(task: Task, steps: int) -> list[int]:
    """The steps that a new milestone may ask for: a quarter, a half or three quarters, rounded up."""
    if task.locked or not task.splits:
        return []
    return sorted({ceil(Fraction(steps * quarters, 4)) for quarters in (1, 2, 3)} - {steps})


def most_ticks(periods: int) -> int:
    """The most ticks of work that a term of this length has. More finely divided work is rounded."""
    return min(max(_MOST_TICKS_IN_A_PERIOD * periods, _TICKS_ALWAYS_ALLOWED), _MOST_CELLS // periods)


def _dividing_step(schedule: Schedule) -> Number:
    """The largest part of the schedule's own step that divides every task and milestone."""
    hours = [task.hours for task in schedule.tasks]
    hours += [part.hours for task in schedule.tasks for part in task.milestones]
    return _common_measure([own_step(schedule), *hours])


def _divides_commitments(schedule: Schedule, tick: Number) -> bool:
    return all(period.busy % tick == 0 for period in schedule.periods)


def _step_and_tick(schedule: Schedule) -> tuple[Number, Fraction]:
    """The exact step and tick, or else the finest step at which rounded hours make few enough ticks."""
    commitments = [period.busy for period in schedule.periods]
    finest = Fraction(schedule.hours + max(commitments), most_ticks(len(schedule.periods)))
    step = _dividing_step(schedule)
    tick = _common_measure([step, *commitments])
    if tick >= finest:
        return step, Fraction(tick)
    if step < finest:
        step = next(larger for larger in round_steps_above(step) if larger >= finest)
    return step, Fraction(step)


def _common_measure(amounts: list[Number]) -> Number:
    """The greatest number that goes a whole number of times into each of these."""
    numerator = gcd(*(amount.numerator for amount in amounts))
    return simplest(Fraction(numerator, lcm(*(amount.denominator for amount in amounts))))


def _step_type(largest: int) -> Any:
    """Short numbers double the speed of the search."""
    return np.int16 if largest < 2**15 else np.int32
