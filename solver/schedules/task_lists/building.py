"""From a list of tasks to a schedule: each task's work, dates and links, and the order."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, time

from solver.errors import InputError
from solver.formats.choices import Report, ScheduleChoices, listing, some
from solver.formats.meaning.dates import Moment
from solver.formats.tables.tasks import ListedTask, TaskLink, TaskList, closing_cycles, in_order
from solver.model.numbers import Number, format_number, quote
from solver.schedules.model import Period, Schedule, Task, check_counts
from solver.schedules.model.schedule import Order
from solver.schedules.task_lists import estimates, extent, order
from solver.schedules.task_lists.kinds import with_free_defaults
from solver.schedules.task_lists.times import Times, times_of

_WEEK_DAYS = 7
_TERM_DAYS = 182
# Lists in these formats are in free order even if they have no modules.
_CALENDAR_FORMATS = ("iCalendar", "YAML")


@dataclass(frozen=True)
class Imported:
    """A list's schedule, with a guess for what is `missing`: "first_day", "periods" or "effort".

    `unread_dates` has the cells of due dates that give no time.
    """

    schedule: Schedule
    missing: tuple[str, ...] = ()
    unread_dates: tuple[str, ...] = ()


def build(
    listed: TaskList, base: Schedule | None, choices: ScheduleChoices, report: Report, *, in_window: bool
) -> Imported:
    """The list's tasks in a new schedule, or after those of `base`. `in_window` is `read`'s `prefer_free`."""
    in_base = _numbers_in_base(listed, base)
    hours = _hours(listed, in_base, report)
    links = _acyclic_links(listed, hours, report)
    if base is not None and base.unit == "credits":
        listed.courses = True
    times = times_of(listed, _period_days(listed, base), choices, report)
    if not listed.courses or times.term.keys() != hours.keys():
        # The file's terms are a plan only if every course has one.
        times.term = {}
    lacks_start = base is None and extent.lacks_beginning(listed, list(hours), times)
    if lacks_start:
        extent.note_one_date(times, choices, report, guess=in_window)

    task_order = _order(listed, base, times, choices, report, in_window=in_window)
    if task_order == "free":
        ids = in_order(list(hours), links)
    else:
        ids = order.by_due_dates(list(hours), links, times.due_periods())
    ordered = extent.OrderedTasks(ids, links, is_free=task_order == "free")
    length = extent.length(listed, ordered, times, base, choices, report)
    if listed.courses and not times.due:
        ids = order.by_terms(hours, links, length.periods, times.term)
    _note_order(report, reordered=ids != list(hours), courses=listed.courses, is_free=task_order == "free")

    frame = _frame(listed, base, times, length.periods)
    kept = len(frame.tasks)
    numbers = in_base | {task: number for number, task in enumerate(ids, kept + 1)}
    links += [link for link in listed.links if link.earlier in in_base]
    waits_for, after = _prerequisites(links, numbers, listed.courses)
    tasks = list(frame.tasks)
    for task, name in _distinct_names(listed, ids):
        own = _task(listed.tasks[task], name, hours[task], times)
        tasks.append(
            replace(own, whole=listed.courses, waits_for=tuple(waits_for[task]), after=tuple(after[task]))
        )
    schedule = replace(frame, tasks=tuple(tasks), order=task_order)
    if listed.effort_column is None:
        schedule = estimates.with_hours(schedule, kept, listed, choices, report, in_window=in_window)
    elif choices.module_hours is not None:
        report.note(f"{quote(listed.effort_column)} gives the effort, so no hours are estimated", "weight")
    if task_order == "free":
        new = [with_free_defaults(task, schedule.unit) for task in schedule.tasks[kept:]]
        schedule = replace(schedule, tasks=(*schedule.tasks[:kept], *new))
    guesses = {
        "first_day": lacks_start and in_window,
        "periods": length.is_guess,
        "effort": listed.effort_column is None,
    }
    return Imported(
        schedule, tuple(name for name, is_guess in guesses.items() if is_guess), tuple(times.unread)
    )


def _period_days(listed: TaskList, base: Schedule | None) -> int:
    if base is not None:
        return base.period_days
    return _TERM_DAYS if listed.courses else _WEEK_DAYS


def _order(
    listed: TaskList,
    base: Schedule | None,
    times: Times,
    choices: ScheduleChoices,
    report: Report,
    *,
    in_window: bool,
) -> Order:
    """The order of the schedule that the tasks join, or else the user's choice, or else the list's own."""
    groups = {task.group for task in listed.tasks.values()} - {""}
    is_side_by_side = len(groups) > 1 or report.format.startswith(_CALENDAR_FORMATS)
    if in_window and (groups or len(set(times.due.values())) > 1):
        is_side_by_side = True
    chosen = choices.order or ("free" if is_side_by_side and not listed.courses else "fixed")
    if base is not None and (base.tasks or base.reward is not None):
        chosen = base.order
    elif base is not None and base.order == "free" and not listed.courses:
        chosen = choices.order or "free"
    report.offers["order"] = ["fixed"] if listed.courses else ["fixed", "free"]
    report.chosen["order"] = chosen
    return chosen


def _frame(listed: TaskList, base: Schedule | None, times: Times, periods: int) -> Schedule:
    """The schedule that the tasks go into, with its first day, its periods and their other commitments."""
    if base is None:
        base = Schedule((Period(),), title=listed.title, unit=_unit(listed), period_days=times.period_days)
        base = replace(base, period_name="term" if listed.courses else "week")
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
        estimated=listed.estimated,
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
