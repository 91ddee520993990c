"""From a list of tasks to a schedule: each task's work and links, the number of periods, and the order."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, time, timedelta
from typing import NamedTuple

from solver.errors import InputError
from solver.formats.choices import Ambiguous, Report, ScheduleChoices, listing, some
from solver.formats.meaning.dates import Moment
from solver.formats.tables.tasks import ListedTask, TaskLink, TaskList, closing_cycles, in_order
from solver.model.numbers import Number, format_number, quote
from solver.schedules.model import MAX_PERIODS, Period, Schedule, Task, check_counts
from solver.schedules.model.schedule import Order
from solver.schedules.task_lists import estimates, order
from solver.schedules.task_lists.kinds import with_free_defaults
from solver.schedules.task_lists.times import Times, times_of

# What is guessed where a file does not say how long its tasks have.
_USUAL_WEEKS = 12
_USUAL_TERMS = 8
_WEEK_DAYS = 7
_TERM_DAYS = 182
# Lists in these formats are in free order even if they have no modules.
_CALENDAR_FORMATS = ("iCalendar", "YAML")


@dataclass(frozen=True)
class Imported:
    """A list's schedule, with a guess for what is `missing`: "first_day", "periods" or "effort"."""

    schedule: Schedule
    missing: tuple[str, ...] = ()


class _Length(NamedTuple):
    """The number of periods, and whether the user should be asked about it."""

    periods: int
    is_guess: bool


def build(
    listed: TaskList,
    base: Schedule | None,
    choices: ScheduleChoices,
    report: Report,
    *,
    in_window: bool = False,
) -> Imported:
    """The list's tasks in a new schedule, or after those of `base`. `in_window` is `read`'s `prefer_free`."""
    in_base = _numbers_in_base(listed, base)
    hours = _hours(listed, in_base, report)
    links = _acyclic_links(listed, hours, report)
    courses = listed.courses or (base is not None and base.unit == "credits")
    period_days = _TERM_DAYS if courses else _WEEK_DAYS
    if base is not None:
        period_days = base.period_days
    times = times_of(listed, period_days, choices, report)
    if not courses or times.term.keys() != hours.keys():
        # The file's terms are a plan only if every course has one.
        times.term = {}
    missing = []
    if base is None and not courses and _lacks_beginning(times, hours):
        _note_one_date(times, choices, report, guess=in_window)
        missing += ["first_day"] if in_window else []

    if base is not None and (base.tasks or base.reward is not None or base.order == "free"):
        task_order = base.order
    else:
        task_order = choices.order or _usual_order(
            listed, times, report, courses=courses, in_window=in_window
        )
    report.offers["order"] = ["fixed"] if courses else ["fixed", "free"]
    report.chosen["order"] = task_order
    dues = times.due_periods()
    ids = (
        in_order(list(hours), links) if task_order == "free" else order.by_due_dates(list(hours), links, dues)
    )
    length = _length(ids, links, times, choices, base, courses=courses, is_free=task_order == "free")
    report.chosen["periods"] = length.periods
    if length.is_guess:
        missing.append("periods")
    if courses and not dues:
        ids = order.by_terms(hours, links, length.periods, times.term)
    _note_order(report, reordered=ids != list(hours), courses=courses, is_free=task_order == "free")
    _note_length(listed, ids, dues, length, base, report)

    frame = _frame(listed, base, times, length.periods, courses)
    numbers = in_base | {task: number for number, task in enumerate(ids, len(frame.tasks) + 1)}
    links += [link for link in listed.links if link.earlier in in_base]
    waits_for, after = _prerequisites(links, numbers, courses)
    tasks = [
        replace(
            _task(listed.tasks[task], name, hours[task], times),
            whole=courses,
            waits_for=tuple(waits_for[task]),
            after=tuple(after[task]),
        )
        for task, name in _distinct_names(listed, ids)
    ]
    schedule = replace(frame, tasks=(*frame.tasks, *tasks), order=task_order)
    if listed.effort_column is None:
        missing.append("effort")
        schedule = estimates.with_hours(
            schedule, len(frame.tasks), listed, choices, report, in_window=in_window
        )
    if task_order == "free":
        new = [with_free_defaults(task, schedule.unit) for task in schedule.tasks[len(frame.tasks) :]]
        schedule = replace(schedule, tasks=(*schedule.tasks[: len(frame.tasks)], *new))
    return Imported(schedule, tuple(missing))


def _usual_order(listed: TaskList, times: Times, report: Report, *, courses: bool, in_window: bool) -> Order:
    """The order for a list, where the user has not chosen one."""
    groups = {task.group for task in listed.tasks.values()} - {""}
    is_side_by_side = len(groups) > 1 or report.format.startswith(_CALENDAR_FORMATS)
    if in_window and (groups or len(set(times.due.values())) > 1):
        is_side_by_side = True
    return "free" if is_side_by_side and not courses else "fixed"


