"""Taking tasks from one schedule to another without losing their prerequisites.

The tasks travel in a *source* schedule with their *neighbours*: the tasks that they need, and those that need
them. Neighbours are not pasted. They are looked for by module and name, so that the links can be made again.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from solver.schedules import Schedule, Task

_NEIGHBOUR = "tpath-neighbour"
"""The extra field that marks a neighbour in the source."""


class JoinedTasks(NamedTuple):
    """A schedule with a source's `tasks` in it. Those that are `unlinked` have lost a prerequisite."""

    schedule: Schedule
    tasks: list[int]
    unlinked: list[int]


def with_neighbours(schedule: Schedule, tasks: Sequence[int]) -> Schedule:
    """The source for these tasks. Of a neighbour it has only the name, the module and the links to them."""
    chosen = set(tasks)
    needed = {earlier for number in chosen for earlier in schedule.tasks[number - 1].prerequisites}
    same_numbers = {number: number for number in chosen}
    marked = list(schedule.tasks)
    kept = []
    for number, task in enumerate(schedule.tasks, 1):
        if number in chosen:
            kept.append(number)
        elif number in needed or not chosen.isdisjoint(task.prerequisites):
            kept.append(number)
            neighbour = Task(task.name, group=task.group, extra={_NEIGHBOUR: True})
            marked[number - 1] = _with_links_of(neighbour, _renumbered(task, same_numbers))
    return replace(schedule, tasks=tuple(marked)).rearranged(kept)


def with_tasks_of(schedule: Schedule, source: Schedule, below: int) -> JoinedTasks:
    """The schedule with the source's tasks below that task, or as near to it as their links allow."""
    pasted = [number for number, task in enumerate(source.tasks, 1) if _NEIGHBOUR not in task.extra]
    found = _neighbours_in(schedule, source)
    dependants = _dependants_to_relink(schedule, source, found)
    above = _tasks_above(source, pasted, found, dependants, below)

    # The new numbers, by the number in the source and by that in the schedule.
    from_source = {number: above[number] + place for place, number in enumerate(pasted, 1)}
    taken = set(from_source.values())
    free_rows = (row for row in range(1, len(schedule.tasks) + len(pasted) + 1) if row not in taken)
    from_schedule = dict(enumerate(free_rows, 1))
    from_source |= {number: from_schedule[match] for number, match in found.items()}

    tasks = {row: _renumbered(schedule.tasks[old - 1], from_schedule) for old, row in from_schedule.items()}
    used_uids = {task.uid for task in schedule.tasks}
    unlinked = []
    for number in pasted:
        task = source.tasks[number - 1]
        if task.uid in used_uids:
            task = replace(task, uid="")  # A copy is an event of its own in a calendar.
        tasks[from_source[number]] = _renumbered(task, from_source)
        if any(earlier not in from_source for earlier in task.prerequisites):
            unlinked.append(from_source[number])
    for dependant, needed in dependants.items():
        row = from_source[dependant]
        still_above = {number: from_source[number] for number in needed if from_source[number] < row}
        tasks[row] = _with_links_of(tasks[row], _renumbered(source.tasks[dependant - 1], still_above))
        if len(still_above) < len(needed):
            unlinked.append(row)

    joined = replace(schedule, tasks=tuple(tasks[row] for row in sorted(tasks)))
    return JoinedTasks(joined, sorted(taken), unlinked)


def _neighbours_in(schedule: Schedule, source: Schedule) -> dict[int, int]:
    """For each neighbour that the schedule has, its number there. Namesakes are matched in their order."""
    unmatched: dict[tuple[str, str], list[int]] = {}
    for number, task in enumerate(schedule.tasks, 1):
        unmatched.setdefault((task.group, task.name), []).append(number)
    found = {}
    for number, task in enumerate(source.tasks, 1):
        namesakes = unmatched.get((task.group, task.name))
        if _NEIGHBOUR in task.extra and namesakes:
            found[number] = namesakes.pop(0)
    return found


def _dependants_to_relink(
    schedule: Schedule, source: Schedule, found: dict[int, int]
) -> dict[int, list[int]]:
    """For each neighbour, the pasted tasks that it needed and has lost, as it does when they are cut."""
    dependants: dict[int, list[int]] = {}
    for number, match in found.items():
        present = [schedule.tasks[earlier - 1] for earlier in schedule.tasks[match - 1].prerequisites]
        still_needs = {(task.group, task.name) for task in present}
        for earlier in source.tasks[number - 1].prerequisites:
            task = source.tasks[earlier - 1]
            if _NEIGHBOUR not in task.extra and (task.group, task.name) not in still_needs:
                dependants.setdefault(number, []).append(earlier)
    return dependants


def _tasks_above(
    source: Schedule, pasted: list[int], found: dict[int, int], dependants: dict[int, list[int]], wanted: int
) -> dict[int, int]:
    """For each pasted task, how many of the schedule's own stand above it.

    That is as near to `wanted` as keeps it above what needs it and, before all, below what it needs.
    """
    above = dict.fromkeys(pasted, wanted)
    for dependant, needed in dependants.items():
        for number in needed:
            above[number] = min(above[number], found[dependant] - 1)
    # The pasted tasks keep their order among themselves, and so their links to each other.
    for later, earlier in pairwise(reversed(pasted)):
        above[earlier] = min(above[earlier], above[later])
    fewest = 0
    for number in pasted:
        needed_here = [found[n] for n in source.tasks[number - 1].prerequisites if n in found]
        fewest = max(fewest, above[number], *needed_here)
        above[number] = fewest
    return above


def _renumbered(task: Task, numbers: dict[int, int]) -> Task:
    """The task with the new numbers of its prerequisites. Those that have none are dropped."""
    if not task.prerequisites:
        return task
    after = tuple(numbers[earlier] for earlier in task.after if earlier in numbers)
    waits_for = tuple(numbers[earlier] for earlier in task.waits_for if earlier in numbers)
    return replace(task, after=after, waits_for=waits_for)


def _with_links_of(task: Task, other: Task) -> Task:
    """The task with the other's prerequisites beside its own."""
    after = sorted({*task.after, *other.after})
    waits_for = sorted({*task.waits_for, *other.waits_for})
    return replace(task, after=tuple(after), waits_for=tuple(waits_for))
