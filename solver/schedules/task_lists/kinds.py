"""What may be done to a task in free order, until the designer says: exams stay put, and long tasks split."""

from dataclasses import replace

from solver.formats.meaning.assessment_words import names_exam
from solver.formats.meaning.units import SECONDS
from solver.schedules.model import Task

_LONG_TASK_HOURS = 15


def is_exam(task: Task) -> bool:
    """Whether the task's kind or name calls it an exam or a test."""
    return names_exam(task.kind) or names_exam(task.name)


def with_free_defaults(task: Task, unit: str = "hours") -> Task:
    """The task with the defaults of the free order: an exam is locked, and other long work may be split.

    `unit` is the schedule's.
    """
    if is_exam(task):
        return replace(task, locked=True)
    seconds = task.hours * SECONDS.get(unit, SECONDS["hours"])
    return replace(task, splits=task.splits or seconds >= _LONG_TASK_HOURS * SECONDS["hours"])
