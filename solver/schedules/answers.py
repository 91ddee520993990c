"""The questions that can be asked of a schedule."""

import math
import time
from collections.abc import Callable, Sequence

from solver.errors import InputError
from solver.model.numbers import quote
from solver.model.settings import exact_beta
from solver.schedules.fixed import people
from solver.schedules.fixed.solving import DeadlineSearch
from solver.schedules.model import MAX_PERIODS, Schedule, amount, whole_number
from solver.schedules.results import Curve, Person, Spread
from solver.schedules.supervision import CurveRequest


def simulate(schedule: Schedule, beta: object = None) -> Person:
    """What someone with this β does under the schedule's due dates; by default, the most biased person."""
    chosen = schedule.beta_range[0] if beta is None else exact_beta(beta)
    return people.simulate(schedule, chosen)


def spread(schedule: Schedule) -> Spread:
    """What everyone in the schedule's range of β does under its due dates. Every β counts, not a sample."""
    return people.spread(schedule)


def without_each(schedule: Schedule, deadlines: Sequence[tuple[int, int]]) -> tuple[Spread, ...]:
    """What happens without each of these new deadlines in turn, while the others are set."""
    spreads = []
    for index in range(len(deadlines)):
        others = (*deadlines[:index], *deadlines[index + 1 :])
        spreads.append(spread(schedule.with_deadlines(others)))
    return tuple(spreads)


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
    if deadlines is None:
        deadlines = schedule.most_deadlines
    count = whole_number(deadlines, "the number of deadlines", least=0)
    if count > MAX_PERIODS:
        raise InputError(f"the number of deadlines is past the limit of {MAX_PERIODS:,}")
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit must be at least 0 seconds, not {quote(time_limit)}")
    exact_limit = None if limit is None else amount(limit, "the limit")
    ends = math.inf if time_limit is None else time.monotonic() + time_limit

    def should_stop() -> bool:
        return time.monotonic() >= ends or (stop is not None and stop())

    return DeadlineSearch(CurveRequest(schedule, count, exact_limit, should_stop, progress)).run()
