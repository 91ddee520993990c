"""Clauses, and the SAT solver that holds them. A literal is a non-zero integer, and its negation is `-`."""

from collections.abc import Callable, Sequence

from solver.errors import Cancelled

TRUE, FALSE = 1, -1
Assignment = Callable[[int], bool]

_CONFLICTS_BETWEEN_STOPS = 1000


class SatFormula:
    """Raises Cancelled, from any method that takes time, once `stop()` is true."""

    def __init__(self, stop: Callable[[], bool]) -> None:
        from pysat.solvers import Glucose4

        self._solver, self._stop = Glucose4(), stop
        self._solver.add_clause([TRUE])
        self._variables = 1
        self._clauses: set[tuple[int, ...]] = set()
        self._counters: dict[tuple[tuple[int, ...], int], int] = {}

    def __len__(self) -> int:
        return len(self._clauses)

    def variable(self) -> int:
        self._variables += 1
        if not self._variables % 4096 and self._stop():
            raise Cancelled
        return self._variables

    def add(self, *clause: int) -> None:
        """Require that one of these literals holds."""
        if TRUE not in clause and clause not in self._clauses:
            self._clauses.add(clause)
            self._solver.add_clause([literal for literal in clause if literal != FALSE] or [FALSE])

    def prefer(self, literals: Sequence[int]) -> None:
        self._solver.set_phases(literals)

    def at_least(self, count: int, literals: tuple[int, ...]) -> int:
        """A literal that holds whenever so many of these do, for a count from 0 to their number."""
        if count == 0:
            return TRUE
        if len(literals) == 1:
            return literals[0]
        if (literals, count) not in self._counters:
            reached = self._counters[literals, count] = self.variable()
            left, right = literals[: len(literals) // 2], literals[len(literals) // 2 :]
            for part in range(max(0, count - len(right)), min(count, len(left)) + 1):
                self.add(-self.at_least(part, left), -self.at_least(count - part, right), reached)
        return self._counters[literals, count]

    def satisfiable(self, assumed: Sequence[int]) -> bool:
        while (answer := self.attempt(assumed, _CONFLICTS_BETWEEN_STOPS)) is None:
            pass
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
        """After "satisfiable": which literals hold. A variable that is made later does not."""
        values = self._solver.get_model()
        return lambda literal: (
            values[abs(literal) - 1] == literal if abs(literal) <= len(values) else literal < 0
        )

    def core(self) -> list[int]:
        """After "not satisfiable": assumed literals that cannot all hold."""
        return self._solver.get_core() or []
