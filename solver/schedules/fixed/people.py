"""What people do under given deadlines: one person, or everyone in the range of β at once.

The cost of a period is convex, so someone who is further on, or less biased, never ends a period behind.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.model.numbers import Number, simplest
from solver.model.settings import exact_range
from solver.schedules.fixed.grid import Array, WorkGrid, integers, own_step, working_step
from solver.schedules.fixed.obstacles import find_obstacle
from solver.schedules.model import Schedule
from solver.schedules.results import Person, Spread


class Groups(NamedTuple):
    """The range of β in one period, in groups that each go from one place to another.

    `cuts` has numerators over denominators. Group g is above cut g and up to cut g + 1; the first group may
    be a single β, with two equal cuts.
    """

    cuts: Array
    sources: Array
    targets: Array

    def cut(self, index: int) -> Fraction:
        return Fraction(self.cuts.item(0, index), self.cuts.item(1, index))


def simulate(schedule: Schedule, beta: object = None) -> Person:
    """What someone with this β does under the schedule's due dates; by default, the most biased person."""
    chosen = schedule.beta_range[0] if beta is None else exact_range((beta, beta))[0]
    return _outlook(schedule).person(chosen)


def spread(schedule: Schedule) -> Spread:
    """What everyone in the schedule's range of β does under its due dates. Every β counts, not a sample."""
    outlook = _outlook(schedule)
    grid, periods = outlook.grid, list(outlook.everyone())
    work = [grid.hours[groups.targets] - grid.hours[groups.sources] for groups in periods]
    return Spread(
        tuple(grid.amount(hours.min()) for hours in work),
        tuple(grid.amount(hours.max()) for hours in work),
        outlook.person(outlook.worst(periods)[1]),
        simplest(periods[-1].cut(0)) if len(periods) == grid.periods else None,
        grid.step,
        grid.step != own_step(schedule),
        None if outlook.possible else find_obstacle(grid),
    )


def without_each(schedule: Schedule, deadlines: Sequence[tuple[int, int]]) -> tuple[Spread, ...]:
    """What happens without each of these new deadlines in turn, while the others are set."""
    others = ((*deadlines[:index], *deadlines[index + 1 :]) for index in range(len(deadlines)))
    return tuple(spread(schedule.with_deadlines(rest)) for rest in others)


@lru_cache(maxsize=4)
def _outlook(schedule: Schedule) -> "Outlook":
    grid = WorkGrid(schedule, working_step(schedule))
    return Outlook(grid, grid.floors())


