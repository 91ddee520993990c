"""Where many people go in one period, given the least cost of the rest from each place.

This is the agent's rule on the graph of a schedule, written out for arrays: the weight of a move is the
square of the period's load. That cost is convex, so someone who is further on, or less biased, never ends the
period behind. The choices of a few people therefore fence in those of everyone between them.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.schedules.arrays import Array, flat_ranges, integers
from solver.schedules.fixed.grid import WorkGrid

_CELLS_AT_ONCE = 4000
"""Up to this many rows times columns, trying them all is quicker than fencing them in."""
_REFINEMENT = 4


class RowMinima(NamedTuple):
    """For each row of a table, the first column that has its least value, and that value."""

    columns: Array
    values: Array


def choose(
    grid: WorkGrid, p: int, places: Array, floor: int, rest: Array, betas: Array | None = None
) -> RowMinima:
    """For someone at each of the places: the place that they go to, and the cost that they perceive.

    `floor` and `rest` are those of the period's end. `betas` is [numerator or denominator, person], and by
    default 1. Both it and `places` must go upwards. The cost is multiplied by the denominator of β.
    """
    hours = grid.hours
    load_offset = grid.busy[p] - hours[places]
    first = np.maximum(places, floor)
    last = grid.furthest[p][places]

    def true_cost(person: Array, target: Array) -> Array:
        cost: Array = (load_offset[person] + hours[target]) ** 2 + rest[target]
        return cost

    if betas is None:
        return rising_minima(first, last, true_cost)
    numerators, denominators = betas.astype(integers(int(betas.max()) * grid.no_way))

    def perceived_cost(person: Array, target: Array) -> Array:
        load = load_offset[person] + hours[target]
        cost: Array = denominators[person] * load**2 + numerators[person] * rest[target]
        return cost

    return rising_minima(first, last, perceived_cost)


def rising_minima(first: Array, last: Array, value: Callable[[Array, Array], Array]) -> RowMinima:
    """The minimum of `value(row, column)` in each row, over the columns from its `first` to its `last`.

    The best column must never fall from one row to the next. A few evenly spaced rows are settled first, and
    their columns limit those that the rows between them need to try.
    """
    width = int((last - first).max())
    stride = 1
    while stride < len(first) and len(first) * width > _CELLS_AT_ONCE * stride:
        stride *= _REFINEMENT

    low = first[::stride]
    high = last[::stride]
    while True:
        rows, columns, starts = flat_ranges(low, high)
        values = value(rows * stride, columns)
        least = np.minimum.reduceat(values, starts)
        hits = np.flatnonzero(values == least[rows])
        best = columns[hits[hits.searchsorted(starts)]]
        if stride == 1:
            return RowMinima(best, least)

        stride //= _REFINEMENT
        row_count = len(first[::stride])
        fences = np.concatenate((best, last[-1:])).repeat(_REFINEMENT)
        settled_before = fences[:row_count]
        settled_after = fences[_REFINEMENT - 1 :][:row_count]
        low = np.maximum(first[::stride], settled_before)
        high = np.minimum(last[::stride], settled_after)
