"""A new reading of a list of tasks, with all that the user has done to the old one.

This is a three-way merge. The `old` reading is the common ancestor, `edited` is what the user has made of it,
and `new` is the source read in another way. Whatever differs between `old` and `edited` is the user's and
stays. All else comes from `new`. Tasks have no ids, so they are recognised by what they have in common.
"""

import heapq
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import fields, replace
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple, TypeVar

from solver import InputError
from solver.model.numbers import quote
from solver.schedules import Period, Schedule, Task, words
from solver.schedules.assessed_hours import with_estimated_hours

_Part = TypeVar("_Part", Task, Period)

# Fields that only make sense together, so that the user's change to one keeps them all.
_JOINT_FIELDS = (
    ("hours", "estimated"),
    ("due", "due_on", "due_time", "was"),
    ("opens", "opens_on"),
)
_LINKS = ("after", "waits_for")
_NOT_SETTINGS = ("tasks", "periods")

# The ways to recognise a task, the surest first. None recognises nothing.
_LIKENESSES: tuple[Callable[[Task], Hashable], ...] = (
    lambda task: task.uid or None,
    lambda task: (task.group, task.name, task.due_on or task.due),
    lambda task: (task.group, task.name),
    lambda task: task.name or None,
    lambda task: (task.group, task.due_on or task.due, task.hours),
    lambda task: (task.due_on, task.due_time) if task.due_on else None,
)


class Merged(NamedTuple):
    """The result of a merge. `warnings` are sentences about what the user should look at."""

    schedule: Schedule
    warnings: list[str]


class _Versions(NamedTuple):
    """One task's numbers in the three schedules. It has 0 in those that lack it."""

    old: int
    edited: int
    new: int


def with_edits_kept(old: Schedule, edited: Schedule, new: Schedule, *, new_start: bool = False) -> Merged:
    """The new reading with the user's edits. Raises InputError if the two contradict each other.

    `new_start` says that the user chose the new reading's first day, which overrules one they set before.
    """
    if edited == old:
        return Merged(new, [])
    settings = {
        field.name: getattr(edited, field.name)
        for field in fields(Schedule)
        if field.name not in _NOT_SETTINGS and getattr(edited, field.name) != getattr(old, field.name)
    }
    if new_start:
        settings.pop("start", None)
    frame = replace(new, tasks=(), **settings)
    versions = _versions(old, edited, new)
    tasks = _merged_tasks(versions, old, edited, new)
    periods = _merged_periods(old, edited, new, frame)
    if edited.start == new.start:
        merged = replace(frame, periods=periods, tasks=tasks)
    else:
        # The tasks count their periods from different first days, so their exact days decide.
        merged = replace(frame, start=None, periods=periods, tasks=tasks).with_start(frame.start)
    merged = _long_enough(merged, edited)
    if merged.group_hours is not None:
        merged = with_estimated_hours(merged, merged.group_hours)
    return Merged(merged, list(_warnings(versions, edited, merged)))


def _versions(old: Schedule, edited: Schedule, new: Schedule) -> list[_Versions]:
    """The tasks of the merged schedule: in the user's order if they have changed it, or else in the new."""
    old_of_edited = _recognised(edited.tasks, old.tasks)
    new_of_old = _recognised(old.tasks, new.tasks)
    in_edited = []
    for number, task in enumerate(edited.tasks, 1):
        in_old = old_of_edited.get(number, 0)
        in_new = new_of_old.get(in_old, 0)
        if in_new or not in_old or _changes(old.tasks[in_old - 1], task):
            in_edited.append(_Versions(in_old, number, in_new))
    known = set(new_of_old.values())
    arrivals = [_Versions(0, 0, number) for number in range(1, len(new.tasks) + 1) if number not in known]

    old_numbers = [each.old for each in in_edited if each.old]
    if old_numbers != sorted(old_numbers):
        return in_edited + arrivals
    # A task that the new reading lacks stays under the one that was above it.
    places = {each: (each.new, 0) for each in arrivals}
    above = 0
    for each in in_edited:
        above = each.new or above
        places[each] = (above, each.edited)
    return sorted(places, key=places.__getitem__)


def _recognised(tasks: Sequence[Task], others: Sequence[Task]) -> dict[int, int]:
    """For the number of each task that is among the others, its number there."""
    pairs: dict[int, int] = {}
    for likeness in _LIKENESSES:
        taken = set(pairs.values())
        candidates = defaultdict[Hashable, deque[int]](deque)
        for number, other in enumerate(others, 1):
            if number not in taken:
                candidates[likeness(other)].append(number)
        candidates.pop(None, None)
        for number, task in enumerate(tasks, 1):
            if number not in pairs and candidates.get(likeness(task)):
                pairs[number] = candidates[likeness(task)].popleft()
    return pairs


