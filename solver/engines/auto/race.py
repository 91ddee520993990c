"""Methods taking turns on one thread, each for its share of the time.

This is fair queueing. Each entrant has a *virtual time*: the work that it has done, divided by its share.
The next turn goes to the one that is furthest behind.
"""

import math
from dataclasses import dataclass

from solver.engines.auto import tuning
from solver.engines.auto.tuning import RaceEntry
from solver.engines.search import WAITING, Routine, Search
from solver.errors import GaveUp


@dataclass(eq=False)
class _Entrant:
    """A method that is in the race."""

    entry: RaceEntry
    routine: Routine
    joins_at: int
    virtual_time: float = 0.0
    waiting: bool = False
    """Whether its work is going on in another thread."""


class Race:
    """Methods that take turns on one search, so that each gains from the others' plans and bounds.

    Time is counted in work, so that on one thread every run goes the same way.
    """

    def __init__(self, search: Search) -> None:
        self._search = search
        self._period = tuning.period(search.problem)
        self._entrants: list[_Entrant] = []
        self._elapsed = 0
        self._virtual_time = 0.0
        """That of the latest turn. A newcomer starts here, so it cannot claim the time before it joined."""

    def enter(self, entry: RaceEntry, routine: Routine) -> None:
        """Add a method, unless it is barred or does not support the problem."""
        search = self._search
        if entry.method.name in search.context.barred or not entry.method.covers(search.problem.features):
            return
        self._entrants.append(_Entrant(entry, routine, joins_at=self._elapsed + entry.delay * self._period))

    def run_through(self, entry: RaceEntry, routine: Routine) -> Routine:
        """Enter a method, and go on until it has ended or given up."""
        self.enter(entry, routine)
        while not self._search.finished and any(entrant.entry is entry for entrant in self._entrants):
            try:
                yield from self._turn()
            except GaveUp:
                return

    def run(self, periods: float = math.inf) -> Routine:
        """Go on until the bounds meet, or for so many periods. Raises GaveUp if no exact entrant is left."""
        end = self._elapsed + periods * self._period
        reason = GaveUp("no exact method is left")
        while not self._search.finished and self._elapsed < end:
            if not any(entrant.entry.exact for entrant in self._entrants):
                raise reason
            try:
                yield from self._turn()
            except GaveUp as limit:
                reason = limit

    def close(self) -> None:
        """Stop all entrants."""
        for entrant in self._entrants:
            entrant.routine.close()

    def _next_entrant(self) -> _Entrant:
        """Of those that have joined, the one that is furthest behind. If none has, the next to join."""
        return min(self._entrants, key=lambda one: (max(one.joins_at, self._elapsed), one.virtual_time))

    def _turn(self) -> Routine:
        """Run the next entrant for one turn. By ending, an exact one proves that no plan beats the best."""
        search = self._search
        entrant = self._next_entrant()
        self._virtual_time = entrant.virtual_time = max(entrant.virtual_time, self._virtual_time)
        began = search.context.work
        spent = 0
        while spent < tuning.TURN and not search.finished:
            search.context.method = entrant.entry.method.name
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
            search.context.work += tuning.PAUSE
            spent = search.context.work - began
            if entrant.waiting:
                entrant.virtual_time = self._virtual_time + tuning.WAITING_TURN
                # This thread should not spin while all the work goes on elsewhere.
                yield WAITING if all(other.waiting for other in self._entrants) else None
                return
            yield None
        self._elapsed += spent
        entrant.virtual_time += spent / entrant.entry.share
