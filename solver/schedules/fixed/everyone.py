"""Everyone in the range of β at once, period by period.

People at the same place perceive each move as a line in β, so those who move alike form an interval of
β: a *group*. Each period splits the groups at the exact values where the choice changes, and groups that meet
at a place go on as one. Groups stay in order of β and of place, since nobody overtakes a less biased person.
"""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from solver.model.numbers import Number, simplest
from solver.schedules.arrays import Array, flat_ranges, integers, short_decimal
from solver.schedules.fixed.choosing import choose
from solver.schedules.fixed.cost_to_go import CostToGo
from solver.schedules.fixed.grid import WorkGrid
from solver.schedules.supervision import never_stop


class BetaGroups(NamedTuple):
    """The groups of one period, each of which goes from its source to its target.

    `cuts` is [numerator or denominator, cut]. Group g is above cut g and up to cut g + 1. The first group may
    be a single β, with two equal cuts.
    """

    cuts: Array
    sources: Array
    targets: Array

    def cut(self, index: int) -> Fraction:
        return Fraction(self.cuts.item(0, index), self.cuts.item(1, index))

    def work(self, grid: WorkGrid) -> Array:
        """The scaled hours that each group works."""
        hours: Array = grid.hours[self.targets] - grid.hours[self.sources]
        return hours


class WorstCase(NamedTuple):
    """The scaled peak of a range, which is None if someone gives up, and a β that shows it."""

    peak: int | None
    beta: Number


def follow_everyone(costs: CostToGo, check: Callable[[], None] = never_stop) -> Iterator[BetaGroups]:
    """The groups of each period, for as long as anyone goes on."""
    if not costs.possible:
        return
    grid = costs.grid
    cuts = _first_cuts(grid)
    places = np.zeros(cuts.shape[1] - 1, np.intp)
    for p in range(grid.periods):
        check()
        groups = _without_those_who_give_up(costs, p, _split(costs, p, cuts, places))
        if groups is None:
            return
        yield groups
        last_at_its_place = np.append(groups.targets[:-1] != groups.targets[1:], True)
        last_at_its_place[0] = True  # The first group stays apart, to tell the most biased from the others.
        cuts = groups.cuts[:, np.append(True, last_at_its_place)]
        places = groups.targets[last_at_its_place]


def worst_case(grid: WorkGrid, periods: Iterable[BetaGroups]) -> WorstCase:
    """The peak of what `follow_everyone` gives. Of those who work it, the most biased is named."""
    lowest, _ = grid.schedule.beta_range
    heaviest = []
    for busy, groups in zip(grid.busy, periods, strict=False):
        if groups.cut(1) != lowest:
            break
        work = groups.work(grid)
        group = int(work.argmax())
        heaviest.append((busy + work.item(group), groups.cut(group), groups.cut(group + 1)))
    if len(heaviest) < grid.periods:
        return WorstCase(None, lowest)
    peak, low, high = max(heaviest, key=lambda each: (each[0], -each[2]))
    return WorstCase(peak, simplest(short_decimal(low, high)))


def _first_cuts(grid: WorkGrid) -> Array:
    """The cuts at the start: one group for the lowest β, and one for all the others."""
    low, high = grid.schedule.beta_range
    betas = [low, low, high] if low < high else [low, low]
    largest = max(grid.no_way, low.denominator, high.denominator, (grid.reward or 0).numerator)
    return np.array([beta.as_integer_ratio() for beta in betas], integers(largest**2)).T


def _split(costs: CostToGo, p: int, cuts: Array, places: Array) -> BetaGroups:
    """Split each group by where its people go: the lower envelope of the lines that they perceive."""
    grid = costs.grid
    at_the_cuts = choose(grid, p, np.append(places[0], places), costs.floors[p + 1], costs.rest[p + 1], cuts)
    first = np.maximum(at_the_cuts.columns[:-1], places)
    last = at_the_cuts.columns[1:]

    # One entry for each group and each target that some of its people might choose.
    group, targets, starts = flat_ranges(first, last)
    cost = (grid.busy[p] + grid.hours[targets] - grid.hours[places[group]]) ** 2
    rest = costs.rest[p + 1][targets]

    # Only a target that beats the group's last at the group's lowest β can be anyone's choice.
    last_entry = (starts + last - first)[group]
    numerator, denominator = cuts.take(group, 1)
    beats_the_last = (cost[last_entry] - cost) * denominator > numerator * (rest - rest[last_entry])
    kept = (targets == last[group]) | beats_the_last

    while True:
        group, targets, cost, rest = (column[kept] for column in (group, targets, cost, rest))
        # A target is best up to the β at which the next one is as good, or to the end of its group.
        new_cuts = cuts.take(np.concatenate(([0], group + 1)), 1)
        inner = np.flatnonzero(targets != last[group])
        numerator = cost[inner + 1] - cost[inner]
        denominator = rest[inner] - rest[inner + 1]
        new_cuts[0, inner + 1] = numerator
        new_cuts[1, inner + 1] = denominator
        ends_before_it_starts = numerator * new_cuts[1, inner] <= new_cuts[0, inner] * denominator
        if not ends_before_it_starts.any():
            return BetaGroups(new_cuts, places[group], targets)
        kept = np.ones(len(group), bool)
        kept[inner[ends_before_it_starts]] = False


def _without_those_who_give_up(costs: CostToGo, p: int, groups: BetaGroups) -> BetaGroups | None:
    """The groups that go on, or None. Those who give up are always the most biased."""
    grid = costs.grid
    if grid.reward is None:
        return groups
    for index, (source, target) in enumerate(zip(groups.sources, groups.targets, strict=True)):
        cost = (grid.busy[p] + grid.done[target] - grid.done[source]) ** 2
        gain = grid.reward - costs.rest[p + 1].item(target)
        if cost > groups.cut(index + 1) * gain:
            continue
        cuts = groups.cuts[:, index:].copy()
        kept = np.arange(index, len(groups.targets))
        if cost > groups.cut(index) * gain:
            least_beta = cost / gain
            cuts[:, 0] = least_beta.as_integer_ratio()
            if least_beta < groups.cut(index + 1):  # That β goes on too, as a group of its own.
                cuts = np.hstack((cuts[:, :1], cuts))
                kept = np.append(index, kept)
        return BetaGroups(cuts, groups.sources[kept], groups.targets[kept])
    return None
