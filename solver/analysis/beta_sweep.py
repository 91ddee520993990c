"""A sweep that raises β through every value at which the agent's walk, or the reward it needs, can change.

A naive agent's rests do not depend on β, so it perceives each arc as a *line* in β, `weight + β·rest`. A
decision can change only at a *breakpoint*: where two lines cross, or where one crosses `β·r`. The breakpoints
and the open intervals between them are the *cells*. All the agents in one cell act alike, so the sweep
simulates just one of them. It looks for the next breakpoint only at the vertices that this agent visits.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

from solver.agent import Agent, Outcome, Rule
from solver.agent.ranges import arc_lines, crossing, least_beta_to_go_on, undominated
from solver.errors import Cancelled
from solver.model.indexed import IndexedGraph
from solver.model.instance import Instance
from solver.model.numbers import Number, simplest

_Line = tuple[int, int]
"""An arc's weight, and the rest from its head."""

_NEVER = 2
"""A breakpoint beyond every β."""


class _Decision(NamedTuple):
    """The favourites at a vertex, which hold as long as β is below the fraction `until`."""

    favourites: list[int]
    until: tuple[int, int]


class _RisingAgent(Agent):
    """An agent whose β only rises, and that remembers each decision until that vertex's next breakpoint."""

    def __init__(self, graph: IndexedGraph) -> None:
        super().__init__(graph, graph.present)
        self.decisions: dict[int, _Decision] = {}

    def favourites(self, u: int) -> list[int]:
        """As for any agent, but from memory while the last decision at u holds."""
        decision = self.decisions.get(u)
        if decision is not None:
            favourites, (numerator, denominator) = decision
            if self.rule.p * denominator < numerator * self.rule.q:  # Fractions are too slow here.
                return favourites
            del self.decisions[u]
        return super().favourites(u)


class BetaSweep:
    """One pass upwards through the cells. `agent` always has a β in the cell that `cells` gave last.

    It serves for one call of `cells` only, since the agent remembers decisions as if β never fell.
    """

    def __init__(self, instance: Instance) -> None:
        self._graph = IndexedGraph(instance)
        self.agent = _RisingAgent(self._graph)

    def cells(
        self,
        low: Number,
        last: Number,
        progress: Callable[[float], None] | None = None,
        stop: Callable[[], bool] | None = None,
    ) -> Iterator[tuple[Number, Number]]:
        """The ends of each cell from `low` to `last`: single points and open intervals in turn."""
        if low > 0:
            self._set_beta(low)
            yield low, low
        if low < last:
            self._drop_dominated_arcs()
        epsilon = self._step_below_any_gap(low)
        while low < last:
            if stop is not None and stop():
                raise Cancelled
            self._set_beta(low + epsilon)
            high = min(last, self._next_breakpoint())
            yield low, high
            self._set_beta(high)
            yield high, high
            low = high
            if progress is not None:
                progress(float(low))

    def hardest_step(self) -> tuple[Outcome, Number, Number]:
        """The outcome in this cell, and the weight and rest of the step that needs the greatest reward.

        The instance must have no reward. The numbers are in the user's units.
        """
        outcome, steps = self._steps_taken()
        weight, rest = max(steps, key=self._perceived, default=(0, 0))
        return outcome, self._graph.unscaled(weight), self._graph.unscaled(rest)

    def _set_beta(self, beta: Number) -> None:
        self.agent.rule = Rule.of(self._graph, beta)

    def _line(self, e: int) -> _Line:
        return self._graph.weight[e], self.agent.rest[self._graph.head[e]] or 0

    def _perceived(self, line: _Line) -> int:
        weight, rest = line
        return self.agent.rule.perceived(weight, rest)

    def _step_below_any_gap(self, first: Number) -> Fraction:
        """Less than the distance between any two breakpoints, or between one of them and `first`."""
        greatest_rest = max(rest or 0 for rest in self.agent.rest)
        greatest_denominator = max(first.denominator, self._graph.reward or 0, greatest_rest)
        return Fraction(1, 2 * greatest_denominator**2)

    def _drop_dominated_arcs(self) -> None:
        """Forget the arcs that are absent, lead nowhere, or look worse than another at every β."""
        graph = self._graph
        for u in range(len(graph.ids)):
            lines = arc_lines(graph, graph.present, self.agent.rest, u)
            if len(lines) > 2:
                front = set(undominated(lines, ordered=False))
                lines = [line for line in lines if line in front]
            graph.out[u] = [e for _, _, e in lines]

    def _visits(self, every_tie: bool) -> dict[int, list[int]]:
        """The vertices at which the agent decides, each with its first favourite or with all of them."""
        graph = self._graph
        visits: dict[int, list[int]] = {}
        waiting = [graph.start]
        while waiting:
            u = waiting.pop()
            if u == graph.goal or u in visits:
                continue
            tied = self.agent.favourites(u)
            visits[u] = tied if every_tie else tied[:1]
            waiting += (graph.head[e] for e in visits[u])
        return visits

    def _steps_taken(self) -> tuple[Outcome, set[_Line]]:
        """The outcome with no limit on the reward, and the lines that a reward must pay for to keep it."""
        visits = self._visits(every_tie=False)
        outcome = self.agent.outcome([e for taken in visits.values() for e in taken])
        # As in `simulate`: under "any", the other walks matter only once the first one completes.
        if outcome == "complete" and not self.agent.rule.ordered:
            outcome = self.agent.outcome(self.agent.path())
            visits = self._visits(every_tie=True)
        return outcome, {self._line(tied[0]) for tied in visits.values() if tied}

    def _next_breakpoint(self) -> Number:
        """The next β at which anything may change, up to 1. The present β must not be a breakpoint."""
        decisions = self.agent.decisions
        # There is a candidate for each step of the walk, so they are pairs of whole numbers, not Fractions.
        candidates = set()
        for u, tied in self._visits(every_tie=not self.agent.rule.ordered).items():
            if u not in decisions:
                until = self._next_change_at(u, gives_up=not tied)
                decisions[u] = _Decision(self.agent.favourites(u), until.as_integer_ratio())
            candidates.add(decisions[u].until)
        if self._graph.reward is None:
            candidates.update(self._changes_of_hardest_step())

        least = (1, 1)
        for numerator, denominator in candidates:
            if numerator * least[1] < least[0] * denominator:
                least = (numerator, denominator)
        return simplest(Fraction(*least))

    def _changes_of_hardest_step(self) -> list[tuple[int, int]]:
        """The `crossing` of the hardest step with each that will overtake it, as a pair of whole numbers."""
        _, steps = self._steps_taken()
        top_weight, top_rest = max(steps, key=self._perceived, default=(0, 0))
        return [(top_weight - weight, rest - top_rest) for weight, rest in steps if rest > top_rest]

    def _next_change_at(self, u: int, gives_up: bool) -> Number:
        """The next β at which another line becomes the lowest at u, or the lowest is worth the reward."""
        lines = [self._line(e) for e in self._graph.out[u]]
        if not lines:
            return _NEVER
        best_weight, best_rest = min(lines, key=self._perceived)
        changes = [
            crossing(weight, rest, best_weight, best_rest) for weight, rest in lines if rest < best_rest
        ]
        if gives_up and self._graph.reward is not None:
            goes_on = least_beta_to_go_on(best_weight, best_rest, self._graph.reward)
            if goes_on is not None:
                changes.append(goes_on)
        return min(changes, default=_NEVER)
