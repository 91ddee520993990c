"""One period backwards, for many sets of later deadlines at once.

Arrays are [place in a band, set of later deadlines]. The agent's rule is written out here on purpose, since
this is the search's inner loop.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.model.numbers import Number
from solver.schedules.arrays import Array, integers
from solver.schedules.fixed.grid import WorkGrid

_CELLS = 100_000
"""Of one array operation: enough to outweigh the call, and few enough for the processor's cache."""


class _BestMoves(NamedTuple):
    """The move that looks cheapest from each source, under each set of later deadlines."""

    rows: Array
    """Its target's row."""
    extra_cost: Array
    """Its perceived cost times the denominator of β, less that of the rest from the last target."""
    possible: Array
    """Whether there is any way on."""


class PeriodMoves:
    """The moves of the period with index `p`, from one band of places to another."""

    def __init__(
        self, grid: WorkGrid, p: int, sources: range, targets: range, check: Callable[[], None]
    ) -> None:
        self.grid = grid
        self.p = p
        self.sources = sources
        self.targets = targets
        self._check = check

    def rest(self, later: Array) -> Array:
        """The least cost from each source, given that from each target."""
        best = self._best_moves(1, later)
        return np.where(best.possible, best.extra_cost.astype(later.dtype) + later[-1], self.grid.no_way)

    def choices(self, beta: Number, later: Array) -> tuple[Array, Array]:
        """The row of the target that someone picks from each source, and whether they go on at all."""
        grid = self.grid
        best = self._best_moves(beta, later)
        if grid.reward is None:
            return best.rows, best.possible
        limit = min(beta.denominator * grid.greatest_cost, int(beta.numerator * grid.reward))
        from_last_target = beta.numerator * later[-1].astype(integers(beta.denominator * grid.no_way))
        return best.rows, best.possible & (best.extra_cost <= limit - from_last_target)

    def _best_moves(self, beta: Number, later: Array) -> _BestMoves:
        """Each move is packed into one number, its *key*: the perceived cost, and the row in the low bits.

        One minimum then finds the least cost and, among equal ones, the least work. Costs count from the
        rest at the last target, which keeps the keys short.
        """
        grid = self.grid
        sources = self.sources
        targets = self.targets
        no_way_on = later == grid.no_way
        extra_rest = later - later[-1]
        extra_rest[no_way_on] = 0

        longest_move = grid.done[max(targets[-1], sources[-1])] - grid.done[min(targets[0], sources[0])]
        greatest_cost = (grid.busy[self.p] + longest_move) ** 2 + int(extra_rest.max())
        row_bits = len(targets).bit_length()
        barred = (beta.denominator * (greatest_cost + 1)) << row_bits
        key_type = integers(2 * barred + len(targets))

        target_keys = extra_rest.astype(key_type) * (beta.numerator << row_bits)
        target_keys[no_way_on] = barred
        target_keys += np.arange(len(targets)).astype(key_type)[:, None]
        keys = self._least_keys(target_keys, beta.denominator << row_bits, barred, row_bits)
        rows = keys & ((1 << row_bits) - 1)
        return _BestMoves(rows.astype(np.intp), keys >> row_bits, keys < barred)

    def _least_keys(self, target_keys: Array, cost_weight: int, barred: int, row_bits: int) -> Array:
        """The least key from each source. Sources are taken in blocks, from the last to the first.

        Nobody goes further than someone who starts further on, so each block limits the targets of the next.
        """
        grid = self.grid
        sources = slice(self.sources.start, self.sources.stop)
        targets = slice(self.targets.start, self.targets.stop)
        origin = grid.done[sources.start]
        source_hours = (grid.hours[sources] - (origin + grid.busy[self.p])).astype(target_keys.dtype)
        target_hours = (grid.hours[targets] - origin).astype(target_keys.dtype)
        nearest_row = np.maximum(np.arange(sources.start, sources.stop) - targets.start, 0)
        furthest_row = grid.furthest[self.p][sources] - targets.start

        sets = target_keys.shape[1]
        keys = np.full((len(self.sources), sets), barred, target_keys.dtype)
        block_end = len(self.sources)
        row_end = len(self.targets)
        while block_end:
            self._check()
            row_end = min(row_end, furthest_row.item(block_end - 1) + 1)
            width = max(row_end - nearest_row.item(block_end - 1), 0)
            block = slice(max(0, block_end - _block_size(width, sets)), block_end)
            row_start = nearest_row.item(block.start)
            if row_end <= row_start:
                break
            rows = np.arange(row_start, row_end)[:, None]
            cost = (target_hours[row_start:row_end, None] - source_hours[block]) ** 2 * cost_weight
            cost[(rows < nearest_row[block]) | (rows > furthest_row[block])] = barred
            keys[block] = _least_sums(cost, target_keys[row_start:row_end])
            block_end = block.start
            row_end = int((keys[block.start] & ((1 << row_bits) - 1)).max()) + 1
        return keys


def bar_below(rest: Array, band: range, floors: Array, no_way: int) -> Array:
    """Change `rest` so that there is no way on from the places below each set's floor, and return it."""
    rest[np.arange(band.start, band.stop)[:, None] < floors] = no_way
    return rest


def _block_size(width: int, sets: int) -> int:
    """The number n of sources for which n · (width + n) · sets is about `_CELLS`."""
    half = width / 2
    return max(1, int((half**2 + _CELLS / sets) ** 0.5 - half))


def _least_sums(cost: Array, target_keys: Array) -> Array:
    """[source, set]: the least of `cost[target, source] + target_keys[target, set]` over the targets."""
    # NumPy is fast along the last axis only, so the longer of the two goes there.
    if cost.shape[1] > target_keys.shape[1]:
        return np.asarray(np.minimum.reduce(cost[:, None, :] + target_keys[:, :, None]).T)
    return np.asarray(np.minimum.reduce(cost[:, :, None] + target_keys[:, None, :]))