def _lacks_beginning(times: Times, hours: dict[str, Number]) -> bool:
    """Whether several tasks have one day between them, and nothing says when the work for it begins."""
    days = {*times.due.values(), *times.opens.values()}
    is_one_day = len(days) == 1 and all(isinstance(day, Moment) for day in days)
    return is_one_day and not times.is_start_stated and len(hours) > 1 and list(hours)[-1] in times.due


def _note_one_date(times: Times, choices: ScheduleChoices, report: Report, *, guess: bool) -> None:
    """Say that the first day is in doubt. With `guess`, put it a usual number of weeks before the date."""
    assert times.start is not None
    report.notes = [note for note in report.notes if not note.text.startswith("the first period")]
    if guess:
        weeks = choices.periods or _USUAL_WEEKS
        times.start -= timedelta(weeks=min(weeks, MAX_PERIODS) - 1)
        report.chosen["first_day"] = times.start
        outcome = f"so Monday {times.start} is a guess"
    else:
        outcome = f"so it all falls in the week from Monday {times.start}, and one week is unlikely"
    report.note(f"one date does not say when the work begins, {outcome}", "first_day", kind="one-date")


def _frame(listed: TaskList, base: Schedule | None, times: Times, periods: int, courses: bool) -> Schedule:
    """The schedule that the tasks go into, with its first day, its periods and their other commitments."""
    if base is None:
        base = Schedule((Period(),), title=listed.title, unit=_unit(listed), period_days=times.period_days)
        base = replace(base, period_name="term" if courses else "week")
    frame = base.with_periods(periods)
    if frame.start is None and times.start is not None:
        frame = replace(frame, start=times.start)
    if frame.start is None:
        return frame
    busy = defaultdict[int, Number](int)
    for day, hours in listed.commitments.items():
        busy[frame.period_of(day)] += hours
    numbered = enumerate(frame.periods, 1)
    return replace(frame, periods=tuple(replace(each, busy=each.busy + busy[n]) for n, each in numbered))


def _task(listed: ListedTask, name: str, hours: Number, times: Times) -> Task:
    """A task with all that its own row says."""
    due = times.due.get(listed.id)
    opens = times.opens.get(listed.id, 1)
    due_on: date | None = None
    due_time: time | None = None
    # A schedule would move a day that lies before its first.
    if isinstance(due, Moment) and times.start is not None and due.day >= times.start:
        due_on, due_time = due
    return Task(
        name,
        hours,
        group=listed.group,
        kind=listed.kind,
        due=None if due is None else times.period(due),
        due_on=due_on,
        due_time=due_time,
        opens=times.period(opens),
        opens_on=opens.day if isinstance(opens, Moment) else None,
        share=listed.share,
        credits=listed.credits,
        uid=listed.uid,
    )


def _numbers_in_base(listed: TaskList, base: Schedule | None) -> dict[str, int]:
    """The numbers of the schedule's tasks that the list mentions without giving them a row."""
    if base is None:
        return {}
    by_name = {task.name.casefold(): number for number, task in enumerate(base.tasks, 1)}
    rowless = [task.id for task in listed.tasks.values() if not task.has_row]
    return {task: by_name[task.casefold()] for task in rowless if task.casefold() in by_name}


def _hours(listed: TaskList, in_base: dict[str, int], report: Report) -> dict[str, Number]:
    """The effort of each task that the schedule gets."""
    tasks = [task for task in listed.tasks.values() if task.id not in in_base]
    rowless = [task for task in tasks if not task.has_row]
    # A list of pairs has no row for the tasks that come first.
    following = {link.later for link in listed.links}
    if listed.effort_column is None and all(task.id in following for task in tasks if task.has_row):
        listed.note_rowless(rowless, "added", report)
    else:
        listed.note_rowless(rowless, "left out", report)
        tasks = [task for task in tasks if task.has_row]
    if not tasks:
        raise InputError("the list has no tasks")
    check_counts(1, len(tasks))
    if listed.effort_column is None:
        return {task.id: 1 for task in tasks}
    if blank := [task for task in tasks if task.effort is None]:
        lacking = some(len(blank), "task has no effort and counts 0", "tasks have no effort and count 0")
        report.note(f"{lacking}: {listing([task.name for task in blank], 4)} (see {listed.where(blank[0])})")
    for task in tasks:
        if task.effort is not None and task.effort < 0:
            place = f"{listed.where(task)}: {quote(listed.effort_column)}"
            raise InputError(f"{place} must be at least 0, not {format_number(task.effort)}")
    return {task.id: task.effort or 0 for task in tasks}


