"""A plan in the making: some arcs are edited, some are settled as they were, and the rest are open."""

from collections.abc import Iterable

from solver.problem import Problem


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
        for e in forced:
            if not self.present[e]:
                self.edit(e)
            elif self.open[e]:
                self.settle(e)

    def edit(self, e: int) -> None:
        self.present[e] = not self.present[e]
        self.edits.append(e)
        self.cost += self.problem.price[e] or 0
        self.settle(e)

    def settle(self, e: int) -> None:
        self.open[e], self.usable[e] = False, self.present[e]
        self.room[e] = self.problem.dear if self.present[e] else 0
        self.decided.append(e)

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
