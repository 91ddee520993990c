"""What students do in free order under the due dates: one of them, or everyone in the range of β."""

from collections.abc import Sequence
from functools import lru_cache

from solver.model.numbers import Number, simplest
from solver.schedules.free.obstacles import find_obstacle
from solver.schedules.free.term import Term
from solver.schedules.free.walks import TermWalker
from solver.schedules.model import Schedule
from solver.schedules.results import Obstacle, Person, Spread


def simulate(schedule: Schedule, beta: Number) -> Person:
    """What someone with this β does."""
    term, walker = _prepared(schedule)
    if isinstance(walker, Obstacle):
        return Person.unable(beta)
    steps = walker.plans(beta)
    ideal, *plans = (term.work(plan) for plan in steps.T)
    loads = term.loads(steps[:, -1:])[:, 0]
    return Person(beta, plans[-1], tuple(plans), ideal, term.hours(loads.max()), int(loads.argmax()) + 1)


def spread(schedule: Schedule) -> Spread:
    """What everyone in the schedule's range of β does."""
    term, walker = _prepared(schedule)
    lowest, _ = schedule.beta_range
    if isinstance(walker, Obstacle):
        return Spread((), (), Person.unable(lowest), None, term.step, term.coarse, obstacle=walker)
    walk = walker.everyone(schedule.beta_range)
    worst = simulate(schedule, walk.beta)
    return Spread(term.work(walk.least), term.work(walk.most), worst, lowest, term.step, term.coarse)


def hours_by_task(schedule: Schedule, work: Sequence[Number]) -> list[dict[int, Number]]:
    """For each task, its hours by period, when each period's work goes to whatever is due first."""
    term, _ = _prepared(schedule)
    # Among pieces that are due together, the list's order keeps each after its prerequisites.
    queue = sorted(range(len(term.pieces)), key=term.due.tolist().__getitem__)
    left = {index: term.pieces[index].size * term.step for index in queue if term.pieces[index].size}
    by_task: list[dict[int, Number]] = [{} for _ in schedule.tasks]
    for period, hours in enumerate(work, 1):
        for index in list(left):
            if not hours:
                break
            piece = term.pieces[index]
            if piece.release >= period:
                continue
            part = min(hours, left[index])
            hours -= part
            left[index] -= part
            if not left[index]:
                del left[index]
            own = by_task[piece.task - 1]
            own[period] = simplest(own.get(period, 0) + part)
    return by_task


@lru_cache(maxsize=4)
def _prepared(schedule: Schedule) -> tuple[Term, TermWalker | Obstacle]:
    """Remembered, since the window asks about one schedule for one β after another."""
    term = Term(schedule)
    return term, find_obstacle(term) or TermWalker(term, term.due)
