"""The least cost of the rest from everywhere, and the way that one person takes by it."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from solver.model.numbers import Number
from solver.schedules.arrays import Array, integers
from solver.schedules.fixed.choosing import choose
from solver.schedules.fixed.grid import WorkGrid
from solver.schedules.results import Person
from solver.schedules.supervision import never_stop


class CostToGo:
    """The least cost of the rest, from each boundary and each place on or above its floor.

    It is of use once `fill` has returned.
    """

    def __init__(self, grid: WorkGrid, floors: list[int]) -> None:
        self.grid = grid
        self.floors = floors
        self.possible = floors[0] == 0
        """Whether the deadlines can be met at all. If not, the tables are empty."""
        self.rest: list[Array] = [np.zeros(grid.last + 1, grid.hours.dtype) for _ in floors]
        """[boundary][place]: the cost."""
        self._next_place: list[Array] = [np.zeros(grid.last + 1, np.intp) for _ in grid.busy]
        self._periods_to_fill = grid.periods if self.possible else 0

    def fill(self, check: Callable[[], None] = never_stop) -> "CostToGo":
        """Work out the costs from the last period back. After a stop, another call goes on from there."""
        grid = self.grid
        for p in reversed(range(self._periods_to_fill)):
            check()
            highest = grid.last if p else 0
            places = np.arange(self.floors[p], highest + 1)
            cheapest = choose(grid, p, places, self.floors[p + 1], self.rest[p + 1])
            self._next_place[p][places] = cheapest.columns
            self.rest[p][places] = cheapest.values
            self._periods_to_fill = p
        return self

    def cheapest_way(self, boundary: int, place: int) -> list[int]:
        """The way on from a place that someone without bias takes."""
        way = [place]
        for next_place in self._next_place[boundary:]:
            way.append(next_place.item(way[-1]))
        return way

    def way(self, beta: Number, reward: Number | None) -> list[int]:
        """The place at each boundary of someone with this β, until they give up."""
        grid = self.grid
        kind = integers(beta.denominator * grid.no_way)
        way = [0]
        for p, busy in enumerate(grid.busy):
            place = way[-1]
            targets = slice(max(place, self.floors[p + 1]), grid.furthest[p][place] + 1)
            load = (grid.hours[targets] + (busy - grid.done[place])).astype(kind)
            perceived = beta.denominator * load**2 + beta.numerator * self.rest[p + 1][targets].astype(kind)
            if reward is not None and int(perceived.min()) > beta.numerator * reward:
                break
            way.append(targets.start + int(perceived.argmin()))
        return way

    def person(self, beta: Number) -> Person:
        """What someone with this β does, and what they plan in each period."""
        if not self.possible:
            return Person.unable(beta)
        way = self.way(beta, self.grid.reward)
        work = self._work(way)
        plans = tuple(work[:p] + self._work(self.cheapest_way(p, way[p])) for p in range(1, len(way)))
        ideal = self._work(self.cheapest_way(0, 0))
        return Person.of(self.grid.schedule, beta, work, plans, ideal)

    def _work(self, way: list[int]) -> tuple[Number, ...]:
        """The hours worked in each period of a way, in the schedule's unit."""
        done = self.grid.done
        scaled = [done[after] - done[before] for before, after in pairwise(way)]
        if self.grid.scale == 1:
            return tuple(scaled)
        return tuple(map(self.grid.amount, scaled))
