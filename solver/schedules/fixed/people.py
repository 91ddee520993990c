"""What people do in fixed order under the due dates: one person, or everyone in the range of β."""

from collections.abc import Sequence
from functools import lru_cache

from solver.model.numbers import Number, simplest
from solver.schedules.fixed.cost_to_go import CostToGo
from solver.schedules.fixed.everyone import follow_everyone, worst_case
from solver.schedules.fixed.grid import WorkGrid, working_step
from solver.schedules.fixed.obstacles import find_obstacle
from solver.schedules.model import Schedule
from solver.schedules.results import Person, Spread
from solver.schedules.steps import own_step


def simulate(schedule: Schedule, beta: Number) -> Person:
    """What someone with this β does."""
    return unaided_costs(schedule).fill().person(beta)


def spread(schedule: Schedule) -> Spread:
    """What everyone in the schedule's range of β does."""
    costs = unaided_costs(schedule).fill()
    grid = costs.grid
    periods = list(follow_everyone(costs))
    work = [groups.work(grid) for groups in periods]
    someone_finishes = len(periods) == grid.periods
    return Spread(
        least=tuple(grid.amount(hours.min()) for hours in work),
        most=tuple(grid.amount(hours.max()) for hours in work),
        worst=costs.person(worst_case(grid, periods).beta),
        finish_from=simplest(periods[-1].cut(0)) if someone_finishes else None,
        step=grid.step,
        coarse=grid.step != own_step(schedule),
        obstacle=None if costs.possible else find_obstacle(grid),
    )


def hours_by_task(schedule: Schedule, work: Sequence[Number]) -> list[dict[int, Number]]:
    """For each task, its hours by period, when each period's work goes to the tasks in their order."""
    by_task: list[dict[int, Number]] = [{} for _ in schedule.tasks]
    done: Number = 0
    task = 0
    for period, hours in enumerate(work, 1):
        done_by_the_end = done + hours
        while done < done_by_the_end:
            while schedule.ends[task + 1] <= done:
                task += 1
            pause = min(done_by_the_end, schedule.ends[task + 1])
            by_task[task][period] = simplest(pause - done)
            done = pause
    return by_task


@lru_cache(maxsize=4)
def unaided_costs(schedule: Schedule) -> CostToGo:
    """The costs under the due dates alone, perhaps not yet filled. One question after another shares them."""
    grid = WorkGrid(schedule, working_step(schedule))
    return CostToGo(grid, grid.floors())
