"""The states of the sweep's frontier, as columns of arrays with one entry for each row.

A row is one way to edit the visited part. The invariant: for each way that costs at most the cap, and leaves
the agent a chance, some row is no dearer and no worse for the unvisited part.

The agent's choice at a vertex is found by taking the minimum of its arcs' *keys*. A key is one number whose
digits, from the highest, are the perceived cost, the arc's rank in ties, and 1 if taking the arc succeeds.
So under "any", where all ranks are 0, a failing arc wins a tie.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from solver.engines.problem import Problem
from solver.engines.sweep.beam import Beam
from solver.engines.sweep.bundles import BundleSetting, bundles
from solver.engines.sweep.rows import EditTree, StateColumn, cheapest_rows, pareto_rows
from solver.errors import GaveUp

WIDEST = 60
"""The largest frontier. Each of its vertices needs a bit of one 64-bit number."""
_LARGEST_NUMBER = 2**62
_MOST_ROWS = 1_500_000
"""No single array operation on this many rows takes long enough to delay a cancel."""
_MOST_HISTORY = 20_000_000
_MOST_SORTED = 200_000

# Rows are merged once they have grown by this factor and this number since the last time.
_GROWTH_BEFORE_MERGE = 1.5
_ROWS_BEFORE_MERGE = 64
_GROWTH_WITHIN_VERTEX = 4
_HISTORY_PER_ROW = 8

# In the units of `SearchContext.work`.
_ROWS_PER_WORK = 4
_WORK_PER_VERTEX = 1000
_WORK_PER_SETTING = 200

_BYTES_PER_DISTANCE = 32
_BYTES_PER_ROW = 120
_BYTES_PER_HISTORY_NODE = 24


class _Variants(NamedTuple):
    """Rows with some edits at the vertex that is being visited. Each field has an entry for each variant."""

    source: StateColumn
    """The row of the table that it comes from."""
    distance: StateColumn
    key: StateColumn
    """The vertex's least distance and least key, over the bundles so far."""
    cost: StateColumn
    node: StateColumn

    def select(self, chosen: StateColumn) -> "_Variants":
        """Only these variants."""
        return _Variants(*(column[chosen] for column in self))


