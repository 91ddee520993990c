"""What `tpath schedule` prints for a person to read."""

from collections.abc import Callable, Iterator
from itertools import groupby
from textwrap import fill

from solver import schedules
from solver.schedules import Curve, Row, Schedule, Spread, words
from solver.schedules.assessed_hours import how_estimated
from solver.schedules.model import Change

NOT_BEGUN = "The search was stopped before it had any peak for so large a schedule. Give it more time."

_COMPARING_SECONDS = 3
_MOST_EXPLAINED = 12
_WIDTH = 100
_MOST_CELLS_AFTER_A_STOP = 200_000
"""Periods times tasks. Beyond that, following everyone again would keep the user waiting."""


def report(
    given: Schedule, schedule: Schedule, curve: Curve, hint: str, stop: Callable[[], bool]
) -> Iterator[str]:
    """The paragraphs. `schedule` is what was solved, and `given` the same with all the file's due dates."""
    if not curve.begun:
        yield f"{_heading(given)}\n{NOT_BEGUN}"
        return
    now = schedules.spread(given)
    replacing = given != schedule
    yield f"{_heading(given)}\n{words.verdict(given, now)}"
    if replacing and curve.obstacle and curve.obstacle != now.obstacle:
        yield f"Clearing its due dates does not help. {curve.obstacle.message}"
    # In free order, a date that moves later can clear an obstacle.
    if given.hours and (curve.obstacle is None or given.order == "free"):
        yield "\n".join(_table(schedule, curve, "Deadlines" if replacing else f"{_noun(schedule)}s"))
        if curve.coarse:
            yield words.coarseness(schedule, curve)
        yield "\n".join(_advice(schedule, curve, stop))
    if replacing:
        yield words.comparison(given, now.peak, curve)
    elif given.order == "fixed" and not stop():
        yield from _comparison_with_none(given, now, stop)
    if hint:
        yield fill(hint, _WIDTH, break_on_hyphens=False)
    yield fill(f"{words.BETA} {words.caveat(schedule)} {how_estimated(schedule)}", _WIDTH)


def order_hint(schedule: Schedule) -> str:
    """For a schedule in fixed order that has due dates and could be in free order, a pointer to that."""
    has_fixed_rules = schedule.reward is not None or any(t.whole or t.waits_for for t in schedule.tasks)
    if schedule.order == "free" or not schedule.due_dates or has_fixed_rules:
        return ""
    hint = "Tasks are done in the listed order. If they can be done side by side, use --order free"
    return f"{words.overruled(schedule)} {hint}.".strip()


def _noun(schedule: Schedule) -> str:
    return "change" if schedule.order == "free" else "new deadline"


def _heading(schedule: Schedule) -> str:
    size = f"{words.counted(len(schedule.tasks), 'task')}, {words.effort(schedule, schedule.hours)}"
    span = words.counted(len(schedule.periods), schedule.period_name)
    if schedule.start is not None:
        span += f" from {words.day(schedule.start)}"
    if schedule.order == "free":
        span += ", in free order"
    low, high = map(words.figure, schedule.beta_range)
    betas = f"β = {low}" if low == high else f"every β from {low} to {high}"
    heading = f"{words.sentence(size)} in {span}, for {betas}."
    return f"{schedule.title}: {heading}" if schedule.title else heading


def _table(schedule: Schedule, curve: Curve, heading: str) -> Iterator[str]:
    """The peak for each count. Counts with the same result share a line."""
    failure = "cannot be kept" if schedule.order == "free" else "someone gives up"
    lines = [(words.sentence(heading), "Peak", "")]
    for (peak, proved), group in groupby(curve.rows, lambda row: (row.peak, row.proved)):
        first, *others = (row.count for row in group)
        counts = f"{first} to {others[-1]}" if others else str(first)
        result = failure if peak is None else words.effort(schedule, peak)
        lines.append((counts, result, "proved" if proved else "the best found"))
    counts_width = max(len(counts) for counts, _, _ in lines)
    result_width = max(len(result) for _, result, _ in lines)
    for counts, result, status in lines:
        yield f"{counts:>{counts_width}}  {result:{result_width}}  {status}".rstrip()


