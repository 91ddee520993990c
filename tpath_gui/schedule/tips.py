"""The tooltips of the timeline and of the chart under it. No Qt."""

from solver.schedules import words
from tpath_gui.picture.schedule.rows import TaskOrGroup, group_name, group_of, has_groups
from tpath_gui.picture.schedule.scene import ScheduleFrame, ScheduleScene

_MOST_LISTED = 8


def lane_tip(frame: ScheduleFrame, row: TaskOrGroup, period: int) -> str:
    """What a lane shows, and how to change a task's dates."""
    text = row_tip(frame, row, period)
    if isinstance(row, str) or not frame.schedule.takes(frame.schedule.tasks[row - 1]):
        return text
    task = frame.schedule.tasks[row - 1]
    hint = "Double-click to set a deadline."
    if task.due:
        hint = "Drag the diamond to move the deadline, or double-click it to remove it."
    if task.milestones:
        hint += " A milestone's triangle works the same way."
    return f"{text}\n{hint}"


def row_tip(frame: ScheduleFrame, row: TaskOrGroup, period: int) -> str:
    """A module's hours in a period, or all about a task."""
    schedule = frame.schedule
    group = group_of(schedule, row)
    if group in schedule.left_out:
        return f"{group_name(group)}\nThe student does not take it."
    if isinstance(row, int):
        return _task_tip(frame, row)
    hours = frame.done_by_group[group].get(period, 0)
    return f"{group_name(group)}\n{words.load(schedule, hours, period)}"


def _task_tip(frame: ScheduleFrame, task: int) -> str:
    """A task's dates, and when it is planned and done."""
    schedule = frame.schedule
    own = schedule.tasks[task - 1]
    heading = words.task(schedule, task)
    if own.due:
        heading = words.deadline(schedule, (task, own.due))
    if own.due_on:
        heading += f", {words.weekday(own.due_on)}"
    lines = [heading]
    earlier_due = frame.earlier_task(task).due
    if earlier_due and earlier_due != own.due:
        lines.append(f"Was due: {words.when_due(schedule, task, earlier_due)}")
    if own.opens > 1:
        opens = words.weekday(own.opens_on) if own.opens_on else words.period(schedule, own.opens)
        lines.append(f"Opens: {opens}")
    for part in own.milestones:
        when = words.when_due(schedule, task, part.period)
        lines.append(f"Milestone: {words.effort(schedule, part.hours)} by {when}")
    for title, hours_by_period in (("Planned", frame.planned[task - 1]), ("Done", frame.done[task - 1])):
        if hours_by_period:
            first = words.period(schedule, min(hours_by_period))
            last = words.period(schedule, max(hours_by_period))
            lines.append(f"{title}: {_span(first, last)}")
    return "\n".join(lines)


def limit_tip(scene: ScheduleScene) -> str:
    """What the limit's line is, and how to draw or change it."""
    schedule = scene.schedule
    if schedule.limit is None:
        return "Click to draw a line at the most that you accept."
    above = words.counted(len(scene.periods_above(schedule.limit)), schedule.period_name)
    return (
        f"The most that you accept: {words.effort(schedule, schedule.limit)}, with {above} above it.\n"
        "Drag the line to change it, or double-click it to remove it."
    )


def period_tip(frame: ScheduleFrame, period: int) -> str:
    """A period's days and hours, what is due in it, and how to change it."""
    scene = frame.scene
    schedule = scene.schedule
    person = scene.person
    spread = scene.spread
    index = period - 1
    heading = words.sentence(words.period(schedule, period))
    days = schedule.days(period)
    if days:
        heading += f", {_span(*map(words.day, days))}"
    lines = [heading]
    if schedule.periods[index].no_deadlines:
        lines.append("No new deadlines")
    if schedule.periods[index].closed:
        lines.append("A break")
    elif index < len(person.work):
        lines.append(f"Planned: {words.effort(schedule, person.ideal[index])}")
        lines.append(
            f"Done with β = {words.figure(person.beta)}: {words.effort(schedule, person.work[index])}"
        )
    if has_groups(schedule):
        lines += _cut_short(_hours_of_groups(frame, period))
    if index < len(spread.most) and spread.least[index] < spread.most[index]:
        least = words.figure(spread.least[index])
        lines.append(f"Anyone: {least} to {words.effort(schedule, spread.most[index])}")
    busy = schedule.periods[index].busy
    if busy:
        lines.append(f"Other commitments: {words.effort(schedule, busy)}")
    if period in scene.periods_above(schedule.limit):
        lines.append("Above the limit")
    lines += _cut_short(_things_due(scene, period))
    return "\n".join([*lines, "Click to make it a break, or to add other commitments."])


def _hours_of_groups(frame: ScheduleFrame, period: int) -> list[str]:
    return [
        f"• {words.isolated(group_name(group))}: {words.figure(hours[period])}"
        for group, hours in frame.done_by_group.items()
        if period in hours
    ]


def _things_due(scene: ScheduleScene, period: int) -> list[str]:
    schedule = scene.schedule
    lines = []
    for number, task in enumerate(schedule.tasks, 1):
        if schedule.takes(task) and task.due == period:
            lines.append(f"Due: {words.task(schedule, number)}")
        if schedule.takes(task) and any(part.period == period for part in task.milestones):
            lines.append(f"Due: a part of {words.task(schedule, number)}")
    return lines


def _cut_short(lines: list[str]) -> list[str]:
    if len(lines) <= _MOST_LISTED + 1:
        return lines
    return [*lines[:_MOST_LISTED], f"and {len(lines) - _MOST_LISTED} more"]


def _span(first: str, last: str) -> str:
    return first if first == last else f"{first} to {last}"
