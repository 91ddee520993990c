"""Good sets, found by growing the best ones one change at a time. It proves nothing.

Each round tries every option on the `width` most promising sets, and on the best sets of earlier passes with
one or two changes taken out. A first change often only uncovers a second peak, so half of the beam is chosen
for an even load alone.
"""

from collections.abc import Generator, Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from solver.schedules.arrays import Array
from solver.schedules.free.choosing import demand_table
from solver.schedules.free.search.estimates import OneStudent, batch_size, unevenness
from solver.schedules.free.search.table import ChangeTable

_SHORTLIST_FACTOR = 3
_LEAST_SHORTLIST = 24
_MOST_JUDGED = 4
"""In one round."""
_MOST_SEEDS = 40
_MOST_IDLE_ROUNDS = 2
"""A pass ends after more rounds in a row than this that neither free a stranded step nor even the loads."""
_CELLS_PER_WIDTH = 1_000_000_000
"""The most work of a round, for each set in the beam. Past that, only the heaviest options are tried."""


class _Estimates(NamedTuple):
    """A batch of sets, with what is known of each so far."""

    sets: Array
    haste: Array
    stranded: Array
    peaks: Array
    unevenness: Array

    def take(self, which: Array) -> "_Estimates":
        return _Estimates(*(array.take(which, axis=-1) for array in self))

    def by_peak(self) -> Array:
        """The sets' indices, the best first."""
        return np.lexsort((self.unevenness, self.haste, self.peaks, self.stranded))

    def most_promising(self, count: int) -> "_Estimates":
        """By turns the best by peak and the most even, with one set for each pattern of loads."""
        rank = np.minimum(
            2 * self.by_peak().argsort(), 2 * np.lexsort((self.unevenness, self.stranded)).argsort() + 1
        )
        order = rank.argsort()
        pattern = np.stack((self.stranded, self.peaks, self.unevenness))[:, order]
        _, first_of_each = np.unique(pattern, axis=1, return_index=True)
        return self.take(order[np.sort(first_of_each)[:count]])


class ChangeBeam:
    """Passes of a beam search over one table. Each builds on the finds of those before it."""

    def __init__(self, table: ChangeTable, limit: int | None) -> None:
        self._table = table
        self._options = table.options
        self._limit = limit
        self._leaders: dict[int, tuple[int, ...]] = {}
        """The most promising set of each size, which need not be the best of its row."""

    def run(self, width: int) -> Iterator[int]:
        """One pass. It pauses often, and then yields the work that it has done, in cells of an array."""
        table = self._table
        parents = np.zeros((0, 1), np.intp)
        best = (np.inf, np.inf)
        idle_rounds = 0
        for size in range(1, len(table.rows)):
            if size > table.last_row(self._limit) or idle_rounds > _MOST_IDLE_ROUNDS:
                return
            student = table.student(table.lowest_beta, table.rows[0].peak)
            children = self._children(np.hstack((parents, self._seeds(size - 1))), width, student)
            if not children.shape[1]:
                return
            estimates = yield from self._estimate(children, student)
            self._offer(estimates)
            shortlist = estimates.most_promising(max(_LEAST_SHORTLIST, _SHORTLIST_FACTOR * width))
            shortlist = self._with_followed_students(shortlist)
            self._offer(shortlist)

            beam = shortlist.most_promising(width)
            parents = beam.sets
            self._leaders[size] = tuple(parents[:, 0].tolist())
            reached = (shortlist.stranded.min(), shortlist.unevenness.min())
            idle_rounds = 0 if reached < best else idle_rounds + 1
            best = min(best, reached)

    def _seeds(self, size: int) -> Array:
        """The sets of this size that lie within the best ones that are up to two changes larger."""
        known = [row.options for row in self._table.rows[size : size + 3]]
        known += [self._leaders.get(larger, ()) for larger in (size + 1, size + 2)]
        seeds = dict.fromkeys(part for members in known for part in combinations(members, size))
        chosen = list(seeds)[:_MOST_SEEDS]
        return np.array(chosen, np.intp).reshape(len(chosen), size).T

    def _children(self, parents: Array, width: int, student: OneStudent) -> Array:
        """Each parent with each option added. A set comes once, with its members in rising order."""
        tried = min(len(self._options), max(1, width * _CELLS_PER_WIDTH // student.cells // parents.shape[1]))
        parent, option = np.divmod(np.arange(parents.shape[1] * tried), tried)
        children = np.sort(self._options.extended(parents, parent, option), axis=0)
        children = children.take(np.lexsort(children[::-1]), axis=1)
        is_new = np.ones(children.shape[1], bool)
        is_new[1:] = (children[:, 1:] != children[:, :-1]).any(axis=0)
        return children.compress(is_new, axis=1)

    def _estimate(self, sets: Array, student: OneStudent) -> Generator[int, None, _Estimates]:
        """Follow the most biased student under each set."""
        term = self._table.term
        step = batch_size(term)
        parts = []
        for start in range(0, sets.shape[1], step):
            batch = sets[:, start : start + step]
            dues = self._options.dues(batch)
            loads = student.loads(demand_table(term, dues))
            parts.append((term.stranded(dues), loads.max(axis=0), unevenness(loads)))
            yield batch.shape[1] * student.cells
        return _Estimates(sets, self._options.haste(sets), *map(np.concatenate, zip(*parts, strict=True)))

    def _with_followed_students(self, estimates: _Estimates) -> _Estimates:
        """These estimates, with each peak raised to that of the followed students."""
        table = self._table
        if not table.followed:
            return estimates
        ceiling = int(estimates.peaks.max())
        step = batch_size(table.term)
        peaks = estimates.peaks.copy()
        for start in range(0, len(peaks), step):
            batch = slice(start, start + step)
            demand = demand_table(table.term, self._options.dues(estimates.sets[:, batch]))
            peaks[batch] = np.maximum(peaks[batch], table.followed_peaks(demand, ceiling))
        return estimates._replace(peaks=peaks)

    def _offer(self, estimates: _Estimates) -> None:
        """Have the few best judged in full, as long as they might improve their row."""
        table = self._table
        best = [index for index in estimates.by_peak()[:_LEAST_SHORTLIST] if not estimates.stranded[index]]
        rated = [
            table.rated(tuple(estimates.sets[:, i].tolist()), estimates.peaks[i], estimates.unevenness[i])
            for i in best
        ]
        for hope in sorted(rated)[:_MOST_JUDGED]:
            if hope < table.rows[hope.size]:
                table.judge(hope.options)