class Outlook:
    """The least cost of the rest from each boundary and place above its floor, and what follows from it."""

    def __init__(self, grid: WorkGrid, floors: list[int]) -> None:
        self.grid, self.floors, self.possible = grid, floors, floors[0] == 0
        self.rest: list[Array] = [np.zeros_like(grid.hours) for _ in floors]
        self.ahead: list[Array] = [np.zeros(grid.last + 1, np.intp) for _ in grid.busy]
        """Where the cheapest way goes next."""
        for p in reversed(range(grid.periods if self.possible else 0)):
            places = np.arange(floors[p], grid.last + 1 if p else 1)
            cheapest = choose(grid, p, places, floors[p + 1], self.rest[p + 1])
            self.ahead[p][places], self.rest[p][places] = cheapest

    def person(self, beta: Number) -> Person:
        grid = self.grid
        if not self.possible:
            return Person(beta, (), (), (), None, None)
        way = self.way(beta, grid.reward)
        work = self._work(way)
        plans = tuple(work[:p] + self._work(self.cheapest(p, way[p])) for p in range(1, len(way)))
        ideal = self._work(self.cheapest(0, 0))
        if len(work) < grid.periods:
            return Person(beta, work, plans, ideal, None, None)
        loads = [hours + period.busy for hours, period in zip(work, grid.schedule.periods, strict=True)]
        return Person(beta, work, plans, ideal, simplest(max(loads)), loads.index(max(loads)) + 1)

    def cheapest(self, boundary: int, place: int) -> list[int]:
        way = [place]
        for ahead in self.ahead[boundary:]:
            way.append(ahead.item(way[-1]))
        return way

    def way(self, beta: Number, reward: Number | None) -> list[int]:
        """Someone's place at each boundary, until they give up."""
        grid, way = self.grid, [0]
        kind = integers(beta.denominator * grid.never)
        for p, busy in enumerate(grid.busy):
            within = slice(max(way[-1], self.floors[p + 1]), grid.top[p][way[-1]] + 1)
            cost = (grid.hours[within] + (busy - grid.marks[way[-1]])).astype(kind) ** 2
            felt = beta.denominator * cost + beta.numerator * self.rest[p + 1][within].astype(kind)
            if reward is not None and int(felt.min()) > beta.numerator * reward:
                break
            way.append(within.start + int(felt.argmin()))
        return way

    def everyone(self) -> Iterator[Groups]:
        """The groups of each period, for as long as anyone goes on."""
        grid, (low, high) = self.grid, self.grid.schedule.beta_range
        ends = [beta.as_integer_ratio() for beta in [low, low] + [high] * (low < high)]
        longest = max(grid.never, low.denominator, high.denominator, (grid.reward or 0).numerator)
        cuts, places = np.array(ends, integers(longest**2)).T, np.zeros(len(ends) - 1, np.intp)
        for p in range(grid.periods if self.possible else 0):
            groups = self._persisting(p, self._split(p, cuts, places))
            if groups is None:
                return
            yield groups
            # Those who meet go on as one. The first stays apart, to tell the most biased from the others.
            ending = np.append(groups.targets[:-1] != groups.targets[1:], True)
            ending[0] = True
            cuts, places = groups.cuts[:, np.append(True, ending)], groups.targets[ending]

    def worst(self, periods: Iterable[Groups]) -> tuple[int | None, Number]:
        """The peak of `everyone` in the grid's numbers (None if someone gives up), and a β that shows it."""
        grid, lowest, heaviest = self.grid, self.grid.schedule.beta_range[0], []
        for busy, groups in zip(grid.busy, periods, strict=False):
            if groups.cut(1) != lowest:
                break
            work = grid.hours[groups.targets] - grid.hours[groups.sources]
            who = int(work.argmax())
            heaviest.append((busy + work.item(who), groups.cut(who), groups.cut(who + 1)))
        if len(heaviest) < grid.periods:
            return None, lowest
        peak, low, high = max(heaviest, key=lambda each: (each[0], -each[2]))
        return peak, simplest(_simplest_in(low, high))

    def _work(self, way: list[int]) -> tuple[Number, ...]:
        marks = self.grid.marks
        return tuple(map(self.grid.amount, [marks[b] - marks[a] for a, b in pairwise(way)]))

    def _split(self, p: int, cuts: Array, places: Array) -> Groups:
        """Split the people at each place by where they go: the lower envelope of the costs that they feel."""
        grid, rest = self.grid, self.rest[p + 1]
        fences = choose(grid, p, np.append(places[0], places), self.floors[p + 1], rest, cuts)[0]
        first, last = np.maximum(fences[:-1], places), fences[1:]
        group, targets, starts = _ranges(first, last)
        cost, later = (grid.busy[p] + grid.hours[targets] - grid.hours[places[group]]) ** 2, rest[targets]
        # Only a target that beats the group's last at its lowest β can be anyone's choice.
        final, (top, bottom) = (starts + last - first)[group], cuts.take(group, 1)
        kept = (targets == last[group]) | ((cost[final] - cost) * bottom > top * (later - later[final]))
        while True:
            group, targets, cost, later = group[kept], targets[kept], cost[kept], later[kept]
            # A target is best up to the β at which the next one is as good, or to the end of its group.
            inner = (targets != last[group]).nonzero()[0]
            ends = cuts.take(np.concatenate(([0], group + 1)), 1)
            top = ends[0, inner + 1] = cost[inner + 1] - cost[inner]
            bottom = ends[1, inner + 1] = later[inner] - later[inner + 1]
            idle = inner[top * ends[1, inner] <= ends[0, inner] * bottom]
            if not len(idle):
                return Groups(ends, places[group], targets)
            kept = np.ones(len(group), bool)
            kept[idle] = False

    def _persisting(self, p: int, groups: Groups) -> Groups | None:
        """Without those who give up, who are always the most biased."""
        grid = self.grid
        if grid.reward is None:
            return groups
        for index, (source, target) in enumerate(zip(groups.sources, groups.targets, strict=True)):
            cost = (grid.busy[p] + grid.marks[target] - grid.marks[source]) ** 2
            gain = grid.reward - self.rest[p + 1].item(target)
            if cost <= groups.cut(index + 1) * gain:
                cuts, kept = groups.cuts[:, index:].copy(), np.arange(index, len(groups.targets))
                if cost > groups.cut(index) * gain:
                    cuts[:, 0] = (cost / gain).as_integer_ratio()
                    if cost / gain < groups.cut(index + 1):
                        cuts, kept = np.hstack((cuts[:, :1], cuts)), np.append(index, kept)
                return Groups(cuts, groups.sources[kept], groups.targets[kept])
        return None


