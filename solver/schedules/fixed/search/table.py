"""The best deadlines and the best bound for each count, and the questions that close the gap between them."""

from collections.abc import Callable
from functools import cached_property, lru_cache
from itertools import count as attempts
from math import isqrt

from solver.model.numbers import Number
from solver.schedules.fixed.grid import WorkGrid
from solver.schedules.fixed.people import Outlook
from solver.schedules.fixed.search.corridor import ProgressBounds
from solver.schedules.fixed.search.ground import Ground
from solver.schedules.fixed.search.sweep import DeadlineSweep, Effort
from solver.schedules.model import Deadline

Deadlines = tuple[Deadline, ...]

FIRST = Effort(2, leeway=2)
FURTHER = (Effort(8, leeway=4), Effort(64), Effort(1024), Effort(None))


class PeakTable:
    """For a schedule that can be kept. Peaks are in the grid's numbers; `none` says that someone gives up.

    `changed` gets each set of deadlines that improves a row, and none when a bound rises.
    """

    def __init__(
        self, grid: WorkGrid, check: Callable[[], None], changed: Callable[[Deadlines], object]
    ) -> None:
        self.grid, self._check, self._changed = grid, check, changed
        self.none = grid.marks[-1] + max(grid.busy) + 1
        counts = grid.schedule.most_deadlines + 1
        self.peaks, self.bounds = [self.none] * counts, [0] * counts
        self.deadlines: list[Deadlines] = [()] * counts
        self._judged: dict[Deadlines, tuple[int, Number]] = {}
        self._betas: list[Number] = []
        self._corridor = lru_cache(maxsize=2)(ProgressBounds)

    def begin(self) -> None:
        """The row for no deadlines, and a bound for all: nobody beats someone who is told what to do."""
        self.bounds[0] = self.offer(())[0]
        low, high = 0, self.peaks[0]
        while low < high:
            self._check()
            middle = (low + high) // 2
            low, high = (low, middle) if ProgressBounds(self._ground, middle, 0).open else (middle + 1, high)
        self._prove(len(self.bounds) - 1, low)

    def offer(self, deadlines: Deadlines) -> tuple[int, Number]:
        """Follow everyone in the range, and keep the deadlines if they are good. Gives the peak and its β."""
        if deadlines not in self._judged:
            outlook = Outlook(self.grid, self.grid.floors(deadlines))
            found, beta = outlook.worst(outlook.everyone())
            peak = self.none if found is None else found
            self._judged[deadlines] = peak, beta
            counts = range(len(deadlines), len(self.peaks))
            better = [k for k in counts if (peak, len(deadlines)) < (self.peaks[k], len(self.deadlines[k]))]
            for count in better:
                assert peak >= self.bounds[count], "a proof was wrong"
                self.peaks[count], self.deadlines[count] = peak, deadlines
            if better:
                self._changed(deadlines)
        return self._judged[deadlines]

    def last_row(self, count: int, limit: int | None) -> int:
        """The first that keeps the limit, or else that of this count."""
        counts = range(min(count + 1, len(self.peaks)))
        return next((k for k in counts if limit is not None and self.peaks[k] <= limit), counts[-1])

    def improve(self, effort: Effort, count: int, limit: int | None) -> None:
        """Do what this effort can for the rows up to `last_row`."""
        peaks, tried = self.peaks, list(self.bounds)  # No peak below `tried` is asked for again.
        strides = [1] * len(peaks)
        while True:
            last = self.last_row(count, limit)
            rows = [k for k in range(last + 1) if tried[k] < peaks[k]]
            if effort == FIRST:
                rows = [k for k in rows if 50 * tried[k] < 49 * peaks[k]]
            if not rows:
                return
            if limit is not None and (short := [k for k in rows if tried[k] <= limit < peaks[k]]):
                row, peak = short[-1], limit
            elif effort == FIRST:
                # Halve the widest gap, with more care for the small counts. The answer serves any row.
                row = max(rows, key=lambda k: (1 - tried[k] / peaks[k]) / (k + 8))
                row, peak = last, isqrt(tried[row] * peaks[row]) if peaks[row] < self.none else self.none - 1
            else:
                # Any way for everyone to finish comes first, then the small counts, which are quicker.
                row = max((k for k in rows if peaks[k] == self.none), default=rows[0])
                peak = max(peaks[row] - strides[row], (tried[row] + peaks[row] - 1) // 2)
                strides[row] *= 2
            self._ask(peak, row, effort)
            # A quick sweep gives the fewest deadlines that it can; a long one, the first that it finds.
            for k in range(row + 1 if effort == FIRST or peaks[row] > peak else 0):
                if peaks[k] > peak:
                    tried[k], strides[k] = max(tried[k], peak + 1), 1

    @cached_property
    def _ground(self) -> Ground:
        return Ground(self.grid, self._check)

    def _prove(self, count: int, bound: int) -> None:
        """So many deadlines, or fewer, cannot get below the bound."""
        self.bounds[: count + 1] = [max(known, bound) for known in self.bounds[: count + 1]]
        self._changed(())

    def _ask(self, peak: int, count: int, effort: Effort) -> None:
        """Find deadlines that keep the peak, or prove that there are none, or neither if effort is short.

        A sweep follows a few people within a margin. When its candidate fails, it is run again with someone
        whom that failed, or with a wider margin.
        """
        del self._betas[: -1 if effort.leeway else -2]
        lowest, margin = self.grid.schedule.beta_range[0], 0
        for _ in range(3) if effort.leeway else attempts():
            sweep = DeadlineSweep(self._corridor(self._ground, peak, margin), count, self._betas, effort)
            candidate = sweep.run()
            if candidate is None:
                if sweep.complete:
                    self._prove(count, peak + 1)
                return
            found, beta = self.offer(candidate)
            if found <= peak:
                return
            if beta != lowest and beta not in self._betas:
                self._betas.append(beta)
            else:
                margin = min(2 * margin + peak // 2 + 1, self.none)
