"""The recurrence: one bottom-up pass over a nice tree decomposition.

The paper gives each vertex of a bag a distance D and, if it is *on* (the agent succeeds from it), the
perceived cost Z of its choice, with a bit for each that says whether an arc attains it yet. A table maps
those to the least cost of the edits in the subtree. Here a row stands for all such labels that its arcs
allow, so introducing a vertex changes no row. A vertex can have these fields:

- DISTANCE: the least distance over the present arcs so far that leave it. D is this, attained, or less.
- CHOICE: the least key over those arcs. A key is twice the perceived cost, with the tie order in its low
  digits, plus 1 if taking the arc succeeds.
- LABEL: 2·D, plus 1 if on. It replaces the other two after the vertex's last outgoing arc. If an incoming
  arc needs it sooner, it is guessed, and the other two must then bear it out.

A distance beyond a vertex's horizon counts as no path. See `rows` for the layout of the arrays.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from solver.engines import replay
from solver.engines.common import SUCCEEDS, tie_ranks
from solver.engines.problem import Problem
from solver.engines.search import Routine, Search
from solver.engines.treewidth.decomposition import Decomposition
from solver.engines.treewidth.rows import (
    BOUND,
    COST,
    NEW_TRAIL,
    STATE,
    TRAIL,
    Block,
    Store,
    arc_trail,
    matches,
)
from solver.engines.treewidth.tables import CHOICE, DISTANCE, LABEL, NO_ARCS, ArcCount, BagTable, pareto_front

_GOAL_LABEL = SUCCEEDS
_FAILED = 0
"""A CHOICE that no later arc can mend."""
_FRONT_SHARE = 64
"""A front is this much shorter than a table, since the next vertices multiply its rows."""


class Program:
    """The dynamic program for one problem. It can be run on any decomposition, with any capacity."""

    def __init__(self, problem: Problem, search: Search) -> None:
        self._problem = problem
        self._search = search
        self._beyond_horizon = [horizon + 1 for horizon in problem.horizon]
        self._ties = tie_ranks(problem)
        self._all_arcs = [ArcCount(len(arcs), sum(problem.walkable[e] for e in arcs)) for arcs in problem.out]
        dearest_arc = problem.rule.perceived(max(problem.weight), max(self._beyond_horizon))
        largest_key = 2 * max(self._ties.base) * (dearest_arc + max(problem.ceiling) + 2)
        self.largest = max(largest_key, 3 * problem.infinite_cost)
        """No number in a table is above this."""

    def run(self, decomposition: Decomposition, store: Store) -> Routine:
        """Offer the best plan that tables of the store's capacity find, and prove what they prove."""
        self._store = store
        self._waiting: list[BagTable] = []
        """The tables of finished subtrees whose joins are still to come."""
        self._distances = {self._problem.goal: np.zeros(1, store.dtype)}
        """For some vertices, the distances that they can still have in this pass."""
        nodes = decomposition.nodes
        table = BagTable([np.zeros((STATE, 1), store.dtype)])
        for i, (kind, item) in enumerate(nodes):
            if kind == "leaf" and i > 0:
                table = self._begin_subtree(table)
            elif kind in ("arc", "join"):
                self._search.describe(f"node {i + 1:,} of {len(nodes):,}, width {decomposition.width}")
                # The forget nodes above are done at the same time, so that rows are merged only once.
                forgotten = decomposition.forgotten_after(i)
                if kind == "arc":
                    table = self._introduce_arc(table, item, forgotten)
                else:
                    store.held -= self._waiting[-1].cells
                    table = self._join(self._waiting.pop(), table, forgotten)
                if not table.blocks:
                    break
                yield None
        else:
            self._offer_root(table)
        self._search.prove(store.proved)

    def _begin_subtree(self, finished: BagTable) -> BagTable:
        """Set a table aside for its join, and give that of a leaf, whose bound allows for it."""
        self._waiting.append(finished)
        finished.least_cost = finished.least(COST)
        self._store.held += finished.cells
        block = np.zeros((STATE, 1), self._store.dtype)
        block[BOUND] = finished.least(BOUND)
        return BagTable([block])

    def _offer_root(self, table: BagTable) -> None:
        """Offer the root's row. If it stems from the optimistic end of a front, its cost is only a bound."""
        store = self._store
        plan = list(store.edits(int(table.blocks[0][TRAIL, 0])))
        if replay.works(self._problem, replay.edited(self._problem, plan)):
            self._search.offer(plan)
        store.proved = min(store.proved, self._problem.cost(plan))

    def _introduce_arc(self, table: BagTable, e: int, forgotten: list[int]) -> BagTable:
        """Each row with the arc left as it is and, if that is affordable, toggled."""
        problem = self._problem
        u, v = problem.tail[e], problem.head[e]
        if v != problem.goal and (LABEL, v) not in table.lines:
            table = self._join(self._guessed_labels(v), table, [])
        is_first_arc = u not in table.introduced
        distance_line = table.line(DISTANCE, u)
        choice_line = table.line(CHOICE, u)
        table.introduced[u] = table.introduced.get(u, NO_ARCS).plus(ArcCount(1, int(problem.walkable[e])))

        def with_and_without() -> Iterator[Block]:
            for old in table.blocks:
                block = self._with_toggled_copies(old, e, STATE + len(table.lines))
                if is_first_arc:
                    block[distance_line] = self._beyond_horizon[u]
                    block[choice_line] = 2 * self._ties.base[u] * (problem.ceiling[u] + 1)
                unedited = old.shape[1]
                present = block[:, :unedited] if problem.present[e] else block[:, unedited:]
                self._take_in_arc(present, table, e)
                yield block

        return self._finish(table, with_and_without(), [u], forgotten, table.cells)

    def _with_toggled_copies(self, old: Block, e: int, line_count: int) -> Block:
        """The rows, followed by copies of those that can afford to toggle the arc. New lines are unset."""
        store = self._store
        price = self._problem.price[e]
        toggled = old[:, :0] if price is None else old.compress(old[BOUND] < store.limit - price, axis=1)
        unedited = old.shape[1]
        block = np.empty((line_count, unedited + toggled.shape[1]), store.dtype)
        block[: len(old), :unedited] = old
        block[: len(old), unedited:] = toggled
        block[COST : BOUND + 1, unedited:] += price or 0
        block[NEW_TRAIL, unedited:] = arc_trail(e)
        return block

    def _take_in_arc(self, rows: Block, table: BagTable, e: int) -> None:
        """Lower the DISTANCE and CHOICE of the arc's tail, in rows in which the arc is present."""
        problem = self._problem
        u, v = problem.tail[e], problem.head[e]
        weight = problem.weight[e]
        base = self._ties.base[u]
        if v == problem.goal:
            label = np.full(1, _GOAL_LABEL, self._store.dtype)
        else:
            label = rows[table.lines[LABEL, v]]
        rest = label >> 1
        leads_on = rest < self._beyond_horizon[v]
        # `Rule.perceived` is written out, so that the array is multiplied only once.
        key = rest * (2 * base * problem.rule.p) + 2 * (base * problem.rule.q * weight + self._ties.rank[e])
        if problem.walkable[e]:
            key += label & SUCCEEDS
        distance = rows[table.lines[DISTANCE, u]]
        choice = rows[table.lines[CHOICE, u]]
        np.minimum(distance, rest + weight, out=distance, where=leads_on)
        np.minimum(choice, key, out=choice, where=leads_on)

    def _join(self, left: BagTable, right: BagTable, forgotten: list[int]) -> BagTable:
        """Each pair of rows whose labels agree. The bounds of `right` already allow for `left`."""
        store = self._store
        table = BagTable(
            blocks=[],
            lines=dict(left.lines),
            introduced=dict(left.introduced),
            must_enter=left.must_enter or right.must_enter,
            has_goal=left.has_goal or right.has_goal,
        )
        for v, count in right.introduced.items():
            table.introduced[v] = left.introduced.get(v, NO_ARCS).plus(count)
        # The fields of `right` by how they are combined, each as its new line and its line in `right`.
        copied, matched, minimised = [], [], []
        for (kind, v), source in right.lines.items():
            lines = (table.line(kind, v), source)
            if (kind, v) not in left.lines:
                copied.append(lines)
            elif kind == LABEL:
                matched.append(lines)
            else:
                minimised.append(lines)
        line_count = STATE + len(table.lines)
        most_rows = store.rows_per_block(line_count)

        def combined(ours: Block, theirs: Block) -> Block:
            block = np.empty((line_count, ours.shape[1]), store.dtype)
            block[: len(ours)] = ours
            block[COST] += theirs[COST]
            np.maximum(ours[BOUND] + theirs[COST], theirs[BOUND], out=block[BOUND])
            block[NEW_TRAIL] = theirs[TRAIL]
            for line, source in copied:
                block[line] = theirs[source]
            for line, source in minimised:
                np.minimum(block[line], theirs[source], out=block[line])
            return block

        def pairs() -> Iterator[Block]:
            for left_block in left.blocks:
                for right_block in right.blocks:
                    store.reserve(0)
                    for ours, theirs in matches(
                        left_block, right_block, matched, lambda: store.limit, most_rows
                    ):
                        yield combined(ours, theirs)

        in_both = {v for _, v in left.lines} & {v for _, v in right.lines}
        changed = sorted(v for v in in_both if (DISTANCE, v) in table.lines)
        return self._finish(table, pairs(), changed, forgotten, left.cells + right.cells)

    def _finish(
        self,
        table: BagTable,
        stream: Iterable[Block],
        changed: list[int],
        forgotten: list[int],
        held_cells: int,
    ) -> BagTable:
        """The table that a stream of new rows makes: check the changed vertices, forget some, and merge.

        `table` describes the stream's lines, and `held_cells` is the size of the tables that it is made from.
        """
        store = self._store
        # A vertex that has all of its outgoing arcs keeps only a label, which `_check` writes over DISTANCE.
        complete = [v for v in changed if table.introduced[v] == self._all_arcs[v]]
        lines = dict(table.lines)
        for v in complete:
            lines.setdefault((LABEL, v), lines[DISTANCE, v])
            del lines[DISTANCE, v], lines[CHOICE, v]
        new_label_lines = {v: lines[LABEL, v] for v in complete}
        for v in forgotten:
            lines.pop((LABEL, v), None)
        result = BagTable(
            blocks=[],
            lines={key: STATE + i for i, key in enumerate(lines)},
            introduced={v: count for v, count in table.introduced.items() if v not in forgotten},
            must_enter=table.must_enter or not self._problem.unavoidable.isdisjoint(forgotten),
            has_goal=table.has_goal or self._problem.goal in forgotten,
        )
        kept_lines = [*range(STATE), *lines.values()]
        entry_lines = [lines.get((CHOICE, v)) or lines[LABEL, v] for v in result.introduced]
        distances_found: dict[int, list[Block]] = {v: [] for v in complete}

        def checked() -> Iterator[Block]:
            for block in stream:
                alive = np.ones(block.shape[1], dtype=bool)
                for v in changed:
                    self._check(block, table, v, alive)
                if result.must_enter:
                    # The agent enters this subtree somewhere, by a choice that succeeds.
                    alive &= (np.bitwise_or.reduce(block[entry_lines], axis=0, initial=0) & SUCCEEDS) != 0
                if not alive.all():
                    block = block.compress(alive, axis=1)
                for v, line in new_label_lines.items():
                    distances_found[v].append(_distinct(block[line] >> 1))
                if len(kept_lines) < len(block):
                    block = block.take(kept_lines, axis=0)
                yield block

        store.held += held_cells
        result.blocks = store.gather(checked())
        store.held -= held_cells
        for v, parts in distances_found.items():
            if parts:
                self._remember_distances(v, parts)
        all_paths_meet = result.has_goal and [kind for kind, _ in lines] == [LABEL]
        if all_paths_meet:
            front_length = 1 + store.capacity // _FRONT_SHARE
            result.blocks = [pareto_front(block, front_length) for block in result.blocks]
        return result

    def _check(self, block: Block, table: BagTable, v: int, alive: Block) -> None:
        """Clear `alive` for the rows in which v's label cannot hold.

        In the others, values that no longer matter are made equal, so that more rows merge.
        """
        distance = block[table.lines[DISTANCE, v]]
        choice = block[table.lines[CHOICE, v]]
        beyond = self._beyond_horizon[v]
        complete = table.introduced[v].arcs == self._all_arcs[v].arcs
        if table.introduced[v].walkable == self._all_arcs[v].walkable:
            # No walkable arc is left to mend a failing choice, so it becomes `_FAILED`.
            choice *= choice & SUCCEEDS
        if (LABEL, v) in table.lines:
            label = block[table.lines[LABEL, v]]
            guessed = label >> 1
            on = label & SUCCEEDS
            alive &= (distance == guessed) if complete else (distance >= guessed)
            distance[distance > guessed] = beyond
            choice *= on
            alive &= (on == 0) | (choice != _FAILED)
            return
        if complete:
            if v != self._problem.start:
                choice[distance == beyond] = _FAILED
            # The line becomes v's label.
            distance *= 2
            distance += choice & SUCCEEDS
        if v in self._problem.unavoidable:
            alive &= choice != _FAILED

    def _guessed_labels(self, v: int) -> BagTable:
        """A table of the labels that v may have."""
        store = self._store
        cost_between = 0
        for table in reversed(self._waiting):
            if (LABEL, v) in table.lines:
                return self._labels_from(table, v, cost_between)
            cost_between += table.least_cost
        distances = self._possible_distances(v)
        labels = []
        if v not in self._problem.unavoidable:
            labels.append(2 * distances)
        if self._problem.ceiling[v] >= 0:
            labels.append(2 * distances[distances < self._beyond_horizon[v]] + SUCCEEDS)
        block = np.zeros((STATE + 1, sum(map(len, labels))), store.dtype)
        block[STATE] = np.concatenate(labels)
        length = store.rows_per_block(len(block))
        blocks = [block[:, i : i + length] for i in range(0, block.shape[1], length)]
        return BagTable(blocks, {(LABEL, v): STATE})

    def _labels_from(self, earlier: BagTable, v: int, cost_between: int) -> BagTable:
        """The labels that v has in a waiting table. No others can last, and it bounds what each one costs.

        `cost_between` is the least cost of the subtrees that have been finished since.
        """

        def labels_by_bound() -> Iterator[Block]:
            # The bound stands in for the cost, so that each label keeps its least bound.
            lines = [BOUND, BOUND, TRAIL, NEW_TRAIL, earlier.lines[LABEL, v]]
            for block in earlier.blocks:
                labels = block.take(lines, axis=0)
                labels[TRAIL] = 0
                yield labels

        blocks = self._store.gather(labels_by_bound())
        for block in blocks:
            block[COST] = 0
            block[BOUND] += cost_between
        return BagTable(blocks, {(LABEL, v): STATE})

    def _possible_distances(self, v: int) -> Block:
        """The costs of v's paths that this pass has not ruled out, with one for all beyond its horizon."""
        problem = self._problem
        known = self._distances
        stack = [v]
        while stack:
            self._store.reserve(0)
            u = stack.pop()
            if u in known:
                continue
            missing = [head for _, head, _ in problem.leaving[u] if head not in known]
            if missing:
                stack += [u, *missing]
            else:
                self._remember_distances(u, [self._distances_over_heads(u)])
        return known[v]

    def _distances_over_heads(self, u: int) -> Block:
        """The possible distances of a vertex whose heads have theirs."""
        store = self._store
        beyond = self._beyond_horizon
        distances = np.full(1, beyond[u], store.dtype)
        for _, v, weight in self._problem.leaving[u]:
            rests = self._distances[v]
            store.reserve(3 * (len(distances) + len(rests)))
            rests = rests[rests < min(beyond[v], beyond[u] - weight)]
            distances = _distinct(np.concatenate([distances, rests + weight]))
            if len(distances) > store.capacity:
                # With labels left out, the pass proves nothing.
                distances = distances[: store.capacity]
                store.proved = 0
        return distances

    def _remember_distances(self, v: int, parts: list[Block]) -> None:
        self._distances[v] = parts[0] if len(parts) == 1 else _distinct(np.concatenate(parts))
        self._store.held += len(self._distances[v])


def _distinct(values: Block) -> Block:
    """The values in rising order, each once."""
    values = np.sort(values)
    first = np.ones(len(values), dtype=bool)
    first[1:] = values[1:] != values[:-1]
    return values[first]