def _changes(old: _Part, edited: _Part) -> dict[str, Any]:
    """The fields that the user has set, but for a task's links."""
    if old == edited:
        return {}
    names = {
        field.name
        for field in fields(old)
        if field.name not in _LINKS and getattr(old, field.name) != getattr(edited, field.name)
    }
    if isinstance(edited, Task):
        # These follow from the hours of a module and from the first day, which are merged as settings.
        if edited.estimated:
            names.discard("hours")
        if edited.due_on:
            names.discard("due")
        if edited.opens_on:
            names.discard("opens")
    for joint in _JOINT_FIELDS:
        if not names.isdisjoint(joint):
            names.update(joint)
    return {name: getattr(edited, name) for name in names}


def _merged_tasks(
    versions: list[_Versions], old: Schedule, edited: Schedule, new: Schedule
) -> tuple[Task, ...]:
    """The tasks with their links, each below its prerequisites."""
    links = {name: _merged_links(name, versions, (old, edited, new)) for name in _LINKS}
    order = _below_prerequisites([set().union(*both) for both in zip(*links.values(), strict=True)])
    numbers = {index: number for number, index in enumerate(order, 1)}
    tasks = []
    for index in order:
        each = versions[index]
        changes: dict[str, Any] = {
            name: tuple(sorted(numbers[earlier] for earlier in links[name][index])) for name in _LINKS
        }
        if each.new and each.edited:
            changes |= _changes(old.tasks[each.old - 1], edited.tasks[each.edited - 1])
        task = new.tasks[each.new - 1] if each.new else edited.tasks[each.edited - 1]
        # Making a task checks all its fields, which adds up in a long list.
        if any(getattr(task, name) != value for name, value in changes.items()):
            task = replace(task, **changes)
        tasks.append(task)
    return tuple(tasks)


def _merged_links(name: str, versions: list[_Versions], schedules: Sequence[Schedule]) -> list[set[int]]:
    """For each task, the indices in `versions` of those that this field of it names."""

    def links_in(side: int) -> list[set[int]]:
        indices = {each[side]: index for index, each in enumerate(versions)}
        named = [(), *(getattr(task, name) for task in schedules[side].tasks)]
        return [{indices[number] for number in named[each[side]] if number in indices} for each in versions]

    merged = []
    for old, edited, new in zip(*map(links_in, range(len(schedules))), strict=True):
        added = edited - old
        removed = old - edited
        merged.append((new | added) - removed)
    return merged


def _below_prerequisites(prerequisites: list[set[int]]) -> list[int]:
    """The indices in order, except that each comes after its prerequisites."""
    sorter = TopologicalSorter(dict(enumerate(prerequisites)))
    try:
        sorter.prepare()
    except CycleError:
        raise InputError("your prerequisites and those of the file would form a circle") from None
    ready: list[int] = []
    order = []
    while sorter.is_active():
        for index in sorter.get_ready():
            heapq.heappush(ready, index)
        order.append(heapq.heappop(ready))
        sorter.done(order[-1])
    return order


def _merged_periods(old: Schedule, edited: Schedule, new: Schedule, frame: Schedule) -> tuple[Period, ...]:
    """The periods from the first day of `frame`. What the user has set for one stays with its days."""
    count = len(new.periods)
    if len(edited.periods) != len(old.periods):
        count = len(edited.periods) + _periods_before(edited, frame)
    periods = _periods_by_number(new, frame)
    as_read = _periods_by_number(old, frame)
    for number, period in _periods_by_number(edited, frame).items():
        changes = _changes(as_read.get(number, Period()), period)
        if not changes:
            continue
        if number < 1:
            which = words.period(edited, number - _periods_before(edited, frame))
            raise InputError(f"what you set for {which} would fall before the first day")
        periods[number] = replace(periods.get(number, Period()), **changes)
        count = max(count, number)
    return tuple(periods.get(number, Period()) for number in range(1, max(count, 1) + 1))


def _periods_by_number(schedule: Schedule, frame: Schedule) -> dict[int, Period]:
    """The schedule's periods, by the numbers that they have in `frame`."""
    return dict(enumerate(schedule.periods, 1 + _periods_before(schedule, frame)))


def _periods_before(schedule: Schedule, frame: Schedule) -> int:
    """How many periods of `frame` come before the schedule's first. It is negative if that is earlier."""
    if schedule.start is None or frame.start is None:
        return 0
    return round((schedule.start - frame.start).days / frame.period_days)


def _long_enough(merged: Schedule, edited: Schedule) -> Schedule:
    """With enough periods for every due date, unless the user had let some fall after the end."""
    if any(due.period > len(edited.periods) for due in edited.due_dates):
        return merged
    needed = max((due.period for due in merged.due_dates), default=0)
    return merged.with_periods(max(needed, len(merged.periods)))


def _warnings(versions: list[_Versions], edited: Schedule, merged: Schedule) -> Iterator[str]:
    orphans = [each.edited for each in versions if each.old and not each.new]
    if orphans:
        count = words.counted(len(orphans), "task")
        example = quote(edited.task_name(orphans[0]))
        yield f"This reading lacks {count} that you changed, such as {example}; your version stays."
    gone = [group for group in merged.left_out if group not in merged.groups]
    if gone:
        yield f"This reading has no module {quote(gone[0])}, which you had left out, so its tasks count."
