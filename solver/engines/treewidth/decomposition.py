"""Nice tree decompositions, rooted at the start and arranged so that few labels need guessing."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from solver.engines.problem import Problem
from solver.parameters.effort import Spend
from solver.parameters.elimination import greedily, undirected

NodeKind = Literal["leaf", "introduce", "arc", "forget", "join"]


@dataclass(frozen=True)
class Decomposition:
    """The nodes in post-order, each with its vertex or arc. A join's children are the two open subtrees.

    Leaves have empty bags, and the root's bag is the start alone.
    """

    nodes: list[tuple[NodeKind, int]]
    width: int


def decompose(problem: Problem, spend: Spend, loose: int, most: int) -> Decomposition:
    """Eliminate vertices with up to `most` neighbours into subtrees, and hang those on a path.

    Vertices with up to `loose` neighbours count as equally good, and the one nearest the goal goes first.
    The path takes the rest from the goal backwards. So an arc mostly comes after those that leave its head.
    """
    graph = undirected(problem.size, zip(problem.tail, problem.head, strict=True), spend)
    turn: dict[int, int] = {}
    for v, around in greedily(
        graph, lambda v: max(loose, len(graph[v])) if v else problem.size + loose, spend
    ):
        if not v or len(around) > most:
            break
        turn[v] = len(turn)
    builder = _Builder(problem, spend)
    buckets: list[list[_Part]] = [[] for _ in range(len(turn) + 1)]

    def file(part: _Part) -> None:
        spend(4)
        buckets[min(turn.get(v, len(turn)) for v in builder.boundary(part))].append(part)

    for e in range(len(problem.tail)):
        file(e)
    for bucket in buckets[:-1]:
        if bucket:
            file(builder.subtree(bucket))
    return builder.nice(builder.subtree(buckets[-1]))


@dataclass
class _Subtree:
    """Arcs and smaller subtrees, in the order of their nodes."""

    parts: list["_Part"]
    boundary: dict[int, int]
    """How many of its arcs are here, for each vertex that is not forgotten here."""
    tails: set[int]
    """The boundary's vertices that an arc leaves here."""


_Part = int | _Subtree


class _Builder:
    def __init__(self, problem: Problem, spend: Spend) -> None:
        self._problem, self._spend = problem, spend
        self._degree = Counter(problem.tail + problem.head)
        self._degree[0] += 1  # The start is never forgotten.

    def boundary(self, part: _Part) -> dict[int, int]:
        if isinstance(part, int):
            return {self._problem.tail[part]: 1, self._problem.head[part]: 1}
        return part.boundary

    def subtree(self, parts: list[_Part]) -> _Subtree:
        alike: defaultdict[frozenset[int], list[_Part]] = defaultdict(list)
        for part in parts:
            self._spend(4)
            alike[frozenset(self.boundary(part))].append(part)
        merged: list[_Part] = []
        for group in alike.values():
            # Subtrees side by side are cheaper to join with each other than with a wider bag.
            if len(group) > 1 and any(isinstance(part, _Subtree) for part in group):
                merged.append(self._in_order(group))
            else:
                merged += group
        return self._in_order(merged)

    def nice(self, root: _Subtree) -> Decomposition:
        nodes: list[tuple[NodeKind, int]] = [("leaf", -1)]
        width = 0
        stack: list[tuple[Iterator[_Part], dict[int, int]]] = [(iter(root.parts), {})]

        def introduce(vertices: Iterable[int], bag: dict[int, int]) -> None:
            for v in vertices:
                self._spend(1)
                if v not in bag:
                    bag[v] = 0
                    nodes.append(("introduce", v))

        while True:
            parts, bag = stack[-1]
            part = next(parts, None)
            if isinstance(part, _Subtree):
                if bag:
                    introduce(part.boundary, bag)
                    nodes.append(("leaf", -1))
                stack.append((iter(part.parts), {}))
                continue
            if part is not None:
                arrived = self.boundary(part)
                introduce(arrived, bag)
                nodes.append(("arc", part))
            elif len(stack) == 1:
                return Decomposition(nodes, width)
            else:
                arrived, bag = stack.pop()[1], stack[-1][1]
                if bag:
                    introduce(bag, dict(arrived))
                    nodes.append(("join", -1))
            width = max(width, len(bag or arrived) - 1)
            nodes += [("forget", v) for v in self._absorb(bag, arrived)]

    def _in_order(self, parts: list[_Part]) -> _Subtree:
        if len(parts) == 1 and isinstance(parts[0], _Subtree):
            return parts[0]
        boundary: dict[int, int] = {}
        tails: set[int] = set()
        for part in parts:
            self._absorb(boundary, self.boundary(part))
            tails |= {self._problem.tail[part]} if isinstance(part, int) else part.tails
        return _Subtree(sorted(parts, key=self._place), boundary, tails & boundary.keys())

    def _place(self, part: _Part) -> tuple[int, int, int]:
        """Late tails first. Walkable arcs precede their rivals, so that hopeless rows go early."""
        self._spend(4)
        if isinstance(part, int):
            return -self._problem.tail[part], 2 - self._problem.walkable[part], -self._problem.head[part]
        return -max(part.tails), 0, len(part.boundary)

    def _absorb(self, bag: dict[int, int], arrived: dict[int, int]) -> list[int]:
        """Count more arcs in, and drop and return the vertices that now have all of theirs."""
        self._spend(len(arrived))
        complete = []
        for v, count in arrived.items():
            bag[v] = bag.get(v, 0) + count
            if bag[v] == self._degree[v]:
                del bag[v]
                complete.append(v)
        return complete
