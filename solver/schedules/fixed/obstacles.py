"""Why nobody could keep a schedule in fixed order."""

from bisect import bisect_right

from solver.model.numbers import quote
from solver.schedules import words
from solver.schedules.fixed.grid import WorkGrid
from solver.schedules.model import Schedule
from solver.schedules.results import Obstacle

_MOST_WAITS_NAMED = 10
_WAITS_AT_EACH_END = 4


def find_obstacle(grid: WorkGrid) -> Obstacle | None:
    """The first due date that even someone who does all that is allowed would miss, and the reason."""
    schedule = grid.schedule
    fastest = [0]
    for furthest in grid.furthest:
        fastest.append(int(furthest[fastest[-1]]))
    the_end = (len(schedule.tasks), grid.periods)
    missed = [
        (period, task)
        for task, period in (*schedule.due_dates, the_end)
        if period <= grid.periods and fastest[period] < grid.ends[task]
    ]
    if not missed:
        return None

    period, due_task = min(missed)
    when = words.period(schedule, period)
    if (due_task, period) == the_end:
        demand = f"Everything must be done by the end of {when}"
    else:
        demand = f"{quote(schedule.task_name(due_task))} is due by {when}"
    open_periods = [p for p in range(1, period + 1) if not schedule.periods[p - 1].closed]
    if not open_periods:
        return Obstacle(f"{demand}, but there are only breaks until then.", due_task, period)
    task, cause = _hold_up(grid, fastest, open_periods)
    if task < due_task < len(schedule.tasks):
        cause += ", and tasks are done in the listed order"
    return Obstacle(f"{demand}, but {cause}.", task, period)


def _hold_up(grid: WorkGrid, fastest: list[int], open_periods: list[int]) -> tuple[int, str]:
    """The task at which the fastest way stops in the last of these periods, and the reason.

    In each period it stops at a task that has not opened, or at one that waits for another. A chain of waits
    is followed back to an opening, or to the start.
    """
    schedule = grid.schedule
    waiting: list[int] = []
    for period in reversed(open_periods):
        stopped_at = _tasks_starting_at(grid, fastest[period])
        unopened = [task for task in stopped_at if schedule.tasks[task - 1].opens > period]
        if unopened:
            task = unopened[0]
            opens = schedule.tasks[task - 1].opens
            origin = f"{quote(schedule.task_name(task))} opens only in {words.period(schedule, opens)}"
            if waiting:
                break
            if opens <= grid.periods and all(p.closed for p in schedule.periods[period:opens]):
                origin += ", during a break"
            return task, origin
        waiting.append(next(t for t in stopped_at if fastest[period - 1] < grid.ends[_awaited(schedule, t)]))
    else:
        verb = "is" if len(open_periods) == 1 else "are"
        origin = f"there {verb} only {words.counted(len(open_periods), schedule.period_name)} to work in"
    waits = _name_waits(schedule, waiting[::-1])
    return waiting[0], f"{origin}, and each wait takes a new {schedule.period_name}: {waits}"


def _tasks_starting_at(grid: WorkGrid, place: int) -> list[int]:
    """There can be several, since a task of no hours shares its place with the next one."""
    last = bisect_right(grid.ends, place)
    return [task for task in range(1, last + 1) if grid.ends[task - 1] == place]


def _awaited(schedule: Schedule, task: int) -> int:
    """The last of the tasks that this one waits for, or 0."""
    return max(schedule.tasks[task - 1].waits_for, default=0)


def _name_waits(schedule: Schedule, tasks: list[int]) -> str:
    waits = [
        f"{quote(schedule.task_name(task))} waits for {quote(schedule.task_name(_awaited(schedule, task)))}"
        for task in tasks
    ]
    if len(waits) > _MOST_WAITS_NAMED:
        middle = f"{len(waits) - 2 * _WAITS_AT_EACH_END} more tasks wait"
        waits = [*waits[:_WAITS_AT_EACH_END], middle, *waits[-_WAITS_AT_EACH_END:]]
    return "; ".join(waits)
