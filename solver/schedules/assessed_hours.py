"""Hours for the tasks that have none, from one number: how many hours of assessed work a module is."""

from collections import Counter, defaultdict
from dataclasses import replace
from fractions import Fraction

from solver.model.numbers import Number, simplest
from solver.schedules import words
from solver.schedules.model import Schedule, Task, amount

_USUAL_GROUP_HOURS = 60
_HOURS_FOR_A_UK_CREDIT = 4
"""A UK credit stands for 10 hours of all study. That 4 of them go to assessed work is only a first guess."""
_LEAST_UK_CREDITS = 10
"""A module with fewer is counted in larger credits, such as ECTS, and is taken to be of the usual size."""
_ROUND_STEPS = (1, Fraction(1, 2), Fraction(1, 4))
_ROUNDING_ERROR = Fraction(1, 20)


def usual_credits(schedule: Schedule) -> Number | None:
    """The credits that most modules have, which is the size of module that `group_hours` is for."""
    by_group = {task.group: task.credits for task in schedule.tasks if task.credits}
    counts = Counter(by_group.values())
    return min(counts, key=lambda credits: (-counts[credits], credits), default=None)


def suggested_group_hours(schedule: Schedule) -> Number:
    """A guess at the hours of assessed work in a module, to stand until the designer answers."""
    credits = usual_credits(schedule)
    if credits is None or credits < _LEAST_UK_CREDITS:
        return _USUAL_GROUP_HOURS
    return simplest(credits * _HOURS_FOR_A_UK_CREDIT)


def with_estimated_hours(schedule: Schedule, group_hours: object) -> Schedule:
    """With new hours for every `estimated` task. Hours that were given or typed stay.

    A module's hours are in proportion to its credits, and are shared out by each task's share of the mark.
    """
    hours = amount(group_hours, "the hours of a module")
    groups: dict[str, list[int]] = defaultdict(list)
    for index, task in enumerate(schedule.tasks):
        groups[task.group].append(index)
    usual = usual_credits(schedule)
    exact: dict[int, Fraction] = {}
    for indices in groups.values():
        members = [schedule.tasks[index] for index in indices]
        credits = next((task.credits for task in members if task.credits), None)
        size = Fraction(credits) / usual if credits and usual else 1
        for index, task, part in zip(indices, members, _parts(members), strict=True):
            if task.estimated:
                exact[index] = hours * size * part

    step = _rounding_step(list(exact.values()))
    tasks = list(schedule.tasks)
    for index, estimate in exact.items():
        tasks[index] = replace(tasks[index], hours=_rounded(estimate, step))
    return replace(schedule, tasks=tuple(tasks), group_hours=hours)


def how_estimated(schedule: Schedule) -> str:
    """A sentence on which hours are estimates and how they were made. Empty if none is."""
    estimated = [task for task in schedule.tasks if task.estimated and schedule.takes(task)]
    if not estimated:
        return ""
    which = f"The hours of {words.counted(len(estimated), 'task')} are estimates"
    if schedule.group_hours is None:
        return f"{which}."
    credits = usual_credits(schedule)
    module = "a module" if credits is None else f"a module of {words.figure(credits)} credits"
    how = "by weight" if any(task.share for task in estimated) else "equally"
    hours = words.effort(schedule, schedule.group_hours)
    return f"{which}: {hours} of assessed work for {module}, shared out {how}."


def _parts(tasks: list[Task]) -> list[Fraction]:
    """Each task's part of its module. One with no share gets what is left of 100%, or else the mean share."""
    shares = [task.share for task in tasks if task.share is not None]
    if not any(shares):
        return [Fraction(1, len(tasks))] * len(tasks)
    default = Fraction(sum(shares), len(shares))
    if sum(shares) < 100 and len(shares) < len(tasks):
        default = Fraction(100 - sum(shares), len(tasks) - len(shares))
    weights = [default if task.share is None else Fraction(task.share) for task in tasks]
    return [weight / sum(weights) for weight in weights]


def _rounding_step(estimates: list[Fraction]) -> Number:
    """The largest round step that keeps the estimates in proportion. A finer one would feign precision."""
    for step in _ROUND_STEPS:
        if all(abs(_rounded(hours, step) - hours) <= hours * _ROUNDING_ERROR for hours in estimates):
            break
    return step


def _rounded(hours: Fraction, step: Number) -> Number:
    """To the nearest step, but some work never becomes none."""
    if not hours:
        return 0
    return simplest(max(1, round(hours / step)) * step)
