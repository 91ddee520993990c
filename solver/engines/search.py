"""What an engine is given besides the problem: where to put plans and bounds, and when to stop."""

import threading
import time
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from dataclasses import dataclass, field
from importlib import import_module

from solver.engines.problem import Problem
from solver.errors import Cancelled, GaveUp
from solver.model.numbers import Number

MEMORY_LIMIT = 2_000_000_000

Routine = Generator[bool | None, None, None]
"""An engine that pauses often, so that several can take turns on one thread."""
WAITING = True
"""What a routine yields while its work goes on in another thread."""

_loaded: set[str] = set()


class RefutedBound(Exception):
    """A bound is above a plan that works, so the method that claimed it is at fault."""

    def __init__(self, method: str) -> None:
        super().__init__(f"{method} claimed a bound that a working plan refutes")
        self.method = method


@dataclass
class Ledger:
    """What a search and all of its parts share."""

    memory_limit: int = MEMORY_LIMIT
    """In bytes."""
    method: str = ""
    """Who is at work, and answers for the bounds that are claimed."""
    barred: set[str] = field(default_factory=set)
    """The methods that must not run."""
    outside_help: bool = False
    """An outside solver has had a say."""
    betas: set[Number] = field(default_factory=set)
    """In a range, the agents that have ruled something out."""
    reproducible: bool = False
    """Nothing may depend on how fast another thread happens to be."""
    work: int = 0
    """The race's clock, which is the same on every run. A unit is about one look at an arc, or 0.1 µs."""
    importing: float = 0.0
    """Seconds."""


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
        ledger: Ledger | None = None,
    ) -> None:
        self.problem, self.ledger = problem, ledger or Ledger()
        self.cutoff = problem.dear if budget is None else min(budget + 1, problem.dear)
        """Only plans that cost less than this are of interest. It can fall at any `offer` or `check`."""
        self.best: tuple[int, ...] | None = None
        self.lower_bound = 0
        self.witness: Number | None = None
        """The agent that accounts for the bound, if a single one does."""
        self.activity = ""
        self._claimant = ""
        self._stop, self._changed = stop, changed

    @property
    def finished(self) -> bool:
        return self.lower_bound >= self.cutoff

    def offer(self, toggled: Iterable[int]) -> None:
        """Record a plan that works, given as the arcs it edits, if it beats the best."""
        plan = tuple(sorted(toggled))
        if (cost := self.problem.cost(plan)) < self.cutoff:
            self.best, self.cutoff = plan, cost
            if cost < self.lower_bound:
                raise RefutedBound(self._claimant)
            self._notify()

    def prove(self, bound: int, beta: Number | None = None) -> None:
        """Record that every plan costs at least `bound`, also those at or above the cutoff.

        In a range, `beta` is an agent that needs as much on its own.
        """
        if bound > self.cutoff and self.best is not None:
            raise RefutedBound(self.ledger.method)
        # With no plan, the cutoff is a budget, and it is enough to know that nothing is within it.
        if (bound := min(bound, self.cutoff)) > self.lower_bound:
            self.lower_bound, self.witness, self._claimant = bound, beta, self.ledger.method
            self._notify()

    def describe(self, activity: str) -> None:
        """Say what is going on, such as "bag 40 of 212". Calling it often is fine."""
        self.activity = activity
        self._notify()

    def check(self, work: int | None = None) -> None:
        """Raise Cancelled if it is time to stop. Call it at least every 20 ms or so.

        It books the `work` since the last call, which by default is one pass over the graph.
        """
        self.ledger.work += len(self.problem.head) if work is None else work
        if self._stop is not None and self._stop():
            raise Cancelled

    def follow(self, routine: Routine) -> None:
        """Run a routine until it ends or the bounds meet."""
        with closing(routine):
            for pause in routine:
                if self.finished:
                    return
                self.check(0)
                if pause is WAITING:
                    time.sleep(0.002)

    def clock(self) -> float:
        """Seconds from an arbitrary moment. It stands still during `load`."""
        return time.perf_counter() - self.ledger.importing

    def load(self, module: str) -> None:
        """Import a heavy module without delaying a cancel. Raises GaveUp if it needs a missing package."""
        if module in _loaded:
            return
        began, missing = time.perf_counter(), []

        def attempt() -> None:
            try:
                import_module(module)
            except ImportError as error:
                missing.append(error)

        importing = threading.Thread(target=attempt)
        importing.start()
        while importing.is_alive():
            importing.join(0.02)
            self.check(0)
        self.ledger.importing += time.perf_counter() - began
        if missing:
            raise GaveUp(f"a package that it needs cannot be loaded: {missing[0]}")
        _loaded.add(module)

    def part(self, problem: Problem) -> "Search":
        """A search of a related problem, which stops when this one does."""
        return Search(problem, None, self._stop, None, self.ledger)

    def _notify(self) -> None:
        if self._changed is not None:
            self._changed(self)
