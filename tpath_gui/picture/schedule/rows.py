"""The rows of a schedule's table and picture, from top to bottom. No Qt."""

from collections.abc import Collection, Iterable

from solver.schedules import Schedule

TaskOrGroup = int | str
"""What a row shows: the task of this number, or the group of this name."""


def has_groups(schedule: Schedule) -> bool:
    """Whether any task belongs to a group."""
    return any(schedule.groups)


def is_nested(schedule: Schedule) -> bool:
    """Whether tasks stand under their groups. In fixed order they cannot, since their order has a meaning."""
    return schedule.order == "free" and has_groups(schedule)


def group_name(group: str) -> str:
    """What a group's row is called."""
    return group or "No module"


def tasks_by_group(schedule: Schedule) -> dict[str, list[int]]:
    """The numbers of each group's tasks."""
    members: dict[str, list[int]] = {group: [] for group in schedule.groups}
    for number, task in enumerate(schedule.tasks, 1):
        members[task.group].append(number)
    return members


def all_rows(schedule: Schedule, folded: Collection[str] = ()) -> list[TaskOrGroup]:
    """Each group above its tasks, unless it is folded. In fixed order, the groups and then the whole list."""
    rows: list[TaskOrGroup] = []
    if is_nested(schedule):
        for group, tasks in tasks_by_group(schedule).items():
            rows.append(group)
            if group not in folded:
                rows += tasks
        return rows
    if has_groups(schedule):
        rows += schedule.groups
    return [*rows, *range(1, len(schedule.tasks) + 1)]


def group_of(schedule: Schedule, row: TaskOrGroup) -> str:
    """The group that a row shows, or that its task belongs to."""
    return row if isinstance(row, str) else schedule.tasks[row - 1].group


def taken_rows(schedule: Schedule) -> list[TaskOrGroup]:
    """The rows of the groups that the student takes."""
    return [row for row in all_rows(schedule) if group_of(schedule, row) not in schedule.left_out]


def stretches(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """The first and last of each stretch of successive numbers, such as rows or periods."""
    found: list[tuple[int, int]] = []
    for number in numbers:
        first = number
        if found and found[-1][1] == number - 1:
            first, _ = found.pop()
        found.append((first, number))
    return found