def choose(
    grid: WorkGrid, p: int, places: Array, floor: int, rest: Array, betas: Array | None = None
) -> tuple[Array, Array]:
    """Where people go in a period, and the cost that they feel times the denominator of their β.

    Both `places` and `betas`, which has numerators over denominators, go upwards. By default β is 1.
    """
    hours, base = grid.hours, grid.busy[p] - grid.hours[places]
    first, last = np.maximum(places, floor), grid.top[p][places]
    if betas is None:
        return rising_minima(first, last, lambda who, to: (base[who] + hours[to]) ** 2 + rest[to])
    later, now = betas.astype(integers(int(betas.max()) * grid.never))
    return rising_minima(
        first, last, lambda who, to: now[who] * (base[who] + hours[to]) ** 2 + later[who] * rest[to]
    )


def rising_minima(first: Array, last: Array, value: Callable[[Array, Array], Array]) -> tuple[Array, Array]:
    """For each row, the first column from `first` to `last` with the least value, and that value.

    That column never falls from one row to the next, so the rows already settled fence in those between.
    """
    count, width, stride = len(first), int((last - first).max()), 1
    while stride < count and count * width > 4000 * stride:
        stride *= 4
    low, high = first[::stride], last[::stride]
    while True:
        rows, columns, starts = _ranges(low, high)
        values = value(rows * stride, columns)
        least = np.minimum.reduceat(values, starts)
        hits = (values == least[rows]).nonzero()[0]
        found = columns[hits[hits.searchsorted(starts)]]
        if stride == 1:
            return found, least
        stride //= 4
        fences, size = np.concatenate((found, last[-1:])).repeat(4), len(first[::stride])
        low, high = (
            np.maximum(first[::stride], fences[:size]),
            np.minimum(last[::stride], fences[3 : size + 3]),
        )


def _ranges(first: Array, last: Array) -> tuple[Array, Array, Array]:
    """Several ranges laid end to end: the range of each number, the numbers, and where each range starts."""
    sizes = last - first + 1
    starts, rows = sizes.cumsum() - sizes, np.arange(len(sizes)).repeat(sizes)
    return rows, np.arange(len(rows)) + (first - starts).repeat(sizes), starts


def _simplest_in(low: Fraction, high: Fraction) -> Fraction:
    """A short number above `low` and up to `high`."""
    parts = 1
    while low < high and (short := Fraction(high * parts // 1, parts)) <= low:
        parts *= 10
    return short if low < high else high
