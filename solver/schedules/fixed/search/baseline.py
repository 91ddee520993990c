"""What holds for the most biased person whatever the new deadlines, and whatever peak is asked for."""

from bisect import bisect_left
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from solver.schedules.arrays import Array, integers, short_beta
from solver.schedules.fixed.choosing import choose, rising_minima
from solver.schedules.fixed.cost_to_go import CostToGo


class Baseline:
    """The ways and limits of a schedule before any new deadline is set. The schedule must be keepable.

    `costs` are those under the due dates alone. `check` raises Cancelled when it is time to stop.
    """

    def __init__(self, costs: CostToGo, check: Callable[[], None]) -> None:
        self.grid = grid = costs.grid
        self.check = check
        lowest, _ = grid.schedule.beta_range
        self.beta = short_beta(lowest, max(grid.no_way, (grid.reward or 0).numerator))
        """That of the most biased person."""
        self.cost_type = integers(6 * grid.no_way)
        self.task_at = {grid.ends[task]: task for task in reversed(grid.schedule.unlocked)}
        """For each place at which a deadline can be, the task that it is set on."""
        self.deadline_places = np.array(sorted(self.task_at), np.intp)

        self.ideal = costs.cheapest_way(0, 0)
        """The way of someone without bias."""
        self.slowest = costs.way(self.beta, reward=None)
        """The most biased person's way if they never gave up. No deadline slows anyone."""
        self.floors = costs.floors
        """Below these places the most biased person misses a due date or gives up."""
        self.affordable_rest: list[Array] | None = None
        """[boundary][place]: the greatest cost of the rest with which a plan through there is worth starting.

        It is None if there is no reward.
        """
        if grid.reward is not None:
            self.floors = self._floors_under_reward(grid.reward)
            self.affordable_rest = self._affordable_rests(grid.reward)

    def takes_deadline(self, boundary: int) -> bool:
        """Whether a new deadline may fall at this boundary."""
        return 0 < boundary < self.grid.periods and self.grid.schedule.periods[boundary - 1].takes_deadlines

    def _floors_under_reward(self, reward: Fraction) -> list[int]:
        """The floors if every place at which they give up is ruled out, as a deadline could at best do."""
        grid = self.grid
        numerator, denominator = self.beta.as_integer_ratio()
        limit = min(int(reward * numerator), denominator * grid.greatest_cost)
        floors = list(self.floors)
        rest = np.zeros_like(grid.hours)
        for p in reversed(range(grid.periods)):
            self.check()
            lowest = max(floors[p], bisect_left(grid.furthest[p], floors[p + 1]))
            places = np.arange(lowest, grid.last + 1)
            going_on = 0
            if len(places):
                betas = np.array([[numerator], [denominator]], object).repeat(len(places), axis=1)
                perceived = choose(grid, p, places, floors[p + 1], rest, betas).values
                going_on = int((perceived <= limit).sum())
                rest[places] = choose(grid, p, places, floors[p + 1], rest).values
            floors[p] = grid.last + 1 - going_on  # Those who go on are the furthest ahead.
        return floors

    def _affordable_rests(self, reward: Fraction) -> list[Array]:
        """The reward less the cheapest way to each place, as perceived in the first period."""
        grid = self.grid
        numerator, denominator = self.beta.as_integer_ratio()
        most = 2 * denominator * grid.greatest_cost
        hours = grid.hours.astype(integers(most + 1))
        limit = min(int(reward * numerator), most)
        spent = hours[:1]
        rests = [np.array([grid.greatest_cost], self.cost_type)]
        for p in range(grid.periods):
            self.check()
            weight = denominator if p == 0 else numerator
            spent = self._cheapest_arrivals(p, hours, spent, weight)
            rest = np.clip((limit - spent) // numerator, -1, grid.greatest_cost)
            rests.append(rest.astype(self.cost_type))
        return rests

    def _cheapest_arrivals(self, p: int, hours: Array, spent: Array, weight: int) -> Array:
        """The least cost of getting to each place after a period, given what was `spent` before it."""
        busy = self.grid.busy[p]
        furthest = self.grid.furthest[p]
        highest_source = len(spent) - 1
        targets = np.arange(furthest[highest_source] + 1)

        def cost(target: Array, source: Array) -> Array:
            return np.asarray(spent[source] + weight * (busy + hours[target] - hours[source]) ** 2)

        return rising_minima(furthest.searchsorted(targets), np.minimum(targets, highest_source), cost).values
