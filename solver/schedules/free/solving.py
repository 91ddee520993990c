"""The search for changes in free order: a quick answer for each row, then better ones and proofs by turns."""

from collections.abc import Iterator
from dataclasses import replace

from solver.schedules.free.obstacles import find_obstacle
from solver.schedules.free.search.beam import ChangeBeam
from solver.schedules.free.search.options import ChangeOptions
from solver.schedules.free.search.proof import Enumeration, least_possible_peak
from solver.schedules.free.search.table import ChangeTable
from solver.schedules.free.term import Term
from solver.schedules.results import Curve, Row
from solver.schedules.supervision import CurveRequest, CurveSearch

_FIRST_WIDTHS = (1, 6)
_FURTHER_WIDTHS = (24, 96, 384, 1536)
_LAST_WIDTH = 1
_MOST_CHILDREN = 2_000_000
"""Of one round of the beam."""


class ChangeSearch(CurveSearch):
    """The lowest peak for each number of changes."""

    def __init__(self, request: CurveRequest) -> None:
        super().__init__(request)
        self._term = term = Term(request.schedule)
        self._obstacle = find_obstacle(term)
        self._options = ChangeOptions(term)
        count = min(request.count, self._options.slot_count)
        self._table = ChangeTable(self._options, count, self.check, self.note_progress)
        self._limit: int | None = None
        if request.limit is not None:
            self._limit = min(int(request.limit / term.tick), term.highest_load)
        self._bound_for_any_count = 0

    def search(self) -> None:
        table = self._table
        table.prove(0, table.judge(()))
        if self._options.complete:
            self._bound_for_any_count = least_possible_peak(table)
            table.prove(len(table.rows) - 1, self._bound_for_any_count)
        beam = ChangeBeam(table, self._limit)
        for width in _FIRST_WIDTHS:
            self._run_alone(beam.run(width))
        if self._options.complete and not self._term.coarse:
            self._take_turns(self._proofs(), self._wider_passes(beam))
            # A proof keeps the first set that it finds with its peak. One nearby may be flatter.
            self._run_alone(beam.run(_LAST_WIDTH))
        else:
            self._run_alone(self._wider_passes(beam))

    def curve(self) -> Curve:
        table = self._table
        term = self._term
        last = table.last_row(self._limit)
        rows = [self._row(count) for count in range(last + 1)]
        peak = table.rows[last].peak
        keeps_limit = self._limit is not None and peak <= self._limit
        if not keeps_limit:
            rows += [replace(rows[-1], count=count) for count in range(last + 1, self.request.count + 1)]

        bound = self._bound_for_any_count
        if len(table.rows) > self._options.slot_count:  # The last row may change everything.
            bound = max(bound, table.bounds[-1])
        bound_that_ends_it = peak if self._limit is None or keeps_limit else self._limit + 1
        return Curve(
            rows=tuple(rows),
            step=term.step,
            search_step=term.step,
            coarse=term.coarse,
            limit=self.request.limit,
            exhausted=not term.coarse and bound >= bound_that_ends_it,
            obstacle=self._obstacle,
        )

    def _row(self, count: int) -> Row:
        table = self._table
        best = table.rows[count]
        bound = 0 if self._term.coarse else table.bounds[count]
        changes = sorted(map(self._options.change, best.options), key=lambda change: (change.period, *change))
        return Row(
            count=count,
            peak=None if best.peak == table.no_peak else self._term.hours(best.peak),
            proved=not self._term.coarse and bound >= best.peak,
            deadlines=tuple(changes),
            bound=self._term.hours(bound),
        )

    def _proofs(self) -> Iterator[int]:
        """First that fewer changes cannot keep the limit, since that is the question, and then each row."""
        table = self._table
        goals = [table.no_peak] if self._limit is None else [self._limit, table.no_peak]
        for goal in goals:
            for size in range(1, len(table.rows)):
                if size > table.last_row(self._limit):
                    break
                if table.bounds[size] <= min(goal, table.rows[size].peak - 1):
                    yield from Enumeration(table, size, goal).run()

    def _wider_passes(self, beam: ChangeBeam) -> Iterator[int]:
        for width in _FURTHER_WIDTHS:
            if width * len(self._options) <= _MOST_CHILDREN:
                yield from beam.run(width)

    def _run_alone(self, routine: Iterator[int]) -> None:
        for _work in routine:
            self.check()

    def _take_turns(self, main: Iterator[int], aside: Iterator[int]) -> None:
        """Run `main` to its end, and meanwhile give `aside` as much work. Each yields what it has done."""
        lead = 0
        for work in main:
            lead += work
            while lead > 0:
                self.check()
                lead -= next(aside, lead)
