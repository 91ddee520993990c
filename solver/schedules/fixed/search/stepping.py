"""One period backwards for many sets of later deadlines at once.

Arrays have a row for each place of a band and a column for each set. `grid.never` stands for no way on.
"""

from collections.abc import Callable

import numpy as np

from solver.model.numbers import Number
from solver.schedules.fixed.grid import Array, WorkGrid, integers

_CELLS = 100_000
"""Of one array operation: enough to outweigh the call, and few enough for the processor's cache."""


class Moves:
    """Those of the period with index `p`, from one band of places to another."""

    def __init__(
        self, grid: WorkGrid, p: int, sources: range, targets: range, check: Callable[[], None]
    ) -> None:
        self.grid, self.p, self.sources, self.targets, self._check = grid, p, sources, targets, check

    def rest(self, later: Array) -> Array:
        """The least cost from each source, given that from each target."""
        _, extra, possible = self._least(1, later)
        return np.where(possible, extra.astype(later.dtype) + later[-1], self.grid.never)

    def choices(self, beta: Number, later: Array) -> tuple[Array, Array]:
        """The row of the target that someone picks from each source, and whether they go on at all."""
        rows, extra, goes_on = self._least(beta, later)
        grid = self.grid
        if grid.reward is not None:
            bearable = min(beta.denominator * grid.dearest, int(beta.numerator * grid.reward))
            goes_on &= extra <= bearable - beta.numerator * later[-1].astype(
                integers(beta.denominator * grid.never)
            )
        return rows, goes_on

    def _least(self, beta: Number, later: Array) -> tuple[Array, Array, Array]:
        """The best row, its felt cost times the denominator of β, and whether there is any way on.

        The cost leaves out what remains at the last target, which keeps the numbers short.
        """
        grid, sources, targets = self.grid, self.sources, self.targets
        ahead, closed = later - later[-1], later == grid.never
        ahead[closed] = 0
        start_hours, busy = grid.marks[sources.start], grid.busy[self.p]
        longest = busy + grid.marks[max(targets[-1], sources[-1])] - grid.marks[min(targets[0], sources[0])]
        # The row rides in the low bits, so one minimum finds the cost and, of equal ones, the least work.
        bits = len(targets).bit_length()
        barred = beta.denominator * (longest**2 + int(ahead.max()) + 1) << bits
        kind = integers(2 * barred + len(targets))
        ahead = ahead.astype(kind) * (beta.numerator << bits)
        ahead[closed] = barred
        ahead += np.arange(len(targets)).astype(kind)[:, None]
        before = (grid.hours[sources.start : sources.stop] - (start_hours + busy)).astype(kind)
        after = (grid.hours[targets.start : targets.stop] - start_hours).astype(kind)
        nearest = np.maximum(np.arange(sources.start, sources.stop) - targets.start, 0)
        furthest = grid.top[self.p][sources.start : sources.stop] - targets.start
        keys = np.full((len(sources), later.shape[1]), barred, kind)
        end, fence = len(sources), len(targets)
        while end:
            self._check()
            # Nobody goes further than someone who starts further on, whose choice is known by now.
            fence = min(fence, furthest.item(end - 1) + 1)
            half = max(fence - nearest.item(end - 1), 0) / 2
            start = max(0, end - max(1, int((half**2 + _CELLS / later.shape[1]) ** 0.5 - half)))
            first = nearest.item(start)
            if fence <= first:
                break
            rows = np.arange(first, fence)[:, None]
            cost = (after[first:fence, None] - before[start:end]) ** 2 * (beta.denominator << bits)
            cost[(rows < nearest[start:end]) | (rows > furthest[start:end])] = barred
            keys[start:end] = _least_sums(cost, ahead[first:fence])
            end, fence = start, int((keys[start] & (1 << bits) - 1).max()) + 1
        return (keys & (1 << bits) - 1).astype(np.intp), keys >> bits, keys < barred


def _least_sums(cost: Array, ahead: Array) -> Array:
    """NumPy is fast along the last axis only, so the longer of the two goes there."""
    if cost.shape[1] > ahead.shape[1]:
        return np.asarray(np.minimum.reduce(cost[:, None, :] + ahead[:, :, None]).T)
    return np.asarray(np.minimum.reduce(cost[:, :, None] + ahead[:, None, :]))


def cut(rest: Array, band: range, floors: Array, never: int) -> Array:
    """With no way on from the places below each column's floor."""
    rest[np.arange(band.start, band.stop)[:, None] < floors] = never
    return rest