def _acyclic_links(listed: TaskList, hours: dict[str, Number], report: Report) -> list[TaskLink]:
    """The links among the tasks that the schedule gets, but for those that close a circle."""
    links = [link for link in listed.links if link.earlier in hours and link.later in hours]
    closing = closing_cycles(list(hours), links)
    if closing:
        first = closing[0]
        example = f"{quote(listed.tasks[first.later].name)} after {quote(listed.tasks[first.earlier].name)}"
        circle = some(len(closing), "link closes a circle and is", "links close circles and are")
        report.note(f"{circle} left out ({listed.where(first)}: {example})")
    dropped = set(closing)
    return [link for link in links if link not in dropped]


def _length(
    ids: list[str],
    links: list[TaskLink],
    times: Times,
    choices: ScheduleChoices,
    base: Schedule | None,
    *,
    courses: bool,
    is_free: bool,
) -> _Length:
    """The number of periods that the user chose or the file implies, or else a usual one that is enough."""
    if choices.periods is not None and base is None:
        check_counts(choices.periods)
        return _Length(choices.periods, is_guess=False)
    stated = (*times.due.values(), *times.opens.values(), *times.ends, *times.term.values())
    last_stated = max(map(times.period, stated), default=0)
    if last_stated > MAX_PERIODS:
        raise Ambiguous(f"a task is due in period {last_stated:,}, past the limit of {MAX_PERIODS:,}", "due")
    if base is not None:
        return _Length(max(last_stated, len(base.periods)), is_guess=False)
    needed = max(order.chains(ids, links).values()) if courses else 1
    # A task with no due date may come after the last one, unless it is a rare one among dated tasks.
    is_mostly_dated = 2 * len(times.due) > len(ids) or (is_free and len(times.due) > 1)
    has_end = times.has_end or bool(times.term) or is_mostly_dated or (ids[-1] in times.due and not is_free)
    if needed <= last_stated and (has_end or len(times.due) == len(ids)):
        return _Length(last_stated, is_guess=False)
    usual = _USUAL_TERMS if courses else _USUAL_WEEKS
    return _Length(min(max(last_stated, usual, needed), MAX_PERIODS), is_guess=True)


def _note_length(
    listed: TaskList,
    ids: list[str],
    dues: dict[str, int],
    length: _Length,
    base: Schedule | None,
    report: Report,
) -> None:
    if late := sum(due > length.periods for due in dues.values()):
        report.note(f"{some(late, 'task is', 'tasks are')} due after the last period", "periods")
    if base is not None and length.periods > len(base.periods):
        report.note(f"the schedule is lengthened to {length.periods} {base.period_name}s, to hold the dates")
    elif base is None and dues and not length.is_guess and ids[-1] not in dues:
        undated = [listed.tasks[task].name for task in ids if task not in dues]
        have = some(len(undated), "task has no due date, and is", "tasks have no due date, and are")
        report.note(f"{have} done by the end: {listing(undated, 4)}", "periods")


def _note_order(report: Report, *, reordered: bool, courses: bool, is_free: bool) -> None:
    if courses:
        text = "each course is taken within one term, after its prerequisites"
        if reordered:
            text += "; they are put in an order that fits the terms"
        report.note(text)
    elif reordered and is_free:
        report.note("the tasks are put below their prerequisites")
    elif reordered:
        report.note("the tasks are put in the order of their prerequisites and due dates")


def _unit(listed: TaskList) -> str:
    if listed.effort_unit:
        return listed.effort_unit
    if listed.effort_column:
        return "units"
    return "courses" if listed.courses else "hours"


def _prerequisites(
    links: list[TaskLink], numbers: dict[str, int], courses: bool
) -> tuple[defaultdict[str, list[int]], defaultdict[str, list[int]]]:
    """Each task's `waits_for`, and each task's `after`."""
    waits_for = defaultdict[str, list[int]](list)
    after = defaultdict[str, list[int]](list)
    for link in sorted(links, key=lambda link: numbers[link.earlier]):
        if courses and link.kind == "before":
            waits_for[link.later].append(numbers[link.earlier])
        else:
            after[link.later].append(numbers[link.earlier])
    return waits_for, after


def _distinct_names(listed: TaskList, ids: list[str]) -> Iterator[tuple[str, str]]:
    """Each task and a name that no other in its module has. A deadline for an elective must say which."""
    seen = Counter[tuple[str, str]]()
    for task in ids:
        name = listed.tasks[task].name
        key = (listed.tasks[task].group, name)
        seen[key] += 1
        if seen[key] > 1:
            name = f"{name} ({seen[key]})"
        yield task, name
