"""The best set and the best bound for each number of changes."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.model.numbers import Number
from solver.schedules.arrays import Array
from solver.schedules.free.choosing import demand_table
from solver.schedules.free.search.estimates import OneStudent, unevenness
from solver.schedules.free.search.options import ChangeOptions
from solver.schedules.free.walks import TermWalker
from solver.schedules.supervision import never_stop

_MOST_FOLLOWED = 6


class JudgedSet(NamedTuple):
    """A set with its peak over the whole range. The fields are in the order in which they decide."""

    peak: int
    size: int
    haste: int
    """See `ChangeOptions.haste`. Students could have as little as a day for such a milestone."""
    unevenness: float
    """Of the most biased student's loads."""
    distance: int
    options: tuple[int, ...]


class ChangeTable:
    """For each count of changes up to `count`, the best set found and a proved lower bound on the peak.

    Peaks are in ticks. `changed` is called when a row or a bound improves.
    """

    def __init__(
        self, options: ChangeOptions, count: int, check: Callable[[], None], changed: Callable[[], None]
    ) -> None:
        self.options = options
        self.term = options.term
        self.check = check
        self._changed = changed
        self.no_peak = self.term.highest_load + 1
        """Above any peak. It stands for a schedule that nobody could keep."""
        self.rows = [JudgedSet(self.no_peak, 0, 0, 0.0, 0, ())] * (count + 1)
        self.bounds = [0] * (count + 1)
        self.lowest_beta, _ = self.term.schedule.beta_range
        self.followed: list[Number] = []
        """The β, besides the lowest, that have fared worst under a promising set. The latest comes first."""
        self._peaks: dict[tuple[int, ...], int] = {}

    def student(self, beta: Number, ceiling: int) -> OneStudent:
        """A quick judge for this β, of the sets that keep it within the ceiling."""
        return OneStudent(self.term, beta, min(ceiling, self.term.highest_load), self.check)

    def judge(self, members: tuple[int, ...]) -> int:
        """The peak of a set over the whole range. The set goes into the rows that it improves."""
        if members in self._peaks:
            return self._peaks[members]
        dues = self.options.dues(np.array(members, np.intp)[:, None])
        if self.term.stranded(dues)[0]:
            return self.no_peak
        check = self.check if members else never_stop  # Even a search that is stopped at once has row 0.
        walk = TermWalker(self.term, dues[:, 0], check).everyone(self.term.schedule.beta_range)
        self._peaks[members] = walk.peak
        if members and walk.beta != self.lowest_beta and walk.beta not in self.followed:
            self.followed = [walk.beta, *self.followed][:_MOST_FOLLOWED]
        most_biased = OneStudent(self.term, self.lowest_beta, walk.peak, check)
        loads = most_biased.loads(demand_table(self.term, dues))
        self._record(self.rated(members, walk.peak, unevenness(loads)[0]))
        return walk.peak

    def rated(self, members: tuple[int, ...], peak: int, uneven: float) -> JudgedSet:
        """A set with this peak and unevenness, in the form in which sets are compared."""
        distance = sum(map(self.options.distance, members))
        haste = int(self.options.haste(np.array(members, np.intp)))
        return JudgedSet(int(peak), len(members), haste, float(uneven), distance, members)

    def followed_peaks(self, demand: Array, ceiling: int) -> Array:
        """[set]: the highest load of the followed students, as `OneStudent` gives it for this ceiling."""
        peaks = np.zeros(demand.shape[2], np.int64)
        for beta in self.followed:
            within = np.flatnonzero(peaks <= ceiling)
            if len(within):
                loads = self.student(beta, ceiling).loads(demand.take(within, axis=2))
                peaks[within] = np.maximum(peaks[within], loads.max(axis=0))
        return peaks

    def prove(self, count: int, bound: int) -> None:
        """Record that so many changes, or fewer, cannot get below the bound."""
        for row in range(count + 1):
            assert bound <= self.rows[row].peak, "a proof was wrong"
            self.bounds[row] = max(self.bounds[row], bound)
        self._changed()

    def last_row(self, limit: int | None) -> int:
        """The first row that keeps the limit, or else the last."""
        last = len(self.rows) - 1
        if limit is None:
            return last
        return next((row for row in range(last) if self.rows[row].peak <= limit), last)

    def _record(self, found: JudgedSet) -> None:
        for row in range(found.size, len(self.rows)):
            if found < self.rows[row]:
                assert found.peak >= self.bounds[row], "a proof was wrong"
                self.rows[row] = found
                self._changed()
