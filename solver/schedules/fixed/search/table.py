"""The best deadlines and the best bound for each count, and the questions that close the gap between them."""

import itertools
from collections.abc import Callable
from functools import cached_property, lru_cache
from math import isqrt

from solver.model.numbers import Number
from solver.schedules.fixed.cost_to_go import CostToGo
from solver.schedules.fixed.everyone import follow_everyone, worst_case
from solver.schedules.fixed.search.baseline import Baseline
from solver.schedules.fixed.search.bounds import ProgressBounds
from solver.schedules.fixed.search.sweep import DeadlineSweep, SweepBreadth
from solver.schedules.model import Deadline
from solver.schedules.supervision import never_stop

Deadlines = tuple[Deadline, ...]

FIRST = SweepBreadth(2, leeway=2)
"""The quick guess that gives every row its first answer."""
FURTHER = (SweepBreadth(8, leeway=4), SweepBreadth(64), SweepBreadth(1024), SweepBreadth(None))

_ATTEMPTS_AT_A_GUESS = 3
_MOST_STATES_WITHOUT_A_CHECK = 500_000
"""Periods times places. Up to here, even a search that is stopped at once has its row 0."""


class PeakTable:
    """For each count of deadlines, the lowest peak found, its deadlines, and a proved lower bound.

    `unaided` are the costs of a keepable schedule under its due dates alone. Peaks are in the grid's scaled
    hours. `changed` gets each set of deadlines that improves a row, and an empty one when a bound rises.
    """

    def __init__(
        self, unaided: CostToGo, check: Callable[[], None], changed: Callable[[Deadlines], object]
    ) -> None:
        self.grid = grid = unaided.grid
        self._unaided = unaided
        self._check = check
        self._changed = changed
        self.no_peak = grid.done[-1] + max(grid.busy) + 1
        """Above any peak. It stands for someone giving up."""
        rows = grid.schedule.most_deadlines + 1
        self.peaks = [self.no_peak] * rows
        self.bounds = [0] * rows
        self.deadlines: list[Deadlines] = [()] * rows
        self._judged: dict[Deadlines, tuple[int, Number]] = {}
        self._followed: list[Number] = []
        """The β, besides the lowest, that recent candidates have failed."""
        self._progress_bounds = lru_cache(maxsize=2)(ProgressBounds)

    def begin(self) -> None:
        """Fill in row 0, and a bound for all rows: nobody beats someone who is told what to do."""
        peak, _ = self.offer(())
        self.bounds[0] = peak
        low = 0
        high = self.peaks[0]
        while low < high:
            self._check()
            middle = (low + high) // 2
            if ProgressBounds(self._baseline, middle, margin=0).attainable:
                high = middle
            else:
                low = middle + 1
        self._prove(len(self.bounds) - 1, low)

    def offer(self, deadlines: Deadlines) -> tuple[int, Number]:
        """Follow everyone in the range, and keep the deadlines if they are good. Gives the peak and its β."""
        if deadlines not in self._judged:
            grid = self.grid
            costs = CostToGo(grid, grid.floors(deadlines)) if deadlines else self._unaided
            is_quick = grid.periods * grid.last <= _MOST_STATES_WITHOUT_A_CHECK
            check = never_stop if is_quick else self._check
            worst = worst_case(grid, follow_everyone(costs.fill(check), check))
            peak = self.no_peak if worst.peak is None else worst.peak
            self._judged[deadlines] = peak, worst.beta
            self._record(deadlines, peak)
        return self._judged[deadlines]

    @property
    def has_row_zero(self) -> bool:
        """Whether the schedule as it stands has been judged."""
        return () in self._judged

    def last_row(self, count: int, limit: int | None) -> int:
        """The first row that keeps the limit, or else that of this count."""
        last = min(count, len(self.peaks) - 1)
        if limit is None:
            return last
        return next((row for row in range(last) if self.peaks[row] <= limit), last)

    def improve(self, breadth: SweepBreadth, count: int, limit: int | None) -> None:
        """Do what sweeps of this breadth can for the rows up to `last_row`.

        Each round picks a row and a peak below that row's, and asks for them. A row's best is usually close,
        so the peak starts just below it and falls by a *stride* that doubles, but never past the middle of
        what is untried. A narrow sweep that finds nothing proves nothing, but is not asked the same again.
        """
        peaks = self.peaks
        untried = list(self.bounds)  # For each row, the least peak that may still be asked for.
        strides = [1] * len(peaks)
        while True:
            last = self.last_row(count, limit)
            rows = [row for row in range(last + 1) if untried[row] < peaks[row]]
            if breadth == FIRST:
                rows = [row for row in rows if 50 * untried[row] < 49 * peaks[row]]  # Within 2% will do.
            if not rows:
                return

            above_limit = [row for row in rows if limit is not None and untried[row] <= limit < peaks[row]]
            if limit is not None and above_limit:
                row = above_limit[-1]
                peak = limit
            elif breadth == FIRST:
                row = last  # The answer serves any row.
                peak = self._middle_of_widest_gap(rows, untried)
            else:
                # Any way for everyone to finish comes first, then the small counts, which are quicker.
                row = max((row for row in rows if peaks[row] == self.no_peak), default=rows[0])
                peak = max(peaks[row] - strides[row], (untried[row] + peaks[row] - 1) // 2)
                strides[row] *= 2
            self._ask(peak, row, breadth)

            # A quick sweep gives the fewest deadlines that it can; a long one, the first that it finds.
            if breadth == FIRST or peaks[row] > peak:
                for smaller in range(row + 1):
                    if peaks[smaller] > peak:
                        untried[smaller] = max(untried[smaller], peak + 1)
                        strides[smaller] = 1

    @cached_property
    def _baseline(self) -> Baseline:
        return Baseline(self._unaided, self._check)

    def _middle_of_widest_gap(self, rows: list[int], untried: list[int]) -> int:
        """The geometric middle between a row's peak and what is untried. Small counts get more care."""
        row = max(rows, key=lambda row: (1 - untried[row] / self.peaks[row]) / (row + 8))
        if self.peaks[row] == self.no_peak:
            return self.no_peak - 1
        return isqrt(untried[row] * self.peaks[row])

    def _record(self, deadlines: Deadlines, peak: int) -> None:
        """Put the deadlines in each row that they fit and improve. Of equal peaks, fewer deadlines win."""
        improved = False
        for row in range(len(deadlines), len(self.peaks)):
            if (peak, len(deadlines)) < (self.peaks[row], len(self.deadlines[row])):
                assert peak >= self.bounds[row], "a proof was wrong"
                self.peaks[row] = peak
                self.deadlines[row] = deadlines
                improved = True
        if improved:
            self._changed(deadlines)

    def _prove(self, count: int, bound: int) -> None:
        """Record that so many deadlines, or fewer, cannot get below the bound."""
        for row in range(count + 1):
            self.bounds[row] = max(self.bounds[row], bound)
        self._changed(())

    def _ask(self, peak: int, count: int, breadth: SweepBreadth) -> None:
        """Find deadlines that keep the peak, or prove that there are none, or neither if the sweep is narrow.

        A sweep follows a few people within a margin. When its candidate fails, it is run again with someone
        whom that failed, or with a wider margin.
        """
        is_guess = breadth.leeway > 0
        self._followed = self._followed[-1:] if is_guess else self._followed[-2:]
        lowest, _ = self.grid.schedule.beta_range
        margin = 0
        for _attempt in range(_ATTEMPTS_AT_A_GUESS) if is_guess else itertools.count():
            bounds = self._progress_bounds(self._baseline, peak, margin)
            sweep = DeadlineSweep(bounds, count, self._followed, breadth)
            candidate = sweep.run()
            if candidate is None:
                if sweep.complete:
                    self._prove(count, peak + 1)
                return
            true_peak, beta = self.offer(candidate)
            if true_peak <= peak:
                return
            if beta != lowest and beta not in self._followed:
                self._followed.append(beta)
            else:
                margin = min(2 * margin + peak // 2 + 1, self.no_peak)
