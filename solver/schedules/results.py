"""What simulating and solving a schedule give. Tuples by period start with period 1, at index 0."""

from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

from solver.model.numbers import Number, simplest, to_json
from solver.schedules.model import Change, Schedule

ByPeriod = tuple[Number, ...]
"""Hours for each period."""


@dataclass(frozen=True)
class Obstacle:
    """Why nobody could keep a schedule: a sentence, and the task and the period that it is about."""

    message: str
    task: int
    period: int


@dataclass(frozen=True)
class Person:
    """What someone with one β does.

    `work` is the hours on the tasks in each period, and ends before the period in which they give up.
    `plans[p]` is the work of every period as they see it in period p + 1: what they did before, what they do
    now, and what they mean to do later. `ideal` is the cheapest way, which someone without bias takes.
    The `peak` includes other commitments; it and `peak_period` are None for someone who gives up.
    """

    beta: Number
    work: ByPeriod
    plans: tuple[ByPeriod, ...]
    ideal: ByPeriod
    peak: Number | None
    peak_period: int | None

    @staticmethod
    def of(
        schedule: Schedule, beta: Number, work: ByPeriod, plans: tuple[ByPeriod, ...], ideal: ByPeriod
    ) -> "Person":
        """The person who does this work, with their peak."""
        if len(work) < len(schedule.periods):
            return Person(beta, work, plans, ideal, None, None)
        loads = [hours + period.busy for hours, period in zip(work, schedule.periods, strict=True)]
        peak = max(loads)
        return Person(beta, work, plans, ideal, simplest(peak), loads.index(peak) + 1)

    @staticmethod
    def unable(beta: Number) -> "Person":
        """Someone who cannot even start, since nobody could keep the schedule."""
        return Person(beta, (), (), (), None, None)

    @property
    def gives_up(self) -> int | None:
        """The period in which they give up."""
        return len(self.work) + 1 if self.peak is None else None

    @property
    def done(self) -> ByPeriod:
        """The hours done by the end of each period."""
        return tuple(accumulate(self.work))

    @property
    def meant(self) -> ByPeriod:
        """For each period, what they meant to do in it one period earlier; for the first, the ideal."""
        earlier_plans = (self.ideal, *self.plans)[: len(self.ideal)]
        return tuple(plan[p] for p, plan in enumerate(earlier_plans))


@dataclass(frozen=True)
class Spread:
    """What everyone in the range of β does.

    `least` and `most` are the hours on the tasks in each period, among those who have not given up.
    `worst` is someone who gives up, or else who works the peak. All with a β above `finish_from` finish, and
    nobody below it; it is None if nobody does. `step` is the step of work that the figures are for, and
    `coarse` says that it is larger than the schedule's own. With an `obstacle` nobody starts.
    """

    least: ByPeriod
    most: ByPeriod
    worst: Person
    finish_from: Number | None
    step: Number
    coarse: bool = False
    obstacle: Obstacle | None = None

    @property
    def peak(self) -> Number | None:
        """The most that anyone works in one period; None if someone gives up."""
        return self.worst.peak


@dataclass(frozen=True)
class Row:
    """The lowest peak found with at most `count` new deadlines, which in free order are changes.

    The `peak` is None if someone always gave up, or nobody could keep the schedule.

    `proved` says that no such deadlines do better, at the schedule's own step, and `bound` is a peak
    that they are proved not to get below.
    """

    count: int
    peak: Number | None
    proved: bool
    deadlines: tuple[Change, ...] = ()
    bound: Number = 0


@dataclass(frozen=True)
class Curve:
    """A row for each count of new deadlines from 0.

    `step` is the step of work that the peaks are for, and `search_step` the finest at which deadlines were
    sought; `coarse` says that the latter is larger than the schedule's own. `exhausted` says that more
    deadlines than the last row's are proved not to help or, with a `limit`, not to keep it.
    """

    rows: tuple[Row, ...]
    step: Number
    search_step: Number
    coarse: bool = False
    limit: Number | None = None
    exhausted: bool = False
    obstacle: Obstacle | None = None
    begun: bool = field(default=True, repr=False)
    """False if a very large schedule was stopped before even row 0 was known."""

    @property
    def proved(self) -> bool:
        """Whether every row is."""
        return all(row.proved for row in self.rows)

    @property
    def best(self) -> Row:
        """The first row with the lowest peak. With a limit that can be kept, it is the last row."""
        return min(self.rows, key=lambda row: (row.peak is None, row.peak or 0))

    @property
    def advised(self) -> Row | None:
        """The row to apply: the best, unless someone fails in it or it passes the limit."""
        best = self.best
        if best.peak is None or (self.limit is not None and best.peak > self.limit):
            return None
        return best

    @property
    def fewest_proved(self) -> bool:
        """With a limit: whether it is proved that no fewer than the advised row's keep it, or none at all."""
        if self.advised is None or self.limit is None:
            return self.exhausted
        return all(row.proved or row.bound > self.limit for row in self.rows[:-1])

    def to_json(self) -> list[dict[str, Any]]:
        """The `curve` that `tpath schedule --json` prints."""
        return [
            {
                "count": row.count,
                "peak": None if row.peak is None else to_json(row.peak),
                "proved": row.proved,
                "deadlines": [_change_to_json(change) for change in row.deadlines],
            }
            for row in self.rows
        ]


def _change_to_json(change: Change) -> dict[str, Any]:
    return {name: to_json(value) for name, value in change._asdict().items()}
