"""Array routines for tables of states: finding the rows worth keeping, and remembering their edits."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

StateColumn = NDArray[Any]
"""An array with one axis, which has an entry for each row of a table."""

# Fibonacci hashing: the product's high bits depend on all of the input's.
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def cheapest_rows(keys: Sequence[StateColumn], cost: StateColumn) -> StateColumn:
    """The numbers of the rows to keep, so that each combination of keys still has its cheapest.

    Hashing is several times faster than sorting. A collision only lets a few needless rows live on.
    """
    count = len(cost)
    hashes = np.full(count, count, np.uint64)
    for key in keys:
        hashes ^= key.astype(np.uint64)
        hashes *= _MIXER
    bits = count.bit_length() + 1
    slot = (hashes >> np.uint64(64 - bits)).view(np.int64)

    # Each slot of the hash table goes to one of the cheapest rows that fall into it.
    slot_cost = np.full(1 << bits, cost.max(), cost.dtype)
    np.minimum.at(slot_cost, slot, cost)
    cheapest = np.flatnonzero(cost == slot_cost[slot])
    slot_owner = np.empty(1 << bits, np.int32)
    slot_owner[slot[cheapest]] = cheapest
    owner = slot_owner[slot]

    # Any other row is dropped if it really has the keys of its slot's owner.
    suspects = np.flatnonzero((owner != np.arange(count, dtype=np.int32)) & (hashes[owner] == hashes))
    owner = owner[suspects]
    same = np.ones(len(suspects), bool)
    for key in keys:
        same &= key[suspects] == key[owner]
    kept = np.ones(count, bool)
    kept[suspects[same]] = False
    return np.flatnonzero(kept)


def pareto_rows(keys: Sequence[StateColumn], cost: StateColumn, second: StateColumn) -> StateColumn:
    """The numbers of the rows that no other with equal keys matches both in cost and in a second measure."""
    order = np.lexsort([second, cost, *keys])
    starts_group = np.zeros(len(order), bool)
    starts_group[0] = True
    for key in keys:
        sorted_key = key[order]
        starts_group[1:] |= sorted_key[1:] != sorted_key[:-1]
    _, rank = np.unique(second[order], return_inverse=True)
    # Each group is put wholly below the one before, so one running minimum serves them all.
    rank -= np.cumsum(starts_group) * len(order)
    improves = np.ones(len(order), bool)
    improves[1:] = rank[1:] < np.minimum.accumulate(rank)[:-1]
    return order[improves]


class EditTree:
    """A tree of edits. A state holds one node, and its plan is the way from there to the root, node 0."""

    def __init__(self) -> None:
        # For each node, in chunks: its parent, and the number of its entry in `_edits`.
        self._parents: list[StateColumn] = [np.zeros(1, np.int32)]
        self._entries: list[StateColumn] = [np.zeros(1, np.int32)]
        self._edits: list[tuple[int, ...]] = [()]
        self.size = 1

    def extend(self, nodes: StateColumn, edits: tuple[int, ...]) -> StateColumn:
        """A new child for each of these nodes, which adds these edits."""
        self._parents.append(nodes)
        self._entries.append(np.full(len(nodes), len(self._edits), np.int32))
        self._edits.append(edits)
        self.size += len(nodes)
        return np.arange(self.size - len(nodes), self.size, dtype=np.int32)

    def plan(self, node: int) -> list[int]:
        """All edits from this node up to the root."""
        parents = np.concatenate(self._parents)
        entries = np.concatenate(self._entries)
        edits: list[int] = []
        while node:
            edits += self._edits[entries[node]]
            node = parents[node]
        return edits

    def compact(self, nodes: StateColumn) -> StateColumn:
        """Forget all that these nodes do not need, and give their new numbers."""
        parents = np.concatenate(self._parents)
        entries = np.concatenate(self._entries)
        needed = np.zeros(self.size, bool)
        needed[0] = True
        layer = nodes[~needed[nodes]]
        while len(layer):
            needed[layer] = True
            layer = parents[layer]
            layer = layer[~needed[layer]]
        number = np.cumsum(needed, dtype=np.int32) - 1
        self._parents = [number[parents[needed]]]
        self._entries = [entries[needed]]
        self.size = len(self._entries[0])
        return number[nodes]
