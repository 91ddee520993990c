"""The questions that can be asked of a schedule. Each goes to the folder of the schedule's order."""

import math
import time
from collections.abc import Callable, Sequence

from solver.errors import InputError
from solver.model.numbers import Number, quote
from solver.model.settings import exact_beta
from solver.schedules.fixed import people as fixed
from solver.schedules.fixed.solving import DeadlineSearch
from solver.schedules.free import people as free
from solver.schedules.free.solving import ChangeSearch
from solver.schedules.model import MAX_PERIODS, Change, Schedule, amount, whole_number
from solver.schedules.results import Curve, Person, Spread
from solver.schedules.supervision import CurveRequest

_USUAL_CHANGES = 8
_USUAL_CHANGES_FOR_A_LIMIT = 30


def simulate(schedule: Schedule, beta: object = None) -> Person:
    """What someone with this β does under the schedule's due dates; by default, the most biased person."""
    chosen = schedule.beta_range[0] if beta is None else exact_beta(beta)
    if schedule.order == "free":
        return free.simulate(schedule.as_taken(), chosen)
    return fixed.simulate(schedule.as_taken(), chosen)


def spread(schedule: Schedule) -> Spread:
    """What everyone in the schedule's range of β does under its due dates. Every β counts, not a sample."""
    if schedule.order == "free":
        return free.spread(schedule.as_taken())
    return fixed.spread(schedule.as_taken())


def hours_by_task(schedule: Schedule, work: Sequence[Number]) -> list[dict[int, Number]]:
    """For each task from the first, its hours by period, given the `work` or a plan of a `Person`."""
    if schedule.order == "free":
        return free.hours_by_task(schedule.as_taken(), work)
    return fixed.hours_by_task(schedule.as_taken(), work)


def without_each(schedule: Schedule, deadlines: Sequence[tuple[int, int] | Change]) -> tuple[Spread, ...]:
    """What happens without each of these new deadlines or changes in turn, while the others are set."""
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
    """For each count of new deadlines or changes, those that give the lowest peak over the whole range of β.

    The rows go from 0 to `deadlines`; with a `limit` on the peak, they end at the first that keeps it. After
    `time_limit` seconds, or once `stop()` is true, the best so far is returned, and each row says whether it
    is proved. Without either, the search goes on until all are, which in free order can take days for more
    than four changes. `progress` gets the curve as it improves.
    """
    if deadlines is None:
        deadlines = _usual_count(schedule, has_limit=limit is not None)
    count = whole_number(deadlines, "the number of deadlines", least=0)
    if count > MAX_PERIODS:
        raise InputError(f"the number of deadlines is past the limit of {MAX_PERIODS:,}")
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit must be at least 0 seconds, not {quote(time_limit)}")
    exact_limit = None if limit is None else amount(limit, "the limit")
    ends = math.inf if time_limit is None else time.monotonic() + time_limit

    def should_stop() -> bool:
        return time.monotonic() >= ends or (stop is not None and stop())

    request = CurveRequest(schedule.as_taken(), count, exact_limit, should_stop, progress)
    search = ChangeSearch(request) if schedule.order == "free" else DeadlineSearch(request)
    return search.run()


def _usual_count(schedule: Schedule, has_limit: bool) -> int:
    """In fixed order, as many as there is room for. In free order, as many as a committee might consider."""
    if schedule.order == "fixed":
        return schedule.most_deadlines
    return _USUAL_CHANGES_FOR_A_LIMIT if has_limit else _USUAL_CHANGES
