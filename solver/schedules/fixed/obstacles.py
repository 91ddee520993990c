"""Why nobody could keep a schedule."""

from bisect import bisect_right

from solver.model.numbers import quote
from solver.schedules import words
from solver.schedules.fixed.grid import WorkGrid
from solver.schedules.results import Obstacle


def find_obstacle(grid: WorkGrid) -> Obstacle | None:
    """Follow someone who does all that is allowed, to the first due date that even they miss."""
    schedule, way = grid.schedule, [0]
    for top in grid.top:
        way.append(int(top[way[-1]]))
    end = (len(schedule.tasks), grid.periods)
    missed = [(p, t) for t, p in (*schedule.due_dates, end) if p <= grid.periods and way[p] < grid.ends[t]]
    if not missed:
        return None
    period, due = min(missed)
    when = words.period(schedule, period)
    if (due, period) == end:
        demand = f"Everything must be done by the end of {when}"
    else:
        demand = f"{quote(schedule.task_name(due))} is due by {when}"
    open_periods = [p for p in range(1, period + 1) if not schedule.periods[p - 1].closed]
    if not open_periods:
        return Obstacle(f"{demand}, but there are only breaks until then.", due, period)
    task, cause = _held_up(grid, way, open_periods)
    if task < due < len(schedule.tasks):
        cause += ", and tasks are done in the listed order"
    return Obstacle(f"{demand}, but {cause}.", task, period)


def _held_up(grid: WorkGrid, way: list[int], open_periods: list[int]) -> tuple[int, str]:
    """The task at which the fastest way stops in the last of these periods, and the reason."""
    schedule, chain = grid.schedule, list[int]()
    awaited = [0, *(max(task.waits_for, default=0) for task in schedule.tasks)]
    for period in reversed(open_periods):
        # Tasks of no hours share their place with the next one.
        last = bisect_right(grid.ends, way[period])
        here = [t for t in range(1, last + 1) if grid.ends[t - 1] == way[period]]
        if late := [t for t in here if schedule.tasks[t - 1].opens > period]:
            opens = words.period(schedule, schedule.tasks[late[0] - 1].opens)
            name = quote(schedule.task_name(late[0]))
            if not chain:
                breaks = schedule.tasks[late[0] - 1].opens <= grid.periods and all(
                    p.closed for p in schedule.periods[period : schedule.tasks[late[0] - 1].opens]
                )
                return late[0], f"{name} opens only in {opens}{', during a break' if breaks else ''}"
            start = f"{name} opens only in {opens}"
            break
        chain.append(next(t for t in here if way[period - 1] < grid.ends[awaited[t]]))
    else:
        start = f"there {'is' if len(open_periods) == 1 else 'are'} only "
        start += f"{words.counted(len(open_periods), schedule.period_name)} to work in"
    waits = [" waits for ".join(quote(schedule.task_name(n)) for n in (t, awaited[t])) for t in chain[::-1]]
    shown = waits if len(waits) <= 10 else [*waits[:4], f"{len(waits) - 8} more tasks wait", *waits[-4:]]
    return chain[0], f"{start}, and each wait takes a new {schedule.period_name}: {'; '.join(shown)}"
