"""Can so many deadlines make some given people keep a peak? A search from the last period back.

A *suffix* is a choice of the deadlines from some boundary on. What people do after a boundary depends only on
their place and on the suffix. So for each suffix the sweep holds the least cost of the rest from each place,
and the *safe* places: those from which a person finishes within the peak. Going back one period, each suffix
is extended with no deadline and with each one that could help. A suffix is dropped once it has no safe place
that can be reached, or when another serves for it. One that survives to the start is an answer.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from solver.model.numbers import Number
from solver.schedules.arrays import Array
from solver.schedules.fixed.search.bounds import PlaceBands, ProgressBounds
from solver.schedules.fixed.search.stepping import PeriodMoves, bar_below
from solver.schedules.model import Deadline

_MOST_CELLS = 50_000_000
"""Places times suffixes, over all the layers that wait their turn."""
_LEAST_WAITING_LAYERS = 25
_MOST_COUNTED_PLACES = 1000


class SweepBreadth(NamedTuple):
    """How much a sweep looks at. Only `width` suffixes of each count are kept, or all if that is None.

    With a `leeway`, a sweep is a guess. It looks only that many periods' work ahead of the cheapest way, at
    that many of the lowest safe deadlines, and at that many more deadlines than the leanest suffix has.
    """

    width: int | None
    leeway: int = 0


@dataclass(frozen=True)
class SuffixLayer:
    """Some suffixes from one boundary on.

    A [place] axis begins at the start of the `band`. The values of `floor` and `deadlines` are the grid's own
    numbers of places.
    """

    boundary: int
    band: range
    rest: Array
    """[place, suffix]: the least cost of the rest."""
    safe: Array
    """[person, place, suffix]: whether they finish from there within the peak."""
    floor: Array
    """[suffix]: the lowest place that is still looked at: the margin below its lowest safe one."""
    used: Array
    """[suffix]: how many deadlines it has."""
    deadlines: Array
    """[boundary, suffix]: the place of the deadline there, or 0."""

    def __len__(self) -> int:
        return len(self.used)

    def take(self, suffixes: Array) -> "SuffixLayer":
        """The layer of these suffixes, in this order."""
        arrays = (self.rest, self.safe, self.floor, self.used, self.deadlines)
        return SuffixLayer(self.boundary, self.band, *(array.take(suffixes, -1) for array in arrays))


class DeadlineSweep:
    """One search for at most `count` deadlines. It follows the most biased person, and those with `betas`."""

    def __init__(
        self, bounds: ProgressBounds, count: int, betas: Sequence[Number], breadth: SweepBreadth
    ) -> None:
        self._bounds = bounds
        self._baseline = bounds.baseline
        self._grid = bounds.grid
        self._count = count
        self._betas = [self._baseline.beta, *betas]
        self._leeway = breadth.leeway
        self._width = breadth.width
        if count <= 1 and not self._leeway:
            self._width = None  # Single deadlines are few enough to keep them all.
        self._places = self._choose_bands()
        self.complete = not self._leeway
        """Whether no suffix was left out that might have led somewhere."""

    def run(self) -> tuple[Deadline, ...] | None:
        """Deadlines that serve these people as far as the margin shows, or None."""
        waiting = [self._last_layer()]
        while waiting:
            layer = waiting.pop()
            if layer.boundary == 0:
                return self._first_answer(layer)
            parents, floors = self._extensions(layer)
            cells = len(parents) * len(self._places.bands[layer.boundary - 1])
            if cells * max(self._grid.periods, _LEAST_WAITING_LAYERS) > _MOST_CELLS and len(layer) > 1:
                better, worse = np.array_split(np.arange(len(layer)), 2)
                waiting += [layer.take(worse), layer.take(better)]
                continue
            earlier = self._step_back(self._extended(layer, parents, floors))
            if earlier is not None:
                waiting.append(self._most_promising(earlier))
        return None

    def _choose_bands(self) -> PlaceBands:
        if self._leeway:
            return self._bounds.near_the_ideal(self._leeway)
        # Counting costs as much as a suffix for each place, and pays only in a wider search.
        places = max(map(len, self._bounds.complete.bands))
        wide = self._width is None or places <= 4 * self._width
        if self._count > 1 and wide and places <= _MOST_COUNTED_PLACES:
            return self._bounds.counted
        return self._bounds.complete

    def _last_layer(self) -> SuffixLayer:
        """The one suffix at the end, which has no deadline."""
        grid = self._grid
        return SuffixLayer(
            boundary=grid.periods,
            band=self._places.bands[-1],
            rest=np.zeros((1, 1), self._baseline.cost_type),
            safe=np.ones((len(self._betas), 1, 1), bool),
            floor=np.full(1, grid.last, np.intp),
            used=np.zeros(1, np.intp),
            deadlines=np.zeros((grid.periods, 1), np.int32),
        )

    def _first_answer(self, layer: SuffixLayer) -> tuple[Deadline, ...]:
        """The deadlines of the first suffix. Of two on one task, the earlier is enough."""
        period_of: dict[int, int] = {}
        for period, place in enumerate(layer.deadlines[:, 0].tolist()):
            if place:
                period_of.setdefault(self._baseline.task_at[place], period)
        return tuple(sorted(Deadline(task, period) for task, period in period_of.items()))

    def _extensions(self, layer: SuffixLayer) -> tuple[Array, Array]:
        """The ways to extend the suffixes at their boundary: the suffix, and the new deadline's place.

        Each suffix comes once with 0, for no deadline, and once for each deadline that leaves a safe place.
        """
        suffixes = np.arange(len(layer))
        no_deadline = np.zeros_like(suffixes)
        if not self._baseline.takes_deadline(layer.boundary):
            return suffixes, no_deadline
        places = self._baseline.deadline_places
        usable = layer.safe[0] & (layer.used < self._count)
        highest = np.where(usable.any(axis=0), layer.band[-1] - usable[::-1].argmax(axis=0), 0)
        if self._leeway:
            lowest = layer.band[0] + usable.argmax(axis=0)
            last_tried = np.minimum(places.searchsorted(lowest) + self._leeway - 1, len(places) - 1)
            highest = np.minimum(highest, places[last_tried])
        places = places[places.searchsorted(layer.band.start) : places.searchsorted(layer.band.stop)]
        parents, chosen = np.nonzero((places > layer.floor[:, None]) & (places <= highest[:, None]))
        return np.append(suffixes, parents), np.append(no_deadline, places[chosen])

    def _extended(self, layer: SuffixLayer, parents: Array, floors: Array) -> SuffixLayer:
        """The layer of these `_extensions`."""
        if len(parents) == len(layer):
            return layer
        layer = layer.take(parents)
        bar_below(layer.rest, layer.band, floors, self._grid.no_way)
        layer.deadlines[layer.boundary] = floors
        return replace(layer, used=layer.used + (floors > 0))

    def _step_back(self, layer: SuffixLayer) -> SuffixLayer | None:
        """The suffixes one period earlier, without those that nobody can get to or finish from."""
        p = layer.boundary - 1
        band = self._earlier_band(layer)
        if band is None:
            return None
        moves = PeriodMoves(self._grid, p, band, layer.band, self._baseline.check)
        furthest_row = self._bounds.reach[p][band.start : band.stop, None] - layer.band.start
        safe = np.empty((0, len(band), len(layer)), bool)
        for person, beta in enumerate(self._betas):
            rows, goes_on = moves.choices(beta, layer.rest)
            is_safe = goes_on & (rows <= furthest_row) & np.take_along_axis(layer.safe[person], rows, 0)
            if person == 0:
                is_safe &= self._deadlines_needed(p, band) <= self._count - layer.used
            else:
                is_safe &= np.logical_or.accumulate(safe[0])  # Nobody is behind the most biased person.
            alive = np.flatnonzero(is_safe.any(axis=0))
            if not len(alive):
                return None
            layer = layer.take(alive)
            safe = np.concatenate((safe, is_safe[None])).take(alive, -1)

        lowest_safe = band.start + safe[0].argmax(axis=0)
        floor = np.maximum(self._bounds.margin_below[lowest_safe], band.start)
        rest = bar_below(moves.rest(layer.rest), band, floor, self._grid.no_way)
        unused = int(floor.min()) - band.start
        earlier = SuffixLayer(
            p, band[unused:], rest[unused:], safe[:, unused:], floor, layer.used, layer.deadlines
        )
        if self._baseline.affordable_rest is None:
            return earlier
        worth_starting = np.flatnonzero(self._spare_reward(earlier) >= 0)
        return earlier.take(worth_starting) if len(worth_starting) else None

    def _earlier_band(self, layer: SuffixLayer) -> range | None:
        """The places one period earlier that matter to a layer. None if no safe place is within reach."""
        p = layer.boundary - 1
        band = self._places.bands[p]
        lowest_safe = layer.band[0] + layer.safe[0].any(axis=1).argmax()
        lowest_source = int(self._bounds.reach[p].searchsorted(lowest_safe))
        if lowest_source >= band.stop:
            return None
        start = max(band.start, int(self._bounds.margin_below[lowest_source]))
        return range(start, min(band.stop, layer.band.stop))

    def _most_promising(self, layer: SuffixLayer) -> SuffixLayer:
        """The best suffixes first, without those that another serves for, and within the width.

        Fewer deadlines are better, then a lower safe place, then a steeper cost, which draws people on.
        """
        lowest_safe = layer.safe[0].argmax(axis=0)
        steepness = layer.rest[lowest_safe, np.arange(len(layer))] - layer.rest[-1]
        layer = layer.take(np.lexsort((-steepness, lowest_safe, layer.used)))
        if layer.boundary == 0:
            return layer

        kept = np.flatnonzero(~self._dominated(layer))
        used = layer.used[kept]
        rank = np.arange(len(kept)) - used.searchsorted(used)  # Among those with as many deadlines.
        if self._baseline.affordable_rest is not None:
            # The hardest deadlines leave the most safe places, but the least of the reward. Take turns.
            rank_by_reward = rank[np.lexsort((-self._spare_reward(layer)[kept], used)).argsort()]
            turn = np.minimum(2 * rank, 2 * rank_by_reward + 1)
            rank = rank[np.lexsort((turn, used)).argsort()]
        if self._width is not None:
            within = rank < self._width
            if self._leeway:
                within &= used <= used[0] + self._leeway
            self.complete &= bool(within.all())
            kept = kept[within]
            rank = rank[within]
        return layer.take(kept[rank.argsort(kind="stable")])

    def _dominated(self, layer: SuffixLayer) -> Array:
        """[suffix]: whether another has the same costs, no more deadlines, and all of its safe places.

        The layer is sorted by count. Each suffix is compared with the first and the last before it that have
        its costs.
        """
        first_alike = self._first_with_same_costs(layer)
        order = first_alike.argsort(kind="stable")
        follows_its_like = first_alike[order[1:]] == first_alike[order[:-1]]
        later = order[1:][follows_its_like]
        just_before = order[:-1][follows_its_like]
        dominated = np.zeros(len(layer), bool)
        safe = layer.safe.take(later, -1)
        for rivals in (just_before, first_alike[later]):
            dominated[later] |= (safe <= layer.safe.take(rivals, -1)).all(axis=(0, 1))
        return dominated

    def _first_with_same_costs(self, layer: SuffixLayer) -> Array:
        """[suffix]: the first that has its costs. With no reward, a constant added to all changes nothing."""
        rest = layer.rest
        if self._grid.reward is None:
            rest = np.where(rest == self._grid.no_way, rest, rest - rest[-1])
        # Numbers past 64 bits compare by identity here, which can only miss a likeness.
        data = rest.T.tobytes()
        size = rest.itemsize * len(rest)
        first: dict[bytes, int] = {}
        return np.array([first.setdefault(data[i * size : (i + 1) * size], i) for i in range(len(layer))])

    def _spare_reward(self, layer: SuffixLayer) -> Array:
        """[suffix]: how much of the reward the cheapest plan leaves, if no earlier deadline is added."""
        assert self._baseline.affordable_rest is not None
        affordable = self._baseline.affordable_rest[layer.boundary][layer.band.start : layer.band.stop, None]
        return np.asarray((affordable - layer.rest[: len(affordable)]).max(axis=0, initial=-1))

    def _deadlines_needed(self, boundary: int, band: range) -> Array:
        start = band.start - self._places.bands[boundary].start
        return self._places.deadlines_needed[boundary][start : start + len(band), None]
