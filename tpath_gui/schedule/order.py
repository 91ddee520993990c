"""Changing between the fixed and the free order, each of which has rules that the other cannot hold."""

from collections.abc import Callable
from dataclasses import replace

from solver.model.numbers import format_number
from solver.schedules import Schedule, Task
from solver.schedules.model import Order
from solver.schedules.task_lists import with_free_defaults
from tpath_gui.notices import Notice
from tpath_gui.schedule.length import steps_done
from tpath_gui.schedule.phrases import task_names
from tpath_gui.schedule.planner import Planner

ORDER_CAPTIONS: dict[Order, str] = {"fixed": "One by one", "free": "Side by side"}
ORDER_MEANINGS: dict[Order, str] = {
    "fixed": "Fixed order: tasks are done one after another, as listed, like the chapters of a thesis.",
    "free": "Free order: students work on whatever is due first, as in a term with several modules.",
}


def ask_for_order(planner: Planner, order: Order) -> None:
    """Change the order as one undo step. If that would convert or drop anything, ask first."""
    if order == planner.schedule.order:
        return
    losses = order_losses(planner.schedule, order)
    if not losses:
        _change_order(planner, order)
        return

    def agree() -> None:
        # The schedule may have been edited while the question stood.
        if order_losses(planner.schedule, order) == losses:
            _change_order(planner, order)
        else:
            ask_for_order(planner, order)

    question = "\n".join(
        [
            f"{ORDER_CAPTIONS[order]} ({order} order), some rules change:",
            *(f"•  {loss}" for loss in losses),
        ]
    )
    offers = ((f"Use {order.title()} Order", agree), ("Cancel", lambda: None))
    planner.noticed.emit(Notice(question, "warning", offers))


def with_order(schedule: Schedule, order: Order) -> Schedule:
    """The schedule in this order, with the conversions that `order_losses` names."""
    if order == schedule.order:
        return schedule
    if order == "fixed":
        return replace(schedule, order=order, tasks=tuple(map(_without_milestones, schedule.tasks)))
    return replace(schedule, order=order, tasks=tuple(map(_in_free_order, schedule.tasks)), reward=None)


def order_losses(schedule: Schedule, order: Order) -> list[str]:
    """A sentence for each kind of thing that this order would convert or drop."""
    if order == schedule.order:
        return []
    period = schedule.period_name
    rules: list[tuple[Callable[[Task], object], str]]
    if order == "fixed":
        rules = [(lambda task: task.milestones, "Milestones are dropped")]
    else:
        rules = [
            (_opens_when_due, f"Kept within one {period} by opening when due"),
            (_loses_whole, f"No longer done within one {period}"),
            (lambda task: task.waits_for, f"No longer waits until the {period} after its prerequisite"),
        ]
    losses = []
    for applies, effect in rules:
        tasks = [number for number, task in enumerate(schedule.tasks, 1) if applies(task)]
        if tasks:
            losses.append(f"{effect}: {task_names(schedule, tasks)}.")
    if schedule.reward is not None:
        losses.append(f"The reward of {format_number(schedule.reward)} is dropped, since nobody gives up.")
    return losses


def _change_order(planner: Planner, order: Order) -> None:
    converted = with_order(planner.schedule, order)
    changed = converted
    if order == "free" and not _has_been_free(planner):
        tasks = (with_free_defaults(task, converted.unit) for task in converted.tasks)
        changed = replace(converted, tasks=tuple(tasks))
    planner.document.edit(f"Use {order.title()} Order", changed)
    planner.noticed.emit(Notice("\n".join([ORDER_MEANINGS[order], *_defaults_given(converted, changed)])))


def _has_been_free(planner: Planner) -> bool:
    """Whether the designer has already had the chance to choose what is locked and what splits."""
    if any(task.splits for task in planner.schedule.tasks):
        return True
    return any(step.other.order == "free" for step in steps_done(planner))


def _defaults_given(old: Schedule, new: Schedule) -> list[str]:
    """Sentences on the tasks that have become locked, or may now be split."""
    pairs = list(enumerate(zip(old.tasks, new.tasks, strict=True), 1))
    locked = [number for number, (before, after) in pairs if after.locked != before.locked]
    splitting = [number for number, (before, after) in pairs if after.splits != before.splits]
    sentences = []
    if locked:
        sentences.append(f"Exams and tests are locked: {task_names(new, locked)}.")
    if splitting:
        sentences.append(f"Long tasks may get milestones: {task_names(new, splitting)}.")
    return sentences


def _opens_when_due(task: Task) -> bool:
    """Whether the task is whole, and the free order can keep it within one period by opening it late."""
    return task.whole and task.due is not None


def _loses_whole(task: Task) -> bool:
    return task.whole and task.due is None


def _in_free_order(task: Task) -> Task:
    if _opens_when_due(task) and task.due is not None and task.opens < task.due:
        task = replace(task, opens=task.due, opens_on=None)
    if task.whole or task.waits_for:
        task = replace(task, whole=False, waits_for=(), after=task.prerequisites)
    return task


def _without_milestones(task: Task) -> Task:
    """The task with no milestones, nor any among its first dates."""
    if task.milestones:
        task = replace(task, milestones=())
    if task.was is None:
        return task
    was = replace(task.was, milestones=())
    return replace(task, was=None if was == task.dates else was)
