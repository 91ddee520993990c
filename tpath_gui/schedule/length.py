"""Changing the number of periods. What is cut off is named, and comes back when the number rises again."""

from collections.abc import Iterator
from dataclasses import replace

from solver.schedules import Period, Schedule, Task
from tpath_gui.document.history import UndoStep
from tpath_gui.notices import Notice
from tpath_gui.schedule.phrases import period_names, task_names
from tpath_gui.schedule.planner import Planner

_STEP = "Set Length"


def set_length(planner: Planner, count: int) -> None:
    """Give the schedule this many periods. Successive changes are one undo step."""
    known = _with_periods_cut_earlier(planner)
    if planner.edit(_STEP, lambda _: known.with_periods(count), merge="length"):
        planner.noticed.emit(Notice(_what_is_cut_off(known, count), "warning"))


def steps_done(planner: Planner) -> Iterator[UndoStep[Schedule]]:
    """The steps that Undo would take back, the latest first. Each has the schedule before it as `other`."""
    stack = planner.document.undo_stack
    for index in reversed(range(stack.index())):
        step = stack.command(index)
        if isinstance(step, UndoStep):
            yield step


def _with_periods_cut_earlier(planner: Planner) -> Schedule:
    """The schedule, followed by the periods that earlier changes of its length took away."""
    schedule = planner.schedule
    periods = schedule.periods
    for step in steps_done(planner):
        if step.text() == _STEP:
            periods += step.other.periods[len(periods) :]
    return replace(schedule, periods=periods)


def _what_is_cut_off(schedule: Schedule, count: int) -> str:
    """Sentences on the dates and the marked periods that lie past so many periods. Empty if none does."""
    sentences = []
    late = [number for number, task in enumerate(schedule.tasks, 1) if _last_date(task) > count]
    if late:
        names = task_names(schedule, late)
        sentences.append(f"Dates after the end are kept, but a due date there asks for nothing: {names}.")
    numbered = enumerate(schedule.periods, 1)
    marked = [number for number, period in numbered if number > count and period != Period()]
    if marked:
        names = period_names(schedule, marked)
        more = f"{schedule.period_name}s"
        sentences.append(f"What was set for {names} is cut off. Adding {more} again brings it back.")
    return "\n".join(sentences)


def _last_date(task: Task) -> int:
    """The last period that the task names."""
    return max(task.due or 1, task.opens, *(part.period for part in task.milestones))
