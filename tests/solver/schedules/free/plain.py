"""The free order straight from its definition, slowly, and small random terms to try."""

from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, product
from math import ceil

from solver.schedules import Period, Schedule, Task

RANGES = [("1/2", 1), ("1/2", "1/2"), ("1/5", "7/10"), ("3/10", "9/10"), ("1/10", 1), ("2/3", "3/4"), (1, 1)]


def random_term(rng, periods, tasks, longest, busy=(0, 0, 0, 1, 3)):
    count = rng.randint(2, periods)
    made = []
    for number in range(rng.randint(1, tasks)):
        opens = rng.choice((1, rng.randint(1, count)))
        made.append(
            Task(
                hours=rng.randint(1, longest),
                opens=opens,
                due=rng.randint(max(1, opens - (rng.random() < 0.1)), count) if rng.random() < 0.85 else None,
                after=(rng.randint(1, number),) if number and rng.random() < 0.15 else (),
                locked=rng.random() < 0.2,
                splits=rng.random() < 0.4,
                earliest_due=rng.randint(1, count) if rng.random() < 0.1 else None,
                latest_due=rng.randint(1, count) if rng.random() < 0.1 else None,
            )
        )
    weeks = [
        Period(busy=rng.choice(busy), closed=rng.random() < 0.08, no_deadlines=rng.random() < 0.1)
        for _ in range(count)
    ]
    return Schedule(weeks, made, rng.choice(RANGES), order="free", reach=rng.randint(0, 2))


class Definition:
    """Tries every division of the work among the tasks. A state is the hours done on each task."""

    def __init__(self, schedule):
        self.schedule = schedule
        self.tasks = schedule.tasks
        self.last = len(schedule.periods)
        self.moves = cache(self._moves)
        self.rest = cache(self._rest)

    def required(self, task, period):
        if period >= min(task.due or self.last, self.last):
            return task.hours
        return max((part.hours for part in task.milestones if part.period <= period), default=0)

    def _moves(self, period, done):
        """(hours, cost, next state) for every allowed way to spend the period."""
        week = self.schedule.periods[period - 1]
        spans = []
        for task, before in zip(self.tasks, done, strict=True):
            most = before if week.closed or task.opens > period else task.hours
            spans.append(range(max(before, self.required(task, period)), most + 1))
        found = []
        for after in product(*spans):
            in_order = all(
                after[earlier - 1] == self.tasks[earlier - 1].hours
                for task, hours in zip(self.tasks, after, strict=True)
                for earlier in task.after
                if hours
            )
            if in_order and self.rest(period + 1, after) is not None:
                hours = sum(after) - sum(done)
                found.append((hours, (week.busy + hours) ** 2, after))
        return found

    def _rest(self, period, done):
        if period > self.last:
            return 0
        return min(
            (cost + self.rest(period + 1, to) for _, cost, to in self.moves(period, done)), default=None
        )

    def needed_by(self, number, hour):
        """The period by which this hour of a task must be done, counting the tasks that wait for it."""
        task = self.tasks[number - 1]
        own = next(p for p in range(1, self.last + 1) if self.required(task, p) >= hour)
        waiting = [n for n, other in enumerate(self.tasks, 1) if number in other.after]
        return min([own, *(self.needed_by(n, 1) for n in waiting)])

    def urgency(self, before, after):
        return sorted(
            self.needed_by(number, hour)
            for number, (old, new) in enumerate(zip(before, after, strict=True), 1)
            for hour in range(old + 1, new + 1)
        )

    def work(self, beta):
        """One student's hours in each period, or None if nobody could keep the schedule."""
        done = (0,) * len(self.tasks)
        if self.rest(1, done) is None:
            return None
        work = []
        for period in range(1, self.last + 1):
            ranked = (
                (cost + beta * self.rest(period + 1, to), hours, self.urgency(done, to), to)
                for hours, cost, to in self.moves(period, done)
            )
            _, hours, _, done = min(ranked)
            work.append(hours)
        return tuple(work)


def betas_to_try(schedule):
    """The ends of the range, every β in it at which a choice could change, and one between each two."""
    low, high = schedule.beta_range
    loads = {period.busy + hours for period in schedule.periods for hours in range(1, schedule.hours + 2)}
    ratios = {Fraction(2 * now - 1, 2 * later - 1) for now in loads for later in loads}
    cuts = sorted({low, high, *(ratio for ratio in ratios if low < ratio < high)})
    return [*cuts, *(Fraction(one + other, 2) for one, other in pairwise(cuts))]


def single_changes(schedule):
    last = len(schedule.periods)
    for number, task in enumerate(schedule.tasks, 1):
        due = task.due or last
        earliest = task.earliest_due or (due - schedule.reach if task.due else 1)
        latest = task.latest_due or due + schedule.reach
        for period, week in enumerate(schedule.periods, 1):
            if task.locked or week.closed or week.no_deadlines or period < task.opens:
                continue
            if period != due and earliest <= period <= latest:
                yield number, period
            if period < due and task.splits:
                parts = {ceil(task.hours * quarters / 4) for quarters in (1, 2, 3)} - {task.hours}
                yield from ((number, period, hours) for hours in sorted(parts))


def sets_of_changes(schedule, size):
    for changes in combinations(single_changes(schedule), size):
        if len({(change[0], *change[2:]) for change in changes}) == size:
            yield changes
