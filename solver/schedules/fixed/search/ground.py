"""What the search knows before any peak is asked for."""

from bisect import bisect_left
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from solver.model.numbers import Number
from solver.schedules.fixed.grid import Array, WorkGrid, integers
from solver.schedules.fixed.people import Outlook, choose, rising_minima


class Ground:
    """For a schedule that can be kept."""

    def __init__(self, grid: WorkGrid, check: Callable[[], None]) -> None:
        self.grid, self.check = grid, check
        self.beta = _short(grid.schedule.beta_range[0], max(grid.never, (grid.reward or 0).numerator))
        self.kind = integers(6 * grid.never)
        self.task_at = {grid.ends[task]: task for task in reversed(grid.schedule.unlocked)}
        """The task that a deadline at a place is set on."""
        self.marks = np.array(sorted(self.task_at), np.intp)
        outlook = Outlook(grid, grid.floors())
        self.ideal = outlook.cheapest(0, 0)
        self.slowest = outlook.way(self.beta, None)
        """The most biased person's way with no new deadlines and no giving up. No deadline slows anyone."""
        self.floors = outlook.floors
        """Below these the most biased person misses a due date or gives up, whatever the new deadlines."""
        self.allowances: list[Array] | None = None
        """The most that the rest may cost from each boundary and place, if they are to start at all."""
        if grid.reward is not None:
            self.floors = self._rewarding(grid.reward)
            self.allowances = self._allowances(grid.reward)

    def takes_deadline(self, boundary: int) -> bool:
        return 0 < boundary < self.grid.periods and not self.grid.schedule.periods[boundary - 1].closed

    def _rewarding(self, reward: Fraction) -> list[int]:
        """The floors if every place at which they give up is ruled out, as a deadline could at best do."""
        grid, floors, rest = self.grid, list(self.floors), np.zeros_like(self.grid.hours)
        bearable = min(int(reward * self.beta.numerator), self.beta.denominator * grid.dearest)
        for p in reversed(range(grid.periods)):
            self.check()
            places = np.arange(max(floors[p], bisect_left(grid.top[p], floors[p + 1])), grid.last + 1)
            floors[p] = grid.last + 1
            if len(places):
                betas = np.array([self.beta.as_integer_ratio()], object).repeat(len(places), 0).T
                floors[p] -= int((choose(grid, p, places, floors[p + 1], rest, betas)[1] <= bearable).sum())
                rest[places] = choose(grid, p, places, floors[p + 1], rest)[1]
        return floors

    def _allowances(self, reward: Fraction) -> list[Array]:
        """The reward less the cheapest way to the place, whose first period weighs as they feel it."""
        grid, (later, now) = self.grid, self.beta.as_integer_ratio()
        most = now * grid.dearest
        hours, bearable = grid.hours.astype(integers(2 * most + 1)), min(int(reward * later), 2 * most)
        spent, allowances = hours[:1], [np.array([grid.dearest], self.kind)]
        for p, (busy, top) in enumerate(zip(grid.busy, grid.top, strict=True)):
            self.check()
            places, weight = np.arange(top[len(spent) - 1] + 1), later if p else now

            def cost(
                to: Array, since: Array, busy: int = busy, weight: int = weight, spent: Array = spent
            ) -> Array:
                return np.asarray(spent[since] + weight * (busy + hours[to] - hours[since]) ** 2)

            spent = rising_minima(top.searchsorted(places), np.minimum(places, len(spent) - 1), cost)[1]
            allowances.append(np.clip((bearable - spent) // later, -1, grid.dearest).astype(self.kind))
        return allowances


def _short(beta: Number, largest: int) -> Number:
    """A β with no fraction of a denominator up to `largest` between it and this one, so it acts the same.

    It keeps 0.3333333333333333 within 64 bits.
    """
    near = Fraction(beta).limit_denominator(largest)
    beside = near + Fraction(1 if beta > near else -1, near.denominator * (largest + 1))
    return beta if beta == near or beta.denominator <= beside.denominator else beside
