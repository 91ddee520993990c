"""Where people can be at each boundary if nobody is to work more than a given peak.

Going backwards from the end at that pace gives a floor for each boundary, and going forwards from the start
gives a *ceiling*. A sweep looks at a *band* of places at each boundary. It starts a margin below the floor,
since people may plan to go where they would fail, and it may end above the ceiling for the same reason.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from solver.schedules.arrays import Array
from solver.schedules.fixed.cost_to_go import CostToGo
from solver.schedules.fixed.search.baseline import Baseline
from solver.schedules.fixed.search.stepping import PeriodMoves, bar_below

UNREACHED = 10_000
"""More deadlines than a schedule has periods."""


@dataclass(frozen=True)
class PlaceBands:
    """The places that a sweep looks at."""

    bands: list[range]
    """One for each boundary."""
    deadlines_needed: list[Array]
    """[boundary][place in the band]: a lower bound on the deadlines, up to there, that lead to the place."""


def least_progress(required: list[int], unaided: list[int]) -> list[int]:
    """The least place at which anyone is at each boundary.

    Nobody is behind what the due dates require, or behind the most biased person with no new deadline, and
    work that is done stays done.
    """
    by_boundary = [max(pair) for pair in zip(required, unaided, strict=True)]
    return list(accumulate(by_boundary, max))


class ProgressBounds:
    """The floors and ceilings for one peak. `margin` is how far below a floor is still looked at.

    Both are in the grid's scaled hours. These floors are higher than the grid's own, which allow any pace.
    """

    def __init__(self, baseline: Baseline, peak: int, margin: int) -> None:
        grid = baseline.grid
        self.baseline = baseline
        self.grid = grid
        self.peak = peak
        self.margin_below: Array = np.maximum(grid.hours.searchsorted(grid.hours - margin) - 2, 0)
        """For each place, the one that lies the margin and two more steps below it."""
        self.reach = self._reach()
        """[period][place]: the furthest place that the peak allows."""

        self.floors = least_progress(baseline.floors, baseline.slowest)
        for p in reversed(range(grid.periods)):
            in_time_for_the_next = int(self.reach[p].searchsorted(self.floors[p + 1]))
            self.floors[p] = max(self.floors[p], in_time_for_the_next)
        self.ceilings = [0]
        for reach in self.reach:
            self.ceilings.append(int(reach[self.ceilings[-1]]))
        self.attainable = peak >= max(grid.busy) and self.floors[0] == 0
        """Whether someone who was told what to do in every period could keep the peak."""

    def near_the_ideal(self, periods: int) -> PlaceBands:
        """Bands that guess: good deadlines are not more than so many periods' work ahead of the cheapest way.

        A period's work is taken as the average one, but as no more than a third of the peak.
        """
        grid = self.grid
        lead = min(self.peak * periods // 3, grid.done[-1] * periods // grid.periods)
        ahead = grid.hours.searchsorted(grid.hours[self.baseline.ideal] + lead, "right") - 1
        tops = np.maximum(np.minimum(ahead, self.ceilings), self.floors).tolist()
        return self._bands(tops, tops)

    @cached_property
    def complete(self) -> PlaceBands:
        """Bands that lose no answer: no plan passes the cheapest way under the hardest deadlines."""
        hardest = CostToGo(self.grid, self.ceilings).fill(self.baseline.check)
        return self._bands(self.ceilings, hardest.cheapest_way(0, 0))

    @cached_property
    def counted(self) -> PlaceBands:
        """The `complete` bands, with the deadlines that it takes to get the most biased person anywhere."""
        bands = self.complete.bands
        needed = [np.full(len(band), UNREACHED, np.int16) for band in bands]
        needed[0][0] = 0
        fewest = np.zeros(1, np.int16)
        for boundary, prices in enumerate(self._prices_of_moves(), 1):
            fewest = np.minimum((fewest[:, None] + prices).min(axis=0), UNREACHED)
            needed[boundary][self._viable(boundary) - bands[boundary].start] = fewest
        return PlaceBands(bands, needed)

    def _reach(self) -> list[Array]:
        grid = self.grid
        within_peak = {
            busy: grid.hours.searchsorted(grid.hours + (self.peak - busy), "right") - 1
            for busy in set(grid.busy)
        }
        return [
            np.minimum(furthest, within_peak[busy])
            for furthest, busy in zip(grid.furthest, grid.busy, strict=True)
        ]

    def _viable(self, boundary: int) -> Array:
        """The places from the floor to the ceiling."""
        return np.arange(self.floors[boundary], self.ceilings[boundary] + 1)

    def _prices_of_moves(self) -> list[Array]:
        """[period][viable source, viable target]: the deadlines that the move takes, 0, 1 or `UNREACHED`.

        Whoever is at a place and keeps the peak has no later deadline above the fastest way on from there. A
        move that they would not make even under those deadlines takes one at the end of its own period.
        """
        baseline = self.baseline
        bands = self.complete.bands
        deadline_places = np.append(0, baseline.deadline_places)
        rest = np.zeros((1, 1), baseline.cost_type)  # One column for each target's hardest later deadlines.
        all_prices = []
        for p in reversed(range(self.grid.periods)):
            sources = self._viable(p)
            targets = self._viable(p + 1)
            moves = PeriodMoves(self.grid, p, bands[p], bands[p + 1], baseline.check)
            prices = np.full((len(sources), len(targets)), UNREACHED, np.int16)
            prices[self._drawn_as_far(moves, rest, sources, targets)] = 0
            if baseline.takes_deadline(p + 1):
                hardest = deadline_places[deadline_places.searchsorted(targets, "right") - 1]
                bar_below(rest, bands[p + 1], hardest, self.grid.no_way)
                prices[self._drawn_as_far(moves, rest, sources, targets) & (prices > 0)] = 1
            out_of_reach = (targets < sources[:, None]) | (targets > self.reach[p][sources, None])
            prices[out_of_reach] = UNREACHED
            all_prices.append(prices)
            rest = moves.rest(rest)[:, self.reach[p][sources] - targets[0]]
        return all_prices[::-1]

    def _drawn_as_far(self, moves: PeriodMoves, rest: Array, sources: Array, targets: Array) -> Array:
        """[source, target]: whether the most biased person goes at least to the target, under its `rest`."""
        rows, _ = moves.choices(self.baseline.beta, rest)
        chosen = rows[sources - moves.sources.start] + moves.targets.start
        return np.asarray(chosen >= targets)

    def _bands(self, ceilings: list[int], tops: list[int]) -> PlaceBands:
        """Bands up to `tops`, in which any place from the floor to the ceiling may need no deadline."""
        bottoms = np.maximum(self.margin_below[self.floors], self.baseline.slowest).tolist()
        bands = [range(bottom, top + 1) for bottom, top in zip(bottoms, tops, strict=True)]
        needed = [np.full(len(band), UNREACHED, np.int16) for band in bands]
        for counts, bottom, floor, ceiling in zip(needed, bottoms, self.floors, ceilings, strict=True):
            counts[floor - bottom : ceiling - bottom + 1] = 0
        return PlaceBands(bands, needed)
