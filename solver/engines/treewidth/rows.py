"""Sparse tables as NumPy blocks, each small enough to handle between two looks at the stop rule.

A block has the axes (field, row): `block[i]`, a *line*, holds one field of every row. The lines before STATE
are book-keeping, and the rest are the rows' state. Of rows with equal states, only the cheapest matters.

A row's edits are kept as a *trail*: one number that stands for an arc, or for a pair of other trails.
"""

import bisect
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.engines.search import Search

Block = NDArray[Any]

COST = 0
"""The price of the row's edits."""
BOUND = 1
"""A lower bound on the cost of a whole plan that extends the row."""
TRAIL = 2
"""The row's edits: 0 for none, −1 − e for arc e alone, or the number of a pair of trails."""
NEW_TRAIL = 3
"""A second trail, paired with the first only if the row survives."""
STATE = 4
"""The first line of the state."""

_CELLS = 2**19
"""About the most numbers in one block."""
_FEWEST_ROWS = 16
_OBJECT_SLOWDOWN = 16
"""About how many times slower a block of Python integers is."""
_WORK_PER_BLOCK = 2000
_HASH_PRIME = 2**61 - 1
_TABLES_PER_SAVING = 32
"""The saved room is shared among so many tables, since the neighbours of a large one will be large too."""


class OutOfMemory(Exception):
    """The tables have reached the search's memory limit."""


def arc_trail(e: int) -> int:
    """The trail of one arc alone."""
    return -1 - e


