"""Can so many deadlines make some given people keep a peak? A search from the last period back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from solver.model.numbers import Number
from solver.schedules.fixed.grid import Array
from solver.schedules.fixed.search.corridor import ProgressBounds
from solver.schedules.fixed.search.stepping import Moves, cut
from solver.schedules.model import Deadline

_MOST_CELLS = 50_000_000
"""Places times endings, over all the layers that wait their turn."""
_MOST_COUNTED = 1000


class Effort(NamedTuple):
    """Only `width` endings of each count are kept.

    With a `leeway`, a sweep is a guess. It looks only that many periods' work ahead of the cheapest way, at
    that many of the lowest safe deadlines, and at that many more deadlines than the leanest ending has.
    """

    width: int | None
    leeway: int = 0


@dataclass(frozen=True)
class Layer:
    """Endings: sets of deadlines from a boundary on. The last axis of each array counts the endings."""

    boundary: int
    band: range
    rest: Array
    """The least cost from each place."""
    safe: Array
    """For each person and place, whether they finish from there within the peak."""
    floor: Array
    """The lowest place with a way on."""
    used: Array
    deadlines: Array
    """For each boundary, the place of its deadline, or 0."""

    def take(self, which: Array) -> "Layer":
        arrays = (self.rest, self.safe, self.floor, self.used, self.deadlines)
        return Layer(self.boundary, self.band, *(array.take(which, -1) for array in arrays))


class DeadlineSweep:
    """It follows the most biased person, and those with the `betas`."""

    def __init__(self, corridor: ProgressBounds, count: int, betas: Sequence[Number], effort: Effort) -> None:
        self.corridor, self.ground, self.grid = corridor, corridor.ground, corridor.grid
        self.count, self.betas, self.leeway = count, [self.ground.beta, *betas], effort.leeway
        # Single deadlines are few enough to keep them all.
        self.width = effort.width if count > 1 or self.leeway else None
        self.complete = not self.leeway
        """Whether no ending was left out that might have led somewhere."""
        if self.leeway:
            self.lanes = corridor.near_the_ideal(self.leeway)
        else:
            # Counting costs as much as an ending for each place, and pays only in a wider search.
            places = max(map(len, corridor.whole.bands))
            pays = count > 1 and places <= min(_MOST_COUNTED, 4 * (self.width or places))
            self.lanes = corridor.counted if pays else corridor.whole

    def run(self) -> tuple[Deadline, ...] | None:
        """Deadlines that serve these people as far as the margin shows."""
        grid, zero = self.grid, np.zeros(1, np.intp)
        rest, safe = np.zeros((1, 1), self.ground.kind), np.ones((len(self.betas), 1, 1), bool)
        none = np.zeros((grid.periods, 1), np.int32)
        waiting = [Layer(grid.periods, self.lanes.bands[-1], rest, safe, zero + grid.last, zero, none)]
        while waiting:
            layer = waiting.pop()
            if layer.boundary == 0:
                periods = {at: p for p, at in reversed(list(enumerate(layer.deadlines[:, 0].tolist()))) if at}
                return tuple(sorted(Deadline(self.ground.task_at[at], p) for at, p in periods.items()))
            parents, floors = self._options(layer)
            cells = len(parents) * len(self.lanes.bands[layer.boundary - 1])
            if cells * max(grid.periods, 25) > _MOST_CELLS and len(layer.used) > 1:
                waiting += map(layer.take, reversed(np.array_split(np.arange(len(layer.used)), 2)))
            elif earlier := self._back(self._branch(layer, parents, floors)):
                waiting.append(self._promising(earlier))
        return None

    def _options(self, layer: Layer) -> tuple[Array, Array]:
        """Each ending as it is, with a floor of 0, and with each deadline that leaves a safe place."""
        endings, marks = np.arange(len(layer.used)), self.ground.marks
        if not self.ground.takes_deadline(layer.boundary):
            return endings, np.zeros_like(endings)
        usable = layer.safe[0] & (layer.used < self.count)
        highest = np.where(usable.any(0), layer.band[-1] - usable[::-1].argmax(0), 0)
        if self.leeway:
            lowest = layer.band[0] + usable.argmax(0)
            highest = np.minimum(
                highest, marks[np.minimum(marks.searchsorted(lowest) + self.leeway - 1, len(marks) - 1)]
            )
        marks = marks[marks.searchsorted(layer.band.start) : marks.searchsorted(layer.band.stop)]
        parents, chosen = np.nonzero((marks > layer.floor[:, None]) & (marks <= highest[:, None]))
        return np.append(endings, parents), np.append(np.zeros_like(endings), marks[chosen])

    def _branch(self, layer: Layer, parents: Array, floors: Array) -> Layer:
        if len(parents) == len(layer.used):
            return layer
        layer = layer.take(parents)
        cut(layer.rest, layer.band, floors, self.grid.never)
        layer.deadlines[layer.boundary] = floors
        return replace(layer, used=layer.used + (floors > 0))

    def _back(self, layer: Layer) -> Layer | None:
        """The endings one period earlier, without those that nobody can get to or finish from."""
        grid, p, corridor = self.grid, layer.boundary - 1, self.corridor
        band, reach = self.lanes.bands[p], corridor.reach[p]
        lowest = int(reach.searchsorted(layer.band[0] + layer.safe[0].any(1).argmax()))
        if lowest >= band.stop:
            return None
        band = range(max(band.start, int(corridor.below[lowest])), min(band.stop, layer.band.stop))
        moves = Moves(grid, p, band, layer.band, self.ground.check)
        furthest = reach[band.start : band.stop, None] - layer.band.start
        safe = np.empty((0, len(band), len(layer.used)), bool)
        for person, beta in enumerate(self.betas):
            rows, goes_on = moves.choices(beta, layer.rest)
            keeps = goes_on & (rows <= furthest) & np.take_along_axis(layer.safe[person], rows, 0)
            if person == 0:
                keeps &= self._needs(p, band) <= self.count - layer.used
            else:
                keeps &= np.logical_or.accumulate(safe[0])  # Nobody is behind the most biased person.
            alive = np.flatnonzero(keeps.any(0))
            if not len(alive):
                return None
            layer, safe = layer.take(alive), np.concatenate((safe, keeps[None])).take(alive, -1)
        floor = np.maximum(corridor.below[band.start + safe[0].argmax(0)], band.start)
        rest = cut(moves.rest(layer.rest), band, floor, grid.never)
        skip = int(floor.min()) - band.start
        layer = Layer(p, band[skip:], rest[skip:], safe[:, skip:], floor, layer.used, layer.deadlines)
        if self.ground.allowances is None:
            return layer
        alive = np.flatnonzero(self._spare(layer) >= 0)
        return layer.take(alive) if len(alive) else None

    def _promising(self, layer: Layer) -> Layer:
        """The best first, without those that another one serves for, and within the width."""
        lowest = layer.safe[0].argmax(0)
        endings = np.arange(len(lowest))
        pull = layer.rest[lowest, endings] - layer.rest[-1]
        order = np.lexsort((-pull, lowest, layer.used))
        if layer.boundary == 0:
            return layer.take(order)
        layer = layer.take(order)
        kept = np.flatnonzero(~self._redundant(layer))
        used = layer.used[kept]
        rank = np.arange(len(kept)) - used.searchsorted(used)
        if self.ground.allowances is not None:
            # The hardest deadlines leave the most safe places, but the least of the reward. Take turns.
            by_reward = rank[np.lexsort((-self._spare(layer)[kept], used)).argsort()]
            turns = np.minimum(2 * rank, 2 * by_reward + 1)
            rank = rank[np.lexsort((turns, used)).argsort()]
        if self.width is not None:
            within = rank < self.width
            if self.leeway:
                within &= used <= used[0] + self.leeway
            self.complete &= bool(within.all())
            kept, rank = kept[within], rank[within]
        return layer.take(kept[rank.argsort(kind="stable")])

    def _redundant(self, layer: Layer) -> Array:
        """Endings that draw people on alike differ only in their count and their safe places.

        The layer is sorted by count, and each ending is compared with the first and the last such before it.
        """
        rest = layer.rest
        if self.grid.reward is None:
            rest = np.where(rest == self.grid.never, rest, rest - rest[-1])
        first: dict[bytes, int] = {}
        # Numbers past 64 bits compare by identity here, which can only miss a likeness.
        data, size = rest.T.tobytes(), rest.itemsize * len(rest)
        leaders = np.array(
            [first.setdefault(data[at : at + size], at // size) for at in range(0, len(data), size)]
        )
        order = leaders.argsort(kind="stable")
        follows = leaders[order[1:]] == leaders[order[:-1]]
        later, before = order[1:][follows], order[:-1][follows]
        redundant, safe = np.zeros(len(leaders), bool), layer.safe.take(later, -1)
        for rivals in (before, leaders[later]):
            redundant[later] |= (safe <= layer.safe.take(rivals, -1)).all((0, 1))
        return redundant

    def _spare(self, layer: Layer) -> Array:
        """How much of the reward is left by the cheapest plan, if no earlier deadline is added."""
        assert self.ground.allowances is not None
        allowed = self.ground.allowances[layer.boundary][layer.band.start : layer.band.stop, None]
        return np.asarray((allowed - layer.rest[: len(allowed)]).max(0, initial=-1))

    def _needs(self, boundary: int, band: range) -> Array:
        start = band.start - self.lanes.bands[boundary].start
        return self.lanes.needs[boundary][start : start + len(band), None]
