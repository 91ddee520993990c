"""Array routines for tables of states: finding the rows worth keeping, and remembering their edits."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Column = NDArray[Any]

_WORD = 2**63


def best_rows(keys: Sequence[Column], cost: Column, second: Column | None = None) -> Column:
    """Among rows with equal keys, one cheapest; given a `second` measure, the Pareto front of both."""
    words, spans = _packed(keys)
    count, costs = len(cost), int(cost.max()) + 1
    if second is None and len(words) == 1 and spans[0] <= 4 * count and costs * count < _WORD:
        least = np.full(spans[0], _WORD - 1)
        np.minimum.at(least, words[0], cost.astype(np.int64) * count + np.arange(count))
        return np.asarray(least[least < _WORD - 1] % count)
    ranking, _ = _packed([*words, cost] if second is None else [*words, cost, second])
    order = np.argsort(ranking[0]) if len(ranking) == 1 else np.lexsort(ranking[::-1])
    first = np.zeros(count, bool)
    first[0] = True
    for word in words:
        ranked = word[order]
        first[1:] |= ranked[1:] != ranked[:-1]
    if second is not None and not first.all():
        level = second[order].astype(np.int64)
        if (int(level.max()) + 1) * count >= _WORD:
            level = np.unique(level, return_inverse=True)[1]
        # Each group is put wholly below the one before, so one running minimum serves them all.
        level -= np.cumsum(first) * (int(level.max()) + 1)
        first[1:] = level[1:] < np.minimum.accumulate(level)[:-1]
    return order[first]


def _packed(columns: Sequence[Column]) -> tuple[list[Column], list[int]]:
    """Few 63-bit words that sort as the columns of whole numbers do, and a bound on each."""
    words: list[Column] = []
    spans: list[int] = []
    for column in columns:
        least = int(column.min())
        span = int(column.max()) - least + 1
        if words and spans[-1] * span < _WORD:
            if span > 1:
                words[-1] *= span
                words[-1] += column - least
                spans[-1] *= span
        else:
            words.append(column.astype(np.int64) - least)
            spans.append(span)
    return words, spans


class History:
    """A tree of edits. A state holds one node, and its plan is the way from there to the root, node 0."""

    def __init__(self) -> None:
        self._parents: list[Column] = [np.zeros(1, np.int32)]
        self._labels: list[Column] = [np.zeros(1, np.int32)]
        self._edits: list[tuple[int, ...]] = [()]
        self.size = 1

    def extend(self, nodes: Column, edits: tuple[int, ...]) -> Column:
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

    def compact(self, nodes: Column) -> Column:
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
