"""Clauses, and the SAT solver that holds them. A literal is a non-zero integer, and its negation is `-`."""

from collections.abc import Callable, Sequence

from solver.errors import Cancelled

TRUE = 1
FALSE = -TRUE
Assignment = Callable[[int], bool]
"""A model, as a function that says whether a literal holds."""

_CONFLICTS_BETWEEN_STOPS = 1000
_VARIABLES_BETWEEN_STOPS = 4096


class SatFormula:
    """A growing set of clauses. Any method that takes time raises Cancelled once `stop()` is true."""

    def __init__(self, stop: Callable[[], bool]) -> None:
        from pysat.solvers import Glucose4

        self._stop = stop
        self._solver = Glucose4()
        self._solver.add_clause([TRUE])
        self._variables = 1
        self._clauses: set[tuple[int, ...]] = set()
        self._counters: dict[tuple[tuple[int, ...], int], int] = {}

    def __len__(self) -> int:
        return len(self._clauses)

    def variable(self) -> int:
        """A new variable, as its positive literal."""
        self._variables += 1
        if self._variables % _VARIABLES_BETWEEN_STOPS == 0 and self._stop():
            raise Cancelled
        return self._variables

    def add(self, *clause: int) -> None:
        """Require that one of these literals holds."""
        if TRUE in clause or clause in self._clauses:
            return
        self._clauses.add(clause)
        possible = [literal for literal in clause if literal != FALSE]
        self._solver.add_clause(possible or [FALSE])

    def prefer(self, literals: Sequence[int]) -> None:
        """Have the solver try these literals before their negations."""
        self._solver.set_phases(literals)

    def at_least(self, count: int, literals: tuple[int, ...]) -> int:
        """A literal that holds whenever so many of these do, for a count from 0 to their number."""
        if count == 0:
            return TRUE
        if len(literals) == 1:
            return literals[0]
        if (literals, count) not in self._counters:
            reached = self.variable()
            self._counters[literals, count] = reached
            middle = len(literals) // 2
            left = literals[:middle]
            right = literals[middle:]
            for from_left in range(max(0, count - len(right)), min(count, len(left)) + 1):
                self.add(-self.at_least(from_left, left), -self.at_least(count - from_left, right), reached)
        return self._counters[literals, count]

    def satisfiable(self, assumed: Sequence[int]) -> bool:
        """Whether the clauses have a model in which these literals hold."""
        while True:
            answer = self.attempt(assumed, _CONFLICTS_BETWEEN_STOPS)
            if answer is not None:
                return answer

    def attempt(self, assumed: Sequence[int], conflicts: int) -> bool | None:
        """`satisfiable`, or None if that takes more than so many conflicts."""
        if self._stop():
            raise Cancelled
        self._solver.conf_budget(conflicts)
        # Otherwise PySAT takes Ctrl-C for itself.
        answer: bool | None = self._solver.solve_limited(assumed, expect_interrupt=True)
        return answer

    def model(self) -> Assignment:
        """The model that was just found. A variable that is made later is false in it."""
        values: list[int] = self._solver.get_model()

        def holds(literal: int) -> bool:
            if abs(literal) > len(values):
                return literal < 0
            return values[abs(literal) - 1] == literal

        return holds

    def core(self) -> list[int]:
        """Some of the assumed literals that cannot all hold, after a search that found no model."""
        return self._solver.get_core() or []
