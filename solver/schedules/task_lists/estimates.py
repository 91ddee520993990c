"""Hours for the tasks of a list that gives none, and the note that says how they were made."""

from dataclasses import replace

from solver.formats.choices import NO_COLUMN, Report, ScheduleChoices, listing, some
from solver.formats.tables.tasks import TaskList
from solver.schedules.assessed_hours import how_estimated, suggested_group_hours, with_estimated_hours
from solver.schedules.model import Schedule


def with_hours(
    schedule: Schedule,
    kept: int,
    listed: TaskList,
    choices: ScheduleChoices,
    report: Report,
    *,
    in_window: bool,
) -> Schedule:
    """With hours for the tasks of a list with no effort. The first `kept` tasks were there before those."""
    new = schedule.tasks[kept:]
    counts_one_each = listed.courses or _counts_one_each(schedule, kept, choices, in_window)
    if not listed.courses and not (kept and counts_one_each):
        estimated = (replace(task, estimated=True) for task in new)
        schedule = replace(schedule, tasks=(*schedule.tasks[:kept], *estimated))
    if counts_one_each:
        report.note("no column gives the effort, so each task counts 1", "weight", kind="no-effort")
        return schedule
    group_hours = choices.module_hours
    if group_hours is None:
        group_hours = schedule.group_hours or suggested_group_hours(schedule)
    schedule = with_estimated_hours(schedule, group_hours)
    report.chosen["module_hours"] = schedule.group_hours
    how = how_estimated(schedule).removesuffix(".")
    report.note(how[0].lower() + how[1:], "module_hours", kind="no-effort")
    if unmarked := [task.name for task in schedule.tasks[kept:] if not task.hours]:
        have = some(
            len(unmarked), "task has no share of the mark, and", "tasks have no share of the mark, and"
        )
        report.note(f"{have} so no hours: {listing(unmarked, 4)}")
    return schedule


def _counts_one_each(schedule: Schedule, kept: int, choices: ScheduleChoices, in_window: bool) -> bool:
    """Whether the tasks are only counted, as those of a plain list are on the command line."""
    new = schedule.tasks[kept:]
    if schedule.unit != "hours":
        return True
    if choices.module_hours is not None or in_window:
        return False
    if choices.weight == NO_COLUMN:
        return True
    is_plain = schedule.order == "fixed" or kept > 0
    return is_plain and not any(task.share for task in new)
