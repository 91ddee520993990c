"""Sparse tables as NumPy blocks, each small enough to handle between two looks at the stop rule.

A block has a line for each field and a column for each row of the table. The first fields are
book-keeping, and the rest are the row's state.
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
FLOOR = 1
"""A lower bound on the cost of a whole plan that extends the row."""
TRAIL = 2
"""The row's edits: 0 for none, −1 − e for arc e alone, or the number of a pair of trails."""
FRESH = 3
"""A second trail, paired with the first only if the row survives."""
STATE = 4

_CELLS = 2**19
_SPREAD = 32
"""One table may use this fraction of the saved room, since its neighbours will be large too."""


class OutOfMemory(Exception):
    """The tables have reached the search's memory limit."""


class Store:
    """Merges equal rows, keeps the trails, counts the memory, and holds tables to `capacity` rows on average.

    What small tables leave unused is saved, so that one hard place in a long graph needs no further pass.
    """

    def __init__(self, search: Search, largest: int, capacity: int) -> None:
        self._search = search
        self.capacity = capacity
        self._saved = 0
        largest = max(largest, search.ledger.memory_limit // 8)  # There can be that many trails.
        self.dtype: Any = np.int32 if largest < 2**31 else np.int64 if largest < 2**63 else object
        self._cell_bytes = np.dtype(self.dtype).itemsize + (largest >= 2**63) * (
            32 + largest.bit_length() // 7
        )
        self.limit = search.cutoff
        """The table that is being gathered has no use for a floor of this or more."""
        self.proved = search.cutoff
        """The least floor of a row that was dropped for lack of room."""
        self.work = 0
        self.held = 0
        """Cells that are kept outside the table being gathered."""
        self._pairs: list[Block] = []
        self._first_pair = [1]

    def rows_per_block(self, fields: int) -> int:
        return max(16, _CELLS // fields // (16 if self.dtype is object else 1))

    def reserve(self, cells: int) -> None:
        """Look at the stop rule, and make sure that this many more cells fit."""
        self._search.check()
        # A third is left for temporary arrays and for what the allocator keeps.
        if 3 * (self.held + cells) * self._cell_bytes > 2 * self._search.ledger.memory_limit:
            raise OutOfMemory

    def gather(self, stream: Iterable[Block]) -> list[Block]:
        """The cheapest row of each state."""
        blocks: list[Block] = []
        cells = merged = 0
        for block in stream:
            self.work += 2000 + block.size
            cells += block.size
            self.reserve(2 * cells)
            if block.size:
                blocks.append(block)
            if cells > 2 * merged + _CELLS:
                blocks = self._merge(blocks)
                cells = merged = sum(block.size for block in blocks)
        if cells > merged:
            blocks = self._merge(blocks)
        for block in blocks:
            self._pair_trails(block)
        self._saved = max(0, self._saved + self.capacity - sum(block.shape[1] for block in blocks))
        self.limit = self._search.cutoff
        return blocks

    def edits(self, trail: int) -> Iterator[int]:
        stack = [trail]
        while stack:
            if (trail := stack.pop()) < 0:
                yield -1 - trail
            elif trail:
                i = bisect.bisect(self._first_pair, trail) - 1
                stack += self._pairs[i][:, trail - self._first_pair[i]].tolist()

    def _merge(self, blocks: list[Block]) -> list[Block]:
        count = -(-sum(block.shape[1] for block in blocks) // self.rows_per_block(len(blocks[0])))
        shares = [blocks] if count == 1 else self._deal(blocks, count)
        merged, limits = [], []
        while shares:
            self._search.check()
            share = shares.pop()
            block = _cheapest(share[0] if len(share) == 1 else np.concatenate(share, axis=1))
            room = -(-(self.capacity + self._saved // _SPREAD) // count)
            if block.shape[1] > room:
                order = np.argsort(block[FLOOR], kind="stable")
                limits.append(int(block[FLOOR, order[room]]))
                block = block.take(order[:room], axis=1)
            merged.append(block)
        if limits:
            self.proved = min(self.proved, *limits)
            self.limit = min(self.limit, *limits)
        return merged

    def _deal(self, blocks: list[Block], count: int) -> list[list[Block]]:
        """Spread the rows evenly, with equal states in the same share."""
        shares: list[list[Block]] = [[] for _ in range(count)]
        while blocks:
            self._search.check()
            block = blocks.pop()
            share = ((hashed(block[STATE:]) >> 40) % count).astype(np.uint16 if count < 2**16 else np.int64)
            block = block.take(np.argsort(share, kind="stable"), axis=1)
            begin = 0
            for pieces, end in zip(
                shares, np.bincount(share, minlength=count).cumsum().tolist(), strict=True
            ):
                if end > begin:
                    pieces.append(block[:, begin:end])
                begin = end
        return [pieces for pieces in shares if pieces]

    def _pair_trails(self, block: Block) -> None:
        self._search.check()
        both = np.logical_and(block[TRAIL], block[FRESH]).nonzero()[0]
        if len(both):
            self._pairs.append(block[TRAIL : FRESH + 1].take(both, axis=1))
            self._first_pair.append(self._first_pair[-1] + len(both))
            self.held += 2 * len(both)
        block[TRAIL] += block[FRESH]
        block[FRESH] = 0
        if len(both):
            block[TRAIL, both] = np.arange(*self._first_pair[-2:]).astype(self.dtype)


def matches(
    left: Block, right: Block, shared: list[tuple[int, int]], limit: Callable[[], int], most: int
) -> Iterator[tuple[Block, Block]]:
    """The pairs of rows that agree on the shared fields and stay under the limit, about `most` at a time."""
    ours, theirs = [i for i, _ in shared], [j for _, j in shared]
    keys, group = np.unique(hashed(right[theirs]), return_inverse=True)
    costs, rank = np.unique(right[COST], return_inverse=True)
    places = group * len(costs) + rank
    by_place = places.argsort()
    places = places[by_place]
    key = hashed(left[ours])
    group = np.minimum(keys.searchsorted(key), len(keys) - 1)
    waiting = (keys[group] == key).nonzero()[0]
    waiting = waiting[left[FLOOR, waiting].argsort(kind="stable")]
    first = places.searchsorted(group[waiting] * len(costs))
    window = most
    while len(waiting):
        rows = waiting[:window]
        affordable = costs.searchsorted(limit() - left[FLOOR, rows])
        counts = places.searchsorted(group[rows] * len(costs) + affordable) - first[:window]
        ends = counts.cumsum()
        taken = max(1, int(ends.searchsorted(most, side="right")))
        counts = counts[:taken]
        partners = np.arange(ends[taken - 1]) + (first[:taken] - ends[:taken] + counts).repeat(counts)
        one, other = left.take(rows[:taken].repeat(counts), axis=1), right.take(by_place[partners], axis=1)
        if not (same := (one[ours] == other[theirs]).all(axis=0)).all():
            one, other = one.compress(same, axis=1), other.compress(same, axis=1)
        yield one, other
        waiting, first, window = waiting[taken:], first[taken:], min(most, 4 * taken)


def hashed(fields: Block) -> NDArray[np.uint64]:
    """Equal for equal rows. Nothing but speed depends on it being unequal for others."""
    if fields.dtype == object:
        fields = fields % (2**61 - 1)
    mixed: NDArray[np.uint64] = np.einsum(
        "i,ij->j", _multipliers(len(fields)), fields, dtype=np.uint64, casting="unsafe"
    )
    return mixed


@cache
def _multipliers(count: int) -> NDArray[np.uint64]:
    return np.random.PCG64(0).random_raw(count) | np.uint64(1)


def _cheapest(block: Block) -> Block:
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
