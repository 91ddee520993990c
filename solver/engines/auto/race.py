"""Engines taking turns on one thread, with more time for those that are getting somewhere."""

import math
import time
from dataclasses import dataclass

from solver.errors import GaveUp
from solver.search import WAITING, Search, Steps

_TURN_SECONDS = 0.002
_LEADER_BONUS = 3
_IMPROVER_BONUS = 2


@dataclass(eq=False)
class _Entrant:
    steps: Steps
    exact: bool
    share: int
    joins_at: float
    charged: float = 0.0
    waiting: bool = False


class Race:
    """The entrants share one search, so each gains from the others' plans and bounds.

    Time is the thread's own, so that a busy machine does not change who gets how far.
    """

    def __init__(self, search: Search) -> None:
        self._search = search
        self._entrants: list[_Entrant] = []
        self._leader: _Entrant | None = None
        self._improver: _Entrant | None = None
        self._elapsed = self._improved_at = self._round = 0.0

    def enter(self, steps: Steps, *, exact: bool = True, share: int = 1, delay: float = 0.0) -> None:
        """An exact entrant proves the cutoff by ending. `delay` is in seconds of the race."""
        self._entrants.append(_Entrant(steps, exact, share, self._elapsed + delay))

    def run(self, seconds: float = math.inf) -> Steps:
        """Go on until an entrant ends, the bounds meet or time is up. Raises GaveUp if all exact ones do."""
        end = self._elapsed + seconds
        while not self._search.finished and self._elapsed < end:
            entrant = min(self._entrants, key=lambda one: (max(one.joins_at, self._elapsed), one.charged))
            self._round = entrant.charged = max(entrant.charged, self._round)
            try:
                yield from self._turn(entrant)
            except GaveUp:
                self._entrants.remove(entrant)
                if not any(other.exact for other in self._entrants):
                    raise
            else:
                if entrant not in self._entrants:
                    return

    def close(self) -> None:
        for entrant in self._entrants:
            entrant.steps.close()

    def _turn(self, entrant: _Entrant) -> Steps:
        search, spent = self._search, 0.0
        bound, cutoff = search.lower_bound, search.cutoff
        while spent < _TURN_SECONDS and not search.finished:
            began = time.thread_time()
            step = next(entrant.steps, "ended")
            if step == "ended":
                self._entrants.remove(entrant)
                if entrant.exact:
                    search.prove(search.cutoff)
                return
            entrant.waiting = step is WAITING
            if entrant.waiting:
                entrant.charged += _TURN_SECONDS / entrant.share
                self._elapsed += _TURN_SECONDS
                # With two threads at work, this one had better leave them the cores.
                waiting = sum(other.waiting for other in self._entrants)
                yield WAITING if waiting >= min(2, len(self._entrants)) else None
                return
            spent += time.thread_time() - began
            yield None
        self._elapsed += spent
        if search.lower_bound > bound:
            self._leader = entrant
        if search.cutoff < cutoff:
            self._improver, self._improved_at = entrant, self._elapsed
        share = entrant.share * (_LEADER_BONUS if entrant is self._leader else 1)
        if entrant is self._improver and self._elapsed < 3 * self._improved_at:
            share *= _IMPROVER_BONUS
        entrant.charged += spent / share