class StateTable:
    """The rows of one pass, which allows edits up to the cost `cap`.

    Given a `beam`, only the rows that it likes best are kept.
    """

    def __init__(self, problem: Problem, cap: int, memory_limit: int, beam: Beam | None = None) -> None:
        self._problem = problem
        self._memory_limit = memory_limit
        self._beam = beam
        self.cap = min(cap, problem.infinite_cost)
        self.thinned = False
        """Whether the beam has dropped rows, so that the pass proves nothing."""
        self.peak = 1
        """The most rows that a merge has left."""
        self.work = 0

        self._infinite = problem.infinite_distance
        self._ranks = max(map(len, problem.out)) if problem.ordered else 1
        heaviest = max(problem.weight)
        self._no_arc_key = self._key_above(problem.rule.perceived(heaviest, self._infinite))
        if max(self._no_arc_key, 2 * problem.infinite_cost) >= _LARGEST_NUMBER:
            raise GaveUp("the numbers do not fit the 64-bit arithmetic of the sweep; use another engine")
        # Memory traffic is what the sweep spends its time on, so each column is as narrow as it can be.
        self._distance_type = _narrowest_type(self._infinite + heaviest)
        self._key_type = _narrowest_type(self._no_arc_key)

        self._distance: dict[int, StateColumn] = {problem.goal: np.zeros(1, self._distance_type)}
        """A column for each vertex of the frontier."""
        self._successes: StateColumn = np.ones(1, np.int16)
        """The frontier's vertices from which the agent succeeds, as bits."""
        self._bit = {problem.goal: 1}
        """The bit of each vertex that the agent may still enter from an unvisited one."""
        self._cost: StateColumn = np.zeros(1, _narrowest_type(2 * problem.infinite_cost))
        self._node: StateColumn = np.zeros(1, np.int32)
        """The row's edits, as a node of `_history`."""
        self._history = EditTree()

        self._unvisited_arcs_into = [len(arcs) for arcs in problem.into]
        self._unvisited_ways_into = [sum(problem.walkable[e] for e in arcs) for arcs in problem.into]
        self._reward_binds_at = {u for u, ceiling in enumerate(problem.ceiling) if ceiling >= problem.limit}
        """The vertices still to visit at which the agent might abandon."""
        self._rows_after_merge = 1
        self._visits_since_merge = 0

    def __len__(self) -> int:
        return len(self._cost)

    def cheapest_plan(self) -> list[int]:
        """The edits of the cheapest row."""
        return self._history.plan(int(self._node[self._cost.argmin()]))

    def visit(self, u: int) -> Generator[None, None, None]:
        """Extend the rows over the arcs of u, whose heads must all have been visited."""
        distance, succeeds = yield from self._extend(u)
        self._advance_frontier(u, distance, succeeds)
        self._reward_binds_at.discard(u)
        self.work += len(self) // _ROWS_PER_WORK + _WORK_PER_VERTEX
        self._visits_since_merge += 1
        yield
        if self._merge_is_due():
            yield from self._merge()
        if self._history.size > _MOST_HISTORY // 10 + _HISTORY_PER_ROW * len(self):
            self._node = self._history.compact(self._node)

    def _extend(self, u: int) -> Generator[None, None, tuple[StateColumn, StateColumn]]:
        """Add rows for the useful edits at u. Gives the `_outcome` of u in every row."""
        choices = bundles(self._problem, u)
        distance, key = self._without_arcs(len(self))
        for unedited, *_ in choices:
            distance, key = self._with_arc(u, unedited.arc, slice(None), distance, key)
        distance, succeeds = self._outcome(u, distance, key)

        prices = [settings[1].cost for settings in choices if len(settings) > 1]
        editable_rows = np.flatnonzero(self._cost <= self.cap - min(prices, default=self.cap + 1))
        if not len(editable_rows):
            return distance, succeeds
        variants = yield from self._variants(u, choices, editable_rows)
        new_distance, new_succeeds = self._outcome(u, variants.distance, variants.key)
        # An edit that changes nothing is wasted.
        source = variants.source
        useful = np.flatnonzero((new_distance != distance[source]) | (new_succeeds > succeeds[source]))
        source = source[useful]
        self._require_room(len(self) + len(source))
        self._distance = {v: np.concatenate([d, d[source]]) for v, d in self._distance.items()}
        self._successes = np.concatenate([self._successes, self._successes[source]])
        self._cost = np.concatenate([self._cost, variants.cost[useful]])
        self._node = np.concatenate([self._node, variants.node[useful]])
        distance = np.concatenate([distance, new_distance[useful]])
        succeeds = np.concatenate([succeeds, new_succeeds[useful]])
        return distance, succeeds

    def _variants(
        self, u: int, choices: list[list[BundleSetting]], rows: StateColumn
    ) -> Generator[None, None, _Variants]:
        """Every affordable setting of u's arcs for these rows, folded in one bundle at a time."""
        distance, key = self._without_arcs(len(rows))
        variants = _Variants(rows, distance, key, self._cost[rows], self._node[rows])
        for done, settings in enumerate(choices, 1):
            parts = []
            count = 0
            for setting in settings:
                affordable = variants
                if setting.cost:
                    affordable = variants.select(np.flatnonzero(variants.cost <= self.cap - setting.cost))
                source, distance, key, cost, node = affordable
                if not len(source):
                    break
                count += len(source)
                self._require_room(count)
                self.work += len(source) // _ROWS_PER_WORK + _WORK_PER_SETTING
                if setting.cost:
                    cost = cost + setting.cost
                    node = self._history.extend(node, setting.edits)
                distance, key = self._with_arc(u, setting.arc, source, distance, key)
                parts.append((source, distance, key, cost, node))
            variants = _Variants(*map(np.concatenate, zip(*parts, strict=True)))
            if done < len(choices) and count > _GROWTH_WITHIN_VERTEX * len(rows):
                kept = cheapest_rows([variants.source, variants.distance, variants.key], variants.cost)
                variants = variants.select(kept)
            yield
        return variants

    def _key_above(self, perceived: int) -> int:
        """The least key of an arc that looks dearer than this."""
        return 2 * self._ranks * (perceived + 1)

    def _without_arcs(self, count: int) -> tuple[StateColumn, StateColumn]:
        """The distance and the key of a vertex that has no arc, for so many rows."""
        distance = np.full(count, self._infinite, self._distance_type)
        key = np.full(count, self._no_arc_key, self._key_type)
        return distance, key

    def _with_arc(
        self, u: int, e: int | None, rows: StateColumn | slice, distance: StateColumn, key: StateColumn
    ) -> tuple[StateColumn, StateColumn]:
        """The least distance and key of u in these rows, once it has this arc too."""
        if e is None:
            return distance, key
        problem = self._problem
        v = problem.head[e]
        w = problem.weight[e]
        rest = self._distance[v][rows]
        if problem.ceiling[u] >= 0:
            rank = problem.out[u].index(e) if problem.ordered else 0
            # `Rule.perceived` is written out, so that the array is multiplied only once.
            arc_key = np.multiply(rest, 2 * self._ranks * problem.rule.p, dtype=self._key_type)
            arc_key += 2 * (self._ranks * problem.rule.q * w + rank)
            if problem.walkable[e]:
                arc_key += (self._successes[rows] & self._bit[v]) != 0
            key = np.minimum(key, arc_key)
        return np.minimum(distance, rest + w), key

    def _outcome(self, u: int, distance: StateColumn, key: StateColumn) -> tuple[StateColumn, StateColumn]:
        """With all of its arcs taken in: u's distance, and whether the agent succeeds from there."""
        succeeds = (key < self._key_above(self._problem.ceiling[u])) & (key & 1).astype(bool)
        distance[distance > self._problem.horizon[u]] = self._infinite
        return distance, succeeds

    def _advance_frontier(self, u: int, distance: StateColumn, succeeds: StateColumn) -> None:
        """Put u on the frontier, take off what no arc enters any more, and drop rows with no way left."""
        problem = self._problem
        freed_bits = 0
        for e, v, _ in problem.leaving[u]:
            self._unvisited_arcs_into[v] -= 1
            if problem.walkable[e]:
                self._unvisited_ways_into[v] -= 1
            if not self._unvisited_arcs_into[v]:
                del self._distance[v]
            if not self._unvisited_ways_into[v]:
                freed_bits |= self._bit.pop(v, 0)
        self._distance[u] = distance
        self._successes &= ~freed_bits
        if problem.ceiling[u] < 0:
            return
        used_bits = sum(self._bit.values())
        lowest_free_bit = self._bit[u] = ~used_bits & (used_bits + 1)
        wide_enough = np.promote_types(self._successes.dtype, _narrowest_type(lowest_free_bit))
        self._successes = self._successes.astype(wide_enough, copy=False)
        self._successes |= succeeds * wide_enough.type(lowest_free_bit)
        if not self._successes.all():
            self._keep(np.flatnonzero(self._successes))

    def _merge_is_due(self) -> bool:
        """Whether the rows have multiplied, or the frontier has moved on so far that many may be alike."""
        multiplied = len(self) > _GROWTH_BEFORE_MERGE * self._rows_after_merge + _ROWS_BEFORE_MERGE
        moved_on = self._visits_since_merge > 2 * len(self._distance) + 4
        return len(self) > 1 and (multiplied or moved_on)

    def _merge(self) -> Generator[None, None, None]:
        """Drop the rows that others dominate.

        The agent chooses alike if all distances shift, and a shift down never makes it abandon.
        """
        shift = np.minimum.reduce(list(self._distance.values()))
        state = [self._successes]
        for column in self._distance.values():
            state.append(np.where(column < self._infinite, column - shift, -1))
        shift_matters = bool(self._reward_binds_at) and shift.min() < shift.max()
        yield
        rows = cheapest_rows([*state, shift] if shift_matters else state, self._cost)
        yield
        if shift_matters and len(rows) <= _MOST_SORTED:
            rows = rows[pareto_rows([column[rows] for column in state], self._cost[rows], shift[rows])]
        self._keep(rows)
        if self._beam is not None and len(rows) > self._beam.size:
            succeeds = {v: (self._successes & bit) != 0 for v, bit in self._bit.items()}
            self._keep(self._beam.best(self._distance, succeeds, self._cost))
            self.thinned = True
        self._rows_after_merge = len(self)
        self._visits_since_merge = 0
        self.peak = max(self.peak, len(self))

    def _keep(self, rows: StateColumn) -> None:
        self._distance = {v: column[rows] for v, column in self._distance.items()}
        self._successes = self._successes[rows]
        self._cost = self._cost[rows]
        self._node = self._node[rows]

    def _require_room(self, rows: int) -> None:
        """Raise GaveUp unless a table of so many rows is within the limits."""
        width = len(self._distance)
        history = self._history.size
        size = rows * (_BYTES_PER_DISTANCE * width + _BYTES_PER_ROW) + _BYTES_PER_HISTORY_NODE * history
        if rows > _MOST_ROWS or size > self._memory_limit or history > _MOST_HISTORY:
            raise GaveUp(f"the sweep needs more than {rows:,} states for a frontier of {width} vertices")


def _narrowest_type(largest: int) -> type[np.signedinteger]:
    if largest < 2**15:
        return np.int16
    if largest < 2**31:
        return np.int32
    return np.int64
