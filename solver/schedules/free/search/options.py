"""Every single change that may be proposed, as arrays. A batch of sets is an array of [member, set]."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.model.numbers import simplest
from solver.schedules.arrays import Array
from solver.schedules.free.changes import milestone_periods, move_periods, present_due
from solver.schedules.free.term import Term, milestone_cuts
from solver.schedules.model import Change, Deadline, Milestone

_MOST_OPTIONS = 200_000


class _Slot(NamedTuple):
    """A piece whose due period a change can set. A set has at most one option of each slot."""

    piece: int
    periods: list[int]
    """Counted from 0."""


class ChangeOptions:
    """The options of a term, numbered by falling `weight`. Each gives one piece a new due period."""

    def __init__(self, term: Term) -> None:
        self.term = term
        slots = []
        weights = _weights(term)
        room = _MOST_OPTIONS
        self.complete = True
        """False if the lightest options were left out, since there were too many."""
        for slot in _slots(term, weights):
            slots.append(slot)
            room -= len(slot.periods)
            if room < 0:
                self.complete = False
                break
        slots.sort(key=lambda slot: -weights[slot.piece])
        self.slot_count = len(slots)
        self.piece = np.array([slot.piece for slot in slots for _ in slot.periods], np.intp)
        self.period = np.array([period for slot in slots for period in slot.periods], np.int16)
        self.weight = np.array(weights, np.int64)[self.piece]
        """[option]: the most steps whose due period it can change, in any set."""
        is_move = np.isin(self.piece, [pieces[-1] for pieces in term.pieces_of])
        self._is_hasty = ~is_move & (self.period <= term.release[self.piece])

    def __len__(self) -> int:
        return len(self.piece)

    def dues(self, sets: Array) -> Array:
        """[piece, set]: the narrowed due periods under each set."""
        count = sets.shape[1]
        own_dues = self.term.own_due[:, None].repeat(count, axis=1)
        for members in sets:
            own_dues[self.piece[members], np.arange(count)] = self.period[members]
        return self.term.narrowed(own_dues)

    def latest_dues(self) -> Array:
        """[piece, 1]: the narrowed due periods if every date were moved as late as it may be."""
        own_dues = self.term.own_due.copy()
        np.maximum.at(own_dues, self.piece, self.period)
        return self.term.narrowed(own_dues[:, None])

    def extended(self, sets: Array, parents: Array, options: Array) -> Array:
        """Each of the `parents` among the sets with one more option, unless it has one of that slot."""
        members = sets.take(parents, axis=1)
        fits = (self.piece[members] != self.piece[options]).all(axis=0)
        return np.vstack((members, options)).compress(fits, axis=1)

    def haste(self, sets: Array) -> Array:
        """[set]: how many of its milestones fall in the very period in which work on their task can begin."""
        return np.asarray(self._is_hasty[sets].sum(axis=0))

    def change(self, option: int) -> Change:
        """An option as the designer sees it."""
        term = self.term
        index = self.piece[option]
        piece = term.pieces[index]
        period = int(self.period[option]) + 1
        if index == term.pieces_of[piece.task - 1][-1]:
            return Deadline(piece.task, period)
        return Milestone(piece.task, period, simplest(piece.done * term.step))

    def distance(self, option: int) -> int:
        """By how many periods an option moves a due date. A milestone moves none."""
        change = self.change(option)
        if isinstance(change, Milestone):
            return 0
        return abs(change.period - present_due(self.term.schedule, change.task))


def _slots(term: Term, weights: list[int]) -> Iterator[_Slot]:
    """The slots that have an option which can change anything, those of the heaviest tasks first."""
    schedule = term.schedule
    for task in sorted(schedule.unlocked, key=lambda task: -weights[term.pieces_of[task - 1][-1]]):
        *parts, last = term.pieces_of[task - 1]
        slots = [_Slot(last, [period - 1 for period in move_periods(schedule, task)])]
        cuts = milestone_cuts(schedule.tasks[task - 1], term.pieces[last].done)
        for index in parts:
            piece = term.pieces[index]
            if piece.done in cuts:
                from_zero = (period - 1 for period in milestone_periods(schedule, task))
                earlier = [period for period in from_zero if period < piece.due]
                slots.append(_Slot(index, earlier))
        yield from (slot for slot in slots if slot.periods and weights[slot.piece])


def _weights(term: Term) -> list[int]:
    """For each piece, an upper bound on its own steps plus those of all that come before it.

    A piece that is reached along two chains of prerequisites counts twice, which only weakens the proofs.
    """
    weights: list[int] = []
    for piece in term.pieces:
        weights.append(min(term.total, piece.size + sum(weights[before] for before in piece.after)))
    return weights
