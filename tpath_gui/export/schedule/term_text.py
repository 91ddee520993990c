"""What the page of a term says: the finding, each change, and what is assumed. No Qt."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.runtime import worker
from solver.schedules import Schedule, spread, words
from solver.schedules.assessed_hours import how_estimated
from solver.schedules.model import PartDue
from tpath_gui.picture.schedule.rows import TaskOrGroup
from tpath_gui.picture.schedule.scene import ScheduleScene

_MOST_NAMED = 6
"""A longer list of periods or modules ends in a count."""


class ChangeLine(NamedTuple):
    """One change, as the cells of its row. `old` and `new` are days, or periods if there are no dates."""

    task: int
    is_milestone: bool
    what: str
    old: str
    new: str
    without: str


def finding(before: ScheduleScene, after: ScheduleScene, changes: int) -> str:
    """What the changes do to the peak, and whether the limit is kept."""
    schedule = after.schedule
    old = before.spread.peak
    new = after.spread.peak
    if new is None or not schedule.hours:
        return words.verdict(schedule, after.spread)
    heaviest = f"the heaviest {schedule.period_name}"
    peak = words.effort(schedule, new)
    if not changes:
        effect = f"As the dates stand, {heaviest} has {peak}."
    else:
        if old is None:
            result = f"the schedule can be kept, and {heaviest} has {peak}"
        elif new == old:
            result = f"{heaviest} stays at {peak}"
        else:
            way = "falls" if new < old else "rises"
            result = f"{heaviest} {way} from {words.figure(old)} to {peak}"
        effect = f"With {words.counted(changes, 'change')}, {result}."
    return f"{effect} {_about_limit(after)}".strip()


def change_lines(before: Schedule, after: Schedule) -> list[ChangeLine]:
    """Every difference between the dates of the tasks that are taken, in the order of the list."""
    lines: list[ChangeLine] = []
    for number, task in enumerate(after.tasks, 1):
        if after.takes(task) and task.dates != before.tasks[number - 1].dates:
            lines += _move_lines(before, after, number)
            lines += _milestone_lines(before, after, number)
            worker.report(number / (len(after.tasks) + 1))
    return lines


def about_lanes(schedule: Schedule, rows: Sequence[TaskOrGroup]) -> str:
    """How to read the heat map, and which tasks have lanes if not all do."""
    tasks = [row for row in rows if isinstance(row, int)]
    sentences = []
    if len(tasks) < len(rows):
        sentences.append(f"A module's row has its work in each {schedule.period_name}: the darker, the more.")
    if 0 < len(tasks) < sum(map(schedule.takes, schedule.tasks)):
        sentences.append("Only the tasks that change have rows.")
    return " ".join(sentences)


def assumptions(sides: Sequence[ScheduleScene]) -> str:
    """Whom the figures are for, how the hours were found, what is left out, and what the model assumes."""
    schedule = sides[-1].schedule
    sentences = [_whose_work(sides), words.BETA, how_estimated(schedule)]
    left_out = [
        words.isolated(group or "no module") for group in schedule.groups if group in schedule.left_out
    ]
    if left_out:
        sentences.append(f"Not counted: {_listed(left_out)}.")
    sentences.append(words.caveat(schedule))
    sentences += dict.fromkeys(words.coarseness(schedule, side.spread) for side in sides)
    return " ".join(filter(None, sentences))


def _about_limit(scene: ScheduleScene) -> str:
    schedule = scene.schedule
    if schedule.limit is None:
        return ""
    limit = f"The limit of {words.effort(schedule, schedule.limit)}"
    above = scene.periods_above(schedule.limit)
    if not above:
        return f"{limit} is kept."
    name = schedule.period_name if len(above) == 1 else f"{schedule.period_name}s"
    return f"{limit} is exceeded in {name} {_listed([str(period) for period in above])}."


def _whose_work(sides: Sequence[ScheduleScene]) -> str:
    lowest, highest = map(words.figure, sides[-1].schedule.beta_range)
    if lowest == highest:
        return f"The figures are for a student with β = {lowest}."
    text = f"The figures cover every student with β from {lowest} to {highest}"
    betas = [words.figure(side.person.beta) for side in sides if side.has_work]
    if not betas:
        return f"{text}."
    drawn = betas[0] if len(set(betas)) == 1 else f"{betas[0]} before and {betas[1]} after"
    return f"{text}, and the one who fares worst is drawn (β = {drawn})."


def _move_lines(before: Schedule, after: Schedule, number: int) -> Iterator[ChangeLine]:
    old = before.tasks[number - 1]
    new = after.tasks[number - 1]
    if (old.due, old.due_on) == (new.due, new.due_on):
        return
    if old.due is None:
        what = "Set a due date"
    elif new.due is None:
        what = "Drop the due date"
    elif old.due == new.due:
        what = f"Move within the {after.period_name}"
    else:
        way = "earlier" if new.due < old.due else "later"
        what = f"Move {words.counted(abs(new.due - old.due), after.period_name)} {way}"
    undone = after.with_task(number, due=old.due, due_on=old.due_on)
    days = (_when(before, number, old.due), _when(after, number, new.due))
    yield ChangeLine(number, False, what, *days, _outcome(undone))


def _milestone_lines(before: Schedule, after: Schedule, number: int) -> Iterator[ChangeLine]:
    """Milestones that ask for the same hours are the same one, moved."""
    task = after.tasks[number - 1]
    old = {part.hours: part.period for part in before.tasks[number - 1].milestones}
    new = {part.hours: part.period for part in task.milestones}
    for hours in sorted(old.keys() | new.keys()):
        if old.get(hours) == new.get(hours):
            continue
        parts = [part for part in task.milestones if part.hours != hours]
        if hours in old:
            parts.append(PartDue(old[hours], hours))
        undone = after.with_task(number, milestones=parts)
        what = f"Milestone: {words.figure(hours)} of {words.effort(after, task.hours)}"
        days = (_when(before, number, old.get(hours)), _when(after, number, new.get(hours)))
        yield ChangeLine(number, True, what, *days, _outcome(undone))


def _when(schedule: Schedule, number: int, period: int | None) -> str:
    return "none" if period is None else words.when_due(schedule, number, period)


def _outcome(schedule: Schedule) -> str:
    worst = spread(schedule).worst
    if worst.peak is None or worst.peak_period is None:
        return "nobody could keep the schedule"
    return words.load(schedule, worst.peak, worst.peak_period)


def _listed(names: list[str]) -> str:
    """Such as "3, 8 and 9"."""
    if len(names) > _MOST_NAMED:
        names = [*names[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1} more"]
    if len(names) == 1:
        return names[0]
    return f"{', '.join(names[:-1])} and {names[-1]}"
