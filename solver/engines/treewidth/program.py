"""The recurrence: one bottom-up pass over a nice tree decomposition.

The paper gives each vertex of a bag a distance D and, if it is on (the agent succeeds from it), the
perceived cost Z of its choice, with a bit for each that says whether an arc attains it yet. Here a row
stands for all such labels that its arcs allow, so introducing a vertex changes no row. The fields are:

- NEAR: the least distance over the present arcs that leave the vertex. D is this, attained, or less.
- PICK: twice the least perceived cost, with the tie order in its low digits, plus 1 if that choice succeeds.
- LABEL: 2·D, plus 1 if on. It replaces the other two after the vertex's last outgoing arc. If an incoming
  arc needs it sooner, it is guessed, and the other two must then bear it out.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from solver.engines import replay
from solver.engines.common import tie_ranks
from solver.engines.problem import Problem
from solver.engines.search import Routine, Search
from solver.engines.treewidth.decomposition import Decomposition
from solver.engines.treewidth.rows import COST, FLOOR, FRESH, STATE, TRAIL, Block, Store, matches

LABEL, NEAR, PICK = range(3)
_GOAL_LABEL = 1
_FAILED = 0
"""A PICK that no later arc can mend."""
_FRONT_SHARE = 64
"""A front is this much shorter than a table, since the next vertices multiply its rows."""


@dataclass
class _Table:
    blocks: list[Block]
    fields: dict[tuple[int, int], int] = field(default_factory=dict)
    """The line of each (LABEL, NEAR or PICK, vertex)."""
    seen: dict[int, tuple[int, int]] = field(default_factory=dict)
    """How many arcs, and how many walkable ones, leave each vertex of the bag in this subtree."""
    crossed: bool = False
    """Whether a vertex that the agent must visit is forgotten here."""
    has_goal: bool = False
    cheapest: int = 0
    """The least cost of a row, once the table waits for its join."""

    @property
    def cells(self) -> int:
        return sum(block.size for block in self.blocks)

    def least(self, line: int) -> int:
        return min(int(block[line].min()) for block in self.blocks)

    def line(self, kind: int, v: int) -> int:
        return self.fields.setdefault((kind, v), STATE + len(self.fields))


class Program:
    def __init__(self, problem: Problem, search: Search) -> None:
        self._problem, self._search = problem, search
        self._far = [horizon + 1 for horizon in problem.horizon]
        self._ranks, self._rank = tie_ranks(problem)
        self._totals = [(len(arcs), sum(problem.walkable[e] for e in arcs)) for arcs in problem.out]
        dearest = problem.q * max(problem.weight) + problem.p * max(self._far) + max(problem.ceiling) + 1
        self.largest = max(2 * max(self._ranks) * (dearest + 1), 3 * problem.dear)
        """No number in a table is above this."""

    def run(self, decomposition: Decomposition, store: Store) -> Routine:
        """Offer the best plan that tables of the store's capacity find, and prove what they prove."""
        self._store = store
        self._waiting: list[_Table] = []
        self._distances = {self._problem.goal: np.zeros(1, store.dtype)}
        nodes = decomposition.nodes
        table = _Table([np.zeros((STATE, 1), store.dtype)])
        for i, (kind, item) in enumerate(nodes):
            if kind == "leaf" and i:
                self._waiting.append(table)
                table.cheapest = table.least(COST)
                store.held += table.cells
                table = _Table([np.array([[0], [table.least(FLOOR)], [0], [0]], store.dtype)])
            elif kind in ("arc", "join"):
                self._search.describe(f"node {i + 1:,} of {len(nodes):,}, width {decomposition.width}")
                # The forget nodes above are done at the same time, so that rows are merged only once.
                forgotten: list[int] = []
                while (j := i + 1 + len(forgotten)) < len(nodes) and nodes[j][0] == "forget":
                    forgotten.append(nodes[j][1])
                if kind == "arc":
                    table = self._introduce_arc(table, item, forgotten)
                else:
                    store.held -= self._waiting[-1].cells
                    table = self._join(self._waiting.pop(), table, forgotten)
                if not table.blocks:
                    break
                yield None
        else:
            # The row may stem from the optimistic end of a front. Then its cost is only a bound.
            plan = list(store.edits(int(table.blocks[0][TRAIL, 0])))
            if replay.works(self._problem, replay.edited(self._problem, plan)):
                self._search.offer(plan)
            store.proved = min(store.proved, self._problem.cost(plan))
        self._search.prove(store.proved)

    def _introduce_arc(self, table: _Table, e: int, forgotten: list[int]) -> _Table:
        problem, store = self._problem, self._store
        u, v, weight, price = problem.tail[e], problem.head[e], problem.weight[e], problem.price[e]
        if v != problem.goal and (LABEL, v) not in table.fields:
            table = self._join(self._guesses(v), table, [])
        first = u not in table.seen
        near, pick = table.line(NEAR, u), table.line(PICK, u)
        arcs, walkable = table.seen.get(u, (0, 0))
        table.seen[u] = arcs + 1, walkable + problem.walkable[e]
        source, fields, ranks = table.fields.get((LABEL, v)), STATE + len(table.fields), self._ranks[u]

        def with_and_without() -> Iterator[Block]:
            for old in table.blocks:
                toggled = (
                    old[:, :0] if price is None else old.compress(old[FLOOR] < store.limit - price, axis=1)
                )
                rows = old.shape[1]
                block = np.empty((fields, rows + toggled.shape[1]), store.dtype)
                block[: len(old), :rows], block[: len(old), rows:] = old, toggled
                block[COST : FLOOR + 1, rows:] += price or 0
                block[FRESH, rows:] = -1 - e
                if first:
                    block[near], block[pick] = self._far[u], 2 * ranks * (problem.ceiling[u] + 1)
                present = block[:, :rows] if problem.present[e] else block[:, rows:]
                label = np.full(1, _GOAL_LABEL, store.dtype) if source is None else present[source]
                rest = label >> 1
                leads = rest < self._far[v]
                choice = rest * (2 * ranks * problem.p) + 2 * (ranks * problem.q * weight + self._rank[e])
                if problem.walkable[e]:
                    choice += label & 1
                np.minimum(present[near], rest + weight, out=present[near], where=leads)
                np.minimum(present[pick], choice, out=present[pick], where=leads)
                yield block

        return self._finish(table, with_and_without(), [u], forgotten, table.cells)

    def _join(self, left: _Table, right: _Table, forgotten: list[int]) -> _Table:
        """The floors of `right` already allow for `left`."""
        store = self._store
        table = _Table([], dict(left.fields), dict(left.seen))
        table.crossed, table.has_goal = left.crossed or right.crossed, left.has_goal or right.has_goal
        for v, (arcs, walkable) in right.seen.items():
            before = left.seen.get(v, (0, 0))
            table.seen[v] = arcs + before[0], walkable + before[1]
        labels: list[tuple[int, int]] = []
        minima: list[tuple[int, int]] = []
        copies: list[tuple[int, int]] = []
        for key, line in right.fields.items():
            how = copies if key not in left.fields else labels if key[0] == LABEL else minima
            how.append((table.line(*key), line))
        fields = STATE + len(table.fields)

        def pairs() -> Iterator[Block]:
            for ours in left.blocks:
                for theirs in right.blocks:
                    store.reserve(0)
                    for one, other in matches(
                        ours, theirs, labels, lambda: store.limit, store.rows_per_block(fields)
                    ):
                        block = np.empty((fields, one.shape[1]), store.dtype)
                        block[: len(one)] = one
                        block[COST] += other[COST]
                        np.maximum(one[FLOOR] + other[COST], other[FLOOR], out=block[FLOOR])
                        block[FRESH] = other[TRAIL]
                        for line, source in copies:
                            block[line] = other[source]
                        for line, source in minima:
                            np.minimum(block[line], other[source], out=block[line])
                        yield block

        both = {v for _, v in left.fields} & {v for _, v in right.fields}
        changed = sorted(v for v in both if (NEAR, v) in table.fields)
        return self._finish(table, pairs(), changed, forgotten, left.cells + right.cells)

    def _finish(
        self, table: _Table, stream: Iterable[Block], changed: list[int], forgotten: list[int], inputs: int
    ) -> _Table:
        """Check the changed vertices, forget some, and merge the rows."""
        store, goal = self._store, self._problem.goal
        settled = [v for v in changed if table.seen[v] == self._totals[v]]
        lines = dict(table.fields)
        for v in settled:
            lines.setdefault((LABEL, v), lines[NEAR, v])
            del lines[NEAR, v], lines[PICK, v]
        found: dict[int, list[Block]] = {v: [] for v in settled}
        labels = [lines[LABEL, v] for v in settled]
        for v in forgotten:
            lines.pop((LABEL, v), None)
        result = _Table([], {key: STATE + i for i, key in enumerate(lines)})
        result.seen = {v: count for v, count in table.seen.items() if v not in forgotten}
        result.crossed = table.crossed or not self._problem.unavoidable.isdisjoint(forgotten)
        result.has_goal = table.has_goal or goal in forgotten
        kept = [*range(STATE), *lines.values()]
        entries = [lines.get((PICK, v)) or lines[LABEL, v] for v in result.seen]

        def checked() -> Iterator[Block]:
            for block in stream:
                alive = np.ones(block.shape[1], dtype=bool)
                for v in changed:
                    self._check(block, table, v, alive)
                if result.crossed:
                    # The agent enters this subtree somewhere, by a choice that succeeds.
                    alive &= np.bitwise_or.reduce(block[entries], axis=0, initial=0) & 1 == 1
                if not alive.all():
                    block = block.compress(alive, axis=1)
                for v, line in zip(settled, labels, strict=True):
                    found[v].append(_distinct(block[line] >> 1))
                yield block if len(kept) == len(block) else block.take(kept, axis=0)

        store.held += inputs
        result.blocks = store.gather(checked())
        store.held -= inputs
        for v, parts in found.items():
            if parts:
                self._remember(v, parts)
        if result.has_goal and [kind for kind, _ in lines] == [LABEL] and result.blocks:
            result.blocks = [
                _pareto_front(block, 1 + store.capacity // _FRONT_SHARE) for block in result.blocks
            ]
        return result

    def _check(self, block: Block, table: _Table, v: int, alive: Block) -> None:
        """Rule out the rows in which v's label cannot hold, and blur what no longer matters in the rest."""
        near, pick, far = block[table.fields[NEAR, v]], block[table.fields[PICK, v]], self._far[v]
        complete, no_more_walkable = (a == b for a, b in zip(table.seen[v], self._totals[v], strict=True))
        if no_more_walkable:
            pick *= pick & 1
        if (LABEL, v) in table.fields:
            label = block[table.fields[LABEL, v]]
            distance, on = label >> 1, label & 1
            alive &= near == distance if complete else near >= distance
            near[near > distance] = far
            pick *= on
            alive &= (on == 0) | (pick != _FAILED)
            return
        if complete:
            if v:
                pick[near == far] = _FAILED
            near *= 2
            near += pick & 1
        if v in self._problem.unavoidable:
            alive &= pick != _FAILED

    def _guesses(self, v: int) -> _Table:
        """A table of the labels that v may have."""
        store, between = self._store, 0
        for table in reversed(self._waiting):
            if (LABEL, v) in table.fields:
                # An earlier subtree knows v: only its labels can last, and it says what each costs at least.
                lines = [FLOOR, FLOOR, TRAIL, FRESH, table.fields[LABEL, v]]
                blocks = store.gather(_untraced(block.take(lines, axis=0)) for block in table.blocks)
                for block in blocks:
                    block[COST] = 0
                    block[FLOOR] += between
                return _Table(blocks, {(LABEL, v): STATE})
            between += table.cheapest
        distances = self._label_set(v)
        labels = [] if v in self._problem.unavoidable else [2 * distances]
        if self._problem.ceiling[v] >= 0:
            labels.append(2 * distances[distances < self._far[v]] + 1)
        block = np.zeros((STATE + 1, sum(map(len, labels))), store.dtype)
        block[STATE] = np.concatenate(labels)
        length = store.rows_per_block(len(block))
        return _Table(
            [block[:, i : i + length] for i in range(0, block.shape[1], length)], {(LABEL, v): STATE}
        )

    def _label_set(self, v: int) -> Block:
        """The costs of v's paths up to its horizon, as far as this pass has not ruled them out, and "far"."""
        problem, known = self._problem, self._distances
        stack = [v]
        while stack:
            self._store.reserve(0)
            if (u := stack.pop()) in known:
                continue
            if missing := [problem.head[e] for e in problem.out[u] if problem.head[e] not in known]:
                stack += [u, *missing]
                continue
            costs = np.full(1, self._far[u], self._store.dtype)
            for e in problem.out[u]:
                rests = known[problem.head[e]]
                self._store.reserve(3 * (len(costs) + len(rests)))
                rests = rests[rests < min(self._far[problem.head[e]], self._far[u] - problem.weight[e])]
                costs = _distinct(np.concatenate([costs, rests + problem.weight[e]]))
                if len(costs) > self._store.capacity:
                    costs, self._store.proved = costs[: self._store.capacity], 0
            self._remember(u, [costs])
        return known[v]

    def _remember(self, v: int, parts: list[Block]) -> None:
        self._distances[v] = parts[0] if len(parts) == 1 else _distinct(np.concatenate(parts))
        self._store.held += len(self._distances[v])


def _distinct(values: Block) -> Block:
    values = np.sort(values)
    first = np.ones(len(values), dtype=bool)
    first[1:] = values[1:] != values[:-1]
    return values[first]


def _untraced(block: Block) -> Block:
    block[TRAIL] = 0
    return block


def _pareto_front(block: Block, most: int) -> Block:
    """Where all paths meet, the distance shifts every earlier option alike, so less is never worse.

    Past the `most` cheapest rows, one optimistic row stands for the rest, with their least cost and least
    distance. Unlike dropping them, that leaves a bound that goes on rising with the edits still to come.
    """
    block = block.take(block[STATE].argsort(), axis=1)
    better = np.ones(block.shape[1], dtype=bool)
    better[1:] = block[COST, 1:] < np.minimum.accumulate(block[COST])[:-1]
    front: Block = block.compress(better, axis=1)
    if front.shape[1] > most + 1:
        front[FLOOR, -most - 1] = front[FLOOR, :-most].min()
        front[STATE, -most - 1] = front[STATE, 0]
    return front[:, -most - 1 :]
