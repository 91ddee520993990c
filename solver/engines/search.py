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
"""What a routine yields while its work goes on in another thread. At any other pause it yields None."""
POLL_SECONDS = 0.002
"""How long to sleep between two looks at another thread."""

_IMPORT_POLL_SECONDS = 0.02
_loaded_modules: set[str] = set()


class RefutedBound(Exception):
    """A bound is above a plan that works, so the method that claimed it is at fault."""

    def __init__(self, method: str) -> None:
        super().__init__(f"{method} claimed a bound that a working plan refutes")
        self.method = method


@dataclass
class SearchContext:
    """The settings and records that a search shares with the searches of its subproblems."""

    memory_limit: int = MEMORY_LIMIT
    """In bytes."""
    reproducible: bool = False
    """Whether nothing may depend on how fast another thread happens to be."""
    barred: set[str] = field(default_factory=set)
    """The names of the methods that must not run."""
    method: str = ""
    """The name of the method that is running, and answers for the bounds that are claimed."""
    used_outside_solver: bool = False
    """Whether CP-SAT has had a say."""
    betas: set[Number] = field(default_factory=set)
    """In a range, the agents that have ruled something out."""
    work: int = 0
    """The race's clock, which is the same on every run. A unit is about one look at an arc, or 0.1 µs."""
    import_seconds: float = 0.0
    """The time spent on loading libraries."""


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
        context: SearchContext | None = None,
    ) -> None:
        self.problem = problem
        self.context = context or SearchContext()
        self.cutoff = problem.infinite_cost
        """Only plans that cost less than this are of interest. It can fall at any `offer` or `check`."""
        if budget is not None:
            self.cutoff = min(self.cutoff, budget + 1)
        self.best: tuple[int, ...] | None = None
        self.lower_bound = 0
        self.bounding_beta: Number | None = None
        """The agent that accounts for the bound, if a single one does."""
        self.activity = ""
        self._bounding_method = ""
        self._stop = stop
        self._changed = changed

    @property
    def finished(self) -> bool:
        """Whether the bounds have met: the best plan is optimal or, if there is none, no plan exists."""
        return self.lower_bound >= self.cutoff

    def offer(self, toggled: Iterable[int]) -> None:
        """Record a plan that works, given as the arcs it edits, if it beats the best."""
        plan = tuple(sorted(toggled))
        cost = self.problem.cost(plan)
        if cost >= self.cutoff:
            return
        self.best = plan
        self.cutoff = cost
        if cost < self.lower_bound:
            raise RefutedBound(self._bounding_method)
        self._notify()

    def prove(self, bound: int, beta: Number | None = None) -> None:
        """Record that every plan costs at least `bound`, also those at or above the cutoff.

        In a range, `beta` is an agent that needs as much on its own.
        """
        if bound > self.cutoff and self.best is not None:
            raise RefutedBound(self.context.method)
        # With no plan, the cutoff is a budget, and it is enough to know that nothing is within it.
        bound = min(bound, self.cutoff)
        if bound > self.lower_bound:
            self.lower_bound = bound
            self.bounding_beta = beta
            self._bounding_method = self.context.method
            self._notify()

    def bound_or(self, if_no_plan: int) -> int:
        """The lower bound, or the given value if the search has proved that no plan is within its cutoff."""
        if self.finished and self.best is None:
            return if_no_plan
        return self.lower_bound

    def describe(self, activity: str) -> None:
        """Say what is going on, such as "bag 40 of 212". Calling it often is fine."""
        self.activity = activity
        self._notify()

    def check(self, work: int | None = None) -> None:
        """Raise Cancelled if it is time to stop. Call it at least every 20 ms or so.

        It books the `work` since the last call, which by default is one pass over the graph.
        """
        self.context.work += len(self.problem.head) if work is None else work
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
                    time.sleep(POLL_SECONDS)

    def clock(self) -> float:
        """Seconds from an arbitrary moment. It stands still during `load`."""
        return time.perf_counter() - self.context.import_seconds

    def load(self, module: str) -> None:
        """Import a heavy module without delaying a cancel. Raises GaveUp if it needs a missing package."""
        if module in _loaded_modules:
            return
        began = time.perf_counter()
        errors = []

        def attempt() -> None:
            try:
                import_module(module)
            except ImportError as error:
                errors.append(error)

        importing = threading.Thread(target=attempt)
        importing.start()
        while importing.is_alive():
            importing.join(_IMPORT_POLL_SECONDS)
            self.check(0)
        self.context.import_seconds += time.perf_counter() - began
        if errors:
            raise GaveUp(f"a package that it needs cannot be loaded: {errors[0]}")
        _loaded_modules.add(module)

    def subsearch(self, problem: Problem) -> "Search":
        """A search of a related problem, which shares this one's context and stops when it does."""
        return Search(problem, stop=self._stop, context=self.context)

    def _notify(self) -> None:
        if self._changed is not None:
            self._changed(self)
