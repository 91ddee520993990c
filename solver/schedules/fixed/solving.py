"""The lowest peak for each number of deadlines, or the fewest deadlines for a limit."""

import contextlib
import math
import time
from collections.abc import Callable
from dataclasses import replace

from solver.errors import Cancelled, InputError
from solver.model.numbers import Number, quote
from solver.schedules.fixed.grid import WorkGrid, own_step, step_for, working_step
from solver.schedules.fixed.obstacles import find_obstacle
from solver.schedules.fixed.search.sweep import Effort
from solver.schedules.fixed.search.table import FIRST, FURTHER, Deadlines, PeakTable
from solver.schedules.model import MAX_PERIODS, Schedule, amount, whole_number
from solver.schedules.results import Curve, Row

# Steps of work in an average period: up to where the first answers need no rough pass, how many such a pass
# has, and the most that any search has.
_FIRST_STEPS, _ROUGH_STEPS, _FINEST_STEPS = 50, 25, 250
_REPORT_SECONDS = 0.1


def solve(
    schedule: Schedule,
    *,
    deadlines: int | None = None,
    limit: object = None,
    time_limit: float | None = None,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[Curve], None] | None = None,
) -> Curve:
    """For each count of new deadlines, those that give the lowest peak over the whole range of β.

    The rows go from 0 to `deadlines`, or to as many as the schedule has room for; with a `limit` on the peak,
    they end at the first that keeps it. After `time_limit` seconds, or once `stop()` is true, the best so
    far is returned, and each row says whether it is proved. `progress` gets the curve as it improves.
    """
    asked = schedule.most_deadlines if deadlines is None else deadlines
    count = whole_number(asked, "the number of deadlines", least=0)
    if count > MAX_PERIODS:
        raise InputError(f"the number of deadlines is past the limit of {MAX_PERIODS:,}")
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit must be at least 0 seconds, not {quote(time_limit)}")
    cap = None if limit is None else amount(limit, "the limit")
    ends = time.monotonic() + (math.inf if time_limit is None else time_limit)
    run = _Run(schedule, count, cap, lambda: time.monotonic() >= ends or bool(stop and stop()), progress)
    if run.obstacle is None:
        with contextlib.suppress(Cancelled):
            run.search()
    return run.curve()


class _Run:
    def __init__(
        self,
        schedule: Schedule,
        count: int,
        limit: Number | None,
        stop: Callable[[], bool],
        progress: Callable[[Curve], None] | None,
    ) -> None:
        self.schedule, self.count, self.limit = schedule, count, limit
        self._stop, self._progress = stop, progress
        self._news, self._reported = False, -math.inf
        self.grid = grid = WorkGrid(schedule, working_step(schedule))
        self.exact, self.obstacle = grid.step == own_step(schedule), find_obstacle(grid)
        self.search_step = max(grid.step, step_for(schedule, _FINEST_STEPS * grid.periods))
        self.table = PeakTable(grid, self._check, self._note)

    def search(self) -> None:
        schedule, table, periods = self.schedule, self.table, self.grid.periods
        table.begin()
        if step_for(schedule, _FIRST_STEPS * periods) > self.grid.step:
            self._improve(self._coarser(step_for(schedule, _ROUGH_STEPS * periods)), FIRST)
        if self.search_step > self.grid.step:
            table = self._coarser(self.search_step)
        self._improve(table, FIRST, *FURTHER)

    def curve(self) -> Curve:
        table, limit = self.table, self._limit(self.table)
        last = table.last_row(self.count, limit)
        rows = [self._row(count) for count in range(last + 1)]
        kept = limit is not None and table.peaks[last] <= limit
        if not kept:
            rows += [replace(rows[-1], count=count) for count in range(last + 1, self.count + 1)]
        sought = table.peaks[last] if limit is None or kept else limit + 1
        exhausted = self.obstacle is not None or (self.exact and table.bounds[-1] >= sought)
        coarse = self.search_step != own_step(self.schedule) and not all(row.proved for row in rows)
        return Curve(
            tuple(rows), self.grid.step, self.search_step, coarse, self.limit, exhausted, self.obstacle
        )

    def _row(self, count: int) -> Row:
        table, amount = self.table, self.grid.amount
        peak, bound = table.peaks[count], table.bounds[count] if self.exact else 0
        proved = bound >= peak or self.obstacle is not None
        return Row(
            count, None if peak == table.none else amount(peak), proved, table.deadlines[count], amount(bound)
        )

    def _coarser(self, step: Number) -> PeakTable:
        """A table that passes its finds on. What it proves holds for its own step only, and stays there."""
        table = PeakTable(WorkGrid(self.schedule, step), self._check, self.table.offer)
        table.begin()
        return table

    def _improve(self, table: PeakTable, *efforts: Effort) -> None:
        for effort in efforts:
            table.improve(effort, self.count, self._limit(table))

    def _limit(self, table: PeakTable) -> int | None:
        return None if self.limit is None else min(int(self.limit * table.grid.scale), table.none - 1)

    def _note(self, _: Deadlines) -> None:
        self._news = True

    def _check(self) -> None:
        if self._news and self._progress is not None and time.monotonic() >= self._reported + _REPORT_SECONDS:
            self._news, self._reported = False, time.monotonic()
            self._progress(self.curve())
        if self._stop():
            raise Cancelled
