"""Tree-depth, counted in vertices: a single vertex has depth 1.

An *elimination tree* of a connected graph has one vertex as its root, and under it such a tree of each piece
that is left without that vertex. The tree-depth is the least depth of one. Only a tree's longest *branch* is
kept here. Quick trees come first, then trees of nested separators, and last an exact search on small pieces.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial

from solver.parameters.effort import Exhausted, Spend, allowance
from solver.parameters.elimination import Adjacency, PathDecomposition, components, copied, eliminate_greedily

_LARGEST_SEARCH = 120
"""In vertices. It also bounds the depth of the search's recursion."""


def tree_depth(
    graph: Adjacency, low: int, cover: set[int], place: Mapping[int, int], work: int
) -> tuple[int, list[int]]:
    """A lower bound of at least `low`, and the longest branch of an elimination forest, from its root.

    `cover` is a vertex cover, and `place` gives an order that is worth sweeping in. Each of three
    methods may do this much `work`.
    """
    pieces = sorted(components(graph), key=len, reverse=True)
    branches = []
    for piece in pieces:
        # A depth-first tree is an elimination tree, and its branches are paths, which halving cannot beat.
        far_end = _deepest_path(piece, next(iter(piece)))[-1]
        path = _deepest_path(piece, far_end)
        low = max(low, len(path).bit_length())
        # So is the cover in a row, with all the other vertices as leaves under it.
        leaf = next((v for v in piece if v not in cover), None)
        through_cover = [v for v in piece if v in cover or v == leaf]
        branches.append(min(path, through_cover, key=len))

    for separate in (_greedy_separator, partial(_swept_separator, place)):
        spend = allowance(work)
        with suppress(Exhausted):
            for i, piece in enumerate(pieces):
                if len(branches[i]) > low:
                    branches[i] = _dissect(piece, separate, branches[i], spend)

    spend = allowance(work)
    with suppress(Exhausted):
        for i, piece in enumerate(pieces):
            if len(branches[i]) > low and len(piece) <= _LARGEST_SEARCH:
                search = _Search(piece, spend)
                while len(branches[i]) > low:
                    branch = search.branch(low)
                    if branch is None:
                        low += 1
                    else:
                        branches[i] = branch
    return low, max(branches, key=len, default=[])


def _deepest_path(piece: Adjacency, root: int) -> list[int]:
    """The longest branch of a depth-first tree from this root."""
    parent = {root: root}
    stack = [(root, iter(piece[root]))]
    depth = 1
    end = root
    while stack:
        v, neighbours = stack[-1]
        u = next((u for u in neighbours if u not in parent), None)
        if u is None:
            stack.pop()
            continue
        parent[u] = v
        stack.append((u, iter(piece[u])))
        if len(stack) > depth:
            depth = len(stack)
            end = u
    path = [end]
    while path[-1] != root:
        path.append(parent[path[-1]])
    return path[::-1]


def _dissect(
    whole: Adjacency, separate: Callable[[Adjacency, Spend], set[int]], best: list[int], spend: Spend
) -> list[int]:
    """Put a small, balanced separator on top, and do the same below in each piece that could be deepest.

    Returns the longest branch, or `best` if that is no longer.
    """
    longest: list[int] = []
    stack: list[tuple[Adjacency, list[int]]] = [(whole, [])]
    while stack:
        piece, above = stack.pop()
        if len(above) + len(piece) <= len(longest):
            continue
        separator = separate(piece, spend)
        if not separator:
            # In a clique or a star-like piece no bag leaves two sides, but a vertex of greatest degree may.
            separator = {max(piece, key=lambda v: len(piece[v]))}
        above = [*above, *sorted(separator)]
        if len(above) >= len(best):
            return best
        longest = max(longest, above, key=len)
        rest = {v: around - separator for v, around in piece.items() if v not in separator}
        stack += [(smaller, above) for smaller in sorted(components(rest), key=len)]
    return longest


def _swept_separator(place: Mapping[int, int], piece: Adjacency, spend: Spend) -> set[int]:
    """The bag of a path decomposition that cuts off the most for its size. Empty if none cuts anything."""
    spend(sum(map(len, piece.values())))
    sweep = PathDecomposition(piece, place)
    gains = []
    for i, size in enumerate(sweep.sizes):
        before = i + 1 - size
        after = len(piece) - i - 1
        gains.append(min(before, after) / size)
    if max(gains) == 0:
        return set()
    return sweep.bag(gains.index(max(gains)))