def _advice(schedule: Schedule, curve: Curve, stop: Callable[[], bool]) -> Iterator[str]:
    row = curve.advised
    noun = _noun(schedule)
    if curve.limit is not None:
        yield _about_the_limit(schedule, curve, words.effort(schedule, curve.limit))
    elif row is None:
        yield _about_failure(schedule, curve)
    elif not row.deadlines and len(curve.rows) > 1:
        yield f"No {noun} {'lowers' if curve.exhausted else 'was found that lowers'} the peak."
    if row is not None and row.deadlines:
        yield from _proposal(schedule, row, stop)


def _about_the_limit(schedule: Schedule, curve: Curve, limit: str) -> str:
    row = curve.advised
    if row is None:
        verb = "can" if curve.fewest_proved else "were found that"
        return f"No {words.proposal_noun(schedule)}s {verb} keep the peak within {limit}."
    if not row.count:
        return f"No {_noun(schedule)} is needed to keep within {limit}."
    fewest = "That is the fewest." if curve.fewest_proved else "Fewer may do."
    return f"It takes {words.counted(row.count, _noun(schedule))} to keep within {limit}. {fewest}"


def _about_failure(schedule: Schedule, curve: Curve) -> str:
    last = curve.rows[-1]
    if schedule.order == "free":
        found = "nobody could keep it" if last.proved else "nothing was found that lets anyone keep it"
        text = f"{found}. Open a task earlier, or let a date move further."
    else:
        found = "someone always gives up" if last.proved else "someone gave up in all that was tried"
        text = f"{found}. A larger reward or less work would help."
    if curve.exhausted:
        return words.sentence(text)
    return f"With up to {words.counted(last.count, words.proposal_noun(schedule))}, {text}"


def _proposal(schedule: Schedule, row: Row, stop: Callable[[], bool]) -> Iterator[str]:
    """The row's deadlines or changes, each with what happens without it if that is quick to find."""
    after = schedule.with_deadlines(row.deadlines)
    count = words.counted(len(row.deadlines), _noun(schedule))
    too_slow = len(schedule.periods) * len(schedule.tasks) > _MOST_CELLS_AFTER_A_STOP and stop()
    if too_slow and row.peak is not None:
        yield f"With {count}, the peak is {words.effort(schedule, row.peak)}:"
    else:
        yield f"With {count}, {words.outcome(after, schedules.spread(after))}:"
    # In free order the search seldom ends before its time, and the reasons are what a committee asks for.
    out_of_time = too_slow or (schedule.order == "fixed" and stop())
    if len(row.deadlines) > _MOST_EXPLAINED or out_of_time:
        yield from (f"  {_name(schedule, change)}." for change in row.deadlines)
        return
    for change, lack in zip(row.deadlines, schedules.without_each(schedule, row.deadlines), strict=True):
        yield f"  {_name(schedule, change)}. {words.without(schedule, lack)}"


def _name(schedule: Schedule, change: Change) -> str:
    text = words.change(schedule, change)
    day = schedule.due_day(change.task, change.period)
    if schedule.order == "free" or day is None:
        return text
    return f"{text} ({words.day(day)})"


def _comparison_with_none(schedule: Schedule, now: Spread, stop: Callable[[], bool]) -> Iterator[str]:
    """How the schedule's own due dates compare with as many that are chosen afresh."""
    cleared = schedule.without_due_dates()
    own = len(schedule.due_dates) - len(cleared.due_dates)
    if not own:
        return
    afresh = schedules.solve(cleared, deadlines=own, time_limit=_COMPARING_SECONDS, stop=stop)
    if afresh.obstacle is None:
        yield f"{words.comparison(schedule, now.peak, afresh)} See --replace."
