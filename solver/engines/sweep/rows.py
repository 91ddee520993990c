"""Array routines for tables of states: finding the rows worth keeping, and remembering their edits."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

StateColumn = NDArray[Any]

# Fibonacci hashing: the product's high bits depend on all of the input's.
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def cheapest_rows(keys: Sequence[StateColumn], cost: StateColumn) -> StateColumn:
    """The rows, less most of those whose keys a row that is no dearer has too.

    Hashing is several times faster than sorting. A collision only lets a few needless rows live on.
    """
    count = len(cost)
    mixed = np.full(count, count, np.uint64)
    for key in keys:
        mixed ^= key.astype(np.uint64)
        mixed *= _MIXER
    bits = count.bit_length() + 1
    slot = (mixed >> np.uint64(64 - bits)).view(np.int64)
    holder = np.empty(1 << bits, np.int32)
    rows = np.arange(count, dtype=np.int32)
    cheapest = np.full(1 << bits, cost.max(), cost.dtype)
    np.minimum.at(cheapest, slot, cost)
    least = np.flatnonzero(cost == cheapest[slot])
    holder[slot[least]] = least
    rival = holder[slot]
    doomed = np.flatnonzero((rival != rows) & (mixed[rival] == mixed))
    rival, same = rival[doomed], np.ones(len(doomed), bool)
    for key in keys:
        same &= key[doomed] == key[rival]
    kept = np.ones(count, bool)
    kept[doomed[same]] = False
    return np.flatnonzero(kept)


def pareto_rows(keys: Sequence[StateColumn], cost: StateColumn, second: StateColumn) -> StateColumn:
    """Among rows with equal keys, those that no other matches in both measures."""
    order = np.lexsort([second, cost, *keys])
    first = np.zeros(len(order), bool)
    first[0] = True
    for key in keys:
        ranked = key[order]
        first[1:] |= ranked[1:] != ranked[:-1]
    level = np.unique(second[order], return_inverse=True)[1]
    # Each group is put wholly below the one before, so one running minimum serves them all.
    level -= np.cumsum(first) * len(order)
    first[1:] = level[1:] < np.minimum.accumulate(level)[:-1]
    return order[first]


class EditTree:
    """A tree of edits. A state holds one node, and its plan is the way from there to the root, node 0."""

    def __init__(self) -> None:
        self._parents: list[StateColumn] = [np.zeros(1, np.int32)]
        self._labels: list[StateColumn] = [np.zeros(1, np.int32)]
        self._edits: list[tuple[int, ...]] = [()]
        self.size = 1

    def extend(self, nodes: StateColumn, edits: tuple[int, ...]) -> StateColumn:
        self._parents.append(nodes)
        self._labels.append(np.full(len(nodes), len(self._edits), np.int32))
        self._edits.append(edits)
        self.size += len(nodes)
        return np.arange(self.size - len(nodes), self.size, dtype=np.int32)

    def plan(self, node: int) -> list[int]:
        parents, labels = np.concatenate(self._parents), np.concatenate(self._labels)
        edits: list[int] = []
        while node:
            edits += self._edits[labels[node]]
            node = parents[node]
        return edits

    def compact(self, nodes: StateColumn) -> StateColumn:
        """Forget all that these nodes do not need, and give their new numbers."""
        parents, labels = np.concatenate(self._parents), np.concatenate(self._labels)
        needed = np.zeros(self.size, bool)
        needed[0] = True
        layer = nodes
        while len(layer := layer[~needed[layer]]):
            needed[layer] = True
            layer = parents[layer]
        number = np.cumsum(needed, dtype=np.int32) - 1
        self._parents, self._labels = [number[parents[needed]]], [labels[needed]]
        self.size = len(self._labels[0])
        return number[nodes]
