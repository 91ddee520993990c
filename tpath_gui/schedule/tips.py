"""The tooltips of the timeline and of the chart under it. No Qt."""

from solver.schedules import words
from tpath_gui.picture.schedule.scene import ScheduleFrame, ScheduleScene


def lane_tip(frame: ScheduleFrame, task: int) -> str:
    """A task's deadline, when it is planned and done, and how to change the deadline."""
    schedule = frame.schedule
    due = schedule.tasks[task - 1].due
    if due:
        heading = words.deadline(schedule, (task, due))
        hint = "Drag the diamond to move the deadline, or double-click it to remove it."
    else:
        heading = schedule.task_name(task)
        hint = "Double-click to set a deadline."
    lines = [heading]
    for title, hours_by_period in (("Planned", frame.planned[task - 1]), ("Done", frame.done[task - 1])):
        if hours_by_period:
            first = words.period(schedule, min(hours_by_period))
            last = words.period(schedule, max(hours_by_period))
            lines.append(f"{title}: {_span(first, last)}")
    return "\n".join([*lines, hint])


def period_tip(scene: ScheduleScene, period: int) -> str:
    """A period's days and hours, and how to change it."""
    schedule = scene.schedule
    person = scene.person
    spread = scene.spread
    index = period - 1
    heading = words.sentence(words.period(schedule, period))
    days = schedule.days(period)
    if days:
        heading += f", {_span(*map(words.day, days))}"
    lines = [heading]
    if schedule.periods[index].closed:
        lines.append("A break")
    elif index < len(person.work):
        lines.append(f"Planned: {words.effort(schedule, person.ideal[index])}")
        lines.append(
            f"Done with β = {words.figure(person.beta)}: {words.effort(schedule, person.work[index])}"
        )
    if index < len(spread.most) and spread.least[index] < spread.most[index]:
        least = words.figure(spread.least[index])
        lines.append(f"Anyone: {least} to {words.effort(schedule, spread.most[index])}")
    busy = schedule.periods[index].busy
    if busy:
        lines.append(f"Other commitments: {words.effort(schedule, busy)}")
    return "\n".join([*lines, "Click to make it a break, or to add other commitments."])


def _span(first: str, last: str) -> str:
    return first if first == last else f"{first} to {last}"
