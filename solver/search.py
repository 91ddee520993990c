"""What an engine is given besides the problem: where to put plans and bounds, and when to stop."""

from collections.abc import Callable, Iterable

from solver.errors import Cancelled
from solver.problem import Problem

MEMORY_LIMIT = 2_000_000_000


class Search:
    """The best plan and the best lower bound so far.

    An engine is a function `(problem, search) -> None`. By returning, it asserts that no plan is cheaper
    than `search.cutoff`. It may leave early through `check`, or by raising GaveUp.
    """

    def __init__(
        self,
        problem: Problem,
        budget: int | None = None,
        stop: Callable[[], bool] | None = None,
        changed: Callable[["Search"], None] | None = None,
        memory_limit: int = MEMORY_LIMIT,
    ) -> None:
        self.problem = problem
        self.memory_limit = memory_limit
        """In bytes."""
        most = problem.cost(range(len(problem.price)))
        self.cutoff = 1 + (most if budget is None else min(budget, most))
        """Only plans that cost less than this are of interest. It can fall at any `offer` or `check`."""
        self.best: tuple[int, ...] | None = None
        self.lower_bound = 0
        self.activity = ""
        self._stop, self._changed = stop, changed

    @property
    def finished(self) -> bool:
        return self.lower_bound >= self.cutoff

    def offer(self, toggled: Iterable[int]) -> None:
        """Record a plan that works, given as the arcs it edits, if it beats the best."""
        plan = tuple(sorted(toggled))
        if (cost := self.problem.cost(plan)) < self.cutoff:
            self.best, self.cutoff = plan, cost
            self._notify()

    def prove(self, bound: int) -> None:
        """Record that every plan costs at least `bound`."""
        if (bound := min(bound, self.cutoff)) > self.lower_bound:
            self.lower_bound = bound
            self._notify()

    def describe(self, activity: str) -> None:
        """Say what is going on, such as "bag 40 of 212". Calling it often is fine."""
        self.activity = activity
        self._notify()

    def check(self) -> None:
        """Raise Cancelled if it is time to stop. Call it at least every 20 ms or so."""
        if self._stop is not None and self._stop():
            raise Cancelled

    def _notify(self) -> None:
        if self._changed is not None:
            self._changed(self)
