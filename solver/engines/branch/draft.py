"""A plan in the making: some arcs are edited, some are settled as they were, and the rest are open."""

from collections.abc import Iterable

from solver.engines.problem import Problem


class Draft:
    """`room[e]` is what deleting the arc would cost: 0 if it is absent, and `problem.dear` if it must stay.

    `usable[e]` says that the arc is present or may still be added.
    """

    def __init__(self, problem: Problem, forced: Iterable[int]) -> None:
        self.problem = problem
        self.present = list(problem.present)
        self.usable = [True] * len(self.present)
        self.open = [price is not None for price in problem.price]
        self.room = list(problem.deletion_price)
        self.edits: list[int] = []
        self.cost = 0
        self.decided: list[int] = []
        self.require(forced)

    def decide(self, e: int, present: bool) -> None:
        """Close an open arc, by an edit if need be."""
        if present != self.present[e]:
            self.edits.append(e)
            self.cost += self.problem.price[e] or 0
        self.open[e], self.present[e], self.usable[e] = False, present, present
        self.room[e] = self.problem.dear if present else 0
        self.decided.append(e)

    def require(self, arcs: Iterable[int]) -> bool:
        """Make these arcs present for good; False if it is too late for one."""
        for e in arcs:
            if self.open[e]:
                self.decide(e, True)
            elif not self.present[e]:
                return False
        return True

    def rewind(self, decisions: int) -> None:
        """Open again all but the first so many decided arcs."""
        problem = self.problem
        for e in reversed(self.decided[decisions:]):
            if self.present[e] != problem.present[e]:
                self.present[e] = problem.present[e]
                self.cost -= problem.price[self.edits.pop()] or 0
            self.open[e] = self.usable[e] = True
            self.room[e] = problem.deletion_price[e]
        del self.decided[decisions:]
