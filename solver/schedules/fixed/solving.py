"""The search for deadlines in fixed order: quick guesses on a coarse grid first, and proofs at the end."""

from dataclasses import replace

from solver.model.numbers import Number
from solver.schedules.fixed.cost_to_go import CostToGo
from solver.schedules.fixed.grid import WorkGrid, step_for
from solver.schedules.fixed.obstacles import find_obstacle
from solver.schedules.fixed.people import unaided_costs
from solver.schedules.fixed.search.sweep import SweepBreadth
from solver.schedules.fixed.search.table import FIRST, FURTHER, PeakTable
from solver.schedules.results import Curve, Row
from solver.schedules.steps import own_step
from solver.schedules.supervision import CurveRequest, CurveSearch

# In steps of work for an average period.
_FIRST_STEPS = 50
"""With more steps than this, the first answers come from a rough pass on a coarser grid."""
_ROUGH_STEPS = 25
"""The steps of that rough pass."""
_FINEST_STEPS = 250
"""With more steps than this, the whole search is on a coarser grid."""


class DeadlineSearch(CurveSearch):
    """The lowest peak for each number of new deadlines."""

    def __init__(self, request: CurveRequest) -> None:
        super().__init__(request)
        self._schedule = schedule = request.schedule
        unaided = unaided_costs(schedule)
        self._grid = unaided.grid
        self._exact = self._grid.step == own_step(schedule)
        self._obstacle = find_obstacle(self._grid)
        self._search_step = max(self._grid.step, self._step_for(_FINEST_STEPS))
        self._table = PeakTable(unaided, self.check, lambda _: self.note_progress())

    def search(self) -> None:
        if self._obstacle is not None:
            return
        table = self._table
        table.begin()
        if self._step_for(_FIRST_STEPS) > self._grid.step:
            self._improve(self._coarser_table(self._step_for(_ROUGH_STEPS)), FIRST)
        if self._search_step > self._grid.step:
            table = self._coarser_table(self._search_step)
        for breadth in (FIRST, *FURTHER):
            self._improve(table, breadth)

    def curve(self) -> Curve:
        table = self._table
        limit = self._scaled_limit(table)
        last = table.last_row(self.request.count, limit)
        rows = [self._row(count) for count in range(last + 1)]
        keeps_limit = limit is not None and table.peaks[last] <= limit
        if not keeps_limit:
            rows += [replace(rows[-1], count=count) for count in range(last + 1, self.request.count + 1)]

        bound_that_ends_it = table.peaks[last] if limit is None or keeps_limit else limit + 1
        more_cannot_help = self._exact and table.bounds[-1] >= bound_that_ends_it
        searched_coarsely = self._search_step != own_step(self._schedule)
        return Curve(
            rows=tuple(rows),
            step=self._grid.step,
            search_step=self._search_step,
            coarse=searched_coarsely and not all(row.proved for row in rows),
            limit=self.request.limit,
            exhausted=self._obstacle is not None or more_cannot_help,
            obstacle=self._obstacle,
            begun=table.has_row_zero or self._obstacle is not None,
        )

    def _row(self, count: int) -> Row:
        table = self._table
        peak = table.peaks[count]
        bound = table.bounds[count] if self._exact else 0
        return Row(
            count=count,
            peak=None if peak == table.no_peak else self._grid.amount(peak),
            proved=bound >= peak or self._obstacle is not None,
            deadlines=table.deadlines[count],
            bound=self._grid.amount(bound),
        )

    def _step_for(self, steps_in_a_period: int) -> Number:
        """The finest step that gives an average period at most so many."""
        return step_for(self._schedule, steps_in_a_period * self._grid.periods)

    def _coarser_table(self, step: Number) -> PeakTable:
        """A table that passes its finds on. What it proves holds for its own step only, and stays there."""
        grid = WorkGrid(self._schedule, step)
        table = PeakTable(CostToGo(grid, grid.floors()), self.check, self._table.offer)
        table.begin()
        return table

    def _improve(self, table: PeakTable, breadth: SweepBreadth) -> None:
        table.improve(breadth, self.request.count, self._scaled_limit(table))

    def _scaled_limit(self, table: PeakTable) -> int | None:
        if self.request.limit is None:
            return None
        return min(int(self.request.limit * table.grid.scale), table.no_peak - 1)