def _greedy_separator(piece: Adjacency, spend: Spend) -> set[int]:
    """The bag, or overlap of two bags, of a greedy decomposition that cuts off the most for its size."""
    graph = copied(piece)
    eliminated = list(eliminate_greedily(graph, lambda v: len(graph[v]), spend))
    turn = {v: i for i, (v, _) in enumerate(eliminated)}
    # The sizes of each vertex's subtree in the decomposition, and of the largest subtree under it.
    below = dict.fromkeys(piece, 1)
    largest_child = dict.fromkeys(piece, 0)
    best: set[int] = set()
    best_gain = 0.0
    for v, around in eliminated:
        beyond = len(piece) - below[v] - len(around)
        for separator, side in (({v, *around}, largest_child[v]), (around, below[v])):
            if not separator:
                continue
            gain = (len(piece) - len(separator) - max(side, beyond)) / len(separator)
            if gain > best_gain:
                best = separator
                best_gain = gain
        if around:
            parent = min(around, key=turn.__getitem__)
            below[parent] += below[v]
            largest_child[parent] = max(largest_child[parent], below[v])
    return best


class _Search:
    """The exact search, which tries every root for every connected set. A set is the bits of a number."""

    def __init__(self, piece: Adjacency, spend: Spend) -> None:
        self._spend = spend
        self._names = list(piece)
        number = {v: i for i, v in enumerate(piece)}
        self._around = [sum(1 << number[u] for u in piece[v]) for v in piece]
        self._too_low: dict[int, int] = {}
        """For a set, the greatest depth that is known not to be enough."""
        self._found: dict[int, list[int]] = {}
        """For a set, the longest branch of its last tree."""

    def branch(self, depth: int) -> list[int] | None:
        """The longest branch of an elimination tree of at most this depth, if there is one."""
        found = self._within(2 ** len(self._names) - 1, depth)
        if found is None:
            return None
        return [self._names[i] for i in found]

    def _within(self, members: int, depth: int) -> list[int] | None:
        """`branch` for a connected set."""
        size = members.bit_count()
        if size <= depth:
            return list(_bits(members))
        if depth <= self._too_low.get(members, 1):
            return None
        if members in self._found and len(self._found[members]) <= depth:
            return self._found[members]
        self._spend(2 * size)
        around = {v: self._around[v] & members for v in _bits(members)}
        roots: list[int] = []
        # Each vertex has at most depth − 1 neighbours above it.
        if sum(map(int.bit_count, around.values())) <= (depth - 1) * (2 * size - depth):
            for v in sorted(around, key=lambda v: -around[v].bit_count()):
                # A vertex whose neighbours another one shares is never the better root.
                self._spend(1 + len(roots) // 2)
                if all(around[v] & ~around[u] & ~(1 << u) for u in roots):
                    roots.append(v)
                    branch = self._under(v, members, depth)
                    if branch is not None:
                        self._found[members] = branch
                        return branch
        self._too_low[members] = depth
        return None

    def _under(self, root: int, members: int, depth: int) -> list[int] | None:
        """`branch` for a connected set, with this root."""
        self._spend(members.bit_count())
        longest: list[int] = []
        for piece in sorted(self._pieces(members & ~(1 << root)), key=int.bit_count, reverse=True):
            branch = self._within(piece, depth - 1)
            if branch is None:
                return None
            longest = max(longest, branch, key=len)
        return [root, *longest]

    def _pieces(self, members: int) -> list[int]:
        """The connected pieces of a set."""
        pieces = []
        while members:
            piece = 0
            fresh = members & -members  # The lowest bit.
            while fresh:
                piece |= fresh
                for v in _bits(fresh):
                    fresh |= self._around[v]
                fresh &= members & ~piece
            pieces.append(piece)
            members ^= piece
        return pieces


def _bits(members: int) -> Iterator[int]:
    """The places of the set bits, the lowest first."""
    while members:
        lowest = members & -members
        yield lowest.bit_length() - 1
        members ^= lowest
