"""How long a list's schedule is, and what is done where the file does not say when it begins or ends."""

from datetime import timedelta
from typing import NamedTuple

from solver.formats.choices import Ambiguous, Report, ScheduleChoices, listing, some
from solver.formats.meaning.dates import Moment
from solver.formats.tables.tasks import TaskLink, TaskList
from solver.schedules.model import MAX_PERIODS, Schedule, check_counts
from solver.schedules.task_lists import order
from solver.schedules.task_lists.times import Times

# What is guessed where a file does not say how long its tasks have.
_USUAL_WEEKS = 12
_USUAL_TERMS = 8


class OrderedTasks(NamedTuple):
    """The ids of the tasks as the schedule lists them, and their links."""

    ids: list[str]
    links: list[TaskLink]
    is_free: bool


class Length(NamedTuple):
    """The number of periods, and whether the user should be asked about it."""

    periods: int
    is_guess: bool = False


def lacks_beginning(listed: TaskList, ids: list[str], times: Times) -> bool:
    """Whether several tasks lead up to one day, and nothing says when the work for it begins."""
    days = {*times.due.values(), *times.opens.values()}
    is_one_day = len(days) == 1 and all(isinstance(day, Moment) for day in days)
    leads_up = len(ids) > 1 and ids[-1] in times.due
    return is_one_day and leads_up and not times.is_start_stated and not listed.courses


def note_one_date(times: Times, choices: ScheduleChoices, report: Report, *, guess: bool) -> None:
    """Say that the first day is in doubt. With `guess`, put it a usual number of weeks before the date."""
    assert times.start is not None
    report.notes = [note for note in report.notes if not note.text.startswith("the first period")]
    if guess:
        weeks = min(choices.periods or _USUAL_WEEKS, MAX_PERIODS)
        times.start -= timedelta(weeks=weeks - 1)
        report.chosen["first_day"] = times.start
        outcome = f"so Monday {times.start} is a guess"
    else:
        outcome = f"so it all falls in the week from Monday {times.start}, and one week is unlikely"
    report.note(f"one date does not say when the work begins, {outcome}", "first_day", kind="one-date")


def length(
    listed: TaskList,
    tasks: OrderedTasks,
    times: Times,
    base: Schedule | None,
    choices: ScheduleChoices,
    report: Report,
) -> Length:
    """The number of periods that the user chose, or else that the list needs. `base` is never shortened."""
    if choices.periods is not None:
        check_counts(choices.periods)
        found = Length(choices.periods)
    elif base is not None:
        found = Length(_last_stated(times))
    else:
        found = _implied(listed, tasks, times, report)
    if base is not None and found.periods > len(base.periods):
        report.note(f"the schedule is lengthened to {found.periods} {base.period_name}s")
    elif base is not None:
        found = Length(len(base.periods))
    if late := sum(due > found.periods for due in times.due_periods().values()):
        report.note(f"{some(late, 'task is', 'tasks are')} due after the last period", "periods")
    report.chosen["periods"] = found.periods
    return found


def _last_stated(times: Times) -> int:
    """The last period that the file speaks of, or 0."""
    stated = (*times.due.values(), *times.opens.values(), *times.ends, *times.term.values())
    last = max(map(times.period, stated), default=0)
    if last > MAX_PERIODS:
        raise Ambiguous(f"a task is due in period {last:,}, past the limit of {MAX_PERIODS:,}", "due")
    return last


def _implied(listed: TaskList, tasks: OrderedTasks, times: Times, report: Report) -> Length:
    """The number of periods that the file implies, or else a usual one that is enough."""
    last_stated = _last_stated(times)
    needed = max(order.chains(tasks.ids, tasks.links).values()) if listed.courses else 1
    is_end_stated = times.has_end or bool(times.term) or tasks.ids[-1] in times.due
    # A task with no due date may come after the last one, unless it is a rare one or the order is free.
    is_mostly_dated = 2 * len(times.due) > len(tasks.ids) or (tasks.is_free and len(times.due) > 1)
    if needed > last_stated or not (is_end_stated or is_mostly_dated):
        usual = _USUAL_TERMS if listed.courses else _USUAL_WEEKS
        return Length(min(max(last_stated, usual, needed), MAX_PERIODS), is_guess=True)
    if not is_end_stated:
        undated = [listed.tasks[task].name for task in tasks.ids if task not in times.due]
        have = some(len(undated), "task has no due date, and is", "tasks have no due date, and are")
        report.note(f"{have} done by the end: {listing(undated, 4)}", "periods")
    return Length(last_stated)
