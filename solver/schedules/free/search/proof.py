"""Proofs that no set of so many changes keeps a peak.

Sets are listed by adding options in the order of their numbers, so each new option weighs no more than those
before it. A set's *excess* is by how much it forces the keen student above the peak, and an option lowers
that by at most its weight. A set is therefore only extended by options that, with the next heaviest, could
make up its excess. Stranded steps count as an excess too, since an option frees at most its weight of them.

A set of the full size that has no excess is tried on the most biased student, then on the followed ones, and
the few that remain are judged for the whole range.
"""

from collections.abc import Iterator

import numpy as np

from solver.schedules.arrays import Array, flat_ranges
from solver.schedules.free.choosing import demand_table
from solver.schedules.free.search.estimates import KeenStudent, batch_size
from solver.schedules.free.search.table import ChangeTable

_CELLS_PER_TABLE_ENTRY = 8
"""What building and relaxing one set costs, beside the work of `OneStudent`."""


def least_possible_peak(table: ChangeTable) -> int:
    """A bound for every row: the peak of someone told what to do, with each date as late as it may be."""
    term = table.term
    dues = table.options.latest_dues()
    if term.stranded(dues)[0]:
        return table.no_peak
    demand = demand_table(term, dues)
    low = int(term.busy.max())
    high = min(table.rows[-1].peak, term.highest_load)
    while low < high:
        table.check()
        middle = (low + high) // 2
        # With no bias, the keen student works up to the peak whenever there is work. Nobody does better.
        if KeenStudent(term, 1, middle).excess(demand)[0]:
            low = middle + 1
        else:
            high = middle
    return low


class Enumeration:
    """The search of all sets of exactly `size` changes for a peak of at most `goal`, and below the row's own.

    The row before must have a bound above that, which rules out the smaller sets.
    """

    def __init__(self, table: ChangeTable, size: int, goal: int) -> None:
        self._table = table
        self._options = table.options
        self._size = size
        self._goal = goal
        self._batch = batch_size(table.term)
        self._weight_before = np.append(0, self._options.weight.cumsum())

    def run(self) -> Iterator[int]:
        """Find the best such set and raise the row's bound. It pauses often, and yields the work done."""
        yield from self._explore(np.zeros((0, 1), np.intp))
        self._table.prove(self._size, self._peak() + 1)

    def _peak(self) -> int:
        """The peak that is sought. It only falls, so a set that was ruled out stays ruled out."""
        return min(self._goal, self._table.rows[self._size].peak - 1)

    def _explore(self, sets: Array) -> Iterator[int]:
        """Search depth first from a batch of sets that all have the same size."""
        table = self._table
        term = table.term
        table.check()
        if self._peak() < table.bounds[self._size]:
            return
        dues = self._options.dues(sets)
        demand = demand_table(term, dues)
        excess = KeenStudent(term, table.lowest_beta, self._peak()).excess(demand)
        excess = np.maximum(excess, term.stranded(dues))
        yield _CELLS_PER_TABLE_ENTRY * (demand.size + dues.size)
        if len(sets) < self._size:
            for children in self._children(sets, excess):
                yield from self._explore(children)
            return
        hopeful = np.flatnonzero(excess == 0)
        if len(hopeful):
            yield from self._try(sets.take(hopeful, axis=1), demand.take(hopeful, axis=2))

    def _children(self, sets: Array, excess: Array) -> Iterator[Array]:
        """In batches, each set with each later option that could still lead to an answer."""
        still_to_add = self._size - len(sets)
        # [option]: its weight with that of the next ones, as many as are still to add. It never rises.
        greatest_gain = self._weight_before[still_to_add:] - self._weight_before[:-still_to_add]
        first = sets[-1] + 1 if len(sets) else np.zeros(1, np.intp)
        last = (-greatest_gain).searchsorted(-excess.astype(np.int64), "right") - 1
        parents = np.flatnonzero(first <= last)
        children_so_far = (last - first + 1)[parents].cumsum()
        for chunk in np.split(parents, np.flatnonzero(np.diff(children_so_far // self._batch)) + 1):
            if not len(chunk):
                continue
            owners, options, _ = flat_ranges(first[chunk], last[chunk])
            children = self._options.extended(sets, chunk[owners], options)
            for start in range(0, children.shape[1], 2 * self._batch):
                yield children[:, start : start + 2 * self._batch]

    def _try(self, sets: Array, demand: Array) -> Iterator[int]:
        """Judge these full sets, the most hopeful first, until none is left that might keep the peak."""
        table = self._table
        student = table.student(table.lowest_beta, self._peak())
        peaks = student.loads(demand).max(axis=0)
        yield len(peaks) * student.cells
        left = peaks.argsort(kind="stable")
        already_followed = None
        while True:
            left = left[peaks[left] <= self._peak()]
            if len(left) and table.followed != already_followed:
                already_followed = table.followed
                others = table.followed_peaks(demand.take(left, axis=2), self._peak())
                peaks[left] = np.maximum(peaks[left], others)
                yield len(left) * student.cells * len(already_followed)
                continue
            if not len(left):
                return
            table.judge(tuple(sets[:, left[0]].tolist()))
            left = left[1:]