class Store:
    """The storage of one pass: it merges equal rows, keeps the trails, and counts the memory.

    It holds tables to `capacity` rows on average. What small tables leave unused is saved, so that one hard
    place in a long graph needs no further pass. `largest` bounds the numbers that the tables must hold.
    """

    def __init__(self, search: Search, largest: int, capacity: int) -> None:
        self._search = search
        self.capacity = capacity
        self._saved_rows = 0
        most_trails = search.context.memory_limit // 8
        self.dtype, self._cell_bytes = _cell_type(max(largest, most_trails))
        self.limit = search.cutoff
        """The table that is being gathered has no use for a bound of this or more."""
        self.proved = search.cutoff
        """The least bound of a row that was dropped for lack of room."""
        self.work = 0
        self.held = 0
        """Cells that are kept outside the table being gathered."""
        self._pairs: list[Block] = []
        """The pairs of trails, in chunks with the axes (which of the two, pair)."""
        self._first_pair = [1]
        """The number of the first pair of each chunk, and then the next free number."""

    def rows_per_block(self, fields: int) -> int:
        """How many rows with so many fields make a block."""
        rows = _CELLS // fields
        if self.dtype is object:
            rows //= _OBJECT_SLOWDOWN
        return max(_FEWEST_ROWS, rows)

    def reserve(self, cells: int) -> None:
        """Look at the stop rule, and make sure that this many more cells fit."""
        self._search.check()
        # A third is left for temporary arrays and for what the allocator keeps.
        if 3 * (self.held + cells) * self._cell_bytes > 2 * self._search.context.memory_limit:
            raise OutOfMemory

    def gather(self, stream: Iterable[Block]) -> list[Block]:
        """A table from a stream of rows: the cheapest of each state, as far as there is room."""
        blocks: list[Block] = []
        cells = merged_cells = 0
        for block in stream:
            self.work += _WORK_PER_BLOCK + block.size
            cells += block.size
            self.reserve(2 * cells)
            if block.size:
                blocks.append(block)
            if cells > 2 * merged_cells + _CELLS:
                blocks = self._merge(blocks)
                cells = merged_cells = sum(block.size for block in blocks)
        if cells > merged_cells:
            blocks = self._merge(blocks)
        for block in blocks:
            self._pair_trails(block)
        self._saved_rows = max(0, self._saved_rows + self.capacity - _row_count(blocks))
        self.limit = self._search.cutoff
        return blocks

    def edits(self, trail: int) -> Iterator[int]:
        """The arcs that a trail stands for."""
        stack = [trail]
        while stack:
            trail = stack.pop()
            if trail < 0:
                yield -1 - trail
            elif trail > 0:
                chunk = bisect.bisect(self._first_pair, trail) - 1
                stack += self._pairs[chunk][:, trail - self._first_pair[chunk]].tolist()

    def _merge(self, blocks: list[Block]) -> list[Block]:
        """The cheapest row of each state. Past the capacity, those with the highest bounds are dropped."""
        count = _divided_up(_row_count(blocks), self.rows_per_block(len(blocks[0])))
        shares = [blocks] if count == 1 else self._partition(blocks, count)
        room = _divided_up(self.capacity + self._saved_rows // _TABLES_PER_SAVING, count)
        merged = []
        while shares:
            self._search.check()
            share = shares.pop()
            block = _cheapest(share[0] if len(share) == 1 else np.concatenate(share, axis=1))
            if block.shape[1] > room:
                order = np.argsort(block[BOUND], kind="stable")
                least_dropped = int(block[BOUND, order[room]])
                self.proved = min(self.proved, least_dropped)
                self.limit = min(self.limit, least_dropped)
                block = block.take(order[:room], axis=1)
            merged.append(block)
        return merged

    def _partition(self, blocks: list[Block], count: int) -> list[list[Block]]:
        """Spread the rows evenly over so many shares, with equal states in the same one. Empties `blocks`."""
        shares: list[list[Block]] = [[] for _ in range(count)]
        # NumPy sorts 16-bit numbers in linear time.
        share_type = np.uint16 if count < 2**16 else np.int64
        while blocks:
            self._search.check()
            block = blocks.pop()
            high_bits = hashed(block[STATE:]) >> 40
            share = (high_bits % count).astype(share_type)
            block = block.take(np.argsort(share, kind="stable"), axis=1)
            ends = np.bincount(share, minlength=count).cumsum().tolist()
            begin = 0
            for pieces, end in zip(shares, ends, strict=True):
                if end > begin:
                    pieces.append(block[:, begin:end])
                begin = end
        return [pieces for pieces in shares if pieces]

    def _pair_trails(self, block: Block) -> None:
        """Fold each row's NEW_TRAIL into its TRAIL. Only a row that has both needs a new pair."""
        self._search.check()
        both = np.logical_and(block[TRAIL], block[NEW_TRAIL]).nonzero()[0]
        if len(both):
            self._pairs.append(block[TRAIL : NEW_TRAIL + 1].take(both, axis=1))
            self._first_pair.append(self._first_pair[-1] + len(both))
            self.held += 2 * len(both)
        block[TRAIL] += block[NEW_TRAIL]
        block[NEW_TRAIL] = 0
        if len(both):
            block[TRAIL, both] = np.arange(*self._first_pair[-2:]).astype(self.dtype)


def matches(
    left: Block, right: Block, shared: list[tuple[int, int]], limit: Callable[[], int], most: int
) -> Iterator[tuple[Block, Block]]:
    """The pairs of rows that agree on the shared fields and stay under the limit, about `most` at a time.

    `shared` gives each such field's line on the left and on the right. The pairs come as two blocks of equal
    length. The left rows with the lowest bounds go first, since the limit may fall meanwhile.
    """
    left_lines = [line for line, _ in shared]
    right_lines = [line for _, line in shared]

    # Sort the right rows by their hash and then their cost. A left row's partners are then one run of them.
    hashes, right_group = np.unique(hashed(right[right_lines]), return_inverse=True)
    costs, cost_rank = np.unique(right[COST], return_inverse=True)
    sort_keys = right_group * len(costs) + cost_rank
    right_order = sort_keys.argsort()
    sort_keys = sort_keys[right_order]

    left_hash = hashed(left[left_lines])
    left_group = np.minimum(hashes.searchsorted(left_hash), len(hashes) - 1)
    waiting = (hashes[left_group] == left_hash).nonzero()[0]
    waiting = waiting[left[BOUND, waiting].argsort(kind="stable")]
    run_starts = sort_keys.searchsorted(left_group[waiting] * len(costs))

    window = most
    while len(waiting):
        rows = waiting[:window]
        affordable_ranks = costs.searchsorted(limit() - left[BOUND, rows])
        run_ends = sort_keys.searchsorted(left_group[rows] * len(costs) + affordable_ranks)
        counts = run_ends - run_starts[:window]
        totals = counts.cumsum()
        taken = max(1, int(totals.searchsorted(most, side="right")))
        counts = counts[:taken]
        offsets = run_ends[:taken] - totals[:taken]
        partners = np.arange(totals[taken - 1]) + offsets.repeat(counts)
        ours = left.take(rows[:taken].repeat(counts), axis=1)
        theirs = right.take(right_order[partners], axis=1)
        # Equal hashes do not prove equal fields.
        agree = (ours[left_lines] == theirs[right_lines]).all(axis=0)
        if not agree.all():
            ours = ours.compress(agree, axis=1)
            theirs = theirs.compress(agree, axis=1)
        yield ours, theirs
        waiting = waiting[taken:]
        run_starts = run_starts[taken:]
        window = min(most, 4 * taken)


def hashed(fields: Block) -> NDArray[np.uint64]:
    """A hash of each row. Nothing but speed depends on its being unequal for unequal rows."""
    if fields.dtype == object:
        fields = fields % _HASH_PRIME
    mixed: NDArray[np.uint64] = np.einsum(
        "i,ij->j", _multipliers(len(fields)), fields, dtype=np.uint64, casting="unsafe"
    )
    return mixed


@cache
def _multipliers(count: int) -> NDArray[np.uint64]:
    return np.random.PCG64(0).random_raw(count) | np.uint64(1)


def _cell_type(largest: int) -> tuple[Any, int]:
    """The narrowest type that holds numbers up to this one, and about how many bytes each then takes."""
    if largest < 2**31:
        return np.int32, 4
    if largest < 2**63:
        return np.int64, 8
    pointer_and_header = 40
    return object, pointer_and_header + largest.bit_length() // 7


def _row_count(blocks: list[Block]) -> int:
    return sum(block.shape[1] for block in blocks)


def _divided_up(amount: int, divisor: int) -> int:
    """The quotient, rounded up."""
    return -(-amount // divisor)


def _cheapest(block: Block) -> Block:
    """The cheapest row of each state in one block."""
    rows = block.shape[1]
    if rows == 1:
        return block
    # Sorting plain numbers is several times faster than argsort, so the row's number rides in the low bits.
    bits = rows.bit_length()
    packed = hashed(block[STATE:]) >> bits << bits | np.arange(rows, dtype=np.uint64)
    packed.sort()
    order: NDArray[np.int64] = (packed & (2**bits - 1)).view(np.int64)
    block = block.take(order, axis=1)
    differs = np.ones(rows, dtype=bool)
    (block[STATE:, 1:] != block[STATE:, :-1]).any(axis=0, out=differs[1:])
    starts = differs.nonzero()[0]
    if len(starts) == rows:
        return block
    least = np.minimum.reduceat(block[COST], starts)
    attaining = (block[COST] == least[differs.cumsum() - 1]).nonzero()[0]
    cheapest: Block = block.take(attaining[attaining.searchsorted(starts)], axis=1)
    return cheapest
