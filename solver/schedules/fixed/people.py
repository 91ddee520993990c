"""What people do in fixed order under the due dates: one person, or everyone in the range of β."""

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
    return _cost_to_go(schedule).person(beta)


def spread(schedule: Schedule) -> Spread:
    """What everyone in the schedule's range of β does."""
    costs = _cost_to_go(schedule)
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


@lru_cache(maxsize=4)
def _cost_to_go(schedule: Schedule) -> CostToGo:
    """Remembered, since the window asks about one schedule for one β after another."""
    grid = WorkGrid(schedule, working_step(schedule))
    return CostToGo(grid, grid.floors())
