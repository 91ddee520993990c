"""Where people can be at each boundary if nobody is to work more than a given peak."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from solver.schedules.fixed.grid import Array
from solver.schedules.fixed.people import Outlook
from solver.schedules.fixed.search.ground import Ground
from solver.schedules.fixed.search.stepping import Moves, cut

UNREACHED = 10_000
"""More deadlines than a schedule has periods."""


@dataclass(frozen=True)
class Lanes:
    """For each boundary: the places to consider, and the fewest deadlines up to it that lead to each."""

    bands: list[range]
    needs: list[Array]


class ProgressBounds:
    """`margin` is how many hours below the places that can succeed are still looked at."""

    def __init__(self, ground: Ground, peak: int, margin: int) -> None:
        grid = ground.grid
        self.ground, self.grid, self.peak = ground, grid, peak
        self.below: Array = np.maximum(grid.hours.searchsorted(grid.hours - margin) - 2, 0)
        within = {
            busy: grid.hours.searchsorted(grid.hours + (peak - busy), "right") - 1 for busy in set(grid.busy)
        }
        self.reach = [np.minimum(top, within[busy]) for top, busy in zip(grid.top, grid.busy, strict=True)]
        """For each period and place, the furthest place that the peak allows."""
        self.floors, self.ceilings = list(accumulate(map(max, ground.floors, ground.slowest), max)), [0]
        for p in reversed(range(grid.periods)):
            self.floors[p] = max(self.floors[p], int(self.reach[p].searchsorted(self.floors[p + 1])))
        self.open = peak >= max(grid.busy) and self.floors[0] == 0
        """Whether someone who was told what to do in every period could keep the peak."""
        for reach in self.reach:
            self.ceilings.append(int(reach[self.ceilings[-1]]))

    def near_the_ideal(self, periods: int) -> Lanes:
        """A guess: good deadlines are not more than so many periods' work ahead of the cheapest way."""
        hours = self.grid.hours
        lead = min(self.peak * periods // 3, self.grid.marks[-1] * periods // self.grid.periods)
        ahead = (hours.searchsorted(hours[self.ground.ideal] + lead, "right") - 1).tolist()
        tops = list(map(max, map(min, ahead, self.ceilings), self.floors))
        return self._lanes(tops, tops)

    @cached_property
    def whole(self) -> Lanes:
        """No plan passes the cheapest way under the hardest deadlines."""
        return self._lanes(self.ceilings, Outlook(self.grid, self.ceilings).cheapest(0, 0))

    @cached_property
    def counted(self) -> Lanes:
        """Like `whole`, with a lower bound on the deadlines that get the most biased person to each place.

        Whoever is at a place and keeps the peak has no later deadline above the fastest way on from there. A
        move that they would not make even under those deadlines takes one at the end of its own period.
        """
        ground, grid, bands = self.ground, self.grid, self.whole.bands
        spans = [np.arange(low, high + 1) for low, high in zip(self.floors, self.ceilings, strict=True)]
        latest = np.append(0, ground.marks)
        rest, prices = np.zeros((1, 1), ground.kind), []
        for p in reversed(range(grid.periods)):
            sources, targets = spans[p], spans[p + 1]
            moves = Moves(grid, p, bands[p], bands[p + 1], ground.check)
            price = np.full((len(sources), len(targets)), UNREACHED, np.int16)
            for deadlines in range(1 + ground.takes_deadline(p + 1)):
                if deadlines:
                    cut(rest, bands[p + 1], latest[latest.searchsorted(targets, "right") - 1], grid.never)
                rows = moves.choices(ground.beta, rest)[0][sources - bands[p].start]
                price[(rows + bands[p + 1].start >= targets) & (price > deadlines)] = deadlines
            price[(targets < sources[:, None]) | (targets > self.reach[p][sources, None])] = UNREACHED
            prices.append(price)
            rest = moves.rest(rest)[:, self.reach[p][sources] - targets[0]]
        needs = [np.full(len(band), UNREACHED, np.int16) for band in bands]
        needs[0][0], need = 0, np.zeros(1, np.int16)
        for p, price in enumerate(reversed(prices), 1):
            need = needs[p][spans[p] - bands[p].start] = np.minimum((need[:, None] + price).min(0), UNREACHED)
        return Lanes(bands, needs)

    def _lanes(self, ceilings: list[int], tops: list[int]) -> Lanes:
        lows = np.maximum(self.below[self.floors], self.ground.slowest).tolist()
        bands = [range(low, top + 1) for low, top in zip(lows, tops, strict=True)]
        needs = [np.full(len(band), UNREACHED, np.int16) for band in bands]
        for need, low, floor, ceiling in zip(needs, lows, self.floors, ceilings, strict=True):
            need[floor - low : ceiling - low + 1] = 0
        return Lanes(bands, needs)
