"""A plan in the making: some arcs are edited, some are settled as they were, and the rest are open."""

from collections.abc import Iterable

from solver.engines.problem import Problem


class PartialPlan:
    """The decisions on arcs along one branch of the search. It starts with the `forced` arcs present."""

    def __init__(self, problem: Problem, forced: Iterable[int]) -> None:
        self.problem = problem
        self.open = [price is not None for price in problem.price]
        """Whether each arc may still be edited."""
        self.present = list(problem.present)
        """Whether each arc is there, if no more edits are made."""
        self.usable = [True] * len(self.present)
        """Whether each arc is present or may still be added."""
        self.capacity = list(problem.deletion_price)
        """What cutting each arc would cost: 0 if it is absent, and `infinite_cost` if it must stay."""
        self.edits: list[int] = []
        self.cost = 0
        self.decided: list[int] = []
        """The arcs that have ceased to be open, in that order."""
        self.require(forced)

    def decide(self, e: int, present: bool) -> None:
        """Settle an open arc, by an edit if need be."""
        if present != self.present[e]:
            self.edits.append(e)
            self.cost += self.problem.price[e] or 0
        self.open[e] = False
        self.present[e] = self.usable[e] = present
        self.capacity[e] = self.problem.infinite_cost if present else 0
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
            self.capacity[e] = problem.deletion_price[e]
        del self.decided[decisions:]
