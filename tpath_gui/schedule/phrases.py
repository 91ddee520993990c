"""Short lists of tasks and periods, for the notices that say what an edit did."""

from collections.abc import Sequence

from solver.schedules import Schedule, words

_MOST_NAMED = 3


def task_names(schedule: Schedule, tasks: Sequence[int]) -> str:
    """Such as "Essay, Quiz, Exam and 4 more"."""
    return _listed([words.task(schedule, task) for task in tasks[:_MOST_NAMED]], len(tasks))


def period_names(schedule: Schedule, periods: Sequence[int]) -> str:
    """Such as "week 6 and Spring break"."""
    return _listed([words.period(schedule, period) for period in periods[:_MOST_NAMED]], len(periods))


def _listed(names: list[str], total: int) -> str:
    if total > len(names):
        names = [*names, f"{total - len(names):,} more"]
    if len(names) == 1:
        return names[0]
    return f"{', '.join(names[:-1])} and {names[-1]}"
