"""Engines taking turns on one thread, each for its share of the time."""

import math
from dataclasses import dataclass

from solver.engines.auto import tuning
from solver.engines.auto.tuning import TURN, RaceEntry
from solver.engines.search import WAITING, Routine, Search
from solver.errors import GaveUp


@dataclass(eq=False)
class _Entrant:
    entry: RaceEntry
    routine: Routine
    joins_at: int
    charged: float = 0.0
    waiting: bool = False


class Race:
    """The entrants share one search, so each gains from the others' plans and bounds.

    Time is counted in work, so that on one thread every run goes the same way.
    """

    def __init__(self, search: Search) -> None:
        self._search, self._moment = search, tuning.moment(search.problem)
        self._entrants: list[_Entrant] = []
        self._elapsed = 0
        self._round = 0.0

    def enter(self, entry: RaceEntry, routine: Routine) -> None:
        if entry.name not in self._search.ledger.barred:
            self._entrants.append(_Entrant(entry, routine, self._elapsed + entry.delay * self._moment))

    def run_through(self, entry: RaceEntry, routine: Routine) -> Routine:
        """Enter a method, and go on until it has ended or given up."""
        self.enter(entry, routine)
        while not self._search.finished and any(other.entry is entry for other in self._entrants):
            try:
                yield from self._turn()
            except GaveUp:
                return

    def run(self, moments: float = math.inf) -> Routine:
        """Go on until the bounds meet or time is up. Raises GaveUp once no exact entrant is left."""
        end = self._elapsed + moments * self._moment
        last_word = GaveUp("no exact method is left")
        while not self._search.finished and self._elapsed < end:
            if not any(other.entry.exact for other in self._entrants):
                raise last_word
            try:
                yield from self._turn()
            except GaveUp as limit:
                last_word = limit

    def close(self) -> None:
        for entrant in self._entrants:
            entrant.routine.close()

    def _turn(self) -> Routine:
        entrant = min(self._entrants, key=lambda one: (max(one.joins_at, self._elapsed), one.charged))
        self._round = entrant.charged = max(entrant.charged, self._round)
        search, share = self._search, entrant.entry.share
        began, spent = search.ledger.work, 0
        while spent < TURN and not search.finished:
            search.ledger.method = entrant.entry.name
            try:
                entrant.waiting = next(entrant.routine) is WAITING
            except GaveUp:
                self._entrants.remove(entrant)
                raise
            except StopIteration:
                self._entrants.remove(entrant)
                if entrant.entry.exact:
                    search.prove(search.cutoff)
                return
            search.ledger.work += tuning.PAUSE
            spent = search.ledger.work - began
            if entrant.waiting:
                entrant.charged = self._round + TURN / 4
                # This thread should not spin while all the work goes on elsewhere.
                yield WAITING if all(other.waiting for other in self._entrants) else None
                return
            yield None
        self._elapsed += spent
        entrant.charged += spent / share
