"""The exact walks of students through one term: of given β, or of everyone in a range.

For a range, students with the same unfinished work form *groups*, each an interval of β. The step that brings
the load to y is done by those with β above (2y − s)/(2·level − s), so each period splits a group at these
exact values. Neighbours that meet again go on as one. Unlike in fixed order, a less biased student can be
behind on one due date while ahead on another, so nobody's walk fences in anyone else's.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from solver.model.numbers import Number, simplest
from solver.model.settings import BetaRange
from solver.schedules.arrays import Array, flat_ranges, short_beta, short_decimal
from solver.schedules.free import choosing
from solver.schedules.free.term import Term
from solver.schedules.supervision import never_stop


class RangeWalk(NamedTuple):
    """What everyone in a range of β does."""

    least: Array
    most: Array
    """[period]: the steps worked."""
    peak: int
    """In ticks."""
    beta: Number
    """That of the most biased group that works the peak."""


class _Groups(NamedTuple):
    """Group g is above cut g and up to cut g + 1. The first is the lowest β alone, with two equal cuts."""

    cuts: Array
    """[numerator or denominator, cut]"""
    unfinished: Array
    """[due period from now on, group]"""


def beta_ratio(term: Term, beta: Number) -> tuple[int, int]:
    """A short numerator and denominator of a β that acts like this one in the term."""
    return short_beta(beta, 2 * term.highest_load + 4 * term.step_ticks).as_integer_ratio()


class TermWalker:
    """Follows students through a term with these due periods, in which no piece is stranded."""

    def __init__(self, term: Term, dues: Array, check: Callable[[], None] = never_stop) -> None:
        self._term = term
        self._check = check
        self._demand = choosing.demand_table(term, dues[:, None])
        # Doing all work in the period in which it is due is always a plan, so no step that is put off is done
        # above that plan's peak. A student works by choice only below that level, so no load passes it.
        due_in_period = np.diff(self._demand[0], axis=0, prepend=0)
        self._top_level = int(term.loads(due_in_period).max())
        room = term.room(np.arange(self._top_level + 1))
        self._shortfall = choosing.shortfall_table(self._demand, room, check)[:, :, 0]

    def plans(self, beta: Number) -> Array:
        """[period, plan]: the steps of someone who has this β before period `plan`, and no bias from then on.

        So the first plan is the cheapest way, and the last is what they really do.
        """
        periods = self._term.periods
        betas = np.ones((2, periods + 1), np.int64)
        biased = np.array(beta_ratio(self._term, beta))[:, None]
        unfinished = self._demand[0].repeat(periods + 1, axis=1)
        work = np.empty((periods, periods + 1), np.int64)
        for p in range(periods):
            betas[:] = 1
            betas[:, p + 1 :] = biased
            work[p] = self._work(p, unfinished, betas)
            unfinished = choosing.after_work(unfinished, work[p].astype(unfinished.dtype), self._demand, p)
        return work

    def everyone(self, beta_range: BetaRange) -> RangeWalk:
        """What all the students with β in this closed range do."""
        term = self._term
        low, high = (beta_ratio(term, beta) for beta in beta_range)
        cuts = np.array([low, low, high] if Fraction(*low) < Fraction(*high) else [low, low], np.int64).T
        groups = _Groups(cuts, self._demand[0].repeat(cuts.shape[1] - 1, axis=1))
        least = np.empty(term.periods, np.int64)
        most = np.empty(term.periods, np.int64)
        heaviest = []
        for p in range(term.periods):
            self._check()
            groups, work = self._split(p, groups)
            least[p] = work.min()
            most[p] = work.max()
            group = int(work.argmax())
            load = int(term.busy[p] + most[p] * term.step_ticks)
            heaviest.append((load, _cut(groups, group), _cut(groups, group + 1)))
            groups = _merged(groups.cuts, choosing.after_work(groups.unfinished, work, self._demand, p))

        peak, above, up_to = max(heaviest, key=lambda each: (each[0], -each[2]))
        lowest, highest = beta_range
        if above == up_to:
            return RangeWalk(least, most, peak, lowest)
        # The ends of the range were replaced by short ones, which may lie just outside it.
        if above == Fraction(*low):
            above = Fraction(lowest)
        if up_to == Fraction(*high):
            up_to = Fraction(highest)
        return RangeWalk(least, most, peak, simplest(short_decimal(above, up_to)))

    def _urgent(self, p: int, unfinished: Array, levels: Array) -> Array:
        """[student]: their urgent steps, each at a level of their own."""
        return choosing.urgent_steps(unfinished, self._shortfall[p:].take(levels, axis=1))

    def _work(self, p: int, unfinished: Array, betas: Array) -> Array:
        """[student]: the steps that they do. `betas` is [numerator or denominator, student]."""
        term = self._term
        due_now: Array = unfinished[0].astype(np.int64)
        if not term.open[p]:
            return due_now

        def does(step: Array) -> Array:
            level = choosing.tolerated_level(term.busy[p] + step * term.step_ticks, betas, term.step_ticks)
            return np.asarray(step <= self._urgent(p, unfinished, np.clip(level, 0, self._top_level)))

        backlog = unfinished[-1] - self._demand[p + 1, -1]
        within_top = (self._top_level - term.busy[p]) // term.step_ticks
        return _last_true(does, due_now, np.minimum(backlog, within_top))

    def _level_if_put_off(self, p: int, unfinished: Array, step: Array) -> Array:
        """[student]: the level at which this step of theirs would be done later."""
        lowest = np.zeros(len(step), np.int64)
        highest = lowest + self._top_level
        return _last_true(lambda level: step <= self._urgent(p, unfinished, level), lowest, highest) + 1

    def _split(self, p: int, groups: _Groups) -> tuple[_Groups, Array]:
        """The groups, split by how much they work, and the steps of each."""
        term = self._term
        count = groups.unfinished.shape[1]
        both_ends = np.hstack((groups.cuts[:, :-1], groups.cuts[:, 1:]))
        at_the_ends = self._work(p, np.hstack((groups.unfinished, groups.unfinished)), both_ends)
        most = at_the_ends[count:]
        group, work, _ = flat_ranges(at_the_ends[:count], most)

        # Those who do less than their group's most end at the β above which one more step is done.
        cuts = groups.cuts.take(np.append(0, group + 1), axis=1)
        inner = np.flatnonzero(work < most[group])
        next_step = work[inner] + 1
        level = self._level_if_put_off(p, groups.unfinished.take(group[inner], axis=1), next_step)
        cuts[0, inner + 1] = 2 * (term.busy[p] + next_step * term.step_ticks) - term.step_ticks
        cuts[1, inner + 1] = 2 * level - term.step_ticks

        # A group's lower cut is not in it, so what was chosen only there is nobody's choice.
        inhabited = np.ones(len(group), bool)
        inhabited[inner] = cuts[0, inner + 1] * cuts[1, inner] > cuts[0, inner] * cuts[1, inner + 1]
        unfinished = groups.unfinished.take(group[inhabited], axis=1)
        split = _Groups(cuts[:, np.append(True, inhabited)], unfinished)
        return split, work[inhabited].astype(unfinished.dtype)


def _cut(groups: _Groups, index: int) -> Fraction:
    return Fraction(groups.cuts.item(0, index), groups.cuts.item(1, index))


def _merged(cuts: Array, unfinished: Array) -> _Groups:
    """With neighbours that have the same work left as one group. The lowest β stays apart."""
    last_of_its_kind = np.append((unfinished[:, :-1] != unfinished[:, 1:]).any(axis=0), True)
    last_of_its_kind[0] = True
    return _Groups(cuts[:, np.append(True, last_of_its_kind)], unfinished.compress(last_of_its_kind, axis=1))


def _last_true(holds: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """Many bisections at once: the greatest value up to `high` that holds. `low` is taken to hold."""
    while (low < high).any():
        middle = (low + high + 1) // 2
        is_true = holds(middle)
        low = np.where(is_true, np.maximum(low, middle), low)
        high = np.where(is_true, high, middle - 1)
    return low
