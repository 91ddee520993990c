"""The states of the sweep's frontier, as columns of arrays."""

from collections.abc import Generator

import numpy as np

from solver.engines.problem import Problem
from solver.engines.sweep.beam import Beam
from solver.engines.sweep.bundles import Setting, bundles
from solver.engines.sweep.rows import EditTree, StateColumn, cheapest_rows, pareto_rows
from solver.errors import GaveUp

WIDEST = 60
# No single array operation on this many rows takes long enough to delay a cancel.
_MOST_ROWS = 1_500_000
_MOST_HISTORY = 20_000_000
_MOST_SORTED = 200_000
_SMALL = 64


class StateTable:
    """One row for each way to edit the visited part for at most `cap`, less those that others dominate.

    A row holds, for each frontier vertex, its distance and a bit of `good`: the agent succeeds from there.
    Given a `beam`, only the rows that it likes best are kept.
    """

    def __init__(self, problem: Problem, cap: int, memory_limit: int, beam: Beam | None = None) -> None:
        self.problem, self.memory_limit, self.beam = problem, memory_limit, beam
        self.cap = min(cap, problem.dear)
        self.complete = True
        self.peak = 1
        self.ranks = max(map(len, problem.out)) if problem.ordered else 1
        perceived = problem.q * max(problem.weight) + problem.p * problem.far
        self.nothing = 2 * self.ranks * (perceived + 1)
        if max(self.nothing, 2 * problem.dear) >= 2**62:
            raise GaveUp("the numbers do not fit the 64-bit arithmetic of the sweep; use another engine")
        # Memory traffic is what the sweep spends its time on, so each column is as narrow as it can be.
        self._distance_type = _holding(problem.far + max(problem.weight))
        self._seen_type = _holding(self.nothing)
        self.distance: dict[int, StateColumn] = {problem.goal: np.zeros(1, self._distance_type)}
        self.bit = {problem.goal: 1}
        self.good: StateColumn = np.ones(1, np.int16)
        self.cost: StateColumn = np.zeros(1, _holding(2 * problem.dear))
        self.node: StateColumn = np.zeros(1, np.int32)
        self.history = EditTree()
        self.effort = 0
        self._arcs_in = [len(arcs) for arcs in problem.into]
        self._ways_in = [sum(problem.walkable[e] for e in arcs) for arcs in problem.into]
        self._tight = sum(ceiling >= problem.limit for ceiling in problem.ceiling)
        self._merged, self._since_merge = 1, 0

    def __len__(self) -> int:
        return len(self.cost)

    def cheapest_plan(self) -> list[int]:
        return self.history.plan(int(self.node[self.cost.argmin()]))

    def visit(self, u: int) -> Generator[None, None, None]:
        problem = self.problem
        choices = bundles(problem, u)
        least, seen = self._unset(len(self))
        for settings in choices.values():
            least, seen = self._offer(u, settings[0], slice(None), least, seen)
        distance, good = self._conclude(u, least, seen)

        prices = [settings[1].cost for settings in choices.values() if len(settings) > 1]
        rows = np.flatnonzero(self.cost <= self.cap - min(prices, default=self.cap + 1))
        if len(rows):
            rows, least, seen, cost, node = yield from self._edit(u, choices, rows)
            new_distance, new_good = self._conclude(u, least, seen)
            # An edit that changes nothing is wasted.
            useful = np.flatnonzero((new_distance != distance[rows]) | (new_good > good[rows]))
            rows = rows[useful]
            self._fit(len(self) + len(rows))
            self.distance = {v: np.concatenate([d, d[rows]]) for v, d in self.distance.items()}
            self.good = np.concatenate([self.good, self.good[rows]])
            self.cost = np.concatenate([self.cost, cost[useful]])
            self.node = np.concatenate([self.node, node[useful]])
            distance = np.concatenate([distance, new_distance[useful]])
            good = np.concatenate([good, new_good[useful]])
        self._advance(u, distance, good)
        self._tight -= problem.ceiling[u] >= problem.limit
        self.effort += len(self) // 4 + 1000
        self._since_merge += 1
        yield
        if len(self) > 1 and (
            len(self) > 1.5 * self._merged + _SMALL or self._since_merge > 2 * len(self.distance) + 4
        ):
            yield from self._merge()
        if self.history.size > _MOST_HISTORY // 10 + 8 * len(self):
            self.node = self.history.compact(self.node)

    def _edit(
        self, u: int, choices: dict[int, list[Setting]], rows: StateColumn
    ) -> Generator[None, None, tuple[StateColumn, ...]]:
        """Every affordable setting of u's arcs for these rows, folded in one bundle at a time."""
        state: tuple[StateColumn, ...] = (rows, *self._unset(len(rows)), self.cost[rows], self.node[rows])
        for done, settings in enumerate(choices.values(), 1):
            parts, count = [], 0
            for setting in settings:
                fits = np.flatnonzero(state[3] <= self.cap - setting.cost) if setting.cost else slice(None)
                source, least, seen, cost, node = (column[fits] for column in state)
                if not len(source):
                    break
                self._fit(count := count + len(source))
                self.effort += len(source) // 4 + 200
                if setting.cost:
                    cost, node = cost + setting.cost, self.history.extend(node, setting.edits)
                parts.append((source, *self._offer(u, setting, source, least, seen), cost, node))
            state = tuple(map(np.concatenate, zip(*parts, strict=True)))
            if done < len(choices) and count > 4 * len(rows):
                kept = cheapest_rows(state[:3], state[3])
                state = tuple(column[kept] for column in state)
            yield
        return state

    def _unset(self, count: int) -> tuple[StateColumn, StateColumn]:
        return np.full(count, self.problem.far, self._distance_type), np.full(
            count, self.nothing, self._seen_type
        )

    def _offer(
        self, u: int, setting: Setting, rows: StateColumn | slice, least: StateColumn, seen: StateColumn
    ) -> tuple[StateColumn, StateColumn]:
        """Take an arc into u's distance, and into `seen`: perceived cost, then rank, then success."""
        problem, e = self.problem, setting.arc
        if e is None:
            return least, seen
        v, w = problem.head[e], problem.weight[e]
        onward = self.distance[v][rows]
        if problem.ceiling[u] >= 0:
            rank = problem.out[u].index(e) if problem.ordered else 0
            key = np.multiply(onward, 2 * self.ranks * problem.p, dtype=self._seen_type)
            key += 2 * (self.ranks * problem.q * w + rank)
            if problem.walkable[e]:
                key += (self.good[rows] & self.bit[v]) != 0
            seen = np.minimum(seen, key)
        return np.minimum(least, onward + w), seen

    def _conclude(self, u: int, least: StateColumn, seen: StateColumn) -> tuple[StateColumn, StateColumn]:
        problem = self.problem
        good = (seen < 2 * self.ranks * (problem.ceiling[u] + 1)) & (seen & 1).astype(bool)
        least[least > problem.horizon[u]] = problem.far
        return least, good

    def _advance(self, u: int, distance: StateColumn, good: StateColumn) -> None:
        """Put u on the frontier, take off what no arc enters any more, and drop rows with no way left."""
        problem, spent = self.problem, 0
        for e, v, _ in problem.leaving[u]:
            self._arcs_in[v] -= 1
            self._ways_in[v] -= problem.walkable[e]
            if not self._arcs_in[v]:
                del self.distance[v]
            if not self._ways_in[v]:
                spent |= self.bit.pop(v, 0)
        self.distance[u] = distance
        self.good &= ~spent
        if problem.ceiling[u] >= 0:
            used = sum(self.bit.values())
            self.bit[u] = ~used & (used + 1)
            self.good = self.good.astype(np.promote_types(self.good.dtype, _holding(self.bit[u])), copy=False)
            self.good |= good * self.good.dtype.type(self.bit[u])
            if not self.good.all():
                self._keep(np.flatnonzero(self.good))

    def _merge(self) -> Generator[None, None, None]:
        """The agent chooses alike if all distances shift, and a shift down never makes it abandon."""
        far = self.problem.far
        shift = np.minimum.reduce(list(self.distance.values()))
        keys = [self.good]
        for column in self.distance.values():
            keys.append(np.where(column < far, column - shift, -1))
        tight = self._tight and shift.min() < shift.max()
        yield
        rows = cheapest_rows([*keys, shift] if tight else keys, self.cost)
        yield
        if tight and len(rows) <= _MOST_SORTED:
            rows = rows[pareto_rows([key[rows] for key in keys], self.cost[rows], shift[rows])]
        self._keep(rows)
        if self.beam is not None and len(rows) > self.beam.size:
            succeeds = {v: (self.good & bit) != 0 for v, bit in self.bit.items()}
            self._keep(self.beam.best(self.distance, succeeds, self.cost))
            self.complete = False
        self._merged, self._since_merge = len(self), 0
        self.peak = max(self.peak, len(self))

    def _keep(self, rows: StateColumn) -> None:
        self.distance = {v: column[rows] for v, column in self.distance.items()}
        self.good, self.cost, self.node = self.good[rows], self.cost[rows], self.node[rows]

    def _fit(self, rows: int) -> None:
        size = rows * (32 * len(self.distance) + 120) + 24 * self.history.size
        if rows > _MOST_ROWS or size > self.memory_limit or self.history.size > _MOST_HISTORY:
            raise GaveUp(
                f"the sweep needs more than {rows:,} states for a frontier of {len(self.distance)} vertices"
            )


def _holding(largest: int) -> type[np.signedinteger]:
    return np.int16 if largest < 2**15 else np.int32 if largest < 2**31 else np.int64
