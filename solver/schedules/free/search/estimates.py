"""Two quick judges of a batch of sets. Neither rules out a set that keeps the peak in question."""

from collections.abc import Callable

import numpy as np

from solver.model.numbers import Number
from solver.schedules.arrays import Array
from solver.schedules.free import choosing
from solver.schedules.free.term import Term
from solver.schedules.free.walks import beta_ratio

_CELLS = 600_000
"""Of one array operation: enough to outweigh the call, and few enough for the processor's cache."""
_LEAST_BATCH = 8


class OneStudent:
    """The walk of one β under many sets at once. It is exact wherever the student stays within `ceiling`.

    It tries every load that they could choose, in place of a search for the one at which they stop, which
    makes each period two array operations. For a student who passes the ceiling, the loads are only a guess.
    """

    def __init__(self, term: Term, beta: Number, ceiling: int, check: Callable[[], None]) -> None:
        self._term = term
        self._check = check
        ratio = beta_ratio(term, beta)
        highest = choosing.highest_voluntary_load(ceiling, ratio, term.step_ticks)
        loads = np.arange(term.step_ticks, max(term.step_ticks, highest) + 1)
        levels = choosing.tolerated_level(loads, np.array(ratio), term.step_ticks)
        self._steps_now = term.room(loads)
        self._room_later = term.room(levels)
        self.cells = len(loads) * term.periods**2
        """The work for one set, in cells of an array."""
        self._batch = max(_LEAST_BATCH, _CELLS // (len(loads) * term.periods))

    def loads(self, demand: Array) -> Array:
        """[period, set]: the student's loads."""
        starts = range(0, demand.shape[2], self._batch)
        work = [
            self._work(np.ascontiguousarray(demand[:, :, start : start + self._batch])) for start in starts
        ]
        return self._term.loads(np.hstack(work))

    def _work(self, demand: Array) -> Array:
        shortfall = choosing.shortfall_table(demand, self._room_later, self._check)
        unfinished = demand[0]
        work: Array = np.empty_like(unfinished)
        for p in range(self._term.periods):
            self._check()
            urgent = choosing.urgent_steps(unfinished[:, None], shortfall[p:])
            by_choice = np.minimum(urgent, self._steps_now[p, :, None]).max(axis=0)
            np.maximum(by_choice, unfinished[0], out=work[p])
            unfinished = choosing.after_work(unfinished, work[p], demand, p)
        return work


class KeenStudent:
    """A relaxation of the most biased student, for the question whether they can keep a peak.

    Whoever keeps the peak does, in each period, either just what is due or at most the highest voluntary
    load. The keen student always does that much, and so is never behind them on any due date. If the keen
    student is forced above the peak, then so is the real one.

    Their *forced* work is what they do beyond the voluntary load. Its sum up to a period is an overflow in
    the sense of `choosing`, with the voluntary load as the room. An option of weight w moves the due periods
    of at most w steps, all the same way. So it changes each of those sums by at most w, and all in the same
    direction. The forced work of a stretch is the difference of two sums, so it too changes by at most w.
    """

    def __init__(self, term: Term, beta: Number, peak: int) -> None:
        self._term = term
        voluntary = choosing.highest_voluntary_load(peak, beta_ratio(term, beta), term.step_ticks)
        self._voluntary, self._allowed = term.room(np.array([voluntary, peak])).T

    def excess(self, demand: Array) -> Array:
        """[set]: the most steps by which any stretch of periods is forced above the peak.

        It is 0 exactly if the keen student keeps the peak. Whole stretches count, since a wide excess takes
        heavier changes to remove than its worst period shows.
        """
        unfinished = demand[0]
        stretch = np.zeros_like(unfinished[0])
        greatest: Array = stretch
        for p in range(self._term.periods):
            work = np.maximum(unfinished[0], self._voluntary[p])
            stretch = np.maximum(stretch + (work - self._allowed[p]), 0)
            greatest = np.maximum(greatest, stretch)
            unfinished = choosing.after_work(unfinished, work, demand, p)
        return greatest


def batch_size(term: Term) -> int:
    """How many sets to take at once, for their due periods and their demand to stay small."""
    return max(_LEAST_BATCH, 2 * _CELLS // (term.periods**2 + len(term.pieces)))


def unevenness(loads: Array) -> Array:
    """[set]: the sum of the sixth powers of the loads. It sees a second peak, which the first one hides.

    It steers the beam and breaks ties between equal peaks. No proof rests on it, so a float will do.
    """
    squares = loads.astype(float) ** 2
    return np.asarray((squares * squares * squares).sum(axis=0))
