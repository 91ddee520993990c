"""What an engine is given besides the problem: where to put plans and bounds, and when to stop."""

import threading
import time
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from importlib import import_module

from solver.errors import Cancelled
from solver.problem import Problem

MEMORY_LIMIT = 2_000_000_000

Steps = Generator[bool | None, None, None]
"""An engine that pauses often, so that several can take turns on one thread."""
WAITING = True
"""What such an engine yields while its work goes on in another thread."""

_loaded: set[str] = set()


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
        self.cutoff = problem.dear if budget is None else min(budget + 1, problem.dear)
        """Only plans that cost less than this are of interest. It can fall at any `offer` or `check`."""
        self.best: tuple[int, ...] | None = None
        self.lower_bound = 0
        self.activity = ""
        self._importing = [0.0]  # Seconds; a list, so that parts share it.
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

    def follow(self, steps: Steps) -> None:
        """Run a pausing engine until it ends or the bounds meet."""
        with closing(steps):
            for step in steps:
                if self.finished:
                    return
                self.check()
                if step is WAITING:
                    time.sleep(0.002)

    def clock(self) -> float:
        """Seconds from an arbitrary moment. It stands still during `load`."""
        return time.perf_counter() - self._importing[0]

    def load(self, module: str) -> None:
        """Import a heavy module without delaying a cancel."""
        if module not in _loaded:
            began = time.perf_counter()
            importing = threading.Thread(target=import_module, args=(module,))
            importing.start()
            while importing.is_alive():
                importing.join(0.02)
                self.check()
            _loaded.add(module)
            self._importing[0] += time.perf_counter() - began

    def part(self, problem: Problem) -> "Search":
        """A search of a related problem, which stops when this one does."""
        part = Search(problem, None, self._stop, None, self.memory_limit)
        part._importing = self._importing
        return part

    def _notify(self) -> None:
        if self._changed is not None:
            self._changed(self)
