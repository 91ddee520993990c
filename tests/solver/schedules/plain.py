"""Schedules straight from their definition, slowly, and small random ones to try."""

from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, product

from solver.schedules import Period, Schedule, Task
from solver.schedules.steps import own_step

RANGES = [("1/2", 1), ("1/2", "1/2"), ("1/5", "7/10"), ("3/10", "9/10"), ("1/10", 1), ("2/3", "3/4"), (1, 1)]


def small(rng, periods=6, tasks=4, longest=6):
    count = rng.randint(1, periods)
    made = Schedule(
        [Period(busy=rng.choice((0, 0, 0, 1, 3)), closed=rng.random() < 0.1) for _ in range(count)],
        [
            Task(
                hours=rng.randint(0, longest),
                due=rng.randint(1, count + 1) if rng.random() < 0.1 else None,
                opens=rng.randint(1, count) if rng.random() < 0.1 else 1,
                whole=rng.random() < 0.35,
                waits_for=(rng.randint(1, t),) if t and rng.random() < 0.2 else (),
                locked=rng.random() < 0.15,
            )
            for t in range(rng.randint(1, tasks))
        ],
        rng.choice(RANGES),
    )
    if rng.random() < 0.35 and (cheapest := Model(made).rest(0, 0)) is not None:
        reward = round(cheapest * Fraction(rng.randint(10, 20), 10))
        return Schedule(made.periods, made.tasks, made.beta_range, reward)
    return made


class Model:
    def __init__(self, schedule):
        self.schedule, step = schedule, own_step(schedule)
        self.stops = set(schedule.ends)
        for task, start in zip(schedule.tasks, schedule.ends, strict=False):
            self.stops.update(() if task.whole else (start + k * step for k in range(task.hours // step + 1)))
        self.options, self.rest = cache(self.options), cache(self.rest)

    def allowed(self, p, done, to):
        """In period p + 1."""
        schedule, ends = self.schedule, self.schedule.ends
        for task, start, end in zip(schedule.tasks, ends, ends[1:], strict=False):
            barred = task.opens > p + 1 or any(done < ends[other] for other in task.waits_for)
            if (barred and to > max(start, done)) or (task.due and task.due <= p + 1 and to < end):
                return False
        return to == done if schedule.periods[p].closed else to >= done

    def options(self, p, done):
        """Each as (target, cost now, least cost later), the least work first."""
        busy, targets = self.schedule.periods[p].busy, sorted(self.stops)
        ways = [(to, self.rest(p + 1, to)) for to in targets if self.allowed(p, done, to)]
        return [(to, (busy + to - done) ** 2, later) for to, later in ways if later is not None]

    def rest(self, p, done):
        if p == len(self.schedule.periods):
            return 0 if done == self.schedule.hours else None
        return min((now + later for _, now, later in self.options(p, done)), default=None)

    def work(self, beta):
        way, reward = [0], self.schedule.reward
        for p in range(len(self.schedule.periods)):
            felt = [(now + beta * later, to) for to, now, later in self.options(p, way[-1])]
            if not felt or (reward is not None and min(felt)[0] > beta * reward):
                break
            way.append(min(felt)[1])
        return tuple(b - a for a, b in pairwise(way))

    def walks(self):
        """Of each β at which any two options tie anywhere on the way, and of one between each two such."""
        low, high = self.schedule.beta_range
        quitting = [] if self.schedule.reward is None else [(None, 0, self.schedule.reward)]
        points, walks, seen = {Fraction(low), Fraction(high)}, {}, set()
        while fresh := (points | {(a + b) / 2 for a, b in pairwise(sorted(points))}) - walks.keys():
            for beta in fresh:
                work = walks[beta] = self.work(beta)
                states = {(p, sum(work[:p])) for p in range(min(len(work) + 1, len(self.schedule.periods)))}
                for state in states - seen:
                    for (_, a, b), (_, c, d) in combinations(self.options(*state) + quitting, 2):
                        if b != d and low < (tie := Fraction(c - a) / (b - d)) < high:
                            points.add(tie)
                seen |= states
        return walks


def peak(schedule):
    walks, periods = set(Model(schedule).walks().values()), schedule.periods
    if any(len(work) < len(periods) for work in walks):
        return None
    return max(hours + period.busy for work in walks for hours, period in zip(work, periods, strict=True))


def lowest_peaks(schedule, count, judge=peak):
    periods = [p for p, period in enumerate(schedule.periods[:-1], 1) if not period.closed]
    peaks, curve = set(), []
    for k in range(count + 1):
        for tasks, dates in product(combinations(schedule.unlocked, k), combinations(periods, k)):
            peaks.add(judge(schedule.with_deadlines(zip(tasks, dates, strict=True))))
        curve.append(min(peaks - {None}, default=None))
    return curve
