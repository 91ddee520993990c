"""The answer to how many hours of assessed work a module is, as an edit."""

from dataclasses import replace

from solver import InputError
from solver.schedules import Schedule, Task
from solver.schedules.assessed_hours import with_estimated_hours
from solver.schedules.task_lists import with_free_defaults
from tpath_gui.schedule import edits


def with_module_hours(schedule: Schedule, text: str) -> Schedule:
    """The schedule with new estimates, from the typed hours of a module. Raises InputError.

    A task that becomes long may split, and one that becomes short may not, unless the user has decided.
    """
    module_hours = edits.typed_effort(text)
    if not module_hours:
        raise InputError("a module needs more than 0 hours")
    estimated = with_estimated_hours(schedule, module_hours)
    if schedule.order == "fixed":
        return estimated

    def splits_by_default(task: Task) -> bool:
        return with_free_defaults(replace(task, splits=False), schedule.unit).splits

    tasks = []
    for before, after in zip(schedule.tasks, estimated.tasks, strict=True):
        if before.hours != after.hours and before.splits == splits_by_default(before):
            after = replace(after, splits=splits_by_default(after))
        tasks.append(after)
    return replace(estimated, tasks=tuple(tasks))
